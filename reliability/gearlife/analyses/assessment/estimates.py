"""Failure probabilities with their intervals, from partial sums."""

from dataclasses import replace

import numpy as np

from gearlife.analyses.assessment.partial import Partial
from gearlife.arrays import Array
from gearlife.estimator.interval import Interval, covering_count, covering_unsampled, replicate_interval
from gearlife.population.gearbox import Gearbox
from gearlife.population.rare_tails import remote_bounds, truncation_risk
from gearlife.result.assessment import DamageCheck, Estimate
from gearlife.result.parts import NEGLIGIBLE_FAILURE, LikelyFailure

# A bound stays this far above what the sample and the search beyond its ends have found.
_ROOM_OVER_FOUND = 10
_REMOTE = 1e-8


def estimates_of(gearbox: Gearbox, partial: Partial) -> list[Estimate]:
    """One for each mode, and last the system's."""
    sums, units = partial.sums, partial.units
    smoothed = [mode.scatter == 0 for mode in gearbox.modes]
    smoothed.append(any(smoothed))
    missed = truncation_risk(gearbox, units).tolist() if partial.role == "main" else [0.0] * len(gearbox.modes)
    missed.append(sum(missed))
    intervals = []
    for index, by_replicate in enumerate(sums.by_replicate):
        interval = replicate_interval(by_replicate, sums.weights, sums.largest[index])
        if smoothed[index]:
            intervals.append(covering_count(interval, sums.counted[index], units))
        else:
            intervals.append(covering_unsampled(interval, missed[index]))
    probabilities = partial.mean(sums.by_replicate.sum(axis=1)).tolist()
    found, remote = np.add(probabilities, missed), [False] * len(intervals)
    unresolved = np.logical_not([each.resolved or plain for each, plain in zip(intervals, smoothed, strict=True)])
    if partial.role == "main" and unresolved.any():
        intervals, remote = _with_remote_bounds(gearbox, intervals, found), (unresolved & (found < _REMOTE)).tolist()
        # The verdict rests on the system's bound, so people must see that one.
        remote[-1] = False
    return [
        Estimate(
            reliability=1 - probability,
            failure_probability=probability,
            # No mode is more likely than any of them, which is often the tighter bound.
            interval=(interval.low, interval.high if interval.resolved else min(interval.high, intervals[-1].high)),
            resolved=interval.resolved,
            remote=is_remote,
        )
        for probability, interval, is_remote in zip(probabilities, intervals, remote, strict=True)
    ]


def _with_remote_bounds(gearbox: Gearbox, intervals: list[Interval], found: Array) -> list[Interval]:
    """A count's bound is the same for every unresolved mode, so the safest would look worse than a resolved one."""
    bounds = np.maximum(remote_bounds(gearbox), _ROOM_OVER_FOUND * found[:-1]).tolist()
    modes = [
        interval if interval.resolved or not mode.scatter else replace(interval, high=min(interval.high, bound))
        for mode, interval, bound in zip(gearbox.modes, intervals, bounds, strict=False)
    ]
    system = intervals[-1]
    return [*modes, system if system.resolved else replace(system, high=min(system.high, sum(m.high for m in modes)))]


def method_check_of(gearbox: Gearbox, partial: Partial) -> DamageCheck:
    return DamageCheck(
        **estimates_of(gearbox, partial)[-1].model_dump(),
        samples=partial.units,
        most_likely_failure=most_likely_failure(gearbox, partial),
    )


def check_is_in_doubt(gearbox: Gearbox, main: Partial, check: Partial) -> bool:
    """Whether a larger damage check could change the verdict."""
    allowed, figure = 1 - gearbox.case.target_reliability, estimates_of(gearbox, check)[-1]
    if main.failure_probability > allowed or figure.interval[0] > allowed:
        return False
    # Without material scatter the check only counts, and a small sample with no failure in it shows nothing.
    by_bound = figure.resolved or not all(mode.scatter for mode in gearbox.modes)
    return figure.interval[1] > allowed if by_bound else figure.failure_probability > allowed / 100


def shares_of(partial: Partial) -> list[float]:
    """Each mode's probability of coming first, given a failure."""
    first = partial.sums.first
    # Where every probability underflows, nothing tells the modes apart.
    shares = first / first.sum() if first.sum() else np.full(len(first), 1 / len(first))
    return [float(share) for share in shares]


def most_likely_failure(gearbox: Gearbox, partial: Partial) -> LikelyFailure | None:
    if partial.mean(partial.sums.first.sum()) < NEGLIGIBLE_FAILURE:
        return None
    index = int(partial.sums.first.argmax())
    return LikelyFailure(**gearbox.modes[index].failure.model_dump(), share=shares_of(partial)[index])


def meets_tolerance(gearbox: Gearbox, partial: Partial) -> bool:
    """Whether the system figure and the leading mode are within `analysis.tolerance`."""
    tolerance = gearbox.case.analysis.tolerance
    estimates = estimates_of(gearbox, partial)
    return tolerance is None or all(
        estimate.resolved
        and estimate.interval[1] - estimate.interval[0] <= 2 * tolerance * estimate.failure_probability
        for estimate in (estimates[-1], estimates[int(partial.sums.first.argmax())])
    )
