"""Turns `load.file` of a case into `load.spectrum`."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gearlife.case.load_file import FileOptions, LoadFile
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.io.loads.record import LoadRecord
from gearlife.io.loads.spectrum import check_file_count, read_selections, spectrum_of

_LONGEST_LABEL = 500
_MOST_LINES = 50


def resolve_load(load: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The `load` block with `spectrum` and `origin` in place of `file`, whose paths start from `folder`.

    The keys of errors are relative to the block.
    """
    [resolved] = resolve_loads([load], folder)
    if isinstance(resolved, InputError):
        raise resolved
    return resolved


def resolve_loads(loads: Sequence[dict[str, Any]], folder: Path) -> list[dict[str, Any] | InputError]:
    """`resolve_load` for each block, or its error. Entries that differ only in `where` share one reading."""
    wanted: list[dict[str, LoadFile] | InputError] = []
    readings: dict[LoadFile, dict[LoadFile, None]] = {}
    for load in loads:
        try:
            wanted.append(entries := _files_of(load))
        except InputError as error:
            wanted.append(error)
            continue
        for file in entries.values():
            readings.setdefault(file.model_copy(update={"where": None, "weight": None}), {})[file] = None
    records: dict[LoadFile, LoadRecord | InputError] = {}
    for shared, files in readings.items():
        # A case written on Windows may be run anywhere.
        records |= zip(files, read_selections(folder / shared.path.replace("\\", "/"), list(files)), strict=True)
    return [
        files if isinstance(files, InputError) else _resolved(load, files, records)
        for load, files in zip(loads, wanted, strict=True)
    ]


def _files_of(load: dict[str, Any]) -> dict[str, LoadFile]:
    """The entries of `file` by their keys, with the block's speed where they have none."""
    if load.get("file") is None:
        return {}
    for key in ("spectrum", "torque_nm", "power_kw"):
        if load.get(key) is not None:
            raise InputError("is given together with file; keep one of them", key)
    speed = {"speed_rpm": validated(FileOptions, {"speed_rpm": load.get("speed_rpm")}).speed_rpm}
    return {key: one if one.speed_rpm else one.model_copy(update=speed) for key, one in _entries(load["file"]).items()}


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


def _resolved(
    load: dict[str, Any], files: dict[str, LoadFile], records: dict[LoadFile, LoadRecord | InputError]
) -> dict[str, Any] | InputError:
    rest = {key: value for key, value in load.items() if key != "file"}
    if not files:
        return rest
    own = []
    for key, file in files.items():
        if isinstance(record := records[file], InputError):
            return _under(key, record)
        own.append(record)
    try:
        spectrum = spectrum_of(own, [file.weight for file in files.values()])
    except InputError as error:
        return error.under("file")
    summary = spectrum.summary
    origin = {
        "description": _label(summary.description),
        "warnings": [_label(warning.message) for warning in summary.warnings[:_MOST_LINES]],
    }
    if summary.columns_in_words:
        origin["columns"] = [_label(line) for line in summary.columns_in_words[:_MOST_LINES]]
    return rest | {"spectrum": [row.model_dump() for row in spectrum.spectrum], "origin": origin}


def _under(key: str, error: InputError) -> InputError:
    # The case file is the error's source, so the message names the load file.
    if not error.key:
        return InputError(f"{error.source}: {error.message}", f"{key}.path")
    its_key = error.key if error.key == "speed_rpm" else f"{key}.{error.key}"
    return InputError(f"{error.message} (in {error.source})", its_key)


def _label(text: str) -> str:
    printable = "".join(character if character.isprintable() else " " for character in text)
    return textwrap.shorten(printable, _LONGEST_LABEL, placeholder=" ...")
