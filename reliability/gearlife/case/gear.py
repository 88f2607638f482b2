"""One gear, as its drawing gives it."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from gearlife.case.agma import AgmaGear
from gearlife.case.heat_treatment import GearTreatment
from gearlife.case.schema import Section
from gearlife.errors import InputError

MaterialQuality: TypeAlias = Literal["ML", "MQ", "ME"]


def _capitals(value: Any) -> Any:
    return value.strip().upper() if isinstance(value, str) else value


class Rack(Section):
    """The basic rack that cuts the root, in modules."""

    dedendum: float = Field(1.25, ge=0.8, le=2)
    root_radius: float = Field(0.38, ge=0, le=0.6)


class Cutter(Section):
    """The shaper cutter of an internal gear."""

    teeth: int | None = Field(None, ge=8, le=300, description="30 unless given, and at most half the gear's")
    profile_shift: float = Field(0.0, ge=-2, le=2)
    tip_radius: float | None = Field(None, ge=0, le=0.6, description="In modules; rack.root_radius unless given")


class Gear(GearTreatment):
    """A spur or helical gear. An internal one has positive teeth and diameters too, and its shift in ISO's sign."""

    teeth: int = Field(ge=5, le=2000)
    face_width_mm: float = Field(ge=1, le=3000)
    profile_shift: float = Field(0.0, ge=-2, le=3)
    tip_diameter_mm: float | None = Field(None, gt=0, le=30_000)
    rack: Rack = Field(default_factory=Rack)
    tip_relief_um: float = Field(0.0, ge=0, le=1000)
    flank_roughness_ra_um: float = Field(0.8, ge=0.01, le=50)
    root_roughness_rz_um: float = Field(20.0, ge=0.01, le=400)
    contact_limit_mpa: float | None = Field(None, ge=200, le=3000, description="sigma_Hlim")
    bending_limit_mpa: float | None = Field(
        None, ge=100, le=2500, description="GOST's sigma0_Flimb, or ISO's sigma_FE (twice sigma_Flim)"
    )
    material_quality: Annotated[MaterialQuality, BeforeValidator(_capitals)] = Field(
        "MQ", description="ISO only: the quality grade of ISO 6336-5, which sets the default limits"
    )
    shot_peened: bool = Field(False, description="ISO only: narrows the bending scatter, and leaves the limit as it is")
    life_factor_floor: float = Field(0.85, ge=0.85, le=1, description="ISO only: Z_NT and Y_NT from 1e10 cycles on")
    thickness_allowance_mm: float = Field(
        0.0, ge=-20, le=0, description="Not GOST: A_sn, the lower allowance on the normal tooth thickness; negative"
    )
    rim_thickness_mm: float | None = Field(
        None, gt=0, le=15_000, description="Not GOST: from the root circle to the bore or the rim's far side"
    )
    web_thickness_mm: float | None = Field(
        None, gt=0, le=3000, description="ISO only: of the web under the rim; the face width unless given"
    )
    internal: bool = Field(False, description="ISO only: the teeth point towards the axis")
    cutter: Cutter | None = Field(None, description="Internal gears only")
    reversed_bending_factor: float | None = Field(
        None, ge=0.3, le=1, description="Planets and idlers only: Y_M, the share of the bending limit that is left"
    )
    agma: AgmaGear = Field(default_factory=AgmaGear)

    @model_validator(mode="after")
    def _web_carries_a_rim(self) -> Self:
        if self.web_thickness_mm is not None and self.rim_thickness_mm is None:
            raise InputError("is missing; a gear with web_thickness_mm needs it", "rim_thickness_mm")
        return self
