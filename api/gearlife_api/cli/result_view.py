"""An assessment's result in a terminal: the verdict, the modes, then warnings and assumptions."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Column, Table

from gearlife.result import Code, ColumnUse, Labels, Lifetime, Note, RatedFailure, Result, words
from gearlife_api.cli.terminal import plain_table, stdout

_VERDICT_STYLES = {"met": "bold green", "missed": "bold red", "undecided": "bold yellow"}


def show_result(result: Result) -> None:
    console = stdout()
    console.print(words.verdict(result), style=_VERDICT_STYLES[result.verdict], soft_wrap=True)
    console.print(words.first_failure(result), style="bold", soft_wrap=True)
    console.print(words.NOT_COVERED, soft_wrap=True)
    console.print()
    console.print(f"{result.name} ({words.analysis(result)})", soft_wrap=True)
    console.print(_mode_table(result))
    if result.variable_load:
        console.print()
        console.print(spectrum_table(result.modes))
    for sentence in filter(
        None, (words.two_sided_rows(result.modes), words.other_method(result), words.damage_source(result))
    ):
        console.print(sentence, soft_wrap=True)
    show_notes(console, result.warnings, result.assumptions)


def _mode_table(result: Result) -> Table:
    def figures(estimate: Lifetime) -> tuple[str, ...]:
        lives = (words.hours(estimate.b1_hours), words.hours(estimate.b10_hours))
        return *words.table_cells(estimate), *lives

    labels = Labels.of(result.modes)
    table = plain_table(
        "Mode",
        "Failure\nprobability",
        "95 %\ninterval",
        "B1\nhours",
        "B10\nhours",
        "Fails\nfirst",
        *(["Safety\nfactor"] if not result.variable_load else []),
    )
    for mode in result.modes:
        table.add_row(
            labels.failure(mode).replace(" fatigue", ""),
            *figures(mode),
            words.percent(mode.share) if result.most_likely_failure else "-",
            *([words.safety_factor(mode.safety_factor)] if not result.variable_load else []),
            end_section=mode is result.modes[-1],
        )
    table.add_row("any of them", *figures(result.system), style="bold")
    return table


def spectrum_table(modes: Sequence[RatedFailure], decimals: int = 2) -> Table:
    """The safety factors under a variable load."""
    labels, table = Labels.of(modes), plain_table("Under the whole load", *words.factor_headings(variable_load=True))
    for mode in modes:
        table.add_row(labels.failure(mode).replace(" fatigue", ""), *words.factor_cells(mode, True, decimals))
    return table


def show_notes(console: Console, warnings: Sequence[Note], assumptions: Sequence[Note]) -> None:
    # Each answer has said this under its first lines.
    assumptions = [note for note in assumptions if note.code != Code.NOT_COVERED]
    for title, notes, style in (("Warnings", warnings, "yellow"), ("Assumptions", assumptions, "dim")):
        if notes:
            console.print(f"\n{title}", style="bold")
            bullets = Table.grid(padding=(0, 1))
            for note in notes:
                bullets.add_row("-", note.message, style=style)
            console.print(bullets)


def column_uses(columns: Sequence[ColumnUse]) -> Table:
    """Columns that fared alike stand together."""
    groups: dict[str, list[str]] = {}
    for column in columns:
        groups.setdefault(column.in_words(), []).append(column.label)
    table = Table.grid(Column(overflow="fold"), Column(overflow="fold"), padding=(0, 2))
    for use, labels in groups.items():
        table.add_row(", ".join(labels), use)
    return table
