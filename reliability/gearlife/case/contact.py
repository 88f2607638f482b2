"""One line contact: a roller, or a tooth at one point of its flank."""

from typing import Literal

from pydantic import Field

from gearlife.case.analysis import KorotkinConstants
from gearlife.case.heat_treatment import HeatTreatment
from gearlife.case.schema import FileWarnings, Label


class Contact(HeatTreatment):
    """A hardened steel part under a rolling line contact with another. An uncertain input is taken at its mean."""

    schema_version: Literal[1] = 1
    name: Label = "Contact"
    pressure_mpa: float = Field(ge=50, le=10_000, description="The peak Hertz pressure, with every load factor")
    radius_mm: float = Field(ge=0.1, le=10_000, description="Reduced: r1 r2 / (r1 + r2)")
    cycles: float = Field(1e7, ge=1, le=1e12, description="The required life")
    speed_rpm: float | None = Field(None, ge=1e-3, le=1e6, description="Load cycles a minute, for the life in hours")
    tooth_thickness_mm: float | None = Field(None, ge=0.2, le=1000, description="Leave it out for a roller")
    required_safety_factor: float | None = Field(
        None, ge=0.5, le=10, description="For the required case depth; each method's own unless given"
    )
    korotkin: KorotkinConstants = Field(default_factory=KorotkinConstants)
    file_warnings: FileWarnings = ()
