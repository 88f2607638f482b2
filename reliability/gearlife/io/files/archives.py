"""Unpacks a file that is compressed with gzip, bzip2 or xz, or that lies in a zip archive."""

import importlib
import re
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from gearlife.errors import InputError
from gearlife.io.files.opening import check_expansion, choose_part, damage_explained, first_few, size_of
from gearlife.result.codes import Code
from gearlife.result.parts import Note

MAX_UNPACKED_FILE_BYTES = 4 * 2**30

_MODULES = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ": "lzma"}
_LEFT_BY_A_SYSTEM = re.compile(r"(^|/)(__MACOSX/|\.[^./]|Thumbs\.db$|desktop\.ini$)")
_NO_TABLE = re.compile(
    r"(^|/)(read_?me|licen[cs]e)[^/]*$|\.(pdf|md|docx?|png|jpe?g|html?|xml|json|tdms_index)$", re.IGNORECASE
)
_WORKBOOK_PARTS = {"workbook.xml": "xlsx", "workbook.bin": "xlsb", "content.xml": "ods"}


class Unpacked(NamedTuple):
    stream: IO[bytes]
    sheet: str | None
    """The option, unless it chose the file in the archive."""
    notes: list[Note]


def workbook_kind(stream: IO[bytes]) -> str | None:
    """Of a zip archive: xlsx, xlsb or ods, or None for an archive of other files."""
    with damage_explained("xlsx workbook or zip archive"), zipfile.ZipFile(stream) as archive:
        names = [PurePosixPath(name).name for name in archive.namelist()]
    stream.seek(0)
    return next((kind for part, kind in _WORKBOOK_PARTS.items() if part in names), None)


@contextmanager
def unpacked(stream: IO[bytes], sheet: str | None) -> Iterator[Unpacked]:
    """The content in a temporary file, or `stream` itself if it is not packed."""
    head, packed_bytes = stream.read(8), size_of(stream)
    module = next((module for mark, module in _MODULES.items() if re.match(mark, head)), None)
    if not (module or (head.startswith(b"PK\x03\x04") and workbook_kind(stream) is None)):
        yield Unpacked(stream, sheet, [])
        return
    notes: list[Note] = []
    with tempfile.TemporaryFile() as copy:
        with damage_explained("compressed file"), ExitStack() as stack:
            if module:
                source = importlib.import_module(module).open(stream)
            else:
                archive = stack.enter_context(zipfile.ZipFile(stream))
                member, sheet = _member(archive, sheet, notes)
                source = archive.open(member)
            while chunk := source.read(2**20):
                check_expansion(copy.tell() + len(chunk), packed_bytes, MAX_UNPACKED_FILE_BYTES)
                copy.write(chunk)
        copy.seek(0)
        yield Unpacked(copy, sheet, notes)


def _member(archive: zipfile.ZipFile, sheet: str | None, notes: list[Note]) -> tuple[zipfile.ZipInfo, str | None]:
    files = {
        part.filename: part
        for part in archive.infolist()
        if not (part.is_dir() or _LEFT_BY_A_SYSTEM.search(part.filename))
    }
    tables = [name for name in files if not _NO_TABLE.search(name)] or list(files)
    if len(tables) == 1 and sheet not in files:
        name = tables[0]
        if others := [repr(other[:100]) for other in files if other != name]:
            notes.append(Note(code=Code.FILE_PARTS, message=f"{name[:100]!r} was read, but not {first_few(others)}"))
    else:
        name, sheet = choose_part(files if sheet in files else tables, sheet, "packed file"), None
    if files[name].flag_bits & 1:
        raise InputError("is protected by a password; unpack it first")
    check_expansion(files[name].file_size, files[name].compress_size, MAX_UNPACKED_FILE_BYTES)
    # zipfile unpacks the other methods in pieces of any size.
    if files[name].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("is packed by an unusual method; unpack it first")
    return files[name], sheet
