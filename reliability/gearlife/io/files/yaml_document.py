"""YAML, built from the parser's events so that no value is guessed at.

PyYAML's own loader follows YAML 1.1, where `010` is 8, `1:30` is 90, `no` is false and `1e6` is text, and it keeps the
last of two equal keys. Here only plain decimal numbers, `true`, `false` and `null` have a type; the rest stays text.
"""

import copy
import re
import reprlib
import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import yaml

from gearlife.errors import InputError
from gearlife.io.files.document_rules import (
    MAX_NESTING,
    comma_in_number,
    duplicate_key,
    float_from,
    number_with_comma,
    too_deep,
)

MAX_VALUES = 500_000
"""Counted with every alias expanded."""

_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,17})")
_FLOAT = re.compile(r"[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WORDS: dict[str, Any] = {"": None, "~": None, "null": None, "true": True, "false": False}
_WORDS |= {f"{sign}.inf": float(f"{sign}inf") for sign in ("", "+", "-")} | {".nan": float("nan")}
_STANDARD_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "map", "seq")}
_TEXT_KEYS = {"name"}
"""`name: 1.10` is a label, and must not become 1.1."""
_FREE_TEXT = {"name", "file", "hardness_file", "origin", "file_warnings", "labels"}
_PASTED_INDENT = re.compile(r"^[ \xa0\u3000]+|(?<=[:,-])[\xa0\u3000]", re.MULTILINE)
_MISTYPED_KEY = re.compile(r" *+(?:- ++)?([a-z][a-z_\d]++) *+([：﹕∶꞉=]|:(?=[^\s/\\]))")
_FULL_WIDTH_SIGN = re.compile(r"[0-9\s.+-]*+([，；｛｝［］。．０-９－])[\d\s.，。．０-９]*+|[｛［]")


def parse_yaml(text: str) -> Any:
    text = _PASTED_INDENT.sub(lambda spaces: " " * len(spaces[0]), text) if not text.isascii() else text
    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        documents = _Builder(iter(events)).documents()
    except yaml.MarkedYAMLError as error:
        raise _mistyped_colon(text, error) or _syntax_error(error, text) from None
    except (yaml.YAMLError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        control = re.search(r"[\0-\x08\x0b-\x1f\x7f-\x9f]", text)
        where = f"line {text.count(chr(10), 0, control.start()) + 1} " if control else ""
        raise InputError(f"{where}holds a character that YAML does not allow; remove it") from None
    if documents and isinstance(documents[0], str) and "\n" in text.strip() and (typo := _mistyped_colon(text)):
        raise typo
    if len(documents) > 1:
        raise InputError("holds several YAML documents, parted by ---; keep one in each file")
    return documents[0] if documents else None


def _mistyped_colon(text: str, error: yaml.MarkedYAMLError | None = None) -> InputError | None:
    """The parser stumbles only at the next true colon, so its own message names the wrong line."""
    last = error.problem_mark.line + 1 if error and error.problem_mark else None
    lines = text.split("\n")[:last]
    return next(filter(None, (_typo_in(line, number) for number, line in enumerate(lines, start=1))), None)


def _typo_in(text: str, line: int) -> InputError | None:
    if not (found := _MISTYPED_KEY.match(text)):
        return None
    key, mark, shown = found[1][:60], found[2], reprlib.repr(text[found.start(1) :].split()[0])
    if mark == ":":
        return InputError(f"line {line}, {shown}, has no space after the colon; write '{key}: ' with a space")
    what = f"the character {mark!r} ({unicodedata.name(mark).lower()})"
    return InputError(f"line {line}, {shown}, has {what} after the key; write '{key}: ' with a plain colon and a space")


def _syntax_error(error: yaml.MarkedYAMLError, text: str) -> InputError:
    if "nesting depth" in (error.problem or ""):
        return too_deep()
    line = error.problem_mark.line if error.problem_mark else 0
    start = error.context_mark.line if error.context_mark else line
    begun = f", in what begins on line {start + 1}" if start != line else ""
    if wide := re.search("[，：｛｝［］]", "".join(text.split("\n")[line : line + 1]).partition("#")[0]):
        return _full_width(wide[0], line + 1)
    tabbed = any(re.match(r" *\t", words) for words in text.split("\n")[line : line + 1])
    mend = "indent with spaces, not tabs" if tabbed else "check the indentation, brackets and quotes there"
    return InputError(f"line {line + 1} is not valid YAML ({error.problem}{begun}); {mend}")


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _is_plain(event: Any) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.style


def _touch(first: Any, second: Any) -> bool:
    """Whether nothing but a comma parts two unquoted values."""
    return _is_plain(first) and _is_plain(second) and second.start_mark.index == first.end_mark.index + 1


def _scalar(event: Any) -> Any:
    text = event.value
    if event.tag.endswith(":str") if event.tag else event.style:
        return text
    if _INTEGER.fullmatch(text):
        return int(text)
    if _FLOAT.fullmatch(text):
        return float_from(text)
    return _WORDS.get(text.lower(), text)


def _refuse_typo(event: Any, path: tuple[str, ...]) -> None:
    """`{min:58}`, `{min: 58，max}` and a block of one line `teeth:23` are valid YAML, but not what was meant."""
    text = event.value
    if path and (":" in text or "：" in text) and (typo := _typo_in(text, _line(event))):
        raise typo
    if not text.isascii() and (found := _FULL_WIDTH_SIGN.fullmatch(text)):
        raise _full_width(found[1] or found[0], _line(event))


def _full_width(sign: str, line: int) -> InputError:
    plain = unicodedata.normalize("NFKC", sign).replace("。", ".")
    return InputError(f"line {line} has the character {sign!r} ({unicodedata.name(sign).lower()}); write {plain!r}")


def _height(value: Any) -> int:
    entries = value.values() if isinstance(value, dict) else value if isinstance(value, list) else None
    return 0 if entries is None else 1 + max(map(_height, entries), default=0)


class _Builder:
    def __init__(self, events: Iterator[Any]) -> None:
        self._events = events
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0

    def documents(self) -> list[Any]:
        values = (self._value(event, ()) for event in self._events if isinstance(event, yaml.NodeEvent))
        return [value for value in values if value is not None]

    def _value(self, event: Any, path: tuple[str, ...]) -> Any:
        if len(path) > MAX_NESTING:
            raise too_deep()
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, path)
        if event.tag and event.tag not in _STANDARD_TAGS:
            raise InputError(f"line {_line(event)} has the tag {reprlib.repr(event.tag)}; remove it", ".".join(path))
        before = self._values
        self._count(1)
        value: Any
        if isinstance(event, yaml.MappingStartEvent):
            value = self._mapping(event, path)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(event, path)
        else:
            if event.value and not (event.style or _FREE_TEXT.intersection(path)):
                _refuse_typo(event, path)
            value = event.value if event.value and path and path[-1] in _TEXT_KEYS else _scalar(event)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._values - before)
        return value

    def _count(self, values: int) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            raise InputError(f"holds more than {MAX_VALUES:,} values, counting what its aliases repeat; shorten it")

    def _alias(self, event: Any, path: tuple[str, ...]) -> Any:
        if event.anchor not in self._anchors:
            name = event.anchor[:50]
            raise InputError(f"line {_line(event)} uses *{name}; mark a block above it with &{name}", ".".join(path))
        value, size = self._anchors[event.anchor]
        self._count(size)
        if len(path) + _height(value) > MAX_NESTING:
            raise too_deep()
        return copy.deepcopy(value)

    def _until_end(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _sequence(self, start: Any, path: tuple[str, ...]) -> list[Any]:
        entries: list[Any] = []
        events: list[Any] = []
        for event in self._until_end():
            entries.append(self._value(event, (*path, str(len(entries) + 1))))
            events.append(event)
        if start.flow_style:
            written = "".join(
                (event.value if _is_plain(event) else "-") + ("," if _touch(event, following) else ", ")
                for event, following in pairwise([*events, start])
            )
            if number := number_with_comma(written.removesuffix(", ")):
                raise comma_in_number(number, _line(start), ".".join(path))
        return entries

    def _mapping(self, start: Any, path: tuple[str, ...]) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        last: Any = start
        for event in self._until_end():
            if not isinstance(event, yaml.ScalarEvent):
                raise InputError(f"line {_line(event)} has a key that is not a word; correct it", ".".join(path))
            key = event.value
            if not (event.style or _FREE_TEXT.intersection(path)):
                _refuse_typo(event, path)
            before = str(getattr(last, "value", ""))
            if start.flow_style and _touch(last, event) and before[-1:].isdigit() and key[:1].isdigit():
                raise comma_in_number(f"{before},{key}", _line(event), ".".join((*path, next(reversed(lines)))))
            if key in lines:
                raise duplicate_key(key, _line(event), lines[key], ".".join((*path, key[:100])))
            lines[key] = _line(event)
            last = next(self._events)
            value = self._value(last, (*path, key[:100]))
            if key == "<<" and _is_plain(event):
                merged = _merged(value, _line(event), path)
            else:
                own[key] = value
        return merged | own


def _merged(value: Any, line: int, path: tuple[str, ...]) -> dict[str, Any]:
    blocks = value if isinstance(value, list) else [value]
    if not all(isinstance(block, dict) for block in blocks):
        raise InputError(f"line {line} merges something that is not a block of keys; use <<: *name", ".".join(path))
    return {key: entry for block in reversed(blocks) for key, entry in block.items()}
