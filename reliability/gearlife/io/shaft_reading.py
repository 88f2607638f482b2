"""From a file, or from plain data, to a checked shaft."""

import os
from pathlib import Path
from typing import Any

from gearlife.case.kinds import refuse_other_kinds
from gearlife.case.problems import validated
from gearlife.case.shaft import Shaft
from gearlife.io.input_file import load_input


def load_shaft(path: str | os.PathLike[str], *, encoding: str | None = None) -> Shaft:
    """Reads a YAML, JSON or TOML shaft file. Raises `InputError`, which names the file, the key and the mend."""
    return load_input(Path(path), "shaft", lambda data, _: parse_shaft(data), encoding)


def parse_shaft(data: Any) -> Shaft:
    """Checks a shaft given as dictionaries and lists. Raises `InputError`, which names the key and the mend."""
    refuse_other_kinds(data, "shaft")
    return validated(Shaft, data)
