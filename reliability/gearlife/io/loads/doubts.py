"""What is doubtful about a load record once all of it has been read."""

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.case.load_file import FileOptions
from gearlife.errors import InputError
from gearlife.io.files.summaries import summary_rows
from gearlife.io.loads.binning import STANDSTILL_RPM, UNCHANGED_UP_TO_ROWS
from gearlife.io.loads.clock import Clock
from gearlife.io.loads.columns import Choice
from gearlife.io.loads.idling import Idling
from gearlife.io.loads.record import Extremes, LoadRecord
from gearlife.result.codes import Code

_SPIKE_FACTOR = 3
_NO_CHANCE_FROM_ROWS = 10
_SEARCHED_FOR_SUBTOTALS = 50_000


class SummedTimes:
    """Finds the rows of a spectrum of any length that have the time of all the others, or of a section."""

    def __init__(self) -> None:
        self._ends: list[tuple[int, float, float]] = []
        self._torques = Extremes()
        self._rows, self._time = 0, 0.0
        self._first = np.empty((2, 0))

    def add(self, rows: NDArray[np.int64], torque: Array, time: Array) -> None:
        if len(rows):
            first, last = ((int(rows[at]), float(torque[at]), float(time[at])) for at in (0, -1))
            self._ends = [self._ends[0] if self._ends else first, last]
            self._torques.add(torque, time)
            if (room := _SEARCHED_FOR_SUBTOTALS - self._rows) > 0:
                self._first = np.hstack([self._first, [rows[:room], time[:room]]])
            self._rows, self._time = self._rows + len(rows), self._time + float(time.sum())

    def check(self, choice: Choice) -> None:
        # A row of 50 % is as long as the others too.
        if self._rows < 3 or choice.weight is None or np.isclose(self._time, (1, 100), rtol=0.005).any():
            return
        seen, is_long = self._torques, self._rows > UNCHANGED_UP_TO_ROWS
        for row, torque, time in self._ends:
            could_sum_up = seen.low < torque < seen.high or np.isclose(2 * torque, seen.total, rtol=1e-3)
            if (could_sum_up or (is_long and torque == seen.high)) and np.isclose(
                2 * time, self._time, rtol=2e-4, atol=0
            ):
                finding = f"row {row} has the sum of all other rows in {choice.weight.column.label}"
                if self._rows >= _NO_CHANCE_FROM_ROWS or (time == 100 and choice.weight.unit is None):
                    raise InputError(f"{finding}; remove it if it is a total, and split it in two if it is a load")
                choice.warn(Code.LOAD_SUMMARY_ROW, f"{finding}, and is read as a load; if it is a total, remove it")
        rows, times = self._first
        if is_long and (sums := [line.index for line in summary_rows(times[:, None]) if line.sure]):
            finding = f"row {rows[sums[0]]:.0f} and {len(sums) - 1} more have the sum of a section"
            message = f"{finding} in {choice.weight.column.label}, and are read as loads; remove any subtotals"
            choice.warn(Code.LOAD_SUMMARY_ROW, message)


def warn_of_clock(choice: Choice, clock: Clock, unit: str | None) -> None:
    clock.check_order()
    if clock.gaps:
        length = f"{clock.gap_time:.4g} {unit or 'units of time'}"
        message = f"gaps in the time are left out: {clock.gaps:,}, of {length} in all"
        if clock.skipped_hours:
            message += f" (steps of one hour, as when summer time begins: {clock.skipped_hours:,})"
        choice.warn(Code.LOAD_GAPS, f"{message}. If the load held through them, set a longer max_step_s")
    if clock.jumps_back:
        message = f"the time goes back at {clock.jumps_back:,} rows, each taken as a restart"
        choice.warn(Code.LOAD_TIME_GOES_BACK, f"{message}. If another machine's rows begin there, set where")


def warn_of_idling(record: LoadRecord, idling: Idling | None, options: FileOptions) -> None:
    choice = record.choice
    if idling is None:
        if options.idle_rpm:
            choice.warn(Code.LOAD_IDLING, "idle_rpm is not used, as no torque is derived from a power and a speed")
        return
    record.idle_rpm = idling.limit_rpm
    rows = f"{idling.rows:,} {'row' if idling.rows == 1 else 'rows'} below {idling.limit_rpm:g} rpm"
    if idling.rows:
        earlier = choice.reasons.get(choice.load.column.index)
        choice.reasons[choice.load.column.index] = f"{earlier}; " * bool(earlier) + f"no torque from {rows}"
    if options.idle_rpm is None and (power_kw := idling.notable_power_kw):
        message = f"no torque is taken from {rows}, with up to {power_kw:.3g} kW"
        choice.warn(Code.LOAD_IDLING, f"{message}; if the gears carry that load, set a lower idle_rpm")


def warn_of_spikes(record: LoadRecord) -> None:
    """Damage grows so steeply with torque that one false peak decides the result. A lone speed may be a code."""
    levels = record.levels
    levels = levels.where((levels.time > 0) & (levels.speed_rpm >= STANDSTILL_RPM))
    for quantity, unit, values in (("torque", "N m", levels.torque_nm), ("speed", "rpm", levels.speed_rpm)):
        peak = np.abs(values).max(initial=0)
        lower = np.abs(values[np.abs(values) < 0.99 * peak])
        is_rare = len(lower) > 10 and len(values) - len(lower) < len(lower) / 10
        if is_rare and peak > _SPIKE_FACTOR * lower.max() > 0 and (quantity == "torque" or record.is_series):
            record.choice.warn(
                Code.LOAD_SPIKE,
                f"the peak of {peak:.6g} {unit} is {peak / lower.max():.3g} times the next {quantity}, and may decide "
                "the result; check that it is real, and set no_data if it is a code",
            )
