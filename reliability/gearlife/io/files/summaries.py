"""Finds the rows and columns of a table that only sum up others, by their arithmetic and by their label.

A finding that is not `sure` has two plausible readings: the reader asks, or warns.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from gearlife.arrays import Array
from gearlife.io.files.vocabulary import mentions, says_only, words_of

SummaryKind = Literal["total", "mean", "extreme", "spread", "limit"]

SUMMARY_WORDS: dict[SummaryKind, str] = {
    "total": "a total",
    "mean": "a mean",
    "extreme": "a minimum or maximum",
    "spread": "a measure of scatter",
    "limit": "a limit",
}

_MOST_AT_AN_END = 8
_MOST_COMPARED_ANEW = 2000
_SEARCHED_AT_ONCE = 256
_NO_CHANCE_FROM_LINES = 8
_LONGEST_LABEL_WORDS = 5


@dataclass(frozen=True)
class SummaryLine:
    """A row, or a column, that may sum up the others."""

    index: int
    kind: SummaryKind
    labelled: bool
    """Its label names that kind."""
    agreeing: tuple[int, ...]
    """The places in it whose number is that statistic of the other lines."""
    whole: bool
    """Each of its numbers is some statistic of the other lines."""
    sure: bool

    @property
    def is_only_named_so(self) -> bool:
        """As a load case `peak` is, whose numbers are its own."""
        return self.labelled and self.kind != "total" and not (self.sure or self.whole)


def summary_label(text: str) -> SummaryKind | None:
    """What a short label such as `Fleet total`, `Mittelwert` or `最大値` says."""
    if len(words_of(text).split()) > _LONGEST_LABEL_WORDS:
        return None
    return next((kind for kind in get_args(SummaryKind) if mentions(text, kind)), None)


def summary_rows(values: Array, labels: Sequence[str] = ()) -> list[SummaryLine]:
    """Of `values[row, column]`, with NaN for no number. `labels` holds each row's text, or '' where it has none.

    Arithmetic alone finds summaries at either end of the table, and subtotals. A label counts anywhere, but a row
    called `max` whose numbers disagree is not `sure`: it may be a load case.
    """
    values = np.where(np.isfinite(values) & (np.abs(values) < 1e100), values, np.nan)
    named = {row: kind for row, label in enumerate(labels) if label and (kind := summary_label(label))}
    found = _found(values, labels, named)
    # A row that is only called `peak` or `mean` is data, which the totals count in.
    filled = np.isfinite(values).sum(axis=1)
    data = {row for row, kind in named.items() if kind != "total" and len(found[row].agreeing) < filled[row]}
    # Of `light`, `mean` and `heavy`, the third is the sum of the others by chance.
    if data and len(values) > 3:
        again = _found(values, labels, {row: kind for row, kind in named.items() if row not in data})
        better = {
            row: line
            for row, line in again.items()
            if row not in data and (row not in found or len(line.agreeing) > len(found[row].agreeing))
        }
        if any(line.sure for line in better.values()):
            better |= {row: replace(found[row], whole=False, sure=False) for row in data if named[row] == "extreme"}
        found |= better
    return [found[row] for row in sorted(found)]


def _found(values: Array, labels: Sequence[str], named: dict[int, SummaryKind]) -> dict[int, SummaryLine]:
    plain = [row for row in np.flatnonzero(np.isfinite(values).any(axis=1)).tolist() if row not in named]
    found = _subtotals(values, plain) or _subtotals(values, plain[::-1])
    plain = [row for row in plain if row not in found]
    for order in (plain, plain[::-1]):
        found |= _at_the_end(values, [row for row in order if row not in found])
    body = np.array([row for row in plain if row not in found or not found[row].sure], dtype=int)
    whole_table, previous = _statistics(values[body]), -1
    for row, kind in named.items():
        section = _statistics(values[body[np.searchsorted(body, previous) : np.searchsorted(body, row)]])
        readings = [whole_table, section]
        if len(values) <= _MOST_COMPARED_ANEW:
            # A row above that is called `max` may have been data.
            readings.append(_statistics(values[[at for at in range(row) if at not in found or not found[at].sure]]))
        line = max((_compared(values, row, of, kind) for of in readings), key=lambda line: len(line.agreeing))
        proven = bool(line.agreeing) and (kind == "total" or line.whole)
        sure = proven or (kind in ("total", "spread") and says_only(labels[row], kind))
        found[row], previous = replace(line, labelled=True, sure=sure), row
    return found


def summary_columns(values: Array, headings: Sequence[str] = ()) -> list[SummaryLine]:
    """The same across columns of one quantity. A column that stays level while another varies is a limit line."""
    spans = np.fmax.reduce(values, initial=-np.inf) - np.fmin.reduce(values, initial=np.inf)
    level = (spans == 0) & (np.isfinite(values).sum(axis=0) > 2) & (spans > 0).any()
    found = {line.index: line for line in summary_rows(np.where(level, np.nan, values).T, headings)}
    # A mean may also follow the first few columns, with more after it.
    for column in (column for column in range(2, min(values.shape[1], _SEARCHED_AT_ONCE)) if column not in found):
        line = _compared(values.T, column, _statistics(values.T[:column]), "mean")
        if line.sure:
            found[column] = line
    for column in np.flatnonzero(level).tolist():
        places = tuple(np.flatnonzero(np.isfinite(values[:, column])).tolist())
        kind = found[column].kind if column in found else "limit"
        found[column] = SummaryLine(column, kind, column in found, places, whole=True, sure=True)
    return [found[column] for column in sorted(found)]


def cumulative_steps(shares: Array, whole: float | None = None) -> Array | None:
    """The shares that these would be the running sum of, from either end; None where they cannot be one.

    Shares of a `whole`, such as 100 for percentages, must end at it.
    """
    if len(shares) < 2 or not np.isfinite(shares).all():
        return None
    order = 1 if shares[-1] > shares[0] else -1
    steps = np.diff(shares[::order], prepend=0)
    if (steps < 0).any() or not steps[1:].any() or (whole and abs(shares.max() / whole - 1) > 0.005):
        return None
    return steps[::order]


_Statistics = tuple[int, list[tuple[SummaryKind, Array]]]


def _statistics(body: Array) -> _Statistics:
    """The count of lines, and each statistic of each place."""
    counts = np.isfinite(body).sum(axis=0)
    if not counts.any():
        return 0, []
    counts = np.where(counts > 1, counts, np.nan)
    total = np.nansum(body, axis=0) + 0 * counts
    squares = np.nansum((body - total / counts) ** 2, axis=0)
    return len(body), [
        ("total", total),
        ("mean", total / counts),
        ("extreme", np.fmax.reduce(body)),
        ("extreme", np.fmin.reduce(body)),
        ("spread", np.sqrt(squares / (counts - 1))),
        ("spread", np.sqrt(squares / counts)),
    ]


def _rounding(numbers: Array) -> Array:
    """Half of the last digit shown, but at most a tenth of the number."""
    half = np.zeros(len(numbers))
    for digits in range(6, -1, -1):
        half[np.abs(numbers - numbers.round(digits)) < 1e-9] = 0.5 * 10.0**-digits
    rounding: Array = np.fmin(half, 0.1 * np.abs(numbers)) + 1e-14 * np.abs(numbers) + 1e-7
    return rounding


def _compared(values: Array, row: int, of: _Statistics, kind: SummaryKind | None = None) -> SummaryLine:
    """How far the row agrees with the statistic `kind`, or else with the one that fits it best."""
    (count, statistics), numbers = of, values[row]
    if not count:
        return SummaryLine(row, kind or "total", False, (), whole=False, sure=False)
    rounding = _rounding(numbers)
    matches = [(its_kind, np.abs(numbers - figures) <= rounding) for its_kind, figures in statistics]
    whole = bool((np.any([match for _, match in matches], axis=0) | np.isnan(numbers)).all())
    # Zeros, and a mean of equal numbers, prove nothing.
    varies = statistics[2][1] > statistics[3][1]
    telling = [(its, match & (numbers != 0) & (varies | (its == "total"))) for its, match in matches]
    best, match = max(
        (pair for pair in telling if kind in (None, pair[0])),
        key=lambda pair: (pair[0] == "total" and pair[1].any(), pair[1].sum()),
        default=(kind or "total", np.zeros(0, dtype=bool)),
    )
    agreeing = tuple(np.flatnonzero(match).tolist())
    additive = [match for its, match in matches if its in ("total", "mean", best)]
    explained = bool((np.any(additive, axis=0) | np.isnan(numbers)).all())
    # In a short ramp, the third row is the sum of the first two by chance.
    sure = explained and len(agreeing) > 1 and (count - 1) * len(agreeing) >= 4 and best != "extreme"
    if best == "total" and whole and count >= _NO_CHANCE_FROM_LINES:
        # One sum is proof enough where it towers over many lines.
        sure = sure or bool((match & (numbers > 3 * np.abs(statistics[2][1]))).any())
    return SummaryLine(row, best, False, agreeing, whole, sure)


def _at_the_end(values: Array, rows: list[int]) -> dict[int, SummaryLine]:
    """The longest run of last rows that all sum up those before them."""
    for length in range(min(_MOST_AT_AN_END, len(rows) - 2), 0, -1):
        body = values[rows[:-length]]
        of = _statistics(body)
        lines = [_compared(values, row, of) for row in rows[-length:]]
        is_new = [not (body == values[line.index]).all(axis=1).any() for line in lines]
        if length == 1 and lines[0].kind == "total" and lines[0].agreeing:
            return {lines[0].index: lines[0]}
        # One number that equals a mean or an extreme is common in plain data.
        fitting = all(line.whole and len(line.agreeing) > (line.kind != "total") for line in lines)
        if fitting and (all(is_new) or any(line.sure and new for line, new in zip(lines, is_new, strict=True))):
            return {line.index: line for line in lines}
    return {}


def _subtotals(values: Array, rows: list[int]) -> dict[int, SummaryLine]:
    """Rows that total the section above them, where a table has several such sections."""
    found: dict[int, SummaryLine] = {}
    numbers = values[rows]
    above = np.cumsum(np.nan_to_num(numbers), axis=0) - np.nan_to_num(numbers)
    start, place = 0, 2
    while place < len(rows):
        window = slice(place, place + _SEARCHED_AT_ONCE)
        running = above[window] - above[start]
        is_sum = (np.abs(numbers[window] - running) < 1e-3 * np.abs(running)).any(axis=1)
        place = window.stop
        for at in (window.start + np.flatnonzero(is_sum)[:_MOST_AT_AN_END]).tolist():
            line = _compared(values, rows[at], _statistics(numbers[start:at]), "total")
            if line.whole and line.agreeing:
                found[rows[at]], start, place = line, at + 1, at + 3
                break
    # Short sections prove little each, but much together.
    if sum(len(line.agreeing) - 1 for line in found.values()) >= 4:
        found = {row: replace(line, sure=line.sure or len(line.agreeing) > 1) for row, line in found.items()}
    return found if len(found) > 1 else {}
