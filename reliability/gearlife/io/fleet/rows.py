"""Which rows of a fleet table are no gearboxes: units, titles, footnotes and totals."""

import contextlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from gearlife.arrays import Array
from gearlife.case.fleet import plain_text
from gearlife.case.units import unit_of
from gearlife.errors import InputError
from gearlife.io.files.layout import is_bracketed
from gearlife.io.files.numbers import DecimalMark, StoredNumber, decimal_marks, is_missing, is_number
from gearlife.io.files.scales import split_scale
from gearlife.io.files.summaries import SUMMARY_WORDS, SummaryLine, summary_rows
from gearlife.io.files.tables import Row
from gearlife.io.files.vocabulary import mentions, parse_unit, says_only
from gearlife.io.fleet.cells import cell_value
from gearlife.io.fleet.columns import Columns
from gearlife.result.codes import Code
from gearlife.result.fleet import FleetNote

_ROWS_NAMED = 5
_LAST_ROWS = 8
_DIGITS = re.compile(r"\d+")
_MOST_HOURS = 900_000
"""A hundred years without a stop."""
_MAY_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")


@dataclass
class RowFindings:
    """`refused` says, by row number, why a row is no gearbox. `doubts` lists the rows that each warning is about."""

    refused: dict[int, InputError] = field(default_factory=dict)
    doubts: dict[tuple[Code, str], list[Row]] = field(default_factory=dict)

    def doubt(self, row: Row, code: Code, message: str) -> None:
        self.doubts.setdefault((code, message), []).append(row)

    def warnings(self, id_place: int, kept: set[int]) -> Iterator[FleetNote]:
        for (code, message), doubted in self.doubts.items():
            if rows := [row for row in doubted if row.number in kept]:
                names = ", ".join(f"{row.cells[id_place][:60]} (row {row.number})" for row in rows[:_ROWS_NAMED])
                more = f" and {len(rows) - _ROWS_NAMED} more" if len(rows) > _ROWS_NAMED else ""
                yield FleetNote(code=code, message=plain_text(f"{names}{more}: {message}"), gearboxes=len(rows))


def is_row_of_units(row: Row, id_place: int) -> bool:
    others = [cell for place, cell in enumerate(row.cells) if place != id_place and not is_missing(cell)]
    name = row.cells[id_place]
    is_no_id = is_missing(name) or (bool(others) and (is_bracketed(name) or says_only(name, "unit")))
    if not is_no_id or any(map(is_number, others)):
        return False
    return not others or any(
        is_bracketed(cell)
        or parse_unit(split_scale(cell)[1])
        or mentions(cell, "calendar", "thousand")
        or split_scale(cell)[0] != 1
        for cell in others
    )


def findings_in(rows: Sequence[Row], columns: Columns, decimal: DecimalMark | None, is_stated: bool) -> RowFindings:
    """`is_stated` says that the user gave the decimal mark."""
    findings, id_place = RowFindings(), columns.inputs["id"]
    rows = [row for row in rows if not row.fault and row.cells[id_place]]
    forms = [_DIGITS.sub("9", row.cells[id_place][:100]) for row in rows]
    shape_of = {form: re.sub(r"[^\W\d]+", "a", form) for form in set(forms)}
    shapes = [shape_of[form] for form in forms]
    ((usual, count),) = Counter(shapes).most_common(1) or [("", 0)]
    # An id that is numbered like most others is a gearbox's, even if it reads SUM-01 or SD-7.
    stems = [form.replace("9", "") for form in forms]
    totals = {stem for stem in set(stems) if len(stem.strip(" -_")) > 3 and mentions(stem, "total")}
    is_usual = [
        shape == usual and "9" in usual and count > 1 and stem not in totals
        for shape, stem in zip(shapes, stems, strict=True)
    ]
    _find_bare_rows(findings, rows, columns, is_usual)
    labels = ["" if plain else row.cells[id_place] for row, plain in zip(rows, is_usual, strict=True)]
    for index in range(len(rows))[-_LAST_ROWS:]:
        labels[index] = _word_beside(rows, index, columns) or labels[index]
    values = _numbers(rows, columns, decimal)
    lines = {line.index: line for line in (*_means_of_usual(values, is_usual), *summary_rows(values, labels))}
    for line in lines.values():
        _judge(findings, rows[line.index], line, labels[line.index], any(is_usual), len(rows))
    _find_second_table(findings, rows, columns, is_usual)
    if "hours" in columns.numeric:
        odd_ids = {at: row.cells[id_place] for at, row in enumerate(rows) if not is_usual[at]}
        _find_other_figures(findings, rows, values[:, list(columns.numeric).index("hours")], odd_ids)
    if not is_stated:
        _find_thousands(findings, rows, columns, decimal)
    return findings


def _word_beside(rows: Sequence[Row], index: int, columns: Columns) -> str:
    """Where rows are numbered to the end, the word Total stands under a label. A site of that name repeats."""
    for place in columns.labels.values():
        cell = rows[index].cells[place]
        if cell.isalpha() and says_only(cell, "total", "mean") and sum(row.cells[place] == cell for row in rows) == 1:
            return cell if rows[index].cells[columns.inputs["id"]].isdecimal() else ""
    return ""


def _means_of_usual(values: Array, is_usual: list[bool]) -> Iterator[SummaryLine]:
    """One number that is the mean of the others proves little, unless its row's id is of another form."""
    numbers = values[is_usual, 0][np.isfinite(values[is_usual, 0])]
    for index in range(len(values))[-_LAST_ROWS:] if len(set(numbers)) > 1 else ():
        if not is_usual[index] and np.isclose(values[index, 0], numbers.mean(), rtol=2e-3):
            yield SummaryLine(index, "mean", labelled=False, agreeing=(0,), whole=False, sure=False)


def _find_other_figures(findings: RowFindings, rows: Sequence[Row], hours: Array, odd_ids: dict[int, str]) -> None:
    """Under the hours may stand a code for no data, or beside an id of another form, a count or a design life."""
    usual = len(rows) - len(odd_ids)
    figures = {at for at, name in odd_ids.items() if usual and (hours[at] == usual or mentions(name, "nameplate"))}
    for index in sorted(figures | set(np.flatnonzero(hours > _MOST_HOURS).tolist())):
        message = "This is screened as a gearbox, but its hours look like a limit, a count or a code. If so, remove it."
        findings.doubt(rows[index], Code.FLEET_ROW, message)


def _find_second_table(findings: RowFindings, rows: Sequence[Row], columns: Columns, is_usual: list[bool]) -> None:
    """It starts after a blank line, with a row of words."""
    start, hours = 0, columns.inputs.get("hours")
    for (above, row), usual in zip(pairwise(rows), is_usual[1:], strict=True):
        has_words = hours is not None and not is_missing(row.cells[hours]) and not any(map(is_number, row.cells))
        if row.number > above.number + 1 and has_words and not usual and not re.search(r"\d", row.cells[hours or 0]):
            start = 0 if row.number in findings.refused else row.number
        elif start and not usual:
            message = f"This is screened as a gearbox, but row {start} may start another table. If so, remove that."
            findings.doubt(row, Code.FLEET_ROW, message)


def _find_bare_rows(findings: RowFindings, rows: Sequence[Row], columns: Columns, is_usual: list[bool]) -> None:
    """A title or a footnote fills the first column alone, or, where its cells are merged, repeats itself."""
    id_place, hours = columns.inputs["id"], columns.inputs.get("hours")
    is_bare = [
        (filled := [cell for cell in row.cells if cell]) == filled[:1] or (len(set(filled)) == 1 and " " in filled[0])
        for row in rows
    ]
    has_hours = hours is not None and any(row.cells[hours] for row, bare in zip(rows, is_bare, strict=True) if not bare)
    lengths = [len(row.cells[id_place]) for row in rows]
    longest = max((length for length, bare in zip(lengths, is_bare, strict=True) if not bare), default=0)
    longest = longest or 2 * int(np.median(lengths or [0]))
    for row, bare, usual in zip(rows, is_bare, is_usual, strict=True):
        name = row.cells[id_place]
        if name.lower() == columns.uses[id_place].name.lower() and not any(map(is_number, row.cells)):
            findings.refused[row.number] = InputError("the row repeats the header; remove it")
        elif bare and has_hours:
            findings.refused[row.number] = InputError(
                "is empty, and the row holds only an id, like a title or a footnote; remove it, or give the gearbox's "
                "hours (0 for a new one)",
                "hours",
            )
        elif has_hours and hours is not None and not row.cells[hours]:
            message = "The hours are empty, so the gearbox is taken as new. Give its hours, or 0 if it is new."
            findings.doubt(row, Code.FLEET_ROW, message)
        elif bare and not usual and ((any(is_usual) and not re.search(r"\d", name)) or len(name) > longest + 5):
            message = (
                "The row holds only an id, and is screened as a gearbox. Remove it if it is a title or a footnote."
            )
            findings.doubt(row, Code.FLEET_ROW, message)


def _numbers(rows: Sequence[Row], columns: Columns, decimal: DecimalMark | None) -> Array:
    values = np.full((len(rows), max(len(columns.numeric), 1)), np.nan)
    for column, (key, place) in enumerate(columns.numeric.items()):
        known: dict[str, float] = {}
        for cell in {row.cells[place] for row in rows if not row.cells[place].startswith(("{", "["))}:
            with contextlib.suppress(InputError):
                if isinstance(value := cell_value(key, cell, decimal), float):
                    known[cell] = value
        values[:, column] = [known.get(row.cells[place], np.nan) for row in rows]
    return values


def _judge(findings: RowFindings, row: Row, line: SummaryLine, label: str, stands_out: bool, count: int) -> None:
    """`label` is empty for an id of the usual form. Where there is such a form, any other id `stands_out`."""
    is_word = not re.search(r"\d", label)
    sums = line.kind == "total" and bool(line.agreeing)
    if line.labelled:
        is_plain = (is_word and says_only(label, "total", "mean")) or (stands_out and line.kind == "total")
        is_summary = is_plain or sums or (bool(line.agreeing) and line.whole and is_word)
        is_doubtful = (
            line.kind == "total" or (is_word and says_only(label, line.kind)) or (stands_out and line.kind == "mean")
        )
    else:
        is_summary = bool(label) and (line.sure or (sums and is_word and (stands_out or count > 4)))
        # In a short table of round hours, one gearbox often has the sum of the others.
        is_doubtful = (
            line.sure or (sums and (bool(label) or count > 5)) or (stands_out and bool(label) and line.kind == "mean")
        )
    what = "a row of totals" if line.kind == "total" else f"{SUMMARY_WORDS[line.kind]} of the other rows"
    if is_summary:
        findings.refused[row.number] = InputError(f"looks like {what}; remove it, or give the gearbox another id", "id")
    elif is_doubtful:
        findings.doubt(row, Code.FLEET_ROW, f"This may be {what}, but is screened as a gearbox. If it is, remove it.")


def _find_thousands(findings: RowFindings, rows: Sequence[Row], columns: Columns, decimal: DecimalMark | None) -> None:
    """`41.000` has been read as 41, and no cell of its own column proves that."""
    mark, other = (".", "comma") if decimal == "point" else (",", "point")
    for key, place in columns.numeric.items():
        unit = unit_of(key)
        if not unit or not unit.in_thousands or decimal_marks(row.cells[place] for row in rows):
            continue
        message = ""
        for row in rows:
            found = _MAY_BE_THOUSANDS.match(row.cells[place])
            if found and found[1] == mark and not isinstance(row.cells[place], StoredNumber):
                message = message or (
                    f"In {key}, {found[0]} is read as {float(found[0].replace(',', '.')):g}, but may mean "
                    f"{found[0].replace(mark, '')}. If so, remove the separators, or set decimal to {other}; if not, "
                    f"set decimal to {decimal}."
                )
                findings.doubt(row, Code.FILE_NUMBER, message)
