"""Limits and checks that hold for a document in any format."""

import re
import reprlib

from gearlife.errors import InputError

MAX_DOCUMENT_BYTES = 16 * 2**20
MAX_NESTING = 32

_ONE_NUMBER_WITH_COMMAS = re.compile(
    r"[-+]?(\d+,\d+([eE][-+]?\d+)?|\d{1,3}(,\d{3})+(\.\d+)?|\d{1,3}(\.\d{3})+,\d+)",
)
_PADDED_GROUP = re.compile(r",0\d")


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
