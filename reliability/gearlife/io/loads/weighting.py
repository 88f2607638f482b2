"""Finds what says how long each row lasts: a clock, a share of the time, or a count of revolutions.

A unit of time makes a column a candidate whatever it is called. Its values then tell a clock from a list of durations.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearlife.arrays import Array
from gearlife.case.load_file import FileOptions
from gearlife.errors import InputError
from gearlife.io.files.summaries import cumulative_steps
from gearlife.io.loads.binning import UNCHANGED_UP_TO_ROWS
from gearlife.io.loads.columns import Choice, Chosen, candidates, listed, named_column, with_unit
from gearlife.io.loads.head import Head
from gearlife.io.loads.headings import Role
from gearlife.io.loads.source import Column
from gearlife.result.codes import Code

_ROLES: tuple[Role, ...] = ("time", "share", "cycles")
_MEANINGS = ("a clock", "the time at each row", "revolutions")
_LONG_RUN = 30
"""A column that keeps rising for more rows than this is a clock or a counter, and no list of durations."""
_FEW_COLUMNS = 3
"""Among more unexplained columns than this, in a long record, each is taken for a measured channel."""

_Reading = tuple[Role, Column]


def choose_weight(choice: Choice, head: Head, options: FileOptions, free: Sequence[Column]) -> Chosen | None:
    """None where every row lasts as long as any other."""
    for role in _ROLES:
        if column := named_column(choice.columns, options, role):
            return _summed_or_not(with_unit(role, column, options, guessed=False), choice, head)
    allowed = [role for role in _ROLES if getattr(options, f"{role}_column") is None]
    fitting = candidates([column for column in free if column.kind != "empty"])
    is_sorted = _is_one_way(head.numbers(choice.load.column)[0], 1)
    readings = [
        (role, column)
        for column in sorted({column for role in allowed for column in fitting[role]}, key=lambda column: column.index)
        for role in _roles_of(column, head, [role for role in _ROLES if column in fitting[role]], is_sorted)
        if role in allowed
    ]
    if not readings and "share" in allowed:
        readings = [("share", column) for column in free if _holds_shares(column, head)]
    readings = _without_lesser(readings, choice, head)
    if len(readings) > 1:
        choices = "; or ".join(
            f"{role}_column to {listed(found)} ({meaning})"
            for role, meaning in zip(_ROLES, _MEANINGS, strict=True)
            if (found := [column for its_role, column in readings if its_role == role])
        )
        raise InputError(f"it is not clear how long each row lasts; set {choices}", f"{readings[0][0]}_column")
    if readings and readings[0][0] == "time" and _is_packed_clock(clock := readings[0][1], head):
        choice.reasons[clock.index] = "times of day without colons"
        message = f"{clock.label} seems to hold even times of day without colons, so every row counts as equally long"
        choice.warn(Code.LOAD_ROWS_EQUAL, f"{message}; if it is a plain number, set time_column")
        return None
    if readings:
        return _summed_or_not(with_unit(*readings[0], options, guessed=True), choice, head)
    if options.time_column is None and options.share_column is None:
        _doubt_equal_rows(choice, head, free)
    return None


def _is_one_way(values: Array, share: float = 0.9) -> bool:
    steps = np.diff(values)
    return bool(max(np.sum(steps >= 0), np.sum(steps <= 0)) >= share * len(steps) and steps.any())


def _is_even(values: Array, spread: float = 0.02) -> bool:
    """Whether most steps are alike, as those of a clock or a row number are."""
    steps = np.diff(values)
    steps = steps[steps != 0]
    return len(steps) > 1 and bool(np.mean(np.abs(steps - np.median(steps)) <= spread * abs(np.median(steps))) > 0.7)


def _is_packed_clock(column: Column, head: Head) -> bool:
    """Whether its steps are more even as hhmm or hhmmss: from 1250 to 1300 is ten minutes, and not fifty."""
    values = head.numbers(column)[0]
    if column.kind != "number" or column.heading.unit or len(values) < 5 or (values % 1).any():
        return False
    packed_steps = np.diff(values)
    for pairs in ([values // 100, values % 100], [values // 10_000, values // 100 % 100, values % 100]):
        steps = np.diff(np.polyval(pairs, 60))
        evenness = [np.mean(its == np.median(its)) for its in (steps, packed_steps)]
        if np.max(pairs[1:]) < 60 and evenness[0] > max(evenness[1], 0.8):
            return True
    return False


def _roles_of(column: Column, head: Head, by_name: list[Role], load_is_sorted: bool) -> list[Role]:
    """`Time` heads a clock in a record and a duration in a spectrum; the values tell which."""
    heading = column.heading
    if column.kind == "timestamp":
        return _roles_of_times(column, head)
    if column.kind == "text":
        column = replace(column, kind="number")
    # A column that would be used must not hide a garbled cell.
    values = head.values(column) if heading.hint else head.numbers(column)[0]
    values = values[np.isfinite(values)]
    steps, one_way, is_long = np.diff(values), _is_one_way(values), len(values) > UNCHANGED_UP_TO_ROWS
    if heading.mentions("cumulative") and len(values) and values[0] > 0 and (load_is_sorted or not is_long):
        return by_name[-1:] if "time" not in by_name else ["share"]
    if "time" not in by_name:
        is_counter = is_long and (steps >= 0).all() and steps.any() and not load_is_sorted
        return [] if is_counter and "cycles" in by_name else by_name
    if not values.any():
        return []
    if column.percentages or heading.quantity == "ratio":
        return ["share"]
    in_hours = heading.hint == "hours" or (heading.unit is not None and heading.unit.factor >= 3600)
    if one_way and len(values) > _LONG_RUN and heading.hint != "date":
        # The hours of a spectrum that is sorted by torque may rise or fall as steadily as a clock.
        falls, is_even = values[-1] < values[0], _is_even(values, 0.5)
        if falls and heading.hint == "hours" and load_is_sorted and not is_even:
            return ["share"]
        doubtful = (load_is_sorted and (in_hours or not is_even)) or (in_hours and falls and not is_even)
        like_clock = values[0] == 0 or (is_even and not falls and column.index == 0)
        return ["time", "share"] if doubtful and not like_clock else ["time"]
    if heading.hint == "date" or (is_long and heading.hint == "time" and not in_hours):
        return ["time"]
    ordered = np.diff(np.sort(values))
    is_grid = len(values) > 2 and ordered[0] > 0 and np.allclose(ordered, ordered[0], rtol=0.02)
    if one_way:
        # Days since 1900 and seconds since 1970 differ only in their last digits.
        is_serial = heading.hint == "time" and np.ptp(values) < 1e-3 * values.min()
        if values.min() == 0 == values[0] or is_serial or (column.index == 0 and not in_hours):
            return ["time"]
        return ["share"] if heading.hint == "hours" and not (is_grid and column.index == 0) else ["time", "share"]
    if len(values) > 1 and not in_hours and (is_grid or column.index == 0 or heading.hint is None):
        return ["time", "share"]
    return ["share"]


def _roles_of_times(column: Column, head: Head) -> list[Role]:
    """Cells such as `2:30` are times of day or lengths of time. With a date, they are a clock."""
    lengths = head.numbers(replace(column, durations=True))[0]
    if column.heading.hint == "share" or (column.heading.hint == "hours" and len(lengths) == 1):
        return ["share"]
    # Times of day that begin at midnight, advance evenly, or are all much alike make no sense as durations.
    if len(lengths) < 2 or lengths[0] == 0 or _is_even(lengths) or lengths.max() < 2 * lengths.min():
        may_be_share = column.heading.hint == "hours" and not _is_one_way(lengths) and not _is_even(lengths)
        return ["share"] if may_be_share and len(lengths) else ["time"]
    steps = np.diff(lengths)
    passes_midnight = (steps <= -43_200) & (lengths.max() <= 86_400)
    rises = np.sum((steps < 0) & ~passes_midnight) <= 0.1 * len(steps)
    if rises and (len(lengths) > _LONG_RUN or (steps < 0).any()):
        return ["time"]
    return ["share"] if column.heading.hint == "hours" and not rises else ["time", "share"]


def _whole_of(column: Column) -> float | None:
    """What all shares add up to, where the unit tells."""
    return 1 if column.percentages else 100 if column.heading.quantity == "ratio" else None


def _holds_shares(column: Column, head: Head) -> bool:
    """Whether a column that is named for nothing else adds up to a whole, or runs up to one."""
    heading = column.heading
    if column.kind != "number" or not column.title or heading.hint or (heading.unit_text and not _whole_of(column)):
        return False
    values = head.numbers(column)[0]
    if _whole_of(column) and heading.mentions("cumulative") and cumulative_steps(values, _whole_of(column)) is not None:
        return True
    # In a long record, some channel may add up to that by chance.
    tolerance = 0.006 if len(values) <= _LONG_RUN or _whole_of(column) else 1e-4
    adds_up = any(abs(values.sum() / whole - 1) < tolerance for whole in (1, 100))
    return bool(adds_up and np.count_nonzero(values) > 1 and values.min() >= 0)


def _without_lesser(readings: list[_Reading], choice: Choice, head: Head) -> list[_Reading]:
    """Drops the columns that another explains, and notes why."""

    def drop(columns: Sequence[Column], reason: str) -> None:
        if any(column not in columns for _, column in readings):
            choice.reasons |= {column.index: reason for column in columns}
            readings[:] = [reading for reading in readings if reading[1] not in columns]

    def those(*hints: str | None) -> list[Column]:
        return [column for _, column in readings if column.heading.hint in hints]

    def is_only(role: Role, column: Column) -> bool:
        return [its for its, other in readings if other is column] == [role]

    drop([column for _, column in readings if column.heading.mentions("cumulative")], "a running sum")
    clocks = [column for _, column in readings if is_only("time", column)]
    if len(clocks) > 1:
        drop([column for column in clocks if _holds_days(column, head)], "the date beside the time of day")
    if clocks:
        drop(those("frequency", "count"), "a channel beside the clock")
        drop([one for one in those("share") if _is_nil_under_load(one, choice, head)], "mostly 0 under load")
    if any(column.heading.hint != "hours" for column in clocks):
        rising = [column for column in those("hours") if (np.diff(head.numbers(column)[0]) >= 0).all()]
        drop([column for column in rising if column.kind == "number"], "a counter beside the clock")
    # The best column comes first: one that is named for its use, and needs no speed.
    ranked = sorted(readings, key=lambda pair: (pair[1].heading.hint is None, pair[1].heading.hint != "share"))
    for reading in ranked:
        if reading in readings and is_only(*reading):
            alike = [
                other[1] for other in readings if other[1] is not reading[1] and _agree(reading, other, choice, head)
            ]
            drop(alike, f"says the same as {reading[1].label}")
    nameless = list(dict.fromkeys(column for column in those(None) if column.kind == "number"))
    drop(nameless, "another time")
    rivals = [column for column in nameless if column.index in choice.reasons]
    if rivals := [one for one in rivals if np.diff(values := head.numbers(one)[0]).any() and not _is_one_way(values)]:
        message = f"{listed(rivals[:5])} is not used; if it says how long each row lasts, set share_column"
        choice.warn(Code.LOAD_COLUMN_UNUSED, message)
    return readings


def _is_nil_under_load(column: Column, choice: Choice, head: Head) -> bool:
    """As the duration of a shutdown is, which is not that of the row."""
    values, load = np.abs(head.numbers(column, choice.load.column))
    return not len(load) or bool(np.mean(values[load >= 0.5 * load.max()] == 0) > 0.5)


def _holds_days(column: Column, head: Head) -> bool:
    is_daily = column.kind == "timestamp" and not (head.numbers(column) % 86_400).any()
    return is_daily or (column.heading.hint == "date" and not column.heading.mentions("time"))


def _agree(first: _Reading, second: _Reading, choice: Choice, head: Head) -> bool:
    """Whether two columns give the rows the same proportions of time, or the second is the first's running sum."""
    if (first[0] == "time") != (second[0] == "time"):
        return False
    columns = [
        replace(column, durations=column.kind == "timestamp" and role != "time") for role, column in (first, second)
    ]
    values = head.numbers(*columns, *([choice.speed.column] if choice.speed else []))
    speed = np.fmax(np.abs(values[2]), 1e-9) if choice.speed else 1.0
    one, other = (
        np.diff(its) if role == "time" else its / speed if role == "cycles" else its
        for (role, _), its in zip((first, second), values, strict=False)
    )
    if len(one) < 2 or not one.sum():
        return False
    # The start and the end of events run in step too.
    if first[1].kind == second[1].kind == "timestamp" and first[0] == "time" and not _is_even(values[0]):
        return False
    rivals = [other] if first[0] == "time" else [other, cumulative_steps(other)]
    return any(
        np.allclose(one / one.sum(), rival / rival.sum(), rtol=0.02, atol=0.02 / len(one))
        for rival in rivals
        if rival is not None and rival.sum()
    )


def _summed_or_not(weight: Chosen, choice: Choice, head: Head) -> Chosen:
    """Marks shares that are cumulative, by their heading or by ending at 100 %."""
    column = weight.column
    if weight.role == "time":
        return weight
    values = head.numbers(column)[0]
    if column.heading.mentions("cumulative"):
        if cumulative_steps(values) is not None:
            return replace(weight, cumulative=True)
        if len(values) > 1 and weight.guessed:
            message = f"{column.label} is called cumulative, but does not only rise or fall; sort the rows, or name it"
            raise InputError(f"{message} to read each row's own share", f"{weight.role}_column")
        return weight
    wholes = [whole] if (whole := _whole_of(column)) else [] if weight.unit or weight.role == "cycles" else [1, 100]
    if any(cumulative_steps(values, whole) is not None and values.sum() > 1.02 * whole for whole in wholes):
        finding = f"{column.label} runs up to {values.max():g} like a cumulative share"
        mend = "if it is one, put the word cumulative in its heading"
        if weight.guessed and (whole or len(values) > 3):
            raise InputError(f"{finding}; {mend}, and if not, name the column", "share_column")
        choice.warn(Code.LOAD_CUMULATIVE, f"{finding}, and is read as each row's own share; {mend}")
    return weight


def _doubt_equal_rows(choice: Choice, head: Head, free: Sequence[Column]) -> None:
    """Asks or warns where a column that was not understood could say how long the rows last."""
    load = head.numbers(choice.load.column)[0]
    if len(load) < 2:
        return
    for column in free:
        heading = column.heading
        if column.kind in ("text", "empty") and heading.hint in ("share", "hours", "cycles"):
            if column.kind == "text" and not (heading.unit or _holds_figures(column, head)):
                continue
            # This names the first cell at fault, if there is one.
            head.values(replace(column, kind="number"))
            message = f"{column.label} holds no plain numbers; write them, or set share_column to none if all rows"
            raise InputError(f"{message} last equally long", "share_column")
    unexplained = [column for column in free if _is_unexplained(column)]
    is_binned = len(load) <= UNCHANGED_UP_TO_ROWS or _is_one_way(load) or _is_even(load)
    anywhere = is_binned or len(unexplained) <= _FEW_COLUMNS
    if found := [column for column in unexplained if _could_be_time(column, head, anywhere)]:
        choice.reasons |= {column.index: "could say how long a row lasts" for column in found}
        choice.warn(
            Code.LOAD_ROWS_EQUAL,
            f"every row counts as equally long; if one of {listed(found[:5])} gives its time, set share_column, "
            "cycles_column or time_column",
        )


def _is_unexplained(column: Column) -> bool:
    heading = column.heading
    is_other = heading.is_foreign or heading.quantity in ("torque", "power", "speed")
    return column.kind in ("number", "text") and not is_other and heading.hint not in ("torque", "power", "speed")


def _holds_figures(column: Column, head: Head) -> bool:
    """Whether a text column reads like `1h 30m` or an unknown date, and not like a row's name."""
    head.numbers(column)
    figures = [text for text in column.texts if re.match(r"[<>~≈ ]*\d|PT\d|.*\d:\d\d", text)]
    return len(column.texts) > 1 and 2 * len(figures) > len(column.texts)


def _could_be_time(column: Column, head: Head, anywhere: bool) -> bool:
    if column.kind == "text":
        return _holds_figures(column, head) and not column.heading.mentions("row_number", "machine")
    values = head.numbers(column)[0]
    if not len(values):
        return anywhere
    # Equal shares, an even clock and a row number would all leave the rows equally long.
    steps = np.diff(values)
    if values.min() < 0 or not steps.any() or ((steps == steps[0]).all() and (steps[0] == 1 or len(steps) > _LONG_RUN)):
        return False
    return anywhere or _is_one_way(values, 1)
