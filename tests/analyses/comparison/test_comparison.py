"""One case by several standards."""

from math import prod

import pytest

import gearlife
from gearlife.analyses.assessment.assessing import outline
from gearlife.analyses.comparison.side_by_side import compare
from gearlife.case.model import Case
from gearlife.examples import example_case
from tests.builders import case_dict

SPECTRUM = [{"torque_nm": 2400, "speed_rpm": 300, "share": 1}, {"torque_nm": 900, "speed_rpm": 700, "share": 3}]


def case(**overrides):
    return Case.model_validate(case_dict(analysis__samples=256, **overrides))


def rated(one, **options):
    return compare(one, probabilities=False, **options)


def test_each_column_is_that_standard_s_own_answer():
    result = compare(case())
    assert result.ratings == {name: gearlife.rate(case(analysis__standard=name)) for name in ("gost", "iso", "agma")}
    assert {name: each.system for name, each in result.probabilities.items()} == {
        name: outline(case(analysis__standard=name)).system for name in ("gost", "iso")
    }
    assert "accuracy_grade" in [note.code for note in result.assumptions]


@pytest.mark.parametrize("reference", ["gost", "iso-2006", "agma"])
def test_the_causes_multiply_to_the_ratio_of_the_safety_factors(reference):
    own = {"gears__agma": {"size_factor": 1.2}, "stage__agma": {"reliability": 0.9}, "load__application_factor": 1.3}
    result = rated(case(analysis__standard=reference, **own))
    assert result.reference == reference and len(result.differences) == 4 * (len(result.ratings) - 1)
    safety = {(name, mode.in_words()): mode.safety_factor for name, r in result.ratings.items() for mode in r.modes}
    for each in result.differences:
        expected = safety[each.standard, each.in_words()] / safety[reference, each.in_words()]
        assert prod(cause.ratio for cause in each.causes) == pytest.approx(expected) == each.ratio


@pytest.mark.parametrize(
    ("factor", "standard", "overrides"),
    [
        ("face_load", "agma", {"stage__misalignment__force": 150}),
        ("limit", "agma", {"gears__agma": {"contact_allowable_mpa": 700}}),
        ("influences", "agma", {"stage__agma": {"reliability": 0.9999}}),
        ("dynamic", "agma", {"load__speed_rpm": 12_000, "load__torque_nm": 300, "stage__factors": {"k_h_beta": 1.2}}),
        (
            "single_pair",
            "iso",
            {"life_hours": 40_000, "gears__contact_limit_mpa": 1400, "stage__factors": {"k_h_beta": 1}},
        ),
    ],
)
def test_a_planted_cause_is_named(factor, standard, overrides):
    result = rated(case(**overrides), standards=["gost", standard])
    pitting = result.differences[0]
    assert pitting.leading_factor == factor
    label = next(cause.label for cause in pitting.causes if cause.factor == factor)
    assert f"The largest cause is the {label.removesuffix(', MPa')}" in result.summary[0]


def test_the_others_go_on_where_the_case_s_own_standard_refuses():
    result = compare(case(stage__accuracy_grade=12))
    assert (list(result.ratings), list(result.probabilities), result.reference) == (["iso", "agma"], ["iso"], "iso")
    assert result.refusals["gost"].key == "stages.1.accuracy_grade"
    assert [note.code for note in result.warnings] == ["refused"]


def test_a_case_that_none_can_rate_is_bad_input():
    with pytest.raises(gearlife.InputError) as refusal:
        compare(case(stage__center_distance_mm=100))
    assert refusal.value.key == "stages.1.center_distance_mm"


@pytest.mark.parametrize(
    ("quantity", "value", "written_out"),
    [
        ("torque", 3600, {"load__spectrum": [row | {"torque_nm": 1.5 * row["torque_nm"]} for row in SPECTRUM]}),
        ("speed", 900, {"load__spectrum": [row | {"speed_rpm": 3 * row["speed_rpm"]} for row in SPECTRUM]}),
        ("face-width", 90, {"pinion__face_width_mm": 95, "wheel__face_width_mm": 90}),
    ],
)
def test_a_swept_point_is_the_rating_of_the_case_written_out(quantity, value, written_out):
    given = {"load__torque_nm": None, "load__spectrum": SPECTRUM, "pinion__face_width_mm": 65}
    point = rated(case(**given), sweep=quantity, first=value, last=2 * value, points=2).sweep.points[0]
    for standard, rating in rated(case(**given | written_out)).ratings.items():
        for ours, expected in zip(point.modes[standard], rating.modes[:4], strict=True):
            assert ours.factors == pytest.approx(expected.factors)
            assert ours.safety_factor == pytest.approx(expected.safety_factor)


def test_a_later_stage_is_swept_in_its_own_terms_and_with_its_shafts():
    result = rated(example_case("reducer"), sweep="torque", stage=2, points=4)
    assert result.sweep.given_value == result.ratings["gost"].stages[1].pinion_torque_nm
    as_given = result.sweep.points[1].modes
    for standard, rating in result.ratings.items():
        expected = [mode.stress_mpa for mode in rating.modes[6:10]]
        assert [mode.stress_mpa for mode in as_given[standard]] == pytest.approx(expected)
    assert "shaft_misalignment" not in [note.code for note in result.ratings["agma"].assumptions]


def test_a_sweep_says_where_it_leaves_a_range_or_is_refused():
    result = rated(case(), sweep="face-width", first=60, last=3060, points=3)
    assert [list(point.modes) for point in result.sweep.points] == [["gost", "iso", "agma"], ["gost", "iso"], []]
    said = [(note.code, note.message.partition(". ")[0]) for note in result.warnings]
    assert ("width_range", "GOST 21354-87 at 1560 mm") in said and ("refused", "AGMA 2101 at 1560 mm") in said


@pytest.mark.parametrize(
    ("key", "options"),
    [
        ("standard", {"standards": ["gost", "din"]}),
        ("standard", {"standards": ["gost"]}),
        ("sweep", {"sweep": "power"}),
        ("sweep", {"first": 100}),
        ("sweep", {"sweep": "face-width", "first": 4000, "last": 5000, "points": 2}),
        ("first", {"sweep": "speed", "first": 0}),
        ("last", {"sweep": "speed", "last": float("nan")}),
        ("last", {"sweep": "speed", "first": 9, "last": 9}),
        ("points", {"sweep": "speed", "points": 10**9}),
        ("stage", {"sweep": "speed", "stage": 2}),
    ],
)
def test_bad_options_are_named(key, options):
    with pytest.raises(gearlife.InputError) as refusal:
        rated(case(), **options)
    assert refusal.value.key == key


def test_standards_may_have_their_full_names():
    by_full_name = compare(case(), standards=["ISO 6336", "GOST 21354-87"], probabilities=False)
    assert by_full_name == compare(case(), standards=["iso", "gost"], probabilities=False)
