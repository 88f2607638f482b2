"""LabVIEW measurement files (.lvm): text, with a header for the file and one for each segment or for all."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import IO

from gearlife.errors import InputError
from gearlife.io.files.layout import Layout, Line, TableOptions, column_kinds
from gearlife.io.files.numbers import DecimalMark, StoredNumber, is_number, parse_number
from gearlife.io.files.opening import refuse_sheet
from gearlife.io.files.table import MAX_COLUMNS, Block, Table
from gearlife.io.files.text_table import HEAD_LINES, TextStream

_BLOCK_CELLS = 200_000


@contextmanager
def open_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    refuse_sheet(options.sheet)
    text = TextStream(stream, options.encoding)
    segments = _Segments()
    rows = segments.rows(text)
    if not (head := list(islice(rows, HEAD_LINES))):
        raise InputError("has no rows below a line that starts with X_Value; check that it was saved")
    header, rows = Line(0, segments.names), chain(head, rows)
    layout = Layout(header, Line(0, segments.units), head, column_kinds(head, header), head[0].number)
    batches = iter(lambda: list(islice(rows, 1 + _BLOCK_CELLS // len(header.cells))), [])
    blocks = (Block.of(batch, len(header.cells)) for batch in batches)
    decimal = options.decimal or segments.decimal
    yield Table(layout, blocks, segments.separator, stated_decimal=decimal, format="LabVIEW text", notes=text.notes)


class _Segments:
    def __init__(self) -> None:
        self.names: list[str] = []
        self.units: list[str] = []
        self.separator = "\t"
        self.decimal: DecimalMark | None = None
        self._keys: dict[str, list[str]] = {}
        self._places: list[int] = []
        self._sample = 0

    def rows(self, text: TextStream) -> Iterator[Line]:
        in_data = special = False
        for number, line in enumerate(text.all_lines(), start=1):
            if not self.names and (declared := re.match(r"Separator([\t,])", line)):
                self.separator = declared[1]
            cells = line.split(self.separator)
            if line.startswith("***"):
                special = "Start_Special" in line
            elif special or not line.strip("\t, "):
                continue
            elif cells[0] == "X_Value":
                self._start_segment(cells, number)
                in_data = True
            elif in_data and (not cells[0][:1].isalpha() or cells[0] in ("NaN", "Inf")):
                yield self._row(cells, number)
            elif len(self._keys) < 100:
                in_data, self._keys[cells[0]] = False, cells
                if cells[0] == "Decimal_Separator":
                    self.decimal = "point" if "." in line else "comma"

    def _key(self, name: str, place: int) -> str:
        return "".join(self._keys.get(name, [])[place : place + 1]).strip()

    def _start_segment(self, cells: list[str], number: int) -> None:
        self._places = [at for at, name in enumerate(cells) if name.strip() not in ("X_Value", "Comment", "")]
        if not 0 < len(self._places) <= MAX_COLUMNS:
            raise InputError(f"row {number} names {len(self._places):,} channels; give 1 to {MAX_COLUMNS:,}")
        dimension = self._key("X_Dimension", self._places[0]) or "Time"
        names = [dimension, *(cells[at].strip() for at in self._places)]
        units = ["s" * (dimension == "Time"), *(self._key("Y_Unit_Label", at) for at in self._places)]
        if self.names and (names, units) != (self.names, self.units):
            raise InputError(f"row {number} starts a segment with other channels or units; save it in its own file")
        if len({self._key("Delta_X", at) for at in self._places} - {""}) > 1:
            raise InputError(
                f"the channels in row {number} differ in their time step; save them at one rate, or as TDMS"
            )
        self.names, self.units, self._sample = names, units, 0

    def _row(self, cells: list[str], number: int) -> Line:
        time, self._sample = cells[0].strip(), self._sample + 1
        if not time and is_number(step := self._key("Delta_X", self._places[0])):
            first = self._key("X0", self._places[0]) or "0"
            time = StoredNumber(
                parse_number(first, self.decimal) + (self._sample - 1) * parse_number(step, self.decimal)
            )
        return Line(number, [time, *(cells[at].strip() if at < len(cells) else "" for at in self._places)])
