"""Finds what parts the cells of a text table."""

import re
import reprlib
from collections.abc import Iterator, Sequence
from itertools import repeat, takewhile

from gearlife.errors import InputError
from gearlife.io.files.header_rows import names_a_quantity
from gearlife.io.files.layout import Layout, Line, TableOptions, find_layout, kind_of, usual_width
from gearlife.io.files.numbers import is_number, unit_in_cell
from gearlife.io.files.text_lines import (
    FULL_WIDTH,
    NO_SEPARATOR,
    Holding,
    is_comment,
    name_words,
    split_lines,
    split_words,
)
from gearlife.io.files.vocabulary import mentions

_JUDGED_LINES = 60
_LETTER = re.compile(r"[^\W\deET]")
_QUOTED = re.compile(r'"[^"]*+"')


def _lines(head: Sequence[str], separator: str, holding: Holding) -> Iterator[Line]:
    # A cell that the end of the head cuts off is closed here, and read whole with the rest of the table.
    return split_lines(head, 1, separator, repeat('"'), holding)


def layout_with(head: Sequence[str], separator: str, options: TableOptions) -> Layout:
    lines = list(_lines(head, separator, "names" if options.header_has else "numbers"))
    if separator == "space":
        rows = [line for line in lines if not line.comment and any(map(is_number, line.cells))]
        width = usual_width(rows[len(rows) // 2 if len(rows) > 20 else 0 :])
        lines = [name_words(line, head[line.number - 1], width) for line in lines]
    return find_layout(_over_row_names(lines, separator), options, exact_width=separator == "space")


def is_mostly_values(line: str) -> bool:
    """Whether a line looks like data, whatever its separator."""
    cells = loose_cells(line)
    return 2 * sum(not _LETTER.search(cell) and any(map(str.isdecimal, cell)) for cell in cells) > len(cells)


def loose_cells(line: str) -> list[str]:
    return [cell for cell in re.split(r"[\t;,|]", line, maxsplit=100) if cell.strip()]


def _over_row_names(lines: list[Line], separator: str) -> list[Line]:
    """R's write.table starts each row with its name, and gives that column no heading."""
    at = next((at for at, line in enumerate(lines) if not line.comment), len(lines))
    rows = [line.cells for line in lines[at + 1 :] if not line.comment]
    if len(rows) < 2 or any(len(row) != len(lines[at].cells) + 1 for row in rows):
        return lines
    header, names = lines[at].cells, [row[0] for row in rows]
    if any(kind_of(cell) != "text" for cell in header) or len(set(names)) < len(names):
        return lines
    counted = names == [str(number) for number in range(1, len(rows) + 1)]
    if any(row[-1] for row in rows):
        # Decimal commas, too, give each row a cell more.
        shifted = (counted and separator != ",") or all(kind_of(name) == "text" for name in names)
    else:
        # Or each row ends with a separator.
        shifted = counted and not names_a_quantity(header[-1])
    if not shifted or mentions(header[0], "time", "date", "row_number") or not names_a_quantity(header[0]):
        return lines
    if separator != "\t" and not any(row[-1] for row in rows):
        raise InputError(
            "each row starts with its own number, and ends with a separator that the header lacks; give the first "
            "column a heading if it only counts the rows, or else end the header with a separator too"
        )
    return [*lines[:at], lines[at]._replace(cells=["", *header]), *lines[at + 1 :]]


def find_separator(head: Sequence[str], options: TableOptions) -> str:
    """The separator that is in most rows and leaves most digits in whole numbers; the header settles a tie."""
    lines = [line for line in head if line.strip() and not is_comment(line)]
    if named := _separator_of_named_header(lines, options):
        return named
    body = ([line for line in lines if re.search(r"\d", line)] or lines)[-_JUDGED_LINES:]
    body = [line for line in body if re.search(r"(^|[\s;,|\"])[-+−]?[\d.]", line)] or body
    if len(last_rows := list(takewhile(is_mostly_values, reversed(body)))) > 1 and not any(
        map(is_mostly_values, body[: -len(last_rows)])
    ):
        body = body[-len(last_rows) :]
    bare = [_QUOTED.sub("_", line).partition(" //")[0] for line in body]
    marks = [
        mark for mark in "\t;|," if 2 * sum(mark in x or FULL_WIDTH.get(mark, mark) in x for x in bare) >= len(bare)
    ]
    if set(marks) <= {","}:
        spaced = 2 * sum(len(split_words(line)) > 1 for line in bare) >= len(bare)
        marks += ["space"] * spaced + [NO_SEPARATOR]
    elif marks[0] == "\t" and len({len(split_words(line)) for line in bare}) == 1 and not all("\t" in x for x in bare):
        marks.append("space")
    scores = {mark: _digits_in_values(body, mark) for mark in marks}
    best = [mark for mark in marks if scores[mark] == max(scores.values())]
    if best[0] == "space" and "," in marks and _has_header(head, ",", options):
        return ","
    if best[0] == "\t" and _tabs_only_align(head, body, options):
        return "space"
    if best[0] in (",", "space") and NO_SEPARATOR in best and scores[NO_SEPARATOR]:
        return _one_column_or_several(head, body, best[0], options)
    return best[0]


def _separator_of_named_header(lines: Sequence[str], options: TableOptions) -> str | None:
    for line in lines if options.header_has or options.is_header else ():
        for mark in "\t;,|":
            cells = [cell.strip(' "').lower() for cell in line.replace(FULL_WIDTH.get(mark, mark), mark).split(mark)]
            if len(cells) > 1 and (options.header_has in cells or (options.is_header and options.is_header(cells))):
                return mark
        if line.strip(' "').lower() == options.header_has:
            return NO_SEPARATOR
    return None


def _digits_in_values(body: Sequence[str], separator: str) -> int:
    lines = (line for text in body for line in _lines([text], separator, "numbers"))
    # A line with words in it counts only as far as a separator other than white space sets the numbers apart.
    cells = (cell for line in lines if separator != "space" or _mostly_values(line) for cell in line.cells)
    return sum(sum(map(str.isdigit, cell)) for cell in cells if _is_value(cell))


def _is_value(cell: str) -> bool:
    return kind_of(cell) in ("number", "timestamp") or unit_in_cell(cell) is not None


def _mostly_values(line: Line) -> bool:
    return 2 * sum(kind_of(cell) == "text" for cell in line.cells) <= len(line.cells)


def _has_header(head: Sequence[str], separator: str, options: TableOptions) -> bool:
    layout = layout_with(head, separator, options)
    fits = layout.header is not None and len(layout.header.cells) == usual_width(layout.data)
    return fits and "number" in layout.kinds


def _tabs_only_align(head: Sequence[str], body: Sequence[str], options: TableOptions) -> bool:
    """Whether runs of tabs and spaces line up the columns, as against one tab for each cell."""
    aligned = len({line.count("\t") for line in body}) > 1 or all(re.search(r"^\t|\t\t|\d +\d", row) for row in body)
    if not aligned or len({len(split_words(line)) for line in body}) > 1:
        return False
    tabbed = layout_with(head, "\t", options)
    if tabbed.header and all(len(line.cells) == len(tabbed.header.cells) for line in tabbed.data):
        return False
    return _has_header(head, "space", options) or (tabbed.header is None and "empty" in tabbed.kinds)


def _one_column_or_several(head: Sequence[str], body: Sequence[str], separator: str, options: TableOptions) -> str:
    """Every row reads both ways, as `12,5` and `1 200` do."""
    if separator == "," and options.decimal == "comma":
        return NO_SEPARATOR
    header = layout_with(head, separator, options).header
    if header and len(header.cells) > 1:
        name, *rest = header.cells
        ends_in_unit = options.is_unit(" ".join(rest)) and not options.is_unit(name)
        if not (ends_in_unit and (separator == "space" or ", " in head[header.number - 1])):
            return separator
    if header or layout_with(head, NO_SEPARATOR, options).header:
        return NO_SEPARATOR
    example = next(line for line in reversed(body) if (" " if separator == "space" else ",") in line.strip())
    raise InputError(
        f"{reprlib.repr(example.strip())} could be one number or several columns; add a header, or set separator to "
        f"{'space' if separator == 'space' else 'comma'} (several) or none (one)"
    )
