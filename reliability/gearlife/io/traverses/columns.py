"""Which columns of a laboratory's table hold the depth, the hardness and the part, and in which units."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gearlife.case.schema import AnyCase, Label, Section
from gearlife.errors import InputError
from gearlife.io.files.tables import Table

DepthUnit = Literal["mm", "um", "in"]

_DEPTH = re.compile(r"depth|dist|tiefe|abstand|profond|глубин|расстоян|深度")
_COORDINATE = re.compile(r"^[xyzh](?![^\W\d_])|^pos")
_RESULT = re.compile(r"case|chd|nhd|eht|effective")
_VICKERS = re.compile(r"(?<![a-z])(m?hv|vhn)(?![a-z])|vickers")
_ROCKWELL = re.compile(r"(?<![a-z])hrc(?![a-z])")
_OTHER_SCALE = re.compile(r"(?<![a-z])(hk|hb[ws]?|hr[abn\d]+|[gm]pa|[гм]па)(?![a-z])|knoop|brinell")
_HARDNESS = re.compile(r"hardness|h[aä]e?rte|duret|твердост|твёрдост|硬度")
_NOT_READINGS = re.compile(
    r"(?<![a-z])(mean|avg|average|mittel\w*|sd|std\w*|min|max|limit|spec|target|load|force|gf|diag\w*|d[12]?|[uµμ]m|"
    r"средн\w*|нагруз\w*)(?![a-z])"
)
_PART = re.compile(r"(?<![a-z])(part|sample|specimen|gear|tooth|traverse|serial|id|probe|teil|образ|детал)")
_DEPTH_UNITS: dict[DepthUnit, re.Pattern[str]] = {
    "um": re.compile(r"(?<![a-z])[uµμ]m(?![a-z])|micro[nm]|мкм"),
    "mm": re.compile(r"(?<![a-z])mm(?![a-z])|millim|мм"),
    "in": re.compile(r'(?<![a-z])(in|inch\w*)[.)\]\s]*$|"'),
}
_OTHER_LENGTH = re.compile(r"(?<![^\W\d_])(cm|m|mils?|thou|nm|см)[)\]\s]*$")


def _as_list(value: Any) -> Any:
    return value if value is None or isinstance(value, list | tuple) else [value]


def _micro_as_u(value: Any) -> Any:
    return re.sub("[µμ]", "u", value) if isinstance(value, str) else value


class LabOptions(Section):
    """A column is given by its name, or by its number counted from 1."""

    depth_column: Label | None = None
    depth_unit: Annotated[DepthUnit, AnyCase, BeforeValidator(_micro_as_u)] | None = None
    hardness_columns: Annotated[tuple[Label, ...] | None, BeforeValidator(_as_list)] = Field(
        None, description="One for each part"
    )
    part_column: Label | None = Field(None, description="Tells the parts apart, where one is listed below another")
    sheet: Label | None = None
    decimal: Annotated[Literal["point", "comma"], AnyCase] | None = None


@dataclass(frozen=True)
class Series:
    """A hardness column with its depth column. A `depth_unit` of None is not stated anywhere."""

    depth: int
    depth_unit: DepthUnit | None
    hardness: int
    rockwell: bool


def find_series(table: Table, options: LabOptions) -> list[Series]:
    headings = _headings(table)
    numeric = [index for index, kind in enumerate(table.layout.kinds) if kind == "number"]
    if len(numeric) < 2:
        raise InputError("needs two columns of plain numbers, depth and hardness, with any unit in the heading")
    depths = _depth_columns(table, numeric, options)
    if options.hardness_columns:
        columns = [_column(table, name, "hardness_columns") for name in options.hardness_columns]
    else:
        part = find_part_column(table, options)
        columns = _hardness_columns(table, [index for index in numeric if index not in (*depths, part)], depths[0])
    # Parts may stand side by side, each with its own depths on its left.
    own_depths = [max((depth for depth in depths if depth < column), default=depths[0]) for column in columns]
    if len(depths) > 1 and set(own_depths) != set(depths):
        raise InputError(f"could be {' or '.join(map(table.label, depths))}; name one", "depth_column")
    for column in columns:
        if _OTHER_SCALE.search(headings[column]) and not _VICKERS.search(headings[column]):
            raise InputError(f"{table.label(column)} is not in HV or HRC; convert it", "hardness_columns")
    return [
        Series(depth, options.depth_unit or _depth_unit(table, depth), column, bool(_ROCKWELL.search(headings[column])))
        for depth, column in zip(own_depths, columns, strict=True)
    ]


def find_part_column(table: Table, options: LabOptions) -> int | None:
    if options.part_column is not None:
        return None if options.part_column.lower() == "none" else _column(table, options.part_column, "part_column")
    for index, heading in enumerate(_headings(table)):
        cells = [line.cells[index] for line in table.layout.data if index < len(line.cells)]
        # A column headed "Part 1" may as well hold that part's readings; a column of labels repeats itself.
        if _PART.search(heading) and 0 < 3 * len(set(cells) - {""}) <= len(cells) and not _is_hardness(heading):
            return index
    return None


def _headings(table: Table) -> list[str]:
    return [f"{name} {unit}".strip().lower() for name, unit in zip(table.header, table.units, strict=True)]


def _is_hardness(heading: str) -> bool:
    return any(pattern.search(heading) for pattern in (_VICKERS, _ROCKWELL, _HARDNESS))


def _column(table: Table, name: str, key: str) -> int:
    named = [index for index, heading in enumerate(table.header) if heading.lower() == name.strip().lower()]
    if len(named) == 1:
        return named[0]
    if not named and name.isdecimal() and 1 <= int(name) <= table.width:
        return int(name) - 1
    fault = "heads several columns" if named else "is not a column"
    raise InputError(f"{name!r} {fault}; give a number from 1 to {table.width}, or one of {_labels(table)}", key)


def _labels(table: Table) -> str:
    return ", ".join(map(table.label, range(min(table.width, 20))))


def _depth_columns(table: Table, numeric: list[int], options: LabOptions) -> list[int]:
    if options.depth_column is not None:
        return [_column(table, options.depth_column, "depth_column")]
    headings = _headings(table)
    candidates = [
        index for index in numeric if not _RESULT.search(headings[index]) and not _is_hardness(headings[index])
    ]
    for pattern in (_DEPTH, _COORDINATE, *_DEPTH_UNITS.values()):
        if found := [index for index in candidates if pattern.search(headings[index])]:
            return found
    if len(numeric) == 2 and not any(table.header):
        return numeric[:1]
    raise InputError(f"is not clear among {_labels(table)}; name it. Depths must run down a column", "depth_column")


def _hardness_columns(table: Table, candidates: list[int], depth: int) -> list[int]:
    """Those named as hardness. Else those beside the depth, since a table may head them with the parts' names."""
    headings = _headings(table)
    readings = [index for index in candidates if not _NOT_READINGS.search(headings[index])]
    for among in (readings, candidates):
        named = [index for index in among if _HARDNESS.search(headings[index])]
        for found in (
            [index for index in among if _VICKERS.search(headings[index])],
            [index for index in named if not re.search(f"{_ROCKWELL.pattern}|{_OTHER_SCALE.pattern}", headings[index])],
            [index for index in among if _ROCKWELL.search(headings[index])],
            named,
        ):
            if found:
                return found
        if found := [index for index in readings if index > depth] or readings:
            return found
    raise InputError(f"are not clear among {_labels(table)}; name them", "hardness_columns")


def _depth_unit(table: Table, column: int) -> DepthUnit | None:
    heading = _headings(table)[column]
    unit = next((unit for unit, pattern in _DEPTH_UNITS.items() if pattern.search(heading)), None)
    if unit is None and _OTHER_LENGTH.search(heading):
        raise InputError(f"of {table.label(column)} is not mm, um or in; convert the column", "depth_unit")
    return unit
