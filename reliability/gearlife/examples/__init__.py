"""The packaged examples. Their loads are invented, and so are their gears unless the example names a source."""

from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import PurePath
from typing import TYPE_CHECKING

from gearlife.errors import InputError

if TYPE_CHECKING:
    from gearlife.case.model import Case

_SUFFIXES = (".yaml", ".csv")


def _examples() -> dict[str, Traversable]:
    found = (entry for entry in files(__name__).iterdir() if entry.name.endswith(_SUFFIXES))
    return {PurePath(entry.name).stem: entry for entry in sorted(found, key=lambda entry: entry.name)}


def example_names() -> list[str]:
    return list(_examples())


def example_text(name: str) -> str:
    examples = _examples()
    if name not in examples:
        raise InputError(f"there is no example named {name!r}; choose one of {', '.join(examples)}")
    return examples[name].read_text(encoding="utf-8")


def example_summary(name: str) -> str:
    """The comment on the example's first line."""
    return example_text(name).splitlines()[0].lstrip("# ")


def example_case(name: str) -> "Case":
    from gearlife.io.files.documents import parse_document
    from gearlife.io.reading import parse_case

    return parse_case(parse_document(example_text(name).encode(), f"{name}.yaml"))
