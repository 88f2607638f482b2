"""The text of a cell, from its stored value and its number format."""

import datetime
import operator
import re
from functools import lru_cache
from typing import Any, NamedTuple

from gearlife.io.files.numbers import StoredNumber, unit_in_cell

_SECTION = re.compile(r'(?:"[^"]*+"|\\.|[^;])++')
_TOKEN = re.compile(r'"([^"]*+)"|\\(.)|\[\$([^\]-]*+)[^\]]*+\]|\[[^\]]*+\]|[_*].|(General|[Ee][-+]|[-+\d#?.,%() ])|(.)')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+\.?\d*)\]")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}


class ScaledNumber(StoredNumber):
    """Shown in thousands or millions, with nothing in the cell that says so."""


class _Format(NamedTuple):
    factor: float
    suffix: str
    digits: int = 0


def cell_text(value: Any, number_format: str = "") -> str:
    """A number keeps all its digits, but takes the scale, percent sign and unit with which it is shown."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        factor, suffix, digits = _format(_section(number_format, value))
        shown = value if factor == 1 else float(f"{value * factor:.15g}")
        text = str(int(shown)).zfill(digits) if abs(shown) < 1e15 and float(shown).is_integer() else str(shown)
        return (ScaledNumber if factor < 1 and not suffix else StoredNumber)(text + suffix)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds()), 6), 60)
        clock = f"{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:09.6f}".removesuffix(".000000")
        return "-" * (value.days < 0) + clock
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).strip()


def is_length_of_time(days: float, number_format: str) -> bool:
    """For a cell with a date or time format. `h:mm` shows 30 hours as 6:00, and no record is dated before 1930."""
    codes = re.sub(r'"[^"]*+"|\\.', "", number_format).lower()
    return bool(re.search(r"\[(h+|m+|s+)\]", codes)) or (days < 11_000 and "y" not in codes)


def _section(number_format: str, value: float) -> str:
    if ";" not in number_format:
        return number_format
    sections = _SECTION.findall(number_format[:255]) or [""]
    if not _CONDITION.search(number_format):
        return str(sections[value < 0 and len(sections) > 1])
    for section in sections:
        found = _CONDITION.search(section)
        if not found or _COMPARISONS.get(found[1], operator.ne)(value, float(found[2])):
            return str(section)
    return ""


@lru_cache(maxsize=1024)
def _format(section: str) -> _Format:
    tokens = _TOKEN.findall(section[:255])
    code = "".join(token[3] for token in tokens)
    words = "".join("".join(token[:3]) + token[4] + " " * (token[3] == " ") for token in tokens).strip(" ()-+@")
    if "%" in code or words == "%":
        return _Format(100 if "%" in code else 1, "%")
    commas = re.search(r"[0#?](,+)(?![,0#?])", code)
    factor = 1000.0 ** -len(commas[1]) if commas else 1
    if unit_in_cell(f"1 {words}"):
        return _Format(factor, f" {words}")
    # Other words, such as k or Tsd., give the thousands back.
    return _Format(1 if words else factor, "", len(section) if re.fullmatch("0+", section) else 0)
