"""What a column's heading says: the unit, and what the column is likely to hold."""

import re
from dataclasses import dataclass
from typing import Literal

from gearlife.io.files.vocabulary import (
    LONGEST_HEADING,
    Quantity,
    Unit,
    mentions,
    normalised,
    parse_unit,
    says_only,
    split_unit,
    words_of,
)

Role = Literal["torque", "power", "speed", "time", "share", "cycles"]
Hint = Role | Literal["load", "hours", "frequency", "count", "date"]
"""`load` is torque or power, `hours` a clock or a share, `frequency` perhaps a share, `count` a share or cycles."""

QUANTITIES: tuple[Quantity, ...] = ("torque", "power", "speed", "time", "ratio")

_BRACKETED = re.compile(r"\(.*\)|\[.*\]|\{.*\}")
_SCALE = re.compile(r"[x×*/] ?10+\b|\b10 ?(\^|\*\*)|10[²³⁶]|\b1e\d|\b1000+\b|thousand|тыс|\b(kilo|mega|k)$")
# The first that a name mentions is its hint.
_HINTS: tuple[Hint, ...] = ("torque", "share", "cycles", "speed", "power", "hours", "time", "date")
_WHOLE_NAMES: tuple[Hint, ...] = ("frequency", "count")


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

    @property
    def is_foreign(self) -> bool:
        """Whether its unit is known, and of something that is neither load nor speed nor time."""
        # Below a time, m is minutes and a is years; below a speed, Hz is revolutions.
        if self.hint in ("time", "hours", "share", "cycles") or (self.hint, self.unit_text.lower()) == ("speed", "hz"):
            return False
        return self.unit is None and parse_unit(self.unit_text) is not None

    def mentions(self, *concepts: str) -> bool:
        return mentions(self.name, *concepts)


def read_heading(text: str, unit_below: str = "") -> Heading:
    """The unit stands in a row of its own, in brackets, or at the end of the name: `torque_knm`, `Момент, Н·м`."""
    name, unit_text = split_unit(text, _may_end)
    below = normalised(unit_below[:LONGEST_HEADING])
    below = below[1:-1].strip() if _BRACKETED.fullmatch(below) else below
    if below.strip("-–—"):
        in_name = parse_unit(unit_text, QUANTITIES)
        unit_text = below if in_name in (None, parse_unit(below)) else f"{unit_text} or {below}"
    if not unit_text and "rpm" in words_of(name).split() and _hint(name) == "speed":
        unit_text = "rpm"
    unit = parse_unit(unit_text, QUANTITIES)
    # Normalising turns 10³ into 103, so that is looked for in the heading as written.
    if unit and (_SCALE.search(name.lower().replace("_", " ")) or re.search("10[²³⁶]", text)):
        unit, unit_text = None, text[:LONGEST_HEADING]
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


def looks_like_unit(cell: str) -> bool:
    """Whether a cell below the header may belong to a row of units. Campbell loggers write TS and RN there."""
    text = normalised(cell[:40])
    return len(cell) < 40 and bool(parse_unit(text) or _BRACKETED.fullmatch(text) or text.lower() in ("ts", "rn"))


def _hint(name: str) -> Hint | None:
    if mentions(name, "moment") and not mentions(name, "time"):
        return "torque"
    for hint in _HINTS:
        if mentions(name, hint) and not (hint == "speed" and mentions(name, "travel") and "rpm" not in name.lower()):
            return hint
    return next((hint for hint in _WHOLE_NAMES if says_only(name, hint)), "load" if mentions(name, "load") else None)


def _may_end(name: str, ending: str, unit: Unit) -> bool:
    """`Torque_min` is no time, `Torque_HP` no power, and `Load factor` has no unit."""
    hint = _hint(name)
    if unit.quantity == "time":
        if hint in ("time", "hours", "share") or name.lower() == "t":
            return True
        # A lone 時間 is a name before it is a unit.
        return not name and len(ending) > 1 and not mentions(ending, "time")
    if unit.quantity == "power":
        return hint in ("power", "load") or (hint is None and unit.name in ("kW", "MW"))
    return unit.quantity in QUANTITIES and unit.name != "factor" and not (unit.quantity == "speed" and hint == "torque")
