"""The unit of a column of depths."""

import re
from typing import NamedTuple

import numpy as np

from gearlife.errors import InputError
from gearlife.io.files.scales import split_scale
from gearlife.io.files.vocabulary import Unit, normalised, parse_unit, split_unit
from gearlife.io.traverses.sheet import LabColumn

_DEEPEST_UNSTATED_MM = 30
_LIKELY_MM = (0.3, 10)
_WORD = re.compile(r'[^\W\d_]+|"')
# `x0.1`, `1/100` or `10^-2`, but not the number of a part.
_FACTOR = re.compile(
    r"(?:(?<![^\W\d])[x×*х]\s*)\d.*|(?<![\w.,])(?:0[.,]\d|1\s*/\s*\d|10\^?[-−]\d).*|(?<=[\[(])10+\s*[^\W\d].*|(?<=[^\W\d])\s*/\s*10.*",
    re.IGNORECASE,
)


class DepthUnit(NamedTuple):
    name: str
    mm: float
    reason: str = ""
    warning: str = ""


def names_a_length(column: LabColumn) -> bool:
    return _written(column) is not None


def _written(column: LabColumn) -> Unit | None:
    heading = normalised(column.heading)
    # `in` is a unit only at the end: `Depth in mm`, `Depth in tooth 2`.
    words = [
        split_unit(heading)[1],
        *(word for word in _WORD.findall(heading) if len(word) > 1 and word.lower() != "in"),
    ]
    words += _WORD.findall(heading)[-1:] if re.search(r'(?i:in)[.\])\s]*$|"', heading) else []
    in_heading = next(filter(None, (parse_unit(word, ["length"]) for word in words)), None)
    return column.unit_in_cells("length") or in_heading


def depth_unit_of(column: LabColumn, stated: str | None, titles: list[str]) -> DepthUnit:
    """`stated` is the option `depth_unit`. A factor in the heading holds with it."""
    written, given = _written(column), parse_unit(stated or "")
    unit, scale = given or written, 1.0
    if factor := _FACTOR.search(normalised(column.heading)):
        # Drawings write hundredths as mm/100.
        scale, rest = split_scale(re.sub(r"^\s*/", "1/", factor[0]))
        # `mm x 100` may be a hundred times the depth, or the depth in hundreds.
        if scale >= 1 or re.match(r"[.,]?\d", rest):
            if given is None:
                raise InputError(
                    f"of {column.label} has a factor that could multiply or divide; write the depths in mm, or set "
                    "depth_unit if they need no factor",
                    "depth_unit",
                )
            scale = 1.0
    if unit is None:
        return _assumed(column, scale, titles)
    name = unit.name if scale == 1 else f"{scale:g} {unit.name}"
    if given and written and given != written:
        warning = f"Column {column.label} is in {written.name} by the file, but is read in {name}, as depth_unit says."
        return DepthUnit(name, scale * unit.factor, "as you gave it", warning)
    return DepthUnit(name, scale * unit.factor)


def _assumed(column: LabColumn, scale: float, titles: list[str]) -> DepthUnit:
    depths = np.unique(column.numbers) * scale
    if (deepest := depths.max(initial=0)) > _DEEPEST_UNSTATED_MM:
        raise InputError(
            f"a depth of {deepest:g} is too deep for mm; set depth_unit to um if it is in that", "depth_unit"
        )
    in_twentieths = depths * 25.4 / 0.05
    is_round_in_mm = np.abs(in_twentieths - in_twentieths.round()).max(initial=0) < 0.03
    doubt = ""
    above = [parse_unit(word, ["length"]) for title in titles for word in _WORD.findall(title) if len(word) > 2]
    bracketed = re.search(r"[\[(](.+?)[\])]", column.heading)
    if (other := next((unit.name for unit in above if unit and unit.name != "mm"), None)) or bracketed:
        doubt = (
            f"The file names {other or (bracketed and repr(bracketed[1][:40]))}: if they are not in mm, set depth_unit"
        )
    elif deepest <= _LIKELY_MM[0] or (is_round_in_mm and deepest < 1):
        doubt = "They look like inches: if they are, set depth_unit to in"
    elif deepest > _LIKELY_MM[1] or not (depths % 1).any():
        doubt = "They could be tenths of a mm, or the numbers of the indents: if so, give the depths in mm"
    warning = f"Column {column.label} has no unit, and its depths, up to {deepest:g}, are read as mm. {doubt}."
    return DepthUnit("mm" if scale == 1 else f"{scale:g} mm", scale, "the unit is assumed", doubt and warning)
