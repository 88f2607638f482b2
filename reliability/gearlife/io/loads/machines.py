"""One machine's rows in an export of several: selects them by `where`, and notices when nobody did."""

import contextlib
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.case.load_file import FileOptions
from gearlife.errors import InputError
from gearlife.io.files.vocabulary import consists_of, mentions, normalised
from gearlife.io.loads.columns import Choice, column_called
from gearlife.io.loads.head import Head
from gearlife.io.loads.source import Column
from gearlife.result.codes import Code

_MOST_WATCHED = 3
_MOST_LOOKED_AT = 100
_MOST_MACHINES = 1000
_NAMED = 10


def _as_labels(column: Column) -> Column:
    """Names such as 7, 8 and 8a share a column. A source that stores numbers still gives them as they are."""
    return replace(column, kind="text")


def _is_called_machine(column: Column) -> bool:
    """`Turbine` and `Gearbox no.` are, but `Turbine state` is not."""
    return column.heading.mentions("machine") and consists_of(column.heading.name, "machine", "name", "row_number")


def _may_head_blocks(column: Column) -> bool:
    """Whether nothing says that the column holds anything but machines. Their numbers come first in a row."""
    return (column.kind == "text" or column.index == 0) and not column.heading.mentions("row_number", "state", "travel")


def _are_like_ids(texts: Sequence[str]) -> bool:
    """As `P-101` and `P-102` are, or `A` and `B`, but not `Step 1` and `Step 2`."""
    stems = {re.sub(r"\d+|(?<![^\W\d_])[A-ZА-Я]$", "9", text) for text in texts}
    is_series = len(stems) <= 1 and not any(mentions(stem, "row_number", "state") for stem in stems)
    return is_series or all(mentions(text, "machine") for text in texts)


def _plain(text: str) -> str | float:
    with contextlib.suppress(ValueError):
        return float(text)
    return normalised(text).casefold()


def _shown(column: Column, codes: Sequence[float]) -> str:
    texts = list(column.texts)
    names = [repr(texts[int(code)][:40]) if texts else f"{code:g}" for code in codes[:_NAMED]]
    return ", ".join(names) + (" and more" if len(codes) > _NAMED else "")


class Selection:
    """The rows that meet `where`. Several values for one column are alternatives."""

    def __init__(self, columns: Sequence[Column], options: FileOptions) -> None:
        self._wanted: dict[Column, list[str]] = {}
        for name, value in options.conditions:
            self._wanted.setdefault(column_called(columns, name, "where"), []).append(value)
        self.columns = list(self._wanted)
        self.read = [_as_labels(column) for column in self.columns]

    def rows(self, values_of: Callable[[Column], Array]) -> NDArray[np.bool_]:
        meeting = [np.isin(values_of(column), self._codes(column, wanted)) for column, wanted in self._pairs()]
        rows: NDArray[np.bool_] = np.all(meeting, axis=0)
        return rows

    def _pairs(self) -> list[tuple[Column, list[str]]]:
        return list(zip(self.read, self._wanted.values(), strict=True))

    @staticmethod
    def _codes(column: Column, wanted: list[str]) -> list[float]:
        if not column.texts:
            return [number for number in map(_plain, wanted) if isinstance(number, float)]
        # 1.1 and 1.10 may be two machines, so a text that stands there as written wins.
        loose = {_plain(value) for value in wanted if value not in column.texts}
        exact = [column.texts[value] for value in wanted if value in column.texts]
        return [*exact, *(code for text, code in column.texts.items() if loose and _plain(text) in loose)]

    def in_words(self) -> str:
        return " and ".join(f"{one.label} is {' or '.join(map(repr, wanted))}" for one, wanted in self._pairs())

    def check(self, rows: int) -> None:
        """Refuses a value that the file does not hold, once it has all been read."""
        absent = [(one, value) for one, wanted in self._pairs() for value in wanted if not self._codes(one, [value])]
        if absent or not rows:
            column = absent[0][0] if absent else self.read[0]
            finding = f"{column.label} is {absent[0][1]!r}" if absent else self.in_words()
            holds = f"; {column.label} holds {_shown(column, range(len(column.texts)))}" if column.texts else ""
            raise InputError(f"there is no row in which {finding}{holds}", "where")


class Watch:
    """Follows a column that may name machines.

    A name that changes while the clock stands still or goes back is another machine's; a state such as `running`
    changes as the clock advances. Machines may also follow one another, each in one block under a name like an id.
    """

    def __init__(self, column: Column) -> None:
        self.column = _as_labels(column)
        self._is_named = _is_called_machine(column)
        self._is_text = column.kind == "text" and not column.heading.mentions("row_number")
        self._may_head_blocks = _may_head_blocks(column)
        self._codes: set[float] = set()
        self._last = np.empty((2, 0))
        self._rows = self._changes = self._direction = 0
        self._changes_by_step = np.zeros(3, dtype=int)
        """Of the changes, how many come with a step back, none, and a step forward."""

    def add(self, labels: Array, clock: Array | None) -> None:
        if len(self._codes) > _MOST_MACHINES:
            return
        rows = np.array([labels, np.zeros(len(labels)) if clock is None else clock])
        rows = rows[:, np.isfinite(rows).all(axis=0)]
        self._rows += rows.shape[1]
        rows = np.hstack([self._last, rows])
        changes, steps = np.diff(rows[0]) != 0, np.sign(np.diff(rows[1])).astype(int)
        self._codes |= {*rows[0, :1].tolist(), *np.unique(rows[0, 1:][changes]).tolist()}
        self._changes += int(changes.sum())
        self._direction += int(steps.sum())
        if clock is not None:
            self._changes_by_step += np.bincount(steps[changes] + 1, minlength=3)
        self._last = rows[:, -1:]

    @property
    def pools_machines(self) -> bool:
        if not 2 <= len(self._codes) <= min(self._rows / 2, _MOST_MACHINES):
            return False
        advancing = self._changes_by_step[0 if self._direction < 0 else 2]
        halts = self._changes_by_step.sum() - advancing
        # Under a coarse clock, any channel changes now and then while the time stands still.
        at_one_time = self._changes_by_step[1] > 0.5 * halts
        is_interleaved = self._changes > 0.6 * (self._rows - 1)
        takes_turns = self._is_text and self._changes == self._rows - 1 and self._rows >= 3 * len(self._codes)
        if takes_turns and all(len(text) < 3 or text[-1].isdigit() for text in self.column.texts):
            return True
        is_in_blocks = self._changes == len(self._codes) - 1 and self._rows >= 3 * len(self._codes)
        if is_in_blocks and self._may_head_blocks and _are_like_ids(list(self.column.texts)):
            return True
        return self._is_named or (halts >= 0.5 * self._changes and (is_interleaved or not at_one_time))

    def warn(self, choice: Choice) -> None:
        codes = sorted(self._codes)
        choice.reasons[self.column.index] = f"seems to name {len(codes)} machines"
        example = f"{self.column.title[:60] or self.column.index + 1}={_shown(self.column, codes[:1]).strip(chr(39))}"
        choice.warn(
            Code.LOAD_MACHINES_POOLED,
            f"{len(codes)} machines seem to be pooled, as {self.column.label} holds {_shown(self.column, codes)}; "
            f"to take one, set where to {example!r}",
        )


def watches(choice: Choice, head: Head, selecting: Sequence[Column]) -> list[Watch]:
    """For the unused columns that are likeliest to name machines."""
    used = {column.index for column in (*selecting, *(chosen.column for chosen in choice.chosen))}
    clock = choice.weight.column if choice.weight and choice.weight.role == "time" else None
    free = [one for one in choice.columns if one.index not in used and one.kind in ("text", "number")]
    free = [one for one in free if not one.heading.unit_text and not one.heading.hint]
    ranked: list[tuple[int, Column]] = []
    for column in sorted(free, key=lambda one: (not _is_called_machine(one), one.kind != "text"))[:_MOST_LOOKED_AT]:
        is_named, values = _is_called_machine(column), head.numbers(column)[0]
        if (
            not (is_named or clock or column.kind == "text" or _may_head_blocks(column))
            or 2 * len(np.unique(values)) > len(values)
            or (values != values.round()).any()
        ):
            continue
        trial = Watch(column)
        rows = head.numbers(trial.column, clock) if clock else head.numbers(trial.column)
        trial.add(rows[0], rows[1] if clock else None)
        # A machine's rows may fill the whole head.
        may_change = is_named or (clock and column.kind == "text") or _may_head_blocks(column)
        if trial.pools_machines or (len(values) >= 100 and may_change):
            ranked.append((0 if trial.pools_machines else 1, column))
    return [Watch(column) for _, column in sorted(ranked, key=lambda pair: pair[0])[:_MOST_WATCHED]]
