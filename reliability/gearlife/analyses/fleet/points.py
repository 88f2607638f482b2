"""The points at which gearboxes are sampled. All get the same ones, so that their order is not noise."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.population.draw import dimensions_of
from gearlife.population.gearbox import Gearbox
from gearlife.population.rare_tails import (
    densities_for_thin_cases,
    importance_sample,
)
from gearlife.population.sobol import point_blocks

# Half as many as an assessment has: in a small sample, longer Sobol runs gain more than the interval loses.
REPLICATES = 8
UNITS_BY_ROUND = (512, 2048, 8192, 32_768)


@dataclass(frozen=True)
class PointBlock:
    """`points` is (dimensions, units); the others have one value for each unit."""

    points: Array
    weights: Array
    replicates: NDArray[np.intp]


def blocks_of(
    gearbox: Gearbox, horizon_hours: float, round_index: int, replicates: range, size: int
) -> Iterator[PointBlock]:
    analysis, per_replicate = gearbox.case.analysis, UNITS_BY_ROUND[round_index] // REPLICATES
    plain = [_sobol(analysis.seed, dimensions_of(gearbox), replicate, per_replicate) for replicate in replicates]
    points, weights = importance_sample(np.hstack(plain), densities_for_thin_cases(gearbox, horizon_hours))
    of_unit = np.repeat(replicates, per_replicate)
    for start in range(0, len(of_unit), size):
        part = slice(start, start + size)
        yield PointBlock(points[:, part], weights[part], of_unit[part])


@lru_cache(maxsize=4 * REPLICATES)
def _sobol(seed: int, dimensions: int, replicate: int, count: int) -> Array:
    return next(point_blocks(seed, dimensions, range(replicate, replicate + 1), range(count), count))[0]
