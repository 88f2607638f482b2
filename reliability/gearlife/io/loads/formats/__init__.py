"""Load file formats. Each is a module with `recognises` and `open_source`, and one entry in `FORMATS`."""

from contextlib import AbstractContextManager
from typing import IO, Protocol

from gearlife.case.load_file import FileOptions
from gearlife.io.files.opening import check_size, size_of
from gearlife.io.loads.formats import openfast_binary, table
from gearlife.io.loads.source import Source

MAX_LOAD_FILE_BYTES = 16 * 2**30


class Format(Protocol):
    def recognises(self, name: str, head: bytes) -> bool: ...

    def open_source(self, stream: IO[bytes], options: FileOptions) -> AbstractContextManager[Source]: ...


# The first that recognises a file reads it.
FORMATS: tuple[Format, ...] = (openfast_binary, table)


def open_source(stream: IO[bytes], name: str, options: FileOptions) -> AbstractContextManager[Source]:
    check_size(size_of(stream), MAX_LOAD_FILE_BYTES, "split it, and list the parts")
    head = stream.read(64)
    stream.seek(0)
    return next(format_ for format_ in FORMATS if format_.recognises(name, head)).open_source(stream, options)
