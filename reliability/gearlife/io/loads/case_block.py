"""Turns `load.file` of a case into `load.spectrum`."""

import textwrap
from pathlib import Path
from typing import Any

from gearlife.case.load_file import FileOptions, LoadFile
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.io.loads.record import LoadRecord
from gearlife.io.loads.spectrum import check_file_count, read_file, spectrum_of

_LONGEST_LABEL = 500
_MOST_WARNINGS = 50


def resolve_load(load: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The `load` block with `spectrum` and `origin` in place of `file`, whose paths start from `folder`.

    The keys of errors are relative to the block.
    """
    if "file" not in load:
        return load
    rest = {key: value for key, value in load.items() if key != "file"}
    if load["file"] is None:
        return rest
    for key in ("spectrum", "torque_nm", "power_kw"):
        if rest.get(key) is not None:
            raise InputError("is given together with file; keep one of them", key)
    speed_rpm = validated(FileOptions, {"speed_rpm": rest.get("speed_rpm")}).speed_rpm
    entries = _entries(load["file"])
    records = [_read(key, file, folder, speed_rpm) for key, file in entries.items()]
    with under_key("file"):
        spectrum = spectrum_of(records, [file.weight for file in entries.values()])
    origin = {
        "description": _label(spectrum.summary.description),
        "warnings": [_label(warning.message) for warning in spectrum.summary.warnings[:_MOST_WARNINGS]],
    }
    return rest | {"spectrum": [row.model_dump() for row in spectrum.spectrum], "origin": origin}


def _entries(given: Any) -> dict[str, LoadFile]:
    if isinstance(given, list):
        check_file_count(len(given), "file")
        raw = {f"file.{number}": entry for number, entry in enumerate(given, start=1)}
    else:
        raw = {"file": given}
    entries = {}
    for key, entry in raw.items():
        with under_key(key):
            entries[key] = validated(LoadFile, {"path": entry} if isinstance(entry, str) else entry)
    return entries


def _read(key: str, file: LoadFile, folder: Path, speed_rpm: float | None) -> LoadRecord:
    path = folder / file.path
    # A case written on Windows may be run anywhere.
    if "\\" in file.path:
        path = folder / file.path.replace("\\", "/")
    try:
        return read_file(path, file if file.speed_rpm else file.model_copy(update={"speed_rpm": speed_rpm}))
    except InputError as error:
        # The case file is the error's source, so the message names the load file.
        if not error.key:
            raise InputError(f"{error.source}: {error.message}", f"{key}.path") from None
        its_key = error.key if error.key == "speed_rpm" else f"{key}.{error.key}"
        raise InputError(f"{error.message} (in {error.source})", its_key) from None


def _label(text: str) -> str:
    printable = "".join(character if character.isprintable() else " " for character in text)
    return textwrap.shorten(printable, _LONGEST_LABEL, placeholder=" ...")
