"""What reading a case, a contact and a shaft from a file have in common."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from gearlife.case.kinds import KindName, refuse_a_table
from gearlife.errors import InputError
from gearlife.io.files.documents import read_document

Input = TypeVar("Input")


def load_input(path: Path, kind: KindName, parse: Callable[[Any, Path], Input], encoding: str | None) -> Input:
    """`parse` gets the data, named after the file unless it has a name, and the file's folder.

    An error names this file even where it arose in another that this one points to, since its key is in this one.
    """
    try:
        refuse_a_table(path, kind)
        data = read_document(path, encoding, warn=True)
        if isinstance(data, dict):
            data.setdefault("name", path.stem)
        return parse(data, path.parent)
    except InputError as error:
        raise error.in_file(str(path)) from None
