"""Miner's sum, inverted: by what factor may all stresses grow before the sum reaches 1 at a given time?

With the levels sorted, the sum is A exp(q x) + B exp(q' x) between any two factors exp(x) at which a level passes the
knee or the floor. So one sort serves every time, exactly, even where the sum jumps.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.mechanics.gears.sn_curve import SNCurve

# A level this far below the worst one, in ln(stress), does no damage beside it; the bound keeps powers in range.
_FAR_BELOW = -4.0
_TINY = 1e-300
_LARGEST_EXPONENT = 300.0
_NEWTON_STEPS = 3


@dataclass(frozen=True)
class SortedLevels:
    """The levels that one tooth flank or root meets, as (units, levels), from the worst down.

    `below_worst` is ln(stress / knee) less its largest value, `worst`. `rate` is cycles an hour over the knee's cycles.
    The slopes are columns. `order` gives each level's place in the input.
    """

    worst: Array
    below_worst: Array
    rate: Array
    slope: Array
    slope_below: Array
    log_floor: float
    order: NDArray[np.intp]


def spectrum_of(stress_mpa: Array, curve: SNCurve, cycles_per_hour: Array, count: int) -> SortedLevels:
    """The stress and the curve broadcast to (levels, units). The curve has no static limit here: its slope goes on."""
    shape = (len(cycles_per_hour), count)
    over_knee = np.broadcast_to(np.log(stress_mpa / curve.knee_mpa), shape).T
    order = np.argsort(-over_knee, axis=1, kind="stable")
    worst = over_knee.max(axis=1, keepdims=True)
    below_worst = np.maximum(over_knee - worst, _FAR_BELOW)
    slope, slope_below = (np.broadcast_to(each, shape).T for each in (curve.slope, curve.slope_below))
    if len(np.atleast_2d(curve.slope)) > 1:
        # Under ISO the speed tilts the curve a little. Each level keeps its own knee, but one sort needs one slope, so
        # all share the mean of those that do the damage.
        harm = cycles_per_hour * np.exp(slope.mean(axis=1, keepdims=True) * below_worst)
        slope, slope_below = (np.average(each, axis=1, weights=harm, keepdims=True) for each in (slope, slope_below))
    rate = np.broadcast_to(cycles_per_hour[:, None] / curve.knee_cycles, shape).T
    return SortedLevels(
        worst[:, 0],
        np.take_along_axis(below_worst, order, axis=1),
        np.take_along_axis(rate, order, axis=1),
        slope[:, :1],
        slope_below[:, :1],
        curve.log_floor,
        order,
    )


def log_reserve(spectrum: SortedLevels, hours: Array) -> Array:
    """ln of the factor on stress that makes the sum 1, as (times, units). `hours` must rise."""
    q, q_below = spectrum.slope, spectrum.slope_below
    corners, above_knee, above_floor = _corners(spectrum)
    zeros = np.zeros((len(corners), 1))
    from_top = np.hstack([zeros, np.cumsum(spectrum.rate * np.exp(q * spectrum.below_worst), axis=1)])
    a = _pick(from_top, above_knee)
    damage_at_corners = a[:, 1:] * np.exp(q * corners)
    sloped_below = spectrum.log_floor < 0
    if sloped_below:
        # Summed from the small end, so that the difference of two sums keeps its digits.
        terms = spectrum.rate * np.exp(q_below * spectrum.below_worst)
        from_bottom = np.hstack([np.cumsum(terms[:, ::-1], axis=1)[:, ::-1], zeros])
        b = _pick(from_bottom, above_knee) - _pick(from_bottom, above_floor)
        damage_at_corners += b[:, 1:] * np.exp(q_below * corners)

    piece = _corners_passed(damage_at_corners, 1 / hours)
    log_allowed = -np.log(hours)
    x_a = (log_allowed - _pick(np.log(a + _TINY), piece)) / q
    x = np.minimum(x_a, _pick(np.hstack([corners, zeros + np.inf]), piece))
    if sloped_below:
        x_b = (log_allowed - _pick(np.log(b + _TINY), piece)) / q_below
        x = np.minimum(x, x_b)
        # Either term alone overshoots, and ln(sum) is convex, so Newton's steps come down to the root.
        for _ in range(_NEWTON_STEPS):
            part_a, part_b = np.exp(q * (x - x_a)), np.exp(q_below * (x - x_b))
            total = np.maximum(part_a + part_b, 1)
            x -= total * np.log(total) / (q * part_a + q_below * part_b + _TINY)
    return np.ascontiguousarray((x - spectrum.worst[:, None]).T)


def damage_per_hour(spectrum: SortedLevels, reserve: Array) -> Array:
    """Each level's, once stresses have grown by exp(reserve): (units, levels), in the input's order."""
    over_knee = spectrum.below_worst + (spectrum.worst + reserve)[:, None]
    slope = np.where(over_knee > 0, spectrum.slope, spectrum.slope_below)
    damage = spectrum.rate * np.exp(np.minimum(slope * over_knee, _LARGEST_EXPONENT))
    in_order = np.empty_like(damage)
    np.put_along_axis(in_order, spectrum.order, damage * (over_knee >= spectrum.log_floor - 1e-9), axis=1)
    return in_order


def _corners(spectrum: SortedLevels) -> tuple[Array, NDArray[np.intp], NDArray[np.intp]]:
    """The rising x at which a level passes the knee or the floor, and how many are above each, piece by piece."""
    at_knee = -spectrum.below_worst
    units, levels = at_knee.shape
    one_by_one = np.broadcast_to(np.arange(levels + 1), (units, levels + 1))
    if spectrum.log_floor == 0:
        return at_knee, one_by_one, one_by_one
    if spectrum.log_floor == -np.inf:
        return at_knee, one_by_one, np.full_like(one_by_one, levels)
    both = np.hstack([at_knee + spectrum.log_floor, at_knee])
    order = np.argsort(both, axis=1, kind="stable")
    above_knee = np.hstack([np.zeros((units, 1), dtype=np.intp), np.cumsum(order >= levels, axis=1)])
    return _pick(both, order), above_knee, np.arange(2 * levels + 1) - above_knee


def _corners_passed(damage_at_corners: Array, allowed: Array) -> NDArray[np.intp]:
    """For each unit and each falling `allowed` damage, the number of corners at or below it."""
    units, times = len(damage_at_corners), len(allowed)
    first_time_over = np.searchsorted(-allowed, -damage_at_corners, side="right")
    cells = first_time_over + (times + 1) * np.arange(units)[:, None]
    newly_over = np.bincount(cells.ravel(), minlength=units * (times + 1)).reshape(units, times + 1)
    return np.asarray(damage_at_corners.shape[1] - np.cumsum(newly_over[:, :times], axis=1))


def _pick(rows: Array, columns: NDArray[np.intp]) -> Array:
    """`np.take_along_axis` on the last axis, which is several times slower than a flat take."""
    return np.asarray(np.take(rows, columns + rows.shape[1] * np.arange(len(rows))[:, None]))
