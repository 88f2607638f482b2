"""A fleet's result as a spreadsheet. Users' text stays text: no cell of it becomes a formula."""

import csv
import io
from collections.abc import Callable, Iterator
from typing import TypeAlias

from gearlife.case.fleet import plain_text
from gearlife.result.fleet import ExpectedFailures, FleetResult, LabelCount
from gearlife.result.parts import Failure

Cell: TypeAlias = str | float | None
Rows: TypeAlias = Iterator[list[Cell]]

_RANKING = (
    *("rank", "id", "hours", "risk", "risk_low", "risk_high", "resolved", "stage", "gear", "mode", "share"),
    *("reliability_so_far", "group", "template", "warnings"),
)
_COUNT = ("expected_failures", "interval_low", "interval_high")


def ranking_csv(result: FleetResult) -> bytes:
    """The ranking alone. Text that a spreadsheet would run gets an apostrophe in front."""
    text = io.StringIO()
    csv.writer(text).writerows([_guarded(cell) for cell in row] for row in _ranking(result))
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    return text.getvalue().encode("utf-8-sig")


def ranking_xlsx(result: FleetResult) -> bytes:
    """The ranking, and a sheet for each other part of the result."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, rows_of in _SHEETS.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for column in range(1, len(next(rows_of(result))) + 1):
            sheet.column_dimensions[get_column_letter(column)].width = 17
        for row in rows_of(result):
            cells = [WriteOnlyCell(sheet, plain_text(value) if isinstance(value, str) else value) for value in row]
            for cell in cells:
                if isinstance(cell.value, str):
                    cell.data_type, cell.number_format = "s", "@"
            sheet.append(cells)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


WRITERS: dict[str, Callable[[FleetResult], bytes]] = {".csv": ranking_csv, ".xlsx": ranking_xlsx}


def _guarded(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _failure(failure: Failure | None) -> list[Cell]:
    return [failure.stage, failure.gear, failure.mode] if failure else [None] * 3


def _ranking(result: FleetResult) -> Rows:
    labels = list(dict.fromkeys(label for gearbox in result.gearboxes for label in gearbox.labels))
    yield [*_RANKING, *(f"{label} (label)" if label.lower() in _RANKING else label for label in labels)]
    for box in result.gearboxes:
        likely = box.most_likely_failure
        yield [
            *(box.rank, box.id, box.hours, box.risk, *box.interval, "yes" if box.resolved else "no"),
            *_failure(likely),
            likely.share if likely else None,
            *(box.reliability_so_far, box.group, box.template, " ".join(box.warnings)),
            *(box.labels.get(label, "") for label in labels),
        ]


def _spares(result: FleetResult) -> Rows:
    spares = result.expected_failures.spares
    has_sets = any(spare.count > 1 for spare in spares)
    yield ["template", "stage", "gear", *_COUNT, "stock", *["gears_in_one_spare"] * has_sets]
    for spare in spares:
        yield [
            spare.template,
            spare.stage,
            spare.gear,
            spare.total,
            *spare.interval,
            spare.stock,
            *[spare.count] * has_sets,
        ]


def _failures(result: FleetResult) -> Rows:
    yield ["label", "value", "stage", "gear", "mode", *_COUNT]
    expected = result.expected_failures
    parts: list[tuple[str, str, ExpectedFailures | LabelCount]] = [("whole fleet", "", expected)]
    parts += [(label, count.value, count) for label, counts in expected.by_label.items() for count in counts]
    for label, value, count in parts:
        yield [label, value, None, None, "any", count.total, *count.interval]
        for mode in count.by_mode:
            yield [label, value, *_failure(mode), mode.total, *mode.interval]


def _groups(result: FleetResult) -> Rows:
    yield ["group", "size", "mean_risk", "expected_failures", "description"]
    for group in result.groups:
        yield [group.group, group.size, group.mean_risk, group.expected_failures, group.description]


def _rejected(result: FleetResult) -> Rows:
    yield ["row", "id", "message"]
    for row in result.rejected:
        yield [row.row, row.id, row.message]


def _notes(result: FleetResult) -> Rows:
    yield ["kind", "code", "message"]
    yield ["setting", "horizon_hours", result.horizon_hours]
    yield ["setting", "version", result.version]
    for column in result.columns:
        yield ["column", column.name or column.number, column.in_words()]
    for kind, notes in (("warning", result.warnings), ("assumption", result.assumptions)):
        for note in notes:
            yield [kind, note.code, note.message]


_SHEETS: dict[str, Callable[[FleetResult], Rows]] = {
    "Ranking": _ranking,
    "Spares": _spares,
    "Failures": _failures,
    "Groups": _groups,
    "Rejected": _rejected,
    "Notes": _notes,
}
