"""Gearboxes whose verdict a simpler model gets wrong. The right values are worked by hand from the rated stresses."""

import numpy as np
import pytest
from scipy import stats

from gearlife import (
    advise,
    assess,
    load_case,
    parse_case,
    parse_fleet,
    rate,
    screen,
    sweep,
)
from gearlife.analyses.assessment import outline
from gearlife.case.keys import with_keys
from gearlife.result import words
from tests.builders import case_dict
from tests.verdict_cases import INTERFERENCE, ISO, codes, rows, spur, spur_dict, steady

RARE_HEAVY = rows((200, 99.1), (4500, 0.9))
STOPS = rows((1100, 1.2e9), (12_000, 30))


def test_a_rare_heavy_load_fails_as_it_does_alone_for_its_hours():
    result, alone = assess(spur(**RARE_HEAVY, analysis__samples=4096)), assess(spur(**steady(4500), life_hours=180))
    assert result.system.failure_probability == pytest.approx(alone.system.failure_probability, rel=1e-6)
    assert (result.verdict, result.system.failure_probability) == ("missed", pytest.approx(0.997, abs=5e-4))
    assert result.interference_check.failure_probability == pytest.approx(0.009, rel=0.05)
    assert result.damage_check.failure_probability == result.system.failure_probability


def test_interference_cannot_meet_a_target_that_the_damage_method_misses():
    case = spur(**RARE_HEAVY, **INTERFERENCE, analysis__samples=16_384)
    result = assess(case)
    assert result.system.interval[1] < 0.01
    assert (result.verdict, result.undecided_because) == ("undecided", "damage_check")
    assert words.verdict(result).endswith("(the damage method), the failure probability is 0.997.")
    assert "methods_disagree" in codes(result.warnings)
    (point,) = sweep(case, "life_hours", [20_000]).points
    assert (point.verdict, codes(point.warnings)) == ("undecided", ["methods_disagree"])


def test_a_damage_check_near_the_target_takes_more_samples():
    data = case_dict(**rows((2000, 98), (4000, 2)), **INTERFERENCE)
    by_damage = outline(parse_case(with_keys(data, {"analysis.method": "damage", "analysis.samples": 1024})))
    assert assess(parse_case(data | {"target_reliability": 0.1})).damage_check.samples == 256
    assert assess(parse_case(data | {"target_reliability": by_damage.system.reliability})).damage_check.samples > 256


def test_three_emergency_stops_break_a_tooth_by_gost():
    case = spur(**rows((1100, 1.2e9), (12_000, 3)))
    assert rate(case).modes[2].static_safety_factor == pytest.approx(2042 / 2718, abs=1e-3)
    assert assess(case).system.failure_probability > 0.99


def test_emergency_stops_pit_a_flank_by_iso():
    result = assess(spur(**STOPS, **ISO))
    by_hand = stats.norm.cdf(np.log(2806 / 2400) / 0.036 - 2.326)
    assert result.modes[0].failure_probability == pytest.approx(by_hand, abs=1e-3)
    assert result.modes[0].static_safety_factor == pytest.approx(2400 / 2806, abs=1e-3)


def test_a_torque_at_standstill_meets_the_static_limit_too():
    held, turning = (assess(spur(**rows((1100, 1e9), (14_000, 1, rpm)), **ISO)) for rpm in (0, 1e-3))
    assert held.verdict == "missed"
    assert held.modes[0].failure_probability == pytest.approx(turning.modes[0].failure_probability, rel=1e-6)
    assert held.modes[0].static_safety_factor == pytest.approx(turning.modes[0].static_safety_factor)
    assert assess(spur(**rows((1100, 1e9), (14_000, 1, 0)), **ISO, **INTERFERENCE)).verdict == "undecided"


@pytest.mark.parametrize("method", ["damage", "interference"])
def test_a_slow_drive_near_the_static_limit(method):
    keys = {"life_hours": 10, "gears__case_depth_mm": 1.2, "analysis__method": method}
    result = assess(spur(**steady(9500, 0.5), **ISO, **keys))
    assert (result.modes[0].failure_probability, result.system.failure_probability) == pytest.approx(
        (0.062, 0.095), abs=5e-4
    )


def test_the_limit_of_gosts_carburized_deep_contact_is_no_static_limit():
    result = assess(spur(**rows((1100, 1.2e9), (6000, 3)), analysis__deep_contact="gost"))
    mode = result.modes[4]
    assert mode.static_safety_factor is None
    assert mode.failure_probability == pytest.approx(
        stats.norm.cdf(-np.log(mode.spectrum_safety_factor) / mode.strength_scatter)
    )


def test_run_fleet_and_advice_share_the_static_limit_and_its_warning():
    data = spur_dict(**STOPS, **ISO, analysis__below_knee="standard")
    fleet = screen(parse_fleet({"templates": {"a": data}, "gearboxes": [{"id": "new"}], "horizon_hours": 20_000}))
    result, advice = assess(parse_case(data)), advise(parse_case(data))
    assert fleet.gearboxes[0].risk == pytest.approx(result.system.failure_probability, rel=1e-6)
    said = [
        [note.message for note in each.warnings if note.code == "above_static_limit"]
        for each in (result, fleet, advice)
    ]
    assert said[0] == said[1] == said[2] != []
    assert (advice.verdict, advice.reserves) == ("missed", [])


def test_the_risk_of_a_rare_peak_grows_evenly_with_age():
    """Half a cycle in the life, and certain to break a tooth: it comes at a time that is uniform over the life."""
    data = spur_dict(**rows((300, 1.2e9), (20_000, 0.5)), **ISO)
    ages = [{"id": str(hours), "hours": hours} for hours in (0, 10_000)]
    fleet = screen(parse_fleet({"templates": {"a": data}, "gearboxes": ages, "horizon_hours": 2000}))
    assert [gearbox.risk for gearbox in fleet.gearboxes] == pytest.approx([0.2, 0.1], rel=0.03)


def test_each_gear_takes_the_iso_class_of_its_own_core():
    def failure(core_hrc):
        thin_teeth = {"stage__module_mm": 3, "pinion__teeth": 45, "wheel__teeth": 140, "gears__face_width_mm": 70}
        layer = {"gears__case_depth_mm": 0.5, "gears__core_hardness_hv": None, "gears__core_hardness_hrc": core_hrc}
        return assess(spur(**thin_teeth, **layer, **steady(3350), **ISO, analysis__samples=1024))

    soft, hard = (failure(hrc).modes[3].failure_probability for hrc in (29, 31))
    for low in (25, 24.9):
        result, below_30 = failure({"min": low, "max": low + 10}), stats.norm.cdf(30, low + 5, 10 / 6)
        assert result.modes[3].failure_probability == pytest.approx(below_30 * soft + (1 - below_30) * hard, rel=0.02)
        assert result.system.failure_probability == pytest.approx(0.05, abs=0.006)


@pytest.mark.parametrize("hardest_hrc", [54, 55, 56])
def test_an_induction_hardened_tolerance_near_550_hv_has_a_sound_layer(hardest_hrc):
    surface = {"wheel__surface_hardness_hv": None, "wheel__surface_hardness_hrc": {"min": 50, "max": hardest_hrc}}
    layer = {"wheel__treatment": "induction_hardened", "wheel__core_hardness_hv": 290, "wheel__case_depth_mm": 2}
    case = spur(**surface, **layer, **steady(800))
    assert not {"clipped_draws", "total_case_depth"} & set(codes(assess(case).warnings))
    assert rate(case).modes[5].factors["total_case_depth_mm"] < 6


@pytest.mark.parametrize(("core_hv", "verdict"), [(460, "met"), (520, "undecided")])
def test_over_5_percent_of_clipped_gearboxes_leave_the_verdict_undecided(core_hv, verdict):
    core = {"distribution": "normal", "mean": core_hv, "sd": 40}
    result = assess(spur(pinion__core_hardness_hv=core, **steady(900)))
    assert "clipped_draws" in codes(result.warnings)
    assert (result.verdict, "impossible as drawn" in words.verdict(result)) == (verdict, verdict == "undecided")


def test_deep_contact_near_the_surface_may_be_pitting():
    assert "shallow_deep_contact" in codes(assess(spur(**steady(2900), **ISO, gears__case_depth_mm=1.2)).warnings)
    thin = assess(spur(**steady(2900), **ISO, gears__case_depth_mm=0.3))
    assert thin.most_likely_failure.mode == "deep_contact"
    assert "shallow_deep_contact" not in codes(thin.warnings)


def test_without_material_scatter_the_median_stays_under_iso():
    """With a stress between the 1 % limit and the median, no gear at the median fails."""
    result = assess(spur(**steady(2650), **ISO))
    assert np.exp(-2.326 * 0.036) < result.modes[0].safety_factor < 1
    assert result.modes[0].cross_checks.no_material_scatter == 0


def test_a_very_safe_mode_does_not_look_worse_than_a_weak_one():
    result = assess(parse_case(case_dict(**ISO, load__torque_nm=1900, analysis__samples=1024)))
    weakest, safest = (pick(result.modes, key=lambda mode: mode.safety_factor) for pick in (min, max))
    assert not safest.resolved
    assert words.table_cells(safest) == ("remote", "-")
    assert safest.interval[1] < 1e-6
    assert safest.interval[1] < weakest.interval[1]


def test_the_bound_of_an_unresolved_mode_covers_a_much_larger_sample():
    small, large = (
        outline(parse_case(case_dict(**ISO, load__torque_nm=1700, analysis__samples=n))) for n in (256, 2**16)
    )
    bounded = [(each, large.modes[mode]) for mode, each in small.modes.items() if not each.resolved]
    assert bounded
    assert all(better.failure_probability <= rough.interval[1] for rough, better in bounded)


@pytest.mark.parametrize(
    ("name", "probability", "verdict", "warning"),
    [
        ("rare_heavy_load", 0.997, "missed", None),
        ("hoist", 1.9e-5, "met", None),
        ("emergency_stops_gost", 1, "missed", "above_static_limit"),
        ("slow_drive", 0.095, "missed", "above_static_limit"),
        ("core_hardness_class", 0.05, "missed", "near_step"),
        ("nitrided_reversal", 0.19, "missed", None),
        ("idler_as_two_stages", 1.8e-5, "met", "possible_idler"),
        ("test_gear_pair", 0.084, "missed", "shallow_deep_contact"),
    ],
)
def test_the_fetched_cases(shared, name, probability, verdict, warning):
    case = load_case(shared / "trials" / "answers" / f"{name}.yaml")
    result = assess(case.model_copy(update={"analysis": case.analysis.model_copy(update={"samples": 1024})}))
    assert (result.system.failure_probability, result.verdict) == (pytest.approx(probability, rel=0.15), verdict)
    assert warning is None or warning in codes(result.warnings)
