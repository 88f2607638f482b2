"""One case by several standards. Every mapping here is keyed by the values of `analysis.standard`."""

from typing import Literal, TypeAlias

from pydantic import Field

from gearlife.result.assessment import Estimate
from gearlife.result.parts import Failure, GearName, LikelyFailure, Note, Record
from gearlife.result.rating import ModeRating, Rating

CauseName: TypeAlias = Literal[
    "dynamic",
    "face_load",
    "transverse_load",
    "single_pair",
    "geometry",
    "limit",
    "life",
    "influences",
    "load_sharing",
    "work_hardening",
]
SweptQuantity: TypeAlias = Literal["torque", "speed", "face-width"]

SWEPT_WORDS: dict[SweptQuantity, tuple[str, str]] = {
    "torque": ("pinion torque", "N m"),
    "speed": ("pinion speed", "rpm"),
    "face-width": ("face width", "mm"),
}


def swept_name(quantity: SweptQuantity, fast_gear: GearName) -> str:
    return SWEPT_WORDS[quantity][0].replace("pinion", fast_gear)


class Refusal(Record):
    """Why a standard cannot rate the case."""

    key: str
    message: str


class Cause(Record):
    """One factor, or a group of them, by two standards."""

    factor: CauseName
    label: str
    value: float
    reference_value: float
    ratio: float = Field(description="What this alone makes of the reference's safety factor")


class Difference(Failure):
    """One mode's safety factor by `standard` against the comparison's reference."""

    standard: str
    ratio: float = Field(description="Of the two safety factors, and the product of the causes' ratios")
    leading_factor: CauseName | None = Field(description="The largest cause that works in the ratio's direction")
    causes: list[Cause] = Field(description="By falling size")


class ModeProbability(Estimate, Failure):
    """One mode's probability of failure within the required life."""


class Probabilities(Record):
    """The figures at the required life, as an assessment by that standard gives them."""

    system: Estimate
    most_likely_failure: LikelyFailure | None
    modes: list[ModeProbability]


class SweptRatings(Record):
    """The swept stage's pitting and bending at one value."""

    value: float
    modes: dict[str, list[ModeRating]]
    refusals: dict[str, Refusal]


class ComparisonSweep(Record):
    """Ratings against one quantity of one stage: the rated torque or speed of its fast gear, or the face width."""

    quantity: SweptQuantity
    unit: str
    stage: int
    fast_gear: GearName = "pinion"
    given_value: float
    points: list[SweptRatings]

    @property
    def quantity_in_words(self) -> str:
        return swept_name(self.quantity, self.fast_gear)


class Comparison(Record):
    """The rating by each standard, and what makes them differ."""

    schema_version: Literal[1] = 1
    name: str
    life_hours: float
    reference: str = Field(description="The case's own standard if it is among the ratings, or else the first")
    summary: list[str]
    ratings: dict[str, Rating]
    refusals: dict[str, Refusal]
    probabilities: dict[str, Probabilities] = Field(description="By the standards that can be sampled")
    differences: list[Difference]
    sweep: ComparisonSweep | None
    assumptions: list[Note] = Field(description="Of the comparison; each rating has its own")
    warnings: list[Note] = Field(description="Of the comparison; each rating has its own")
