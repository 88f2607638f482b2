"""Gives a column the unit that stands in its cells, as in `1200 N m`."""

from collections.abc import Iterator
from dataclasses import replace

from gearlife.io.files.layout import Line
from gearlife.io.files.numbers import NumberWithUnit, is_number, unit_in_cell
from gearlife.io.files.table import Block, Table
from gearlife.io.files.vocabulary import Unit, parse_unit, split_unit


def with_units_of_cells(table: Table) -> Table:
    """Such cells are read in the heading's unit, if it has one. A cell that fits no unit stays an error."""
    layout, written, targets = table.layout, list(table.units), dict[int, Unit]()
    for column in (column for column, kind in enumerate(layout.kinds) if kind == "number"):
        cells = [cell for line in layout.data for cell in line.cells[column : column + 1]]
        if not (
            found := [
                parts for cell in cells if not cell[-1:].isdigit() or " " in cell if (parts := unit_in_cell(cell))
            ]
        ):
            continue
        if stated := parse_unit(written[column] or split_unit(table.header[column])[1]):
            targets[column] = stated
        elif not written[column] and (len({unit for *_, unit in found}) == 1 or not any(map(is_number, cells))):
            _, written[column], targets[column] = found[0]
    if not targets:
        return table

    led_by = table.blocks_led_by

    def blocks(plain: Iterator[Block]) -> Iterator[Block]:
        for block in plain:
            cells = block.cells
            for column, unit in targets.items():
                cells[column :: block.width] = [_measured(cell, unit) for cell in block.column(column)]
            yield Block(block.numbers, block.width, block.lengths, cells)

    def measured(line: Line) -> Line:
        cells = [_measured(cell, targets[at]) if at in targets else cell for at, cell in enumerate(line.cells)]
        return line._replace(cells=cells)

    layout = replace(layout, units=Line(layout.start - 1, written), data=list(map(measured, layout.data)))
    return replace(
        table,
        layout=layout,
        blocks=blocks(table.blocks),
        blocks_led_by=led_by and (lambda columns: blocks(led_by(columns))),
    )


def _measured(cell: str, target: Unit) -> str:
    number, _, unit = unit_in_cell(cell.strip() if type(cell) is str else cell) or ("", "", None)
    # No factor converts one scale of hardness to another.
    if unit is None or unit.quantity != target.quantity or (unit.quantity == "hardness" and unit != target):
        return cell
    measured = NumberWithUnit(cell.strip())
    measured.number, measured.factor = number, unit.factor / target.factor
    return measured
