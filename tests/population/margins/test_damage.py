"""The damage method, from the case to the result."""

from math import log

import numpy as np
import pytest
from scipy import optimize, stats

from gearlife import assess, parse_case, rate
from gearlife.analyses.assessment.assessing import outline
from gearlife.population.draw import mean_unit
from gearlife.population.gearbox import gearbox_of
from gearlife.population.margins.damage import damage_margins
from tests import field_like
from tests.builders import NO_INPUT_SCATTER, NO_MATERIAL_SCATTER, case_dict
from tests.plain_checks import plain_checks


def spectrum(*rows):
    keys = ("torque_nm", "speed_rpm", "share")
    return {"load": {"spectrum": [dict(zip(keys, row, strict=True)) for row in rows]}}


def case(method="damage", samples=256, **overrides):
    return parse_case(case_dict(**overrides, analysis__method=method, analysis__samples=samples))


def probabilities(**overrides):
    return [estimate.failure_probability for estimate in outline(case(**overrides)).modes.values()]


def codes(result):
    return [warning.code for warning in result.warnings]


@pytest.mark.parametrize("standard", ["gost", "iso"])
@pytest.mark.parametrize("life_hours", [300, 2000, 1e6])
def test_at_constant_torque_both_methods_agree(standard, life_hours):
    common = {"life_hours": life_hours, "analysis__standard": standard, "load__torque_nm": 2900}
    assert probabilities(**common) == pytest.approx(probabilities(method="interference", **common), rel=1e-3, abs=1e-12)


@pytest.mark.parametrize("below_knee", ["standard", "elementary", "haibach"])
def test_two_levels_match_miners_sum_by_hand(below_knee):
    """The pinion's pitting, on GOST's curve: exponent 6 above the knee at 1.2e8 cycles, and 20 below it."""
    levels = [(3600, 300, 0.25), (2000, 900, 0.75)]
    rated = [
        rate(case(**NO_INPUT_SCATTER, load__torque_nm=torque, load__speed_rpm=speed)).modes[0]
        for torque, speed, _ in levels
    ]
    ratios = [mode.stress_mpa / (mode.strength_mpa / mode.factors["z_n"]) for mode in rated]
    cycles = [60 * speed * share * 2000 for _, speed, share in levels]
    below = {"standard": 20, "elementary": 6, "haibach": 11}[below_knee]

    def damage(factor, life=1):
        return [
            life * n / 1.2e8 * (factor * r) ** (6 if factor * r > 1 else below)
            for n, r in zip(cycles, ratios, strict=True)
        ]

    factor = optimize.brentq(lambda f: sum(damage(f)) - 1, 0.5, 2)
    assert factor * ratios[0] > 1 > factor * ratios[1] > 0.75

    pitting = assess(case(**NO_INPUT_SCATTER, **spectrum(*levels), analysis__below_knee=below_knee)).modes[0]
    assert pitting.failure_probability == pytest.approx(stats.norm.cdf(-log(factor) / 0.078), rel=1e-4)
    assert [level.torque_nm for level in pitting.damage_by_load] == [2000, 3600]
    assert [level.damage_share for level in pitting.damage_by_load] == pytest.approx(damage(factor)[::-1], abs=1e-4)
    assert pitting.b10_hours == pytest.approx(2000 / sum(damage(np.exp(0.078 * stats.norm.isf(0.1)))), rel=0.01)


@pytest.mark.parametrize(
    "torque",
    [
        {"distribution": "regime", "regime": "medium_uniform", "max": 3400},
        {"distribution": "lognormal", "mean": 1500, "sd": 450},
        {"distribution": "normal", "mean": 500, "sd": 1000},
    ],
    ids=lambda torque: torque["distribution"],
)
@pytest.mark.parametrize("life_hours", [2000, 100_000])
def test_the_quadrature_of_a_law_matches_a_fine_spectrum(torque, life_hours):
    coarse = case(load__torque_nm=torque, life_hours=life_hours)
    law = {
        "regime": stats.uniform(0, 3400),
        "lognormal": stats.lognorm(np.sqrt(np.log1p(0.09)), scale=1500 / np.sqrt(1.09)),
        "normal": stats.norm(500, 1000),
    }[torque["distribution"]]
    edges = np.linspace(law.ppf(1e-9), law.isf(1e-9), 2001)
    rows = [
        (float(t), 500, float(s)) for t, s in zip((edges[1:] + edges[:-1]) / 2, np.diff(law.cdf(edges)), strict=True)
    ]
    fine = case(**spectrum(*rows), life_hours=life_hours)
    # The static limit is left out: every row of the spectrum happens, and the far tail of the distribution does not.
    factors = np.log([[mode.spectrum_safety_factor for mode in rate(each).modes] for each in (coarse, fine)])
    margin_error = np.abs(factors[0] - factors[1])
    # Under a reversal the static limit does enter the root's factor, through each flank's life factor.
    assert margin_error[2:4].max() < (0.02 if torque["distribution"] == "normal" else 0.005)
    assert np.delete(margin_error, [2, 3]).max() < 0.005


def test_the_sign_of_torque_picks_the_flank_and_the_sign_of_speed_nothing():
    mixed = spectrum((2800, 500, 1), (-2800, 500, 1), (2800, -500, 1), (2800, 0, 1))
    worse_flank_alone = probabilities(load__torque_nm=2800, load__speed_rpm=500, life_hours=1000)
    both = probabilities(**mixed)
    assert both[:2] == pytest.approx(worse_flank_alone[:2])
    assert both[4:] == pytest.approx(worse_flank_alone[4:])
    all_on_one = probabilities(method="interference", load__torque_nm=2800, life_hours=1500)
    assert probabilities(method="interference", **mixed) == pytest.approx(all_on_one)
    assert "reversed_torque" in codes(assess(case(method="interference", **mixed)))


def test_full_reversal_leaves_three_quarters_of_the_root_strength():
    safety = rate(case(**NO_INPUT_SCATTER)).modes[2].safety_factor
    reversed_root = probabilities(**NO_INPUT_SCATTER, **spectrum((2400, 500, 1), (-2400, 500, 1)))[2]
    assert reversed_root == pytest.approx(stats.norm.cdf(-log(0.75 * safety) / (log(1.55) / 2.326)))


@pytest.mark.parametrize("method", ["interference", "damage"])
def test_zero_torque_does_no_damage(method):
    idle_half = probabilities(method=method, **NO_INPUT_SCATTER, **spectrum((2400, 500, 1), (0, 500, 1)))[0]
    if method == "damage":
        assert idle_half == pytest.approx(probabilities(**NO_INPUT_SCATTER, life_hours=1000)[0])
    else:
        assert idle_half == pytest.approx(probabilities(**NO_INPUT_SCATTER)[0] / 2, rel=0.05)


def test_a_peak_of_less_than_one_cycle_happens_within_the_life():
    result = assess(case(**spectrum((2400, 500, 1), (15_000, 500, 1e-9))))
    alone = outline(case("interference", load__torque_nm=15_000, life_hours=1e-3))
    assert result.system.failure_probability == pytest.approx(alone.system.failure_probability, rel=1e-5)
    assert "above_static_limit" in codes(result)
    assert "above_static_limit" not in codes(assess(case()))


def test_interference_carries_the_damage_figure_and_warns_of_a_rare_overload():
    overload = spectrum((2000, 500, 0.98), (6000, 500, 0.02))
    result = assess(case(method="interference", samples=4096, **overload))
    by_damage = outline(case(samples=4096, **overload))
    assert result.system.failure_probability < 0.021 < by_damage.system.failure_probability / 2
    assert result.damage_check.failure_probability == pytest.approx(by_damage.system.failure_probability, rel=0.05)
    assert result.damage_check.most_likely_failure.mode == by_damage.most_likely_failure.mode
    assert "methods_disagree" in codes(result)

    steady = assess(case(method="interference", **spectrum((2400, 500, 1), (2420, 500, 1))))
    assert steady.damage_check is not None
    assert "methods_disagree" not in codes(steady)
    assert assess(case(method="interference")).damage_check is None


@pytest.mark.parametrize(("severity", "interference", "damage"), [(1, 3.5e-3, 8.9e-4), (1.6, 0.16, 0.44)])
def test_the_wind_turbine_by_a_separate_implementation(severity, interference, damage):
    data = field_like.wind_turbine()
    data["load"]["severity"] = severity
    for method, expected in (("interference", interference), ("damage", damage)):
        turbine = parse_case({**data, "analysis": {"method": method, "samples": 2048}})
        assert outline(turbine).system.failure_probability == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize(
    ("life_hours", "levels"),
    [
        (100, [(4000, 1500, 90), (4000, 10, 1e-9)]),
        (5, [(7000, 10, 50), (6500, 1500, 50)]),
        (5, [(7000, 10, 99), (6500, 1500, 1)]),
        (2000, [(6000, 10, 10), (2500, 1500, 90)]),
    ],
)
def test_under_iso_each_speed_has_its_own_curve(life_hours, levels):
    gearbox = gearbox_of(case(**spectrum(*levels), life_hours=life_hours, analysis__standard="iso"))
    unit, mode = mean_unit(gearbox), gearbox.modes[0]
    checks = [plain_checks(gearbox, unit, np.array([float(t)]), np.array([float(n)]))[0] for t, n, _ in levels]

    def damage(reserve):
        total = 0
        for check, (_, speed, share) in zip(checks, levels, strict=True):
            curve, ratio = check.strength, (check.stress_mpa / check.strength.knee_mpa).item() * np.exp(reserve)
            cycles = 60 * speed * life_hours * share / sum(level[2] for level in levels)
            slope = np.asarray(curve.slope if ratio > 1 else curve.slope_below).item()
            total += cycles / 5e7 * ratio**slope * (ratio > 0.85)
        return total - 1

    ours = damage_margins(gearbox, unit, np.array([float(life_hours)]))[0].margins.item() - mode.median_shift
    static = min(np.log(c.strength.knee_mpa * c.strength.static_factor / c.stress_mpa).item() for c in checks)
    miner = optimize.brentq(damage, -1, 1)
    assert ours == pytest.approx(min(miner, static), abs=0.01)
    assert np.log(rate(gearbox.case).modes[0].spectrum_safety_factor) == pytest.approx(miner, abs=0.01)


def test_the_critical_depth_is_that_of_the_load_that_does_the_damage():
    alone, with_blip = (
        assess(case(**spectrum((3400, 500, 1), *more))).modes[4].critical_depth_mm
        for more in ([], [(9000, 500, 1e-12)])
    )
    assert with_blip == pytest.approx(alone, abs=0.05)


def test_an_unresolved_check_raises_no_alarm():
    close = spectrum((3650, 500, 1), (3649, 500, 1))
    assert "methods_disagree" not in codes(assess(case("interference", 16_384, **close, **NO_MATERIAL_SCATTER)))


def test_a_law_of_negative_torques_is_its_mirror_image():
    forward, backward = ({"distribution": "normal", "mean": mean, "sd": 300} for mean in (2000, -2000))
    for method in ("interference", "damage"):
        mirrored = probabilities(method=method, load__torque_nm=backward)
        assert mirrored == pytest.approx(probabilities(method=method, load__torque_nm=forward), rel=0.01)
