"""Finds the encoding of a text file."""

import codecs
import re
from typing import NamedTuple

from gearlife.errors import InputError
from gearlife.result.codes import Code
from gearlife.result.parts import Note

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
    (b"7z\xbc\xaf", "is a 7z archive; unpack it first"),
    (b"Rar!\x1a", "is a RAR archive; unpack it first"),
    (b"\x89HDF", "is an HDF5 file; export the data as CSV or Parquet"),
    (b"\xd0\xcf\x11\xe0", "is an old or password-protected Office file; save it as xlsx or CSV, with no password"),
    (b"%PDF", "is a PDF; export the data as text"),
    (b"{\\rtf", "is rich text; save it as plain text"),
)
# Each code page that may be guessed: its usual name, and a weight on the detector's confidence. A few words say little,
# and then the pages that Windows and Excel write must win.
_CODE_PAGES = {
    "cp1252": ("Windows-1252", 2.0),
    "cp1251": ("Windows-1251", 10.0),
    "cp1250": ("Windows-1250", 1.0),
    "cp1254": ("Windows-1254", 0.8),
    "cp1253": ("Windows-1253", 0.3),
    "cp1257": ("Windows-1257", 0.5),
    "gb18030": ("GB18030", 1.0),
    "cp950": ("Big5", 1.0),
    "cp932": ("Shift_JIS", 1.0),
    "cp949": ("CP949", 0.8),
    "euc_jis_2004": ("EUC-JP", 0.2),
    "iso8859-2": ("ISO-8859-2", 0.8),
    "koi8-r": ("KOI8-R", 0.5),
    "cp866": ("CP866", 0.5),
}
# What people mean by these names is the larger set that Windows writes.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "shift_jis": "cp932", "euc_kr": "cp949"}
_SUPERSETS |= {"euc_jp": "euc_jis_2004", "utf-8": "utf-8-sig"}
_NOT_A_FILE_ENCODING = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "utf-7")
# Text in a wrong code page has what no word has.
_GARBLED = re.compile(
    r"[\x80-\x9f\ufffd\ue000-\uf8ff─-▟]"
    r"|(?<!\w)[·\xad][^\W\d]|[A-Za-z]°?[Ά-ώЀ-ӿ]|[Ά-ώЀ-ӿ][A-Za-z]"
    r"|(?<![км])(?<=[а-яё])[А-ЯЁ](?![а-яА-Я])|[А-Я]{2}[а-я]{2}|[ЂЃЉЊЌЋЏђѓљњќћџЅѕЈј]"
    r"|[£¥¹³¼¾¿¯¡±¶¦¬¤©ª¢¨¸˛ˇ˘˝÷ƒ†‡ˆ‰][^\W\d]|[^\W\d][£¥¼¾¿¯¡¶¦¬¤¢¨¸˛ˇ˘˝ƒ†‡ˆ‰Ÿ]"
    r"|[À-ÖØ-öø-ž]{4}|(?<![A-Za-zÀ-ž])[À-ÖØ-öø-ž]{2,}(?![A-Za-zÀ-ž])|[a-z][À-ÖØ-Þ]|[ðþÐÞŕĺ]|ń[aeiou]"
)
_JUDGED_BYTES = 20_000


class Encoding(NamedTuple):
    codec: str
    guess: Note | None = None
    """Names the encoding, where neither the file nor the user did."""


def detect_encoding(head: bytes, *, whole: bool = False, stated: str | None = None) -> Encoding:
    """The encoding of a file that starts with `head`. A byte-order mark counts for more than a `stated` name."""
    stated_codec = None if stated is None else _codec_named(stated)
    for mark, codec in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return Encoding(codec)
    for mark, message in _NOT_TEXT:
        if head.startswith(mark):
            raise InputError(message)
    if b"\0" in head.rstrip(b"\0") and not (stated_codec or "").startswith(("utf-16-", "utf-32-")):
        return Encoding(_unmarked_utf16(head))
    if stated_codec in ("utf-16", "utf-32") or (stated_codec and not _decodes(head, stated_codec, whole)):
        raise InputError(f"the file is not {stated} text; name its encoding, or leave this out", "encoding")
    if stated_codec:
        return Encoding(stated_codec)
    if not _decodes(head, "utf-8", whole):
        # One stray byte does not make a code page of UTF-8.
        text = head.decode(errors="replace")
        if 3 * text.count("\ufffd") > len(text) - len(text.encode("ascii", errors="ignore")):
            return guess_code_page(head if whole else head[: head.rfind(b"\n") + 1] or head)
    return Encoding("utf-8")


def decode(data: bytes, stated: str | None = None) -> tuple[str, Note | None]:
    """The whole of a file as text, with every line ending a line feed, and the note of a guess."""
    codec, guess = detect_encoding(data, whole=True, stated=stated)
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not valid {codec} text; save the file as UTF-8") from None
    # DOS tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n"), guess


def guess_code_page(data: bytes) -> Encoding:
    """The detector ranks the code pages, and those that garble the fewest words go first."""
    import chardet

    lines = dict.fromkeys(line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(lines) + b"\n"
    sample = sample[: sample.find(b"\n", _JUDGED_BYTES) + 1 or None]
    found = chardet.detect_all(sample, ignore_threshold=True, include_encodings=_CODE_PAGES, prefer_superset=True)
    confidence = {_codec_named(each["encoding"]): each["confidence"] for each in reversed(found) if each["encoding"]}
    texts = {codec: sample.decode(codec, errors="replace") for codec in _CODE_PAGES}

    # East Asian text has runs of high bytes. Without one, `40°C` must not become a Chinese character.
    has_runs = re.search(rb"[\x80-\xff]{2}", sample) is not None
    fitting = [codec for codec in confidence if codec in texts and (has_runs or len(texts[codec]) == len(sample))]

    def merit(codec: str) -> tuple[int, float]:
        # A long text may hold an odd word in its right code page too.
        garbled = len(_GARBLED.findall(texts[codec])) * 30 // max(30, sum(byte > 127 for byte in sample))
        # The detector knows no Russian abbreviations, and would take them for Korean.
        least = 0.009 if codec == "cp1251" else 0
        return -garbled - (codec not in fitting), max(confidence.get(codec, 0), least) * _CODE_PAGES[codec][1]

    codec = max(_CODE_PAGES, key=merit)
    words = dict.fromkeys(word for word in re.split(r'[\s,;|"]+', texts[codec]) if not word.isascii())
    shown = ", ".join(repr(word[:20]) for word in list(words)[:3])
    message = (
        f"the encoding was guessed as {_CODE_PAGES[codec][0]}, which gives {shown}; if that is wrong, set encoding"
    )
    return Encoding(codec, Note(code=Code.FILE_ENCODING, message=message))


def _codec_named(name: str) -> str:
    try:
        codec = codecs.lookup(re.sub(r"(?i)^(windows|win|ansi|cp)[- _]?(?=\d)", "cp", name.strip())).name
        if codec not in _NOT_A_FILE_ENCODING and "a".encode(codec):
            return _SUPERSETS.get(codec, codec)
    except (LookupError, ValueError):
        pass
    raise InputError(
        f"{name[:40]!r} is not a known encoding; use a name such as utf-8, windows-1250, gbk, big5 or shift_jis",
        "encoding",
    )


def _decodes(head: bytes, codec: str, whole: bool) -> bool:
    try:
        codecs.getincrementaldecoder(codec)().decode(head, final=whole)
    except UnicodeError:
        return False
    return True


def _unmarked_utf16(head: bytes) -> str:
    """Digits, spaces and line ends leave every other byte of UTF-16 at zero."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < len(head) / 8 or min(even, odd) > max(even, odd) / 10:
        line = head.count(b"\n", 0, head.index(0)) + 1
        raise InputError(f"holds binary data (a zero byte in line {line}); export it again as text")
    return "utf-16-le" if odd > even else "utf-16-be"
