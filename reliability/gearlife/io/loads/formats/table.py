"""Loads in a table: CSV, TSV, white space (OpenFAST text and KISSsoft among them) or xlsx."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO

import numpy as np

from gearlife.arrays import Array
from gearlife.case.load_file import SEPARATORS, FileOptions
from gearlife.errors import InputError
from gearlife.io.files.layout import TableOptions, kind_of, usual_width
from gearlife.io.files.numbers import NumberColumn, is_number
from gearlife.io.files.table import Block, Table
from gearlife.io.files.tables import table_from
from gearlife.io.files.timestamps import TimestampColumn
from gearlife.io.loads.headings import read_heading
from gearlife.io.loads.source import Column, Piece, Skips
from gearlife.io.loads.units import looks_like_unit

_FORMAT_NAMES = {None: "xlsx", "space": "white-space table", "\t": "TSV"}
_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt|итого|всего|сумма|σ)(\W+(all|hours|time|\d*))?\W*")
_STATISTIC = re.compile(r"(mean|average|avg|median|min|minimum|max|maximum|std|stdev|rms|count|среднее)\W*")
_SUMMARY_ROWS = 200
"""Totals are looked for this near to the ends of a block."""

_Reader = NumberColumn | TimestampColumn


def recognises(name: str, head: bytes) -> bool:
    return True


@contextmanager
def open_source(stream: IO[bytes], options: FileOptions) -> Iterator["_LoadTable"]:
    separator = SEPARATORS[options.separator] if options.separator else None
    with table_from(stream, TableOptions(separator, options.decimal, options.sheet, is_unit=looks_like_unit)) as table:
        yield _LoadTable(table)


def _parsed(block: Block, columns: Sequence[Column], readers: Sequence[_Reader]) -> list[Array] | None:
    """The columns of a block that holds nothing but plain samples."""
    marks = {reader.decimal for reader in readers if isinstance(reader, NumberColumn)}
    numeric = [column.index for column in columns if column.kind != "timestamp"]
    textual = [column.index for column in columns if column.kind == "timestamp"]
    if len(marks) != 1 or not (parsed := block.parsed(numeric, textual, marks.pop())):
        return None
    found = (parsed[column.index] for column in columns)
    return [
        reader.read(values, block.numbers) if isinstance(values, list) else values
        for reader, values in zip(readers, found, strict=True)
    ]


class _LoadTable:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.format = _FORMAT_NAMES.get(table.separator, "CSV")
        self.sheet = table.sheet
        self._head = Block.of(table.layout.data, table.width)
        self.columns = [
            Column(index, table.header[index], table.units[index], kind, self._has_percentages(index))
            for index, kind in enumerate(table.layout.kinds)
        ]
        valued = [column.index + 1 for column in self.columns if column.kind in ("number", "timestamp")]
        self._shortest_row = min(usual_width(table.layout.data), max(valued, default=0))
        self._left_out_of_head = self._check_rows(self._head, Skips())

    def _has_percentages(self, index: int) -> bool:
        return any(cell.endswith("%") and is_number(cell) for cell in self._head.column(index))

    def _reader(self, column: Column) -> _Reader:
        if column.kind == "timestamp":
            return TimestampColumn(self._table.label(column.index), durations=column.durations)
        return self._table.number_column(column.index)

    def preview(self, column: Column) -> Array:
        return self._values(self._head, self._reader(column), column, self._left_out_of_head)

    def pieces(self, columns: Sequence[Column], skips: Skips) -> Iterator[Piece]:
        readers = [self._reader(column) for column in columns]
        for block in self._table.blocks:
            if parsed := _parsed(block, columns, readers):
                yield Piece(block.numbers, parsed)
                continue
            left_out = self._check_rows(block, skips)
            values = [self._values(block, *pair, left_out) for pair in zip(readers, columns, strict=True)]
            for index in np.flatnonzero(np.isnan(values).all(axis=0)).tolist():
                if index not in left_out and self._is_filler(block, index, columns):
                    left_out.add(index)
            if left_out:
                kept = np.delete(np.arange(len(block.numbers)), list(left_out))
                yield Piece(np.asarray(block.numbers)[kept].tolist(), [column[kept] for column in values])
            else:
                yield Piece(block.numbers, values)

    @staticmethod
    def _values(block: Block, reader: _Reader, column: Column, left_out: set[int]) -> Array:
        cells = block.column(column.index)
        for index in left_out:
            cells[index] = ""
        return reader.read(cells, block.numbers)

    def _check_rows(self, block: Block, skips: Skips) -> set[int]:
        """The rows that are no samples: notes, rows that break off, and totals."""
        reasons: dict[int, str] = {}
        for index, length in block.lengths.items():
            kinds = [kind_of(cell) for cell in block.row(index)]
            if kinds[0] == "text" != self.columns[0].kind and kinds.count("text") >= kinds.count("number"):
                reasons[index] = "a note among the data"
            elif length > block.width:
                mend = self._table.fault(length) + ", and check for decimal commas" * (self._table.separator == ",")
                raise InputError(f"row {block.numbers[index]} {mend}")
            elif length < self._shortest_row or self._table.fault(length):
                reasons[index] = "fewer cells than the other rows"
        count = len(block.numbers)
        for index in {*range(min(count, _SUMMARY_ROWS)), *range(max(0, count - _SUMMARY_ROWS), count)}:
            if self._is_summary(block, index):
                reasons[index] = "a total or a statistic of other rows"
        for index, reason in reasons.items():
            skips.add(reason, block.numbers[index])
        return set(reasons)

    def _is_summary(self, block: Block, index: int) -> bool:
        for column in self.columns:
            if cell := block.cells[index * block.width + column.index].strip().lower():
                # Among the names of load cases, `max` is one more case.
                return bool(_TOTAL.fullmatch(cell) or (column.kind != "text" and _STATISTIC.fullmatch(cell)))
        return False

    def _is_filler(self, block: Block, index: int, columns: Sequence[Column]) -> bool:
        """Whether a row is blank, or repeats the header. Another header starts another table, and is an error."""
        cells = block.row(index)
        if not any(cells) or all(
            cells[column.index] and cells[column.index] in (column.title, column.unit_below) for column in columns
        ):
            return True
        for column in columns:
            cell = cells[column.index]
            if len(cell) < 2 or cell in (column.title, column.unit_below):
                continue
            unit = read_heading(cell).unit
            if cell in self._table.header or (unit and unit != column.heading.unit):
                raise InputError(
                    f"row {block.numbers[index]} starts another table, with {cell[:60]!r} below {column.label}; "
                    "keep one table in each file"
                )
        return False
