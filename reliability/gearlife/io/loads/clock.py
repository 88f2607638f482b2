"""How long each row of a time series lasts."""

import numpy as np

from gearlife.arrays import Array
from gearlife.errors import InputError

GAP_FACTOR = 10
"""A step this many times the usual one, both before and after it, is a gap in the record."""

_NEIGHBOURS = 5
_HOUR_S = 3600
_MOST_ROWS_AT_ONE_TIME = 1_000_000


class Clock:
    """Turns times into durations, piece after piece.

    A row lasts until the next time, and rows with the same time share that step. The last row, and a row before a gap
    or a jump back, lasts for the usual step nearby: nothing is known of the load in a gap, so it is left out.
    """

    def __init__(self, max_step: float | None, *, is_wall_clock: bool = False) -> None:
        self._is_wall_clock = is_wall_clock and not max_step
        self._max_step = max_step
        self._direction = 0.0
        self._held: Array | None = None
        self._earlier_steps = np.empty(0)
        self.steps = 0
        self.gaps = 0
        self.skipped_hours = 0
        self.gap_time = 0.0
        self.jumps_back = 0

    def advance(self, samples: Array, *, last: bool = False) -> tuple[Array, Array]:
        """The samples whose durations are now known, and those durations. `samples[0]` holds the times."""
        if self._held is not None:
            samples = np.hstack([self._held, samples])
        changes = np.diff(samples[0])
        starts = np.flatnonzero(changes) + 1
        ready = len(starts) + 1 if last else len(starts) - _NEIGHBOURS
        if ready <= 0 or not samples.size:
            if samples.shape[1] > _MOST_ROWS_AT_ONE_TIME:
                raise _stopped()
            self._held = samples
            return samples[:, :0], np.empty(0)
        steps = changes[starts - 1]
        if not len(steps) and not self.steps:
            raise _stopped()
        # Some exports list the newest row first.
        self._direction = self._direction or (-1.0 if 2 * np.sum(steps < 0) > len(steps) else 1.0)
        steps = np.append(steps * self._direction, np.nan)
        durations = self._without_gaps(steps, ready)
        counts = np.diff(starts, prepend=0, append=samples.shape[1])[:ready]
        end = int(counts.sum())
        self._held = samples[:, end:]
        return samples[:, :end], durations if end == ready else np.repeat(durations / counts, counts)

    def _without_gaps(self, steps: Array, ready: int) -> Array:
        forward = np.where(steps > 0, steps, np.nan)
        blank = np.full(_NEIGHBOURS, np.nan)
        around = np.concatenate([blank, self._earlier_steps, forward, blank])[len(self._earlier_steps) :]
        limit = self._max_step or GAP_FACTOR * np.nanmin(around, initial=np.inf)
        limit = min(limit, _HOUR_S) if self._is_wall_clock else limit
        durations = steps[:ready].copy()
        doubtful = np.flatnonzero(~(forward[:ready] <= limit))
        window = doubtful[:, None] + np.arange(_NEIGHBOURS)
        usual = np.fmax(_low_median(around[window]), _low_median(around[window + _NEIGHBOURS + 1]))
        if ready == len(steps) and np.allclose(around[ready + 1 : ready + 4], around[ready - 1 : ready + 2]):
            # Where long and short steps take turns, the last row takes its turn.
            usual[-1] = around[ready + 2]
        step = durations[doubtful]
        is_gap = step > (self._max_step or GAP_FACTOR * usual)
        if self._is_wall_clock:
            # Summer time skips an hour.
            skips_an_hour = (np.abs(step - usual - _HOUR_S) < 0.1 * usual) & (usual < _HOUR_S)
            self.skipped_hours += int(skips_an_hour.sum())
            is_gap |= skips_an_hour
        usual = np.fmin(usual, self._max_step or np.nan)
        durations[doubtful] = np.where(is_gap | ~(step > 0), np.where(usual > 0, usual, np.abs(step)), step)
        self.steps += ready
        self.gaps += int(is_gap.sum())
        self.gap_time += float(np.sum((step - usual)[is_gap]))
        self.jumps_back += int(np.sum(step < 0))
        self._earlier_steps = around[ready : ready + _NEIGHBOURS]
        return durations

    def check_order(self) -> None:
        if self.jumps_back > min(max(1, 0.1 * self.steps), 0.2 * self.steps):
            raise InputError(
                f"the time goes back at {self.jumps_back:,} of {self.steps:,} rows; sort the rows by time, or set "
                "where if they are of several machines, share_column if the column holds durations, or time_column to "
                "none if all rows last equally long",
                "time_column",
            )


def _low_median(steps: Array) -> Array:
    """Of each row, passing over NaN."""
    known = np.sum(~np.isnan(steps), axis=1)
    median: Array = np.sort(steps, axis=1)[np.arange(len(steps)), np.maximum(known - 1, 0) // 2]
    return median


def _stopped() -> InputError:
    return InputError(
        "the time does not advance; set share_column if the column holds durations, or time_column to none if all "
        "rows last equally long",
        "time_column",
    )
