"""Excel workbooks before 2007."""

import datetime
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import xlrd

from gearlife.errors import InputError
from gearlife.io.files.layout import TableOptions
from gearlife.io.files.opening import check_size, damage_explained, size_of
from gearlife.io.files.table import Table
from gearlife.io.files.workbooks.cells import cell_text, is_length_of_time
from gearlife.io.files.workbooks.sheets import MAX_HELD_CELLS, Merged, Sheet, table_in, too_many_cells

MAX_XLS_BYTES = 64 * 2**20
_MOST_SMALL_SECTORS = 1000


@contextmanager
def open_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    check_size(size_of(stream), MAX_XLS_BYTES, "save the sheet as xlsx or CSV")
    data, sheets, cells = stream.read(), [], 0
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("is protected by a password; save it as xlsx or CSV with no password")
    with damage_explained("xls workbook"):
        _refuse_a_loop(data)
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        for source in book:
            if (cells := cells + sum(map(source.row_len, range(source.nrows)))) > MAX_HELD_CELLS:
                raise too_many_cells()
            sheets.append(_sheet(book, source))
    yield table_in(sheets, options, "xls")


def _refuse_a_loop(data: bytes) -> None:
    """xlrd would follow a damaged chain of small sectors until memory ends."""
    file = xlrd.compdoc.CompDoc(data, logfile=io.StringIO())
    for entry in file.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < file.min_size_std_stream:
            sector = entry.first_SID
            for _ in range(_MOST_SMALL_SECTORS):
                sector = file.SSAT[sector] if sector >= 0 else sector
            if sector >= 0:
                raise ValueError


def _sheet(book: Any, source: Any) -> Sheet:
    def rows() -> Iterator[tuple[int, list[str]]]:
        for at in range(source.nrows):
            with damage_explained("xls workbook"):
                cells = [_text(book, cell) for cell in source.row(at)]
            yield at + 1, cells

    return Sheet(
        source.name,
        not source.visibility,
        rows(),
        [
            Merged(range(top + 1, end + 1), range(left, max(right, left + 1)))
            for top, end, left, right in source.merged_cells
        ],
        {at + 1 for at, row in source.rowinfo_map.items() if row.hidden},
        [range(at, at + 1) for at, column in source.colinfo_map.items() if column.hidden],
    )


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
    known = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    number_format = (known and known.format_str) or ""
    if cell.ctype == xlrd.XL_CELL_NUMBER and "[h" not in number_format.lower():
        return cell_text(cell.value, number_format)
    if is_length_of_time(cell.value, number_format):
        return cell_text(datetime.timedelta(seconds=round(cell.value * 86_400, 3)))
    return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
