"""Reads one load file, once and in pieces, into a record for each selection of its rows."""

import math
from collections.abc import Callable, Sequence
from typing import IO

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.case.load_file import FileOptions
from gearlife.case.schema import LARGEST_NUMBER
from gearlife.errors import InputError
from gearlife.io.files.opening import size_of
from gearlife.io.files.summaries import cumulative_steps
from gearlife.io.loads.binning import STANDSTILL_RPM, UNCHANGED_UP_TO_ROWS, TimeAtLevels
from gearlife.io.loads.channel import Carrier, CodeFinder, is_among
from gearlife.io.loads.choosing import choose_columns, column_uses
from gearlife.io.loads.clock import Clock
from gearlife.io.loads.columns import Chosen, listed
from gearlife.io.loads.doubts import SummedTimes, warn_of_clock, warn_of_idling, warn_of_spikes
from gearlife.io.loads.formats import open_source
from gearlife.io.loads.head import Head
from gearlife.io.loads.idling import Idling
from gearlife.io.loads.machines import Selection, watches
from gearlife.io.loads.record import LoadRecord
from gearlife.io.loads.source import Column, Piece, Skips, Source
from gearlife.result.codes import Code

Progress = Callable[[float], None]

_FASTEST_RPM = 1e6
_HELD_ROWS = 200_000

_Rows = NDArray[np.int64]


def read_record(stream: IO[bytes], name: str, options: FileOptions, progress: Progress) -> LoadRecord:
    [record] = read_records(stream, name, [options], progress)
    if isinstance(record, InputError):
        raise record
    return record


def read_records(
    stream: IO[bytes], name: str, each: Sequence[FileOptions], progress: Progress
) -> list[LoadRecord | InputError]:
    """`each` must agree on how the file is opened. A fault of the whole file is raised, and that of one is returned."""
    readers = _read(stream, name, each, [options.idle_rpm for options in each], progress)
    # Only a long record that begins by idling is read twice.
    limits = {
        index: limit for index, one in enumerate(readers) if isinstance(one, _Reader) and (limit := one.better_limit)
    }
    if limits:
        again = _read(stream, name, [each[index] for index in limits], list(limits.values()), progress)
        for index, reader in zip(limits, again, strict=True):
            readers[index] = reader
    return [reader.record if isinstance(reader, _Reader) else reader for reader in readers]


def _read(
    stream: IO[bytes], name: str, each: Sequence[FileOptions], idle_rpm: Sequence[float | None], progress: Progress
) -> "list[_Reader | InputError]":
    size, skips = max(size_of(stream), 1), Skips()
    readers: list[_Reader | InputError] = []

    def for_each(step: Callable[[_Reader], None]) -> bool:
        for index, reader in enumerate(readers):
            try:
                if isinstance(reader, _Reader):
                    step(reader)
            except InputError as error:
                readers[index] = error
        return any(isinstance(reader, _Reader) for reader in readers)

    with open_source(stream, name, each[0]) as source:
        head = Head(source.preview)
        for options, limit in zip(each, idle_rpm, strict=True):
            try:
                readers.append(_Reader(source, head, name, options, limit, len(each)))
            except InputError as error:
                readers.append(error)
        needed = {column.key: column for one in readers if isinstance(one, _Reader) for column in one.columns}
        for piece in source.pieces(list(needed.values()), skips) if needed else ():
            rows, values = _numbers_of(piece), dict(zip(needed, piece.values, strict=True))
            if not for_each(lambda reader: reader.add(rows, lambda column: values[column.key])):  # noqa: B023
                break
            progress(min(stream.tell() / size, 1.0))
    for_each(lambda reader: reader.finish(skips))
    return readers


def _numbers_of(piece: Piece) -> _Rows:
    rows = piece.rows
    return np.arange(rows.start, rows.stop, rows.step) if isinstance(rows, range) else np.array(rows, dtype=np.int64)


class _Reader:
    """Turns the pieces of a file into one record."""

    def __init__(
        self, source: Source, head: Head, name: str, options: FileOptions, idle_rpm: float | None, at_once: int
    ) -> None:
        self._options, self._at_once = options, at_once
        self._selection = selection = Selection(source.columns, options)
        head = head.of_rows(selection.rows(head.values)) if selection.columns else head
        self._choice = choice = choose_columns(source.columns, head, options, selection.columns)
        speed_rpm = None if choice.speed else options.speed_rpm
        self.record = LoadRecord(name, source.format, source.sheet, choice, speed_rpm, selection.in_words())
        self._watches = watches(choice, head, selection.columns)
        self.columns = [*(one.column for one in choice.chosen), *(one.column for one in self._watches), *selection.read]
        clock = choice.weight if choice.weight and choice.weight.role == "time" else None
        if options.max_step_s and not (clock and clock.unit):
            raise InputError("needs a clock with a unit; set time_column and time_unit", "max_step_s")
        self._clock = clock and Clock(
            options.max_step_s and options.max_step_s / clock.factor, is_wall_clock=clock.column.kind == "timestamp"
        )
        self._idling = None
        if choice.load.role == "power" and choice.speed:
            self._idling = Idling(idle_rpm, _HELD_ROWS // min(at_once, 20), is_binned=not self.record.is_series)
        self._channels = {one.role: (Carrier(), CodeFinder()) for one in choice.chosen}
        self._sums = SummedTimes()
        self._cumulative: list[Array] = []
        self._selected = self._offered = 0
        self._first_partial_row: int | None = None
        """A row with some of its numbers, but not all."""

    @property
    def better_limit(self) -> float | None:
        return self._idling.better_limit_rpm if self._idling else None

    def add(self, rows: _Rows, values_of: Callable[[Column], Array]) -> None:
        kept: NDArray[np.bool_] | slice = slice(None)
        if self._selection.columns:
            kept = self._selection.rows(values_of)
            for column in self._selection.read:
                self._skip(f"no value in {column.label}", rows, ~kept, np.isnan(values_of(column)))
        self._offered, rows = self._offered + len(rows), rows[kept]
        self._selected += len(rows)
        if not len(rows):
            return
        values = [values_of(chosen.column)[kept] for chosen in self._choice.chosen]
        for watch in self._watches:
            watch.add(values_of(watch.column)[kept], values[-1] if self._clock else None)
        if not (self._choice.weight and self._choice.weight.cumulative):
            self._take(self._samples(rows, values))
        elif self._selected > _HELD_ROWS:
            raise InputError(f"is cumulative over more than {_HELD_ROWS:,} rows; give each row's own", "share_column")
        else:
            self._cumulative.append(np.array([rows, *values]))

    def _take(self, samples: Array, *, last: bool = False) -> None:
        time, torque, speed = samples
        if self._clock:
            (_, torque, speed), time = self._clock.advance(samples, last=last)
        levels, skipped = TimeAtLevels(torque, speed, time), np.isnan(torque)
        levels = levels.where(~skipped) if skipped.any() else levels
        if self._idling:
            levels = self._idling.passed(levels, last=last)
        if self._choice.load.role == "power" and np.abs(levels.torque_nm).max(initial=0) > LARGEST_NUMBER:
            raise InputError(f"{self._choice.load.column.label} gives a torque too large for any gearbox")
        self.record.add(levels, self._at_once)

    def _samples(self, rows: _Rows, columns: Sequence[Array]) -> Array:
        """Time, torque and unsigned speed. A row that is skipped but has a time stays, with NaN for its torque."""
        choice, usable = self._choice, np.ones(len(rows), dtype=bool)
        if self._clock and (untimed := np.isnan(columns[-1])).any():
            # Such a row is skipped anyway, and may hold totals that no gearbox could carry.
            columns = [np.where(untimed & (np.abs(its) > _FASTEST_RPM), 0, its) for its in columns]
        values = {
            one.role: self._checked(one, rows, its, usable) for one, its in zip(choice.chosen, columns, strict=True)
        }
        if self._first_partial_row is None and not usable.all():
            partial = np.flatnonzero(~usable & np.isfinite(columns).any(axis=0))
            self._first_partial_row = int(rows[partial[0]]) if len(partial) else None
        speed = values["speed"] if choice.speed else np.full(len(rows), self.record.speed_rpm)
        at_rest = np.abs(speed) < STANDSTILL_RPM
        turning_speed = np.where(at_rest, np.inf, speed) if at_rest.any() else speed
        torque = values[choice.load.role]
        if choice.load.role == "power":
            # At rest, power says nothing of the torque, and no tooth is cycled.
            torque = torque / (turning_speed * math.pi / 30)
        time = values[choice.weight.role] if choice.weight else np.ones(len(rows))
        if choice.weight and not self._clock:
            _refuse(rows, time < 0, choice.weight, "is negative; give the time or revolutions at that load")
            self._sums.add(rows[usable], torque[usable], time[usable])
        if "cycles" in values:
            self._skip("revolutions but no speed", rows, usable, at_rest & (time > 0))
            time = time / (60 * np.abs(turning_speed))
        samples = np.array([time, torque + 0.0, np.abs(speed)])
        samples[1, ~usable] = np.nan
        return samples if usable.all() else samples[:, ~np.isnan(time)]

    def _checked(self, chosen: Chosen, rows: _Rows, values: Array, usable: NDArray[np.bool_]) -> Array:
        """The column in N m, W or rpm, with NaN where it has no value. Such rows are no longer `usable`."""
        is_weight, label = chosen is self._choice.weight, chosen.column.label
        codes = [] if chosen.role == "time" else list(self._options.no_data or ())
        carrier, finder = self._channels[chosen.role]
        values = carrier.filled(values) if self.record.is_series else values
        if not is_weight:
            finder.add(values)
            # Without its sign, a speed of -999 would pass for a real one.
            codes += finder.codes if chosen.role == "speed" and self._options.no_data != () else []
        missing = ~np.isfinite(values)
        self._skip(f"no number in {label}", rows, usable, missing)
        for code in codes:
            missing |= (coded := is_among(values, [code]))
            self._skip(f"the no-data code {code:.12g} in {label}", rows, usable, coded)
        values = np.where(missing, np.nan, values) if missing.any() else values
        # Times may count nanoseconds since 1970.
        limit = 1e20 if is_weight else _FASTEST_RPM if chosen.role == "speed" else LARGEST_NUMBER
        factor = 1.0 if is_weight else chosen.factor
        too_large = np.abs(values) > limit / factor
        advice = "check the unit, set no_data if it is a code, or remove the row if it is a total"
        _refuse(rows, too_large, chosen, f"is too large for any gearbox; {advice}")
        return values if factor == 1 else values * factor

    def _skip(self, reason: str, rows: _Rows, usable: NDArray[np.bool_], faulty: NDArray[np.bool_]) -> None:
        if (fresh := faulty & usable).any():
            self.record.skips.add(reason, int(rows[fresh.argmax()]), int(fresh.sum()))
            usable &= ~fresh

    def finish(self, of_source: Skips) -> None:
        record, choice = self.record, self._choice
        if self._selection.columns:
            self._selection.check(self._selected)
            rows = f"{self._selected:,} of {self._offered:,} rows"
            choice.reasons |= {column.index: rows for column in self._selection.columns}
        self._take(self._own_shares() if self._cumulative else np.empty((3, 0)), last=True)
        record.skips.by_reason = of_source.by_reason | record.skips.by_reason
        choice.warnings[:0] = of_source.notes
        self._check_rows()
        for watch in self._watches:
            if watch.pools_machines:
                watch.warn(choice)
                break
        if self._clock and choice.weight:
            warn_of_clock(choice, self._clock, choice.weight.unit)
        if record.skips.by_reason:
            choice.warn(Code.LOAD_ROWS_SKIPPED, f"rows were skipped: {record.skips.in_words()}")
        self._account_for_channels()
        self._sums.check(choice)
        warn_of_idling(record, self._idling, self._options)
        warn_of_spikes(record)
        record.uses = column_uses(choice, self._selection.columns)
        record.close()

    def _own_shares(self) -> Array:
        rows, *values, running = np.hstack(self._cumulative)
        known, column = np.isfinite(running), self._choice.chosen[-1].column
        if (steps := cumulative_steps(running[known])) is None:
            raise InputError(f"{column.label} is called cumulative, but does not only rise or fall; sort the rows")
        running[known] = steps
        self._choice.reasons[column.index] = "cumulative, so each row's step is taken"
        return self._samples(rows.astype(np.int64), [*values, running])

    def _check_rows(self) -> None:
        record = self.record
        if not record.rows:
            reasons = "; ".join(f"{rows:,} have {reason}" for reason, (rows, _) in record.skips.by_reason.items())
            message = "has no row that can be used" + (f" where {record.where}" if record.where else "")
            raise InputError(f"{message}{f' ({reasons})' if reasons else ''}; check its columns")
        if not record.is_series and record.rows <= UNCHANGED_UP_TO_ROWS and self._first_partial_row:
            # A record can spare a sample, but one bin of a spectrum may do all the damage.
            columns = listed([chosen.column for chosen in self._choice.chosen])
            raise InputError(f"row {self._first_partial_row} lacks a number in one of {columns}; complete or remove it")

    def _account_for_channels(self) -> None:
        stated = self._options.no_data
        for chosen, (carrier, finder) in zip(self._choice.chosen, self._channels.values(), strict=True):
            if carrier.rows:
                self._choice.reasons[chosen.column.index] = f"carried forward over {carrier.rows:,} blank rows"
            if stated != () and (codes := [code for code in finder.codes if code not in (stated or ())]):
                mend = (
                    "those rows are left out. If it is a real speed, set no_data to none"
                    if chosen.role == "speed"
                    else f"it is read as a real {chosen.role}. If it is a code, set no_data to {codes[0]:.12g}"
                )
                message = f"{chosen.column.label} holds {codes[0]:.12g}, likely a logger's code for no data; {mend}"
                self._choice.warn(Code.LOAD_NO_DATA_CODE, message)


def _refuse(rows: _Rows, faulty: NDArray[np.bool_], chosen: Chosen, message: str) -> None:
    if faulty.any():
        raise InputError(f"in row {rows[faulty.argmax()]}, the value of {chosen.column.label} {message}")
