"""Opens a file that a user named, and says why when that fails."""

import stat
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from gearlife.errors import InputError

MAX_EXPANSION = 200
"""How many times its own size a compressed file may unpack to."""
_FREE_EXPANSION_BYTES = 32 * 2**20


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Name `source` in any `InputError` from the block that names no file yet."""
    try:
        yield
    except InputError as error:
        raise (error if error.source else error.in_file(source)) from None


def open_file(path: Path, *, allow_pipe: bool = False) -> IO[bytes]:
    """`path`, open for reading bytes."""
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise InputError("is a folder; name a file in it", source=str(path))
        if not (stat.S_ISREG(mode) or (allow_pipe and stat.S_ISFIFO(mode))):
            raise InputError("is not an ordinary file; save the data to a file and name that", source=str(path))
        return path.open("rb")
    except FileNotFoundError:
        raise InputError("there is no such file; check the path", source=str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be opened ({error.strerror}); check the path", source=str(path)) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("is not a valid path; check it", source=repr(str(path))) from None


def size_of(stream: IO[bytes]) -> int:
    size = stream.seek(0, 2)
    stream.seek(0)
    return size


@contextmanager
def damage_explained(format_name: str) -> Iterator[None]:
    """Round the calls to a format's library."""
    try:
        # The libraries warn of styles and extensions that do not bear on values.
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # A damaged file can raise nearly anything.
        raise InputError(f"is not a readable {format_name} ({type(error).__name__}); save or copy it again") from None


def choose_part(names: Collection[str], wanted: str | None, what: str) -> str:
    """The sheet, group, variable or packed file that the option `sheet` names, or else the only one."""
    listed = first_few([repr(name[:100]) for name in names], 30)
    if not names:
        raise InputError("is empty; check that it was saved")
    if wanted is None and len(names) > 1:
        raise InputError(f"several {what}s hold a table; name one of {listed}", "sheet")
    for name in names:
        if wanted is None or name.strip().lower() == wanted.strip().lower():
            return name
    raise InputError(f"there is no {what} {wanted!r}; use one of {listed}", "sheet")


def refuse_sheet(sheet: str | None) -> None:
    if sheet is not None:
        raise InputError("is given, but the file is not a workbook; remove it", "sheet")


def first_few(names: Sequence[str], count: int = 5) -> str:
    return ", ".join(names[:count]) + (" and more" if len(names) > count else "")


def check_expansion(unpacked_bytes: int, packed_bytes: int, limit_bytes: int) -> None:
    if unpacked_bytes > min(limit_bytes, MAX_EXPANSION * packed_bytes + _FREE_EXPANSION_BYTES):
        raise InputError(
            f"unpacks to more than the limit of {limit_bytes // 2**20:,} MiB or of {MAX_EXPANSION} times its size; "
            "save it without compression, or split it"
        )


def check_size(size_bytes: int, limit_bytes: int, mend: str) -> None:
    if size_bytes > limit_bytes:
        raise InputError(f"is larger than the limit of {limit_bytes // 2**20:,} MiB; {mend}")
