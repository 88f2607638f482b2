"""CSV, TSV and white-space tables, read in blocks so that memory does not grow with the file."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from gearlife.errors import InputError
from gearlife.io.files.encoding import detect_encoding, guess_code_page
from gearlife.io.files.layout import TableOptions
from gearlife.io.files.regular_block import regular_block
from gearlife.io.files.separators import find_separator, is_mostly_values, layout_with, loose_cells
from gearlife.io.files.table import MAX_COLUMNS, Block, Table
from gearlife.io.files.text_lines import Holding, is_comment, split_lines

MAX_LINE_CHARACTERS = 2**20
HEAD_LINES = 1000
"""The layout is found from this many lines."""
MAX_PREAMBLE_LINES = 20_000

_HEADER_LINES = 20
_BLOCK_BYTES = 2**21
_SMALLEST_BLOCK = 2**14
_FAR_IN_CELLS = 300_000
_HEAD_CHARACTERS = 2**20
_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_FORMAT_NAMES = {"space": "white-space table", "\t": "TSV"}
_EXCEL_SEPARATOR = re.compile(r'"?sep=(.)"?[;,\t ]*', re.IGNORECASE)


class TextStream:
    """A file's text, taken as blocks of whole lines or as single lines."""

    def __init__(self, stream: IO[bytes], encoding: str | None) -> None:
        self._stream = stream
        head = stream.read(_HEAD_CHARACTERS)
        self._codec, guess = detect_encoding(head, whole=len(head) < _HEAD_CHARACTERS, stated=encoding)
        self.notes = [guess] if guess else []
        self._late_codec = ""
        errors = "surrogateescape" if self._codec.startswith("utf-8") else "replace"
        self._decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(self._codec)(errors), translate=True)
        self._ended = False
        self._pending = self._decode(head)
        self.lines_taken = 0

    def _decode(self, data: bytes) -> str:
        self._ended = not data
        text = self._decoder.decode(data, final=self._ended)
        if not text.isascii():
            # Joined files repeat the byte-order mark, and a code page may first show far into a file.
            text = text.replace("\ufeff", "")
            text = self._in_code_page(text) if _NOT_UTF8.search(text) else text
        return text

    def _in_code_page(self, text: str) -> str:
        lines = text.split("\n")
        raw = {at: line.encode(errors="surrogateescape") for at, line in enumerate(lines) if _NOT_UTF8.search(line)}
        if not self._late_codec:
            self._late_codec, guess = guess_code_page(b"\n".join(raw.values()))
            self.notes += [guess] if guess else []
        for at, data in raw.items():
            if 2 * len(_NOT_UTF8.findall(lines[at])) < len(re.findall(r"[^\0-\x7f]", lines[at])):
                lines[at] = data.decode(errors="replace")
            else:
                lines[at] = data.decode(self._late_codec, errors="replace")
        return "\n".join(lines)

    def _fill(self, characters: int) -> None:
        while not self._ended and (len(self._pending) < characters or "\n" not in self._pending):
            if len(self._pending) - self._pending.rfind("\n") > MAX_LINE_CHARACTERS:
                raise InputError(f"has a line of over {MAX_LINE_CHARACTERS:,} characters; put one row on each line")
            self._pending += self._decode(self._stream.read(_BLOCK_BYTES))
        if self._ended:
            # DOS tools end a file with Ctrl-Z, and a logger that lost power leaves zeros.
            self._pending = self._pending.rstrip("\x1a\0")
            self._pending += "\n" if self._pending[-1:] not in ("", "\n") else ""

    def head(self) -> list[str]:
        self._fill(_HEAD_CHARACTERS)
        lines = self._pending.split("\n", MAX_PREAMBLE_LINES + HEAD_LINES)[:-1]
        passed = _far_preamble(lines)
        return [""] * passed + lines[passed : passed + HEAD_LINES]

    def peek(self, characters: int) -> str:
        """Whole lines, about that long; '' at the end of the file."""
        self._fill(characters + _SMALLEST_BLOCK)
        return self._pending[: self._pending.rfind("\n", 0, characters) + 1 or self._pending.find("\n") + 1]

    def ends_within(self, characters: int) -> bool:
        return len(self._pending) < characters + _SMALLEST_BLOCK

    def take(self, block: str, lines: int) -> None:
        self._pending = self._pending[len(block) :]
        self.lines_taken += lines

    def all_lines(self) -> Iterator[str]:
        while block := self.peek(_BLOCK_BYTES):
            self.take(block, block.count("\n"))
            yield from block.split("\n")[:-1]

    def lines(self) -> Iterator[str]:
        while True:
            self._fill(1)
            line, ended, self._pending = self._pending.partition("\n")
            if not ended:
                return
            self.lines_taken += 1
            yield line


def _far_preamble(lines: list[str]) -> int:
    """How many of the first lines are notes so far above the data that they would crowd it out of the head."""
    for at, line in enumerate(lines):
        if is_mostly_values(line) and all(map(is_mostly_values, filter(str.strip, lines[at : at + 3]))):
            passed = max(0, at - _HEADER_LINES) if at > HEAD_LINES / 2 else 0
            # Rows of data with many words in them are no notes.
            cells = max(len(loose_cells(line)), 2 * (line[0] in ",;\t"))
            alike = sum(len(loose_cells(note)) >= cells > 1 for note in lines[:passed] if not is_comment(note))
            return passed if 2 * alike < passed else 0
    return 0


def read_text_table(stream: IO[bytes], options: TableOptions) -> Table:
    text = TextStream(stream, options.encoding)
    head = text.head()
    if head and head[0].lstrip().startswith(("<?xml", "<html", "<!DOCTYPE", '{"', "[{")):
        raise InputError("holds XML, HTML or JSON, not a table; save it as CSV or xlsx")
    separator = options.separator
    if head and (declared := _EXCEL_SEPARATOR.fullmatch(head[0])):
        separator, head[0] = separator or declared[1], ""
    if not any(line.strip() for line in head):
        raise InputError("is empty; check that it was saved")
    if any(
        len(line) > MAX_COLUMNS and max(len(line.split()), *map(line.count, ",;\t|")) > 3 * MAX_COLUMNS for line in head
    ):
        raise InputError(f"has more than {MAX_COLUMNS:,} columns; put one sample in each row")
    separator = "space" if separator == " " else separator or find_separator(head, options)
    if separator == '"':
        raise InputError("declares the quote as its separator; remove the sep= line")
    layout = layout_with(head, separator, options)
    if len(layout.kinds) > MAX_COLUMNS:
        raise InputError(f"has more than {MAX_COLUMNS:,} columns; put one sample in each row")
    start = layout.start or len(head) + 1
    holding: Holding = "names" if options.header_has else "labels" if layout.kinds[:1] == ("text",) else "numbers"
    blocks = _blocks(text, start, separator, len(layout.kinds), holding)
    name = _FORMAT_NAMES.get(separator, "CSV")
    return Table(layout, blocks, separator, stated_decimal=options.decimal, format=name, notes=text.notes)


def _blocks(text: TextStream, start: int, separator: str, width: int, holding: Holding) -> Iterator[Block]:
    """Blocks grow while the lines are regular, and shrink round those that must be read one by one."""
    size = _SMALLEST_BLOCK
    while block := text.peek(size):
        first = text.lines_taken + 1
        numbers = range(first, first + block.count("\n"))
        far_in = first * width > _FAR_IN_CELLS and not text.ends_within(len(block))
        regular = regular_block(block, numbers, separator, width, far_in=far_in) if first >= start else None
        if regular is None and size > _SMALLEST_BLOCK:
            size = max(size // 8, _SMALLEST_BLOCK)
            continue
        text.take(block, len(numbers))
        if regular:
            size = min(2 * size, _BLOCK_BYTES)
            yield regular
        else:
            lines = split_lines(block.split("\n")[:-1], first, separator, text.lines(), holding)
            yield Block.of((line for line in lines if line.number >= start), width)
