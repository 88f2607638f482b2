"""Every distribution form, against closed forms of its moments."""

from math import gamma, sqrt

import numpy as np
import pytest
from pydantic import TypeAdapter
from scipy import stats

from gearlife import assess, parse_case
from gearlife.case.distributions import Uncertain
from gearlife.population.laws import law_of
from gearlife.population.measured import cross_validated_bandwidth
from tests.builders import case_dict

POINTS = (np.arange(200_000) + 0.5) / 200_000


def law(form):
    return law_of(TypeAdapter(Uncertain).validate_python(form))


@pytest.mark.parametrize(
    ("form", "mean", "sd"),
    [
        ({"min": 0.7, "max": 1.3}, 1.0, 0.1),
        *(({"distribution": name, "mean": 50, "sd": 8}, 50, 8) for name in ("normal", "lognormal", "gamma", "gumbel")),
        ({"distribution": "normal", "mean": 0, "sd": 1, "min": 0}, sqrt(2 / np.pi), sqrt(1 - 2 / np.pi)),
        ({"distribution": "uniform", "min": 2, "max": 8}, 5, 6 / sqrt(12)),
        ({"distribution": "triangular", "min": 0, "mode": 3, "max": 6}, 3, sqrt(1.5)),
        ({"distribution": "beta", "alpha": 4, "beta": 2, "min": 10, "max": 16}, 14, 6 * sqrt(8 / 252)),
        ({"distribution": "weibull", "shape": 2, "scale": 10}, 10 * gamma(1.5), 10 * sqrt(1 - gamma(1.5) ** 2)),
    ],
)
def test_parameters_describe_the_quantity(form, mean, sd):
    draws = law(form).quantile(POINTS)
    assert (draws.mean(), draws.std()) == pytest.approx((mean, sd), rel=1e-3)
    assert law(form).mean == pytest.approx(mean, rel=1e-6)


def test_lognormal_is_not_given_by_its_logarithm():
    lognormal = law({"distribution": "lognormal", "mean": 1500, "sd": 120})
    assert lognormal.mean == pytest.approx(1500)
    assert lognormal.quantile(np.array([0.01])) == pytest.approx(1241.7, abs=0.05)


def test_a_tolerance_is_not_truncated_and_the_top_of_an_open_law_is_at_3_sd():
    assert (law({"min": 0, "max": 6}).quantile(POINTS) > 6).mean() == pytest.approx(0.00135, rel=0.01)
    assert law({"distribution": "gumbel", "mean": 10, "sd": 1}).high == pytest.approx(
        stats.gumbel_r(10 - 0.450053, 0.779697).ppf(0.99865), rel=1e-5
    )


@pytest.mark.parametrize(
    ("regime", "moments"),
    [
        ("heavy", (0.500, 0.300, 0.200)),
        ("medium_uniform", (0.250, 0.143, 0.100)),
        pytest.param(
            "medium_normal",
            (0.18, 0.065, 0.036),
            marks=pytest.mark.xfail(
                reason="The table's normal distribution goes past the greatest torque, and ours ends there.",
                raises=AssertionError,
                strict=True,
            ),
        ),
        ("light", (0.125, 0.038, 0.016)),
        ("extra_light", (0.063, 0.013, 0.004)),
    ],
)
def test_regimes_have_the_moments_of_gost_21354_appendix_10(regime, moments):
    """The table gives each distribution's parameters to two digits, and its moments to three decimals."""
    assert moments_of(regime) == pytest.approx(moments, rel=0.02, abs=0.001)


def test_the_medium_normal_regime_is_the_tables_distribution_within_the_range_of_torque():
    within = stats.truncnorm(-0.5 / 0.19, 0.5 / 0.19, 0.5, 0.19)
    assert moments_of("medium_normal") == pytest.approx([within.moment(k) for k in (3, 6, 9)], rel=1e-3)


def moments_of(regime):
    ratio = law({"distribution": "regime", "regime": regime, "max": 500}).quantile(POINTS) / 500
    return [(ratio**k).mean() for k in (3, 6, 9)]


def test_equal_samples_are_a_fixed_value():
    measured, fixed = (
        assess(parse_case(case_dict(gears__case_depth_mm=depth, analysis__samples=256)))
        for depth in ({"samples": [0.9] * 4}, 0.9)
    )
    assert measured.model_dump(exclude={"case_digest"}) == fixed.model_dump(exclude={"case_digest"})


def test_samples_with_no_interquartile_range():
    hardness = {"samples": [700] * 40 + [690, 715]}
    draws = law(hardness).quantile(POINTS)
    assert draws.mean() == pytest.approx(np.mean(hardness["samples"]), abs=0.02)
    assert 670 < draws.min() < 690 < 715 < draws.max() < 735
    case = parse_case(case_dict(gears__surface_hardness_hv=hardness, analysis__samples=256))
    assert 0 < assess(case).system.failure_probability < 1


@pytest.mark.parametrize("samples", [[700] * 40 + [690, 715], [0, 0.2, 0.5, 1, 3, 8], [58, 59, 60, 61] * 30])
@pytest.mark.parametrize("unit", [1e-3, 9.81, 1e6])
def test_the_bandwidth_scales_with_the_unit(samples, unit):
    samples = np.array(samples, dtype=float)
    assert cross_validated_bandwidth(samples[::-1] * unit) == pytest.approx(unit * cross_validated_bandwidth(samples))


def test_bounded_samples_stay_inside():
    draws = law({"samples": [0, 0.2, 0.5, 1, 3, 8], "min": 0}).quantile(np.append(POINTS, [1e-10, 1 - 1e-10]))
    assert draws.min() >= 0
    assert draws.max() > 8


def test_draws_follow_the_plain_sum_of_kernels():
    samples = np.random.default_rng(1).gamma(3, size=60)
    draws = law({"samples": samples.tolist()}).quantile(POINTS[::2000])
    plain = stats.norm.cdf(draws[:, None], samples, cross_validated_bandwidth(samples)).mean(axis=1)
    assert plain == pytest.approx(POINTS[::2000], abs=1e-3)


def test_cross_validation_keeps_two_peaks_apart():
    rng = np.random.default_rng(2)
    samples = np.append(rng.normal(0, 1, 2500), rng.normal(20, 1, 2500))
    best_for_one_peak = 1.06 * 2500**-0.2
    assert 0.5 < cross_validated_bandwidth(samples) / best_for_one_peak < 2
