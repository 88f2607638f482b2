"""Opens a file that a user named, and says why when that fails."""

import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from gearlife.errors import InputError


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


def check_size(size_bytes: int, limit_bytes: int, mend: str) -> None:
    if size_bytes > limit_bytes:
        raise InputError(f"is larger than the limit of {limit_bytes // 2**20:,} MiB; {mend}")
