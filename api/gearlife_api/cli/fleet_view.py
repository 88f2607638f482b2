"""A fleet's result in a terminal."""

from rich.console import Console
from rich.table import Table

from gearlife.result import NOT_COVERED, Code, FleetResult, LabelCount, Labels
from gearlife.result import fleet_words as words
from gearlife_api.cli.result_view import column_uses, show_notes
from gearlife_api.cli.terminal import plain_table, stdout

_MOST_LINES = 20
_LEAST_LISTED = 0.001
# Those of the cases themselves would bury the ranking. The report, the workbook and the JSON have them all.
_SHOWN_ASSUMPTIONS = (
    Code.SURVIVAL,
    Code.INDEPENDENT_FAILURES,
    Code.TAKEN_AS_NEW,
    Code.METHOD,
    Code.DIFFERS_FROM_RUN,
    Code.NOT_VALIDATED,
    Code.STRENGTH_SCATTER,
)


def show_fleet(result: FleetResult, top: int = 15) -> None:
    console = stdout()
    console.print(words.headline(result), style="bold")
    if result.gearboxes:
        console.print(NOT_COVERED)
        _section(console, f"Inspect first ({min(top, result.screened)} of {result.screened})", _ranking(result, top))
        _section(console, "Failures by mode", _modes(result))
        _section(console, "Spares", _spares(result), len(result.expected_failures.spares))
        for label, counts in result.expected_failures.by_label.items():
            _section(console, f"Failures by {label}", _by_label(result, label, counts), len(counts))
    if result.groups:
        _section(console, "Groups", _lines([(f"{group.group}.", group.description) for group in result.groups]))
    if result.columns:
        _section(console, "Columns", column_uses(result.columns))
    if not result.gearboxes:
        show_notes(console, result.warnings, [])
    else:
        show_notes(console, result.warnings, [note for note in result.assumptions if note.code in _SHOWN_ASSUMPTIONS])
        console.print("--json, --report and an .xlsx --output list the other assumptions.", style="dim")
    if result.rejected:
        rows = [(f"row {row.row}", row.id, row.message) for row in result.rejected[:_MOST_LINES]]
        _section(console, "Rejected rows", _lines(rows), len(result.rejected))


def _section(console: Console, title: str, table: Table, lines: int = 0) -> None:
    console.print(f"\n{title}", style="bold")
    console.print(table)
    if lines > _MOST_LINES:
        console.print(f"and {lines - _MOST_LINES} more, which --json and an .xlsx --output list")


def _lines(rows: list[tuple[str, str]] | list[tuple[str, str, str]]) -> Table:
    table = Table.grid(padding=(0, 1))
    for _ in rows[0]:
        table.add_column(overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table


def _ranking(result: FleetResult, top: int) -> Table:
    grouped = ["Group"] if result.groups else []
    table = plain_table("Rank", "Id", "Most likely failure", "Hours", "Risk", *grouped, text_columns=3)
    for box in result.gearboxes[:top]:
        group = [str(box.group)] if grouped else []
        table.add_row(str(box.rank), box.id, words.failure(box), f"{box.hours:.0f}", words.risk(box), *group)
    return table


def _labels(result: FleetResult) -> Labels:
    return Labels.of(result.expected_failures.by_mode)


def _modes(result: FleetResult) -> Table:
    table = plain_table("Mode", "Expected", "95 % interval")
    first, *others = result.expected_failures.by_mode
    for mode in [first, *(mode for mode in others if mode.total >= _LEAST_LISTED)]:
        table.add_row(_labels(result).failure(mode), words.expected(mode), words.interval(mode))
    return table


def _spares(result: FleetResult) -> Table:
    table = plain_table("Part", "Expected", "95 % interval", "Stock for 95 %")
    for spare in result.expected_failures.spares[:_MOST_LINES]:
        part = _labels(result).in_stage(spare.stage, words.part(spare))
        part = f"{spare.template}: {part}" if len(result.templates) > 1 else part
        table.add_row(part, words.expected(spare), words.interval(spare), str(spare.stock))
    return table


def _by_label(result: FleetResult, label: str, counts: list[LabelCount]) -> Table:
    table = plain_table(label, "Mostly", "Gearboxes", "Expected", "95 % interval", text_columns=2)
    for count in counts[:_MOST_LINES]:
        mostly = _labels(result).failure(count.by_mode[0]) if count.total >= _LEAST_LISTED else "-"
        table.add_row(
            count.value or "(none)", mostly, str(count.gearboxes), words.expected(count), words.interval(count)
        )
    return table
