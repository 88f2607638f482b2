"""The points at which gearboxes are sampled. All get the same ones, so that their order is not noise."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import sqrt

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.estimator.kernel import failure_probability
from gearlife.population.draw import dimensions_of, draw_units, inputs_of
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins import METHODS
from gearlife.population.rare_tails import Stretch, emphasised, stretches_of
from gearlife.population.sobol import point_blocks

# Half as many as an assessment has: in a small sample, longer Sobol runs gain more than the interval loses.
REPLICATES = 8
UNITS_BY_ROUND = (512, 2048, 8192, 32_768)

# The tail that a plain first sample sees poorly, in half decades. Each stretch of it counts as its thinnest case.
_THIN_TAILS = 10 ** -np.arange(2.5, 8, 0.5)
_THIN_SHARES = _THIN_TAILS * (10**0.5 - 1)
_PROBED_TIMES = np.array([1.0, 10.0])
_NEGLIGIBLE_PART = 0.01
# A tail that adds this risk gets a stretch with which even the first sample has units beyond a share of 1e-6.
_CLIFF_RISK = 1e-6
_CLIFF = Stretch(-0.5, 1.8)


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
    points, weights = emphasised(np.hstack(plain), _stretches(gearbox, horizon_hours))
    of_unit = np.repeat(replicates, per_replicate)
    for start in range(0, len(of_unit), size):
        part = slice(start, start + size)
        yield PointBlock(points[:, part], weights[part], of_unit[part])


def _stretches(gearbox: Gearbox, horizon_hours: float) -> dict[int, Stretch]:
    """An assessment's, but thin cases get no emphasis where it would only add noise, and more where they are a cliff.

    A first sample that stops short of the cliff has a narrow interval about the wrong risk, and is never refined.
    """
    stretches = stretches_of(gearbox, gearbox.case.analysis.method)
    keys = enumerate(inputs_of(gearbox), start=1)
    depths = [place for place, key in keys if key.endswith("case_depth_mm") and place in stretches]
    if not depths:
        return stretches
    # For each depth in turn, units along its thin tail; last the median unit.
    probes = np.full((dimensions_of(gearbox), len(depths) * len(_THIN_TAILS) + 1), 0.5)
    for number, place in enumerate(depths):
        probes[place, number * len(_THIN_TAILS) : (number + 1) * len(_THIN_TAILS)] = _THIN_TAILS
    modes = METHODS[gearbox.case.analysis.method](gearbox, draw_units(gearbox, probes), horizon_hours * _PROBED_TIMES)
    failing = np.sum(
        [failure_probability(m.margins, of.scatter) for m, of in zip(modes, gearbox.modes, strict=True)], 0
    )
    added = (failing[:, :-1] - failing[:, -1:]).reshape(len(_PROBED_TIMES), len(depths), -1) @ _THIN_SHARES
    matters = added > _NEGLIGIBLE_PART * failing[:, -1:]
    idle = np.compress(~matters.any(axis=0), depths)
    cliffs = np.compress((matters & (added > _CLIFF_RISK)).any(axis=0), depths).tolist()
    # The weights multiply, so more than two cliffs share the stretch.
    part = 1 / sqrt(max(len(cliffs) / 2, 1))
    stretches |= dict.fromkeys(cliffs, Stretch(_CLIFF.shift * part, 1 + (_CLIFF.scale - 1) * part))
    return {place: stretch for place, stretch in stretches.items() if place not in idle}


@lru_cache(maxsize=4 * REPLICATES)
def _sobol(seed: int, dimensions: int, replicate: int, count: int) -> Array:
    return next(point_blocks(seed, dimensions, range(replicate, replicate + 1), range(count), count))[0]
