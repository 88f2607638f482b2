"""The rows of a laboratory's table: readings, the core, and what is neither."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from gearlife.case.heat_treatment import FEWEST_READINGS
from gearlife.errors import InputError
from gearlife.io.files.numbers import is_missing, parse_number
from gearlife.io.files.summaries import SUMMARY_WORDS, summary_label, summary_rows
from gearlife.io.files.tables import Row
from gearlife.io.files.vocabulary import mentions, parse_unit, says_only, split_unit
from gearlife.io.traverses.columns import RANGES, LabColumns, labels_in, other_scale, scale_at
from gearlife.io.traverses.depths import DepthUnit
from gearlife.io.traverses.sheet import LabColumn, LabSheet, heads_depths, scales_in
from gearlife.mechanics.gears.hardness import vickers_from_rockwell


@dataclass
class PartReadings:
    depth_mm: list[float] = field(default_factory=list)
    hardness_hv: list[float] = field(default_factory=list)
    core_hv: list[float] = field(default_factory=list)

    @property
    def stray_readings(self) -> list[tuple[float, float]]:
        """The depth and hardness of each that is far above those on both sides, as a code such as 999 is."""
        ordered = sorted(zip(self.depth_mm, self.hardness_hv, strict=True))
        triples = zip(ordered, ordered[1:], ordered[2:], strict=False)
        return [reading for before, reading, after in triples if reading[1] > 1.25 * max(before[1], after[1])]


@dataclass
class LeftOut:
    """By row number."""

    rows: dict[int, str] = field(default_factory=dict)
    warnings: dict[int, str] = field(default_factory=dict)

    def add(self, row: Row, warning: str = "") -> None:
        self.rows[row.number] = f"{row.number} ({next(filter(None, row.cells), '')[:40]!r})"
        if warning:
            self.warnings[row.number] = f"Row {self.rows[row.number]} is left out. {warning}"


def parts_of(
    sheet: LabSheet, columns: LabColumns, depth: LabColumn, hardness: LabColumn, unit: DepthUnit, left_out: LeftOut
) -> Iterator[tuple[str, PartReadings]]:
    parts: dict[str, PartReadings] = {}
    labels = labels_in(columns.part) if columns.part else [""] * len(sheet.rows)
    summaries = _summaries(sheet, depth, hardness)
    if any(label and not says_only(label, *SUMMARY_WORDS) for label in labels):
        summaries |= {index for index, label in enumerate(labels) if says_only(label, *SUMMARY_WORDS)}
    last_reading = max(
        (i for i, cell in enumerate(depth.cells) if _starts_as_number(cell) and i not in summaries), default=0
    )
    for index, row in enumerate(sheet.rows):
        at, is_number = depth.cells[index], _starts_as_number(depth.cells[index])
        if is_missing(hardness.cells[index]):
            if all(is_missing(other.cells[index]) for _, other in columns.series):
                left_out.add(row)
            continue
        words = "" if is_number else _words(at, row)
        is_core, is_footer = mentions(words, "core") and not mentions(words, "limit"), index > last_reading
        is_surface = mentions(words, "surface") and not is_footer
        if index in summaries or (
            words and not _starts_as_number(hardness.cells[index]) and not is_core and not is_surface
        ):
            left_out.add(row)
        elif is_footer and words and not is_core:
            could_be_core = RANGES["HV"][0] <= hardness.values[index] <= 1.1 * hardness.values[last_reading]
            is_known = summary_label(words) or mentions(words, "case_depth", "surface")
            left_out.add(row, "If it holds the core hardness, call it Core." if could_be_core and not is_known else "")
        else:
            try:
                if row.fault or not (is_core or is_surface or is_number):
                    raise InputError(
                        row.fault or f"has a hardness, but {at[:40]!r} for its depth; correct or remove it"
                    )
                # The word for the core may stand in the column of parts.
                label = list(parts)[-1] if parts and is_core and mentions(labels[index], "core") else labels[index]
                part = parts.setdefault(label, PartReadings())
                reading = parse_number(hardness.cells[index], sheet.decimal)
                hardness_hv = _vickers(reading, scale_at(index, hardness, columns.scales))
                if is_core:
                    part.core_hv.append(hardness_hv)
                else:
                    own_unit = depth.units[index]
                    mm = own_unit.factor if own_unit and own_unit.quantity == "length" else unit.mm
                    part.depth_mm.append(0 if is_surface else _within_reach(parse_number(at, sheet.decimal) * mm))
                    part.hardness_hv.append(hardness_hv)
                if columns.core and np.isfinite(columns.core.values[index]):
                    part.core_hv.append(_vickers(columns.core.values[index].item(), "HV"))
            except InputError as error:
                raise InputError(f"row {row.number}: {error.message}", error.key) from None
    if columns.part is None and parts:
        yield from _stacked(parts[""])
    else:
        yield from parts.items()


def _words(depth: str, row: Row) -> str:
    return " ".join(cell for cell in row.cells if not _starts_as_number(cell)).strip() if is_missing(depth) else depth


def _summaries(sheet: LabSheet, depth: LabColumn, hardness: LabColumn) -> set[int]:
    """Rows that have a depth and a hardness, and are no readings: a mean, or the case depth at its hardness."""
    found = {line.index for line in summary_rows(np.c_[depth.values, hardness.values]) if line.sure}
    for column in sheet.columns[: depth.index]:
        is_word = [not _starts_as_number(cell) and bool(cell) for cell in column.cells]
        rare = [
            i
            for i, cell in enumerate(column.cells)
            if is_word[i] and (column.is_numeric or column.cells.count(cell) < 3)
        ]
        found |= {i for i in rare if summary_label(column.cells[i]) or mentions(column.cells[i], "case_depth")}
    is_of_results = False
    for index, (over_depth, over_hardness) in enumerate(zip(depth.cells, hardness.cells, strict=True)):
        if over_depth and not any(_starts_as_number(cell) for cell in sheet.rows[index].cells):
            _refuse_other_units(sheet.rows[index], (over_depth, over_hardness), (depth, hardness))
            is_of_results = bool(over_hardness) and mentions(over_depth, "case_depth") and over_depth != depth.name
        elif is_of_results:
            found.add(index)
    return {index for index in found if _starts_as_number(depth.cells[index])}


def _refuse_other_units(row: Row, headings: tuple[str, str], columns: tuple[LabColumn, LabColumn]) -> None:
    """A second table below the first has a header of its own."""
    first, second = (
        (parse_unit(split_unit(depth)[1], ["length"]), next(iter(scales_in(hardness)), None))
        for depth, hardness in ([column.heading for column in columns], headings)
    )
    if heads_depths(headings[0]) and any(
        new and new != (old or usual) for old, new, usual in zip(first, second, (parse_unit("mm"), "HV"), strict=True)
    ):
        raise InputError(f"row {row.number} starts a table in other units; keep each table in a file of its own")


def _stacked(whole: PartReadings) -> Iterator[tuple[str, PartReadings]]:
    """Unlabelled traverses below one another show by going back to their first depth, or near it."""
    depths = whole.depth_mm
    span = max(depths, default=0) - min(depths, default=0)
    starts = [
        index
        for index in range(1, len(depths))
        if abs(depths[index] - depths[0]) <= 0.1 * span and abs(depths[index - 1] - depths[index]) > 0.3 * span
    ]
    runs = [slice(*ends) for ends in pairwise([0, *starts, len(depths)])]
    if len(runs) == 1 or any(len(set(depths[run])) < FEWEST_READINGS for run in runs):
        yield "", whole
        return
    for index, run in enumerate(runs):
        core_hv = whole.core_hv[index : index + 1] if len(whole.core_hv) == len(runs) else whole.core_hv
        yield str(index + 1), PartReadings(depths[run], whole.hardness_hv[run], core_hv)


def _starts_as_number(cell: str) -> bool:
    return re.match(r"[-−+=]?[.,]?\d|=", cell) is not None


def _within_reach(depth_mm: float) -> float:
    if not 0 <= depth_mm <= 100:
        raise InputError(f"the depth is {depth_mm:g} mm; give 0 to 100 mm below the surface")
    return round(depth_mm, 9)


def _vickers(hardness: float, scale: str) -> float:
    if scale not in RANGES:
        raise InputError(f"the hardness is {other_scale(scale)}")
    low, high = RANGES[scale]
    if not low <= hardness <= high:
        raise InputError(
            f"the hardness is {hardness:g}, outside {low} to {high} {scale}; correct it, put the scale (HV or HRC) in "
            "the column's heading, or name the right hardness_columns"
        )
    return vickers_from_rockwell(hardness).item() if scale == "HRC" else hardness
