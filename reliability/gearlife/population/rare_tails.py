"""Importance sampling: more units in the tails that cause failures, each with a weight that makes up for it.

It is fixed in advance, not learnt from a pilot, so variants of a gearbox still share their random points.
"""

from dataclasses import dataclass
from math import log, sqrt

import numpy as np
from scipy import special

from gearlife.arrays import Array
from gearlife.case.analysis import MethodName
from gearlife.population.draw import inputs_of
from gearlife.population.gearbox import Gearbox

_LARGEST_SCORE = 8.0
# Plain sampling serves a top load level that is more common than this.
_RARE_TOP = 0.1


@dataclass(frozen=True)
class Stretch:
    """A coordinate's normal score z becomes shift + scale * z."""

    shift: float
    scale: float

    def tail_beyond(self, share_of_draws: float, side: int) -> float:
        """The probability of the tail that gets this share of the draws, on the low (-1) or the high (1) side."""
        return float(special.ndtr(self.scale * special.ndtri(share_of_draws) - side * self.shift))


UNSTRETCHED = Stretch(0.0, 1.0)

# Hardness acts mildly, and stretching it too adds more noise than it removes. A thin case is a cliff.
_LOAD = Stretch(0.5, 1.3)
_BY_KEY = {
    "severity": _LOAD,
    "application_factor": _LOAD,
    "manufacturing_um": Stretch(0.0, 1.6),
    "case_depth_mm": Stretch(-0.1, 1.25),
}


def stretches_of(gearbox: Gearbox, method: MethodName) -> dict[int, Stretch]:
    """By coordinate. There are none where a mode has no material scatter, as its interval rests on a plain count."""
    if not all(mode.scatter for mode in gearbox.modes):
        return {}
    stretches = {0: _LOAD} if method == "interference" and gearbox.load.levels.share[-1] < _RARE_TOP else {}
    for coordinate, (key, law) in enumerate(inputs_of(gearbox).items(), start=1):
        stretch = _BY_KEY.get(key.rpartition(".")[2])
        if stretch and not law.is_fixed:
            # The weights multiply, so each of several stages gets a milder stretch.
            part = 1 / sqrt(len(gearbox.stages)) if key.startswith("stages") else 1
            stretches[coordinate] = Stretch(stretch.shift * part, 1 + (stretch.scale - 1) * part)
    return stretches


def emphasised(points: Array, stretches: dict[int, Stretch]) -> tuple[Array, Array]:
    """The moved (dimensions, units) points, and each unit's weight. Divide weighted sums by the sum of the weights."""
    points, log_weights = points.copy(), np.zeros(points.shape[1])
    for coordinate, stretch in stretches.items():
        score = special.ndtri(points[coordinate])
        moved = stretch.shift + stretch.scale * score
        log_weights += log(stretch.scale) + (score * score - moved * moved) / 2
        points[coordinate] = special.ndtr(np.clip(moved, -_LARGEST_SCORE, _LARGEST_SCORE))
    return points, np.exp(log_weights)
