"""Dates and times of day in table cells, as seconds."""

import contextlib
import datetime
import re
import reprlib
import warnings
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gearlife.arrays import Array
from gearlife.errors import InputError
from gearlife.io.files.numbers import is_missing

_DAY_S = 86_400
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_TIMESTAMP = re.compile(
    rf"(?P<date>\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)"
    rf"|\d\d?[- ]{_MONTH}[- ](?:\d{{4}}|\d\d)|{_MONTH} \d\d?,? \d{{4}})?"
    r"(?:(?(date)(?:[T_]|,? +))(?P<hour>\d{1,6}):(?P<minute>[0-5]\d)(?::(?P<second>\d\d))?(?P<fraction>[.,]\d+)?"
    r"\s?(?P<half>[AP]M)? ?(?:Z|UTC|GMT)?(?:(?P<zone>[-+]\d\d):?(?P<zone_minute>\d\d)?)?)?",
    re.IGNORECASE,
)


def is_timestamp(cell: str) -> bool:
    return bool(cell.strip() and _TIMESTAMP.fullmatch(cell.strip()))


class TimestampColumn:
    """Reads one column, block after block, as seconds since its first time; or with `durations`, each cell's own."""

    def __init__(self, label: str, *, durations: bool = False) -> None:
        self._durations = durations
        self._label = label
        self._last_cell = ""
        self._last_s = 0.0

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> Array:
        """NaN for a cell with no value or with words."""
        if self._durations:
            return self._seconds(cells, rows)
        # Reading the block's predecessor with it joins the two, whichever way each block's dates are ordered.
        cells, rows = [self._last_cell, *cells], [0, *rows]
        seconds = _iso_seconds(cells)
        if seconds is None:
            seconds = self._seconds(cells, rows)
        known = np.flatnonzero(np.isfinite(seconds))
        if len(known):
            seconds += self._last_s - seconds[known[0]]
            self._last_cell, self._last_s = cells[known[-1]], float(seconds[known[-1]])
        return seconds[1:]

    def _seconds(self, cells: Sequence[str], rows: Sequence[int]) -> Array:
        seconds = np.full(len(cells), np.nan)
        dates: dict[int, str] = {}
        for index, cell in enumerate(cells):
            found = _TIMESTAMP.fullmatch(cell.strip())
            if found and found[0]:
                seconds[index] = _time_of_day_s(found)
                if found["date"]:
                    dates[index] = found["date"]
            elif cell.strip()[:1].isdigit() and not is_missing(cell):
                raise InputError(
                    f"row {rows[index]}, column {self._label}: {reprlib.repr(cell)} is not a date or time; "
                    "write it as 2024-01-31 14:05:00"
                )
        if self._durations:
            if dates:
                raise InputError(f"column {self._label} holds dates, not lengths of time; name another column")
            return seconds
        known = np.isfinite(seconds)
        if not dates:
            seconds[known] += _DAY_S * np.cumsum(np.diff(seconds[known], prepend=0) < -_DAY_S / 2)
            return seconds
        if len(dates) < known.sum():
            row = next(rows[index] for index in np.flatnonzero(known).tolist() if index not in dates) or rows[1]
            raise InputError(f"near row {row}, column {self._label}: only some times have a date; give all or none")
        days = self._days(list(dict.fromkeys(dates.values())))
        seconds[known] += [days[date] * _DAY_S for date in dates.values()]
        return seconds

    def _days(self, dates: list[str]) -> dict[str, int]:
        """Days since the first date. Of the two readings of 01/02/2024, the record's own run of days picks one."""
        readings = set()
        for day_first in (True, False):
            with contextlib.suppress(ValueError):
                days = [_day_number(date, day_first) for date in dates]
                readings.add(tuple(day - days[0] for day in days))
        if len(readings) > 1:
            readings = {days for days in readings if all(abs(after - day) <= 1 for day, after in pairwise(days))}
        if len(readings) != 1:
            raise InputError(
                f"column {self._label}: the dates from {dates[0]} to {dates[-1]} do not show which number is the day "
                "and which the month, or one does not exist; write them as 2024-01-31"
            )
        return dict(zip(dates, readings.pop(), strict=True))


def _iso_seconds(cells: Sequence[str]) -> Array | None:
    """numpy's fast reading, where every cell is an ISO 8601 date and time without a zone."""
    cells = [cell.removesuffix("Z") for cell in cells] if cells[-1].endswith("Z") else cells
    if any(0 < length < 10 for length in set(map(len, cells))) or not re.match(r"\d{4}-", cells[-1]):
        return None
    if re.search(r":\d\d(\.\d+)? ?[-+Z]", cells[-1]):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            moments = np.array(cells, dtype="datetime64[us]")
    except (ValueError, OverflowError):
        return None
    seconds: Array = (moments - moments[-1]) / np.timedelta64(1, "s")
    return seconds


def _time_of_day_s(found: re.Match[str]) -> float:
    if not found["hour"]:
        return 0.0
    hour, minute = int(found["hour"]), int(found["minute"])
    fraction = float(found["fraction"].replace(",", ".")) if found["fraction"] else 0.0
    if found["fraction"] and not found["second"]:
        # Excel shows fractions of a second as mm:ss.0.
        return hour * 60 + minute + fraction
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"].lower() == "pm")
    if zone := found["zone"]:
        hour, minute = hour - int(zone), minute - int(zone[0] + (found["zone_minute"] or "0"))
    return hour * 3600 + minute * 60 + int(found["second"] or 0) + fraction


def _day_number(date: str, day_first: bool) -> int:
    numbers = [int(number) for number in re.findall(r"\d+", date)]
    if name := re.search("[a-z]{3}", date.lower()):
        (day, year), month = numbers, _MONTHS.index(name[0]) + 1
    elif date[:4].isdigit():
        year, month, day = numbers
    elif day_first or "." in date:
        day, month, year = numbers
    else:
        month, day, year = numbers
    return datetime.date(year + 2000 * (year < 100), month, day).toordinal()
