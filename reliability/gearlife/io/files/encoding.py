"""Finds the encoding of a text file."""

import codecs
import re

from gearlife.errors import InputError

# UTF-32 first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", "is a zip archive or a workbook, not text; unpack it, or save it as text"),
    (b"\x1f\x8b", "is compressed; unpack it first"),
    (b"\xd0\xcf\x11\xe0", "is an old or password-protected Office file; save it as xlsx or CSV, with no password"),
    (b"%PDF", "is a PDF; export the data as text"),
    (b"{\\rtf", "is rich text; save it as plain text"),
)
_HIGH_LETTERS = re.compile(rb"[A-Za-z]?[\xa8\xb8\xc0-\xff]+[A-Za-z]?")
_IN_NEITHER_PAGE = re.compile(rb"[\x81-\x83\x8d\x8f\x90\x9d]")
# East Asian code pages, read as Windows-1251, scatter these through their words.
_NOT_CYRILLIC = re.compile("[ЂЃЉЊЌЋЏђѓљњќћџЅѕЈјµ¶±¤¦¬](?=[^\0-\x7f])")
# Two high bytes beside an ASCII letter may be Western accents, as in Größe.
_HIGH_WORD = re.compile(rb"[\x80-\xff]{3,}|(?<![A-Za-z])[\x80-\xff]{2}(?![A-Za-z])")
# Capitals come first, except after a prefix: кН·м, КрАЗ.
_CYRILLIC_WORD = re.compile(r"(?>(?:[км]|[А-Я][а-я]++)?[А-ЯЁЄІЇЎ]*+[а-яёєіїў]*+(?:[\s«»“”„’№°·–—…]|$))++")


def detect_encoding(head: bytes, *, whole: bool = False) -> str:
    """The codec of a file that starts with `head`: UTF-8, UTF-16, UTF-32, Windows-1251 or Windows-1252."""
    for mark, codec in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return codec
    for mark, message in _NOT_TEXT:
        if head.startswith(mark):
            raise InputError(message)
    if b"\0" in head.rstrip(b"\0"):
        return _unmarked_utf16(head)
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head, final=whole)
    except UnicodeDecodeError:
        # One stray byte does not make a code page of UTF-8.
        text = head.decode(errors="replace")
        if 3 * text.count("\ufffd") > len(text) - len(text.encode("ascii", errors="ignore")):
            return _code_page(head)
    return "utf-8"


def decode(data: bytes) -> str:
    """The whole of a file as text, with every line ending a line feed."""
    codec = detect_encoding(data, whole=True)
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not valid {codec} text; save the file as UTF-8") from None
    # DOS tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(head: bytes) -> str:
    """Digits, spaces and line ends leave every other byte of UTF-16 at zero."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < len(head) / 8 or min(even, odd) > max(even, odd) / 10:
        line = head.count(b"\n", 0, head.index(0)) + 1
        raise InputError(f"holds binary data (a zero byte in line {line}); export it again as text")
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(head: bytes) -> str:
    """Cyrillic words are made of high bytes alone; Western accents stand among ASCII letters."""
    runs = _HIGH_LETTERS.findall(head)
    cyrillic = sum(len(run) for run in runs if min(run) > 127)
    western = sum(len(run) for run in runs if min(run) <= 127)
    oddities = len(_IN_NEITHER_PAGE.findall(head))
    if cyrillic > western:
        oddities += len(_NOT_CYRILLIC.findall(head.decode("cp1251", errors="replace")))
    if oddities > max(1, cyrillic / 20) or _is_double_byte(head):
        raise InputError("is in an encoding other than Unicode, Windows-1251 or Windows-1252; save it as UTF-8")
    return "cp1251" if cyrillic > western else "cp1252"


def _is_double_byte(head: bytes) -> bool:
    """Whether the bytes pair up as in Chinese, Japanese or Korean text, and seldom make a Cyrillic word."""
    try:
        codecs.getincrementaldecoder("gbk")().decode(head)
    except UnicodeDecodeError:
        return False
    words = {word.decode("cp1251", errors="replace") for word in _HIGH_WORD.findall(head)}
    return 2 * sum(not _CYRILLIC_WORD.fullmatch(word) for word in words) >= len(words) > 0
