"""What a cell under `hours` or a case key holds, and in which unit."""

import re
from typing import Any

from gearlife.case.keys import keys_beside, types_at
from gearlife.case.notation import written_value
from gearlife.case.units import is_unit_of, other_unit_message, unit_of
from gearlife.errors import InputError
from gearlife.io.files.documents import parse_document
from gearlife.io.files.numbers import DecimalMark, NumberWithUnit, is_missing, is_number, parse_number
from gearlife.io.files.scales import split_scale
from gearlife.io.files.timestamps import duration_s
from gearlife.io.files.vocabulary import normalised, parse_unit, says_only

_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_WITH_UNIT = re.compile(r"([-+−]?[\d.,' \xa0]*+)((?:[^\W\d]|°)\D*)")


def takes_numbers(key: str) -> bool:
    return key == "hours" or (key not in ("id", "template") and bool(types_at(key) & {float, int}))


def factor_of(key: str, written: str, may_convert: bool = False) -> float:
    """From the unit that a table gives, to the key's own. Without `may_convert`, only a scale such as 1000 h counts."""
    scale, rest = split_scale(written)
    own, unit = unit_of(key), parse_unit(rest)
    own_unit = parse_unit(own.symbol) if own else None
    if is_missing(rest) or rest == "1" or is_unit_of(key, rest) or (unit and unit == own_unit):
        return scale
    if key == "hours" and re.fullmatch(r"h+:mm(:ss)?", rest.lower().replace("]", "")):
        return scale
    if own is None and unit and unit.quantity == "ratio":
        return scale * unit.factor
    # Days may be those of the calendar, and no factor converts a hardness.
    is_plain = (
        unit and own_unit and unit.quantity == own_unit.quantity not in ("hardness", "other") and unit.name != "d"
    )
    if may_convert and unit and own_unit and is_plain:
        return scale * unit.factor / own_unit.factor
    raise InputError(other_unit_message(key, written.strip("[]()"), [] if key == "hours" else keys_beside(key)))


def cell_value(key: str, cell: str, decimal: DecimalMark | None, factor: float = 1.0) -> Any:
    """A number, a word, a drawing's range, or in braces a distribution. `factor` is that of the column's unit."""
    kinds = {float} if key == "hours" else types_at(key)
    if cell.startswith(("{", "[")) and kinds & {dict, list}:
        if factor != 1:
            raise InputError("is a distribution in a column of another unit; write the column in the key's unit")
        try:
            return parse_document(cell.encode(), "cell.yaml")
        except InputError as error:
            raise InputError(error.message) from None
    if bool in kinds:
        if cell.lower() not in _FLAGS and not says_only(cell, "yes", "no"):
            raise InputError(f"is {cell[:60]!r}; write yes or no")
        return _FLAGS.get(cell.lower(), says_only(cell, "yes"))
    if not kinds & {float, int} or ".file.no_data" in key:
        return str(cell)
    if isinstance(cell, NumberWithUnit):
        # Its unit is checked against the key's, and not against its neighbours'.
        return _written(key, normalised(str(cell)), decimal, factor, takes_range=dict in kinds)
    if "%" in cell and is_number(cell):
        return parse_number(cell.replace("%", ""), decimal) * factor_of(key, "%")
    if is_number(cell):
        return _tidy(parse_number(cell, decimal) * factor)
    return _written(key, normalised(cell), decimal, factor, takes_range=dict in kinds)


def _written(key: str, text: str, decimal: DecimalMark | None, factor: float, takes_range: bool) -> Any:
    if key == "hours" and ":" in text and (seconds := duration_s(text)) is not None:
        return _tidy(seconds / 3600)
    if (parts := _WITH_UNIT.fullmatch(text)) and is_number(parts[1]):
        try:
            return _tidy(parse_number(parts[1], decimal) * factor_of(key, parts[2]))
        except InputError as error:
            raise InputError(f"{text[:60]!r} {error.message.removeprefix(repr(parts[1].strip()) + ' ')}") from None
    value = written_value(key, text, [] if key == "hours" else keys_beside(key), decimal)
    if value is None:
        if takes_range and not is_missing(text) and not text.startswith("="):
            raise InputError(f"{text[:60]!r} is not a number; write a number, or a tolerance such as 0.7..1.1")
        return parse_number(text, decimal)
    if isinstance(value, dict) and not takes_range:
        raise InputError(f"is the range {text[:60]!r}, but takes one number; give the value to calculate with")
    # A cell that names the key's unit is in that unit.
    factor = 1.0 if any(is_unit_of(key, word) for word in re.findall(r"[^\W\d]\D*", text)) else factor
    return {end: _tidy(limit * factor) for end, limit in value.items()} if isinstance(value, dict) else value * factor


def _tidy(number: float) -> float:
    return float(f"{number:.15g}")
