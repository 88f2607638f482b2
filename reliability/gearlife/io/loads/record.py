"""Reads one load file, in pieces, into time at each torque and speed."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO

import numpy as np

from gearlife.arrays import Array
from gearlife.case.load_file import FileOptions
from gearlife.case.schema import LARGEST_NUMBER
from gearlife.errors import InputError
from gearlife.io.loads.binning import STANDSTILL_RPM, UNCHANGED_UP_TO_ROWS, TimeAtLevels, thin
from gearlife.io.loads.clock import Clock
from gearlife.io.loads.columns import Chosen, choose_load, choose_speed, listed, named_column
from gearlife.io.loads.formats import open_source, size_of
from gearlife.io.loads.headings import Role
from gearlife.io.loads.source import Piece, Skips, Source
from gearlife.io.loads.weighting import choose_weight
from gearlife.result.codes import Code
from gearlife.result.parts import Note

_FASTEST_RPM = 1e6
_THIN_AT_ROWS = 500_000
_SPIKE_FACTOR = 3
_NO_DATA_CODE = re.compile(r"-?9{4,}(\.9*|\.0)?|-999(\.9*|\.0|\.25)|-?3276[78]\.0|65535\.0")


@dataclass
class Extremes:
    """The extremes and the sum of the values seen so far."""

    low: float = math.inf
    high: float = -math.inf
    total: float = 0.0

    def add(self, values: Array) -> None:
        self.low = min(self.low, float(values.min(initial=math.inf)))
        self.high = max(self.high, float(values.max(initial=-math.inf)))
        self.total += float(values.sum())


@dataclass
class LoadRecord:
    """One file, read. The time of its levels is in the unit of the column that gave it."""

    name: str
    format: str
    sheet: str | None
    load: Chosen
    speed: Chosen | None
    weight: Chosen | None
    speed_rpm: float | None
    parts: list[TimeAtLevels] = field(default_factory=list)
    rows: int = 0
    first_partial_row: int | None = None
    """A row with some of its numbers, but not all."""
    skips: Skips = field(default_factory=Skips)
    torques: Extremes = field(default_factory=Extremes)
    speeds: Extremes = field(default_factory=Extremes)
    warnings: list[Note] = field(default_factory=list)

    @property
    def chosen(self) -> list[Chosen]:
        return [chosen for chosen in (self.load, self.speed, self.weight) if chosen]

    @property
    def levels(self) -> TimeAtLevels:
        return TimeAtLevels.joined(self.parts)

    @property
    def hours_per_unit(self) -> float | None:
        if self.weight and self.weight.role == "cycles":
            return 1.0
        return self.weight.factor / 3600 if self.weight and self.weight.unit else None

    def warn(self, code: Code, message: str) -> None:
        self.warnings.append(Note(code=code, message=f"{self.name}: {message}"))

    def add(self, levels: TimeAtLevels) -> None:
        self.rows += len(levels.time)
        self.torques.add(levels.torque_nm)
        self.speeds.add(levels.speed_rpm)
        self.parts.append(levels)
        if sum(len(part.time) for part in self.parts[1:]) > _THIN_AT_ROWS:
            self.parts = [thin(self.levels)]


def read_record(stream: IO[bytes], name: str, options: FileOptions, progress: Callable[[float], None]) -> LoadRecord:
    size = max(size_of(stream), 1)
    with open_source(stream, name, options) as source:
        record = _with_columns(source, name, options)
        pieces = source.pieces([chosen.column for chosen in record.chosen], record.skips)
        for levels in _levels(record, pieces, options):
            record.add(levels)
            progress(min(stream.tell() / size, 1.0))
    if not record.rows:
        reasons = "; ".join(f"{rows:,} have {reason}" for reason, (rows, _) in record.skips.by_reason.items())
        raise InputError(f"has no row that can be used{f' ({reasons})' if reasons else ''}; check its columns")
    is_binned = record.weight is not None and record.weight.role != "time" and record.rows <= UNCHANGED_UP_TO_ROWS
    if is_binned and record.first_partial_row:
        # A record can spare a sample, but one bin of a spectrum may do all the damage.
        columns = listed([chosen.column for chosen in record.chosen])
        raise InputError(f"row {record.first_partial_row} lacks a number in one of {columns}; complete or remove it")
    _check_values(record)
    if record.rows > _THIN_AT_ROWS / 100:
        record.parts = [thin(record.levels)]
    return record


def _with_columns(source: Source, name: str, options: FileOptions) -> LoadRecord:
    columns = source.columns
    if not any(column.kind == "number" for column in columns):
        raise InputError("has no column of numbers near its start; check that it holds data, with no unit in the cells")
    roles: tuple[Role, ...] = ("torque", "power", "speed", "time", "share", "cycles")
    taken = []
    for role in roles:
        if column := named_column(columns, options, role):
            if column in taken:
                raise InputError(f"{column.label} is named twice; give each column one use", f"{role}_column")
            taken.append(column)
    remarks: list[str] = []
    load = choose_load(columns, options, taken)
    speed = choose_speed(columns, options, [*taken, load.column], remarks)
    weight = choose_weight(source, options, [*taken, load.column, *([speed.column] if speed else [])])
    speed_rpm = None if speed else options.speed_rpm
    record = LoadRecord(name, source.format, source.sheet, load, speed, weight, speed_rpm)
    for remark in remarks:
        record.warn(Code.LOAD_SPEED_CHOICE, remark)
    for chosen in (load, speed):
        if chosen and chosen.column.heading.unit is None and (written := chosen.column.heading.unit_text.strip("-")):
            message = f"{chosen.column.label} is read in {chosen.unit}, though the file says {written[:60]!r}"
            record.warn(Code.LOAD_UNIT_OVERRIDDEN, message)
    used = [chosen.column for chosen in record.chosen]
    unused = [column for column in columns if column.kind == "number" and column not in used]
    undecided = weight is None and options.time_column is None and options.share_column is None
    if undecided and unused and (not unused[0].title or 1 < len(source.preview(load.column)) <= UNCHANGED_UP_TO_ROWS):
        record.warn(
            Code.LOAD_ROWS_EQUAL,
            f"every row counts as equally long; if one of {listed(unused[:5])} gives its time, set share_column, "
            "cycles_column or time_column",
        )
    return record


def _levels(record: LoadRecord, pieces: Iterator[Piece], options: FileOptions) -> Iterator[TimeAtLevels]:
    weight = record.weight
    samples = (_samples(record, piece) for piece in pieces)
    if options.max_step_s and not (weight and weight.role == "time" and weight.unit):
        raise InputError("needs a clock with a unit; set time_column and time_unit", "max_step_s")
    if weight is None or weight.role != "time":
        yield from (TimeAtLevels(torque, speed, time).where(~np.isnan(torque)) for time, torque, speed in samples)
        return
    clock = Clock(options.max_step_s / weight.factor if options.max_step_s else None)

    def timed(sample: Array, last: bool = False) -> TimeAtLevels:
        (_, torque, speed), durations = clock.advance(sample, last=last)
        levels, skipped = TimeAtLevels(torque, speed, durations), np.isnan(torque)
        return levels.where(~skipped) if skipped.any() else levels

    yield from map(timed, samples)
    yield timed(np.empty((3, 0)), last=True)
    clock.check_order()
    if clock.gaps:
        length = f"{clock.gap_time:.4g} {weight.unit or 'units of time'}"
        message = f"gaps in the time are left out: {clock.gaps:,}, of {length} in all"
        record.warn(Code.LOAD_GAPS, f"{message}. If the load held through them, set a longer max_step_s")
    if clock.jumps_back:
        record.warn(
            Code.LOAD_TIME_GOES_BACK, f"the time goes back at {clock.jumps_back:,} rows, each taken as a restart"
        )


def _samples(record: LoadRecord, piece: Piece) -> Array:
    """Time, torque and unsigned speed. A row that is skipped but has a time stays, with NaN for its torque."""
    rows, usable = piece.rows, np.ones(len(piece.rows), dtype=bool)
    values: dict[Role, Array] = {}
    for chosen, column in zip(record.chosen, piece.values, strict=True):
        _skip(record, f"no number in {chosen.column.label}", rows, usable, ~np.isfinite(column))
        column = np.where(np.isfinite(column), column, np.nan)
        # Times may count nanoseconds since 1970.
        limit = 1e20 if chosen is record.weight else (_FASTEST_RPM if chosen is record.speed else LARGEST_NUMBER)
        factor = 1.0 if chosen is record.weight else chosen.factor
        too_large = np.abs(column) > limit / factor
        _refuse(rows, too_large, chosen, "is too large for any gearbox; check the unit, or empty the cell")
        values[chosen.role] = column * factor
    if record.first_partial_row is None and not usable.all():
        partial = np.flatnonzero(~usable & np.isfinite(piece.values).any(axis=0)).tolist()
        record.first_partial_row = rows[partial[0]] if partial else None
    speed = values["speed"] if record.speed else np.full(len(rows), record.speed_rpm)
    at_rest = np.abs(speed) < STANDSTILL_RPM
    turning_speed = np.where(at_rest, np.inf, speed)
    torque = values[record.load.role]
    if record.load.role == "power":
        # At rest, power says nothing of the torque, and no tooth is cycled.
        torque = torque / (turning_speed * math.pi / 30)
        _refuse(rows, np.abs(torque) > LARGEST_NUMBER, record.load, "gives a torque too large for any gearbox")
    time = values[record.weight.role] if record.weight else np.ones(len(rows))
    if record.weight and record.weight.role != "time":
        _refuse(rows, time < 0, record.weight, "is negative; give the time or revolutions at that load")
    if "cycles" in values:
        _skip(record, "revolutions but no speed", rows, usable, at_rest & (time > 0))
        time = time / (60 * np.abs(turning_speed))
    samples = np.array([time, np.where(usable, torque + 0.0, np.nan), np.abs(speed)])
    return samples if usable.all() else samples[:, ~np.isnan(time)]


def _skip(record: LoadRecord, reason: str, rows: Sequence[int], usable: np.ndarray, faulty: np.ndarray) -> None:
    if (fresh := faulty & usable).any():
        record.skips.add(reason, rows[int(fresh.argmax())], int(fresh.sum()))
        usable &= ~fresh


def _refuse(rows: Sequence[int], faulty: np.ndarray, chosen: Chosen, message: str) -> None:
    if faulty.any():
        raise InputError(f"in row {rows[int(faulty.argmax())]}, the value of {chosen.column.label} {message}")


def _check_values(record: LoadRecord) -> None:
    """Damage grows so steeply with torque that one false peak decides the result."""
    if skipped := record.skips.by_reason:
        parts = (f"{rows:,} for {reason} (first: row {first})" for reason, (rows, first) in skipped.items())
        record.warn(Code.LOAD_ROWS_SKIPPED, f"rows were skipped: {', '.join(parts)}")
    for chosen, seen in ((record.load, record.torques), (record.speed, record.speeds)):
        extremes = [float(f"{value / chosen.factor:.12g}") for value in (seen.low, seen.high)] if chosen else []
        if chosen and (codes := [value for value in extremes if _NO_DATA_CODE.fullmatch(str(value))]):
            record.warn(
                Code.LOAD_NO_DATA_CODE,
                f"{chosen.column.label} reaches {codes[0]:g}, a logger's code for no data; if so, empty those cells",
            )
    levels = record.levels
    torque = np.sort(np.abs(levels.torque_nm[(levels.time > 0) & (levels.speed_rpm >= STANDSTILL_RPM)]))
    lower = torque[torque < 0.99 * torque.max(initial=0)]
    if len(lower) > 10 and torque[-1] > _SPIKE_FACTOR * lower[-1] > 0 and len(torque) - len(lower) < len(lower) / 10:
        record.warn(
            Code.LOAD_SPIKE,
            f"the peak of {torque[-1]:.6g} N m is {torque[-1] / lower[-1]:.3g} times the next torque, and may decide "
            "the result; check that it is real",
        )
