"""The columns of a fleet table that set a group apart from the other gearboxes."""

import contextlib
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from gearlife.analyses.fleet.roster import Cases, template_of
from gearlife.case.fleet import Fleet
from gearlife.case.keys import value_at
from gearlife.errors import InputError
from gearlife.io.files.numbers import parse_number
from gearlife.result.words import percent

MOST_TRAITS = 3

# On a scale from 0, the same as in the other gearboxes, to 1, no overlap with them.
_LEAST_CONTRAST = 0.6
_CLEAR_CONTRAST = 0.95
_FALSE_ALARMS = 0.01
_FEWEST_NUMBERS = 6


@dataclass(frozen=True)
class FleetColumn:
    """A value for each gearbox: numbers with NaN for none, or text. A label may stand out by chance; an input acts."""

    name: str
    values: NDArray[Any]
    is_input: bool


@dataclass(frozen=True)
class _Trait:
    words: str
    contrast: float
    by_chance: float


def columns_of(fleet: Fleet, indices: Sequence[int]) -> list[FleetColumn]:
    gearboxes, cases = [fleet.gearboxes[index] for index in indices], Cases(fleet)
    columns = [
        FleetColumn("hours", np.array([gearbox.hours for gearbox in gearboxes]), is_input=False),
        FleetColumn("template", _texts([template_of(fleet, gearbox) for gearbox in gearboxes]), is_input=True),
        FleetColumn("the load file", _texts([gearbox.spectrum for gearbox in gearboxes]), is_input=False),
    ]
    for key in dict.fromkeys(key for gearbox in gearboxes for key in gearbox.set):
        given = [fleet.gearboxes[index].set.get(key, value_at(cases.template(index), key)) for index in indices]
        numbers = [_middle(value) for value in given]
        if all(number is not None or value is None for number, value in zip(numbers, given, strict=True)):
            columns.append(FleetColumn(key, np.array(numbers, dtype=float), is_input=True))
        else:
            columns.append(FleetColumn(key, _texts([gearbox.set.get(key) for gearbox in gearboxes]), is_input=True))
    for label in dict.fromkeys(label for gearbox in gearboxes for label in gearbox.labels):
        cells = [gearbox.labels.get(label, "") for gearbox in gearboxes]
        values = _texts(cells)
        if len(set(cells)) >= _FEWEST_NUMBERS:
            with contextlib.suppress(InputError):
                values = np.array([parse_number(cell) if cell else np.nan for cell in cells])
        columns.append(FleetColumn(label, values, is_input=False))
    return columns


def traits_of(columns: Sequence[FleetColumn], inside: NDArray[np.bool_]) -> list[str]:
    found = [
        (not column.is_input, -trait.contrast, trait.words)
        for column in columns
        for trait in (_of_numbers if column.values.dtype == float else _of_texts)(column, inside)
        if trait.contrast >= (_LEAST_CONTRAST if trait.by_chance * len(columns) < _FALSE_ALARMS else _enough(column))
    ]
    return [words for *_, words in sorted(found)[:MOST_TRAITS]]


def _enough(column: FleetColumn) -> float:
    """The contrast that counts in a group too small to rule out chance."""
    return _CLEAR_CONTRAST if column.is_input else np.inf


def _of_numbers(column: FleetColumn, inside: NDArray[np.bool_]) -> Iterator[_Trait]:
    given = ~np.isnan(column.values)
    ours, others = column.values[inside & given], column.values[~inside & given]
    if 2 * len(ours) <= inside.sum():
        return
    if 2 * len(others) < (~inside).sum():
        words = f"{column.name} is given (median {np.median(ours):.6g}), unlike in most others"
        contrast = len(ours) / inside.sum() - len(others) / (~inside).sum()
        yield _Trait(words, contrast, _chance(given, inside))
    elif np.median(ours) != np.median(others):
        test = stats.mannwhitneyu(ours, others, method="asymptotic")
        lead = 2 * float(test.statistic) / len(ours) / len(others) - 1
        medians = f"median {float(f'{np.median(ours):.3g}'):g} against {float(f'{np.median(others):.3g}'):g}"
        yield _Trait(f"{column.name} is {'higher' if lead > 0 else 'lower'} ({medians})", abs(lead), float(test.pvalue))


def _of_texts(column: FleetColumn, inside: NDArray[np.bool_]) -> Iterator[_Trait]:
    ((value, _),) = Counter(column.values[inside]).most_common(1)
    if not value:
        return
    has_it = column.values == value
    ours, others = float(has_it[inside].mean()), float(has_it[~inside].mean())
    shares = f"{'all' if ours == 1 else percent(ours)} of them, against {percent(others) if others else 'none'}"
    # The commonest value was picked from all of them, and each had its chance.
    by_chance = _chance(has_it, inside) * len(set(column.values))
    yield _Trait(f"{column.name} is {value[:60]} ({shares} of the others)", ours - others, by_chance)


def _chance(has_it: NDArray[np.bool_], inside: NDArray[np.bool_]) -> float:
    """That a group of this size, drawn at random, holds so many that have it."""
    counts = (int(np.sum(mask)) for mask in (has_it & inside, has_it, inside))
    shared, having, size = counts
    return float(stats.hypergeom.sf(shared - 1, len(inside), having, size))


def _texts(values: Sequence[Any]) -> NDArray[Any]:
    texts = ["" if value is None else value if isinstance(value, str) else json.dumps(value) for value in values]
    return np.array(texts, dtype=object)


def _middle(value: Any) -> float | None:
    """A number, or the centre of a distribution that states one."""
    if isinstance(value, dict):
        if "mean" in value:
            return _middle(value["mean"])
        low, high = _middle(value.get("min")), _middle(value.get("max"))
        return None if low is None or high is None or value.keys() - {"min", "max"} else (low + high) / 2
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else None
