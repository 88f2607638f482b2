"""Loads in a table: CSV, TSV, white space (OpenFAST text and KISSsoft among them) or xlsx."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import IO

import numpy as np

from gearlife.arrays import Array
from gearlife.case.load_file import SEPARATORS, FileOptions
from gearlife.errors import InputError
from gearlife.io.files.layout import TableOptions, kind_of, usual_width
from gearlife.io.files.numbers import NumberColumn, is_number
from gearlife.io.files.summaries import summary_label
from gearlife.io.files.table import Block, Table
from gearlife.io.files.tables import table_from
from gearlife.io.files.timestamps import TimestampColumn
from gearlife.io.files.vocabulary import says_only
from gearlife.io.loads.headings import looks_like_unit, read_heading
from gearlife.io.loads.source import Column, Piece, Skips
from gearlife.io.loads.totals import doubt, label_of, reason_for, summaries_in
from gearlife.result.parts import Note

_HEAD_ROWS = 2000
_HEAD_CELLS = 100_000
_SUMMARY_ROWS = 20
"""In a long table, labelled totals are looked for this near to the ends of a block."""


class _TextColumn:
    def __init__(self, column: Column) -> None:
        self._column = column

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> Array:
        return self._column.coded(cells)


_Reader = NumberColumn | TimestampColumn | _TextColumn


def recognises(name: str, head: bytes) -> bool:
    return True


@contextmanager
def open_source(stream: IO[bytes], options: FileOptions) -> Iterator["_LoadTable"]:
    separator = SEPARATORS[options.separator] if options.separator else None
    known = TableOptions(separator, options.decimal, options.sheet, is_unit=looks_like_unit, encoding=options.encoding)
    with table_from(stream, known) as table:
        yield _LoadTable(table)


def _parsed(block: Block, columns: Sequence[Column], readers: Sequence[_Reader]) -> list[Array] | None:
    """The columns of a block that holds nothing but plain samples."""
    marks = {reader.decimal for reader in readers if isinstance(reader, NumberColumn)}
    numeric = [column.index for column in columns if column.kind in ("number", "empty")]
    textual = [column.index for column in columns if column.kind in ("timestamp", "text")]
    if len(marks) != 1 or len({*numeric, *textual}) < len(columns):
        return None
    if not (parsed := block.parsed(numeric, textual, marks.pop())):
        return None
    found = (parsed[column.index] for column in columns)
    return [
        reader.read(values, block.numbers) if isinstance(values, list) else values
        for reader, values in zip(readers, found, strict=True)
    ]


def _first_rows(table: Table) -> tuple[Block, list[Block], bool]:
    """The head as one block, the blocks that were taken for it, and whether it is the whole table."""
    taken: list[Block] = []
    numbers, lengths, cells = list[int](), dict[int, int](), list[str]()
    for block in table.blocks:
        taken.append(block)
        if len(numbers) > _HEAD_ROWS or len(cells) > _HEAD_CELLS:
            return Block(numbers, table.width, lengths, cells), taken, False
        lengths |= {len(numbers) + index: length for index, length in block.lengths.items()}
        numbers += block.numbers
        cells += block.cells
    return Block(numbers, table.width, lengths, cells), taken, True


class _LoadTable:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.format = table.format
        self.sheet = table.sheet
        self._head, self._taken, is_whole = _first_rows(table)
        self.columns = [
            Column(index, table.header[index], table.units[index], kind, self._has_percentages(index))
            for index, kind in enumerate(table.layout.kinds)
        ]
        valued = [column.index + 1 for column in self.columns if column.kind in ("number", "timestamp")]
        self._shortest_row = min(usual_width(table.layout.data), max(valued, default=0))
        self._summaries: dict[int, str] | None = None
        self._doubts: list[Note] = []
        self._left_out_of_head = self._check_rows(self._head, Skips())
        if is_whole:
            self._find_summaries()

    def _find_summaries(self) -> None:
        """By arithmetic, which takes the whole table. A row with a date is no summary, so then labels will do."""
        figures = []
        for column in self.columns:
            try:
                if column.kind in ("number", "timestamp"):
                    reader = self._reader(replace(column, durations=True))
                    figures.append(self._values(self._head, reader, column, set(self._head.lengths)))
            except InputError:
                if column.kind == "timestamp":
                    return
        if figures:
            labels = [label_of(self._head.row(index)) for index in range(len(self._head.numbers))]
            self._summaries, self._doubts = summaries_in(np.transpose(figures), labels, self._head.numbers)
            self._left_out_of_head = self._check_rows(self._head, Skips())

    def _has_percentages(self, index: int) -> bool:
        return any("%" in cell and is_number(cell) for cell in self._head.column(index))

    def _reader(self, column: Column) -> _Reader:
        if column.kind == "timestamp":
            return TimestampColumn(self._table.label(column.index), durations=column.durations)
        if column.kind == "text":
            return _TextColumn(column)
        return self._table.number_column(column.index)

    def preview(self, column: Column) -> Array:
        return self._values(self._head, self._reader(column), column, self._left_out_of_head)

    def pieces(self, columns: Sequence[Column], skips: Skips) -> Iterator[Piece]:
        readers = [self._reader(column) for column in columns]
        valued = [place for place, column in enumerate(columns) if column.kind != "text"]
        block = self._head
        led_by = self._table.blocks_led_by
        for block in led_by([each.index for each in columns]) if led_by else chain(self._taken, self._table.blocks):
            if parsed := _parsed(block, columns, readers):
                yield Piece(block.numbers, parsed)
                continue
            left_out = self._check_rows(block, skips)
            values = [self._values(block, *pair, left_out) for pair in zip(readers, columns, strict=True)]
            for index in np.flatnonzero(np.isnan(values)[valued].all(axis=0)).tolist():
                if index not in left_out and self._is_filler(block, index, [columns[at] for at in valued]):
                    left_out.add(index)
            if left_out:
                kept = np.delete(np.arange(len(block.numbers)), list(left_out))
                yield Piece(np.asarray(block.numbers)[kept].tolist(), [column[kept] for column in values])
            else:
                yield Piece(block.numbers, values)
        skips.notes += [
            *self._table.notes,
            *(self._doubts_at_the_end(block) if self._summaries is None else self._doubts),
        ]

    def _doubts_at_the_end(self, block: Block) -> Iterator[Note]:
        """The last rows of a long table, if they are labelled like statistics and those above them are not."""
        labels = {index: label_of(block.row(index)) for index in range(len(block.numbers))[-_SUMMARY_ROWS:]}
        named = {index: kind for index, label in labels.items() if (kind := summary_label(label))}
        if named and min(named) + len(named) == len(block.numbers) and len(named) < _SUMMARY_ROWS:
            for index, kind in named.items():
                if not self._summary_reason(block, index):
                    yield doubt(kind, labels[index], block.numbers[index])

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
        near_ends = {*range(count)[:_SUMMARY_ROWS], *range(count)[-_SUMMARY_ROWS:]}
        for index in near_ends if self._summaries is None else range(count):
            if reason := self._summary_reason(block, index):
                reasons[index] = reason
        for index, reason in sorted(reasons.items()):
            skips.add(reason, block.numbers[index])
        return set(reasons)

    def _summary_reason(self, block: Block, index: int) -> str:
        if self._summaries and block.numbers[index] in self._summaries:
            return self._summaries[block.numbers[index]]
        for column in self.columns:
            if cell := block.cells[index * block.width + column.index].strip():
                kind = None if cell[-1].isdigit() and cell[0].isdigit() else summary_label(cell)
                # Among the names of load cases, `max` is one more case.
                return reason_for(kind, cell) if kind and (column.kind != "text" or says_only(cell, "total")) else ""
        return ""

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
