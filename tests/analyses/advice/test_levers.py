"""One lever at a time, on the other ways in which a case can describe a gear."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter

from gearlife import parse_case
from gearlife.analyses.advice import forms, steps
from gearlife.analyses.assessment.assessing import outline
from gearlife.case.distributions import Uncertain
from gearlife.case.keys import with_keys
from gearlife.examples import example_text
from gearlife.io.files.documents import parse_document
from gearlife.population.laws import law_of
from tests.analyses.advice.rerun import changed
from tests.builders import case_dict

FEW = {"analysis__samples": 1024}
NO_DRAWN_LAYER = dict.fromkeys(("gears__surface_hardness_hv", "gears__core_hardness_hv", "gears__case_depth_mm"))


def tried(data, *levers):
    """Each lever's change, checked by running it, or the reason why it has none."""
    case = parse_case(data)
    findings = [steps.evaluate(case, task) for task in steps.plan(case, [])]
    tasks = {task.lever: task for task in steps.plan(case, findings) if task.kind == "change"}
    for lever in levers:
        found = steps.evaluate(case, tasks[lever]).proposals
        for change in found.changes:
            assert outline(changed(data, change.set)).system.reliability == change.reliability
        yield found.changes[0] if found.changes else found.idle[0].reason


def test_a_face_is_not_widened_past_the_range_of_its_formula():
    (change,) = tried(case_dict(gears__face_width_mm=100, load__torque_nm=6000, **FEW), "face_width")
    assert not change.reaches_target
    assert change.set["stages.1.wheel.face_width_mm"] <= 1.3 * 21 * 5 / 0.96126


def test_a_face_that_is_past_that_range_already_is_not_widened_at_all():
    (reason,) = tried(case_dict(gears__face_width_mm=145, load__torque_nm=6000, **FEW), "face_width")
    assert "K_Hbeta holds up to 1.3" in reason


def test_a_surface_below_the_standards_range_is_raised_into_it():
    data = case_dict(gears__surface_hardness_hv=None, gears__surface_hardness_hrc=54, load__torque_nm=2700, **FEW)
    (change,) = tried(data, "surface_hardness")
    assert change.reaches_target
    assert 56 <= change.set["stages.1.pinion.surface_hardness_hrc"] <= 63


def test_a_case_that_is_too_deep_for_the_root_is_made_thinner():
    data = case_dict(gears__case_depth_mm=2.6, gears__bending_limit_mpa=600, **FEW)
    (change,) = tried(data, "case_depth")
    assert 0.5 < change.set["stages.1.pinion.case_depth_mm"] < 2.6


def test_a_fixed_centre_distance_keeps_the_sum_of_the_shifts():
    data = case_dict(stage__center_distance_mm=230.35, pinion__bending_limit_mpa=500, pinion__profile_shift=0, **FEW)
    data["stages"][0]["wheel"]["profile_shift"] = 0.3
    (change,) = tried(data, "profile_shift")
    assert sum(change.set.values()) == pytest.approx(0.3)
    assert not [effect for effect in change.side_effects if "centre distance" in effect]


def test_a_wide_tolerance_is_tightened_about_its_middle():
    (change,) = tried(case_dict(gears__case_depth_mm={"min": 0.05, "max": 0.65}, **FEW), "case_depth_tolerance")
    depth = change.set["stages.1.pinion.case_depth_mm"]
    assert depth["min"] > 0.05
    assert depth["min"] + depth["max"] == pytest.approx(0.7)


def test_the_search_sees_an_overload_as_rare_as_the_target():
    spectrum = [{"torque_nm": 1700, "share": 1}, {"torque_nm": 4000, "share": 2e-6}]
    data = case_dict(
        load={"spectrum": spectrum, "speed_rpm": 500}, analysis={"standard": "iso", "method": "interference"}
    )
    (change,) = tried(data | {"target_reliability": 0.999999}, "torque")
    assert change.failure_probability < 1e-6


def test_a_lever_whose_gain_the_assessment_does_not_bear_out_is_not_said_to_help(monkeypatch):
    """Without its wide points, the search misses the rare thin case, against which smoother flanks do nothing."""
    monkeypatch.setattr("gearlife.analyses.advice.probe._HIGH_TARGET", 1)
    depth = {"distribution": "normal", "mean": 1, "sd": 0.2}
    data = case_dict(pinion__case_depth_mm=depth, load__torque_nm=1700, analysis__standard="iso")
    (reason,) = tried(data | {"target_reliability": 0.9999999}, "flank_roughness")
    assert reason == "No change to it lowers the failure probability by as much as 1 %."


def test_the_lead_correction_comes_near_the_force_misalignment_whatever_its_sign():
    for um in (40, -40):
        (change,) = tried(case_dict(stage__misalignment__force=um, load__torque_nm=3300, **FEW), "lead_correction")
        assert change.set["stages.1.misalignment.lead_correction_um"] == pytest.approx(um, abs=8)


def test_a_thin_case_known_only_from_traverses_is_deepened():
    depths_mm = [0.02, 0.06, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.6, 1.0]
    traverse = {"depth_mm": depths_mm, "hardness_hv": [700, 690, 665, 615, 550, 480, 420, 355, 350, 350]}
    data = case_dict(**NO_DRAWN_LAYER, gears__hardness_traverses=[traverse], load__torque_nm=2600, **FEW)
    change, reason = tried(data, "case_depth", "case_depth_tolerance")
    assert change.reaches_target
    assert change.set["stages.1.pinion.case_depth_mm"] > 0.2
    assert any("measured traverses" in effect for effect in change.side_effects)
    assert "no tolerance" in reason


def test_a_nitrided_case_stays_within_what_nitriding_can_do():
    data = case_dict(
        gears__treatment="nitrided",
        gears__core_hardness_hv={"min": 270, "max": 330},
        gears__case_depth_mm={"min": 0.15, "max": 0.25},
        gears__contact_limit_mpa=1800,
        **FEW,
    )
    (change,) = tried(data, "case_depth")
    assert 0.2 < forms.centre_of(change.set["stages.1.pinion.case_depth_mm"]) <= 0.8


def test_misalignment_from_shafts_is_worked_out_again_for_each_change():
    data = parse_document(example_text("reducer").encode(), "reducer.yaml")
    data = with_keys(data, {"target_reliability": 0.99999, "load.severity": 1.3, "analysis.samples": 1024})
    correction, width = tried(data, "lead_correction", "face_width")
    assert correction.failure_probability < outline(parse_case(data)).system.failure_probability
    assert not [effect for effect in width.side_effects if "kept as the case gives it" in effect]


@given(
    st.sampled_from(
        [
            0.83,
            {"min": 0.7, "max": 1.1},
            {"distribution": "lognormal", "mean": 0.9, "sd": 0.1},
            {"distribution": "normal", "mean": 0.9, "sd": 0.1, "min": 0.8},
            {"distribution": "triangular", "min": 0.7, "mode": 0.8, "max": 1.2},
            {"distribution": "beta", "alpha": 2, "beta": 4, "min": 0.7, "max": 1.2},
            {"distribution": "weibull", "shape": 9, "scale": 1},
            {"distribution": "regime", "regime": "heavy", "max": 1.2},
        ]
    ),
    st.floats(0.05, 2),
)
def test_every_form_moves_and_scales_its_mean(form, amount):
    def mean(each):
        return law_of(TypeAdapter(Uncertain).validate_python(each)).mean

    assert mean(forms.shifted(form, amount)) == pytest.approx(mean(form) + amount, rel=1e-3)
    assert mean(forms.scaled(form, amount)) == pytest.approx(mean(form) * amount, rel=1e-6)
