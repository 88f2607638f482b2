"""Opens a table in any format.

    with open_table(path, TableOptions(header_has="id")) as table:
        for row in table.rows():
            if row.fault: ...
            hours = parse_number(row.cells[table.header.index("hours")], table.decimal)

An `InputError` raised in the block names the file.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from gearlife.errors import InputError
from gearlife.io.files.layout import TableOptions
from gearlife.io.files.numbers import parse_number
from gearlife.io.files.opening import naming, open_file
from gearlife.io.files.table import Row, Table
from gearlife.io.files.text_table import read_text_table

__all__ = ["Row", "Table", "TableOptions", "open_table", "parse_number", "table_from"]


@contextmanager
def open_table(path: Path, options: TableOptions | None = None) -> Iterator[Table]:
    with open_file(path) as stream, naming(str(path)), table_from(stream, options) as table:
        yield table


@contextmanager
def table_from(stream: IO[bytes], options: TableOptions | None = None) -> Iterator[Table]:
    """The table in a seekable stream. The content tells the format, whatever the file is called."""
    options = options or TableOptions()
    is_archive = stream.read(4) == b"PK\x03\x04"
    stream.seek(0)
    if is_archive:
        from gearlife.io.files.workbook import open_workbook_table

        with open_workbook_table(stream, options) as table:
            yield table
    elif options.sheet is not None:
        raise InputError("is given, but the file is not a workbook; remove it", "sheet")
    else:
        yield read_text_table(stream, options)
