"""A laboratory's table as columns, each with its whole heading, its numbers and its units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from pathlib import Path

import numpy as np

from gearlife.arrays import Array
from gearlife.case.heat_treatment import FEWEST_READINGS, MOST_READINGS, MOST_TRAVERSES
from gearlife.errors import InputError
from gearlife.io.files.layout import is_bracketed
from gearlife.io.files.numbers import DecimalMark, decimal_marks, is_missing, is_number, parse_number, unit_in_cell
from gearlife.io.files.tables import Row, TableOptions, open_table
from gearlife.io.files.vocabulary import Quantity, Unit, mentions, normalised, parse_unit, split_unit
from gearlife.io.traverses.options import LabOptions
from gearlife.result.parts import Note

_MOST_CELLS = 200_000
# The test force may follow, as in HV0.3, and a part's name may touch the scale, as in hv_a.
_SCALES = re.compile(
    r"(?<![a-z])(m?hv|vhn|vickers|hrc|rockwell c|hk|khn|knoop|hb[ws]?|bhn|brinell|hr[abn\d]+|[gm]pa|[гм]па"
    "|努氏|ヌープ|кнуп|布氏|ブリネル|бринелл)(?![a-z])"
)


@dataclass(frozen=True)
class LabColumn:
    index: int
    name: str
    heading: str
    """With its unit, and every row of the header."""
    cells: tuple[str, ...]
    """Without a unit that follows the number."""
    units: tuple[Unit | None, ...]
    values: Array
    """NaN for no number. Good enough to tell what the column is; a reading is parsed strictly."""

    @property
    def label(self) -> str:
        return repr(self.name[:60]) if self.name else str(self.index + 1)

    @cached_property
    def numbers(self) -> Array:
        return self.values[np.isfinite(self.values)]

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * len(self.numbers) > sum(not is_missing(cell) for cell in self.cells)

    @cached_property
    def varies(self) -> bool:
        return len(set(self.numbers.tolist())) > 1

    @cached_property
    def scale(self) -> str | None:
        """The hardness scale that the heading or the cells name."""
        unit = self.unit_in_cells("hardness")
        # `HV (from HK)` has been converted, and so has `HRC (from HV)`.
        return unit.name if unit else next(iter(scales_in(self.heading)), None)

    def unit_in_cells(self, quantity: Quantity) -> Unit | None:
        return next((unit for unit in self.units if unit and unit.quantity == quantity), None)


@dataclass(frozen=True)
class LabSheet:
    columns: list[LabColumn]
    rows: list[Row]
    decimal: DecimalMark | None
    notes: list[Note]
    titles: list[str]
    """The lines above the header."""

    def column(self, name: str, key: str) -> LabColumn:
        """The one that the option `key` names."""
        wanted = normalised(name).lower()
        for spelt in (lambda column: column.name, lambda column: split_unit(column.name)[0]):
            if named := [column for column in self.columns if normalised(spelt(column)).lower() == wanted]:
                break
        if len(named) == 1:
            return named[0]
        if not named and name.isdecimal() and 1 <= int(name) <= len(self.columns):
            return self.columns[int(name) - 1]
        fault = "heads several columns" if named else "is not a column"
        raise InputError(f"{name!r} {fault}; give a number from 1 to {len(self.columns)}, or one of {self.labels}", key)

    @property
    def labels(self) -> str:
        return ", ".join(column.label for column in self.columns[:20])


def scales_in(text: str) -> list[str]:
    return [scale_named(found) for found in _SCALES.findall(normalised(text).lower())]


def scale_named(text: str) -> str:
    unit = parse_unit(text, ["hardness"])
    return unit.name if unit else text.upper().replace("PA", "Pa").replace("ПА", "Па")


def read_sheet(path: Path, options: LabOptions) -> LabSheet:
    layout = TableOptions(
        decimal=options.decimal,
        sheet=options.sheet,
        encoding=options.encoding,
        is_unit=lambda cell: is_bracketed(cell) or parse_unit(cell, ("length", "hardness")) is not None,
    )
    sheet = _read(path, layout)
    if len(sheet.columns) < 2 or not any(heads_depths(column.heading) for column in sheet.columns):
        # Where parts are headed by their numbers, or each cell has its unit, only its words mark the header.
        again = _read(
            path, replace(layout, is_header=lambda cells: sum(map(bool, cells)) > 1 and any(map(heads_depths, cells)))
        )
        if any(heads_depths(column.heading) and column.varies for column in again.columns):
            return again
    return sheet


def heads_depths(heading: str) -> bool:
    if unit_in_cell(heading) or mentions(heading, "case_depth"):
        return False
    return mentions(heading, "depth") or parse_unit(split_unit(heading)[1], ["length"]) is not None


def _read(path: Path, layout: TableOptions) -> LabSheet:
    with open_table(path, layout) as table:
        most_rows = min(2 * MOST_READINGS, _MOST_CELLS // max(table.width, 1))
        rows = list(islice(table.rows(), most_rows))
        if len(rows) == most_rows:
            raise InputError(f"is too large; give at most {MOST_READINGS} readings of {MOST_TRAVERSES} parts")
    names = list(table.header)
    while len(rows) > FEWEST_READINGS and any(names) and _is_more_header(rows[0].cells, rows[1].cells):
        names = _joined(names, rows.pop(0).cells)
    parts = [[_number_and_unit(cell) for cell in row.cells] for row in rows]
    marks = decimal_marks(number for row in parts for number, _ in row)
    decimal = table.decimal or (marks[0] if len(marks) == 1 else None)
    columns = []
    for index, (name, unit) in enumerate(zip(names, table.header_units, strict=True)):
        cells, units = tuple(row[index][0] for row in parts), tuple(row[index][1] for row in parts)
        values = np.array([_roughly(cell, decimal) for cell in cells])
        heading = f"{name} {unit if is_bracketed(unit) or not unit else f'[{unit}]'}".strip()
        columns.append(LabColumn(index, name, heading, cells, units, values))
    return LabSheet(
        columns, rows, decimal, list(table.notes), [" ".join(line.cells).strip() for line in table.layout.above]
    )


def _is_more_header(cells: Sequence[str], below: Sequence[str]) -> bool:
    """A row of names or of parts' numbers, with nothing but a unit in the first column of numbers."""
    over = [(cell, under) for cell, under in zip(cells, below, strict=True) if is_number(_number_and_unit(under)[0])]
    filled = [cell for cell, _ in over if cell]
    if filled and parse_unit(filled[0], ["length"]):
        return True
    if not any(is_number(_number_and_unit(cell)[0]) for cell in cells):
        return len(filled) > 1
    numbers = [int(cell) for cell in filled if cell.isdecimal()]
    return len(over) > len(filled) == len(numbers) > 1 and (max(numbers) < 20 or set(np.diff(numbers)) == {1})


def _joined(upper: list[str], lower: Sequence[str]) -> list[str]:
    """An upper heading spans the columns to its right that have only a lower one."""
    names, span = [], ""
    for above, below in zip(upper, lower, strict=True):
        span = above or (span if below else "")
        names.append(span if below == span else f"{span} {below}".strip())
    return names


def _number_and_unit(cell: str) -> tuple[str, Unit | None]:
    number, _, unit = unit_in_cell(cell) or (cell, "", None)
    return number, unit


def _roughly(cell: str, decimal: DecimalMark | None) -> float:
    try:
        return parse_number(cell, next(iter(decimal_marks([cell])), decimal or "point")) if is_number(cell) else np.nan
    except InputError:
        return np.nan
