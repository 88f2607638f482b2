"""Advice that an engineer would sign."""

import pytest

from gearlife import advise, assess, parse_case, sweep
from gearlife.analyses.assessment import outline
from gearlife.case.keys import with_keys
from tests.verdict_cases import INTERFERENCE, ISO, codes, rows, spur, spur_dict, steady

THIN_CASE = {
    "stage__module_mm": 10,
    "stage__misalignment": {},
    "gears__face_width_mm": 120,
    "gears__core_hardness_hv": 310,
    "gears__case_depth_mm": 0.45,
    "analysis__case_depth_factor": "profile",
    **steady(16_000, 500),
    **ISO,
}


def levers(answers):
    return {each.lever: each for each in answers}


def test_advice_by_interference_holds_by_damage_too():
    data = spur_dict(**rows((200, 99.5), (4500, 0.5)), **INTERFERENCE, analysis__samples=4096)
    advice = advise(parse_case(data))
    assert (advice.verdict, advice.reserves) == ("undecided", [])
    assert levers(advice.changes)["torque"].reaches_target
    for change in (change for change in advice.changes if change.reaches_target):
        for method in ("interference", "damage"):
            again = outline(parse_case(with_keys(data, change.set | {"analysis.method": method})))
            assert again.system.reliability**change.gear_sets >= 0.99, change.action


def test_a_reserve_holds_by_damage_too():
    data = spur_dict(**rows((200, 99.5), (1500, 0.5)), **INTERFERENCE, analysis__samples=4096)
    more = levers(advise(parse_case(data)).reserves)["torque"]
    by_damage = outline(parse_case(with_keys(data, more.set | {"analysis.method": "damage"})))
    assert 0.008 < by_damage.system.failure_probability <= 0.01


def test_early_replacement_is_dropped_where_new_teeth_break_as_soon():
    """Past the knee, GOST's root gains nothing from a shorter life, so each set adds the same risk again."""
    advice = advise(spur(**steady(2600), gears__bending_limit_mpa=600, gears__contact_limit_mpa=2500))
    assert "life" not in levers(advice.changes)
    assert "whole required life" in levers(advice.idle_levers)["life"].reason


def test_early_replacement_is_judged_over_all_its_sets():
    data = spur_dict(**steady(3400), **ISO, life_hours=500, gears__case_depth_mm=1.3)
    change = levers(advise(parse_case(data)).changes)["life"]
    one_set = assess(parse_case(with_keys(data, change.set))).system.reliability
    assert change.gear_sets == round(500 / change.set["life_hours"]) > 1
    assert change.reliability == pytest.approx(one_set**change.gear_sets)


def test_a_thin_case_is_never_told_to_go_softer():
    case, key = spur(**THIN_CASE), "stages.1.pinion.surface_hardness_hv"
    changes = advise(case).changes
    assert changes
    assert all(value >= 700 for change in changes for name, value in change.set.items() if "surface" in name)
    swept = sweep(case, key, [650, 700])
    assert swept.points[0].system.reliability > swept.points[1].system.reliability
    assert "assumed_profile" in codes(swept.warnings)


def test_no_tolerance_reaches_past_64_hrc_and_unequal_faces_are_named():
    surface = {"gears__surface_hardness_hv": None, "gears__surface_hardness_hrc": {"min": 55, "max": 61}}
    strong = {"gears__bending_limit_mpa": 1500, "gears__case_depth_mm": 1.3, "pinion__face_width_mm": 65}
    changes = levers(advise(spur(**surface, **strong, **steady(2200))).changes)
    assert changes["surface_hardness"].set["stages.1.pinion.surface_hardness_hrc"]["max"] == 64
    pinion_mm, wheel_mm = changes["face_width"].set.values()
    assert (
        f"of the pinion from 65 to {pinion_mm} mm and of the wheel from 60 to {wheel_mm} mm"
        in changes["face_width"].action
    )
