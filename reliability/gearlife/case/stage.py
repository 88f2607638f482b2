"""One stage: two gears in mesh, and how well they are aligned."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self, TypeAlias, get_args

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from gearlife.arrays import Pair
from gearlife.case.agma import AgmaStage
from gearlife.case.distributions import Uncertain
from gearlife.case.gear import Gear
from gearlife.case.schema import AnyCase, NonNegative, NotAFlag, Section, option_spelling
from gearlife.case.shaft import StageShafts
from gearlife.errors import InputError
from gearlife.result.parts import GearName

GEAR_KEYS: tuple[GearName, ...] = get_args(GearName)
"""The keys under which a stage can hold a gear."""

Micrometres = Annotated[float, Field(ge=-1e4, le=1e4), NotAFlag]
LoadFactor = Annotated[float, Field(ge=1, le=20)]
HelixModification: TypeAlias = Literal[
    "none", "end_relief", "crowning", "full_crowning", "helix_correction", "helix_correction_and_crowning"
]


class ForceCurve(Section):
    """Misalignment from deflection against the stage's pinion torque; linear between and beyond the points."""

    torque_nm: tuple[NonNegative, ...] = Field(min_length=2, max_length=1000)
    um: tuple[Micrometres, ...] = Field(min_length=2, max_length=1000)

    @model_validator(mode="after")
    def _is_a_function(self) -> Self:
        if len(self.um) != len(self.torque_nm):
            raise InputError(f"has {len(self.um)} values for {len(self.torque_nm)} torques; give one for each", "um")
        if any(later - earlier < 1e-6 for earlier, later in pairwise(self.torque_nm)):
            raise InputError("must rise from each point to the next; sort the points and drop repeats", "torque_nm")
        return self


def _force_form(value: Any) -> str:
    return "ForceCurve" if isinstance(value, dict | ForceCurve) else "Number"


class Misalignment(Section):
    """The lead mismatch across the face width."""

    manufacturing_um: Uncertain | None = Field(
        None, description="Signed; unless given, normal about 0 with the two lead tolerances together at 3 sd"
    )
    force: Annotated[
        Annotated[Micrometres, Tag("Number")] | Annotated[ForceCurve, Tag("ForceCurve")], Discriminator(_force_form)
    ] = 0.0
    shafts: StageShafts | None = Field(None, description="In place of force, which is then worked out from them")
    lead_correction_um: Micrometres = Field(0.0, description="Ground into the flank; subtracted from the force part")
    helix_modification: Annotated[HelixModification, BeforeValidator(option_spelling)] = Field(
        "none", description="Picks B1 and B2 of ISO 6336-1, and AGMA's lead correction factor"
    )

    @model_validator(mode="after")
    def _one_source_of_force(self) -> Self:
        if self.shafts is not None and self.force != 0:
            raise InputError("is given together with shafts, from which it is worked out; keep one of them", "force")
        return self

    @property
    def has_force(self) -> bool:
        """Whether the case gives any misalignment under load, as figures or by its shafts."""
        return self.force != 0 or self.shafts is not None


class FixedFactors(Section):
    """Load factors that replace the computed ones."""

    k_v: LoadFactor | None = None
    k_h_beta: LoadFactor | None = None
    k_h_alpha: LoadFactor | None = None
    k_f_beta: LoadFactor | None = None
    k_f_alpha: LoadFactor | None = None


class Toothing(Section):
    """What all the gears of a stage share."""

    module_mm: float = Field(ge=0.2, le=100, description="Normal module")
    accuracy_grade: int = Field(ge=1, le=12, description="Grade of the chosen standard")
    helix_angle_deg: float = Field(0.0, ge=0, le=45, description="Its size; only misalignment.shafts asks for the hand")
    pressure_angle_deg: float = Field(20.0, ge=10, le=35)
    center_distance_mm: float | None = Field(None, gt=0, le=30_000, description="From the profile shifts unless given")
    optimized_flanks: bool = Field(
        False, description="ISO 2019 only: profile and lead modifications come from a 3D contact analysis (f_ZCa = 1)"
    )

    @property
    def named_gears(self) -> dict[GearName, Gear]:
        return {name: gear for name in GEAR_KEYS if (gear := getattr(self, name, None))}

    @property
    def has_internal_gear(self) -> bool:
        return any(name == "ring" or gear.internal for name, gear in self.named_gears.items())

    @model_validator(mode="after")
    def _keys_suit_their_gears(self) -> Self:
        for name, gear in self.named_gears.items():
            if gear.internal and name not in ("wheel", "ring"):
                raise InputError("only a wheel or a ring can be an internal gear; remove it", f"{name}.internal")
            if gear.cutter and not (gear.internal or name == "ring"):
                raise InputError("is for an internal gear; an external one is cut by its rack", f"{name}.cutter")
            if gear.reversed_bending_factor and name not in ("planet", "idler"):
                raise InputError(
                    "is for a planet or an idler; for a torque that reverses, give negative torques in the load",
                    f"{name}.reversed_bending_factor",
                )
        return self


class Stage(Toothing):
    """A pinion and a wheel on parallel shafts, in mesh with each other or with an idler between them."""

    type: Annotated[Literal["parallel"], AnyCase] = "parallel"
    pinion: Gear
    idler: Gear | None = Field(None, description="Meshes with both, and leaves the ratio as it is")
    wheel: Gear
    misalignment: Misalignment = Field(default_factory=Misalignment)
    factors: FixedFactors = Field(default_factory=FixedFactors)
    agma: AgmaStage = Field(default_factory=AgmaStage)

    @model_validator(mode="after")
    def _pinion_is_smaller(self) -> Self:
        if self.pinion.teeth > self.wheel.teeth:
            raise InputError(
                f"{self.pinion.teeth} is more than the wheel's {self.wheel.teeth}; the pinion is the smaller gear, "
                "whichever drives, so swap the two",
                "pinion.teeth",
            )
        return self

    @model_validator(mode="after")
    def _rateable_arrangement(self) -> Self:
        if self.idler and self.wheel.internal:
            raise InputError("is internal; enter this as a planetary stage with planets: 1 and fixed: carrier", "wheel")
        if self.idler and self.center_distance_mm:
            raise InputError(
                "cannot stand for both meshes of an idler; leave it out, and they follow from the profile shifts",
                "center_distance_mm",
            )
        if self.idler or self.wheel.internal:
            refuse_shafts(self.misalignment, "a stage with an idler" if self.idler else "an internal wheel")
        return self

    @property
    def gears(self) -> Pair[Gear]:
        return Pair(self.pinion, self.wheel)


def refuse_shafts(misalignment: Misalignment, arrangement: str) -> None:
    if misalignment.shafts:
        raise InputError(
            f"cannot be described for {arrangement}; give the misalignment against torque as misalignment.force",
            "misalignment.shafts",
        )
