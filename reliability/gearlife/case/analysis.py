"""How a case is analysed."""

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import Field

from gearlife.case.schema import AnyCase, Section
from gearlife.case.usual_names import AnyStandardName

MAX_SAMPLES = 2**26

StandardName: TypeAlias = Literal["gost", "iso", "iso-2006", "agma"]
MethodName: TypeAlias = Literal["interference", "damage"]
BelowKnee: TypeAlias = Literal["standard", "elementary", "haibach"]
DeepContactName: TypeAlias = Literal["korotkin", "gost"]
CaseDepthRule: TypeAlias = Literal["profile", "gost_step", "none"]

LogScatter = Annotated[float, Field(ge=0, le=1)]


class StrengthScatter(Section):
    """Standard deviations of ln(strength). Each is the standard's or the method's unless given."""

    pitting: LogScatter | None = None
    bending: LogScatter | None = None
    deep_contact: LogScatter | None = None


class KorotkinConstants(Section):
    """The two constants of Korotkin's deep contact method."""

    a: float = Field(0.73, ge=0.6, le=0.9, description="A of the Lebedev-Pisarenko criterion")
    k_product: float = Field(2.1, ge=1, le=3, description="K1 K2 K3 K4 K5")


def _without_default(schema: dict[str, Any]) -> None:
    """The default depends on the rest of the case, so a form must not show one."""
    del schema["default"]


class Analysis(Section):
    """The standard, the method and the sampling."""

    standard: Annotated[StandardName, AnyStandardName] = Field(
        "gost",
        description="Unless given: gost, or iso with an internal gear. agma is for rating only",
        json_schema_extra=_without_default,
    )
    method: Annotated[MethodName, AnyCase] = Field(
        "interference",
        description="Unless given: damage for a spectrum or a load file, and interference for any other load",
        json_schema_extra=_without_default,
    )
    below_knee: Annotated[BelowKnee, AnyCase] = Field("standard", description="The S-N curve of the damage method")
    deep_contact: Annotated[DeepContactName, AnyCase] = "korotkin"
    korotkin: KorotkinConstants = Field(default_factory=KorotkinConstants)
    case_depth_factor: Annotated[CaseDepthRule, AnyCase] = Field(
        "profile", description="How the case depth enters the bending limit"
    )
    strength_scatter: StrengthScatter = Field(default_factory=StrengthScatter)
    samples: int = Field(16_384, ge=1, le=MAX_SAMPLES, description="Rounded up to a power of two, at least 256")
    tolerance: float | None = Field(
        None, ge=1e-4, le=0.5, description="Double the samples until the 95 % interval is within this relative error"
    )
    seed: int = Field(0, ge=0, le=2**63 - 1)

    def defaulting(self, **values: Any) -> "Analysis":
        """With these values for the keys that were not stated. They still count as not stated."""
        unstated = {key: value for key, value in values.items() if key not in self.model_fields_set}
        copy = self.model_copy()
        vars(copy).update(unstated)
        return copy
