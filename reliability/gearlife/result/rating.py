"""The deterministic rating: the standard's own check."""

from typing import Literal

from pydantic import Field

from gearlife.result.parts import GearName, Note, RatedFailure, Record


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


class MeshGeometry(Record):
    """One mesh's geometry, and its top load. In a planetary stage, the force is that on one planet."""

    center_distance_mm: float
    working_pressure_angle_deg: float
    face_width_mm: float
    transverse_contact_ratio: float
    overlap_ratio: float
    reduced_radius_mm: float
    pitch_speed_m_s: float
    tangential_force_n: float


class MeshRating(MeshGeometry):
    """One of a stage's two meshes, with the modes of both its gears under its load alone."""

    mesh: str = Field(description="Such as sun_planet")
    modes: list[ModeRating]


class StageGeometry(MeshGeometry):
    """One stage. Where it has two meshes, the figures of a mesh are the first one's. Diameters are positive."""

    stage: int
    ratio: float = Field(description="The fast shaft's speed over the slow shaft's, without its sign")
    pinion: GearGeometry | None = Field(None, description="Null only in a planetary stage, as is wheel")
    idler: GearGeometry | None = None
    wheel: GearGeometry | None = None
    sun: GearGeometry | None = None
    planet: GearGeometry | None = None
    ring: GearGeometry | None = None
    fast_gear: GearName = Field("pinion", description="The gear on the stage's fast shaft")
    pinion_torque_nm: float = Field(description="On the stage's fast shaft")
    pinion_speed_rpm: float
    meshes: list[MeshRating] = Field(default_factory=list, description="Empty where the stage has only one")

    @property
    def gears(self) -> dict[str, GearGeometry]:
        """By their names."""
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
