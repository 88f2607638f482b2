"""The result of an assessment."""

from typing import Literal, TypeAlias

from pydantic import Field

from gearlife.result.parts import LikelyFailure, Note, RatedFailure, Record

Verdict: TypeAlias = Literal["met", "missed", "undecided"]
Doubt: TypeAlias = Literal["sampling", "damage_check", "clipped_draws"]
DOUBT_DESCRIPTION = (
    "sampling: the target lies in the interval. damage_check: the damage method does not confirm that it is met. "
    "clipped_draws: over 5 % of the sampled gearboxes were impossible as drawn"
)


class AnalysisUsed(Record):
    """Enough, with the case, to get the same numbers again."""

    standard: str
    method: str
    below_knee: str
    deep_contact: str
    samples: int
    seed: int
    version: str


class Estimate(Record):
    """A probability of failure within the required life."""

    reliability: float
    failure_probability: float
    interval: tuple[float, float] = Field(description="95 % interval of failure_probability, for sampling error alone")
    resolved: bool = Field(description="False where the sample is too small: only the interval's upper end holds")
    remote: bool = Field(False, description="Unresolved, but neither the sample nor a search beyond it finds 1e-8")


class Lifetime(Estimate):
    """An estimate with the lives by which 1 % and 10 % have failed; null where that is never reached."""

    b1_hours: float | None
    b10_hours: float | None


class CrossChecks(Record):
    """The failure probability at the required life, by other estimators."""

    separate_densities: float = Field(description="Stress and strength as independent Parzen-Rosenblatt densities")
    normal_law: float = Field(description="Stress and strength as independent normal laws")
    count: float = Field(description="The weighted share of sampled units that fail, with their strength drawn too")
    no_material_scatter: float = Field(description="With hardness and case depth as the only scatter in strength")


class Densities(Record):
    """Probability densities of stress and of strength at the required life, in 1/MPa."""

    mpa: list[float]
    stress: list[float]
    strength: list[float]


class DepthProfile(Record):
    """Deep contact against depth. Hardness, stress and strength are those of the rating."""

    depth_mm: list[float]
    failure_probability: list[float]
    hardness_hv: list[float]
    stress_mpa: list[float]
    strength_mpa: list[float]


class DamageShare(Record):
    """One load level, as the case gives it, and its part in a mode's damage."""

    torque_nm: float
    speed_rpm: float
    cycle_share: float
    damage_share: float


class ModeResult(Lifetime, RatedFailure):
    """One failure mode of one gear."""

    share: float = Field(description="Probability that this mode comes first, given a failure within the life")
    strength_scatter: float = Field(description="The sd of ln(strength) that was used")
    cross_checks: CrossChecks
    densities: Densities
    curve: list[float] = Field(description="Reliability at curves.hours")
    critical_depth_mm: float | None = None
    depth_profile: DepthProfile | None = None
    damage_by_load: list[DamageShare] | None = Field(None, description="Under a variable load: which levels do harm")


class Curves(Record):
    """System reliability against time."""

    hours: list[float]
    system: list[float]


class DamageCheck(Estimate):
    """What one of the two methods gives for the same case. Where it is not the result's own, the sample is smaller."""

    samples: int
    most_likely_failure: LikelyFailure | None


class Result(Record):
    """How likely a gearbox is to survive, for how long, and what fails first."""

    schema_version: Literal[1] = 1
    name: str
    life_hours: float
    target_reliability: float
    verdict: Verdict
    undecided_because: Doubt | None = Field(None, description=DOUBT_DESCRIPTION)
    case_digest: str | None = Field(None, description="Identifies the case that gave this result")
    variable_load: bool = Field(False, description="If so, judge by the spectrum and static safety factors")
    analysis: AnalysisUsed
    system: Lifetime
    most_likely_failure: LikelyFailure | None = Field(description="Null where the failure probability is below 1e-9")
    modes: list[ModeResult]
    curves: Curves
    damage_check: DamageCheck | None = Field(None, description="Under a variable load: the damage method's figure")
    interference_check: DamageCheck | None = Field(
        None, description="Under a variable load and the damage method: the interference method's figure"
    )
    assumptions: list[Note]
    warnings: list[Note]
