"""A hardened layer or a through-hardened steel, as a drawing or a laboratory gives it."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from gearlife.case.distributions import Uncertain
from gearlife.case.load import Origin
from gearlife.case.schema import AnyCase, Label, NotAFlag, Section, option_spelling
from gearlife.case.usual_names import AnyTreatmentName
from gearlife.errors import InputError

SurfaceTreatment: TypeAlias = Literal["carburized", "carbonitrided", "nitrided", "induction_hardened"]
Treatment: TypeAlias = Literal[SurfaceTreatment, "through_hardened"]
Steel: TypeAlias = Literal["alloy", "carbon", "cast_alloy", "cast_carbon"]
ProfileName: TypeAlias = Literal["mackaldener", "korotkin", "thomas", "lang", "gost"]

FEWEST_READINGS, MOST_READINGS, MOST_TRAVERSES = 5, 2000, 100

Depth = Annotated[float, Field(ge=0, le=100), NotAFlag]
Reading = Annotated[float, Field(ge=100, le=1500), NotAFlag]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value


def _refuse_no_layer(value: Any) -> Any:
    if value == "through_hardened":
        raise InputError(
            "is through_hardened, and such steel has no hardened layer to check or to measure; name a surface "
            "treatment, or rate the gear in a case with `gearlife rate`"
        )
    return value


class Traverse(Section):
    """Hardness readings against depth, on one part. Their order does not matter, and a depth may repeat."""

    name: Label | None = None
    depth_mm: tuple[Depth, ...] = Field(min_length=FEWEST_READINGS, max_length=MOST_READINGS)
    hardness_hv: tuple[Reading, ...] = Field(min_length=FEWEST_READINGS, max_length=MOST_READINGS)
    core_hardness_hv: Reading | None = Field(None, description="Where the core was measured apart from the traverse")
    origin: Origin | None = Field(None, description="How a file was read; the first of its traverses has it")

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if len(self.hardness_hv) != len(self.depth_mm):
            raise InputError(
                f"has {len(self.hardness_hv)} values for {len(self.depth_mm)} depths; give one for each", "hardness_hv"
            )
        if len(set(self.depth_mm)) < FEWEST_READINGS:
            raise InputError(f"needs at least {FEWEST_READINGS} different depths; add readings", "depth_mm")
        return self


class Hardening(Section):
    """The keys that a gear and a single contact share."""

    treatment: Annotated[Treatment, AnyTreatmentName]
    surface_hardness_hv: Uncertain | None = None
    surface_hardness_hrc: Uncertain | None = None
    core_hardness_hv: Uncertain | None = None
    core_hardness_hrc: Uncertain | None = None
    case_depth_mm: Uncertain | None = Field(
        None, description="Depth at which the hardness has fallen to case_depth_hardness_hv"
    )
    case_depth_hardness_hv: float | None = Field(
        None, ge=150, le=1000, description="550 unless given; for a nitrided layer, 50 above the core"
    )
    total_case_depth_mm: float | None = Field(
        None, ge=0.01, le=100, description="Depth at which the core hardness is reached, for the mean case depth"
    )
    hardness_profile: Annotated[ProfileName, AnyCase] | None = None
    peak_depth_mm: float | None = Field(
        None,
        ge=0,
        le=30,
        description="Depth of the highest hardness, for the mean case depth; the surface unless given",
    )
    peak_hardness_hv: float | None = Field(None, ge=350, le=1300, description="For the mean surface hardness")
    hardness_traverses: Annotated[
        Annotated[tuple[Traverse, ...], Field(min_length=1, max_length=MOST_TRAVERSES)] | None,
        BeforeValidator(_as_list),
    ] = Field(None, description="One for each measured part")

    @model_validator(mode="before")
    @classmethod
    def _refuse_paths(cls, data: Any) -> Any:
        if isinstance(data, dict) and "hardness_file" in data:
            raise InputError(
                "a path is not opened here; send the readings as hardness_traverses. "
                "The command line, `gearlife.load_case` and `gearlife.load_contact` read the file and do that for you",
                "hardness_file",
            )
        return data

    def _check_layer(self) -> None:
        measured = self.hardness_traverses or ()
        for place in ("surface", "core"):
            vickers, rockwell = f"{place}_hardness_hv", f"{place}_hardness_hrc"
            if getattr(self, vickers) is None and getattr(self, rockwell) is None and not measured:
                raise InputError(f"is missing; add it, or {rockwell}", vickers)
            if getattr(self, vickers) is not None and getattr(self, rockwell) is not None:
                raise InputError(f"is given together with {vickers}; keep one of them", rockwell)
        if self.case_depth_mm is None and self.total_case_depth_mm is None and not measured:
            raise InputError("is missing; add it, or total_case_depth_mm, or a hardness_file", "case_depth_mm")
        if self.peak_hardness_hv is not None and not self.peak_depth_mm:
            raise InputError("is missing or 0; give the depth at which peak_hardness_hv is reached", "peak_depth_mm")
        if (readings := sum(len(traverse.depth_mm) for traverse in measured)) > MOST_READINGS:
            raise InputError(f"hold {readings} readings; give at most {MOST_READINGS}", "hardness_traverses")


class HeatTreatment(Hardening):
    """A hardened layer: its process, hardness and depth. Traverses supply whatever the other keys leave out."""

    treatment: Annotated[SurfaceTreatment, BeforeValidator(_refuse_no_layer), AnyTreatmentName]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self._check_layer()
        return self


SURFACE_HARDNESS_KEYS = ("surface_hardness_hb", "surface_hardness_hv", "surface_hardness_hrc")
_LAYER_KEYS = tuple(key for key in Hardening.model_fields if key not in ("treatment", *SURFACE_HARDNESS_KEYS))


class GearTreatment(Hardening):
    """A hardened layer, or a through-hardened steel, which has one hardness and no core or case."""

    surface_hardness_hb: Uncertain | None = Field(None, description="Through-hardened gears only")
    steel: Annotated[Steel | None, BeforeValidator(option_spelling)] = Field(
        None, description="Through-hardened gears only; alloy unless given"
    )
    yield_strength_mpa: float | None = Field(
        None, ge=150, le=2000, description="Through-hardened gears by ISO only; estimated from hardness unless given"
    )

    @property
    def is_through_hardened(self) -> bool:
        return self.treatment == "through_hardened"

    @property
    def is_cast(self) -> bool:
        return self.steel in ("cast_alloy", "cast_carbon")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.is_through_hardened:
            self._check_uniform()
            return self
        if self.surface_hardness_hb is not None:
            raise InputError(
                "is for through_hardened gears only; give a hardened surface as surface_hardness_hv or "
                "surface_hardness_hrc, or correct the treatment",
                "surface_hardness_hb",
            )
        for key in self._given("steel", "yield_strength_mpa"):
            raise InputError("is for through_hardened gears only; remove it, or correct the treatment", key)
        self._check_layer()
        return self

    def _check_uniform(self) -> None:
        if layer_keys := self._given(*_LAYER_KEYS):
            raise InputError(
                f"does not apply to a through_hardened gear, which has one hardness and no case; remove "
                f"{', '.join(layer_keys)}, or correct the treatment",
                layer_keys[0],
            )
        scales = self._given(*SURFACE_HARDNESS_KEYS)
        if not scales:
            raise InputError("is missing; add it, or surface_hardness_hv", "surface_hardness_hb")
        if len(scales) > 1:
            raise InputError(f"is given together with {scales[0]}; keep one of them", scales[1])

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]
