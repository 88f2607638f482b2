"""A number or a tolerance as a drawing writes it: `4 mm`, `58-62 HRC`, `60±2`, `0.8 +0.4/-0`."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from gearlife.case.units import is_unit_of, other_unit_message, unit_of
from gearlife.errors import InputError

_LONGEST = 80

_SIZE = r"(?:\d++(?:[.,]\d++)?|(?<!\.)\.\d++)(?:[eE][-+]?\d++)?"
_SIGNED = rf"[-+]?{_SIZE}"
_UNIT = r"(?:[^\W\d]|[°%\"(\[]|1/)[^±+~÷]*?"
_TO = r"\.{2,3}|--?|~|÷|(?i:to|bis|à|a|до)(?![^\W\d])|至|到"
_FROM = r"(?i:from|von|de|da|от)\s"


def _form(middle: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{_FROM})?\s*(?P<before>[^\W\d]+)?\s*{middle}\s*(?P<after>{_UNIT})?")


_FIRST = rf"(?P<first>{_SIGNED})\s*(?P<between>{_UNIT})??\s*"
_RANGE = _form(rf"{_FIRST}(?:{_TO})\s*(?P<second>{_SIGNED})")
_EVEN = _form(rf"(?:{_FIRST})?(?:±|\+/?-)\s*(?P<second>{_SIZE})\s*(?P<percent>%)?")
_UNEVEN = _form(rf"{_FIRST}(?P<second>\+\s*{_SIZE})(?:\s*/?\s*(?P<third>[-+]\s*{_SIZE}|(?<=[ /])0))?")
_UNEVEN_LOW_FIRST = _form(rf"{_FIRST}(?P<second>-\s*{_SIZE})\s*/?\s*(?P<third>\+\s*{_SIZE})")
_SINGLE = _form(rf"(?P<first>{_SIGNED})")
_ONE_LIMIT = re.compile(r"[<>≤≥]|\b(min|max|mind|at least|at most|up to|bis|до|не менее|не более)\b(?![-^]*1\b)", re.I)
_DASHES = str.maketrans("‐‑‒–—―−〜∼⁄", "-------~~/")


def written_value(
    key: str, text: str, beside: Iterable[str] = (), decimal: Literal["point", "comma"] | None = None
) -> float | dict[str, float] | None:
    """A number, or `{min, max}`; None for text that is neither. `beside` are the other keys of its block.

    Raises an `InputError` for a unit that is not the key's, and for what could be read in two ways.
    """
    plain = unicodedata.normalize("NFKC", text[: _LONGEST + 1]).translate(_DASHES).strip()
    if len(text) > _LONGEST:
        return None
    forms = (_EVEN, _UNEVEN_LOW_FIRST, _UNEVEN, _RANGE, _SINGLE)
    matches = [(form, found.groupdict()) for form in forms if (found := form.fullmatch(plain))]
    fitting = [(form, parts) for form, parts in matches if not _foreign_units(key, parts)]
    if not fitting:
        if _ONE_LIMIT.search(plain) and re.search(r"\d", plain) and "/min" not in plain and not _is_time(key):
            raise InputError(f"is {plain!r}; give both limits, as {{min: ..., max: ...}}, or one value")
        if not matches:
            return None
        unit = _foreign_units(key, matches[0][1])[0]
        raise InputError(f"{plain!r} {other_unit_message(key, unit, beside)}")
    form, parts = fitting[0]
    if form is _SINGLE:
        # A decimal comma is no number in a case file, with a unit or without.
        return None if "," in parts["first"] and decimal != "comma" else _number(key, parts["first"], decimal)
    first, second, third = (_number(key, parts.get(name) or "0", decimal) for name in ("first", "second", "third"))
    if form is _RANGE:
        if first > second:
            raise InputError(f"is {plain!r}, which runs downwards; give both limits, the lower one first")
        return {"min": first, "max": second}
    if form is _EVEN:
        if parts["percent"] and not parts["first"]:
            return None
        second *= abs(first) / 100 if parts["percent"] else 1
        third = -second
    low, high = sorted(float(f"{first + deviation:.12g}") for deviation in (second, third))
    return {"min": low, "max": high}


def _is_time(key: str) -> bool:
    """There, `min` is a unit."""
    return key.endswith(("hours", "_s", "share"))


def _foreign_units(key: str, parts: dict[str, str]) -> list[str]:
    written = (parts.get(place) for place in ("after", "between", "before"))
    return [unit for unit in written if unit and not is_unit_of(key, unit)]


def _number(key: str, text: str, decimal: str | None) -> float:
    text, unit = text.replace(" ", ""), unit_of(key)
    if grouped := re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", text):
        mark, whole = "point" if grouped[1] == "." else "comma", text.replace(grouped[1], "")
        if decimal not in (None, mark):
            return float(whole)
        if decimal is None and (mark == "comma" or (unit and unit.in_thousands)):
            small = float(text.replace(",", "."))
            raise InputError(f"holds {text}, which could be {small:g} or {whole}; write it as one of these")
    return float(text.replace(",", "."))
