"""What each column of a fleet table means, and what a cell under a case key holds."""

import difflib
import re
from dataclasses import dataclass, field
from typing import Any

from gearlife.case.fleet import MAX_COLUMNS, plain_text
from gearlife.case.keys import check_key, nearest_key, types_at
from gearlife.case.stage import GEAR_KEYS
from gearlife.errors import InputError
from gearlife.io.files.documents import parse_document
from gearlife.io.files.numbers import DecimalMark, parse_number

_OWN = ("id", "hours", "template")
_BLOCKS = ("load", "stages", "analysis", *GEAR_KEYS, "misalignment")
# Keys of a case, but in a table of gearboxes these are plain words.
_PLAIN_WORDS = ("name", "load", "stages", "analysis")
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Columns:
    """The place of each column: id, hours and template; case keys; labels."""

    own: dict[str, int] = field(default_factory=dict)
    keys: dict[str, int] = field(default_factory=dict)
    labels: dict[str, int] = field(default_factory=dict)


def columns_in(header: tuple[str, ...]) -> Columns:
    """Raises an `InputError` for a column that repeats, or that looks like a key and is not one."""
    if len(header) > MAX_COLUMNS:
        raise InputError(f"has {len(header)} columns; keep at most {MAX_COLUMNS}")
    columns, names = Columns(), [heading.lower() for heading in header]
    if "id" not in names:
        raise InputError("has no column named id; put the column names in the first row, and name one of them id")
    for place, (heading, name) in enumerate(zip(header, names, strict=True)):
        if name in _OWN:
            kind = columns.own
        elif _looks_like_key(name):
            try:
                check_key(name)
            except InputError as error:
                raise InputError(error.message, f"column {heading[:100]}") from None
            kind = columns.keys
        else:
            _refuse_near_miss(heading, [own for own in _OWN[1:] if own not in names])
            kind, name = columns.labels, plain_text(heading) or f"column {place + 1}"
        if name in kind:
            raise InputError(f"is both column {kind[name] + 1} and {place + 1}; keep one", f"column {heading[:100]}")
        kind[name] = place
    return columns


def key_ending_in(heading: str) -> str | None:
    """The case key that a heading such as `Severity` or `case depth mm` is the end of."""
    name = re.sub(r"[\s-]+", "_", heading.strip().lower())
    key = None if name in _PLAIN_WORDS else nearest_key(name, cutoff=1)
    return key if key and (types_at(key) & {float, int} or name == "treatment") and ".file." not in key else None


def cell_value(key: str, cell: str, decimal: DecimalMark | None) -> Any:
    """A number, a word, or in braces a distribution as a case file would give it."""
    kinds = types_at(key)
    if cell.startswith(("{", "[")) and kinds & {dict, list}:
        try:
            return parse_document(cell.encode(), "cell.yaml")
        except InputError as error:
            raise InputError(error.message) from None
    if bool in kinds:
        if cell.lower() not in _FLAGS:
            raise InputError(f"is {cell[:60]!r}; write yes or no")
        return _FLAGS[cell.lower()]
    return parse_number(cell, decimal) if kinds & {float, int} else str(cell)


def _looks_like_key(name: str) -> bool:
    if name in _PLAIN_WORDS or not name:
        return False
    first, dot, rest = re.sub(r"\[\d*\]", "", name).partition(".")
    if dot and rest and difflib.get_close_matches(first.strip(), _BLOCKS, cutoff=0.75):
        return True
    # `ratio` or `shaft` may well be a label. `case_depth_mm` or `load severity` is meant to change the case.
    is_compound = re.search(r"[._ ]", name) is not None
    return name == "severity" or (is_compound and nearest_key(name, cutoff=0.85) is not None)


def _refuse_near_miss(heading: str, missing: list[str]) -> None:
    bare = re.sub(r"\s*[(\[].*", "", heading.lower())
    for own in missing:
        if sorted(bare) == sorted(own) or difflib.SequenceMatcher(None, bare, own).ratio() > 0.85:
            raise InputError(f"is not a known column; did you mean {own}?", f"column {heading[:100]}")
