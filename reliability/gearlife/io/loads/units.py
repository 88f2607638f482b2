"""Units of torque, power, speed and time, in the spellings that files have."""

import math
import re
import unicodedata
from typing import Literal, NamedTuple

Quantity = Literal["torque", "power", "speed", "time", "ratio"]

_POUND_FORCE_N = 4.4482216152605
_KILOGRAM_FORCE_N = 9.80665
_FOOT_M = 0.3048
_INCH_M = 0.0254


class Unit(NamedTuple):
    quantity: Quantity
    name: str
    factor: float
    """To N m, W, rpm, s or 1."""


def _product(first: str, second: str) -> str:
    return f"({first}) ?({second})|({second}) ?({first})"


_POUND, _FOOT, _INCH = "lb ?f|lbs?|pounds?", "ft|foot|feet", "in|inch"

# Matched against lower-case text, in which each sign of a product has become a space.
_SPELLINGS = (
    (Unit("torque", "N m", 1), "n ?m|н ?м|h ?м|newton ?met(er|re)s?"),
    (Unit("torque", "kN m", 1e3), "kn ?m|кн ?м|kilonewton ?met(er|re)s?"),
    (Unit("torque", "daN m", 10), "dan ?m"),
    (Unit("torque", "N cm", 1e-2), "n ?cm|н ?см"),
    (Unit("torque", "N mm", 1e-3), "n ?mm|н ?мм"),
    (Unit("torque", "kgf m", _KILOGRAM_FORCE_N), "(kgf|kp) ?m|кгс ?м"),
    (Unit("torque", "lbf ft", _POUND_FORCE_N * _FOOT_M), _product(_POUND, _FOOT)),
    (Unit("torque", "lbf in", _POUND_FORCE_N * _INCH_M), _product(_POUND, _INCH)),
    (Unit("torque", "kip ft", 1e3 * _POUND_FORCE_N * _FOOT_M), _product("kips?|klbf?", _FOOT)),
    (Unit("torque", "kip in", 1e3 * _POUND_FORCE_N * _INCH_M), _product("kips?|klbf?", _INCH)),
    (Unit("power", "W", 1), "w|watts?|вт"),
    (Unit("power", "kW", 1e3), "kw|kilowatts?|квт"),
    (Unit("power", "MW", 1e6), "mw|megawatts?|мвт"),
    (Unit("power", "hp", 550 * _POUND_FORCE_N * _FOOT_M), "b?hp|horsepower"),
    (Unit("power", "PS", 75 * _KILOGRAM_FORCE_N), "ps|л ?с"),
    (Unit("speed", "rpm", 1), "r ?p ?m|(1|r|revs?|u|tr|об)/(min|мин)|(min|мин)\\^?[ (]?[ -]1\\)?|/min"),
    (Unit("speed", "rad/s", 30 / math.pi), "(rad|рад)[/ ](s|sec|с)|rad ?s\\^? ?1"),
    (Unit("speed", "rev/s", 60), "rps|(r|revs?|u|об)/(s|sec|с)"),
    (Unit("speed", "deg/s", 1 / 6), "(deg|°)/(s|sec)"),
    (Unit("time", "ms", 1e-3), "ms|msec|мс"),
    (Unit("time", "s", 1), "s|secs?|seconds?|с|сек"),
    (Unit("time", "min", 60), "mins?|minutes?|мин"),
    (Unit("time", "h", 3600), "h|hrs?|hours?|std|ч|час|часы|часов"),
    (Unit("time", "d", 86_400), "d|days?|сут"),
    (Unit("ratio", "%", 0.01), "%|percent|pct"),
    (Unit("ratio", "factor", 1), "p ?u|factor"),
)
_EXAMPLES: dict[Quantity, str] = {
    "torque": "N m, kN m, MN m, lbf ft or lbf in",
    "power": "W, kW, MW or hp",
    "speed": "rpm, rad/s or rev/s",
    "time": "ms, s, min, h or d",
}


def parse_unit(text: str) -> Unit | None:
    """None for a unit that is not known, or that only its letter case could tell from another."""
    text = unicodedata.normalize("NFKC", text).strip()
    text = text[1:-1] if re.fullmatch(r"\(.*\)|\[.*\]|\{.*\}", text) else text
    text = re.sub(r"[\s·⋅∙•*×._−–-]+", " ", text).strip()
    text = re.sub(" ?/ ?| per ", "/", text)
    # Mega and milli differ by letter case alone.
    if re.fullmatch("MN ?m|МН ?м", text):
        return Unit("torque", "MN m", 1e6)
    if re.fullmatch("mN ?m|мН ?м", text):
        return Unit("torque", "mN m", 1e-3)
    if text in ("mW", "мВт"):
        return Unit("power", "mW", 1e-3)
    return next((unit for unit, spelling in _SPELLINGS if re.fullmatch(spelling, text.lower())), None)


def examples_of(quantity: Quantity) -> str:
    return _EXAMPLES[quantity]


def looks_like_unit(cell: str) -> bool:
    """Whether a cell below the header may belong to a row of units."""
    other = r"\(.*\)|\[.*\]|k?n|m|mm|m/s(\^?2)?|deg|°c?|degc|bar|[km]?pa|hz|k?v|a|g|ts|rn"
    return len(cell) < 40 and (parse_unit(cell) is not None or re.fullmatch(other, cell.lower()) is not None)
