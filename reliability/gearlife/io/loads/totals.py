"""Which rows of a load table only sum up the others. Those in doubt stay in, with a warning."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from gearlife.arrays import Array
from gearlife.io.files.layout import kind_of
from gearlife.io.files.summaries import SUMMARY_WORDS, SummaryKind, summary_label, summary_rows
from gearlife.io.files.vocabulary import words_of
from gearlife.result.codes import Code
from gearlife.result.parts import Note

_NAMED_ONE_BY_ONE = 12
_FEW_ROWS = 12
_ANY_SUMMARY = "a total or a statistic of other rows"


def label_of(cells: Sequence[str]) -> str:
    """The words before a row's first number. After it they are a remark."""
    for place, cell in enumerate(cells):
        if kind_of(cell) in ("number", "timestamp"):
            words = [cell for cell in cells[:place] if kind_of(cell) == "text"]
            return next((cell for cell in words if summary_label(cell)), words[0] if words else "")
    return ""


def reason_for(kind: SummaryKind, label: str) -> str:
    return f"{SUMMARY_WORDS[kind]} of other rows" + (f", {label[:40]!r}" if label else "")


def doubt(kind: SummaryKind, label: str, row: int) -> Note:
    name = f"row {row}" + (f", {label[:40]!r}," if label else "")
    message = f"{name} may be {SUMMARY_WORDS[kind]}, and is read as a load; if it is none, remove it"
    return Note(code=Code.LOAD_SUMMARY_ROW, message=message)


def _totals_the_time(row: Array, others: Array, is_labelled: bool) -> bool:
    """Whether the row sums one column, and has a label or a mean weighted by that column to go with it."""
    others, row = others[:, np.isfinite(others).all(axis=0)], row[np.isfinite(others).all(axis=0)]
    sums = np.flatnonzero(np.isclose(row, others.sum(axis=0), rtol=1e-4) & (others > 0).all(axis=0))
    for column in sums if len(others) > 2 else ():
        is_mean = np.isclose(row, np.average(others, axis=0, weights=others[:, column]), rtol=1e-3, atol=0)
        varies = np.ptp(others, axis=0) > 0.1 * np.abs(row)
        is_within = (row >= others.min(axis=0)) & (row <= others.max(axis=0))
        if np.delete(is_within, sums).all() and (is_labelled or (is_mean & varies).any()):
            return True
    return False


def summaries_in(values: Array, labels: Sequence[str], rows: Sequence[int]) -> tuple[dict[int, str], list[Note]]:
    """Of a whole table: why each row is left out, by its number, and the doubts about others."""
    values = np.where(np.abs(values) < 1e100, values, np.nan)
    lines, names = summary_rows(values, labels), Counter(map(words_of, labels))
    # A weighted mean agrees with no plain statistic, so a last row of that name is not yet known to be a load.
    last = len(values) - 1
    apart = [one.index for one in lines if not one.is_only_named_so or (one.kind == "mean" and one.index in (0, last))]
    plain = np.setdiff1d(np.flatnonzero(np.isfinite(values).any(axis=1)), apart).astype(int)
    always_filled = np.isfinite(values[plain]).all(axis=0)
    reasons, doubts = dict[int, str](), list[Note]()
    for line in lines:
        label, row = labels[line.index], rows[line.index]
        # Between `light` and `heavy`, `mean` is a load case.
        at_an_end = len(plain) > 0 and not plain[0] < line.index < plain[-1]
        has_blanks = bool(np.isnan(values[line.index, always_filled]).any())
        # A last row may well repeat the extremes of a long table, but not under a name of its own.
        stands_out = has_blanks or (len(words_of(label)) > 2 and names[words_of(label)] == 1)
        has_label = line.labelled and line.kind == "mean"
        totals_time = at_an_end and _totals_the_time(values[line.index], values[plain[plain != line.index]], has_label)
        if line.kind == "total":
            sure = line.sure or (line.whole and has_blanks)
        else:
            is_extreme = stands_out and line.whole and len(line.agreeing) > 2
            sure = at_an_end and (line.sure or is_extreme) and bool(line.agreeing)
        if sure or totals_time:
            kind: SummaryKind = "total" if totals_time else line.kind
            reasons[row] = reason_for(kind, label) if len(reasons) < _NAMED_ONE_BY_ONE else _ANY_SUMMARY
        elif line.labelled:
            # A case called `max` is a new extreme, unlike a statistic.
            if line.kind == "total" or (at_an_end and (line.kind != "extreme" or line.whole)):
                doubts.append(doubt(line.kind, label, row))
        elif line.whole and (
            (len(line.agreeing) > 1 and len(plain) > 3 and (stands_out or len(plain) <= _FEW_ROWS))
            or (line.kind == "total" and not at_an_end and names[words_of(label)] <= len(lines) and label)
        ):
            doubts.append(doubt(line.kind, label, row))
    return reasons, doubts[:_NAMED_ONE_BY_ONE]
