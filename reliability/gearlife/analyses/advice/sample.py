"""Points and margins for advice's own estimates. None of these points is one that `assess` draws."""

import numpy as np
from scipy.stats import qmc

from gearlife.analyses.assessment.evaluate import block_size
from gearlife.arrays import Array
from gearlife.population.draw import draw_units
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins import METHODS

# Without material scatter a unit either fails or not, and a search would see no slope.
LEAST_KERNEL = 0.004
_EDGE = 2.0**-31


def sobol_points(seed: int, stream: int, dimensions: int, count: int) -> Array:
    """(dimensions, count), inside (0, 1). Each stream is scrambled independently of the others and of `assess`."""
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream,)))
    return np.ascontiguousarray(qmc.Sobol(dimensions, rng=rng).random(count).T + _EDGE)


def inside(points: Array) -> Array:
    return np.clip(points, _EDGE, 1 - _EDGE)


def is_costly(gearbox: Gearbox) -> bool:
    """Whether each unit runs many load levels. The load is then integrated out, so that fewer units will do."""
    return gearbox.case.analysis.method == "damage" and len(gearbox.load.levels.share) > 4


def margins_at_life(gearbox: Gearbox, points: Array) -> Array:
    """(modes, units)."""
    method, hours = gearbox.case.analysis.method, np.array([gearbox.case.life_hours])
    size, blocks = block_size(gearbox, method), []
    for start in range(0, points.shape[1], size):
        units = draw_units(gearbox, points[:, start : start + size])
        blocks.append([mode.margins[0] for mode in METHODS[method](gearbox, units, hours)])
    return np.concatenate(blocks, axis=1)


def reliability_indices(gearbox: Gearbox, points: Array) -> Array:
    """Each margin over its material scatter, (modes, units)."""
    kernels = np.array([[max(mode.scatter, LEAST_KERNEL)] for mode in gearbox.modes])
    return np.asarray(margins_at_life(gearbox, points) / kernels)
