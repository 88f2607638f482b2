"""What each column of a fleet table means."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gearlife.case.fleet import MAX_COLUMNS, plain_text
from gearlife.case.keys import check_key, nearest_key
from gearlife.case.planetary import PlanetaryStage
from gearlife.case.stage import Stage
from gearlife.case.units import unit_of
from gearlife.errors import InputError
from gearlife.io.files.scales import split_scale
from gearlife.io.files.vocabulary import mentions, normalised, parse_unit, split_unit
from gearlife.io.fleet.cells import factor_of, takes_numbers
from gearlife.result.columns import UNUSED, ColumnUse

LABEL = "label"
AS_GIVEN = "as you gave it"
# Keys of a case, but in a table of gearboxes these are plain words. The power there is mostly the nameplate's.
PLAIN_WORDS = ("name", "load", "stages", "analysis")
_LABELS = (*PLAIN_WORDS, "power_kw", "")

_OWN = ("id", "hours", "template")
_BLOCKS = ("load", "stages", "analysis", "pinion", "wheel", "misalignment")

PLANETARY_KEYS = frozenset(PlanetaryStage.model_fields.keys() - Stage.model_fields.keys())
THROUGH_HARDENED_KEYS = frozenset({"surface_hardness_hb", "yield_strength_mpa"})


@dataclass(frozen=True)
class Columns:
    """The place of each column, and the factor that brings an input into its key's unit."""

    inputs: dict[str, int] = field(default_factory=dict)
    """`id`, `hours`, `template` and case keys."""
    labels: dict[str, int] = field(default_factory=dict)
    factors: dict[str, float] = field(default_factory=dict)
    uses: list[ColumnUse] = field(default_factory=list)

    @property
    def keys(self) -> dict[str, int]:
        return {key: place for key, place in self.inputs.items() if key not in _OWN}

    @property
    def numeric(self) -> dict[str, int]:
        return {key: place for key, place in self.inputs.items() if takes_numbers(key)}


def columns_in(header: Sequence[str], units: Sequence[str], mapping: Mapping[str, str]) -> Columns:
    """Raises an `InputError` for a column that repeats, looks like a key and is not one, or is in another unit."""
    if len(header) > MAX_COLUMNS:
        raise InputError(f"has {len(header)} columns; keep at most {MAX_COLUMNS}")
    stated = {_place(header, heading): _stated_key(key) for heading, key in mapping.items()}
    named = {*stated.values(), *(_plain(heading) for place, heading in enumerate(header) if place not in stated)}
    if "id" not in named:
        likely = next((name for name in header if mentions(name, "machine", "row_number")), header[0] if header else "")
        raise InputError(
            "has no column named id; put the column names in the first row, and name one of them id, or say which it "
            f"is with --column {f'{likely[:60]}=id' if likely else 'HEADING=id'!r}"
        )
    columns = Columns()
    for place, heading in enumerate(header):
        try:
            key = stated.get(place) or _key_named(heading, named, set(stated.values()))
            kind = columns.labels if key == LABEL else columns.inputs
            name = (plain_text(heading) or f"column {place + 1}") if key == LABEL else key
            if kind.setdefault(name, place) != place:
                raise InputError(f"is both column {kind[name] + 1} and {place + 1}; keep one")
            reasons, unit = [AS_GIVEN] if place in stated else [], None
            if key != LABEL and takes_numbers(key):
                columns.factors[key], written = _factor(key, heading, units[place], is_stated=place in stated)
                reasons += [f"converted from {written}"] if columns.factors[key] != 1 else []
                unit = own.symbol if key != "hours" and (own := unit_of(key)) else None
        except InputError as error:
            raise InputError(error.message, f"column {heading[:100]}") from None
        use = ColumnUse(number=place + 1, name=plain_text(heading), use=key, unit=unit, reason=", ".join(reasons))
        columns.uses.append(use)
    return columns


def _plain(heading: str) -> str:
    return " ".join(normalised(heading).lower().split())


def _name_and_unit(heading: str) -> tuple[str, str]:
    """A key ends in a unit of its own, which is part of the name."""
    found = re.fullmatch(r"([\w.]+)\s*(?:\[(.*)\]|\((.*)\)|[, ]\s*(.+))", normalised(heading))
    if found and _is_key(found[1].lower()):
        return found[1], found[found.lastindex or 0]
    # `Hours x1000`, `khours`
    for word in re.finditer(r"(?<![^\s_])\S", heading[:200]):
        name, ending = heading[: word.start()].strip(" _,"), heading[word.start() :]
        scale, rest = split_scale(ending)
        if not 1 <= scale < 1000 and (not rest or parse_unit(rest)):
            return name or rest, ending
    return split_unit(heading)


def _place(header: Sequence[str], heading: str) -> int:
    for spelt in (_plain, lambda name: _plain(_name_and_unit(name)[0])):
        if places := [place for place, name in enumerate(header) if spelt(name) == _plain(heading)]:
            if len(places) > 1:
                raise InputError(f"{heading[:100]!r} heads several columns; give the column's number", "column")
            return places[0]
    if heading.isdecimal() and 1 <= int(heading) <= len(header):
        return int(heading) - 1
    known = ", ".join(repr(name[:60]) for name in header[:30] if name) or f"the numbers 1 to {len(header)}"
    raise InputError(f"{heading[:100]!r} is not a column; use one of {known}", "column")


def _stated_key(written: str) -> str:
    key = _plain(written)
    if key not in (*_OWN, LABEL):
        try:
            check_key(key)
        except InputError as error:
            own = difflib.get_close_matches(key, (*_OWN, LABEL), n=1, cutoff=0.75)
            fault = f"is not a known key; did you mean {own[0]}?" if own else error.message
            raise InputError(f"{written[:100]!r} {fault}", "column") from None
    return key


def _key_named(heading: str, named: set[str], stated: set[str]) -> str:
    """`named` holds the other headings and the `stated` keys, which a column with a similar name does not displace."""
    name, (bare, unit) = _plain(heading), _name_and_unit(heading)
    bare = _plain(bare)
    if name in stated - {LABEL}:
        return LABEL
    if name in _OWN or (name not in _LABELS and _is_key(name)):
        return name
    if (
        unit
        and bare not in named
        and (bare == "hours" or (bare not in _LABELS and _is_key(bare) and takes_numbers(bare)))
    ):
        return bare
    if _looks_like_key(name):
        try:
            check_key(name)
        except InputError as error:
            raise InputError(f"{error.message}{_or_a_label(error.message, heading)}") from None
    bare = re.sub(r"\s*[(\[].*", "", name)
    for own in (own for own in _OWN[1:] if own not in named):
        if sorted(bare) == sorted(own) or difflib.SequenceMatcher(None, bare, own).ratio() > 0.85:
            raise InputError(f"is not a known column; did you mean {own}?{_or_a_label('?', heading)}")
    return LABEL


def _or_a_label(before: str, heading: str) -> str:
    return f"{'' if before.endswith('?') else '.'} If it is only a label, give --column {f'{heading[:100]}=label'!r}"


def _is_key(name: str) -> bool:
    try:
        check_key(name)
    except InputError:
        return False
    return True


def _looks_like_key(name: str) -> bool:
    if name in _LABELS:
        return False
    first, dot, rest = re.sub(r"\[\d*\]", "", name).partition(".")
    if dot and rest and difflib.get_close_matches(first.strip(), _BLOCKS, cutoff=0.75):
        return True
    # `ratio` or `shaft` may well be a label. `case_depth_mm` or `load severity` is meant to change the case.
    is_compound = re.search(r"[._ ]", name) is not None
    if not is_compound or (nearest := nearest_key(name, cutoff=0.85)) is None:
        return name == "severity"
    # Most gearboxes have no such key, and then `yield_strength_mpa` is a label. For the others a warning names it.
    return bool(dot) or (PLANETARY_KEYS | THROUGH_HARDENED_KEYS).isdisjoint(nearest.split("."))


def _factor(key: str, heading: str, in_unit_row: str, is_stated: bool) -> tuple[float, str]:
    """A heading that is a key names its unit, so another beside it is a contradiction, and is not converted."""
    in_heading = "" if _plain(heading) == key else _name_and_unit(heading)[1]
    if is_stated and not in_heading and mentions(heading, "calendar", "thousand"):
        raise InputError(f"is not in the unit of {key}; convert the column, and change its heading")
    if is_stated and not (parse_unit(in_heading) or re.search(r"\d", in_heading)):
        # A remark, as in `Hours (since overhaul)`, unless it names a scale or a unit of another kind.
        in_heading = in_heading if mentions(in_heading, "calendar", "thousand") or len(in_heading) < 5 else ""
    factors = {factor_of(key, unit, may_convert=is_stated): unit for unit in (in_heading, in_unit_row) if unit}
    if len(factors) > 1:
        raise InputError(f"has the two units {in_heading[:40]!r} and {in_unit_row[:40]!r}; keep one")
    return next(iter(factors.items()), (1.0, ""))


def without_empty(columns: Columns, rows: Sequence[Sequence[str]]) -> list[ColumnUse]:
    """The uses, in which an input whose cells are all empty has none."""
    empty = {place for place in columns.keys.values() if not any(cells[place] for cells in rows)}
    unused = {"use": UNUSED, "unit": None, "reason": "all its cells are empty"}
    return [use.model_copy(update=unused) if use.number - 1 in empty else use for use in columns.uses]
