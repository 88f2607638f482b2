"""The case depth that gives a required safety factor."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gearlife.population.heat_treatment import THINNEST_CASE_MM

_STEPS, _HALVINGS = 32, 10


class RequiredDepth(NamedTuple):
    """Either the depth, or, where none is enough, the most that any gives."""

    depth_mm: float | None = None
    best_safety_factor: float | None = None


def required_depth(
    safety_factor_at: Callable[[float], float], required: float, given_mm: float, deepest_mm: float
) -> RequiredDepth:
    """The nearest depth at which the safety factor is just enough, to 0.1 %.

    By some methods a deeper case can be weaker. A search outwards from the given depth never mends a weak case by
    making it thinner.
    """
    best = safety_factor_at(given_mm)
    has_enough = best >= required
    before_mm = given_mm
    for depth_mm in np.geomspace(given_mm, THINNEST_CASE_MM if has_enough else deepest_mm, _STEPS)[1:].tolist():
        safety_factor = safety_factor_at(depth_mm)
        if (safety_factor >= required) != has_enough:
            break
        before_mm, best = depth_mm, max(best, safety_factor)
    else:
        return RequiredDepth(THINNEST_CASE_MM) if has_enough else RequiredDepth(None, best)
    short_mm, enough_mm = sorted([before_mm, depth_mm])
    for _ in range(_HALVINGS):
        middle_mm = (short_mm + enough_mm) / 2
        if safety_factor_at(middle_mm) >= required:
            enough_mm = middle_mm
        else:
            short_mm = middle_mm
    return RequiredDepth(enough_mm)
