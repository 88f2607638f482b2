"""From points in the unit cube to margins. Every analysis that samples goes this one way."""

from dataclasses import dataclass
from math import log2

import numpy as np

from gearlife.arrays import Array
from gearlife.case.analysis import MethodName
from gearlife.estimator.kernel import Kernel
from gearlife.population.draw import Units, draw_units
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins import METHODS
from gearlife.population.margins.mode_margins import ModeMargins

# Large enough to hide Python's overhead, small enough to stay near the processor's cache.
_BLOCK_UNITS = 4096
_BLOCK_UNIT_LEVELS = 32_768

# Without material scatter a unit either fails or not, and a search would see no slope.
_LEAST_SEARCH_WIDTH = 0.004


@dataclass(frozen=True)
class Sample:
    """A block of units, and the margins of each of the gearbox's modes."""

    units: Units
    modes: list[ModeMargins]

    @property
    def margins(self) -> Array:
        """(times, modes, units)."""
        return np.stack([mode.margins for mode in self.modes], axis=1)


def sample_at(gearbox: Gearbox, points: Array, hours: Array, method: MethodName | None = None) -> Sample:
    """`points` is (dimensions, units), and `hours` rise from above 0. The method is the case's unless given."""
    units = draw_units(gearbox, points)
    return Sample(units, METHODS[method or gearbox.case.analysis.method](gearbox, units, hours))


def block_size(gearbox: Gearbox, method: MethodName | None = None) -> int:
    """How many units to compute at once: a power of two."""
    units = _BLOCK_UNITS / len(gearbox.case.stages)
    if (method or gearbox.case.analysis.method) == "damage":
        units = min(units, _BLOCK_UNIT_LEVELS / len(gearbox.load.levels.share))
    return 1 << max(int(log2(units)), 2)


def margins_at_life(gearbox: Gearbox, points: Array) -> Array:
    """(modes, units), for any number of points."""
    life, size = np.array([gearbox.case.life_hours]), block_size(gearbox)
    blocks = (points[:, start : start + size] for start in range(0, points.shape[1], size))
    return np.concatenate([sample_at(gearbox, block, life).margins[0] for block in blocks], axis=1)


def failure_probabilities(gearbox: Gearbox, margins: Array) -> Array:
    """Each unit's, for margins whose last two axes are (modes, units)."""
    by_mode = zip(gearbox.modes, np.moveaxis(margins, -2, 0), strict=True)
    return np.stack([mode.kernel.failure_probability(of_mode) for mode, of_mode in by_mode], axis=-2)


def search_kernel(gearbox: Gearbox) -> Kernel:
    """The modes' kernels together, each wide enough for a search to follow its slope."""
    return Kernel.stacked([mode.kernel for mode in gearbox.modes], _LEAST_SEARCH_WIDTH)
