"""From a file, or from plain data, to a checked case or contact."""

import os
from pathlib import Path
from typing import Any

from gearlife.case.contact import Contact
from gearlife.case.kinds import refuse_other_kinds
from gearlife.case.model import MAX_STAGES, Case
from gearlife.case.problems import validated
from gearlife.case.stage import GEAR_KEYS
from gearlife.errors import under_key
from gearlife.io.input_file import load_input
from gearlife.population.gearbox import gearbox_of
from gearlife.population.specimen import specimen_of


def load_case(path: str | os.PathLike[str], *, encoding: str | None = None) -> Case:
    """Reads a YAML, JSON or TOML case, and the files that it names, relative to it.

    A `load.file` becomes `load.spectrum`, and a gear's `hardness_file` becomes its `hardness_traverses`.
    `encoding` is that of the case file itself.
    Raises `InputError`, which names the file, the key and the mend.
    """
    return load_input(Path(path), "case", lambda data, folder: parse_case(data, folder=folder), encoding)


def load_contact(path: str | os.PathLike[str], *, encoding: str | None = None) -> Contact:
    """Reads a YAML, JSON or TOML contact. A `hardness_file` is read too, relative to it. Raises `InputError`."""
    return load_input(Path(path), "contact", lambda data, folder: parse_contact(data, folder=folder), encoding)


def parse_case(data: Any, *, folder: str | os.PathLike[str] | None = None) -> Case:
    """Checks a case given as dictionaries and lists. Files that it names are opened only where `folder` is given.

    Raises `InputError`, which names the key and the mend.
    """
    case = parse_unrated_case(data, folder)
    gearbox_of(case, rating_only=True)
    return case


def load_unrated_case(path: Path, *, encoding: str | None = None) -> Case:
    return load_input(path, "case", parse_unrated_case, encoding)


def parse_unrated_case(data: Any, folder: str | os.PathLike[str] | None = None) -> Case:
    """Checks only the keys and their ranges. It serves a comparison, which goes on where one standard refuses."""
    refuse_other_kinds(data, "case")
    if folder is not None and isinstance(data, dict) and isinstance(data.get("load"), dict) and "file" in data["load"]:
        from gearlife.io.loads import resolve_load

        with under_key("load"):
            data = {**data, "load": resolve_load(data["load"], Path(folder))}
    if folder is not None and isinstance(data, dict) and isinstance(data.get("stages"), list):
        stages = enumerate(data["stages"][:MAX_STAGES], start=1)
        read = [_with_gear_files(stage, f"stages.{number}", Path(folder)) for number, stage in stages]
        data = {**data, "stages": read + data["stages"][MAX_STAGES:]}
    return validated(Case, data)


def parse_contact(data: Any, *, folder: str | os.PathLike[str] | None = None) -> Contact:
    """Checks a contact given as a dictionary. A file that it names is opened only where `folder` is given.

    Raises `InputError`, which names the key and the mend.
    """
    refuse_other_kinds(data, "contact")
    contact = validated(Contact, data if folder is None else _with_traverses(data, Path(folder)))
    specimen_of(contact)
    return contact


def _with_gear_files(stage: Any, key: str, folder: Path) -> Any:
    if not isinstance(stage, dict):
        return stage
    read = dict(stage)
    for name in GEAR_KEYS:
        if name in stage:
            with under_key(f"{key}.{name}"):
                read[name] = _with_traverses(stage[name], folder)
    return read


def _with_traverses(block: Any, folder: Path) -> Any:
    if not isinstance(block, dict) or "hardness_file" not in block:
        return block
    from gearlife.io.traverses.lab_file import resolve_hardness_file

    return resolve_hardness_file(block, folder)
