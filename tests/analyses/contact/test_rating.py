from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearlife.analyses.contact.rating import rate_contact, subsurface_stress
from gearlife.errors import InputError
from gearlife.io.reading import parse_contact
from validation.deep_contact import BENCH_GEARS, ROLLERS, bench_rating, bench_table, by_method, roller_rating

CONTACT = {
    "pressure_mpa": 1500,
    "radius_mm": 20,
    "treatment": "carburized",
    "surface_hardness_hv": 700,
    "core_hardness_hv": 400,
    "case_depth_mm": 1,
}
THIN_CASE = {"core_hardness_hv": 280, "case_depth_mm": 0.3, "pressure_mpa": 1550}
NITRIDED = {
    "treatment": "nitrided",
    "core_hardness_hv": 280,
    "case_depth_mm": 0.3,
    "pressure_mpa": 1700,
    "radius_mm": 12,
}


def rated(**keys):
    return rate_contact(parse_contact(CONTACT | keys))


def test_stress_peaks_are_the_classic_ones():
    """Johnson, Contact Mechanics, sections 4.2 and 6.1."""
    rating = rated()
    found = [(peak.stress_mpa / 1500, peak.depth_mm / rating.half_width_mm) for _, peak in rating.stress_peaks]
    assert np.allclose(found, [(0.25, 0.5), (0.3003, 0.786), (0.5575, 0.704)], atol=1e-3)
    shear = rating.stress_peaks.orthogonal_shear
    assert subsurface_stress(parse_contact(CONTACT), -shear.offset_mm, shear.depth_mm).tau_yz == pytest.approx(375)


def test_iso_matches_a_separate_implementation():
    """Its material exposure A_FF is greatest at 2.04 mm, with 0.7316, and is 0.568 at 1 mm. The limit is 0.8."""
    rating = rated()
    iso = by_method(rating)["iso-6336-4"]
    assert iso.safety_factor == pytest.approx(0.8 / 0.7316, rel=1e-3)
    assert iso.critical_depth_mm == pytest.approx(2.04, abs=0.02)
    at_1_mm = np.interp(1, rating.depths.depth_mm, np.array(iso.curve, dtype=float))
    assert at_1_mm == pytest.approx(0.8 / 0.568, rel=2e-3)


def test_rollers_and_bench_gears_match_a_separate_implementation():
    golofast = [by_method(roller_rating(roller))["golofast"].safety_factor for roller in ROLLERS]
    assert golofast == pytest.approx([3.035, 1.711, 1.813], abs=1e-3)
    gost = [by_method(bench_rating(gear))["gost"].safety_factor for gear in BENCH_GEARS]
    assert gost == pytest.approx([0.96, 1.552, 1.836, 1.403, 1.496, 1.522, 1.506], abs=2e-3)
    gost = [by_method(roller_rating(roller))["gost"].safety_factor for roller in ROLLERS]
    assert gost == pytest.approx([1.5627, 1.2413, 1.279], abs=1e-4)


def test_what_the_output_says_of_the_bench_gears_is_so():
    spalled = {gear: bench_rating(gear) for gear in BENCH_GEARS if gear.spall_mm}
    korotkin = [by_method(rating)["korotkin"] for rating in spalled.values()]
    safety = sorted(round(method.safety_factor, 2) for method in korotkin)
    assert (safety[0], safety[-1]) == (0.82, 1.12)
    gost = sorted(round(by_method(rating)["gost"].safety_factor, 2) for rating in spalled.values())
    assert (gost[1], gost[-1]) == (1.40, 1.55)
    lives = sorted(rating.spalling.life_cycles / gear.cycles for gear, rating in spalled.items())
    assert (lives[0], lives[-1]) == pytest.approx((0.02, 10), rel=0.05)
    assert all(0.65 < rating.spalling.depth_mm / gear.spall_mm < 0.9 for gear, rating in spalled.items())
    needed = [
        (m.required_case_depth_mm or np.inf) / gear.case_depth_mm for gear, m in zip(spalled, korotkin, strict=True)
    ]
    assert sum(ratio < 0.5 for ratio in needed) == 4


def test_the_manual_holds_the_current_bench_table():
    assert bench_table() in (Path(__file__).parents[3] / "docs/deep-contact.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("keys", [THIN_CASE, NITRIDED | {"pressure_mpa": 2000}])
def test_at_the_life_the_safety_factor_is_one(keys):
    spalling = rated(speed_rpm=100, **keys).spalling
    assert spalling.life_hours == pytest.approx(spalling.life_cycles / 6000)
    at_life = by_method(rated(cycles=spalling.life_cycles, **keys))[spalling.method]
    assert (at_life.safety_factor, at_life.critical_depth_mm) == pytest.approx((1, spalling.depth_mm))


def test_life_beyond_either_end_of_the_curve():
    assert rated(pressure_mpa=1000).spalling.life_cycles is None
    assert rated(pressure_mpa=3500).spalling.life_cycles == 0


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("korotkin", THIN_CASE),
        ("korotkin", THIN_CASE | {"case_depth_mm": 2}),
        ("gost", THIN_CASE),
        ("iso-6336-4", THIN_CASE),
        ("gost", NITRIDED),
        ("korotkin", THIN_CASE | {"required_safety_factor": 1.08}),
    ],
)
def test_required_case_depth_is_just_enough(name, keys):
    method = by_method(rated(**keys))[name]
    with_it = by_method(rated(**keys | {"case_depth_mm": method.required_case_depth_mm}))[name]
    required = keys.get("required_safety_factor", 1.4 if name == "gost" else 1)
    assert required <= with_it.safety_factor < 1.003 * required


def test_no_depth_mends_a_pressure_that_the_case_itself_cannot_bear():
    korotkin = by_method(rated(pressure_mpa=2300))["korotkin"]
    assert korotkin.required_case_depth_mm is None
    assert korotkin.safety_factor <= korotkin.best_safety_factor < 1


def test_methods_that_do_not_cover_nitriding_give_no_figure():
    figures = {method.method: method.safety_factor for method in rated(**NITRIDED).methods}
    assert [name for name, figure in figures.items() if figure is None] == ["korotkin", "iso-6336-4"]


def test_bench_fit_is_withheld_outside_the_bench_gears_range():
    assert rated().spalling.bench_fit_cycles == pytest.approx(7.87e6 * (661 / 700) ** 11.24 * 1.127**6.16, rel=0.1)
    assert rated(pressure_mpa=1300).spalling.bench_fit_cycles is None
    assert rated(treatment="carbonitrided").spalling.bench_fit_cycles is None


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({}, "golofast_not_reproduced"),
        (NITRIDED | {"radius_mm": 2}, "gost_nitrided_range"),
        (NITRIDED | {"core_hardness_hv": 420}, "gost_nitrided_range"),
        ({"radius_mm": 3}, "iso_6336_4_range"),
        ({"radius_mm": 8, "case_depth_mm": 2, "tooth_thickness_mm": 16}, "iso_6336_4_depth"),
        ({"surface_hardness_hv": 820, "core_hardness_hv": 480}, "iso_6336_4_profile"),
        ({"treatment": "induction hardened"}, "deep_contact_treatment"),
    ],
)
def test_doubts_are_warned_of_once(keys, code):
    assert [note.code for note in rated(**keys).warnings].count(code) == 1


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"pressure_mpa": 1.5}, "pressure_mpa"),
        ({"tooth_thickness_mm": 2}, "tooth_thickness_mm"),
        ({"tooth_thickness_mm": 5, "radius_mm": 100}, "tooth_thickness_mm"),
        ({"hardness_file": "lab.csv"}, "hardness_file"),
        ({"stages": []}, "stages"),
    ],
)
def test_bad_contact_names_its_key(keys, key):
    with pytest.raises(InputError) as refusal:
        rated(**keys)
    assert refusal.value.key == key


@settings(max_examples=25)
@given(
    pressure_mpa=st.floats(50, 10_000),
    radius_mm=st.floats(0.1, 10_000),
    case_depth_mm=st.floats(0.01, 30),
    surface_hardness_hv=st.floats(551, 1300),
    core_hardness_hv=st.floats(100, 499),
    treatment=st.sampled_from(["carburized", "carbonitrided", "nitrided"]),
    hardness_profile=st.sampled_from([None, "korotkin", "thomas", "lang", "gost"]),
)
def test_each_safety_factor_is_the_least_of_its_curve(**keys):
    for method in rated(**keys).methods:
        if method.safety_factor is not None:
            assert 0 < method.safety_factor == pytest.approx(min(filter(None, method.curve)))


@pytest.mark.parametrize("hardness_hv", [450, 625])
def test_the_hardness_at_which_a_layer_is_measured_changes_no_safety_factor(hardness_hv):
    """One layer, 2 mm deep in all: MackAldener's cubic gives its depth at any hardness."""
    roots = np.roots([2, -3, 0, 1 - (hardness_hv - 400) / 300])
    (fraction,) = roots[(roots > 0) & (roots < 1)].real
    other = rated(case_depth_mm=2 * fraction, case_depth_hardness_hv=hardness_hv)
    expected = [method.safety_factor for method in rated().methods]
    assert [method.safety_factor for method in other.methods] == pytest.approx(expected, rel=1e-4)


def test_gost_checks_no_soft_skin_above_its_own_depth():
    rating = rated(surface_hardness_hv=600, peak_depth_mm=0.4, peak_hardness_hv=760, total_case_depth_mm=2.4)
    gost, checked_mm = by_method(rating)["gost"], rating.half_width_mm + 0.2
    hardness_hv = 760 / (1 + (760 / 400 - 1) * ((checked_mm - 0.4) / 2) ** 2)
    assert (gost.safety_factor, gost.critical_depth_mm) == pytest.approx((3.6 * hardness_hv / 1500, checked_mm))


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"total_case_depth_mm": 1.3}, "at the total case depth"), ({"core_hardness_hv": 220}, "core of 250 HV or more")],
)
def test_iso_says_where_it_may_flatter_a_layer(keys, words):
    assert any(words in note.message for note in rated(**keys).warnings)
    assert not any(words in note.message for note in rated(total_case_depth_mm=2).warnings)
