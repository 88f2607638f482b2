"""Reads traverses from a laboratory's CSV or xlsx, and turns `hardness_file` into `hardness_traverses`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from gearlife.case.heat_treatment import FEWEST_READINGS, MOST_READINGS, MOST_TRAVERSES
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.io.files.numbers import is_missing
from gearlife.io.files.tables import Row, Table, TableOptions, open_table, parse_number
from gearlife.io.traverses.columns import LabOptions, Series, find_part_column, find_series
from gearlife.mechanics.gears.hardness import HIGHEST_HRC, LOWEST_HRC, vickers_from_rockwell

_MM_PER_UNIT = {"mm": 1.0, "um": 1e-3, "in": 25.4}
_DEEPEST_UNSTATED_MM = 30
_CORE = re.compile(r"core|kern|cœur|coeur|сердцевин", re.IGNORECASE)
_SURFACE = re.compile(r"surface|oberfl|rand|поверхност", re.IGNORECASE)
_UNIT = re.compile(r"\(.*\)|\[.*\]|[muµμ]m|in|мк?м|h(v|rc)[\s\d.,]*", re.IGNORECASE)


class LabFile(LabOptions):
    """One entry of `hardness_file`."""

    path: Annotated[str, Field(min_length=1, max_length=4096)]


@dataclass
class _Part:
    depth_mm: list[float] = field(default_factory=list)
    hardness_hv: list[float] = field(default_factory=list)
    core_hv: list[float] = field(default_factory=list)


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
                traverses += read_lab_file(folder / file.path.replace("\\", "/"), file)
            except InputError as error:
                # The case is the error's source, so the message names the laboratory's file.
                raise InputError(f"{error.message} (in {error.source})", error.key) from None
    return rest | {"hardness_traverses": traverses}


def read_lab_file(path: Path, options: LabOptions) -> list[dict[str, Any]]:
    """The file's traverses, as `hardness_traverses` takes them."""
    layout = TableOptions(
        decimal=options.decimal, sheet=options.sheet, is_unit=lambda cell: bool(_UNIT.fullmatch(cell))
    )
    with open_table(path, layout) as table:
        all_series, part_column = find_series(table, options), find_part_column(table, options)
        rows = list(islice(table.rows(), 2 * MOST_READINGS))
        if len(rows) == 2 * MOST_READINGS or len(all_series) > MOST_TRAVERSES:
            raise InputError(f"is too large; give at most {MOST_READINGS} readings of {MOST_TRAVERSES} parts")
        traverses = []
        for series in all_series:
            column = [table.header[series.hardness] or f"column {series.hardness + 1}"] if len(all_series) > 1 else []
            for label, part in _parts(table, rows, series, part_column):
                name = "".join(filter(str.isprintable, " ".join(filter(None, [label, *column])) or path.stem))[:100]
                if (depths := len(set(part.depth_mm))) < FEWEST_READINGS:
                    raise InputError(f"traverse {name} has {depths} depths; it needs at least {FEWEST_READINGS}")
                core = {"core_hardness_hv": sum(part.core_hv) / len(part.core_hv)} if part.core_hv else {}
                traverses.append({"name": name, "depth_mm": part.depth_mm, "hardness_hv": part.hardness_hv, **core})
        if not traverses:
            raise InputError("holds no readings; check the file")
        return traverses


def _parts(table: Table, rows: list[Row], series: Series, part_column: int | None) -> Iterator[tuple[str, _Part]]:
    parts: dict[str, _Part] = {}
    label = ""
    last_reading = max((row.number for row in rows if _starts_as_number(row.cells[series.depth])), default=0)
    for row in rows:
        depth, hardness = row.cells[series.depth], row.cells[series.hardness]
        # A spreadsheet names a part on its first row only.
        label = (row.cells[part_column] if part_column is not None else "") or label
        is_core = not _starts_as_number(depth) and _CORE.search(depth)
        is_reading = _starts_as_number(depth) or _SURFACE.match(depth)
        is_footer = row.number > last_reading and depth and not is_core
        if is_missing(hardness) or is_footer or depth == table.header[series.depth] != "":
            continue
        try:
            if row.fault or not (is_core or is_reading):
                raise InputError(row.fault or f"has a hardness, but {depth[:40]!r} for its depth; correct or remove it")
            part = parts.setdefault(label, _Part())
            hardness_hv = _vickers(parse_number(hardness, table.decimal), series)
            if is_core:
                part.core_hv.append(hardness_hv)
            else:
                part.depth_mm.append(0 if _SURFACE.match(depth) else _mm(parse_number(depth, table.decimal), series))
                part.hardness_hv.append(hardness_hv)
        except InputError as error:
            raise InputError(f"row {row.number}: {error.message}", error.key) from None
    if part_column is None and parts:
        yield from _stacked(parts[""])
    else:
        yield from parts.items()


def _stacked(whole: _Part) -> Iterator[tuple[str, _Part]]:
    """Unlabelled traverses below one another show by going back to the first depth."""
    depths = whole.depth_mm
    starts = [0, *(index for index in range(1, len(depths)) if depths[index] == depths[0] != depths[index - 1])]
    runs = [slice(*ends) for ends in pairwise([*starts, len(depths)])]
    if len(runs) == 1 or any(len(set(depths[run])) < FEWEST_READINGS for run in runs):
        yield "", whole
        return
    for index, run in enumerate(runs):
        core_hv = whole.core_hv[index : index + 1] if len(whole.core_hv) == len(runs) else whole.core_hv
        yield str(index + 1), _Part(depths[run], whole.hardness_hv[run], core_hv)


def _starts_as_number(cell: str) -> bool:
    return re.match(r"[-−+=]?[.,]?\d|=", cell) is not None


def _mm(depth: float, series: Series) -> float:
    if series.depth_unit is None and depth > _DEEPEST_UNSTATED_MM:
        raise InputError(
            f"a depth of {depth:g} is too deep for mm; set depth_unit to um if it is in that", "depth_unit"
        )
    depth_mm = round(depth * _MM_PER_UNIT[series.depth_unit or "mm"], 9)
    if not 0 <= depth_mm <= 100:
        raise InputError(f"the depth is {depth_mm:g} mm; give 0 to 100 mm below the surface")
    return depth_mm


def _vickers(hardness: float, series: Series) -> float:
    low, high, scale = (LOWEST_HRC, HIGHEST_HRC, "HRC") if series.rockwell else (100, 1500, "HV")
    if not low <= hardness <= high:
        raise InputError(
            f"the hardness is {hardness:g}, outside {low} to {high} {scale}; correct it, put the scale (HV or HRC) in "
            "the column's heading, or name the right hardness_columns"
        )
    return vickers_from_rockwell(hardness).item() if series.rockwell else hardness
