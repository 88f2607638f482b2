"""The result of screening a fleet."""

from typing import Literal

from pydantic import Field

from gearlife.result.columns import ColumnUse
from gearlife.result.parts import Failure, GearName, LikelyFailure, Note, Record


class TemplateUsed(Record):
    """A case that gearboxes were built on, and how it was analysed. A row may override any of it."""

    template: str = Field(description="The name by which the gearboxes refer to it")
    name: str = Field(description="The case's own name")
    gearboxes: int
    standard: str
    method: str
    below_knee: str
    deep_contact: str
    seed: int


class ModeRisk(Failure):
    """One way for one gearbox to fail."""

    risk: float = Field(description="That this mode comes first, within the horizon; the modes add up to the risk")


class GearboxRisk(Record):
    """One gearbox's risk of failing within the horizon, given that it has survived its `hours`."""

    id: str
    rank: int = Field(description="Its place by falling risk, from 1")
    hours: float
    template: str
    labels: dict[str, str]
    risk: float
    interval: tuple[float, float] = Field(description="95 % interval of risk, for sampling error alone")
    resolved: bool = Field(description="False where the sample is too small: the risk is rough, the interval wide")
    flat_curve: bool = Field(description="The risk is 0 only because every S-N curve is flat over the horizon")
    reliability_so_far: float = Field(description="The probability that it had of surviving its hours")
    most_likely_failure: LikelyFailure | None = Field(description="Within the horizon; null below a risk of 1e-9")
    modes: list[ModeRisk] = Field(description="Every mode of every part")
    group: int | None = Field(description="Null in a fleet that has no groups")
    samples: int
    warnings: list[str] = Field(description="The codes of the fleet's warnings that apply to it")


class Count(Record):
    """A number of failures within the horizon."""

    total: float = Field(description="The expected number")
    interval: tuple[int, int] = Field(description="The number lies in it, ends included, at least 95 % of the time")


class ModeCount(Count, Failure):
    """The gearboxes in which this mode comes first."""


class Spare(Count):
    """The failures of one part, by any mode. Gears of different templates are different parts."""

    template: str
    stage: int
    gear: GearName
    count: int = Field(1, description="The gears in one spare. A stage's planets are replaced as one set")
    stock: int = Field(description="So many spares are enough at least 95 % of the time")


class LabelCount(Count):
    """The gearboxes that share one value of a label."""

    value: str = Field(description="Empty for those that have none")
    gearboxes: int
    by_mode: list[ModeCount]


class ExpectedFailures(Count):
    """Failures in the whole fleet. Every list runs from the most to the fewest."""

    by_mode: list[ModeCount]
    spares: list[Spare]
    by_label: dict[str, list[LabelCount]] = Field(description="For each label that was asked for")


class Group(Record):
    """Gearboxes that would fail in the same way. Groups count from 1, by falling mean risk."""

    group: int
    size: int
    mean_risk: float
    expected_failures: float
    most_likely_failure: LikelyFailure | None = Field(description="Null for those at no risk worth a name")
    traits: list[str] = Field(description="The columns that set it apart, in words")
    description: str = Field(description="All of the above, in a sentence or two")


class Rejected(Record):
    """A gearbox that could not be screened, and is in no total."""

    row: int = Field(description="Its row in the table, or its place in the request counted from 1")
    id: str
    message: str


class FleetNote(Note):
    """A note, as it reads for the riskiest gearbox that it applies to. `message` says how many those are."""

    gearboxes: int = Field(description="How many it applies to")


class FleetResult(Record):
    """Which gearboxes to inspect first, for what, and how many failures to expect."""

    schema_version: Literal[1] = 1
    name: str
    version: str
    horizon_hours: float
    screened: int = Field(description="The number of gearboxes in the whole ranking")
    templates: list[TemplateUsed]
    gearboxes: list[GearboxRisk] = Field(description="By falling risk")
    expected_failures: ExpectedFailures
    groups: list[Group] = Field(description="Empty where the gearboxes do not fall into distinct groups")
    rejected: list[Rejected]
    columns: list[ColumnUse] = Field([], description="What became of each column, where the fleet came from a table")
    assumptions: list[FleetNote]
    warnings: list[FleetNote]
