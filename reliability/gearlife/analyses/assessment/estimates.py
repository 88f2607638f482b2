"""Failure probabilities with their intervals, from partial sums."""

import numpy as np

from gearlife.analyses.assessment.partial import Partial
from gearlife.estimator.interval import covering_count, covering_unsampled, replicate_interval
from gearlife.population.gearbox import Gearbox
from gearlife.population.rare_tails import truncation_risk
from gearlife.result.assessment import Estimate
from gearlife.result.parts import NEGLIGIBLE_FAILURE, LikelyFailure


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
    return [
        Estimate(
            reliability=1 - probability,
            failure_probability=probability,
            # No mode is more likely than any of them, which is often the tighter bound.
            interval=(interval.low, interval.high if interval.resolved else min(interval.high, intervals[-1].high)),
            resolved=interval.resolved,
        )
        for probability, interval in zip(partial.mean(sums.by_replicate.sum(axis=1)).tolist(), intervals, strict=True)
    ]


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
