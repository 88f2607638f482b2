"""Excel workbooks since 2007, read row by row."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import IO, Any

import openpyxl
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel

from gearlife.errors import InputError
from gearlife.io.files.layout import TableOptions
from gearlife.io.files.numbers import UnsavedFormula
from gearlife.io.files.opening import MAX_EXPANSION, damage_explained
from gearlife.io.files.table import Table
from gearlife.io.files.workbooks.cells import cell_text, is_length_of_time
from gearlife.io.files.workbooks.sheets import MAX_SHEET_ROWS, Merged, Sheet, table_in

MAX_UNPACKED_BYTES = 512 * 2**20
MAX_UNPACKED_PART_BYTES = 64 * 2**20
"""For each part but the sheets, as those are held in memory whole."""

_NAME = "xlsx workbook"
_MERGED_OR_HIDDEN = re.compile(rb"""<(?:\w++:)?(mergeCell|(?:row|col)(?=\s[^<>]*hidden=["'][1t]))(\s[^<>]*+)>""")


@contextmanager
def open_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    with ExitStack() as stack:
        with damage_explained(_NAME):
            _check_archive(stream)
            sheets = [_sheet(sheet, stream, stack) for sheet in _load(stream, stack, values=True).worksheets]
        yield table_in(sheets, options, "xlsx")


def _check_archive(stream: IO[bytes]) -> None:
    """zipfile never unpacks more than a part's declared size, so the declared sizes can be trusted."""
    with zipfile.ZipFile(stream) as archive:
        parts = archive.infolist()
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


def _sheet(source: Any, stream: IO[bytes], stack: ExitStack) -> Sheet:
    """openpyxl tells nothing of merged and hidden cells unless it holds the whole sheet, so they are looked up here."""
    sheet = Sheet(source.title, source.sheet_state == "visible", _rows(source, _Formulas(stream, stack, source.title)))
    with source._get_source() as xml:
        rest = b""
        while chunk := xml.read(2**20):
            whole, mark, rest = (rest[-10_000:] + chunk).rpartition(b">")
            for tag, written in _MERGED_OR_HIDDEN.findall(whole + mark):
                attributes = dict(re.findall(r"""(\w++)=["']([^"']*+)""", written.decode()))
                if tag == b"mergeCell":
                    left, top, right, bottom = (int(end or 1) for end in range_boundaries(attributes["ref"]))
                    sheet.merged.append(Merged(range(top, max(top, bottom) + 1), range(left - 1, max(left, right))))
                elif tag == b"col":
                    sheet.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
                else:
                    sheet.hidden_rows.add(int(attributes.get("r", 0)))
            if len(sheet.merged) + len(sheet.hidden_columns) > MAX_SHEET_ROWS:
                raise InputError(f"has more than {MAX_SHEET_ROWS:,} merged ranges; save the sheet as CSV")
    return sheet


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
        return "" if formula is None else UnsavedFormula(formula if isinstance(formula, str) else "=…")


def _rows(sheet: Any, formulas: _Formulas) -> Iterator[tuple[int, list[str]]]:
    # Some programs declare a wrong size, and openpyxl would stop there.
    sheet.reset_dimensions()
    rows = enumerate(sheet.iter_rows(), start=1)
    while True:
        with damage_explained(_NAME):
            batch = [(at, [_text(cell, at, formulas) for cell in row]) for at, row in islice(rows, 100)]
        if not batch:
            return
        yield from batch


def _text(cell: Any, number: int, formulas: _Formulas) -> str:
    value = cell.value
    if value is None:
        # A cell that the file does not hold has no row; one whose formula gave '' is typed as text.
        return formulas.at(number, cell.column - 1) if hasattr(cell, "row") and cell.data_type == "n" else ""
    if isinstance(value, datetime.datetime):
        days = to_excel(value, cell.parent.parent.epoch)  # type: ignore[no-untyped-call]
        value = (
            datetime.timedelta(seconds=round(days * 86_400, 3))
            if is_length_of_time(days, cell.number_format)
            else value
        )
    return cell_text(value, cell.number_format or "")
