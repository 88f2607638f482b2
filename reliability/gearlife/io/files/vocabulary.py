"""The words and units of table headings in eight languages, as `vocabulary.toml` lists them.

A concept is the name of a table under `words` there: `mentions("Drehmoment Welle 2", "torque")`.
"""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Collection
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

Quantity = Literal["torque", "power", "speed", "time", "ratio", "length", "hardness", "other"]

LONGEST_HEADING = 200

_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
"""Chinese and Japanese script."""
_LOOKALIKES = str.maketrans("【】〔〕〈〉《》、・･", "[][][][],··")
_WORD_BREAK = re.compile(
    rf"(?<=[a-z])(?=[A-Z])|(?<=[а-я])(?=[А-Я])|(?<=[{_UNSPACED}])(?![{_UNSPACED}])|(?<![{_UNSPACED}])(?=[{_UNSPACED}])"
)
_BRACKETED = re.compile(r"\s*(?:\[([^\[\]]*)\]|\(([^()]*(?:\([^()]*\))?)\)|\{([^{}]*)\})")
_WORD_START = re.compile(rf"(?<=[\s_,/.:-])\S|(?<=[a-z]{{3}})(?:k?N|kW|R[Pp][Mm])|(?<=[{_UNSPACED}])[A-Za-z%]")


class Unit(NamedTuple):
    quantity: Quantity
    name: str
    factor: float
    """To N m, W, rpm, s, mm or 1."""


@cache
def _entries() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def normalised(text: str) -> str:
    """With full-width letters and brackets, superscripts and the like in their plain forms."""
    return unicodedata.normalize("NFKC", text).translate(_LOOKALIKES).strip()


def _folded(text: str) -> str:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.casefold()))
    return unicodedata.normalize("NFC", bare)


@lru_cache(maxsize=1024)
def words_of(text: str) -> str:
    """The words of a heading or label, in lower case and without accents: `GenSpeed_2` gives `gen speed`."""
    spaced = _WORD_BREAK.sub(" ", normalised(text[:LONGEST_HEADING]))
    return " ".join(re.findall(r"[^\W\d_]+|[%#∑⌀]", _folded(spaced)))


@cache
def _pattern(concept: str) -> re.Pattern[str]:
    entries = {entry.strip() for line in _entries()["words"][concept].values() for entry in _folded(line).split(",")}
    longest_first = sorted(entries, key=lambda entry: (-len(entry), entry))
    unspaced = [entry for entry in longest_first if re.match(f"[{_UNSPACED}]", entry)]
    words = "|".join(re.escape(entry).replace(r"\*", r"\S*") for entry in longest_first if entry not in unspaced)
    return re.compile("|".join([rf"(?<!\S)(?:{words})(?!\S)", *unspaced]))


def mentions(text: str, *concepts: str) -> bool:
    """Whether a word of `text` stands for one of the concepts."""
    return any(_pattern(concept).search(words_of(text)) for concept in concepts)


def says_only(text: str, *concepts: str) -> bool:
    """Whether `text` is a word for one of the concepts, and apart from digits and signs nothing else."""
    return any(_pattern(concept).fullmatch(words_of(text)) for concept in concepts)


def consists_of(text: str, *concepts: str) -> bool:
    """Whether every word of `text` stands for one of the concepts."""
    rest = words_of(text)
    for concept in concepts:
        rest = _pattern(concept).sub(" ", rest)
    return not rest.strip()


@cache
def _spellings(key: str) -> list[tuple[Unit, re.Pattern[str]]]:
    return [
        (Unit(quantity, name, entry["factor"]), re.compile(entry[key]))
        for quantity, units in _entries()["units"].items()
        for name, entry in units.items()
        if key in entry
    ]


@lru_cache(maxsize=1024)
def _unit(text: str) -> Unit | None:
    text = normalised(text)
    text = text[1:-1] if re.fullmatch(r"\(.*\)|\[.*\]|\{.*\}", text) else text
    text = re.sub(" ?/ ?| per ", "/", re.sub(r"[\s·⋅∙•*×._−–-]+", " ", text).strip())
    for key, written in (("exact", text), ("spelt", text.lower())):
        for unit, spelling in _spellings(key):
            if spelling.fullmatch(written):
                return unit
    return None


def parse_unit(text: str, among: Collection[Quantity] | None = None) -> Unit | None:
    """None for a unit that is not known, that only its letter case could tell from another, or of another quantity."""
    unit = _unit(text[:LONGEST_HEADING])
    return unit if unit and (among is None or unit.quantity in among) else None


def split_unit(heading: str, may_end: Callable[[str, str, Unit], bool] | None = None) -> tuple[str, str]:
    """A heading's name, and its unit as written: in brackets, or at its end as in `torque_knm` and `Момент, Н·м`.

    Brackets at the end count as a unit even if it is unknown. `may_end(name, ending, unit)` says whether an ending with
    no brackets is a unit; by default, any of more than one letter is.
    """
    text = normalised(heading[:LONGEST_HEADING])
    brackets = list(_BRACKETED.finditer(text))
    known = [found for found in brackets if parse_unit(found[found.lastindex or 0])]
    # In `Torque [Nm] (A)`, the A names a channel.
    for found in sorted(known, key=lambda found: (bool(parse_unit(found[0], ("other", "length"))), -found.start())):
        name = (text[: found.start()] + text[found.end() :]).strip(" ,")
        if not (parse_unit(found[0], ("other", "length")) and _split_ending(name, may_end)[1]):
            return name, found[found.lastindex or 0].strip()
    if brackets and brackets[-1].end() == len(text):
        name, unit_text = _split_ending(text[: brackets[-1].start()], may_end)
        inside = brackets[-1][brackets[-1].lastindex or 0].strip()
        # `Torque_Nm (avg)` is in N m; `Torque_Nm (x1000)` is not.
        return (text, unit_text) if unit_text and inside.isalpha() else (f"{name} {unit_text}".strip(), inside)
    return _split_ending(text, may_end)


def _split_ending(text: str, may_end: Callable[[str, str, Unit], bool] | None) -> tuple[str, str]:
    for start in (0, *(found.start() for found in _WORD_START.finditer(text))):
        name, ending = text[:start].strip(" _,/.:-"), text[start:]
        # `Drehmoment in Nm`, `Couple en Nm`
        name = re.sub(r"(?<=\S),? (in|en|в)$", "", name)
        unit = parse_unit(ending)
        if unit and not ending.startswith("/") and (may_end(name, ending, unit) if may_end else len(ending) > 1):
            return name, ending
        if re.fullmatch(r"mn[ _·.*-]?m", ending.lower()):
            return name, ending
    return text, ""
