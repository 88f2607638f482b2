"""The fast way through a long text table: blocks with no comment, in which every line has the same count of cells."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gearlife.arrays import Array
from gearlife.io.files.numbers import DecimalMark
from gearlife.io.files.table import Block
from gearlife.io.files.text_lines import NO_SEPARATOR


@dataclass(frozen=True)
class RegularBlock(Block):
    text: str = ""
    separator: str = ""
    far_in: bool = False
    """Past so much of the file that importing pandas pays, and not at its end."""

    @cached_property
    def cells(self) -> list[str]:
        if self.separator == "space":
            return self.text.split()
        return self.text[:-1].replace("\n", self.separator).split(self.separator)

    def parsed(
        self, numeric: Sequence[int], textual: Sequence[int], decimal: DecimalMark | None
    ) -> dict[int, Array | list[str]] | None:
        if not self.far_in or (decimal is None and "." in self.text) or (decimal, self.separator) == ("comma", ","):
            return None
        import pandas as pd

        columns = [*numeric, *textual]
        no_value: dict[Any, list[str]] = {column: ["", "NaN", "nan", "NAN", "NA", "N/A"] for column in numeric}
        try:
            frame = pd.read_csv(
                io.BytesIO(self.text.encode()),
                sep={"space": r"\s+", NO_SEPARATOR: "\x1f"}.get(self.separator, self.separator),
                header=None,
                usecols=columns,
                dtype={column: float if column in numeric else object for column in columns},
                na_values=no_value,
                keep_default_na=False,
                decimal="," if decimal == "comma" else ".",
                skip_blank_lines=False,
                low_memory=False,
            )
        except ValueError:
            return None
        return {column: frame[column].to_numpy() if column in numeric else frame[column].tolist() for column in columns}


def regular_block(text: str, numbers: range, separator: str, width: int, *, far_in: bool) -> RegularBlock | None:
    """None unless the whole lines of `text` are regular."""
    if any(mark in text for mark in "#%!\0\x1f") or ("/" in text and "//" in text) or not separator.isascii():
        return None
    if '"' in text and not (text := _unquoted(text, separator)):
        return None
    if separator == "space":
        regular = text.isascii() and _has_words_on_every_line(text, width)
    elif separator == NO_SEPARATOR:
        regular = width == 1 and "\n\n" not in text and text[0] != "\n"
    else:
        if text.count(separator, 0, text.find("\n")) == width:
            text = text.replace(separator + "\n", "\n")
        others = bytes(set(range(256)) - {ord(separator), ord("\n")})
        regular = text.encode().translate(None, others) == (separator * (width - 1) + "\n").encode() * len(numbers)
    return RegularBlock(numbers, width, text=text, separator=separator, far_in=far_in) if regular and width else None


def _has_words_on_every_line(text: str, width: int) -> bool:
    codes = np.frombuffer(b" " + text.encode(), np.uint8)
    blank = codes <= ord(" ")
    starts, ends = np.flatnonzero(blank[:-1] & ~blank[1:]), np.flatnonzero(codes[1:] == ord("\n"))
    if not width or len(starts) != width * len(ends) or np.any((codes < ord(" ")) & (codes != 9) & (codes != 10)):
        return False
    return bool((starts[width - 1 :: width] < ends).all() and (starts[width::width] > ends[:-1]).all())


def _unquoted(text: str, separator: str) -> str:
    """The text without its quotes where they only wrap plain cells, else ''."""
    parts = text.split('"')
    inside = "".join(parts[1::2])
    opening = text.count(f'{separator}"') + text.count('\n"') + text.startswith('"')
    if separator in ("space", NO_SEPARATOR) or separator in inside or "\n" in inside or len(parts) != 2 * opening + 1:
        return ""
    return "".join(parts)
