"""Limits and checks that hold for a document in any format."""

import re
import reprlib
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from gearlife.errors import InputError

MAX_DOCUMENT_BYTES = 16 * 2**20
MAX_NESTING = 32

_ONE_NUMBER_WITH_COMMAS = re.compile(
    r"[-+]?(\d+,\d+([eE][-+]?\d+)?|\d{1,3}(,\d{3})+(\.\d+)?|\d{1,3}(\.\d{3})+,\d+)",
)
_OFTEN_THOUSANDS = re.compile(r"(hours|_nm|_rpm|_mpa|_kw|_n|^cycles|^share)$")
_PADDED_GROUP = re.compile(r",0\d")


class DottedNumber(float):
    """A number such as `20.000`, whose point may part thousands."""

    written = ""


def float_from(text: str) -> float:
    if not re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", text):
        return float(text)
    number = DottedNumber(text)
    number.written = text
    return number


def thousands_in_doubt(document: Any) -> Iterator[str]:
    """A sentence for each number that would also make sense 1000 times larger, under a key that is often so large."""
    by_key: dict[str, list[tuple[str, float]]] = defaultdict(list)
    for path, number in _floats(document, ()):
        if key := next((key for key in reversed(path[-3:]) if _OFTEN_THOUSANDS.search(key)), None):
            by_key[key].append((".".join(path), number))
    for numbers in by_key.values():
        has_decimals = any(not isinstance(number, DottedNumber) and number % 1 for _, number in numbers)
        for place, number in numbers:
            # Programs write no zero at the end, and 477.465 is a worked-out figure.
            if isinstance(number, DottedNumber) and (number.written[-1] == "0" or not (has_decimals or number > 100)):
                yield (
                    f"{place} is written {number.written} and was read as {number:g}. If the point parts thousands, "
                    f"write {number.written.replace('.', '')}; if not, write {number.written}0 to end this warning"
                )


def _floats(value: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], float]]:
    if isinstance(value, float):
        yield path, value
    elif isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value):
        # In quotes, it is read as that number too.
        yield path, float_from(value)
    elif isinstance(value, dict | list):
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value, start=1):
            yield from _floats(entry, (*path, str(key)[:60]))


def too_deep() -> InputError:
    return InputError(f"nests blocks and lists more than {MAX_NESTING} deep; check its brackets and indentation")


def duplicate_key(key: str, line: int, first_line: int, dotted_key: str) -> InputError:
    message = f"line {line} repeats the key {reprlib.repr(key)} of line {first_line}; keep one of them"
    return InputError(message, dotted_key)


def comma_in_number(text: str, line: int, dotted_key: str = "") -> InputError:
    return InputError(
        f"line {line} has {reprlib.repr(text)}, which could be one number or several; write numbers with a decimal "
        "point and no thousands separator, and put a space after each comma between values",
        dotted_key,
    )


def number_with_comma(entries: str) -> str | None:
    """The part of a bracketed list that may be one number written with a comma, as in `0,9, 1,1`.

    A list with no space after any comma, `700,710,690`, is plainly a list.
    """
    groups = [group.strip() for group in re.split(r",\s+", entries.strip())]
    for group in groups:
        if _ONE_NUMBER_WITH_COMMAS.fullmatch(group) and (len(groups) > 1 or _PADDED_GROUP.search(group)):
            return group
    return None
