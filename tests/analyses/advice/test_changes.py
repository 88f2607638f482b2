from functools import cache

import pytest

from gearlife import advise, parse_case
from gearlife.analyses.advice.geometry_knobs import PREFERRED_MODULES_MM
from gearlife.analyses.advice.levers import LEVERS
from gearlife.analyses.assessment.assessing import outline
from tests import field_like
from tests.analyses.advice.rerun import assert_claims_hold, by_lever, changed
from tests.builders import NO_MATERIAL_SCATTER, case_dict

FEW = {"analysis__samples": 2048}
THIN = case_dict(gears__case_depth_mm={"min": 0.15, "max": 0.3}, **FEW)


@cache
def advice_on_thin_case():
    return advise(parse_case(THIN))


def meets(data, values):
    return outline(changed(data, values)).system.interval[1] <= 0.01


@pytest.mark.parametrize("name", ["top_drive", "excavator", "tractor"])
@pytest.mark.slow
def test_proposals_for_the_field_like_cases_give_what_they_claim(name):
    data = getattr(field_like, name)() | {"analysis": {"samples": 4096}}
    advice = advise(parse_case(data))

    assert_claims_hold(data, advice)
    reaching = by_lever(change for change in advice.changes if change.reaches_target)
    assert {"face_width", "module", "torque"} <= set(reaching)
    closest = max(reaching.values(), key=lambda change: change.failure_probability)
    other_seed = outline(changed(data, closest.set | {"analysis.seed": 77})).system
    assert other_seed.failure_probability == pytest.approx(closest.failure_probability, rel=0.03)
    assert "case_depth" not in by_lever(advice.changes)


def test_a_thin_case_is_told_to_go_deeper():
    advice = advice_on_thin_case()
    change = advice.changes[0]

    assert advice.most_likely_failure.mode == "deep_contact"
    assert (change.lever, change.reaches_target) == ("case_depth", True)
    depth = change.set["stages.1.pinion.case_depth_mm"]
    assert depth["min"] > 0.15
    assert depth["max"] - depth["min"] == pytest.approx(0.15)
    assert depth["min"] == round(depth["min"] * 20) / 20
    assert change.action.startswith("Deepen")
    assert_claims_hold(THIN, advice)


def test_each_change_is_the_smallest():
    changes = by_lever(advice_on_thin_case().changes)
    width_mm = changes["face_width"].set["stages.1.wheel.face_width_mm"]
    module_mm = changes["module"].set["stages.1.module_mm"]

    assert all(changes[lever].reaches_target for lever in ("face_width", "module", "torque"))
    assert not meets(THIN, dict.fromkeys(changes["face_width"].set, width_mm - 1))
    assert not meets(THIN, {"stages.1.module_mm": PREFERRED_MODULES_MM[PREFERRED_MODULES_MM.index(module_mm) - 1]})
    assert "keeps an overlap ratio of 0.9" in changes["module"].action
    assert not meets(THIN, {"load.severity": changes["torque"].set["load.severity"] + 0.01})
    assert "centre distance goes from" in changes["module"].side_effects[0]


def test_every_lever_is_accounted_for_once_and_those_that_reach_come_first():
    advice = advice_on_thin_case()
    named = [each.lever for each in (*advice.changes, *advice.idle_levers)]
    reached = [change.reaches_target for change in advice.changes]

    assert sorted(named) == sorted(LEVERS.keys() - {"through_hardness", "pin_tolerance", "load_sharing", "planets"})
    assert reached == sorted(reached, reverse=True)
    assert set(reached) == {True, False}
    assert advice.reserves == []


def test_spalling_inside_an_ample_case_is_not_told_to_go_deeper_even_where_that_would_just_do():
    strong = {"gears__contact_limit_mpa": 2500, "gears__bending_limit_mpa": 2000, "load__torque_nm": 3700}
    data = case_dict(**strong, **FEW)
    data["target_reliability"] = 1 - 0.95 * outline(parse_case(data)).system.failure_probability
    deeper = changed(data, {f"stages.1.{gear}.case_depth_mm": {"min": 1.5, "max": 1.9} for gear in ("pinion", "wheel")})
    assert outline(deeper).system.reliability > data["target_reliability"]

    advice = advise(parse_case(data))

    assert advice.most_likely_failure.mode == "deep_contact"
    assert not [change for change in advice.changes if "Deepen" in change.action]
    assert "well inside a case of 1.00 mm" in by_lever(advice.idle_levers)["case_depth"].reason


def test_where_no_change_to_the_gears_is_enough_alone_a_few_are_combined():
    data = case_dict(load__torque_nm=21000, gears__face_width_mm=80, **FEW)
    advice = advise(parse_case(data))
    changes = by_lever(advice.changes)

    assert_claims_hold(data, advice)
    assert [lever for lever, change in changes.items() if change.reaches_target] == ["torque", "combination"]
    assert "load.severity" not in changes["combination"].set
    assert "nearly every gearbox still fails" in by_lever(advice.idle_levers)["face_width"].reason


@pytest.mark.slow
def test_a_fully_drawn_gearbox_of_two_stages_keeps_its_own_keys(tmp_path):
    (tmp_path / "load.csv").write_text("torque\n" + "1500\n2600\n2600\n3300\n" * 5)
    data = case_dict(
        gears__surface_hardness_hv=None,
        gears__surface_hardness_hrc={"min": 57, "max": 61},
        gears__total_case_depth_mm=1.7,
        pinion__tip_diameter_mm=122.0,
        pinion__face_width_mm=65,
        stage__center_distance_mm=230.35,
        load={"file": {"path": "load.csv", "torque_unit": "N m"}, "speed_rpm": 500},
        analysis={"standard": "iso", "samples": 256},
    )
    data["load"]["severity"] = {"distribution": "lognormal", "mean": 1.3, "sd": 0.05}
    data["stages"] += case_dict(stage__module_mm=12, gears__face_width_mm=200, stage__misalignment=None)["stages"]

    advice = advise(parse_case(data, folder=tmp_path))
    changes = by_lever(advice.changes)

    assert_claims_hold(data, advice, tmp_path)
    assert not [key for change in advice.changes for key in change.set if key.startswith("stages.2")]
    assert {"stages.1.center_distance_mm", "stages.1.pinion.tip_diameter_mm"} < set(changes["module"].set)
    widths = changes["face_width"].set
    assert widths["stages.1.pinion.face_width_mm"] - widths["stages.1.wheel.face_width_mm"] == 5
    severity = changes["torque"].set["load.severity"]
    assert severity["sd"] / severity["mean"] == pytest.approx(0.05 / 1.3)


def test_a_design_that_meets_its_target_is_told_its_whole_reserve():
    data = case_dict(stage__helix_angle_deg=0, load__torque_nm=1500, **FEW)
    advice = advise(parse_case(data))
    reserves = by_lever(advice.reserves)

    assert (advice.verdict, advice.changes) == ("met", [])
    assert_claims_hold(data, advice)
    assert all(reserve.reaches_target for reserve in advice.reserves)
    severity = reserves["torque"].set["load.severity"]
    width_mm = reserves["face_width"].set["stages.1.wheel.face_width_mm"]
    assert severity > 1
    assert width_mm < 60
    assert not meets(data, {"load.severity": severity + 0.01})
    assert not meets(data, dict.fromkeys(reserves["face_width"].set, width_mm - 1))


def test_an_idle_gearbox_has_reserves_that_end_at_a_formulas_range_and_no_shares():
    advice = advise(parse_case(case_dict(load__torque_nm=100, **FEW)))

    assert advice.sensitivities == []
    assert advice.warnings[0].code == "no_sensitivities"
    assert "One step further, the overlap ratio is 0.89" in by_lever(advice.reserves)["face_width"].outcome


def test_a_target_that_the_sample_cannot_show_is_never_claimed():
    data = case_dict(target_reliability=0.999999, analysis__samples=256, **NO_MATERIAL_SCATTER)
    advice = advise(parse_case(data))

    assert (advice.verdict, advice.changes, advice.reserves) == ("undecided", [], [])
    assert "raise analysis.samples" in advice.summary[-1]
