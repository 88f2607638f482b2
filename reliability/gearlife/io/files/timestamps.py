"""Dates and times of day in table cells, as seconds."""

import contextlib
import datetime
import re
import reprlib
import unicodedata
import warnings
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gearlife.arrays import Array
from gearlife.errors import InputError
from gearlife.io.files.numbers import is_missing, unit_in_cell

_DAY_S = 86_400
# How each month begins in English, German, French, Spanish, Italian and Russian.
_MONTHS = (
    "j[aä]n|ene|gen|янв",
    "f[eé][bv]|фев",
    "m[aä]r|mrz|мар",
    "a[pbv]r|апр",
    "ma[yig]|ма[йя]",
    "jun|juin|giu|июн",
    "jul|juil|lug|июл",
    "aug|ao[uû]|ago|авг",
    "se[pt]|сен",
    "o[ckt]t|окт",
    "nov|ноя",
    "d[eéi][cz]|дек",
)
_MONTH = rf"(?:{'|'.join(_MONTHS)})[^\W\d]*+\.?"
_TIMESTAMP = re.compile(
    rf"(?P<date>\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)"
    rf"|\d\d?\.?[- /]?{_MONTH}[- /]?(?:\d{{4}}|\d\d)|{_MONTH} \d\d?,? \d{{4}})?"
    r"(?:(?(date)(?:[T_]|,? +))(?P<hour>\d{1,6}):(?P<minute>[0-5]\d)(?::(?P<second>\d\d))?(?P<fraction>[.,]\d+)?"
    r"\s?(?P<half>[AP]M)? ?(?:Z|h|Uhr|\(?(?P<named>(?-i:[A-Z]{2,4}T|UTC|MES?Z|MS[KD]))\)?)?"
    r"(?: ?(?P<zone>[-+]\d\d?):?(?P<zone_minute>\d\d)?)?(?: ?\[\w+/[\w/]+\])?)?",
    re.IGNORECASE,
)
# Only steps matter, so a zone's name need only tell summer time from winter time.
_SUMMER_TIME = re.compile(r"[A-Z]+DT|[CEW]EST|MES[TZ]|BST|MSD")
_COMPACT_DATE = r"((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])"
_MINUTES_AND_SECONDS = re.compile(r"(?<![:\w])(m{1,2}|min|мм|мин):(s{1,2}|se[ck]|сс?|сек)\b", re.IGNORECASE)
_COMPACT = re.compile(
    rf"{_COMPACT_DATE}(?:[T_ -]?([01]\d|2[0-4])(?::?([0-5]\d)(?::?([0-5]\d)(?:[.,]?(\d{{3,6}}))?)?)?)?(?!\d)"
)
# Each brings a way of writing nearer to the one that `_TIMESTAMP` reads.
_REWRITES = (
    (r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |\s*\([日月火水木金土]\)|\s*(?:星期|周).|\s*г\.", ""),
    (r"^(\d{4})\s*[年년.]\s*(\d\d?)\s*[月월.]\s*(\d\d?)\s*[日일号.]?\s*", r"\1-\2-\3 "),
    (r"(\d\d?)[时時点시]\s*(\d\d?)[分분]?\s*(?:(\d\d?)[秒초])?$", lambda at: f"{at[1]}:{at[2]:0>2}:{at[3] or 0:0>2}"),
    (r"\s*(?:上午|午前|오전)\s*(\d\S*)|\s*(\d\S*) ?a\. ?m\.", r" \1\2 AM"),
    (r"\s*(?:下午|午後|오후)\s*(\d\S*)|\s*(\d\S*) ?p\. ?m\.", r" \1\2 PM"),
    (
        r"^(\d+[-/.]\w+[-/.]\d+)[ _T-](\d\d?)[-._h](\d\d)(?:[-._](\d\d))?",
        lambda at: f"{at[1]} {at[2]}:{at[3]}:{at[4] or '00'}",
    ),
    (r"\(((?:UTC|GMT) ?[-+][\d:]+)\)$", r"\1"),
    (r"(:\d\d:\d\d):(\d{3})$", r"\1.\2"),
    (r"^([a-z]{3}) +(\d\d?) (\d[\d:.]+(?: [A-Z]+)?) (\d{4})$", r"\1 \2 \4 \3"),
)
_AMOUNT = r"(\d{1,9}(?:[.,]\d{1,2}|\.\d{4,9})?)"
_DURATION = re.compile(
    rf"P?(?:{_AMOUNT} ?(?:d|days?|tage?|сут|д|天|日),? ?)?T?(?:(\d{{1,6}}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?|"
    rf"(?:{_AMOUNT} ?(?:h|hrs?|hours?|std|ч|小[时時]|時間)\.? ?)?(?:{_AMOUNT} ?(?:m|mins?|мин|分钟?|(?<=h\d\d)$)\.? ?)?"
    r"(?:(\d{1,9}(?:[.,]\d+)?) ?(?:s|secs?|с|秒))?)",
    re.IGNORECASE,
)


def is_timestamp(cell: str) -> bool:
    """A date, a time of day, or a length of time in several units. Digits alone are for `is_compact_date`."""
    return _read(cell.strip()) is not None


def is_compact_date(cell: str) -> bool:
    """As 20240331 or 20240331143000."""
    return _COMPACT.fullmatch(cell) is not None


def duration_s(cell: str) -> float | None:
    """Of `30:15`, `30:15:00`, `1 day, 6:15:00`, `30 h 15 min` or `PT30H15M`; None for anything else."""
    found = _DURATION.fullmatch(unicodedata.normalize("NFKC", cell).strip())
    if not found or not any(found.groups()):
        return None
    parts = zip(found.groups("0"), (_DAY_S, 3600, 60, 1, 3600, 60, 1), strict=True)
    return sum(float(amount.replace(",", ".")) * seconds for amount, seconds in parts)


def _read(cell: str) -> tuple[str, float] | None:
    """The date as written or '', and the seconds since its midnight."""
    if not cell or len(cell) > 60:
        return None
    if not (found := _TIMESTAMP.fullmatch(cell)) and re.search(r"\d\D+\d|^PT\d", cell):
        text = unicodedata.normalize("NFKC", cell)
        if compact := _COMPACT.match(text):
            text = _spelt_out(compact) + text[compact.end() :]
        for pattern, replacement in _REWRITES:
            text = re.sub(pattern, replacement, text, flags=re.IGNORECASE).strip()
        if not (found := _TIMESTAMP.fullmatch(text)) and not unit_in_cell(cell):
            return None if (seconds := duration_s(cell)) is None else ("", seconds)
    return (found["date"] or "", _time_of_day_s(found)) if found and found[0] else None


def _spelt_out(compact: re.Match[str]) -> str:
    return "{}-{}-{} {}:{}:{}.{}".format(*compact.groups("00"))


class TimestampColumn:
    """Reads one column, block after block, as seconds since its first time; or with `durations`, each cell's own."""

    def __init__(self, label: str, *, durations: bool = False) -> None:
        self._durations = durations
        self._label = label
        self._starts_with_minutes = _MINUTES_AND_SECONDS.search(label) is not None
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
            compact = _COMPACT.fullmatch(cell.strip())
            if self._starts_with_minutes and (parts := re.fullmatch(r"(\d{1,9}):(\d\d)", cell.strip())):
                seconds[index] = 60 * int(parts[1]) + int(parts[2])
            elif found := _read(_spelt_out(compact) if compact else cell.strip()):
                date, seconds[index] = found
                if date:
                    dates[index] = date
            elif (length_s := duration_s(cell)) is not None:
                seconds[index] = length_s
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
    if found["named"] and not found["zone"] and _SUMMER_TIME.fullmatch(found["named"]):
        hour -= 1
    if zone := found["zone"]:
        hour, minute = hour - int(zone), minute - int(zone[0] + (found["zone_minute"] or "0"))
    return hour * 3600 + minute * 60 + int(found["second"] or 0) + fraction


def _day_number(date: str, day_first: bool) -> int:
    numbers = [int(number) for number in re.findall(r"\d+", date)]
    if name := re.search(r"[^\W\d]+", date):
        day, year = numbers
        month = next(at for at, start in enumerate(_MONTHS, start=1) if re.match(start, name[0], re.IGNORECASE))
    elif date[:4].isdigit():
        year, month, day = numbers
    elif day_first or "." in date:
        day, month, year = numbers
    else:
        month, day, year = numbers
    return datetime.date(year + 2000 * (year < 100), month, day).toordinal()
