"""Numbers as they stand in table cells: a decimal point or comma, thousands separators, and marks for no value."""

import contextlib
import math
import re
import reprlib
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from gearlife.arrays import Array
from gearlife.errors import InputError
from gearlife.io.files.vocabulary import Unit, parse_unit

DecimalMark = Literal["point", "comma"]


class StoredNumber(str):
    """The text of a cell that a workbook stores as a number, so that its point is surely a decimal point."""


class UnsavedFormula(str):
    """A formula that no spreadsheet has worked out. It stands for a number, and reading it is an error."""


class NumberWithUnit(str):
    """A cell such as `30 min`. Its `number` times its `factor` is in the unit of its column."""

    number = ""
    factor = 1.0


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    # The groups of two are Indian: 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?: \d{{3}})+|[1-9]\d{{0,2}}(?:{thousands}\d{{3}})+|[1-9]\d?(?:,\d\d)+{thousands}\d{{3}}"
    return re.compile(rf"[-+]?(?:(?:\d++|{grouped})(?:{decimal}\d*+)?|{decimal}\d++)(?:[eEdD][-+]?\d++)? ?%?")


_GRAMMARS: dict[DecimalMark, re.Pattern[str]] = {"point": _grammar(r"\.", ","), "comma": _grammar(",", r"\.")}
_LOOKALIKES = str.maketrans("−–‐－＋．，％０１２３４５６７８９\xa0\u202f\u2009'’", "----+.,%0123456789     ")
_TO_PYTHON = {"point": str.maketrans("dD", "ee", ", %"), "comma": str.maketrans("dD,", "ee.", ". %")}
_NO_VALUE = re.compile(
    r"[-–—*?._=]*|[-+]?(nan|inf|infinity|1[.,]#(qnan|ind|inf)0*)|n[./]?a\.?|nat|null|none|н/д|#[^\W\d][\w/]*[!?]?|\\n",
    re.IGNORECASE,
)
_WITH_UNIT = re.compile(r"([-+−]?[\d.,'’\s]*?\d(?:[eE][-+]?\d+)?)\s*(1/\D+|[^\W\d].*|/\D+|\")")
_WORDS = re.compile(r"\W*+[^\W\d]{2}.*|\D*", re.DOTALL)


def _tidy(cell: str) -> str:
    return (cell.number if isinstance(cell, NumberWithUnit) else cell).translate(_LOOKALIKES).strip()


def unit_in_cell(cell: str) -> tuple[str, str, Unit] | None:
    """The number, the unit as written, and the unit of a cell such as `1200 N m`. `3D` and `2H` are names."""
    found = _WITH_UNIT.fullmatch(cell) if len(cell) < 60 else None
    if not found or not is_number(found[1]) or re.fullmatch(r"[\d.,]+[A-Z]", cell):
        return None
    unit = parse_unit(found[2], ("torque", "power", "speed", "time", "length", "hardness"))
    return (StoredNumber(found[1]) if isinstance(cell, StoredNumber) else found[1], found[2], unit) if unit else None


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, or holds a mark such as NaN, n/a or #DIV/0!."""
    return _NO_VALUE.fullmatch(cell.strip()) is not None


def _is_plain_count(cell: str) -> bool:
    """The commonest cell of a long table needs no grammar."""
    return cell.isascii() and cell.isdecimal() and len(cell) < 16


def is_number(cell: str) -> bool:
    if _is_plain_count(cell):
        return True
    text = _tidy(cell)
    return bool(_GRAMMARS["point"].fullmatch(text) or _GRAMMARS["comma"].fullmatch(text))


def decimal_marks(cells: Iterable[str]) -> list[DecimalMark]:
    """The marks that some cell proves, in order of appearance: `0.5` and `1,234.5` prove a point, `1.234` nothing."""
    marks: dict[DecimalMark, None] = {}
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, StoredNumber):
            text = _tidy(cell)
            fitting = [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(text)]
            if len(fitting) == 1:
                marks[fitting[0]] = None
    return list(marks)


def parse_number(cell: str, decimal: DecimalMark | None = None) -> float:
    """The number in a cell; `25 %` is 0.25. Without `decimal`, a cell such as `1,234` is refused as ambiguous."""
    if isinstance(cell, NumberWithUnit):
        return parse_number(cell.number, decimal) * cell.factor
    if _is_plain_count(cell):
        return float(cell)
    text = _tidy(cell)
    decimal = "point" if isinstance(cell, StoredNumber) else decimal
    readings = {
        mark: float(text.translate(_TO_PYTHON[mark])) / (100 if text.endswith("%") else 1)
        for mark, grammar in _GRAMMARS.items()
        if grammar.fullmatch(text)
    }
    if decimal and decimal in readings and math.isfinite(readings[decimal]):
        return readings[decimal]
    shown = reprlib.repr(cell.strip())
    if not readings:
        if text.startswith("="):
            raise InputError(f"{shown} is a formula with no saved value; open the file in a spreadsheet and save it")
        raise InputError(f"{shown} is not a number; write the number alone, or leave the cell empty")
    if decimal is None and len(set(readings.values())) > 1:
        low, high = sorted(readings.values(), key=abs)
        raise InputError(f"{shown} could be {low:g} or {high:g}; set decimal to point or comma")
    if decimal is not None and decimal not in readings:
        raise InputError(f"{shown} does not fit the decimal {decimal} of the other numbers; write them all one way")
    number = readings[decimal] if decimal else next(iter(readings.values()))
    if not math.isfinite(number):
        raise InputError(f"{shown} is too large; correct it")
    return number


class NumberColumn:
    """Reads one column, block after block.

    The decimal mark is the stated one, else the one that the column itself proves, else that of the rest of the table.
    """

    def __init__(self, label: str, stated: DecimalMark | None, of_table: DecimalMark | None) -> None:
        self._label = label
        self._decimal = stated
        self._of_table = of_table

    @property
    def decimal(self) -> DecimalMark | None:
        return self._decimal or self._of_table

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> Array:
        """NaN for a cell with no value or with words. A cell that is a garbled number is an error."""
        if self._decimal is None and re.search("[.,]", "".join(cells)):
            proofs = (marks[0] for cell in cells if (marks := decimal_marks([cell])))
            self._decimal = next(proofs, None)
        decimal = self.decimal
        plain = _as_python_writes(cells, decimal)
        with contextlib.suppress(ValueError):
            return np.fromiter(map(float, plain), float, len(cells))
        numbers = np.empty(len(cells))
        percentages = []
        for index, text in enumerate(plain):
            try:
                numbers[index] = float(text)
            except ValueError:
                numbers[index] = self._read_one(cells[index], rows[index], decimal)
                percentages += [index] if "%" in text and np.isfinite(numbers[index]) else []
        if percentages and np.count_nonzero(np.nan_to_num(np.delete(numbers, percentages))):
            where = f"row {rows[percentages[0]]}, column {self._label}"
            raise InputError(f"{where}: a percentage stands among plain numbers; write them all one way")
        return numbers

    def _read_one(self, cell: str, row: int, decimal: DecimalMark | None) -> float:
        if is_missing(cell) or (_WORDS.fullmatch(cell) and not cell.startswith("=")):
            return math.nan
        try:
            return parse_number(cell, decimal)
        except InputError as error:
            raise InputError(f"row {row}, column {self._label}: {error.message}") from None


def _as_python_writes(cells: Sequence[str], decimal: DecimalMark | None) -> Sequence[str]:
    """The cells in a form that `float` either reads rightly or refuses."""
    if decimal == "point" or not cells:
        return cells
    joined = "\0".join(cells).replace(".", "?")
    plain = (joined.replace(",", ".") if decimal == "comma" else joined).split("\0")
    return plain if len(plain) == len(cells) else ["?"] * len(cells)
