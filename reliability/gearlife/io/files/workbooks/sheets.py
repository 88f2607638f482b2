"""From the sheets of a workbook to its table."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

from gearlife.errors import InputError
from gearlife.io.files.header_rows import MergedCopy
from gearlife.io.files.layout import Layout, Line, TableOptions, find_layout
from gearlife.io.files.numbers import StoredNumber, UnsavedFormula
from gearlife.io.files.opening import choose_part, first_few
from gearlife.io.files.table import Block, Table
from gearlife.io.files.vocabulary import mentions
from gearlife.io.files.workbooks.cells import ScaledNumber
from gearlife.result.codes import Code
from gearlife.result.parts import Note

MAX_SHEET_ROWS = 2**20
MAX_HELD_CELLS = 5_000_000
"""Of an xls or ods workbook, which is held in memory whole."""

_HEAD_ROWS = 1000
_WIDEST_HEADING = 100
_BLOCK_CELLS = 200_000
_REMARKS = {
    "formula": (Code.FILE_NUMBER, "formulas with no saved value, in {}; open the file in a spreadsheet and save it"),
    "scaled": (Code.FILE_NUMBER, "numbers shown in thousands or millions, which were read as shown, in {}"),
    "shared": (Code.FILE_NUMBER, "a time or count merged over several rows, which each got all of it, in {}"),
    "beside": (Code.FILE_PARTS, "numbers with no heading beside the table, which were not read, in {}"),
    "row": (Code.FILE_PARTS, "hidden rows, which were read like the others: {}; delete them to leave them out"),
    "column": (Code.FILE_PARTS, "hidden columns, which were read like the others: {}"),
}


class Merged(NamedTuple):
    """Rows count from 1, and columns from 0."""

    rows: range
    columns: range


@dataclass
class Sheet:
    title: str
    visible: bool
    rows: Iterable[tuple[int, list[str]]]
    """Each row's number, and its cells as `cell_text` gives them."""
    merged: list[Merged] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)


def table_in(sheets: Sequence[Sheet], options: TableOptions, format_name: str) -> Table:
    by_title = {sheet.title: sheet for sheet in sheets}
    found: dict[str, tuple[Layout, Iterator[Line]]] = {}
    for title in by_title if options.sheet is None else [choose_part(by_title, options.sheet, "sheet")]:
        lines = _lines(by_title[title], labelled=options.header_has is not None)
        head = list(islice(lines, _HEAD_ROWS))
        found[title] = find_layout(head, options), chain(head, lines)
    shown = {title: layout for title, (layout, _) in found.items() if by_title[title].visible or options.sheet}
    title = _sheet_with_table(shown, options)
    notes = []
    if others := [repr(other) for other, (layout, _) in found.items() if other != title and "number" in layout.kinds]:
        message = f"sheet {title!r} was read, but not {first_few(others)}; to read another, set sheet"
        notes.append(Note(code=Code.FILE_PARTS, message=message))
    layout, lines = found[title]
    blocks = _blocks(by_title[title], lines, layout, notes, records=options.header_has is None)
    return Table(layout, blocks, sheet=title, stated_decimal=options.decimal, format=format_name, notes=notes)


def too_many_cells() -> InputError:
    return InputError(f"has more than {MAX_HELD_CELLS:,} cells; save the sheet as xlsx or CSV")


def _sheet_with_table(layouts: dict[str, Layout], options: TableOptions) -> str:
    def fits(layout: Layout) -> bool:
        if options.header_has:
            return layout.header is not None and options.header_has in (cell.lower() for cell in layout.header.cells)
        return "number" in layout.kinds

    filled = [title for title, layout in layouts.items() if layout.kinds]
    return choose_part([title for title in filled if fits(layouts[title])] or filled, None, "sheet")


def _lines(sheet: Sheet, *, labelled: bool) -> Iterator[Line]:
    """A merged number stands in each of its cells, and merged text in each of its rows."""
    starting = defaultdict(list)
    for merged in sheet.merged:
        starting[merged.rows.start].append(merged)
    open_ranges: dict[int, tuple[Merged, str]] = {}
    widest = 0
    for number, cells in sheet.rows:
        if number > MAX_SHEET_ROWS:
            raise InputError(f"has more than the {MAX_SHEET_ROWS:,} rows that a sheet can hold; save it again")
        # A row with nothing of its own only makes the one above it taller.
        if not any(cells):
            continue
        while not cells[-1]:
            cells.pop()
        widest = max(widest, len(cells))
        open_ranges = {first: entry for first, entry in open_ranges.items() if number in entry[0].rows}
        for merged in starting.get(number, ()):
            if (first := merged.columns.start) < len(cells) and cells[first]:
                open_ranges[first] = merged, cells[first]
        for first, (merged, value) in open_ranges.items():
            # A heading may span columns that only the rows below it fill. A title may span the whole sheet.
            is_heading = first > 0 and number == merged.rows.start and not isinstance(value, StoredNumber)
            end = min(merged.columns.stop, widest + _WIDEST_HEADING * is_heading)
            cells += [""] * (end - len(cells))
            if isinstance(value, StoredNumber | UnsavedFormula):
                cells[first:end] = [value] * (end - first)
            else:
                own = value if number == merged.rows.start else MergedCopy(value)
                cells[first:end] = [own] + [MergedCopy()] * (end - first - 1)
        yield Line(number, cells, re.match(r"//|# ." if labelled else r"//|#( .|\d)", cells[0]) is not None)


def _blocks(
    sheet: Sheet, lines: Iterator[Line], layout: Layout, notes: list[Note], *, records: bool
) -> Iterator[Block]:
    width, start = len(layout.kinds), layout.data[0].number if layout.data else MAX_SHEET_ROWS + 1
    places: dict[str, list[str]] = defaultdict(list)
    places["column"] = [_letters(at) for at in range(width) if any(at in hidden for hidden in sheet.hidden_columns)]
    headings = dict(enumerate(layout.header.cells)) if layout.header and records else {}
    summed = {column for column, heading in headings.items() if mentions(heading, "share", "hours", "cycles", "count")}
    last = start

    def padded(line: Line) -> Line:
        nonlocal last
        last = line.number
        if last in sheet.hidden_rows:
            places["row"].append(str(last))
        for column, cell in enumerate(line.cells):
            if column >= width and isinstance(cell, StoredNumber):
                places["beside"].append(f"{_letters(column)}{last}")
            elif column < width and isinstance(cell, UnsavedFormula | ScaledNumber):
                places["formula" if isinstance(cell, UnsavedFormula) else "scaled"].append(f"{_letters(column)}{last}")
        for listed in places.values():
            del listed[10:]
        # A sheet's cells cannot slip sideways, so a short row is whole.
        return line._replace(cells=(line.cells + [""] * width)[:width])

    rows = (padded(line) for line in lines if line.number >= start)
    while batch := list(islice(rows, max(1, _BLOCK_CELLS // max(width, 1)))):
        yield Block.of(batch, width)
    tall = (merged for merged in sheet.merged if len(merged.rows) > 1 and start <= merged.rows.start < last)
    places["shared"] = [f"{_letters(columns[0])}{rows[0]}" for rows, columns in tall if columns[0] in summed]
    for kind, (code, words) in _REMARKS.items():
        if places[kind]:
            notes.append(Note(code=code, message=f"sheet {sheet.title!r} has {words.format(first_few(places[kind]))}"))


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
