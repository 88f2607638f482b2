"""Finds what says how long each row lasts: a clock, a share of the time, or a count of revolutions."""

from collections.abc import Sequence

import numpy as np

from gearlife.case.load_file import FileOptions
from gearlife.errors import InputError
from gearlife.io.loads.binning import UNCHANGED_UP_TO_ROWS
from gearlife.io.loads.columns import Chosen, candidates, listed, named_column, with_unit
from gearlife.io.loads.headings import Role
from gearlife.io.loads.source import Column, Source

_ROLES: tuple[Role, ...] = ("time", "share", "cycles")
_LONG_RUN = 30
"""A column that keeps rising for more rows than this is a clock or a counter, and no list of durations."""


def choose_weight(source: Source, options: FileOptions, taken: Sequence[Column]) -> Chosen | None:
    """None where every row lasts as long as any other."""
    for role in _ROLES:
        if column := named_column(source.columns, options, role):
            return with_unit(role, column, options, guessed=False)
    fitting = candidates([column for column in source.columns if column not in taken and column.kind != "empty"])
    allowed = [role for role in _ROLES if getattr(options, f"{role}_column") is None]
    columns = sorted({column for role in allowed for column in fitting[role]}, key=lambda column: column.index)
    readings = [
        (role, column)
        for column in columns
        for role in _roles_of(source, column, [role for role in _ROLES if column in fitting[role]])
        if role in allowed
    ]
    clocks = [column for role, column in readings if role == "time"]
    # A date beside the time of day is the lesser half of one clock.
    halves = [column for column in clocks if column.heading.hint == "date"] if len(clocks) > 1 else []
    readings = [reading for reading in readings if reading[1] not in halves or len(halves) == len(clocks)]
    if clocks:
        # Beside a clock, a frequency or a count is one more measured channel.
        readings = [(role, column) for role, column in readings if column.heading.hint not in ("frequency", "count")]
    if len(readings) > 1:
        choices = "; or ".join(
            f"{role}_column to {listed(found)} ({meaning})"
            for role, meaning in zip(_ROLES, ("a clock", "the time at each row", "revolutions"), strict=True)
            if (found := [column for its_role, column in readings if its_role == role])
        )
        raise InputError(f"it is not clear how long each row lasts; set {choices}", f"{readings[0][0]}_column")
    return with_unit(*readings[0], options, guessed=True) if readings else None


def _roles_of(source: Source, column: Column, by_name: list[Role]) -> list[Role]:
    """`Time` heads a clock in a record and a duration in a spectrum; the values tell which."""
    if column.kind == "timestamp":
        return ["share"] if "share" in by_name else ["time"]
    values = source.preview(column)
    values = values[np.isfinite(values)]
    steps = np.diff(values)
    one_way = max(np.sum(steps >= 0), np.sum(steps <= 0)) >= 0.9 * len(steps) and steps.any()
    if "time" not in by_name:
        is_counter = len(values) > UNCHANGED_UP_TO_ROWS and (steps >= 0).all() and steps.any()
        return [] if is_counter and "cycles" in by_name else by_name
    if values.tolist() == [0]:
        return []
    if column.percentages or column.heading.quantity == "ratio":
        return ["share"]
    if column.heading.hint == "date" or len(values) > UNCHANGED_UP_TO_ROWS:
        return ["time"] if one_way or "share" not in by_name else ["share"]
    in_hours = "share" in by_name or (column.heading.unit is not None and column.heading.unit.factor >= 3600)
    ordered = np.diff(np.sort(values))
    is_grid = len(values) > 2 and ordered[0] > 0 and np.allclose(ordered, ordered[0], rtol=0.02)
    if one_way:
        starts_like_clock = values.min() == 0 == values[0] or (column.index == 0 and not in_hours)
        if len(values) > _LONG_RUN or starts_like_clock:
            return ["time"]
        return ["share"] if "share" in by_name and not (is_grid and column.index == 0) else ["time", "share"]
    if len(values) > 1 and not in_hours and (is_grid or column.index == 0):
        return ["time", "share"]
    return ["share"]
