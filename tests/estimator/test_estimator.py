"""The estimator's parts, against closed forms and plain simulation."""

import numpy as np
import pytest
from scipy import stats

from gearlife.estimator.densities import StressAndStrength, own_tail_bandwidth
from gearlife.estimator.first_failure import failure_position, first_failure_probabilities
from gearlife.estimator.histogram import Histogram
from gearlife.estimator.interval import count_bound
from gearlife.estimator.kernel import Kernel, any_failure, reliability_curves
from gearlife.estimator.lives import hours_to_reach

SCORES = stats.norm.ppf((np.arange(16_384) + 0.5) / 16_384)


def test_histograms_add_up_and_keep_the_mean():
    values = np.random.default_rng(0).normal(1, 0.2, 1000)
    whole, parts = Histogram.of(values), Histogram.of(values[:10]) + Histogram.of(values[10:])
    assert parts.first == whole.first
    assert parts.counts == pytest.approx(whole.counts, abs=1e-9)
    assert whole.mean_of(whole.values) == pytest.approx(values.mean())


def test_smoothing_equals_the_plain_sum_of_kernels_far_into_the_tail():
    values = np.random.default_rng(0).gamma(2, 0.05, 500)
    limits = np.array([-0.2, -0.1, 0, 0.1, 0.5])
    plain = stats.norm.cdf(limits[:, None], values, 0.04).mean(axis=1)
    assert Histogram.of(values).smoothed(0.04).below(limits) == pytest.approx(plain, rel=0.01)


@pytest.mark.parametrize("peaks", [1, 2])
def test_the_bandwidth_is_the_best_one_for_each_peak(peaks):
    """For well separated normal peaks the asymptotic optimum is 1.06 sd (n / peaks)^(-1/5)."""
    values = np.random.default_rng(3).normal(0, 0.03, 20_000) + np.arange(20_000) % peaks
    assert Histogram.of(values).bandwidth == pytest.approx(1.06 * 0.03 * (20_000 / peaks) ** -0.2, rel=0.15)


def test_two_levels_are_not_smeared_across_the_limit():
    histogram = Histogram.of(np.append(0.05 + 0.02 * SCORES, 0.9 + 0.02 * SCORES))
    estimate = histogram.smoothed(own_tail_bandwidth(histogram)).below(0.0)
    assert estimate == pytest.approx(stats.norm.cdf(-2.5) / 2, rel=0.03)
    assert Histogram.of(np.repeat([0.05, 0.9], 1000)).bandwidth < 0.001


def test_cross_checks_on_lognormal_stress_and_strength():
    apart = StressAndStrength(Histogram.of(6 + 0.1 * SCORES), Histogram.of(6.45 + 0.03 * SCORES), 0.08)
    sd = np.hypot(0.03, 0.08)
    assert apart.by_separate_densities() == pytest.approx(stats.norm.cdf(-0.45 / np.hypot(0.1, sd)), rel=0.02)
    stress, strength = stats.lognorm(0.1, scale=np.exp(6)), stats.lognorm(sd, scale=np.exp(6.45))
    normal = stats.norm.cdf((stress.mean() - strength.mean()) / np.hypot(stress.std(), strength.std()))
    assert apart.by_normal_laws() == pytest.approx(normal, rel=0.005)
    mpa, stress_density, strength_density = apart.densities()
    assert stress_density == pytest.approx(stress.pdf(mpa), abs=0.03 * stress_density.max())
    assert strength_density == pytest.approx(strength.pdf(mpa), abs=0.01 * strength_density.max())


def test_any_failure_keeps_tiny_probabilities():
    assert any_failure([np.array([1e-30, 0.5]), np.array([2e-30, 0.5])]) == pytest.approx(
        [3e-30, 0.75], rel=1e-12, abs=0
    )


def test_no_failures_in_n_gives_the_rule_of_three():
    assert count_bound(0, 10_000, 0.95) == pytest.approx(3e-4, rel=0.01)


def test_a_lognormal_life_is_interpolated_exactly():
    life, hours = stats.lognorm(1.5, scale=5000), np.geomspace(1, 1e5, 6)
    assert hours_to_reach(0.01, hours, life.cdf(hours)) == pytest.approx(life.ppf(0.01))
    assert hours_to_reach(0.01, hours, np.full(6, 0.02)) == 0
    assert hours_to_reach(0.1, hours, np.full(6, 0.02)) is None


@pytest.mark.parametrize("start", [0.3, -0.2], ids=["fatigue", "at once"])
def test_first_failure_shares_match_a_race_of_simulated_lives(start):
    rng, count = np.random.default_rng(4), 200_000
    at_start, fall, scatter = start + np.array([0.0, 0.15, -0.05]), np.array([0.3, 0.5, 0.1]), [0.08, 0.05, 0.19]
    margins = at_start[:, None, None] - fall[:, None, None] * np.linspace(0, 1, 5)[:, None] + np.zeros(count)
    failing = [Kernel(s).failure_probability(m[-1]) for m, s in zip(margins, scatter, strict=True)]
    positions = [
        failure_position(m, Kernel(s).margin_failing(p * rng.random(count)))
        for m, p, s in zip(margins, failing, scatter, strict=True)
    ]
    first = first_failure_probabilities(positions, failing)

    own = at_start + scatter * rng.standard_normal((count, 3))
    lives = np.where(own < 0, own, own / fall)
    raced = np.bincount(lives.argmin(axis=1)[lives.min(axis=1) < 1], minlength=3) / count
    assert first.mean(axis=1) == pytest.approx(raced, abs=0.004)
    assert first.sum(axis=0) == pytest.approx(any_failure(failing))


def test_tabulated_curves_match_the_plain_formula():
    rng, kernels = np.random.default_rng(5), [0.05, 0.19, 0.0]
    falling = np.array([0.3, 0.2, 0.2, 0.2, 0.0, -0.3])[:, None]
    margins, weights = [falling + rng.normal(0.1, 0.05, 500) for _ in kernels], rng.random(500)
    survival = [stats.norm.cdf(m / k) if k else m >= 0 for m, k in zip(margins, kernels, strict=True)]
    plain = np.array([*survival, np.prod(survival, axis=0)]) @ weights
    failed = weights.sum() - reliability_curves(margins, [Kernel(k) for k in kernels], weights)
    assert failed == pytest.approx(weights.sum() - plain, rel=1e-3, abs=1e-12)
