"""A mode's cross-checks in words. They come without intervals, so each gets the digits that a count would support."""

from math import sqrt
from typing import NamedTuple

from gearlife.analyses.assessment.plan import DETAILED_POINTS
from gearlife.estimator.interval import FEWEST_COUNTED, count_bound
from gearlife.population.sobol import REPLICATES
from gearlife.result import words
from gearlife.result.assessment import Estimate, ModeResult


class CheckWords(NamedTuple):
    no_material_scatter: str
    separate_densities: str
    normal_law: str
    counted: str


def check_words(mode: ModeResult, samples: int) -> CheckWords:
    checks, in_histograms = mode.cross_checks, min(samples, DETAILED_POINTS * REPLICATES)
    digits = min(words.supported_digits(mode), 2) if mode.resolved else 1
    # With material scatter for its kernel, the integral holds as far into the tail as the mode's own figure.
    reaches_the_tail = mode.resolved and mode.strength_scatter > 0
    return CheckWords(
        _as_a_count(checks.no_material_scatter, in_histograms) if mode.strength_scatter else words.probability(mode),
        words.rough(checks.separate_densities, digits)
        if reaches_the_tail
        else _as_a_count(checks.separate_densities, in_histograms),
        words.rough(checks.normal_law, digits),
        _as_a_count(checks.count, samples),
    )


def _as_a_count(probability: float, units: int) -> str:
    """A kernel that only smooths says nothing beyond its samples: there, only a count's bound holds."""
    if probability * units < FEWEST_COUNTED:
        interval, resolved = (0.0, count_bound(probability * units, units, 0.95)), False
    else:
        half_width = 1.96 * sqrt(max(probability * (1 - probability), 0) / units)
        interval, resolved = (probability - half_width, probability + half_width), True
    return words.probability(
        Estimate(reliability=1 - probability, failure_probability=probability, interval=interval, resolved=resolved)
    )
