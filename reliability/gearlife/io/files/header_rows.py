"""Joins the rows of a header into one name and one unit for each column."""

import re
from collections import Counter
from collections.abc import Sequence

from gearlife.io.files.vocabulary import mentions, parse_unit, split_unit

_QUANTITIES = ("torque", "moment", "power", "speed", "load", "share", "cycles", "time", "date", "hours", "depth")
_SHAFTS = ("fast_shaft", "slow_shaft", "input_shaft", "output_shaft")
_SYMBOL = re.compile(r"[A-Za-zΑ-ωА-я]{1,2}(_?\d{1,2}|_\w{1,4})?")


class MergedCopy(str):
    """The text of a merged cell in a row below its first, or '' in a column to its right."""


def names_a_quantity(heading: str) -> bool:
    return bool(heading) and (mentions(heading, *_QUANTITIES, "hardness") or bool(_unit_of(heading)))


def are_symbols(cells: Sequence[str]) -> bool:
    """As in a row `T, n, q` between the names and their units."""
    return all(_SYMBOL.fullmatch(cell) for cell in cells if cell.strip("-"))


def joined_header(rows: Sequence[list[str]], main: int, units: list[str]) -> tuple[list[str], list[str]]:
    """The names of `rows[main]`, with what the rows above and below add to them, and the units.

    Words from another row join a name only where it needs them, so that a title above the header changes nothing.
    """
    width = max(map(len, rows))
    own = [["" if isinstance(cell, MergedCopy) else cell for cell in row] + [""] * (width - len(row)) for row in rows]
    units = ["" if isinstance(cell, MergedCopy) else cell for cell in units] + [""] * (width - len(units))
    names = _spread(rows[main], own[main], own[main + 1 :])
    for at in (*range(main + 1, len(rows)), *range(main - 1, -1, -1)):
        counts = Counter(names)
        words = _spread(rows[at], own[at], own[at + 1 :])
        several_shafts = len({word for word in words if word and mentions(word, *_SHAFTS)}) > 1
        for column, (name, word) in enumerate(zip(names, words, strict=True)):
            has_unit = bool(units[column] or _unit_of(name))
            bare, unit = split_unit(word) if _unit_of(word) else (word, "")
            if not name or not word or word == name:
                names[column] = name or word
            elif not bare:
                units[column] = units[column] if has_unit else unit
            elif counts[name] > 1 or several_shafts or (names_a_quantity(word) and not names_a_quantity(name)):
                units[column] = units[column] or unit
                if at > main and _unit_of(name) and not units[column]:
                    name, units[column] = split_unit(name)
                names[column] = f"{name} {bare}" if at > main else f"{bare} {name}"
            elif unit and not has_unit and word == own[at][column]:
                units[column] = unit
    return names, units


def _unit_of(heading: str) -> str:
    written = split_unit(heading)[1]
    return written if parse_unit(written) else ""


def _spread(written: list[str], own: list[str], below: Sequence[list[str]]) -> list[str]:
    """A heading also stands over the columns that it is merged with; in a text file, over the blanks after it."""
    merged = any(isinstance(cell, MergedCopy) for cell in written)
    words = list(own)
    for column in range(1, len(words)):
        under = [row[column] for row in below if row[column]]
        spans = column < len(written) and isinstance(written[column], MergedCopy) and not written[column]
        if under and not words[column] and (spans or (not merged and any(row[column - 1] for row in below))):
            words[column] = words[column - 1]
    return words
