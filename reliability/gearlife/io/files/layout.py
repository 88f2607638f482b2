"""Finds a table's header, its row of units and its first row of data, below any titles and notes."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile
from typing import Literal, NamedTuple

from gearlife.io.files.header_rows import MergedCopy, are_symbols, joined_header, names_a_quantity
from gearlife.io.files.numbers import DecimalMark, UnsavedFormula, is_missing, is_number, unit_in_cell
from gearlife.io.files.timestamps import is_compact_date, is_timestamp
from gearlife.io.files.vocabulary import mentions

Kind = Literal["number", "timestamp", "text", "empty"]

_LONGEST_PREAMBLE_RUN = 40


def is_bracketed(cell: str) -> bool:
    return re.fullmatch(r"\(.*\)|\[.*\]", cell) is not None


@dataclass(frozen=True)
class TableOptions:
    """What the user or the caller knows of a table. Everything else is found from the file."""

    separator: str | None = None
    """A character, or `space` for any run of white space."""
    decimal: DecimalMark | None = None
    sheet: str | None = None
    header_has: str | None = None
    """A column name, in lower case, that marks the header. Give it for a table that is mostly text."""
    is_header: Callable[[list[str]], bool] | None = None
    """Marks the header by its cells, where no one name does."""
    is_unit: Callable[[str], bool] = is_bracketed
    encoding: str | None = None


class Line(NamedTuple):
    """A row as the file has it, with its cells stripped."""

    number: int
    cells: list[str]
    comment: bool = False


@dataclass(frozen=True)
class Layout:
    header: Line | None
    units: Line | None
    data: list[Line]
    """The rows of data among the lines that were looked at."""
    kinds: tuple[Kind, ...]
    """What each column mostly holds."""
    start: int = 0
    """The first line below the header."""
    above: Sequence[Line] = ()
    """The titles and notes above the header."""


def kind_of(cell: str) -> Kind:
    if is_missing(cell):
        return "empty"
    if is_number(cell) or isinstance(cell, UnsavedFormula):
        return "number"
    return "timestamp" if is_timestamp(cell) else "text"


def filled_width(cells: Sequence[str]) -> int:
    return next((len(cells) - index for index, cell in enumerate(reversed(cells)) if cell), 0)


def usual_width(lines: Sequence[Line]) -> int:
    widths = Counter(len(line.cells) for line in lines)
    return max(widths, key=lambda width: (widths[width], width), default=0)


class _Seen(NamedTuple):
    line: Line
    kinds: list[Kind]

    def count(self, columns: Sequence[int], *kinds: Kind) -> int:
        return sum(self.kinds[column] in kinds for column in columns if column < len(self.kinds))

    def values(self, columns: Sequence[int]) -> int:
        return self.count(columns, "number", "timestamp")

    @property
    def has_words(self) -> bool:
        """False for a garbled row of numbers, which must not pass for a title or a header."""
        return any(re.search(r"[^\W\deE]|%|^[eE]", cell) for cell in self.line.cells)


def find_layout(lines: Sequence[Line], options: TableOptions, *, exact_width: bool = False) -> Layout:
    """The layout that the first `lines` show. With `exact_width`, a header must name every column and no more."""
    seen = _with_kinds([line for line in lines if any(line.cells)])
    rows = [row for row in seen if not row.line.comment]
    header, units, start = _named_header(seen, options) or _header_above_numbers(seen, options, exact_width)
    data = [row for row in rows if row.line.number >= start]
    if header is None:
        numeric = [row for row in data if {"number", "timestamp"} & set(row.kinds)]
        width = usual_width([row.line for row in numeric or data])
        width = max((filled_width(row.line.cells[:width]) for row in numeric or data), default=0)
    else:
        width = max(filled_width(row.cells[: len(header.cells)]) for row in (header, *(row.line for row in data)))
    names = [*(header.cells if header else ()), *[""] * width][:width]
    above = [row.line for row in seen if row.line.number < (header.number if header else start)]
    return Layout(header, units, [row.line for row in data], _kinds(data, names), start, above)


def column_kinds(data: list[Line], header: Line) -> tuple[Kind, ...]:
    """For a format that says itself where its header and its data are."""
    return _kinds(_with_kinds(data), header.cells)


def _kinds(data: list[_Seen], names: Sequence[str]) -> tuple[Kind, ...]:
    kinds = [_column_kind(data, column) for column in range(len(names))]
    for column, name in enumerate(names):
        cells = (cell for row in data for cell in row.line.cells[column : column + 1] if not is_missing(cell))
        shortest = 8 if kinds[column] == "number" and mentions(name, "date", "time") else 12
        if kinds[column] == "number" and all(len(cell) >= shortest and is_compact_date(cell) for cell in cells):
            kinds[column] = "timestamp"
    return tuple(kinds)


def _with_kinds(lines: list[Line]) -> list[_Seen]:
    """`900 N m` is a number in a column that has several such cells, and otherwise may be part of a title."""
    seen = [_Seen(line, [kind_of(cell) for cell in line.cells]) for line in lines]
    with_unit = defaultdict(list)
    for row in seen:
        for column, cell in enumerate(row.line.cells):
            if row.kinds[column] == "text" and isinstance(cell, MergedCopy):
                row.kinds[column] = "empty"
            elif row.kinds[column] == "text" and (found := unit_in_cell(cell)):
                with_unit[column, found[2].quantity].append(row)
    for (column, quantity), rows in with_unit.items():
        # `45 min` may stand among lengths of time such as `1 h 30 min`.
        durations = quantity == "time" and any(row.kinds[column : column + 1] == ["timestamp"] for row in seen[-50:])
        for row in rows if len(rows) > 1 else ():
            row.kinds[column] = "timestamp" if durations else "number"
    return seen


def _column_kind(rows: Sequence[_Seen], column: int) -> Kind:
    counts = Counter(row.kinds[column] for row in rows if column < len(row.kinds))
    kinds: tuple[Kind, ...] = ("number", "timestamp", "text")
    kind = max(kinds, key=counts.__getitem__)
    return kind if counts[kind] else "empty"


def _is_units(row: _Seen, options: TableOptions) -> bool:
    words = [cell for cell, kind in zip(row.line.cells, row.kinds, strict=True) if kind != "empty"]
    return bool(words) and 2 * sum(map(options.is_unit, words)) >= len(words)


def _named_header(seen: list[_Seen], options: TableOptions) -> tuple[Line, Line | None, int] | None:
    named = [row.line for row in seen if any(cell.lower() == options.header_has for cell in row.line.cells)]
    named += [row.line for row in seen if options.is_header and options.is_header(row.line.cells)]
    if not named:
        return None
    header = min(named, key=lambda line: line.comment)
    below = next((row for row in seen if row.line.number > header.number), None)
    if below is None:
        return header, None, header.number + 1
    own = ["" if isinstance(cell, MergedCopy) else cell for cell in below.line.cells]
    if all(options.is_unit(cell) for cell in own if cell):
        return header, below.line._replace(cells=own), below.line.number + 1
    if any(cell.lower() == options.header_has for cell in below.line.cells if isinstance(cell, MergedCopy)):
        names, units = joined_header([header.cells, below.line.cells], 0, [])
        return header._replace(cells=names), below.line._replace(cells=units), below.line.number + 1
    return header, None, header.number + 1


def _header_above_numbers(
    seen: list[_Seen], options: TableOptions, exact_width: bool
) -> tuple[Line | None, Line | None, int]:
    """A header is a row of words over the columns that hold numbers further down."""
    rows = [row for row in seen if not row.line.comment]
    body = [row for row in rows if "number" in row.kinds or "timestamp" in row.kinds]
    if not body:
        widest = max(rows, key=lambda row: sum(map(bool, row.line.cells)), default=None)
        return (widest.line, None, widest.line.number + 1) if widest else (None, None, 0)
    body = body[len(body) // 2 if len(body) > 20 else 0 :]
    width = usual_width([row.line for row in body])
    body = [row for row in body if len(row.kinds) == width]
    numeric = [column for column in range(width) if _column_kind(body, column) in ("number", "timestamp")]

    def is_data(row: _Seen) -> bool:
        values, words = row.values(numeric), row.count(numeric, "text")
        labelled = row.kinds[0] == "text" and 0 in numeric
        fits = len(row.kinds) == width or not (exact_width and words)
        return not row.line.comment and fits and (values > words or (0 < values == words and not labelled))

    def is_heading(row: _Seen) -> bool:
        if exact_width and len(row.kinds) != width:
            return False
        words = row.count(numeric, "text")
        enough = words >= min(2, len(numeric) - (row.kinds[0] == "empty")) and 2 * words >= len(numeric)
        return words > 2 * row.values(numeric) and enough and row.has_words

    above, data = _first_table(seen, is_data, is_heading, numeric)
    start = data[0].line.number if data else body[0].line.number
    headings = [row for row in above if is_heading(row) and not row.line.comment]
    if all(_is_units(row, options) for row in headings):
        # numpy and gnuplot write the header as the last comment.
        headings = [row for row in above if is_heading(row) and (len(row.kinds) == width or row in headings)][-2:]
        headings = [row for row in headings if not row.line.comment or row in above[-2:]]
    if (
        not headings
        and data
        and data[0].kinds[0] == "text"
        and 0 in numeric
        and names_a_quantity(data[0].line.cells[0])
    ):
        # Parts may be headed by their serial numbers.
        return data[0].line, None, start + 1
    if not headings:
        garbled = takewhile(lambda row: not row.has_words, reversed([row for row in above if not row.line.comment]))
        return None, None, min((row.line.number for row in garbled if "text" in row.kinds), default=start)
    header, units = _names_and_units(above, headings, options, exact_width)
    stack = _header_rows(above, header, units, numeric)
    end = max(stack[-1].line.number, units.line.number if units else 0)
    if len(stack) == 1 and not (units and any(isinstance(cell, MergedCopy) for cell in units.line.cells)):
        return header.line, units.line if units else None, end + 1
    cells = [row.line.cells for row in stack]
    names, unit_cells = joined_header(cells, stack.index(header), units.line.cells if units else [])
    return header.line._replace(cells=names), Line(end, unit_cells) if any(unit_cells) else None, end + 1


def _header_rows(above: list[_Seen], header: _Seen, units: _Seen | None, numeric: list[int]) -> list[_Seen]:
    """The header, and the rows of words that touch it: groups above it, and symbols or finer names below."""

    def belongs(row: _Seen) -> bool:
        spans = any(isinstance(cell, MergedCopy) for cell in row.line.cells) and row.kinds[0] != "text"
        is_words = not row.line.comment and row.has_words and not row.values(numeric)
        fits = len(row.kinds) <= len(header.kinds) or row.line.number > header.line.number
        return row is units or (is_words and fits and (row.count(numeric, "text") > 1 or spans or _is_grouping(row)))

    at = above.index(header)
    before = list(takewhile(belongs, reversed(above[max(0, at - 2) : at])))
    before = [row for step, row in enumerate(before, start=1) if row.line.number == header.line.number - step]
    after = takewhile(belongs, above[at + 1 : at + 4])
    return [row for row in (*reversed(before), header, *after) if row is not units]


def _is_grouping(row: _Seen) -> bool:
    """A title starts in the first column and stands alone."""
    return row.kinds.count("text") > (row.kinds[0] == "text")


def _first_table(
    seen: list[_Seen], is_data: Callable[[_Seen], bool], is_heading: Callable[[_Seen], bool], numeric: list[int]
) -> tuple[list[_Seen], list[_Seen]]:
    """The first run of data, and the rows just above it. Lines such as `Sample rate; 100` are not yet data."""
    runs = [(data, list(rows)) for data, rows in groupby(seen, is_data)]
    for index, (data, rows) in enumerate(runs):
        if not data:
            continue
        above = runs[index - 1][1] if index else []
        unlabelled = [row for row in rows if row.kinds[0] != "text" and 2 * row.values(numeric) > len(numeric)]
        if unlabelled or len(rows) > _LONGEST_PREAMBLE_RUN:
            return above, rows
        later = [row for _, run in runs[index + 1 : -1] for row in run if is_heading(row) and not row.line.comment]
        names = [row for row in above if is_heading(row) and not row.line.comment]
        if not later or (names and _filled(names) > _filled(later)):
            return above, rows
        headed = names and (_filled(names) > 2 or any(names[-1].line.cells[0] == row.line.cells[0] for row in later))
        if headed and rows[0].values(numeric) == len(numeric):
            return above, rows
    return [], []


def _filled(rows: list[_Seen]) -> int:
    return max(row.kinds.count("text") for row in rows)


def _names_and_units(
    above: list[_Seen], headings: list[_Seen], options: TableOptions, exact_width: bool
) -> tuple[_Seen, _Seen | None]:
    found = []
    for row in reversed(above):
        before = [heading for heading in headings if heading.line.number < row.line.number]
        fits = len(row.kinds) == len(headings[-1].kinds) or not (exact_width or row.line.comment)
        if before and fits and _is_units(row, options) and above.index(row) - above.index(before[-1]) <= 2:
            found.append((before, row))
    # The symbols T and n would pass for tonnes and newtons.
    before, units = (
        max(found, key=lambda pair: (_quantities(pair[1]), not are_symbols(pair[1].line.cells)))
        if found
        else (headings, None)
    )
    header = before[-1] if units else max(reversed(before), key=lambda row: row.kinds.count("text"))
    upper = before[before.index(header) - 1]
    touches = upper.line.number == header.line.number - 1 and upper.kinds.count("text") >= header.kinds.count("text")
    if touches and (are_symbols(header.line.cells) or _quantities(header) == 0) and _quantities(upper) > 1:
        header = upper
    return header, units


def _quantities(row: _Seen) -> int:
    return sum(map(names_a_quantity, row.line.cells))
