"""Tables in xlsx workbooks."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from typing import IO, Any

import openpyxl

from gearlife.errors import InputError
from gearlife.io.files.layout import Layout, Line, TableOptions, find_layout
from gearlife.io.files.numbers import StoredNumber
from gearlife.io.files.table import Block, Table

MAX_UNPACKED_BYTES = 512 * 2**20
MAX_UNPACKED_PART_BYTES = 64 * 2**20
"""For each part but the sheets, as those are held in memory whole."""
MAX_EXPANSION = 200
MAX_SHEET_ROWS = 2**20

_HEAD_ROWS = 1000
_BLOCK_CELLS = 200_000


@contextmanager
def open_workbook_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    with ExitStack() as stack:
        with _damage_explained():
            _check_archive(stream)
            book = _load(stream, stack, values=True)
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        found: dict[str, tuple[Layout, Iterator[Line]]] = {}
        for title in _titles(sheets, options.sheet):
            lines = _lines(sheets[title], _Formulas(stream, stack, title), labelled=options.header_has is not None)
            head = list(islice(lines, _HEAD_ROWS))
            found[title] = find_layout(head, options), chain(head, lines)
        title = _sheet_with_table({title: layout for title, (layout, _) in found.items()}, options)
        layout, lines = found[title]
        start = layout.data[0].number if layout.data else MAX_SHEET_ROWS + 1
        blocks = _blocks((line for line in lines if line.number >= start), len(layout.kinds))
        yield Table(layout, blocks, sheet=title, stated_decimal=options.decimal, format="xlsx")


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        # openpyxl warns of styles and extensions that do not bear on values.
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything in zipfile, the XML parser or openpyxl.
        raise InputError(f"is not a readable xlsx workbook ({type(error).__name__}); save it again") from None


def _check_archive(stream: IO[bytes]) -> None:
    """zipfile never unpacks more than a part's declared size, so the declared sizes can be trusted."""
    with zipfile.ZipFile(stream) as archive:
        parts = archive.infolist()
    if not any(part.filename.endswith("workbook.xml") for part in parts):
        raise InputError("is a zip archive but not an xlsx workbook; unpack it, or save it as xlsx or CSV")
    unpacked, packed = sum(part.file_size for part in parts), sum(part.compress_size for part in parts)
    held = (part.file_size for part in parts if "/worksheets/" not in part.filename and part.filename.endswith("xml"))
    if unpacked > min(MAX_UNPACKED_BYTES, MAX_EXPANSION * packed + 2**20) or max(held) > MAX_UNPACKED_PART_BYTES:
        raise InputError(
            f"unpacks to {unpacked / 2**20:,.0f} MiB, past the limits of {MAX_UNPACKED_BYTES // 2**20} MiB, "
            f"{MAX_EXPANSION} times its size, and {MAX_UNPACKED_PART_BYTES // 2**20} MiB of text; save the sheet as CSV"
        )


def _load(stream: IO[bytes], stack: ExitStack, *, values: bool) -> Any:
    book = openpyxl.load_workbook(stream, read_only=True, data_only=values, keep_links=False)
    stack.callback(book.close)
    return book


def _titles(sheets: dict[str, Any], wanted: str | None) -> list[str]:
    if wanted is None:
        return [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
    if matching := [title for title in sheets if title.strip().lower() == wanted.strip().lower()]:
        return matching[:1]
    raise InputError(f"there is no sheet {wanted!r}; use one of {', '.join(map(repr, sheets))}", "sheet")


def _sheet_with_table(layouts: dict[str, Layout], options: TableOptions) -> str:
    def fits(layout: Layout) -> bool:
        if options.header_has:
            return layout.header is not None and options.header_has in (cell.lower() for cell in layout.header.cells)
        return "number" in layout.kinds

    filled = [title for title, layout in layouts.items() if layout.kinds]
    titles = [title for title in filled if fits(layouts[title])] or filled
    if not titles:
        raise InputError("is empty; check that it was saved")
    if len(titles) > 1:
        raise InputError(f"several sheets hold a table; name one of {', '.join(map(repr, titles))}", "sheet")
    return titles[0]


class _Formulas:
    """A second reading of a sheet, begun only if needed, that tells an empty cell from a formula never worked out."""

    def __init__(self, stream: IO[bytes], stack: ExitStack, title: str) -> None:
        self._rows = self._read(stream, stack, title)
        self._number = 0
        self._row: tuple[Any, ...] = ()

    @staticmethod
    def _read(stream: IO[bytes], stack: ExitStack, title: str) -> Iterator[tuple[Any, ...]]:
        sheet = _load(stream, stack, values=False)[title]
        sheet.reset_dimensions()
        yield from sheet.iter_rows(values_only=True)

    def at(self, number: int, column: int) -> str:
        while self._number < number:
            self._number, self._row = self._number + 1, next(self._rows)
        formula = self._row[column]
        return formula if isinstance(formula, str) else "" if formula is None else "=…"


def _lines(sheet: Any, formulas: _Formulas, *, labelled: bool) -> Iterator[Line]:
    # Some programs declare a wrong size, and openpyxl would stop there.
    sheet.reset_dimensions()
    rows = enumerate(sheet.iter_rows(), start=1)
    while True:
        with _damage_explained():
            batch = [(number, _cells(row, number, formulas)) for number, row in islice(rows, 100)]
        if not batch:
            return
        if batch[-1][0] > MAX_SHEET_ROWS:
            raise InputError(f"has more than the {MAX_SHEET_ROWS:,} rows that a sheet can hold; save it again")
        for number, cells in batch:
            if any(cells):
                yield Line(number, cells, re.match(r"//|# ." if labelled else r"//|#( .|\d)", cells[0]) is not None)


def _cells(row: tuple[Any, ...], number: int, formulas: _Formulas) -> list[str]:
    cells = []
    for column, cell in enumerate(row):
        if cell.value is not None:
            cells.append(_text(cell))
        else:
            # A cell that the file does not hold has no row; one whose formula gave '' is typed as text.
            cells.append(formulas.at(number, column) if hasattr(cell, "row") and cell.data_type == "n" else "")
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        shown = cell.number_format or ""
        if shown.endswith("%") and not shown.endswith("\\%"):
            return StoredNumber(f"{value * 100:.15g}%")
        if float(value).is_integer() and abs(value) < 1e15:
            return StoredNumber(str(int(value)).zfill(len(shown) if re.fullmatch("0+", shown) else 0))
        return StoredNumber(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:09.6f}"
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).strip()


def _blocks(lines: Iterator[Line], width: int) -> Iterator[Block]:
    # A sheet's cells cannot slip sideways, so a short row is whole, and a note beside the table is no part of it.
    padded = (line._replace(cells=(line.cells + [""] * width)[:width]) for line in lines)
    while batch := list(islice(padded, max(1, _BLOCK_CELLS // max(width, 1)))):
        yield Block.of(batch, width)
