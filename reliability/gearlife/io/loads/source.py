"""The interface of a load file format."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from gearlife.arrays import Array
from gearlife.io.files.layout import Kind
from gearlife.io.loads.headings import Heading, read_heading
from gearlife.result.parts import Note

_MOST_TEXTS = 20_000


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    title: str
    """'' in a file with no header."""
    unit_below: str = ""
    kind: Kind = "number"
    """A `timestamp` column is read as seconds."""
    percentages: bool = False
    """Its cells read `25 %`, and come as 0.25."""
    durations: bool = False
    """Its cells read `1:30`, and each is a length of time."""
    texts: dict[str, int] = field(default_factory=dict)
    """The number that stands for each text seen so far in a `text` column."""

    def coded(self, cells: Iterable[str]) -> Array:
        """The cells of a `text` column as numbers, which is how a source gives them. NaN for an empty cell."""
        cells = list(cells)
        codes = {cell: self._code(cell.strip()) for cell in dict.fromkeys(cells)}
        return np.fromiter(map(codes.__getitem__, cells), float, len(cells))

    def _code(self, text: str) -> float:
        if text and len(self.texts) < _MOST_TEXTS:
            self.texts.setdefault(text[:500], len(self.texts))
        return self.texts.get(text[:500], np.nan)

    @cached_property
    def heading(self) -> Heading:
        return read_heading(self.title, self.unit_below)

    @property
    def key(self) -> tuple[int, str, bool]:
        """The same for all that read one column in one way."""
        return self.index, self.kind, self.durations

    @property
    def label(self) -> str:
        return repr(self.title[:60]) if self.title else f"column {self.index + 1}"


class Piece(NamedTuple):
    """Consecutive rows of a file."""

    rows: Sequence[int]
    """Their numbers in the file."""
    values: list[Array]
    """For each column asked for; NaN where a cell has no number. A `text` column comes as `Column.coded` gives it."""


@dataclass
class Skips:
    """Rows left out: for each reason, how many and the first."""

    by_reason: dict[str, tuple[int, int]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    """What else the source guessed or doubts, to show as warnings."""

    def add(self, reason: str, first_row: int, rows: int = 1) -> None:
        count, first = self.by_reason.get(reason, (0, first_row))
        self.by_reason[reason] = (count + rows, min(first, first_row))

    def in_words(self) -> str:
        return ", ".join(
            f"{rows:,} for {reason} (first: row {first})" for reason, (rows, first) in self.by_reason.items()
        )


class Source(Protocol):
    """An open load file."""

    @property
    def format(self) -> str: ...

    @property
    def sheet(self) -> str | None: ...

    @property
    def columns(self) -> Sequence[Column]: ...

    def preview(self, column: Column) -> Array:
        """The column's numbers in the first rows, as in a `Piece`: all of a table of up to a thousand rows."""

    def pieces(self, columns: Sequence[Column], skips: Skips) -> Iterator[Piece]:
        """The whole record, once, in pieces of bounded size."""
