"""A planetary stage: a sun, equal planets on a carrier, and a ring."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import Discriminator, Field, Tag, model_validator

from gearlife.case.distributions import Uncertain
from gearlife.case.gear import Gear
from gearlife.case.schema import AnyCase, Section
from gearlife.case.stage import FixedFactors, Misalignment, Stage, Toothing, refuse_shafts
from gearlife.errors import InputError

MAX_PLANETS = 12

FixedMember: TypeAlias = Literal["ring", "carrier", "sun"]


class Pin(Section):
    """The pin that carries a planet. It is clamped at both ends."""

    diameter_mm: float = Field(ge=1, le=5000)
    span_mm: float = Field(ge=1, le=10_000, description="Between the two cheeks of the carrier")


class PlanetMesh(Section):
    """One of the two meshes. The torques of a force curve are the sun's, for all planets together."""

    misalignment: Misalignment = Field(default_factory=Misalignment)
    factors: FixedFactors = Field(default_factory=FixedFactors)

    @model_validator(mode="after")
    def _no_shafts(self) -> Self:
        refuse_shafts(self.misalignment, "a planetary stage")
        return self


class LoadSharing(Section):
    """How unevenly the planets share the torque: as a factor, or from the tolerance of the pins' positions."""

    factor: Uncertain | None = Field(None, description="K_gamma; unless given, IEC 61400-4's for 3 to 7 planets")
    pin_error_um: Uncertain | None = Field(None, description="Each pin's signed error along the carrier's circle")
    pin_stiffness_n_per_um: float | None = Field(
        None, ge=1, le=1e7, description="Of one pin with its bearing and the carrier, along that circle"
    )
    floating: bool = Field(False, description="Whether the sun or the ring is free to find its own centre")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.pin_error_um is None:
            for key in ("pin_stiffness_n_per_um", "floating"):
                if getattr(self, key):
                    raise InputError("has no effect without pin_error_um; give that too, or remove this", key)
            return self
        if self.factor is not None:
            raise InputError("is given together with pin_error_um, from which it follows; keep one of them", "factor")
        if self.pin_stiffness_n_per_um is None:
            raise InputError("is missing; rigid pins would overstate the uneven load", "pin_stiffness_n_per_um")
        if isinstance(self.pin_error_um, float) and self.pin_error_um:
            size = abs(self.pin_error_um)
            raise InputError(
                f"would move every pin alike; give the tolerance, as {{min: {-size:g}, max: {size:g}}}", "pin_error_um"
            )
        return self


class PlanetaryStage(Toothing):
    """The fast shaft is the sun's, or the ring's where the sun is fixed. The ring's teeth are entered positive."""

    type: Annotated[Literal["planetary"], AnyCase] = "planetary"
    planets: int = Field(ge=1, le=MAX_PLANETS)
    fixed: Annotated[FixedMember, AnyCase] = Field("ring", description="The member that does not turn")
    sun: Gear
    planet: Gear
    ring: Gear
    pin: Pin | None = Field(None, description="Its bending adds to the misalignment of both meshes")
    load_sharing: LoadSharing = Field(default_factory=LoadSharing)
    sun_planet: PlanetMesh = Field(default_factory=PlanetMesh)
    planet_ring: PlanetMesh = Field(default_factory=PlanetMesh)

    @model_validator(mode="before")
    @classmethod
    def _keys_of_a_mesh(cls, data: Any) -> Any:
        for key in PlanetMesh.model_fields if isinstance(data, dict) else ():
            if key in data:
                raise InputError(
                    "belongs to one mesh of a planetary stage; put it under sun_planet or planet_ring", key
                )
        return data


def _stage_form(value: Any) -> str:
    if not isinstance(value, dict):
        return "PlanetaryStage" if isinstance(value, PlanetaryStage) else "Stage"
    stated = str(value.get("type", "")).strip().lower()
    by_keys = stated != "parallel" and value.keys() & {"sun", "planet", "ring", "planets"}
    return "PlanetaryStage" if stated == "planetary" or by_keys else "Stage"


AnyStage = Annotated[
    Annotated[Stage, Tag("Stage")] | Annotated[PlanetaryStage, Tag("PlanetaryStage")], Discriminator(_stage_form)
]
