"""From a table with one gearbox a row to a fleet."""

import os
import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from gearlife.case.fleet import DEFAULT_HORIZON_HOURS, MAX_GEARBOXES, Fleet, FleetGearbox, plain_text
from gearlife.case.model import Case
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.io.files.numbers import DecimalMark, decimal_marks
from gearlife.io.files.tables import Row, Table, TableOptions, open_table, parse_number
from gearlife.io.fleet.columns import Columns, cell_value, columns_in
from gearlife.io.fleet.parsing import parse_fleet
from gearlife.io.fleet.templates import Folder, Template, Uploads, is_file_key
from gearlife.result.fleet import Rejected

_TOTALS = re.compile(r"((grand |sub-?)?totals?|sum|average|summe|gesamt|итого|всего):?", re.IGNORECASE)


def load_fleet(
    table: str | os.PathLike[str],
    template: str | os.PathLike[str] | Case | None = None,
    *,
    horizon_hours: float = DEFAULT_HORIZON_HOURS,
    by: Sequence[str] = (),
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
) -> Fleet:
    """Reads a CSV or xlsx table of gearboxes, with the templates and load files that it names.

    `template` serves the rows that name none. `by` lists labels by which to sum the expected failures. A faulty row
    goes into `rejected`; a fault in the header or in `template` raises `InputError`.
    """
    path = Path(table)
    files = Folder(path.parent, template if template is None or isinstance(template, Case) else Path(template))
    with open_table(path, table_options(sheet, decimal)) as opened:
        data = fleet_data(opened, files, has_default=template is not None)
    name = plain_text(path.stem.encode(errors="replace").decode())
    return parse_fleet(data | {"name": name, "horizon_hours": horizon_hours, "by": [by] if isinstance(by, str) else by})


def table_options(sheet: str | None, decimal: DecimalMark | None) -> TableOptions:
    return TableOptions(sheet=sheet, decimal=decimal, header_has="id")


def fleet_data(table: Table, files: Folder | Uploads, has_default: bool) -> dict[str, Any]:
    """The templates, spectra, gearboxes and rejected rows, for `parse_fleet`."""
    columns = columns_in(table.header)
    if not has_default and "template" not in columns.own:
        raise InputError("has no template column; give the case that its gearboxes are built on, with --template")
    rows = list(islice(table.rows(), MAX_GEARBOXES + 1))
    if not rows:
        raise InputError("has no gearboxes; add a row for each below the header")
    if len(rows) > MAX_GEARBOXES:
        raise InputError(f"has more than {MAX_GEARBOXES:,} gearboxes; split it")

    decimal = _decimal_mark(table, columns, rows)
    templates, gearboxes, rejected = {}, [], []
    first_row: dict[str, int] = {}
    for row in rows:
        name = str(row.cells[columns.own["id"]])
        try:
            if name and first_row.setdefault(name, row.number) != row.number:
                raise InputError(f"repeats that of row {first_row[name]}; give each gearbox its own", "id")
            if _TOTALS.fullmatch(name):
                raise InputError("looks like a row of totals; remove it, or give the gearbox another id", "id")
            template, gearbox = _gearbox(row, columns, decimal, files)
        except InputError as error:
            rejected.append(Rejected(row=row.number, id=plain_text(name[:500]), message=plain_text(str(error))))
        else:
            templates[template.name] = template.case
            gearboxes.append(gearbox)
    return {"templates": templates, "spectra": files.spectra, "gearboxes": gearboxes, "rejected": rejected}


def _decimal_mark(table: Table, columns: Columns, rows: list[Row]) -> DecimalMark | None:
    """Only cells that are read as numbers may prove it: an id such as 3.1 proves nothing."""
    if table.stated_decimal:
        return table.stated_decimal
    places = [place for name, place in (columns.own | columns.keys).items() if name not in ("id", "template")]
    marks = decimal_marks(row.cells[place] for row in rows if not row.fault for place in places)
    if not marks and table.separator == ",":
        return "point"
    return marks[0] if len(marks) == 1 else None


def _gearbox(
    row: Row, columns: Columns, decimal: DecimalMark | None, files: Folder | Uploads
) -> tuple[Template, FleetGearbox]:
    if row.fault:
        raise InputError(f"the row {row.fault}")
    own = {name: row.cells[place] for name, place in columns.own.items()}
    with under_key("hours"):
        hours = parse_number(own["hours"], decimal) if own.get("hours") else 0.0
    values = {}
    for key, place in columns.keys.items():
        if row.cells[place]:
            with under_key(key):
                values[key] = cell_value(key, row.cells[place], decimal)
    template = files.template(str(own.get("template", "")))
    gearbox = {
        "id": str(own["id"]),
        "row": row.number,
        "hours": hours,
        "template": template.name,
        "labels": {label: row.cells[place] for label, place in columns.labels.items()},
        "set": {key: value for key, value in values.items() if not is_file_key(key)},
        "spectrum": files.spectrum(template, values),
    }
    return template, validated(FleetGearbox, gearbox)
