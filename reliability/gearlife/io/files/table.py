"""A table from any file: a header, and cells as text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from gearlife.arrays import Array
from gearlife.io.files.layout import Layout, Line, filled_width
from gearlife.io.files.numbers import DecimalMark, NumberColumn, NumberWithUnit, decimal_marks
from gearlife.result.parts import Note

MAX_COLUMNS = 20_000

# The rule below a header, and Markdown's code fence.
_DECORATION = re.compile(r"[:+]?[-=][-=:+ ]++|(?:```|~~~)[`~ ]*+\w*+|")


class Row(NamedTuple):
    number: int
    """The line of a text file, or the row of a sheet, counted from 1."""
    cells: tuple[str, ...]
    """One for each column, stripped; an empty cell is ''."""
    fault: str = ""
    """Why the cells cannot be matched to the columns. Check it before using them."""


@dataclass(frozen=True)
class Block:
    """Consecutive rows in one flat list, so that a column is a slice."""

    numbers: Sequence[int]
    width: int
    lengths: dict[int, int] = field(default_factory=dict)
    """The count of cells in each row that has more or fewer than `width`, by the row's index."""
    split_cells: list[str] = field(default_factory=list)

    @cached_property
    def cells(self) -> list[str]:
        return self.split_cells

    @classmethod
    def of(cls, lines: Iterable[Line], width: int) -> Self:
        numbers: list[int] = []
        cells: list[str] = []
        lengths: dict[int, int] = {}
        for number, row, comment in lines:
            if comment or not any(row):
                continue
            if len(row) < width or any(row[width:]):
                lengths[len(numbers)] = len(row) if len(row) < width else filled_width(row)
            numbers.append(number)
            cells += row[:width] + [""] * (width - len(row))
        return cls(numbers, width, lengths, cells)

    def column(self, index: int) -> list[str]:
        return self.cells[index :: self.width]

    def parsed(
        self, numeric: Sequence[int], textual: Sequence[int], decimal: DecimalMark | None
    ) -> dict[int, Array | list[str]] | None:
        """Those columns at once, where the block has a faster way than `cells` and all its numbers are plain."""
        return None

    def row(self, index: int) -> tuple[str, ...]:
        cells = self.cells[index * self.width : (index + 1) * self.width]
        # A stored number has nothing to strip, and stripping would lose its type.
        return tuple(cell.strip() if type(cell) is str else cell for cell in cells)


@dataclass(frozen=True)
class Table:
    """Its rows are read as they are asked for, once, while the file is open."""

    layout: Layout
    blocks: Iterator[Block]
    separator: str | None = None
    """None unless the file is text."""
    sheet: str | None = None
    stated_decimal: DecimalMark | None = None
    format: str = ""
    notes: list[Note] = field(default_factory=list)
    """What was guessed or passed over, to show as warnings. It is complete once the rows have been read."""
    blocks_led_by: Callable[[Sequence[int]], Iterator[Block]] | None = None
    """Where channels have clocks of their own: all rows anew, at the times of the first channel among those columns."""

    @property
    def width(self) -> int:
        return len(self.layout.kinds)

    @cached_property
    def header(self) -> tuple[str, ...]:
        """One name for each column; all '' in a table with no header."""
        return self._names(self.layout.header)

    @cached_property
    def units(self) -> tuple[str, ...]:
        """The row of units below the header; all '' where there is none."""
        return self._names(self.layout.units)

    @cached_property
    def header_units(self) -> tuple[str, ...]:
        """Without those that only some cells gave, for a reader that takes each cell in its own unit."""
        measured = {
            (at, cell)
            for line in self.layout.data
            for at, cell in enumerate(line.cells)
            if type(cell) is NumberWithUnit
        }
        of_cells = {at for at, cell in measured if " ".join(cell.split()).endswith(self.units[at])}
        return tuple("" if at in of_cells else unit for at, unit in enumerate(self.units))

    @cached_property
    def decimal(self) -> DecimalMark | None:
        """The decimal mark to give `parse_number`: as stated, else as the first rows prove it, else None."""
        if self.stated_decimal:
            return self.stated_decimal
        numeric = [index for index, kind in enumerate(self.layout.kinds) if kind == "number"]
        cells = (line.cells[index] for line in self.layout.data for index in numeric if index < len(line.cells))
        marks = decimal_marks(cells) or (["point"] if self.separator == "," else [])
        return marks[0] if len(marks) == 1 else None

    def label(self, column: int) -> str:
        """The column's name for a message, or its number."""
        return repr(self.header[column][:60]) if self.header[column] else str(column + 1)

    def number_column(self, column: int) -> NumberColumn:
        return NumberColumn(self.label(column), self.stated_decimal, self.decimal)

    def rows(self) -> Iterator[Row]:
        """Every row below the header but blank ones, comments and rules."""
        for block in self.blocks:
            for index, number in enumerate(block.numbers):
                cells = block.row(index)
                if not all(map(_DECORATION.fullmatch, cells)):
                    yield Row(number, cells, self.fault(block.lengths.get(index, self.width)))

    def fault(self, length: int) -> str:
        """What is wrong with a row of `length` cells. Where a separator marks each cell, a row may end early."""
        if length > self.width:
            mend = "name every column" + ", put quotes round a cell that holds the separator" * bool(self.separator)
            return f"has {length} cells, and the table has {self.width} columns; {mend}"
        if length < self.width and self.separator == "space":
            return f"has {length} cells, and the table has {self.width} columns; write NaN for a missing value"
        return ""

    def _names(self, line: Line | None) -> tuple[str, ...]:
        cells = [" ".join(cell.split()) for cell in line.cells[: self.width]] if line else []
        return (*cells, *[""] * (self.width - len(cells)))
