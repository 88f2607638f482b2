"""Which columns of a laboratory's table hold the depth, the hardness and the part, and why the others do not."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from gearlife.case.heat_treatment import FEWEST_READINGS
from gearlife.errors import InputError
from gearlife.io.files.numbers import is_missing
from gearlife.io.files.summaries import SUMMARY_WORDS, summary_columns, summary_label
from gearlife.io.files.vocabulary import mentions, parse_unit, split_unit
from gearlife.io.traverses.depths import names_a_length
from gearlife.io.traverses.options import LabOptions
from gearlife.io.traverses.sheet import LabColumn, LabSheet, scale_named, scales_in
from gearlife.mechanics.gears.hardness import HIGHEST_HRC, LOWEST_HRC, vickers_from_rockwell

RANGES = {"HV": (100, 1500), "HRC": (LOWEST_HRC, HIGHEST_HRC)}

_COORDINATE = re.compile(r"[xyzh](?![^\W\d_])|pos", re.IGNORECASE)
_DIAGONAL = re.compile(r"d[12hv]?(?![^\W_])", re.IGNORECASE)
_CONVERSION_ERROR_HV = 25


@dataclass
class LabColumns:
    """`series` pairs each depth column with a hardness column. `unused` gives reasons, by the column's index."""

    series: list[tuple[LabColumn, LabColumn]] = field(default_factory=list)
    part: LabColumn | None = None
    scales: LabColumn | None = None
    """Where the scale stands beside each reading."""
    core: LabColumn | None = None
    unused: dict[int, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def find_columns(sheet: LabSheet, options: LabOptions) -> LabColumns:
    numeric = [column for column in sheet.columns if column.is_numeric]
    if len(numeric) < 2:
        raise InputError("needs two columns of numbers, depth and hardness, that run down the table")
    found = LabColumns(scales=next(filter(_holds_scales, sheet.columns), None))
    named = [sheet.column(name, "hardness_columns") for name in options.hardness_columns or ()]
    depths = _depth_columns(sheet, [column for column in numeric if not _among(column, named)], options)
    others = [column for column in sheet.columns if not _among(column, [*depths, *named])]
    found.part = _part_column(
        sheet, [column for column in others if column is not found.scales], depths[0], options, found
    )
    hardness = named or _hardness_columns(sheet, [c for c in others if c.is_numeric and c is not found.part], found)
    # Parts may stand side by side, each with its own depths on its left.
    for column in hardness:
        found.series.append((([depth for depth in depths if depth.index < column.index] or depths[:1])[-1], column))
        if column.scale not in (None, *RANGES):
            raise InputError(f"{column.label} is {other_scale(column.scale)}", "hardness_columns")
    _check_titles(sheet, [column for column in hardness if not (column.scale or found.scales)], found)
    roots = [column for column in hardness if mentions(column.heading, "tooth_root")]
    if not named and 0 < len(roots) < len(hardness):
        found.warnings.append(
            f"Column {roots[0].label} seems to be of a tooth's root, but counts as a part like the others. Name the "
            "flank's columns in hardness_columns."
        )
    if len({depth.index for depth, _ in found.series}) < len(depths):
        raise InputError(f"could be {' or '.join(depth.label for depth in depths)}; name one", "depth_column")
    return found


def _check_titles(sheet: LabSheet, without_scale: list[LabColumn], found: LabColumns) -> None:
    notes = [" ".join(row.cells) for row in sheet.rows if sum(map(bool, row.cells)) == 1]
    scales = {scale for title in (*sheet.titles, *notes) for scale in scales_in(title)} & {"HV", "HK", "HB"}
    if without_scale and "HK" in scales and "HV" not in scales:
        raise InputError(
            f"by the notes in the file, {without_scale[0].label} is {other_scale('HK')}", "hardness_columns"
        )
    if without_scale and scales - {"HV"}:
        found.warnings.append(
            f"Column {without_scale[0].label} is read as HV, but the notes in the file name "
            f"{' and '.join(sorted(scales))}. Put the scale in its heading."
        )
    found.warnings += [
        f"The line {title[:60]!r} above the header is not read. To use its value, put it in a row Core of the table."
        for title in sheet.titles
        if mentions(title, "core")
        and re.search(r"(?<![\d-])[1-5]\d\d(?![\d-])", title)
        and not mentions(title, "limit")
    ]


def other_scale(scale: str | None) -> str:
    name = {"HK": "Knoop (HK)", "HB": "Brinell (HB)"}.get(scale or "", scale)
    return f"in {name}, and not in HV or HRC; convert it, and give the new scale in its heading"


def _among(column: LabColumn, columns: list[LabColumn]) -> bool:
    return any(column is other for other in columns)


def _holds_scales(column: LabColumn) -> bool:
    cells = [cell for cell in column.cells if cell]
    return 2 * sum(parse_unit(cell, ["hardness"]) is not None for cell in cells) > len(cells)


def _is_named_hardness(column: LabColumn) -> bool:
    return column.scale is not None or mentions(column.heading, "hardness")


def _is_of_the_indent(column: LabColumn) -> bool:
    return mentions(column.heading, "indent") or _DIAGONAL.match(column.name) is not None


def _depth_columns(sheet: LabSheet, numeric: list[LabColumn], options: LabOptions) -> list[LabColumn]:
    if options.depth_column is not None:
        return [sheet.column(options.depth_column, "depth_column")]
    candidates = [
        column
        for column in numeric
        if column.varies and not (_is_named_hardness(column) and not names_a_length(column))
    ]
    # A case depth is a result. Only where nothing else is a depth does it head the depths of the readings.
    plain = [column for column in candidates if not mentions(column.heading, "case_depth")]
    lengths = [column for column in plain if names_a_length(column) and not _is_of_the_indent(column)]
    for found in (
        [column for column in plain if mentions(column.heading, "depth") and not _is_of_the_indent(column)],
        [column for column in lengths if _COORDINATE.match(column.name)],
        lengths,
        [column for column in plain if _COORDINATE.match(column.name)],
        [column for column in candidates if mentions(column.heading, "depth") or names_a_length(column)],
        numeric[:1] if len(numeric) == 2 and not any(column.name for column in numeric) else [],
    ):
        if found:
            return found
    raise InputError(f"is not clear among {sheet.labels}; name it. Depths must run down a column", "depth_column")


def _part_column(
    sheet: LabSheet, others: list[LabColumn], depth: LabColumn, options: LabOptions, found: LabColumns
) -> LabColumn | None:
    if options.part_column is not None:
        return None if options.part_column.lower() == "none" else sheet.column(options.part_column, "part_column")
    # A column headed "Part 1" may as well hold that part's readings; a column of labels repeats itself.
    labels = [
        column
        for column in others
        if 0 < 3 * len(set(column.cells) - {""}) <= len(column.cells) and not _is_named_hardness(column)
    ]
    named = [column for column in labels if mentions(column.heading, "part")]
    dividing = [column for column in labels if _divides(depth, column)]
    part = next(iter([column for column in named if _among(column, dividing)] or dividing or named), None)
    for column in dividing:
        if part and len(set(zip(labels_in(part), labels_in(column), strict=True))) > len(set(labels_in(part))):
            found.warnings.append(
                f"Column {column.label} also tells traverses apart, but only {part.label} is used for that. If the "
                "readings are of different places or parts, keep them in separate files, or set part_column."
            )
    return part


def labels_in(column: LabColumn) -> list[str]:
    """A spreadsheet names a part on its first row only."""
    labels = [""]
    for cell in column.cells:
        labels.append(cell or labels[-1])
    return labels[1:]


def _divides(depth: LabColumn, column: LabColumn) -> bool:
    """Whether each of its labels has a traverse of its own, over much the same depths."""
    groups: dict[str, set[float]] = defaultdict(set)
    for label, value in zip(labels_in(column), depth.values.tolist(), strict=True):
        if np.isfinite(value):
            groups[label].add(value)
    if len(groups) < 2 or "" in groups or min(map(len, groups.values())) < FEWEST_READINGS:
        return False
    return max(sorted(depths)[1] for depths in groups.values()) < min(sorted(depths)[-2] for depths in groups.values())


def _fits(column: LabColumn, scale: str) -> bool:
    low, high = RANGES[scale]
    return bool(low <= np.median(column.numbers) <= high)


def _hardness_columns(sheet: LabSheet, numeric: list[LabColumn], found: LabColumns) -> list[LabColumn]:
    """Vickers readings where there are any, since another scale beside them is mostly converted from them."""
    candidates = []
    for column in numeric:
        unit = parse_unit(split_unit(column.heading)[1])
        # In a German table, MW is the mean.
        is_other = unit and unit.quantity not in ("hardness", "power") and len(split_unit(column.heading)[1]) > 1
        if not _is_named_hardness(column) and (
            is_other or (_is_of_the_indent(column) and not _is_part_d(column, numeric))
        ):
            found.unused[column.index] = "another quantity"
        elif mentions(column.heading, "core") and _fits(column, "HV") and not _falls(column) and not found.core:
            found.core = column
        elif not column.varies:
            found.unused[column.index] = "one value throughout, such as a limit"
        elif (
            mentions(column.heading, "bound")
            and not mentions(column.heading, "part")
            and not (column.numbers % 5).any()
        ):
            found.unused[column.index] = SUMMARY_WORDS["limit"]
        elif column.scale in (None, "HV") and not _fits(column, "HV") and summary_label(column.name) == "spread":
            found.unused[column.index] = SUMMARY_WORDS["spread"]
        else:
            candidates.append(column)
    vickers = [column for column in candidates if column.scale in (None, "HV") and _fits(column, "HV")]
    named = [column for column in candidates if _is_named_hardness(column)]
    falling = [column for column in vickers if _falls(column)] or vickers
    headed = [column for column in falling if scales_in(column.heading) or mentions(column.heading, "hardness")]
    rockwell = [column for column in candidates if column.scale == "HRC"]
    if headed and not _only_sum_up(headed, falling):
        falling = [column for column in falling if _among(column, headed) or mentions(column.name, "part")]
    chosen = (falling if headed or not rockwell else rockwell) or rockwell or named or candidates
    if named and not any(map(_is_named_hardness, chosen)) and all(c.scale and c.scale not in RANGES for c in named):
        # Columns without a scale beside Knoop readings are no more likely to be in HV.
        chosen = [
            column for column in named if mentions(column.heading, "hardness") or column.scale in ("HK", "HB")
        ] or chosen
    if not chosen:
        raise InputError(f"are not clear among {sheet.labels}; name them", "hardness_columns")
    chosen = _without_summaries(sorted(chosen, key=lambda column: column.index), found)
    for column in candidates:
        if not _among(column, chosen) and column.index not in found.unused:
            found.unused[column.index] = _why_not(column, chosen, found)
    return chosen


def _is_part_d(column: LabColumn, numeric: list[LabColumn]) -> bool:
    """`D` and `D1` may name a part. Its readings rise with the others', while a diagonal shrinks."""
    if mentions(column.heading, "indent") or not _fits(column, "HV"):
        return False
    other = next((one for one in numeric if _fits(one, "HV") and _falls(one) and not _is_of_the_indent(one)), column)
    return bool(np.nansum((column.values - column.numbers.mean()) * (other.values - other.numbers.mean())) > 0)


def _falls(column: LabColumn) -> bool:
    """Whether it spans the range of a hardened layer, in whichever order its rows are."""
    return bool(column.numbers.max() > 1.1 * column.numbers.min())


def _only_sum_up(headed: list[LabColumn], columns: list[LabColumn]) -> bool:
    """Parts are often headed by their names alone, beside a mean that is headed by the scale."""
    lines = summary_columns(np.column_stack([column.values for column in columns]), [column.name for column in columns])
    summaries = [columns[line.index] for line in lines if line.labelled or line.sure]
    is_band = any(mentions(column.name, "bound") for column in columns)
    return all(_among(column, summaries) for column in headed) and not is_band


def _without_summaries(columns: list[LabColumn], found: LabColumns) -> list[LabColumn]:
    """Where there are only summaries, the mean stands for one part."""
    lines = summary_columns(np.column_stack([column.values for column in columns]), [column.name for column in columns])
    # An unlabelled column must be a summary in every row, and the extreme of two parts is just one of them.
    lines = [
        line for line in lines if line.labelled or line.sure or (line.whole and len(line.agreeing) >= FEWEST_READINGS)
    ]
    if len(lines) == len(columns):
        lines.remove(next((line for line in lines if line.kind == "mean"), lines[0]))
        if len(columns) > 1 and not any(summary_label(column.name) == "mean" for column in columns):
            names = " or ".join(column.label for column in columns)
            raise InputError(f"could be {names}, which all look like limits or extremes; name them", "hardness_columns")
    has_parts = any(summary_label(column.name) is None for column in columns)
    for line in lines:
        column = columns[line.index]
        found.unused[column.index] = SUMMARY_WORDS[line.kind] + ("" if line.labelled else " of the other columns")
        if has_parts and not line.sure and line.kind == "limit" and (column.numbers % 5).any():
            found.warnings.append(_left_out(column, "is taken for a limit"))
        elif line.kind == "mean" and not line.labelled and 0 < line.index < len(columns) - 1:
            found.warnings.append(_left_out(column, "equals the mean of other columns"))
    return [column for column in columns if column.index not in found.unused]


def _why_not(column: LabColumn, chosen: list[LabColumn], found: LabColumns) -> str:
    """Warns of a column that could hold the readings of a further part."""
    could_be = next((scale for scale in RANGES if column.scale in (None, scale) and _fits(column, scale)), None)
    if kind := summary_label(column.name) or ("limit" if mentions(column.name, "bound") else None):
        return SUMMARY_WORDS[kind]
    both = np.isfinite(column.values + chosen[0].values)
    order = np.argsort(-chosen[0].values[both])
    steps = np.diff(column.values[both][order])
    if could_be is None or not _falls(column) or steps.sum() > -0.6 * np.abs(steps).sum():
        return f"in {column.scale}" if column.scale not in (None, "HV") else "no readings of hardness"
    values = vickers_from_rockwell(np.clip(column.values, *RANGES["HRC"])) if could_be == "HRC" else column.values
    misses = (np.abs(values - other.values) for other in chosen)
    if could_be == "HRC" and any(np.nanmedian(np.append(miss, np.inf)) < _CONVERSION_ERROR_HV for miss in misses):
        return "the same readings in HRC"
    found.warnings.append(_left_out(column, "falls like a hardness"))
    return "could be readings of another part"


def _left_out(column: LabColumn, why: str) -> str:
    return f"Column {column.label} {why}, and is not used. If it is a part's readings, name all in hardness_columns."


def scale_at(row: int, hardness: LabColumn, scales: LabColumn | None) -> str:
    """The cell's own scale, else the heading's, else the one that stands beside it."""
    unit = hardness.units[row]
    beside = scales.cells[row] or labels_in(scales)[row] if scales else ""
    return unit.name if unit else hardness.scale or ("HV" if is_missing(beside) else scale_named(beside))
