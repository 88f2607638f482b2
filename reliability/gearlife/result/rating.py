"""The deterministic rating: the standard's own check."""

from typing import Literal

from pydantic import Field

from gearlife.result.parts import Note, RatedFailure, Record


class ModeRating(RatedFailure):
    """Stress against strength for one mode of one gear."""

    stress_mpa: float
    strength_mpa: float = Field(description="The limit at the required life, without any required safety factor")
    pinion_torque_nm: float = Field(description="The top torque, unless a lower one at another speed is worse")
    pinion_speed_rpm: float
    factors: dict[str, float] = Field(description="By the standard's symbols")
    critical_depth_mm: float | None = None


class GearGeometry(Record):
    """One gear's circles."""

    teeth: int
    reference_diameter_mm: float
    base_diameter_mm: float
    tip_diameter_mm: float
    root_diameter_mm: float
    tip_thickness_mm: float


class StageGeometry(Record):
    """One stage's geometry, and its top load."""

    stage: int
    ratio: float
    center_distance_mm: float
    working_pressure_angle_deg: float
    face_width_mm: float
    transverse_contact_ratio: float
    overlap_ratio: float
    reduced_radius_mm: float
    pinion: GearGeometry
    wheel: GearGeometry
    pinion_torque_nm: float
    pinion_speed_rpm: float
    pitch_speed_m_s: float
    tangential_force_n: float

    @property
    def gears(self) -> dict[str, GearGeometry]:
        """By their names, from the fast shaft on."""
        return {name: value for name, value in self if isinstance(value, GearGeometry)}


class Rating(Record):
    """Every mode's safety factor, with uncertain inputs at their mean and the top torque for all cycles."""

    schema_version: Literal[1] = 1
    name: str
    life_hours: float
    standard: str
    variable_load: bool = Field(False, description="If so, judge by the spectrum and static safety factors")
    modes: list[ModeRating]
    stages: list[StageGeometry]
    assumptions: list[Note]
    warnings: list[Note]
