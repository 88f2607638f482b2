"""Opens a table in any format.

    with open_table(path, TableOptions(header_has="id")) as table:
        for row in table.rows():
            if row.fault: ...
            hours = parse_number(row.cells[table.header.index("hours")], table.decimal)

An `InputError` raised in the block names the file.
"""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import IO

from gearlife.errors import InputError
from gearlife.io.files.archives import unpacked, workbook_kind
from gearlife.io.files.cell_units import with_units_of_cells
from gearlife.io.files.layout import TableOptions
from gearlife.io.files.numbers import parse_number
from gearlife.io.files.opening import naming, open_file, refuse_sheet
from gearlife.io.files.table import Row, Table
from gearlife.io.files.text_table import read_text_table

__all__ = ["Row", "Table", "TableOptions", "open_table", "parse_number", "table_from"]

# How a file begins, and the module whose `open_table` reads it. Each loads its library only then.
_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "workbooks.xls",
    rb"PAR1(\x15|.*\0)": "recordings.parquet",
    rb"(MDF     |UnFinMF )\d\.\d": "recordings.mdf",
    rb"TDSm.\0\0\0": "recordings.tdms",
    rb"MATLAB \d\.\d MAT-file": "recordings.matlab",
    rb"(\xef\xbb\xbf)?LabVIEW Measurement": "recordings.labview",
}


@contextmanager
def open_table(path: Path, options: TableOptions | None = None) -> Iterator[Table]:
    with open_file(path) as stream, naming(str(path)), table_from(stream, options) as table:
        yield table


@contextmanager
def table_from(stream: IO[bytes], options: TableOptions | None = None) -> Iterator[Table]:
    """The table in a seekable stream. The content tells the format, whatever the file is called."""
    options = options or TableOptions()
    with (
        unpacked(stream, options.sheet) as (content, sheet, notes),
        _opened(content, replace(options, sheet=sheet)) as table,
    ):
        table.notes.extend(notes)
        yield with_units_of_cells(table)


def _opened(stream: IO[bytes], options: TableOptions) -> AbstractContextManager[Table]:
    head = stream.read(512)
    stream.seek(0)
    module = next((module for mark, module in _FORMATS.items() if re.match(mark, head, re.DOTALL)), None)
    if head.startswith(b"PK\x03\x04"):
        if (kind := workbook_kind(stream)) not in ("xlsx", "ods"):
            raise InputError(
                "is an xlsb workbook; save it as xlsx" if kind else "has an archive inside; unpack it first"
            )
        module = f"workbooks.{kind}"
    elif head[257:262] == b"ustar":
        raise InputError("is a tar archive; unpack it first")
    if module is None:
        refuse_sheet(options.sheet)
        return nullcontext(read_text_table(stream, options))
    opened: AbstractContextManager[Table] = import_module(f"gearlife.io.files.{module}").open_table(stream, options)
    return opened
