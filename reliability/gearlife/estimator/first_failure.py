"""Which mode fails first: competing risks, without waiting for rare failures to turn up in a sample.

Each mode of each unit is given one strength, drawn on the condition that it fails within the period. That fixes the
order in which the modes would fail. A mode is first if it does fail and none before it does, so the parts are unbiased
and add up to exactly the unit's probability of any failure.
"""

from collections.abc import Sequence

import numpy as np

from gearlife.arrays import Array


def failure_position(margins: Array, at_failure: Array) -> Array:
    """When (times, units) margins fall to `at_failure`, as a fractional index of the times.

    A mode that has failed at the first time gets its shortfall, below 0: of those, the lowest margin comes first.
    """
    after = np.minimum((margins > at_failure).sum(axis=0), len(margins) - 1)
    units = np.arange(margins.shape[1])
    earlier, later = margins[np.maximum(after - 1, 0), units], margins[after, units]
    between = after - 1 + (earlier - at_failure) / np.maximum(earlier - later, 1e-12)
    return np.asarray(np.where(after == 0, margins[0] - at_failure, between))


def first_failure_probabilities(positions: Sequence[Array], probabilities: Sequence[Array]) -> Array:
    """(modes, units): that the mode fails within the period, before any other."""
    order = np.argsort(positions, axis=0, kind="stable")
    in_order = np.take_along_axis(np.array(probabilities), order, axis=0)
    in_order[1:] *= np.cumprod(1 - in_order[:-1], axis=0)
    first = np.empty_like(in_order)
    np.put_along_axis(first, order, in_order, axis=0)
    return first
