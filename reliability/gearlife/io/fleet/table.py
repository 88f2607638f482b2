"""From a table with one gearbox a row to a fleet."""

import os
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from gearlife.case.fleet import DEFAULT_HORIZON_HOURS, MAX_GEARBOXES, Fleet, FleetGearbox, plain_text
from gearlife.case.model import Case
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.io.files.numbers import DecimalMark, decimal_marks
from gearlife.io.files.tables import Row, Table, open_table
from gearlife.io.files.vocabulary import mentions
from gearlife.io.fleet.cells import cell_value
from gearlife.io.fleet.columns import Columns, columns_in, without_empty
from gearlife.io.fleet.options import FleetOptions
from gearlife.io.fleet.parsing import parse_fleet
from gearlife.io.fleet.rows import findings_in, is_row_of_units
from gearlife.io.fleet.templates import FleetFiles, Folder, is_file_key
from gearlife.result.codes import Code
from gearlife.result.fleet import FleetNote, Rejected


def load_fleet(
    table: str | os.PathLike[str],
    template: str | os.PathLike[str] | Case | None = None,
    *,
    horizon_hours: float = DEFAULT_HORIZON_HOURS,
    by: Sequence[str] = (),
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
    column: Mapping[str, str] | Sequence[str] = (),
    encoding: str | None = None,
    where: Mapping[str, str] | Sequence[str] | None = None,
    no_data: float | Sequence[float] | None = None,
    idle_rpm: float | None = None,
) -> Fleet:
    """Reads a table of gearboxes, with the templates and load files that it names.

    `template` serves the rows that name none. `by` lists labels by which to sum the expected failures. `column` says
    what the table's own headings stand for: `{"Asset No": "id", "Load factor": "load.severity"}`. `where`, `no_data`
    and `idle_rpm` hold for every load file, as in a case's `load.file`.

    A faulty row goes into `rejected`; a fault in the header or in `template` raises `InputError`. `columns` says what
    became of each column.
    """
    given: dict[str, Any] = {
        "column": dict(column) if isinstance(column, Mapping) else column,
        "sheet": sheet,
        "decimal": decimal,
    }
    given |= {"encoding": encoding, "where": where, "no_data": no_data, "idle_rpm": idle_rpm}
    path, options = Path(table), validated(FleetOptions, given)
    default = template if template is None or isinstance(template, Case) else Path(template)
    files = Folder(path.parent, default, options.encoding)
    with open_table(path, options.of_table()) as opened:
        data = fleet_data(opened, files, options)
    name = plain_text(path.stem.encode(errors="replace").decode())
    return parse_fleet(data | {"name": name, "horizon_hours": horizon_hours, "by": [by] if isinstance(by, str) else by})


def fleet_data(table: Table, files: FleetFiles, options: FleetOptions) -> dict[str, Any]:
    """The templates, spectra, gearboxes, rejected rows, columns and warnings, for `parse_fleet`."""
    columns = columns_in(table.header, table.header_units, options.column)
    id_place = columns.inputs["id"]
    if files.default is None and "template" not in columns.inputs:
        raise InputError("has no template column; give the case that its gearboxes are built on, with --template")
    rows = list(islice(table.rows(), MAX_GEARBOXES + 2))
    if rows and is_row_of_units(rows[0], id_place):
        columns = columns_in(table.header, rows.pop(0).cells, options.column)
    if not rows:
        raise InputError("has no gearboxes; add a row for each below the header")
    if len(rows) > MAX_GEARBOXES:
        raise InputError(f"has more than {MAX_GEARBOXES:,} gearboxes; split it")

    decimal = _decimal_mark(table, columns, rows)
    findings = findings_in(rows, columns, decimal, is_stated=table.stated_decimal is not None)
    faults, first_row = dict(findings.refused), dict[str, int]()
    read: dict[int, dict[str, Any]] = {}
    for row in (row for row in rows if row.number not in faults):
        try:
            if (name := row.cells[id_place]) and first_row.setdefault(name, row.number) != row.number:
                raise InputError(f"repeats that of row {first_row[name]}; give each gearbox its own", "id")
            read[row.number] = _gearbox(row, columns, decimal)
        except InputError as error:
            faults[row.number] = error

    gearboxes = []
    sources = files.sources([(box["template"], box["set"]) for box in read.values()], options.of_load_files())
    for (number, box), source in zip(read.items(), sources, strict=True):
        try:
            if isinstance(source, InputError):
                raise source.with_traceback(None)
            values = {key: value for key, value in box["set"].items() if not is_file_key(key)}
            gearboxes.append(validated(FleetGearbox, box | source._asdict() | {"set": values}))
        except InputError as error:
            faults[number] = error
    kept, used = {box.row or 0 for box in gearboxes}, {box.template for box in gearboxes}
    of_file = [FleetNote(code=note.code, message=note.message, gearboxes=len(kept)) for note in table.notes]
    titles = (" ".join(line.cells).strip() for line in table.layout.above)
    if columns.factors.get("hours") == 1 and (title := next((t for t in titles if mentions(t, "thousand")), None)):
        message = f"The line {title[:60]!r} is not read. If it scales the hours, head their column hours [1000 h]."
        of_file.append(FleetNote(code=Code.FILE_NUMBER, message=message, gearboxes=len(kept)))
    return {
        "templates": {name: case for name, case in files.cases.items() if name in used},
        "spectra": files.spectra,
        "gearboxes": gearboxes,
        "rejected": [
            Rejected(row=row.number, id=plain_text(row.cells[id_place][:500]), message=plain_text(str(fault)))
            for row in rows
            if (fault := faults.get(row.number))
        ],
        "columns": without_empty(columns, [row.cells for row in rows]),
        "warnings": [*of_file, *findings.warnings(id_place, kept)],
    }


def _decimal_mark(table: Table, columns: Columns, rows: list[Row]) -> DecimalMark | None:
    """Only cells that are read as numbers may prove it: an id such as 3.1 proves nothing."""
    if table.stated_decimal:
        return table.stated_decimal
    places = columns.numeric.values()
    marks = decimal_marks(row.cells[place] for row in rows if not row.fault for place in places)
    if not marks and table.separator == ",":
        return "point"
    return marks[0] if len(marks) == 1 else None


def _gearbox(row: Row, columns: Columns, decimal: DecimalMark | None) -> dict[str, Any]:
    """With the template as the cell names it, and the keys of its load file still in `set`."""
    if row.fault:
        raise InputError(f"the row {row.fault}")
    cells = {key: row.cells[place] for key, place in columns.inputs.items()}
    own = {"id": str(cells.pop("id")), "template": str(cells.pop("template", "")), "row": row.number}
    values = {}
    for key, cell in cells.items():
        if cell:
            with under_key(key):
                values[key] = cell_value(key, cell, decimal, columns.factors.get(key, 1.0))
    labels = {label: row.cells[place] for label, place in columns.labels.items()}
    return own | {"hours": values.pop("hours", 0.0), "labels": labels, "set": values}
