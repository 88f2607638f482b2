"""Splits lines of text into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Literal

from gearlife.errors import InputError
from gearlife.io.files.layout import Line

NO_SEPARATOR = "\n"
"""For a table of one column."""

FULL_WIDTH = {",": "，", ";": "；"}
"""A Chinese or Japanese keyboard types these. They part the cells of a line that has no plain separator."""

Holding = Literal["numbers", "labels", "names"]
"""What a table holds: numbers, numbers after a column of labels, or mostly names and other text."""

_MAX_LINES_IN_CELL = 50
_COMMENT = re.compile(r"\s*+(//+|#+(?![\w/]+[!?]|N/A|NV\b|Н/Д)|%+(?= *\w)|!)", re.IGNORECASE)
_NOT_A_COMMENT = {"labels": re.compile(r"\s*+#\d++(?!\.)"), "names": re.compile(r"\s*+#[^\s\d#,;|]*+\d")}
_QUOTED_CELL = re.compile(r'"([^"]*+)"')
_CLOCK = r"\d+[-/.]\d+[-/.]\d+ \d+:[\d:.,+-]+(?: [AP]M)?(?: (?:[A-Z]{2,4}T|UTC)\b)?"
_WORD = re.compile(rf'"([^"]*+)"|({_CLOCK}|(?:\([^()]*+\)|\[[^\[\]]*+\]|[^ \t\u3000])++)')


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def split_lines(
    lines: Iterable[str], first_number: int, separator: str, more: Iterator[str], holding: Holding = "numbers"
) -> Iterator[Line]:
    """The rows that start in `lines`. A quoted cell that runs past their end goes on in `more`.

    Among labels `#12` starts no comment. Among names neither does `#T-12`, nor a `//` with further cells after it.
    """
    lines = iter(lines)
    number = first_number
    for line in lines:
        if not line:
            number += 1
            continue
        comment = _COMMENT.match(line)
        if comment and holding != "numbers" and _NOT_A_COMMENT[holding].match(line):
            comment = None
        text, _, remark = line.partition(" //")
        if comment:
            text = line[comment.end() :]
        elif '"' in line or (holding == "names" and separator in remark):
            text = line
        length = 1
        if separator == "space":
            cells = split_words(text)
        elif '"' not in text or (comment and text.count('"') % 2):
            cells = text.split(separator if separator in text else FULL_WIDTH.get(separator, separator))
        elif comment:
            cells = _QUOTED_CELL.sub(lambda cell: cell[1].replace(separator, "\0"), text).split(separator)
            cells = [cell.replace("\0", separator) for cell in cells]
        else:
            cells, length = _quoted(text, number, separator, lines, more)
        cells = [cell.strip() for cell in cells]
        yield Line(number, cells, bool(comment) or is_comment(cells[0] if cells and line[:2] == '"# ' else ""))
        number += length


def split_words(text: str) -> list[str]:
    """Splits at white space, but not inside brackets, quotes, or a date with its time."""
    return [quoted or plain for quoted, plain in _WORD.findall(text)]


def name_words(line: Line, text: str, width: int) -> Line:
    """A heading of a white-space table, split into `width` names where names hold spaces: `Torque [kN m]`."""
    if not width < len(line.cells) <= 10 * width or len(text) > 200 * width:
        return line
    text = _COMMENT.sub("", text, count=1).strip() if line.comment else text.strip()
    spaced = re.split(r"\s*\t\s*|\s{2,}", text)
    joined: list[str] = []
    for word in line.cells:
        if joined and word.startswith(("(", "[")):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    ending_in_units = re.findall(r"[^\s(\[][^(\[]*+[(\[][^)\]]*+[)\]]", text) if text.endswith((")", "]")) else []
    cells = next((cells for cells in (joined, spaced, ending_in_units) if len(cells) == width), line.cells)
    return line._replace(cells=cells)


def _quoted(text: str, number: int, separator: str, *sources: Iterator[str]) -> tuple[list[str], int]:
    """The cells of a row with quotes, and the lines that it takes."""

    def feed() -> Iterator[str]:
        yield text + "\n"
        yield from islice((line + "\n" for source in sources for line in source), _MAX_LINES_IN_CELL)
        raise InputError(f"row {number} opens a quote that is not closed; close or remove it")

    reader = csv.reader(feed(), delimiter="\x1f" if separator == NO_SEPARATOR else separator, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error as error:
        raise InputError(f"row {number} cannot be split into cells ({error}); check its quotes") from None
