"""What every answer shares."""

from typing import Literal, TypeAlias

from pydantic import ConfigDict, Field

from gearlife.result.lasting import LastingModel

GearName: TypeAlias = Literal["pinion", "idler", "wheel", "sun", "planet", "ring"]
ModeName: TypeAlias = Literal["pitting", "bending", "deep_contact"]

NEGLIGIBLE_FAILURE = 1e-9
"""Below this probability, no failure is named as the most likely."""

MODE_WORDS: dict[ModeName, str] = {
    "pitting": "pitting",
    "bending": "tooth breakage",
    "deep_contact": "deep contact fatigue",
}


class Record(LastingModel):
    """Part of an answer. Refusing NaN here keeps it out of everything that gearlife prints or stores."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Note(Record):
    """An assumption or a warning: a stable code from `codes.Code`, and a sentence for people."""

    code: str
    message: str


class Failure(Record):
    """One way for a gearbox to fail. Stages count from 1."""

    stage: int
    gear: GearName
    mode: ModeName

    def in_words(self, with_stage: bool = True) -> str:
        words = f"{self.gear} {MODE_WORDS[self.mode]}"
        return f"stage {self.stage} {words}" if with_stage else words


def bare(failure: Failure) -> Failure:
    """Without the figures that a row of an answer adds, so that it can be compared and looked up."""
    return Failure(**{name: getattr(failure, name) for name in Failure.model_fields})


class RatedFailure(Failure):
    """A mode's deterministic safety factors. An answer of release 0.1.0 has only the first."""

    count: int = Field(1, description="How many such gears there are. The row stands for any of them")
    mesh: str | None = Field(None, description="Where a stage has two meshes: the one with the lower safety factor")
    safety_factor: float = Field(description="Strength over stress, with the top torque for all cycles")
    spectrum_safety_factor: float | None = Field(
        None, description="ISO 6336-6: the factor on stress that makes Miner's sum 1 at the required life"
    )
    damage_sum: float | None = Field(None, description="Miner's sum at the required life")
    static_safety_factor: float | None = Field(
        None, description="The static limit over the peak stress; null for a mode that has no static limit"
    )


class LikelyFailure(Failure):
    """The failure most likely to come first, and the probability that it does, given a failure."""

    share: float
