"""What a column's heading says: the unit, and what the column is likely to hold."""

import re
from dataclasses import dataclass
from typing import Literal

from gearlife.io.loads.units import Unit, parse_unit

Role = Literal["torque", "power", "speed", "time", "share", "cycles"]
Hint = Role | Literal["load", "hours", "frequency", "count", "date"]
"""`load` is torque or power, `hours` a clock or a share, `frequency` perhaps a share, `count` a share or cycles."""

_BRACKETED = re.compile(r"\s*(?:\[([^\[\]]*)\]|\(([^()]*(?:\([^()]*\))?)\)|\{([^{}]*)\})")
_WORD_START = re.compile(r"(?<=[\s_,/.:-])\S|(?<=[a-z]{3})(?:k?N|kW|R[Pp][Mm])")
_SCALE = re.compile(r"[x×*/] ?10+\b|\b10 ?(\^|\*\*)|10[²³⁶]|\b1e\d|\b1000+\b|thousand|тыс|\b(kilo|mega|k)$")
_LONGEST_HEADING = 200

# The first that matches the lower-case words of the name.
_NAMES: tuple[tuple[Hint, str], ...] = (
    ("torque", r"torq|\btr?q|tq\b|drehmoment|момент|\bмкр\b|\bcouple\b|\bmoment\b"),
    ("share", r"share|duration|fraction|proportion|probabilit|\bduty\b|anteil|dauer|доля|длительн|продолжит"),
    ("cycles", r"\bcycles\b|\brevolutions\b|\brevs\b|lastspiel|lastwechsel|umdrehungen|цикл(ов|ы)"),
    ("speed", r"^(?!.*(wind|ветр|vehicle|air)).*(speed|drehzahl|скорость|вращени|обороты|omega)|\brpm\b"),
    ("power", r"power|pwr|leistung|мощность|puissance"),
    ("time", r"\btime\b|timestamp|datetime|\bzeit|uhrzeit|время|\btemps\b|elapsed"),
    ("date", r"\bdate\b|\bdatum\b|\bдата\b"),
    ("hours", r"\bhours\b|stunden|\bчас(ы|ов)\b"),
    ("frequency", r"^(frequency|freq|percent|percentage|pct|weight|häufigkeit|%)$"),
    ("count", r"^(counts?|occurrences|anzahl|количество)$"),
    ("load", r"\bload\b|нагрузка"),
)


@dataclass(frozen=True)
class Heading:
    name: str
    """Without its unit."""
    unit_text: str
    """As written; '' where there is none."""
    unit: Unit | None
    hint: Hint | None

    @property
    def quantity(self) -> str | None:
        return self.unit.quantity if self.unit else None


def read_heading(text: str, unit_below: str = "") -> Heading:
    """The unit stands in a row of its own, in brackets, or at the end of the name: `torque_knm`, `Момент, Н·м`."""
    name, unit_text = _split(text[:_LONGEST_HEADING])
    below = unit_below[:_LONGEST_HEADING].strip()
    below = below[1:-1].strip() if _BRACKETED.fullmatch(below) else below
    if below.strip("-–—"):
        in_name = parse_unit(unit_text)
        unit_text = below if in_name in (None, parse_unit(below)) else f"{unit_text} or {below}"
    unit = parse_unit(unit_text)
    if unit and _SCALE.search(name.lower().replace("_", " ")):
        unit, unit_text = None, text[:_LONGEST_HEADING]
    hint = _hint(name)
    if unit and unit.quantity == "time" and hint is None and name.lower() in ("", "t"):
        hint = "hours" if unit.name == "h" else "time"
    if name == "t" and not unit_text:
        hint = "time"
    if unit and unit.name == "%" and not name:
        hint = "share"
    if hint == "frequency" and unit_text.lower() in ("hz", "гц"):
        hint = None
    return Heading(name, unit_text, unit, hint)


def _hint(name: str) -> Hint | None:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_\d.]+", " ", name).lower().strip()
    return next((hint for hint, pattern in _NAMES if re.search(pattern, words)), None)


def _split(text: str) -> tuple[str, str]:
    brackets = list(_BRACKETED.finditer(text))
    for found in reversed(brackets):
        if parse_unit(inside := found[found.lastindex or 0]):
            return (text[: found.start()] + text[found.end() :]).strip(" ,"), inside.strip()
    if brackets and brackets[-1].end() == len(text):
        name, unit_text = _split_ending(text[: brackets[-1].start()])
        inside = brackets[-1][brackets[-1].lastindex or 0].strip()
        # `Torque_Nm (avg)` is in N m; `Torque_Nm (x1000)` is not.
        return (text, unit_text) if unit_text and inside.isalpha() else (f"{name} {unit_text}".strip(), inside)
    return _split_ending(text)


def _split_ending(text: str) -> tuple[str, str]:
    for start in (0, *(found.start() for found in _WORD_START.finditer(text))):
        name, ending = text[:start].strip(" _,/.:-"), text[start:]
        unit = parse_unit(ending)
        if unit and not ending.startswith("/") and _may_end(name, ending, unit):
            return name, ending
        if re.fullmatch(r"mn[ _·.*-]?m", ending.lower()):
            return name, ending
    return text, ""


def _may_end(name: str, ending: str, unit: Unit) -> bool:
    """`Torque_min` is no time, `Torque_HP` no power, and `Load factor` has no unit."""
    hint = _hint(name)
    if unit.quantity == "time":
        return hint in ("time", "hours", "share") or name.lower() == "t" or (not name and len(ending) > 1)
    if unit.quantity == "power":
        return hint in ("power", "load") or (hint is None and unit.name in ("kW", "MW"))
    return unit.name != "factor" and not (unit.quantity == "speed" and hint == "torque")
