"""Documents of keys and values: YAML, JSON and TOML. Each gives plain dicts, lists, text, numbers, flags and None."""

import datetime
import json
import re
import reprlib
import tomllib
from collections.abc import Callable
from itertools import islice
from pathlib import Path, PurePath
from typing import Any

from gearlife.errors import InputError
from gearlife.io.files.document_rules import (
    MAX_DOCUMENT_BYTES,
    MAX_NESTING,
    DottedNumber,
    comma_in_number,
    duplicate_key,
    float_from,
    number_with_comma,
    thousands_in_doubt,
    too_deep,
)
from gearlife.io.files.encoding import decode
from gearlife.io.files.opening import check_size, naming, open_file
from gearlife.io.files.yaml_document import parse_yaml
from gearlife.result.parts import Note

_MOST_WARNINGS = 10

_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
_JSON_TOKEN = re.compile(rf"({_STRING})(\s*+:)?|[\[\]{{}},]")
_TEXT_OR_COMMENT = re.compile(rf"""(?s:\"\"\".*?\"\"\"|'''.*?''')|{_STRING}|'[^'\n]*+'|#.*+""")
_NUMBER_LIST = re.compile(r"\[([-+\d.,eE\s]++)\]")
_FIRST_STATEMENT = re.compile(r"^[ \t]*+([^#\s].*+)", re.MULTILINE)
_TOML_STATEMENT = re.compile(r"""\[\[?[A-Za-z_][\w.]*+\]\]?\s*+(#.*)?$|[\w."'-]++\s*+=""")
_LONG_TOML_KEY = re.compile(rf"\.(?:[\w\- \t]*+\.){{{MAX_NESTING}}}")


def read_document(path: Path, encoding: str | None = None, *, warn: bool = False) -> Any:
    with open_file(path, allow_pipe=True) as stream:
        return parse_document(stream.read(MAX_DOCUMENT_BYTES + 1), str(path), encoding, warn=warn)


def parse_document(data: bytes, name: str, encoding: str | None = None, *, warn: bool = False) -> Any:
    """The content of the file called `name`. Its suffix picks the format, or else its first line does.

    With `warn`, what may have been misread is added as `file_warnings`, a key of every case, contact and shaft.
    """
    with naming(name):
        text, guess = _text(data, encoding)
        parse = _FORMATS.get(PurePath(name).suffix.lower()) or _format_by_content(text)
        document = parse(text)
        if document is None:
            raise InputError("holds no keys; check that it was saved")
        plain = _plain(document)
        if warn and isinstance(plain, dict):
            # The encoding of comments does not matter.
            doubts = [guess.message] if guess and not str(plain).isascii() else []
            doubts += islice(thousands_in_doubt(document), _MOST_WARNINGS)
            if doubts:
                plain.setdefault("file_warnings", [f"{PurePath(name).name[:100]!r}: {doubt}." for doubt in doubts])
        return plain


def parse_json(data: bytes) -> Any:
    """JSON that is not a file, such as the body of a request."""
    return _plain(_parse_json(_text(data)[0]))


def _text(data: bytes, encoding: str | None = None) -> tuple[str, Note | None]:
    check_size(len(data), MAX_DOCUMENT_BYTES, "keep a long record in a file of its own, named in load.file")
    text, guess = decode(data, encoding)
    if not text.strip():
        raise InputError("is empty; it should hold keys and values")
    return text, guess


def _format_by_content(text: str) -> Callable[[str], Any]:
    statement = _FIRST_STATEMENT.search(text)
    if statement and _TOML_STATEMENT.match(statement[1]):
        return _parse_toml
    return _parse_json if re.match(r'\s*+\{\s*+"', text) else parse_yaml


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _quoted_line(text: str, line: int) -> str:
    return reprlib.repr("".join(text.split("\n")[line - 1 : line]).strip())


def _parse_json(text: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        block = dict(pairs)
        if len(block) < len(pairs):
            raise _repeated_json_key(text)
        return block

    try:
        document = json.loads(text, object_pairs_hook=without_repeats, parse_int=_integer, parse_float=float_from)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno} is not valid JSON ({error.msg}); check the commas, quotes and "
            "brackets there. JSON takes no comments, decimal commas or comma after the last entry"
        ) from None
    except RecursionError:
        raise too_deep() from None
    _check_number_lists(text)
    return document


def _integer(text: str) -> int | float:
    return int(text) if len(text) < 100 else float(text)


def _repeated_json_key(text: str) -> InputError:
    """Finds where the first repeat is, which the json module does not tell."""
    path: list[str | int] = []
    positions: list[dict[str, int]] = []
    for token in _JSON_TOKEN.finditer(text):
        if token[0] in "[{":
            path.append(1 if token[0] == "[" else "")
            positions.append({})
        elif token[0] in "]}":
            del path[-1], positions[-1]
        elif token[0] == "," and isinstance(path[-1], int):
            path[-1] += 1
        elif token[2]:
            key = _plain(json.loads(token[1]))
            path[-1] = key[:100]
            if key in positions[-1]:
                line, first_line = _line_at(text, token.start()), _line_at(text, positions[-1][key])
                return duplicate_key(key, line, first_line, ".".join(map(str, path)))
            positions[-1][key] = token.start()
    return InputError("repeats a key; keep one of them")


def _parse_toml(text: str) -> Any:
    # tomllib takes time and memory by the square of a dotted key's length.
    if _LONG_TOML_KEY.search(_bare(text)):
        raise too_deep()
    try:
        document = tomllib.loads(text, parse_float=float_from)
    except tomllib.TOMLDecodeError as error:
        raise _toml_error(str(error), text) from None
    except RecursionError:
        raise too_deep() from None
    except ValueError:
        raise InputError("holds a number with thousands of digits; correct it") from None
    _check_number_lists(text)
    return document or None


def _toml_error(finding: str, text: str) -> InputError:
    reason, _, place = finding.rpartition(" (at ")
    line = int(number[1]) if (number := re.match(r"line (\d+)", place)) else text.rstrip().count("\n") + 1
    if re.search("overwrite|twice|Duplicate", reason):
        return InputError(f"line {line} repeats a key, in {_quoted_line(text, line)}; keep one of them")
    return InputError(
        f"line {line}, {_quoted_line(text, line)}, is not valid TOML ({reason[:100]}); "
        "put text in quotes, and write numbers with a decimal point"
    )


def _bare(text: str) -> str:
    """JSON or TOML without its strings and comments, on the same lines."""
    return _TEXT_OR_COMMENT.sub(lambda found: ("" if found[0][0] == "#" else "_") + "\n" * found[0].count("\n"), text)


def _check_number_lists(text: str) -> None:
    bare = _bare(text)
    for entries in _NUMBER_LIST.finditer(bare):
        if number := number_with_comma(entries[1]):
            raise comma_in_number(number, _line_at(bare, entries.start()))


def _plain(value: Any, depth: int = 0) -> Any:
    if depth > MAX_NESTING:
        raise too_deep()
    if isinstance(value, dict):
        return {_plain(key): _plain(entry, depth + 1) for key, entry in value.items()}
    if isinstance(value, list):
        return [_plain(entry, depth + 1) for entry in value]
    if isinstance(value, DottedNumber):
        return float(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, str) and not value.isascii() and re.search("[\ud800-\udfff]", value):
        raise InputError(f"the text {value[:50]!a} holds half of a character; remove its \\u escape")
    return value


_FORMATS: dict[str, Callable[[str], Any]] = {
    ".yaml": parse_yaml,
    ".yml": parse_yaml,
    ".json": _parse_json,
    ".toml": _parse_toml,
}
