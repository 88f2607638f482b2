"""Design advice, and a sweep of one input. Sentences come ready, so that every view says the same."""

from typing import Literal

from pydantic import Field, JsonValue

from gearlife.result.assessment import DOUBT_DESCRIPTION, AnalysisUsed, Doubt, Estimate, Verdict
from gearlife.result.parts import Failure, LikelyFailure, Note, Record


class Sensitivity(Record):
    """One uncertain input's part in deciding which gearboxes fail."""

    input: str = Field(description="A case key; material scatter is analysis.strength_scatter.MODE")
    label: str = Field(description="The input in words")
    share: float = Field(description="Shapley effect on the failure indicator; the shares sum to 1")
    first_order: float = Field(description="Sobol's first-order index: the input acting alone")
    total: float = Field(description="Sobol's total index: the input with all its interactions")
    assumed: bool = Field(description="True where the scatter is a default of gearlife, not a figure from the case")


class Change(Estimate):
    """A changed case, with the figures that `assess` gives for it. They cover the whole required life."""

    lever: str = Field(description="A stable code, such as face_width, case_depth, torque or combination")
    label: str = Field(description="The lever in words")
    set: dict[str, JsonValue] = Field(description="New values by case key, with stages counted from 1")
    reaches_target: bool = Field(description="True only if the verdict is then met")
    gear_sets: int = Field(1, description="Where gears are replaced early: the figures are for so many sets in turn")
    most_likely_failure: LikelyFailure | None = Field(description="After the change")
    action: str = Field(description="What to change, as a sentence")
    outcome: str = Field(description="What that gives, as a sentence; if short of the target, why it ends there")
    side_effects: list[str] = Field(description="What else changes, as sentences")


class IdleLever(Record):
    """A lever that does not apply to this case, or gains too little to propose."""

    lever: str
    label: str
    reason: str


class Advice(Record):
    """What drives the risk, and what to change. A design that meets its target has reserves and no changes."""

    schema_version: Literal[1] = 1
    name: str
    life_hours: float
    target_reliability: float
    verdict: Verdict = Field(description="Of the case as given")
    undecided_because: Doubt | None = Field(None, description=DOUBT_DESCRIPTION)
    case_digest: str | None = Field(None, description="Identifies the case that this advice is for")
    analysis: AnalysisUsed
    system: Estimate = Field(description="Of the case as given")
    most_likely_failure: LikelyFailure | None
    summary: list[str] = Field(description="The advice in a few sentences, the verdict first")
    sensitivities: list[Sensitivity] = Field(description="For any failure, by falling share; if empty, see warnings")
    leading_mode_sensitivities: list[Sensitivity] = Field(description="For most_likely_failure alone")
    changes: list[Change] = Field(description="Alternatives: those that reach the target, then the rest, best first")
    reserves: list[Change] = Field(description="Alternatives: how far torque, width or life can go within the target")
    idle_levers: list[IdleLever]
    assumptions: list[Note]
    warnings: list[Note]


class ModeEstimate(Estimate, Failure):
    """One mode's probability of failure within the required life."""


class SweepPoint(Record):
    """The case at one value. Where that cannot be rated, `refused` says why and there are no figures."""

    value: float
    set: dict[str, JsonValue]
    system: Estimate | None = None
    verdict: Verdict | None = None
    modes: list[ModeEstimate] = Field(default_factory=list)
    most_likely_failure: LikelyFailure | None = None
    warnings: list[Note] = Field(default_factory=list, description="Those that the case as given does not have")
    refused: str | None = None


class Sweep(Record):
    """Reliability by mode against one input."""

    schema_version: Literal[1] = 1
    name: str
    key: str
    also: list[str] = Field(default_factory=list, description="Further keys that took the same values")
    life_hours: float
    target_reliability: float
    given_value: float | None = Field(description="In the case as given; the mean of a distribution")
    points: list[SweepPoint]
    assumptions: list[Note]
    warnings: list[Note]
