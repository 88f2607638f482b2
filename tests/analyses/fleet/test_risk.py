"""A gearbox's risk, against an assessment, a closed form and a plain simulation."""

from decimal import Decimal, localcontext
from math import erfc, sqrt

import numpy as np
import pytest
from scipy import special

from gearlife import parse_case, parse_fleet, rate, screen
from gearlife.analyses.assessment.assessing import outline
from gearlife.analyses.fleet import plan as planning
from gearlife.case.keys import with_keys
from gearlife.examples import example_case
from gearlife.population.draw import dimensions_of, draw_units
from gearlife.population.gearbox import gearbox_of
from gearlife.population.margins import METHODS
from tests.analyses.fleet.fleets import HAIBACH, in_order, screened, template
from tests.builders import NO_INPUT_SCATTER, NO_MATERIAL_SCATTER, STAGE

VARYING = {"distribution": "normal", "mean": 1900, "sd": 300}
SPECTRUM = [{"torque_nm": 2400, "share": 1}, {"torque_nm": -1500, "share": 3}, {"torque_nm": 900, "share": 9}]
SLOW_STAGE = STAGE | {"module_mm": 9, "misalignment": {}}


def alone(case, hours):
    return outline(parse_case(case | {"life_hours": hours})).system


@pytest.mark.parametrize(
    "overrides",
    [
        HAIBACH | {"load__torque_nm": 1900},
        HAIBACH | {"load__torque_nm": None, "load__spectrum": SPECTRUM},
        HAIBACH | {"load__severity": {"distribution": "lognormal", "mean": 1, "sd": 0.15}},
        HAIBACH | {"analysis__standard": "iso", "load__torque_nm": 2300},
        HAIBACH | {"stages": [STAGE, SLOW_STAGE], "load__torque_nm": 1900},
        {"analysis__method": "interference", "load__torque_nm": VARYING},
    ],
)
def test_the_risk_is_that_of_an_assessment_at_two_ages(overrides):
    case = template(**overrides, analysis__samples=4096)
    new, old = in_order(screened([(0, {}), (6000, {})], case, horizon_hours=6000))
    now, then = alone(case, 6000), alone(case, 12_000)
    assert new.risk == pytest.approx(now.failure_probability, rel=0.04)
    assert old.risk == pytest.approx(1 - then.reliability / now.reliability, rel=0.04)
    assert (new.reliability_so_far, old.reliability_so_far) == pytest.approx((1, now.reliability), abs=0.01)
    assert min(new.risk, old.risk) > 1e-4
    assert old.resolved
    assert sum(mode.risk for mode in old.modes) == pytest.approx(old.risk)


def test_a_rare_thin_case_is_not_missed():
    """Part of this risk comes from cases thinner than any in a plain sample of 512, whose interval looks narrow."""
    keys = {"load.torque_nm": 1470, "stages.1.pinion.case_depth_mm": {"min": 0.2, "max": 0.6}}
    analysis = {"standard": "iso", "method": "damage", "below_knee": "haibach", "samples": 32_768}
    case = with_keys(example_case("conveyor").model_dump(), keys | {"analysis": analysis})
    expected = 1 - alone(case, 28_760).reliability / alone(case, 20_000).reliability
    result = screened([(20_000, {"analysis.seed": seed}) for seed in range(4)], case)
    assert [gearbox.risk for gearbox in result.gearboxes] == pytest.approx([expected] * 4, rel=0.05)


def test_a_risk_that_is_all_in_one_case_of_ten_thousand_is_found_with_any_seed():
    """The depth is the only uncertain input, so the risk is a sum over its thin tail."""
    depth = {"pinion__case_depth_mm": {"distribution": "normal", "mean": 1, "sd": 0.23}}
    iso = {"analysis__standard": "iso", "analysis__tolerance": 0.2, "load__torque_nm": 1700}
    case = template(**HAIBACH | NO_INPUT_SCATTER | depth | iso)
    gearbox, scores = gearbox_of(parse_case(case)), np.arange(-8, 4, 0.01)
    points = np.tile(special.ndtr(scores), (dimensions_of(gearbox), 1))
    modes = METHODS["damage"](gearbox, draw_units(gearbox, points), np.array([8760.0]))
    failing = sum(special.ndtr(-m.margins[0] / of.scatter) for m, of in zip(modes, gearbox.modes, strict=True))
    expected = np.average(np.minimum(failing, 1), weights=np.exp(-(scores**2) / 2))

    result = screened([(0, {"analysis.seed": seed}) for seed in range(8)], case)

    assert 1e-4 < expected < 2e-4
    assert [gearbox.risk for gearbox in result.gearboxes] == pytest.approx([expected] * 8, rel=0.3)


@pytest.mark.parametrize(("torque_nm", "least", "most"), [(150, 1e-200, 1e-17), (2400, 1e-9, 1e-3), (9000, 1e-4, 0.9)])
def test_no_digits_are_lost_for_a_very_safe_or_a_nearly_dead_gearbox(torque_nm, least, most):
    """With fixed inputs R is the product of Phi(ln(safety factor) / scatter), here in 300 digits."""
    scatter = {"analysis__strength_scatter": {"pitting": 0.08, "bending": 0.08, "deep_contact": 0.08}}
    case = template(**NO_INPUT_SCATTER, **scatter, load__torque_nm=torque_nm, analysis__method="interference")

    def survival(hours):
        product = Decimal(1)
        for mode in rate(parse_case(case | {"life_hours": hours})).modes:
            score = np.log(mode.safety_factor) / 0.08
            tail = Decimal(erfc(abs(score) / sqrt(2)) / 2)
            product *= 1 - tail if score > 0 else tail
        return product

    with localcontext(prec=300):
        expected, so_far = float(1 - survival(1001) / survival(1000)), float(survival(1000))
    (gearbox,) = screened([(1000, {})], case, horizon_hours=1).gearboxes
    assert least < expected < most
    assert gearbox.risk == pytest.approx(expected, rel=1e-6, abs=0)
    assert gearbox.reliability_so_far == pytest.approx(so_far, rel=1e-6, abs=0)
    assert ("unlikely_survival" in gearbox.warnings) == (torque_nm == 9000)


def test_the_modes_are_those_that_come_first_among_simulated_survivors():
    case = template(**HAIBACH, load__torque_nm=2500, wheel__bending_limit_mpa=560)
    gearbox, random = gearbox_of(parse_case(case)), np.random.default_rng(1)
    units = draw_units(gearbox, random.random((dimensions_of(gearbox), 20_000)))
    modes = METHODS["damage"](gearbox, units, np.geomspace(300, 9060, 60))
    left = [
        m.margins + of.scatter * random.normal(size=units.count) for m, of in zip(modes, gearbox.modes, strict=True)
    ]
    steps_survived = np.sum(np.array(left) > 0, axis=1) + random.random((6, units.count))
    first, when = steps_survived.argmin(axis=0), steps_survived.min(axis=0)
    simulated = np.bincount(first[(when >= 1) & (when < 60)], minlength=6) / np.sum(when >= 1)

    (found,) = screened([(300, {})], case).gearboxes
    assert np.sum(simulated > 0.03) >= 2
    assert [mode.risk for mode in found.modes] == pytest.approx(simulated, abs=0.012)


def test_the_likeliest_mode_is_that_within_the_horizon_and_not_over_the_life():
    case = template(wheel__bending_limit_mpa=420)
    new, old = in_order(screened([(0, {}), (60_000, {})], case))
    assert (new.most_likely_failure.mode, old.most_likely_failure.mode) == ("bending", "pitting")


def test_shared_points_rank_gearboxes_that_differ_by_less_than_the_sampling_error():
    result = screened([(9000, {"load.severity": 1.2 + step * 1e-5}) for step in range(8)])
    assert [gearbox.id for gearbox in result.gearboxes] == list("76543210")
    assert result.gearboxes[0].interval[0] < result.gearboxes[-1].risk


@pytest.mark.parametrize(
    ("analysis", "used"),
    [
        ({}, ("damage", "haibach")),
        ({"method": "damage"}, ("damage", "haibach")),
        ({"below_knee": "standard"}, ("damage", "standard")),
        ({"method": "interference"}, ("interference", "standard")),
    ],
)
def test_a_fleet_uses_damage_and_haibach_unless_the_template_says_otherwise(analysis, used):
    result = screened([(100, {})], template(analysis=analysis))
    assert (result.templates[0].method, result.templates[0].below_knee) == used
    assert any(note.message.startswith(f"The method is {used[0]}") for note in result.assumptions)
    assert any(note.code == "interference_in_fleet" for note in result.warnings) == (used[0] == "interference")


def test_a_risk_that_is_zero_only_on_a_flat_curve_says_so():
    result = screened([(1000, {}), (9e6, {})], template(analysis__below_knee="standard", load__speed_rpm=3000))
    young, old = in_order(result)
    assert (old.risk, old.flat_curve, old.most_likely_failure) == (0, True, None)
    assert (young.flat_curve, "flat_modes" in young.warnings, "flat_curve" in old.warnings) == (False, True, True)
    assert any(note.message.startswith("1: The risk is 0 only because") for note in result.warnings)


def test_without_material_scatter_failures_are_counted_and_none_means_unresolved():
    case = template(**HAIBACH, **NO_MATERIAL_SCATTER, load__torque_nm=2500)
    loads = [(0, {}), (0, {"load.severity": 0.3}), (1e6, {"load.severity": 4})]
    loaded, light, dead = in_order(screened(loads, case))
    assert loaded.risk == pytest.approx(alone(case, 8760).failure_probability, rel=0.08)
    assert (loaded.resolved, light.resolved, dead.resolved) == (True, False, False)
    assert (light.risk, light.flat_curve) == (0, False)
    assert light.interval[1] == pytest.approx(3 / light.samples, rel=0.01)
    assert (dead.risk, dead.reliability_so_far) == (1, 0)


def test_gearboxes_that_differ_only_in_hours_are_evaluated_once(monkeypatch):
    calls, damage = [], METHODS["damage"]
    monkeypatch.setitem(METHODS, "damage", lambda *arguments: calls.append(1) or damage(*arguments))
    (single,) = screened([(7000, {"load.severity": 1.3})]).gearboxes
    for_one = len(calls)
    many = in_order(screened([(1000 * (number % 50), {"load.severity": 1.3}) for number in range(200)]))
    assert len(calls) == 2 * for_one
    assert many[7].risk == many[57].risk == pytest.approx(single.risk, rel=1e-9)


def test_the_numbers_do_not_depend_on_the_chunks_or_the_processes(monkeypatch):
    rows = [{"id": str(step), "hours": 5000, "set": {"load.severity": 0.7 + step / 5}} for step in range(3)]
    fleet = parse_fleet({"templates": {"t": template()}, "gearboxes": rows})
    whole = screen(fleet, workers=1)
    monkeypatch.setattr(planning, "_CHUNK_SECONDS", 1e-3)
    assert len(planning.plan(fleet, [])) > 3
    fractions = []
    split = screen(fleet, workers=2, progress=fractions.append)
    assert split == screen(fleet, workers=1)
    for part, one in zip(split.gearboxes, whole.gearboxes, strict=True):
        assert (part.risk, *part.interval) == pytest.approx((one.risk, *one.interval), rel=1e-9)
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
