"""Each unit's chance to survive until now, and then to fail within the horizon, by mode.

With S for each mode's survival, a unit weighs prod S(now), and a mode fails with 1 - S(then) / S(now).
Both come from ln S, which keeps its digits where S is next to 1 and where it is next to 0.
"""

from dataclasses import dataclass

import numpy as np

from gearlife.arrays import Array
from gearlife.estimator.first_failure import failure_position, first_failure_probabilities
from gearlife.estimator.kernel import Kernel

# Stands for no material scatter: it counts failures, yet still weighs the units where none has survived.
LEAST_SCATTER = 1e-4

_STEPS_BACK = 10 ** (np.arange(-8, 1) / 2)
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Window:
    """`log_survival` is (units,). `first` is (modes, units), given survival; so is `fall`, the loss of margin."""

    log_survival: Array
    first: Array
    fall: Array


def window_hours(hours: float, horizon_hours: float, one_cycle_hours: float) -> Array:
    """From now to the horizon, in steps just fine enough to tell which mode fails first."""
    end = hours + horizon_hours
    start = max(hours, min(one_cycle_hours, end * _STEPS_BACK[0]))
    steps = end * _STEPS_BACK
    return np.append(start, steps[steps > start])


def window_of(margins: Array, kernel: Kernel, scatter_points: Array, is_new: bool) -> Window:
    """`margins` is (times, modes, units) at `window_hours`. A new gearbox has survived nothing, not even one cycle."""
    fall = np.ones_like(margins[0]) if is_new else margins[0] - margins[-1]
    fall[fall < _ROUNDING] = 0
    log_now = np.zeros_like(fall) if is_new else kernel.log_survival(margins[0])
    log_then = kernel.log_survival(margins[-1])
    probabilities = np.where(fall > 0, -np.expm1(np.minimum(log_then - log_now, 0)), 0.0)

    log_at_failure = np.minimum(log_now + np.log1p(-scatter_points * probabilities), -1e-300)
    at_failure = kernel.margin_surviving(log_at_failure)
    positions = failure_position(margins.reshape(len(margins), -1), at_failure.ravel()).reshape(fall.shape)
    return Window(log_now.sum(axis=0), first_failure_probabilities(list(positions), list(probabilities)), fall)
