"""A table from typed columns, each of which is read only as far as it is asked for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from itertools import chain
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.errors import InputError
from gearlife.io.files.layout import Layout, Line, TableOptions, column_kinds
from gearlife.io.files.numbers import DecimalMark, StoredNumber
from gearlife.io.files.opening import damage_explained, first_few
from gearlife.io.files.table import MAX_COLUMNS, Block, Table
from gearlife.result.codes import Code
from gearlife.result.parts import Note

Values = NDArray[Any]

_HEAD_ROWS = 4000
_HEAD_CELLS = 120_000
_BLOCK_ROWS = 2**17


@dataclass(frozen=True, eq=False)
class Channel:
    name: str
    unit: str
    count: int
    read: Callable[[int, int], Values]
    """The values from one index up to another: numbers, `datetime64` or text, with NaN, NaT or None for no value."""
    clock: "Channel | None" = None
    """Its times in seconds, where the format keeps them apart from the channels."""


def library(name: str, format_name: str) -> ModuleType:
    try:
        return import_module(name)
    except ImportError:
        raise InputError(f"reading {format_name} needs an extra; run: pip install 'gearlife[formats]'") from None


def not_read(names: Sequence[str], why: str) -> list[Note]:
    listed = first_few([repr(name[:60]) for name in names])
    return [Note(code=Code.FILE_PARTS, message=f"not read, {why}: {listed}")] if names else []


def table_of(
    channels: Sequence[Channel], options: TableOptions, format_name: str, notes: list[Note], part: str | None = None
) -> Table:
    """Channels with clocks get a first column of time. Those on another clock hold their last value."""
    if not any(channel.count for channel in channels):
        raise InputError("; ".join(["holds no column of values", *(note.message for note in notes)]))
    if len(channels) > MAX_COLUMNS:
        raise InputError(f"has more than {MAX_COLUMNS:,} columns; export only those that are needed")
    longest = max(channels, key=lambda channel: channel.count)
    timed = longest.clock is not None

    def blocks(lead: Channel) -> Iterator[Block]:
        reads = [channel.read if channel.clock is lead.clock else _Follower(channel, lead).read for channel in channels]
        return _blocks([lead.clock.read, *reads] if lead.clock else reads, lead.count, format_name)

    def blocks_led_by(columns: Sequence[int]) -> Iterator[Block]:
        return blocks(next((channels[column - 1] for column in columns if column), longest))

    rest = blocks(longest)
    first = next(rest)
    data = [Line(number, list(first.row(index))) for index, number in enumerate(first.numbers[:1000])]
    header = Line(0, ["Time"] * timed + [_printable(channel.name) for channel in channels])
    units = Line(0, ["s"] * timed + [_printable(channel.unit) for channel in channels])
    return Table(
        Layout(header, units, data, column_kinds(data, header), start=1),
        chain([first], rest),
        sheet=part,
        stated_decimal=options.decimal,
        format=format_name,
        notes=notes,
        blocks_led_by=blocks_led_by if len({channel.clock for channel in channels}) > 1 else None,
    )


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text[:500])


def _blocks(reads: list[Callable[[int, int], Values]], count: int, format_name: str) -> Iterator[Block]:
    """Readers look at every cell of the first blocks and of the last, so those are short."""
    short, start = min(_HEAD_ROWS, max(20, _HEAD_CELLS // len(reads))), 0
    while start < count:
        far_in = 2 * short <= start < count - 20
        stop = min(start + _BLOCK_ROWS, count - 20) if far_in else min(start + short, count)
        yield _ChannelBlock(range(start + 1, stop + 1), len(reads), reads=reads, format_name=format_name, far_in=far_in)
        start = stop


@dataclass(frozen=True)
class _ChannelBlock(Block):
    reads: list[Callable[[int, int], Values]] = field(default_factory=list)
    format_name: str = ""
    far_in: bool = False

    def _values(self, column: int) -> Values:
        with damage_explained(f"{self.format_name} file"), np.errstate(all="ignore"):
            return self.reads[column](self.numbers[0] - 1, self.numbers[-1])

    @cached_property
    def cells(self) -> list[str]:
        return list(chain.from_iterable(zip(*map(self._column, range(self.width)), strict=True)))

    def _column(self, index: int) -> list[str]:
        texts = _texts(self._values(index))
        return texts + [""] * (len(self.numbers) - len(texts))

    def parsed(
        self, numeric: Sequence[int], textual: Sequence[int], decimal: DecimalMark | None
    ) -> dict[int, Array | list[str]] | None:
        found = {column: self._values(column) for column in numeric} if self.far_in else {}
        if not found or any(row.dtype.kind not in "fiu" or len(row) != len(self.numbers) for row in found.values()):
            return None
        with np.errstate(all="ignore"):
            parsed: dict[int, Array | list[str]] = {column: row.astype(float) for column, row in found.items()}
        return parsed | {column: self._column(column) for column in textual}


def _texts(values: Values) -> list[str]:
    if values.dtype.kind == "M":
        whole = (values.astype("M8[s]") == values)[~np.isnat(values)].all()
        written = np.datetime_as_string(values, unit="s" if whole else "us")
        return list(np.where(np.isnat(values), "", written).tolist())
    if values.dtype.kind in "fiu":
        return [StoredNumber(text.removesuffix(".0")) if text != "nan" else "" for text in values.astype(str).tolist()]
    return [value if type(value) is str else _text(value) for value in values.tolist()]


def _text(value: Any) -> str:
    if isinstance(value, bytes):
        return value.rstrip(b"\0").decode(errors="replace")
    if value is None or value != value:
        return ""
    return (
        str(value).lower()
        if isinstance(value, bool)
        else StoredNumber(value)
        if isinstance(value, float)
        else str(value)
    )


class _Follower:
    """A channel at the times of another. It has no value further from its ends than its longest step."""

    def __init__(self, channel: Channel, lead: Channel) -> None:
        assert channel.clock and lead.clock
        self._channel, self._clock, self._lead_clock = channel, channel.clock, lead.clock
        self._start, self._from_s = 0, -np.inf
        self._longest_step_s = 0.0

    def read(self, start: int, stop: int) -> Values:
        wanted_s = self._lead_clock.read(start, stop)
        if wanted_s.min() < self._from_s:
            self._start, self._from_s = 0, -np.inf
        held: Values | None = None
        while True:
            end = min(self._start + max(_HEAD_ROWS, stop - start) + 1, self._channel.count)
            times_s, values = self._clock.read(self._start, end), self._channel.read(self._start, end)
            if (np.diff(times_s) < 0).any():
                raise InputError(f"the time of {self._channel.name[:60]!r} goes back; export the channels on one clock")
            self._longest_step_s = max(self._longest_step_s, np.diff(times_s).max(initial=0))
            reach_s, is_last = 1.5 * self._longest_step_s, end == self._channel.count
            known = wanted_s >= times_s[0] - reach_s * (self._start == 0)
            if held is None or (held.dtype != object and values.dtype.kind not in "fiu"):
                held = np.full(len(wanted_s), np.nan) if held is None else held
                held = held if values.dtype.kind in "fiu" else held.astype(object)
            # The clocks' own rounding must not hold a sample back by a whole step.
            places = np.searchsorted(times_s, wanted_s[known] + 1e-9, "right") - 1
            held[known] = values[np.maximum(places, 0)]
            if is_last:
                held[wanted_s > times_s[-1] + reach_s] = np.nan
            if is_last or times_s[-1] > wanted_s.max():
                return held
            self._start, self._from_s = end - 1, times_s[-1]
