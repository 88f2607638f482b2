"""The times at which margins are computed."""

from dataclasses import dataclass
from math import ceil, floor, log10

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.population.gearbox import Gearbox
from gearlife.population.rated_unit import RatedUnit

NEVER_HOURS = 1e9
_PUBLISHED_DECADES = np.arange(-32, 9) / 8
_OUTER_STEPS_PER_DECADE = 3


@dataclass(frozen=True)
class Times:
    """Rising hours, the index of the required life, and the indices of the result's curves."""

    hours: Array
    life: int
    published: NDArray[np.intp]


def full_times(rated: RatedUnit) -> Times:
    """The curves' times, and for the B lives also the S-N curves' corners and a sparse run from one cycle to never."""
    life_hours = rated.gearbox.case.life_hours
    published = life_hours * 10**_PUBLISHED_DECADES
    corners = np.array(
        [
            np.asarray(cycles).item() / mode.cycles_per_hour
            for mode, check in zip(rated.gearbox.modes, rated.checks, strict=True)
            for cycles in check.strength.corner_cycles
        ]
    )
    first_hours, last_hours = rated.gearbox.one_cycle_hours, NEVER_HOURS
    if rated.gearbox.case.analysis.method == "interference":
        # Outside the corners nothing changes. A softer or harder unit has its own within a factor of ten.
        first_hours, last_hours = corners.min() / 10, min(corners.max() * 10, NEVER_HOURS)
    elif rated.gearbox.sharings and not rated.gearbox.load.is_steady:
        # Under a spectrum a margin does not bend at these times, and a planetary stage has enough to double the work.
        corners = corners[:0]
    steps = np.arange(
        floor(log10(first_hours) * _OUTER_STEPS_PER_DECADE), ceil(log10(last_hours) * _OUTER_STEPS_PER_DECADE) + 1
    )
    outer = 10 ** (steps / _OUTER_STEPS_PER_DECADE)
    outer = outer[(outer < published[0]) | (outer > published[-1])]
    hours = np.unique(np.concatenate([published, outer, corners[corners < NEVER_HOURS]]))
    return Times(hours, int(np.searchsorted(hours, life_hours)), np.searchsorted(hours, published))


def brief_times(gearbox: Gearbox) -> Times:
    """Just enough to tell which mode fails first within the life."""
    life_hours = gearbox.case.life_hours
    hours = np.unique([min(gearbox.one_cycle_hours, life_hours), *(life_hours * 10 ** (np.arange(-8, 1) / 2))])
    return Times(hours, len(hours) - 1, np.array([len(hours) - 1]))
