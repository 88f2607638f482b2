"""The assessment's figures, against closed forms, plain counts and a separate implementation."""

import json
from math import log

import numpy as np
import pytest
from scipy import integrate, stats

from gearlife import Result, assess, parse_case, rate
from gearlife.analyses.assessment.assessing import outline
from gearlife.population.draw import dimensions_of, draw_units
from gearlife.population.gearbox import gearbox_of
from tests import field_like
from tests.builders import NO_INPUT_SCATTER, NO_MATERIAL_SCATTER, STAGE, case_dict
from tests.plain_checks import plain_checks

SCATTERS = [0.078, 0.078, log(1.55) / 2.326, log(1.55) / 2.326, 0.05, 0.05]
VARIABLE = {"load__torque_nm": {"distribution": "regime", "regime": "heavy", "max": 4200}}
TWO_LEVELS = {"load": {"speed_rpm": 500, "spectrum": [{"torque_nm": 900, "share": 7}, {"torque_nm": 3900, "share": 3}]}}


def case(**overrides):
    return parse_case(case_dict(**overrides))


def plain_lives(of, count):
    """Hours to failure as (modes, units), from pseudo-random units with every strength drawn, by bisection in time."""
    gearbox, rng = gearbox_of(of), np.random.default_rng(7)
    units = draw_units(gearbox, rng.random((dimensions_of(gearbox), count)))
    lives = []
    for mode, check in zip(
        gearbox.modes, plain_checks(gearbox, units, *gearbox.load.draw(units.load_points)), strict=True
    ):
        curve = check.strength.scaled(np.exp(mode.scatter * rng.standard_normal(count)))
        log_hours = np.zeros(count)
        for step in 16 / 2 ** np.arange(14):
            holds = curve.strength_mpa(np.exp(log_hours) * mode.cycles_per_hour) > check.stress_mpa
            log_hours += np.where(holds, step, -step)
        lives.append(np.exp(log_hours))
    return np.array(lives)


@pytest.mark.parametrize("torque_nm", [1500, 2400, 3300])
def test_with_only_material_scatter_each_mode_is_a_lognormal_tail(torque_nm):
    fixed = case(**NO_INPUT_SCATTER, load__torque_nm=torque_nm, analysis__samples=256)
    result, safety = assess(fixed), [mode.safety_factor for mode in rate(fixed).modes]
    expected = stats.norm.cdf(-np.log(safety) / SCATTERS)
    assert [mode.safety_factor for mode in result.modes] == safety
    assert [mode.failure_probability for mode in result.modes] == pytest.approx(expected, rel=1e-9, abs=0)
    assert result.system.failure_probability == pytest.approx(-np.expm1(np.log1p(-expected).sum()), rel=1e-9)
    for mode, probability in zip(result.modes, expected, strict=True):
        assert mode.resolved
        assert mode.interval[0] <= probability <= mode.interval[1]


def test_b_lives_follow_the_s_n_curve_inside_and_far_outside_the_curves():
    for life_hours in (0.01, 2000, 1e8):
        fixed = case(**NO_INPUT_SCATTER, life_hours=life_hours, analysis__samples=256)
        rated, result = rate(fixed).modes[0], assess(fixed)
        for probability, hours in ((0.01, result.modes[0].b1_hours), (0.1, result.modes[0].b10_hours)):
            reserve = rated.safety_factor / rated.factors["z_n"] * np.exp(0.078 * stats.norm.ppf(probability))
            assert hours == pytest.approx(1.2e8 / 30_000 * reserve ** (6 if reserve < 1 else 20), rel=1e-3)
        assert result.modes[2].b1_hours is None


def test_the_interval_covers_a_quadrature_about_95_times_in_100():
    """With torque as the only uncertain input, the true value is a one-dimensional integral over ratings."""
    torques = np.linspace(1000, 3400, 97)
    safety = [[m.safety_factor for m in rate(case(**NO_INPUT_SCATTER, load__torque_nm=t)).modes] for t in torques]
    given_torque = stats.norm.cdf(-np.log(safety) / SCATTERS)
    density = stats.norm(2200, 200).pdf(torques)
    truth = integrate.simpson((1 - (1 - given_torque).prod(axis=1)) * density, x=torques)
    normal = {"distribution": "normal", "mean": 2200, "sd": 200}
    intervals = [
        outline(
            case(**NO_INPUT_SCATTER, load__torque_nm=normal, analysis={"samples": 512, "seed": seed})
        ).system.interval
        for seed in range(150)
    ]
    assert 0.89 <= np.mean([low <= truth <= high for low, high in intervals]) <= 0.99


def test_every_figure_matches_a_plain_simulation():
    varied = case(**VARIABLE)
    result, lives = assess(varied), plain_lives(varied, 100_000)
    system, failed = lives.min(axis=0), lives.min(axis=0) < 2000
    assert result.system.failure_probability == pytest.approx(failed.mean(), abs=0.005)
    assert result.curves.system == pytest.approx([(system > t).mean() for t in result.curves.hours], abs=0.005)
    assert [result.system.b1_hours, result.system.b10_hours] == pytest.approx(
        np.quantile(system, [0.01, 0.1]), rel=0.06
    )
    shares = np.bincount(lives.argmin(axis=0)[failed], minlength=6) / failed.sum()
    assert [mode.share for mode in result.modes] == pytest.approx(shares, abs=0.01)
    for mode, life in zip(result.modes, lives, strict=True):
        assert mode.curve == pytest.approx([(life > t).mean() for t in result.curves.hours], abs=0.005)
        assert mode.cross_checks.count == pytest.approx(mode.failure_probability, abs=0.006)
        assert mode.cross_checks.separate_densities == pytest.approx(mode.failure_probability, rel=0.1)
    independent = 1 - np.prod([mode.reliability for mode in result.modes])
    assert result.system.failure_probability < 0.95 * independent


@pytest.mark.parametrize("load", [VARIABLE, TWO_LEVELS], ids=["regime", "two levels"])
def test_without_material_scatter_the_interval_covers_a_large_count(load):
    load = load | {"analysis__method": "interference"}
    bare = case(**NO_MATERIAL_SCATTER, **load)
    result, failed = assess(bare), plain_lives(bare, 200_000) < 2000
    for estimate, count in zip([*result.modes, result.system], [*failed, failed.any(axis=0)], strict=True):
        assert estimate.interval[0] <= count.mean() <= estimate.interval[1]
    assert result.system.resolved
    assert result.system.failure_probability == pytest.approx(failed.any(axis=0).mean(), rel=0.1)
    root = result.modes[2]
    assert (root.resolved, root.interval) == (False, pytest.approx((0, 3 / 16_384), rel=0.01))
    with_scatter = assess(case(**load)).modes[0].cross_checks.no_material_scatter
    assert with_scatter == pytest.approx(result.modes[0].failure_probability, rel=0.05)


def test_a_row_too_rare_to_be_drawn_is_inside_the_interval():
    rows = [{"torque_nm": 900, "share": 1}, {"torque_nm": 20_000, "share": 1e-7}]
    system = assess(
        case(load={"speed_rpm": 500, "spectrum": rows}, analysis={"samples": 1024, "method": "interference"})
    ).system
    assert system.interval[0] <= 1e-7 <= system.interval[1]


@pytest.mark.parametrize("method", ["interference", "damage"])
@pytest.mark.parametrize("scatter", [{}, NO_MATERIAL_SCATTER], ids=["scatter", "none"])
def test_extreme_torques(method, scatter):
    crushed, idle = (
        assess(case(**scatter, load__torque_nm=torque, analysis__method=method, analysis__samples=256))
        for torque in (24_000, 24)
    )
    assert (crushed.system.reliability, crushed.verdict) == (pytest.approx(0, abs=1e-9), "missed")
    assert idle.system.reliability == pytest.approx(1, abs=1e-9)
    assert idle.most_likely_failure is None
    for result in (crushed, idle):
        assert Result.model_validate(json.loads(json.dumps(result.model_dump(), allow_nan=False))) == result
        assert sum(mode.share for mode in result.modes) == pytest.approx(1)


def test_the_result_is_whole_and_consistent():
    load = {"shaft": "slow", "speed_rpm": 50, "torque_nm": {"min": 6000, "max": 11_000}}
    result = assess(case(stages=[STAGE, STAGE], load=load, analysis__samples=1000))
    assert result.analysis.samples == 1024
    assert [(m.stage, m.mode, m.gear) for m in result.modes] == [
        (stage, mode, gear)
        for stage in (1, 2)
        for mode in ("pitting", "bending", "deep_contact")
        for gear in ("pinion", "wheel")
    ]
    hours = np.array(result.curves.hours)
    assert hours[-1] >= 20_000
    assert np.diff(np.log(hours)) == pytest.approx(log(10) / 8)
    life = result.curves.hours.index(2000)
    assert result.curves.system[life] == result.system.reliability
    assert result.most_likely_failure.share == max(mode.share for mode in result.modes)
    for mode in result.modes:
        assert mode.curve[life] == mode.reliability
        assert (np.diff(mode.curve) <= 0).all()
        assert (np.array(mode.curve) >= np.array(result.curves.system) - 1e-12).all()
        for density in (mode.densities.stress, mode.densities.strength):
            assert np.trapezoid(density, mode.densities.mpa) == pytest.approx(1, abs=0.01)
        assert (mode.depth_profile is not None) == (mode.mode == "deep_contact")
    deep = result.modes[10]
    by_depth = deep.depth_profile.failure_probability
    assert 0.8 * deep.failure_probability < max(by_depth) <= deep.failure_probability * (1 + 1e-9)
    assert deep.critical_depth_mm == deep.depth_profile.depth_mm[np.argmax(by_depth)]
    assert {"strength_scatter", "tolerances", "contact_limit", "bending_limit", "life_factor_floor"} <= {
        note.code for note in result.assumptions
    }


def test_a_thin_case_fails_where_it_meets_the_core():
    thin, ample = (assess(case(gears__case_depth_mm=depth, analysis__samples=256)).modes[4] for depth in (0.25, 1.2))
    assert thin.failure_probability > 20 * ample.failure_probability
    assert 0.4 < thin.critical_depth_mm < 0.55
    assert ample.critical_depth_mm < 0.35


def test_impossible_draws_are_clipped_and_reported():
    wide = case(gears__core_hardness_hv={"distribution": "normal", "mean": 480, "sd": 50}, analysis__samples=1024)
    assert "clipped_draws" in [warning.code for warning in assess(wide).warnings]
    assert assess(case(analysis__samples=1024)).warnings == []


def test_the_verdict_allows_for_the_interval():
    reliability = outline(case(analysis__samples=256)).system.reliability
    verdicts = [assess(case(analysis__samples=256, target_reliability=t)).verdict for t in (0.5, reliability, 0.9999)]
    assert verdicts == ["met", "undecided", "missed"]


@pytest.mark.parametrize(
    ("name", "modes", "system", "first"),
    [
        ("top_drive", [2.02e-4, 1e-8, 0.0529, 0.118, 1e-8, 4e-11], 0.157, "wheel tooth breakage"),
        ("excavator", [0.0192, 2e-7, 1.67e-4, 8.51e-4, 1.50e-4, 3e-7], 0.0202, "pinion pitting"),
        ("tractor", [0.0135, 0.00178, 0.00583, 0.0142, 0.143, 0.0924], 0.212, "pinion deep contact fatigue"),
        ("wind_turbine", [0.00310, 4.22e-4, 4e-8, 2e-7, 5e-13, 7e-13], 0.00350, "pinion pitting"),
    ],
)
def test_the_field_like_cases_match_a_separate_implementation(name, modes, system, first):
    result = assess(parse_case(getattr(field_like, name)() | {"analysis": {"method": "interference"}}))
    assert [mode.failure_probability for mode in result.modes] == pytest.approx(modes, rel=0.04, abs=2e-7)
    assert result.system.failure_probability == pytest.approx(system, rel=0.02)
    assert result.most_likely_failure.in_words(with_stage=False) == first


def test_a_constant_misalignment_misjudges_the_top_drive():
    data = field_like.top_drive()
    wheel_breakage = []
    for force in (0, data["stages"][0]["misalignment"]["force"], 12):
        data["stages"][0]["misalignment"]["force"] = force
        wheel_breakage.append(list(outline(parse_case(data)).modes.values())[3].failure_probability)
    assert wheel_breakage == pytest.approx([0.0873, 0.118, 0.128], rel=0.015)


def test_a_cliff_beyond_the_sample_is_inside_the_interval():
    """Only a case thinner than 4.3 sd below the mean spalls here, and 1024 units mostly draw none."""
    thin = {"gears__case_depth_mm": {"min": 0.3, "max": 0.9}, "load__torque_nm": 2000}
    truth = outline(case(**thin, analysis__samples=2**17)).system.failure_probability
    intervals = [outline(case(**thin, analysis={"samples": 1024, "seed": seed})).system.interval for seed in range(10)]
    assert all(low <= truth <= high for low, high in intervals)
