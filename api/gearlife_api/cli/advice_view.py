"""Advice and sweeps in a terminal."""

import json
from collections.abc import Sequence

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from gearlife.result import Advice, Change, Code, Labels, Note, Sweep, words
from gearlife.result.parts import Failure
from gearlife_api.cli.result_view import show_notes
from gearlife_api.cli.terminal import plain_table, stdout

_LEAST_SHARE_SHOWN = 0.005
_LONGEST_VALUE = 100
_MOST_MODE_COLUMNS = 6


def show_advice(advice: Advice) -> None:
    console = stdout()
    console.print(advice.name, soft_wrap=True)
    for index, sentence in enumerate(advice.summary):
        console.print(sentence, style=None if index else "bold")
    console.print(words.NOT_COVERED)
    if advice.sensitivities:
        console.print("\nWhat drives the risk", style="bold")
        console.print(_share_table(advice))
    _show_changes(
        console, "Changes that reach the target, each by itself", [c for c in advice.changes if c.reaches_target]
    )
    _show_changes(console, "Changes that help, but not enough", [c for c in advice.changes if not c.reaches_target])
    _show_changes(console, "Reserves, each by itself", advice.reserves)
    if advice.idle_levers:
        console.print("\nNo reserve" if advice.verdict == "met" else "\nOf little or no help", style="bold")
        for lever in advice.idle_levers:
            console.print(Padding(Text(f"{lever.label}: {lever.reason}"), (0, 0, 0, 2), expand=False))
    show_notes(console, advice.warnings, advice.assumptions)


def _share_table(advice: Advice) -> Table:
    assert advice.most_likely_failure is not None
    leading = {each.input: each.share for each in advice.leading_mode_sensitivities}
    table = plain_table("Input", "Share in\nany failure", "Share in the most\nlikely failure")
    shown = [each for each in advice.sensitivities if max(each.share, leading.get(each.input, 0)) >= _LEAST_SHARE_SHOWN]
    for each in shown:
        label = f"{each.label} (assumed)" if each.assumed else each.label
        table.add_row(label, words.percent(each.share), words.percent(leading[each.input]) if leading else "-")
    if len(shown) < len(advice.sensitivities):
        table.add_row("each other input", "< 1 %", "< 1 %" if leading else "-")
    return table


def _show_changes(console: Console, title: str, changes: Sequence[Change]) -> None:
    if changes:
        console.print(f"\n{title}", style="bold")
    for change in changes:
        console.print(Padding(Text.assemble((f"{change.label}. ", "bold"), change.action), (1, 0, 0, 2), expand=False))
        lines = Table.grid(padding=(0, 1))
        lines.add_column()
        lines.add_column(overflow="fold")
        lines.add_row(">", change.outcome, style="green" if change.reaches_target else "yellow")
        for effect in change.side_effects:
            lines.add_row("-", effect)
        for key, value in change.set.items():
            text = json.dumps(value).replace('"', "")
            lines.add_row("", f"{key}: {text if len(text) <= _LONGEST_VALUE else '(see --json)'}", style="dim")
        console.print(Padding(lines, (0, 0, 0, 4), expand=False))


def show_sweep(sweep: Sweep) -> None:
    console = stdout()
    given = "" if sweep.given_value is None else f", which is {sweep.given_value:.6g} in the case"
    console.print(f"{sweep.name}: against {' and '.join([sweep.key, *sweep.also])}{given}", style="bold")
    console.print(
        f"The gearbox's reliability (* meets the target of {words.exact(sweep.target_reliability)}), "
        "then each mode's failure probability."
    )
    console.print(words.NOT_COVERED)
    modes = next(point.modes for point in sweep.points if point.modes)
    labels = Labels.of(modes)
    for stage in range(1, labels.stages + 1):
        console.print(labels.stage(stage, "\nStage {}"))
        columns = [index for index, mode in enumerate(modes) if mode.stage == stage]
        # Three gears' modes do not fit side by side in 80 columns, so all but pitting go to a second table.
        first = [index for index in columns if len(columns) <= _MOST_MODE_COLUMNS or modes[index].mode == "pitting"]
        console.print(_sweep_table(sweep, modes, first, with_reliability=True))
        if rest := [index for index in columns if index not in first]:
            console.print()
            console.print(_sweep_table(sweep, modes, rest, with_reliability=False))
    if any(mode.gear == "planet" for mode in modes):
        console.print("A planet's column stands for any of its stage's planets.")
    show_notes(console, [*_point_notes(sweep), *sweep.warnings], sweep.assumptions)


def _sweep_table(sweep: Sweep, modes: Sequence[Failure], columns: Sequence[int], *, with_reliability: bool) -> Table:
    texts = ["Value", "Reliability"] if with_reliability else ["Value"]
    headers = (f"{modes[index].gear}\n{modes[index].mode.replace('_contact', '')}" for index in columns)
    table = plain_table(*texts, *headers, text_columns=len(texts))
    for point in sweep.points:
        cells = ["refused"]
        if point.system:
            cells = [words.probability(point.modes[index]) for index in columns]
            if with_reliability:
                cells.insert(0, words.reliability(point.system) + (" *" if point.verdict == "met" else ""))
        table.add_row(f"{point.value:.8g}", *cells)
    return table


def _point_notes(sweep: Sweep) -> list[Note]:
    """Each kind once, in the words of the first value that has it."""
    by_code: dict[str, list[tuple[float, str]]] = {}
    for point in sweep.points:
        for note in point.warnings:
            by_code.setdefault(note.code, []).append((point.value, note.message))
        if point.refused:
            by_code.setdefault(Code.REFUSED, []).append((point.value, f"{point.refused}."))
    notes = []
    for code, ((value, message), *others) in by_code.items():
        later = ", ".join(dict.fromkeys(f"{other:.8g}" for other, _ in others if other != value))
        notes.append(
            Note(code=code, message=f"At {value:.8g}{f' (and likewise at {later})' if later else ''}: {message}")
        )
    return notes
