"""An assessment's result in a terminal: the verdict, the modes, then warnings and assumptions."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Table

from gearlife.result import Labels, Lifetime, Note, Result, words
from gearlife_api.cli.terminal import plain_table, stdout

_VERDICT_STYLES = {"met": "bold green", "missed": "bold red", "undecided": "bold yellow"}


def show_result(result: Result) -> None:
    console = stdout()
    console.print(words.verdict(result), style=_VERDICT_STYLES[result.verdict], soft_wrap=True)
    console.print(words.first_failure(result), style="bold", soft_wrap=True)
    console.print()
    console.print(f"{result.name} ({words.analysis(result)})", soft_wrap=True)
    console.print(_mode_table(result))
    if result.damage_check:
        console.print(f"By the damage method the failure probability is {words.probability(result.damage_check)}.")
    if worst := words.damage_source(result):
        console.print(worst, soft_wrap=True)
    show_notes(console, result.warnings, result.assumptions)


def _mode_table(result: Result) -> Table:
    def figures(estimate: Lifetime) -> tuple[str, ...]:
        lives = (words.hours(estimate.b1_hours), words.hours(estimate.b10_hours))
        # In a column of probabilities, the bound would make the safest modes look like the worst.
        probability = words.probability(estimate) if estimate.resolved else "unresolved"
        return probability, words.interval(estimate), *lives

    labels = Labels.of(result.modes)
    table = plain_table(
        "Mode", "Failure\nprobability", "95 %\ninterval", "B1\nhours", "B10\nhours", "Fails\nfirst", "Safety\nfactor"
    )
    for mode in result.modes:
        table.add_row(
            labels.failure(mode).replace(" fatigue", ""),
            *figures(mode),
            words.percent(mode.share) if result.most_likely_failure else "-",
            words.safety_factor(mode.safety_factor),
            end_section=mode is result.modes[-1],
        )
    table.add_row("any of them", *figures(result.system), style="bold")
    return table


def show_notes(console: Console, warnings: Sequence[Note], assumptions: Sequence[Note]) -> None:
    for title, notes, style in (("Warnings", warnings, "yellow"), ("Assumptions", assumptions, "dim")):
        if notes:
            console.print(f"\n{title}", style="bold")
            bullets = Table.grid(padding=(0, 1))
            for note in notes:
                bullets.add_row("-", note.message, style=style)
            console.print(bullets)
