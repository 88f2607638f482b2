"""Looks past the ends of the sample, where a rare overload or a very thin case can hide from it."""

import numpy as np

from gearlife.arrays import Array
from gearlife.estimator.kernel import failure_probability
from gearlife.population.draw import dimensions_of, draw_units, inputs_of
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins import METHODS
from gearlife.population.rare_tails import UNSTRETCHED, stretches_of

_HALF_DECADES = 10 ** (-np.arange(9) / 2)
# With the other inputs scattered, a cliff begins sooner than with them at their median: a rule of thumb.
_ALLOWANCE = 4


def unsampled_risk(gearbox: Gearbox, units: int) -> Array:
    """For each mode, a generous guess at what the tails that so many units do not reach add to its probability.

    Each uncertain input in turn walks out from where less than one draw is expected, with the others at their median.
    """
    method = gearbox.case.analysis.method
    stretches = stretches_of(gearbox, method)
    varies = [method == "interference" and gearbox.load.is_variable]
    varies += [not law.is_fixed for law in inputs_of(gearbox).values()]
    probes, masses = [], []
    for coordinate in np.flatnonzero(varies).tolist():
        for side in (-1, 1):
            tails = stretches.get(coordinate, UNSTRETCHED).tail_beyond(1 / units, side) * _HALF_DECADES
            points = np.full((dimensions_of(gearbox), len(tails)), 0.5)
            points[coordinate] = np.clip(tails if side < 0 else 1 - tails, 1e-15, 1 - 1e-15)
            probes.append(points)
            masses.append(-np.diff(tails))
    if not probes:
        return np.zeros(len(gearbox.modes))
    modes = METHODS[method](gearbox, draw_units(gearbox, np.hstack(probes)), np.array([gearbox.case.life_hours]))
    failing = np.array(
        [failure_probability(each.margins[0], mode.scatter) for each, mode in zip(modes, gearbox.modes, strict=True)]
    ).reshape(len(modes), len(probes), -1)
    # Each piece of a tail counts at its outer end, less what the sample's own end already stands for.
    excess = np.maximum(failing[..., 1:] - failing[..., :1], 0)
    return np.asarray(_ALLOWANCE * (excess * masses).sum(axis=(1, 2)))
