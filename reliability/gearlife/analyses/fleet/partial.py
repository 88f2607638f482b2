"""What passes between the steps of a screening. Gearboxes are named by their index in the fleet."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from pydantic import BaseModel, ConfigDict

from gearlife.analyses.fleet.points import UNITS_BY_ROUND
from gearlife.analyses.fleet.tally import Tally
from gearlife.estimator.interval import Interval, count_bound, covering_unsampled
from gearlife.result.parts import Failure

# Smaller risks are sampled only until they are known as closely as this one, in absolute terms.
SMALLEST_REFINED_RISK = 1e-4


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, ser_json_bytes="base64", val_json_bytes="base64")


class FleetTask(_Stored):
    """Some replicates, as (start, stop), for gearboxes that differ only in hours."""

    gearboxes: tuple[int, ...]
    round: int
    replicates: tuple[int, int]


class FleetChunk(_Stored):
    """About a second of work. `progress` is its part of the whole job."""

    tasks: tuple[FleetTask, ...]
    progress: float


class Sampled(_Stored):
    """A task's tallies, one after another. `counted` says that some mode has no material scatter.

    `mode_list` is the place of its gearboxes' modes in the partial's `mode_lists`.
    """

    task: FleetTask
    mode_list: int
    tallies: bytes
    tolerance: float
    counted: bool


class Noted(_Stored):
    """The gearboxes whose cases have notes of one code, in the same words."""

    is_warning: bool
    code: str
    wording: int
    gearboxes: tuple[int, ...]


class CountedFailure(Failure):
    """A mode of a gear of which a gearbox has `count` alike."""

    count: int = 1


class FleetPartial(_Stored):
    """`refused` gives the fault of each gearbox whose case cannot be computed."""

    sampled: tuple[Sampled, ...]
    mode_lists: tuple[tuple[CountedFailure, ...], ...]
    refused: dict[int, str]
    noted: tuple[Noted, ...]

    def to_bytes(self) -> bytes:
        return self.model_dump_json().encode()


@dataclass(frozen=True)
class Outcome:
    """All that the latest round says of one gearbox."""

    modes: tuple[CountedFailure, ...]
    tally: Tally
    round: int
    tolerance: float
    counted: bool

    @cached_property
    def interval(self) -> Interval:
        """Of a mode with no material scatter, nothing is known beyond the sampled units."""
        tally = self.tally
        if self.counted and tally.interval.resolved and not tally.flat_modes.all():
            return covering_unsampled(tally.interval, count_bound(0, tally.survivors, 0.95))
        return tally.interval

    @property
    def samples(self) -> int:
        return UNITS_BY_ROUND[self.round]

    @property
    def is_accurate(self) -> bool:
        risk, sampled = self.tally.risk, self.tally.interval
        allowed = self.tolerance * max(risk, SMALLEST_REFINED_RISK)
        if not self.interval.resolved:
            return not self.counted and risk <= allowed
        return max(sampled.high - risk, risk - sampled.low) <= allowed


def outcomes_of(partials: Sequence[FleetPartial]) -> dict[int, Outcome]:
    """Partials come in the order of their chunks. Each round is a sample of its own, and replaces the one before."""
    outcomes: dict[int, Outcome] = {}
    for mode_lists, sampled in ((partial.mode_lists, sampled) for partial in partials for sampled in partial.sampled):
        task, modes = sampled.task, mode_lists[sampled.mode_list]
        rows = np.frombuffer(sampled.tallies, "<f8").reshape(len(task.gearboxes), -1)
        for index, logs in zip(task.gearboxes, rows, strict=True):
            tally = outcomes[index].tally + Tally(logs) if task.replicates[0] else Tally(logs)
            outcomes[index] = Outcome(modes, tally, task.round, sampled.tolerance, sampled.counted)
    return outcomes
