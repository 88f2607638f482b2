"""The text of docs/validation.md."""

import re
from collections import Counter
from itertools import groupby
from pathlib import Path

from validation.row import Row

PATH = Path(__file__).resolve().parents[1] / "docs" / "validation.md"

_OPENING = """\
# Validation

**The absolute failure probabilities rest on assumed scatter of strength, and have not been validated against a field
population.** The figures below test stresses, strengths and factors, mostly against other people's calculations. None
confirms a probability, and the only test results among them, the bench gears and the rollers' "actual" factors, are
not reproduced. Use a probability to compare designs and to rank risks, and calibrate `analysis.strength_scatter` on
your own failures before you rely on its size.

`python -m validation` writes this page from the modules in `validation/`, and a test fails when it is out of date.
The standards' figures come to us through programs, textbooks and transcriptions. The seven bench gears are set
against every deep contact method in [Deep contact](deep-contact.md#seven-bench-gears).

One published report gives stresses of a planetary stage: a spur one with a fixed ring, by ISO 6336:2006. **No published
stress confirms** an internal gear by the 2019 edition or with helical teeth, a stage with a fixed carrier or sun, an
idler, or the load sharing that follows from pin position errors. The same holds for two through-hardened gears in
mesh, and for any through-hardened gear by GOST. A result that rests on one of these says so in its assumptions.
"""
_LEGEND = """\
`Gap` is ours over the published figure, less 1. The tests hold it within `Held to`. That is at most the rounding of
the printed digits or 0.1 %, whichever is more, unless a note says why the source is less precise. Any other figure is
not reproduced, however small its gap, and its test is an expected failure. Stresses are in MPa and lengths in mm
unless the row says otherwise. A number in brackets points to a note above.
"""
_COMPUTED_COLUMNS = (3, 4)
_NUMBER = re.compile(r"[-+]?\d+(?:\.(\d*))?(?:e([-+]\d+))?")


def document(rows: list[Row]) -> str:
    rows = sorted(rows, key=lambda row: row.topic.lower())
    missed, held = ([row for row in rows if row.reproduced == wanted] for wanted in (False, True))
    remarks = dict.fromkeys(_note_of(row) for row in missed + held if row.remark)
    notes = {key: number for number, key in enumerate(remarks, start=1)}
    parts = [
        _OPENING,
        _counts(held, missed),
        "## What we do not reproduce\n",
        _note_list(missed, notes),
        "## Notes on the figures that we do reproduce\n",
        _note_list([row for row in held if row.remark], notes),
        "## Every figure\n",
        _LEGEND,
        _table(["Figure", "Published", "Ours", "Gap, %", "Held to, %", "Note"], _figures(rows, notes)),
    ]
    return "\n".join(parts)


def stale_lines(written: str, fresh: str) -> list[str]:
    """The lines that differ by more than one unit in the last digit of a figure of ours, which machines may do."""
    old, new = written.splitlines(), fresh.splitlines()
    if len(old) != len(new):
        return [f"{len(old)} lines, where there should be {len(new)}"]
    return [line for line, wanted in zip(old, new, strict=True) if not _same_line(line, wanted)]


def _same_line(line: str, wanted: str) -> bool:
    cells, wanted_cells = line.split("|"), wanted.split("|")
    return len(cells) == len(wanted_cells) and all(
        cell == other or (len(cells) == 8 and column in _COMPUTED_COLUMNS and _same_figure(cell.strip(), other.strip()))
        for column, (cell, other) in enumerate(zip(cells, wanted_cells, strict=True))
    )


def _same_figure(text: str, wanted: str) -> bool:
    found = _NUMBER.fullmatch(wanted)
    if not (found and _NUMBER.fullmatch(text)):
        return False
    last_digit = 10.0 ** (int(found[2] or 0) - len(found[1] or ""))
    return abs(float(text) - float(wanted)) < 1.5 * last_digit


def _note_of(row: Row) -> tuple[bool, str, str]:
    return row.reproduced, row.source, row.remark


def _counts(held: list[Row], missed: list[Row]) -> str:
    by_topic = [Counter(row.topic for row in rows) for rows in (held, missed)]
    topics = sorted(by_topic[0] | by_topic[1], key=str.lower)
    lines = [[topic, *(str(counts[topic]) for counts in by_topic)] for topic in topics]
    return _table(["Topic", "Reproduced", "Not reproduced"], lines)


def _note_list(rows: list[Row], notes: dict) -> str:
    lines = []
    for key in dict.fromkeys(map(_note_of, rows)):
        first, *others = (row for row in rows if _note_of(row) == key)
        more = f", and {len(others)} more" if others else ""
        lines.append(f"- [{notes[key]}] *{first.source}: {first.quantity}{more}.* {first.remark}\n")
    return "".join(lines)


def _figures(rows: list[Row], notes: dict) -> list[list[str]]:
    lines = []
    for (topic, source), group in groupby(rows, key=lambda row: (row.topic, row.source)):
        lines.append([f"**{topic}: {source}**", *[""] * 5])
        for row in group:
            ours = gap = "–"
            if row.ours is not None:
                ours = f"{row.ours:#.5g}".rstrip(".")
                gap = f"{round(100 * (row.ours / row.published - 1), 2) + 0.0:+.2f}"
            held = f"{100 * row.tolerance:.2g}" if row.reproduced else "**not reproduced**"
            note = f"[{notes[_note_of(row)]}]" if row.remark else ""
            lines.append([row.quantity, f"{row.published:.12g}", ours, gap, held, note])
    return lines


def _table(headings: list[str], lines: list[list[str]]) -> str:
    rule = ["---", *["---:"] * (len(headings) - 1)]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (headings, rule, *lines))
