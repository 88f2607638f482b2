"""Labels that could have been meant as inputs."""

import contextlib
import re
from collections.abc import Collection, Sequence
from statistics import median

from gearlife.case.keys import nearest_key, types_at
from gearlife.case.model import Case
from gearlife.case.planetary import PlanetaryStage
from gearlife.case.units import is_unit_of, unit_of
from gearlife.errors import InputError
from gearlife.io.files.numbers import decimal_marks, is_missing, parse_number
from gearlife.io.files.vocabulary import mentions, parse_unit, split_unit
from gearlife.io.fleet.columns import PLAIN_WORDS, PLANETARY_KEYS, THROUGH_HARDENED_KEYS

_CELLS_SEEN = 200
_GEAR = "stages.1.pinion."
# Each key with the concept that its heading may name, and the quantity of its unit.
_BY_MEANING = (
    ("load.severity", "load_factor", None),
    ("load.torque_nm", "torque", "torque"),
    ("load.power_kw", "power", "power"),
    ("load.speed_rpm", "speed", "speed"),
    (f"{_GEAR}surface_hardness_hv", "hardness", "hardness"),
    (f"{_GEAR}case_depth_mm", "depth", None),
)


def could_be_hours(label: str, cells: Sequence[str]) -> bool:
    unit = parse_unit(split_unit(label)[1], ["time"])
    is_rate = "/" in label or mentions(label, "per")
    return bool(_numbers(cells)) and not is_rate and (mentions(label, "hours", "age") or unit is not None)


def has_the_size_of_hours(cells: Sequence[str]) -> bool:
    """For a heading in any language. Years of manufacture are left out."""
    numbers = _numbers(cells)
    return bool(numbers) and 100 < max(numbers) < 500_000 and not all(1900 < number < 2100 for number in numbers)


def key_like(label: str, cells: Sequence[str], given: Collection[str], case: Case) -> str | None:
    """The case key that a label could stand for, by its name, its unit or its values.

    `given` are the fleet's keys, and `case` is a template.
    """
    name = re.sub(r"[\s-]+", "_", label.strip().lower())
    key = None if name in PLAIN_WORDS else nearest_key(name, cutoff=1)
    if (
        key
        and (types_at(key) & {float, int} or name == "treatment")
        and ".file." not in key
        and (own := _key_in(case, key))
    ):
        return own
    numbers, unit = _numbers(cells), parse_unit(split_unit(label)[1])
    # A rating on a nameplate is no load.
    if not numbers or mentions(label, "nameplate", "limit", "travel"):
        return None
    for key, concept, quantity in _BY_MEANING:
        if mentions(label, concept) or (unit and unit.quantity == quantity):
            if quantity == "hardness":
                key = key.replace("surface", "core") if mentions(label, "core") else key
                key = key.replace("_hv", "_hrc") if max(numbers) < 100 else key
                if any(is_unit_of("hb", word) for word in re.findall(r"[^\W_]+", label)):
                    key = _key_in(case, f"{_GEAR}surface_hardness_hb") or key
            return _key_in(case, key) or key
    if "load.severity" in given:
        return None
    is_near_one = 0.6 <= median(numbers) <= 1.6 and 0.2 <= min(numbers) < max(numbers) <= 3
    if unit is None and is_near_one and any(number % 1 for number in numbers) and not mentions(label, "version"):
        return "load.severity"
    return "load.severity" if mentions(label, "load") and unit and unit.quantity == "ratio" else None


def _key_in(case: Case, key: str) -> str | None:
    """The key for the first gear or stage of the case that can hold it."""
    if not key.startswith("stages.1."):
        return key
    below = key.removeprefix("stages.1.")
    block, _, name = below.partition(".")
    for number, stage in enumerate(case.stages, start=1):
        if block == "pinion" and name:
            for gear_name, gear in stage.named_gears.items():
                needs_a_case = "depth" in name or "core" in name
                if not needs_a_case if gear.is_through_hardened else name not in THROUGH_HARDENED_KEYS:
                    return f"stages.{number}.{gear_name}.{name}"
        elif block not in PLANETARY_KEYS or isinstance(stage, PlanetaryStage):
            return f"stages.{number}.{below}"
    return None


def how_to_use(label: str, key: str) -> str:
    unit = unit_of(key) if key != "hours" else None
    meaning = " (a ratio ahead of the gearbox, not its own)" if key == "load.ratio" else ""
    meaning = f" (in {unit.symbol})" if unit else meaning
    option, written = f"give --column {f'{label[:100]}={key}'!r}", split_unit(label)[1]
    # The option reads the heading's unit, which a new name would lose.
    has_other_unit = (
        (written and not is_unit_of(key, written)) or re.search(r"\d", label) or mentions(label, "calendar", "thousand")
    )
    return option if has_other_unit else f"name it {key}{meaning}, or {option}"


def _numbers(cells: Sequence[str]) -> list[float]:
    """The number that each cell starts with; none unless most cells have one. Dates and serial numbers have none."""
    filled = [cell for cell in cells if not is_missing(cell)][:_CELLS_SEEN]
    found = (
        re.fullmatch(r"(\d[\d.,' ]*+%?)(?:\D{0,12}|(?::\d\d){1,2}|[-–~±][\d., ]+\D{0,6})", cell) for cell in filled
    )
    starts = [start[1] for start in found if start]
    numbers, marks = [], decimal_marks(starts)
    for start in starts:
        with contextlib.suppress(InputError):
            numbers.append(parse_number(start, marks[0] if marks else "point"))
    return numbers if 2 * len(numbers) > len(filled) else []
