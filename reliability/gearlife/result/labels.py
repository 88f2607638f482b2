"""Names for people. A stage is named only where the gearbox has several."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from gearlife.result.parts import Failure


@dataclass(frozen=True)
class Labels:
    """For a gearbox of so many stages, or for a fleet whose largest gearbox has so many."""

    stages: int

    @classmethod
    def of(cls, modes: Iterable[Failure]) -> Self:
        return cls(max((mode.stage for mode in modes), default=1))

    @property
    def names_stages(self) -> bool:
        return self.stages > 1

    def stage(self, number: int, form: str = "Stage {}") -> str:
        """The form with the stage's number in it, or nothing."""
        return form.format(number) if self.names_stages else ""

    def in_stage(self, number: int, words: str) -> str:
        """Such as "stage 2 wheel", or "wheel"."""
        return self.stage(number, "stage {} ") + words

    def failure(self, failure: Failure) -> str:
        return failure.in_words(self.names_stages)
