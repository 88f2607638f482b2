"""Reads traverses from a laboratory's table, and turns `hardness_file` into `hardness_traverses`."""

import textwrap
from pathlib import Path
from typing import Any

from gearlife.case.heat_treatment import FEWEST_READINGS, MOST_READINGS, MOST_TRAVERSES
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.io.files.opening import naming
from gearlife.io.traverses.columns import LabColumns, find_columns, scale_at
from gearlife.io.traverses.depths import DepthUnit, depth_unit_of
from gearlife.io.traverses.options import LabFile, LabOptions
from gearlife.io.traverses.readings import LeftOut, parts_of
from gearlife.io.traverses.sheet import LabSheet, read_sheet
from gearlife.result.columns import UNUSED, ColumnUse
from gearlife.result.traverses import TraverseFile

_LONGEST_LABEL = 500
_MOST_WARNINGS = 50


def resolve_hardness_file(block: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A gear's or contact's keys, with `hardness_traverses` in place of `hardness_file`. Paths start from `folder`."""
    rest = {key: value for key, value in block.items() if key != "hardness_file"}
    if (given := block.get("hardness_file")) is None:
        return rest
    if rest.get("hardness_traverses") is not None:
        raise InputError("is given together with hardness_file; keep one of them", "hardness_traverses")
    entries = given if isinstance(given, list) else [given]
    if not 1 <= len(entries) <= MOST_TRAVERSES:
        raise InputError(f"names {len(entries)} files; give 1 to {MOST_TRAVERSES}", "hardness_file")
    traverses = []
    for number, entry in enumerate(entries, start=1):
        with under_key(f"hardness_file.{number}" if entries is given else "hardness_file"):
            file = validated(LabFile, {"path": entry} if isinstance(entry, str) else entry)
            try:
                # A case written on Windows may be run anywhere.
                traverses += read_lab_file(folder / file.path.replace("\\", "/"), file)[0]
            except InputError as error:
                # The case is the error's source, so the message names the laboratory's file.
                raise InputError(f"{error.message} (in {error.source})", error.key) from None
    return rest | {"hardness_traverses": traverses}


def read_lab_file(path: Path, options: LabOptions) -> tuple[list[dict[str, Any]], TraverseFile]:
    """The file's traverses, as `hardness_traverses` takes them, and how they were read.

    The first traverse carries that account as its `origin`, so that a case keeps it.
    """
    sheet = read_sheet(path, options)
    with naming(str(path)):
        columns = find_columns(sheet, options)
        if len(columns.series) > MOST_TRAVERSES:
            raise InputError(f"is too large; give at most {MOST_READINGS} readings of {MOST_TRAVERSES} parts")
        units = {depth.index: depth_unit_of(depth, options.depth_unit, sheet.titles) for depth, _ in columns.series}
        traverses: list[dict[str, Any]] = []
        left_out = LeftOut()
        for depth, hardness in columns.series:
            column = [hardness.name or f"column {hardness.index + 1}"] if len(columns.series) > 1 else []
            for label, part in parts_of(sheet, columns, depth, hardness, units[depth.index], left_out):
                name = _label(" ".join(filter(None, [label, *column])) or path.stem)[:100]
                if (depths := len(set(part.depth_mm))) < FEWEST_READINGS:
                    raise InputError(f"traverse {name} has {depths} depths; it needs at least {FEWEST_READINGS}")
                columns.warnings += [
                    f"In traverse {name}, {hv:g} HV at {mm:g} mm is far above its neighbours. Remove it if it is false."
                    for mm, hv in part.stray_readings
                ]
                core = {"core_hardness_hv": sum(part.core_hv) / len(part.core_hv)} if part.core_hv else {}
                traverses.append({"name": name, "depth_mm": part.depth_mm, "hardness_hv": part.hardness_hv, **core})
        if not traverses:
            raise InputError("holds no readings; check the file")
    account = TraverseFile(
        name=_label(path.name), columns=_uses(sheet, columns, units), rows_left_out=list(left_out.rows.values())
    )
    warnings = [note.message for note in sheet.notes] + [unit.warning for unit in units.values() if unit.warning]
    warnings += columns.warnings + list(left_out.warnings.values())
    traverses[0]["origin"] = {
        "description": _label(account.in_words()),
        "warnings": [_label(f"{account.name}: {warning}") for warning in warnings[:_MOST_WARNINGS]],
    }
    return traverses, account


def _uses(sheet: LabSheet, columns: LabColumns, units: dict[int, DepthUnit]) -> list[ColumnUse]:
    uses: dict[int, dict[str, Any]] = {}
    for depth, hardness in columns.series:
        uses[depth.index] = {"use": "depth", "unit": units[depth.index].name, "reason": units[depth.index].reason}
        is_named = hardness.scale or columns.scales
        scale, reason = scale_at(0, hardness, columns.scales), "" if is_named else "the scale is assumed"
        uses[hardness.index] = {"use": "hardness", "unit": scale, "reason": reason}
    uses |= {
        column.index: {"use": use}
        for column, use in ((columns.part, "part"), (columns.scales, "scale"), (columns.core, "core hardness"))
        if column
    }
    return [
        ColumnUse(
            number=column.index + 1,
            name=_label(column.name),
            **uses.get(column.index, {"use": UNUSED, "reason": columns.unused.get(column.index, "")}),
        )
        for column in sheet.columns
    ]


def _label(text: str) -> str:
    printable = "".join(character if character.isprintable() else " " for character in text)
    return textwrap.shorten(printable, _LONGEST_LABEL, placeholder=" ...")
