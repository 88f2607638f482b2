"""AGMA 2101 and 908 against closed forms and slow constructions. The published figures are in validation/agma.py."""

from math import cos, pi, sin, sqrt, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearlife
from gearlife.analyses import assessment as engine
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import mesh_of
from gearlife.mechanics.standards.agma import geometry_factors, load_factors, strength
from tests.builders import case_dict
from tests.mechanics.standards.iso_stage import INDUCTION, NITRIDED, SPUR, Rated

PLAIN = {"analysis__standard": "agma", "stage__misalignment": None}


def case(**overrides):
    return gearlife.parse_case(case_dict(**PLAIN | overrides))


def rated(**overrides):
    return Rated(**PLAIN | overrides)


def mesh(**overrides):
    return mesh_of(Stage.model_validate(case_dict(**overrides)["stages"][0]))


def test_spur_contact_stress_is_hertz_at_the_lowest_single_contact():
    stage = rated(**SPUR, stage__factors={"k_v": 1, "k_h_beta": 1})
    pinion = stage.mesh.gears.pinion
    rho_1 = sqrt(pinion.tip_diameter_mm**2 - pinion.base_diameter_mm**2) / 2 - pi * 5 * cos(pi / 9)
    rho_2 = stage.mesh.line_of_action_mm - rho_1
    normal_n_mm = 2000 * 2400 / pinion.base_diameter_mm / 60
    assert stage.check().pitting.pinion.stress_mpa == pytest.approx(190 * sqrt(normal_n_mm * (1 / rho_1 + 1 / rho_2)))


@pytest.mark.parametrize("width_mm", [58, 75, 100, 140])
def test_load_sharing_ratio_against_contact_lines_swept_through_the_plane_of_action(width_mm):
    pair = mesh(gears__face_width_mm=width_mm)
    across = (np.arange(2000) + 0.5) / 2000 * pair.overlap_ratio
    phases = (np.linspace(0, 1, 200)[:, None] + across) % 1
    pairs_in_contact = np.ceil(pair.transverse_contact_ratio - phases).mean(axis=1)
    expected = cos(pair.base_helix_angle) / pairs_in_contact.min()
    assert geometry_factors.load_sharing_ratio(pair) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("teeth", "shift"), [(21, 0.0), (17, 0.5), (40, -0.3), (30, 0.95)])
def test_critical_section_against_a_tooth_cut_by_rolling_the_tool(teeth, shift):
    """The Lewis section is where the height under the load over the thickness squared is greatest."""
    pair = mesh(**SPUR, stage__module_mm=1, pinion__teeth=teeth, pinion__profile_shift=shift)
    section = geometry_factors.critical_section(pair, *pair.gears, shift, load_at_tip=True)
    radius, phi, tip_radius = teeth / 2, pi / 9, teeth / 2 + 1 + shift
    tip_angle = np.arccos(radius * cos(phi) / tip_radius)
    half_tip = (pi / 2 + 2 * shift * tan(phi)) / teeth + (tan(phi) - phi) - (tan(tip_angle) - tip_angle)
    apex = tip_radius * (cos(half_tip) - sin(half_tip) * tan(tip_angle - half_tip))
    # The centre of the tool's tip radius, seen from the gear as the rack rolls.
    roll = np.linspace(-0.6, 0.6, 3001)[:, None]
    along = pi / 4 + (1.25 - 0.38) * tan(phi) + 0.38 / cos(phi) - radius * roll
    out = radius + shift - 1.25 + 0.38
    centre_x, centre_y = along * np.cos(roll) + out * np.sin(roll), out * np.cos(roll) - along * np.sin(roll)
    y = apex - section.height + np.linspace(-0.1, 0.1, 201)
    reach = 0.38**2 - (y - centre_y) ** 2
    half = np.where(reach > 0, centre_x - np.sqrt(np.abs(reach)), np.inf).min(axis=0)
    weakest = np.argmax((apex - y) / half**2)
    assert section.height == pytest.approx(apex - y[weakest], abs=4e-3)
    assert section.height / section.thickness**2 == pytest.approx(((apex - y) / (2 * half) ** 2)[weakest], rel=2e-4)


def test_a_deep_fillet_on_few_teeth_has_a_critical_section():
    rack = {"dedendum": 1.25, "root_radius": 0.2}
    assert 0.2 < rated(**SPUR, pinion__teeth=25, pinion__profile_shift=-0.33, gears__rack=rack).factors()["y_j"] < 0.33


def test_a_vanishing_helix_is_a_spur_pair():
    spur, helical = rated(**SPUR).factors(), rated(stage__helix_angle_deg=1e-4).factors()
    for symbol in ("z_i", "y_j"):
        assert helical[symbol] == pytest.approx(spur[symbol], rel=1e-4)


def test_the_two_helical_methods_meet_for_pitting_at_an_overlap_of_one():
    width_mm = 5 * pi / sin(np.radians(16))
    low, high = (rated(gears__face_width_mm=width_mm * k).factors() for k in (1 - 1e-7, 1 + 1e-7))
    assert low["z_i"] == pytest.approx(high["z_i"], rel=1e-5)
    assert low["y_j"] == pytest.approx(high["y_j"], rel=0.15)


@pytest.mark.parametrize(
    ("curve", "treatment", "critical", "cycles", "expected"),
    [
        (strength.contact_curve, "carburized", False, 1e2, 2.466 * 1e4**-0.056),
        (strength.contact_curve, "carburized", False, 1e6, 2.466 * 1e6**-0.056),
        (strength.contact_curve, "nitrided", False, 1e5, 1.249 * 1e5**-0.0138),
        (strength.contact_curve, "carburized", False, 1e11, 1.4488 * 1e11**-0.023),
        (strength.bending_curve, "carburized", False, 1e2, 6.1514 * 1e3**-0.1192),
        (strength.bending_curve, "nitrided", False, 1e5, 3.517 * 1e5**-0.0817),
        (strength.bending_curve, "carburized", True, 1e9, 1.6831 * 1e9**-0.0323),
    ],
)
def test_life_curves_are_those_of_figures_17_and_18(curve, treatment, critical, cycles, expected):
    assert curve(np.ones(1), treatment, critical).strength_mpa(cycles) == pytest.approx(expected, rel=5e-4)


def test_a_rating_is_the_product_of_its_factors():
    own = {"bending_allowable_mpa": 485, "contact_allowable_mpa": 1600, "size_factor": 1.1}
    rating = gearlife.rate(
        case(
            gears__agma=own, gears__rim_thickness_mm=9, stage__agma={"reliability": 0.999}, load__application_factor=1.3
        )
    )
    flank, root, stage = rating.modes[0], rating.modes[2], rating.stages[0]
    f, r, d_w = flank.factors, root.factors, 2 * stage.center_distance_mm / (1 + stage.ratio)
    load_n_mm = 2000 * 2400 / d_w / 60 * 1.3 * 1.1 * f["k_v"] * f["k_h_beta"]
    assert r["y_case"] != 1 and r["k_b"] == pytest.approx(1.6 * np.log(2.242 * 11.25 / 9))
    assert r["y_n"] == pytest.approx(1.3558 * 6e7**-0.0178)
    assert flank.stress_mpa == pytest.approx(190 * sqrt(load_n_mm / (d_w * f["z_i"])))
    assert root.stress_mpa == pytest.approx(load_n_mm * r["k_b"] / (5 / cos(np.radians(16)) * r["y_j"]))
    assert flank.strength_mpa == pytest.approx(1600 * f["z_n"] / 1.25)
    assert root.strength_mpa == pytest.approx(485 * r["y_n"] * r["y_case"] / 1.25)


def test_mounting_options_by_hand():
    """F = 2.362 in and d = 109.9 mm give K_Hpf = 0.0466, and a precision unit K_Hma = 0.0972."""
    options = {"enclosure": "Precision", "pinion_offset": 0.2, "adjusted": True}
    factors = rated(stage__agma=options, stage__misalignment={"helix_modification": "crowning"}).factors()
    assert factors["k_h_beta"] == pytest.approx(1 + 0.8 * (0.0466 * 1.1 + 0.0972 * 0.8), abs=2e-4)


@pytest.mark.parametrize("inches", [1, 17])
def test_the_pieces_of_the_proportion_factor_join(inches):
    low, high = (load_factors.pinion_proportion_factor(25.4 * inches + step, 300) for step in (-1e-6, 1e-6))
    assert low == pytest.approx(high, abs=2e-4)


@pytest.mark.parametrize(
    ("overrides", "contact_mpa", "bending_mpa"),
    [
        ({}, 1550, 450),
        ({"gears__agma": {"material_grade": 1}}, 1240, 380),
        ({"gears__agma": {"material_grade": 3}, "gears__contact_limit_mpa": 900}, 1895, 515),
        (INDUCTION | {"gears__surface_hardness_hv": 590}, 1345, 380),
        (NITRIDED | {"gears__core_hardness_hv": 318, "gears__agma": {"material_grade": 1}}, 1170, 267),
    ],
)
def test_default_allowables(overrides, contact_mpa, bending_mpa):
    checks = rated(**overrides).check()
    limits = [each.pinion.factors["limit_mpa"].item() for each in (checks.pitting, checks.bending)]
    assert limits == pytest.approx([contact_mpa, bending_mpa], rel=5e-3)


@pytest.mark.parametrize("change", [{"stage__agma": {"load_at_tip": True}}, {"gears__thickness_allowance_mm": -0.3}])
def test_what_weakens_a_spur_root(change):
    assert rated(**SPUR, **change).factors()["y_j"] < 0.97 * rated(**SPUR).factors()["y_j"]


def test_misalignment_has_no_effect_and_says_so():
    aligned, skewed = gearlife.rate(case()), gearlife.rate(case(stage__misalignment={"force": 80}))
    assert skewed.modes == aligned.modes
    assert [note.code for note in skewed.warnings if note not in aligned.warnings] == ["misalignment_ignored"]
    assert any("cannot take force misalignment" in note.message for note in aligned.assumptions)
    assert "force_misalignment" not in [note.code for note in aligned.assumptions]


@pytest.mark.parametrize(
    ("code", "overrides", "duty"),
    [
        ("width_range", {"gears__face_width_mm": 230}, {}),
        ("overhung", {"stage__agma": {"pinion_offset": 0.8}}, {}),
        ("speed_range", {}, {"speed_rpm": 8000}),
        ("grade_range", {"stage__accuracy_grade": 4}, {}),
        ("load_sharing", SPUR | {"stage__accuracy_grade": 10}, {}),
        ("hardness_range", {"pinion__surface_hardness_hv": 620}, {}),
        ("treatment_range", {"pinion__treatment": "carbonitrided"}, {}),
        ("material_grade_range", NITRIDED | {"gears__agma": {"material_grade": 3}}, {}),
        ("unused_keys", {"wheel__shot_peened": True}, {}),
    ],
)
def test_one_warning_for_each_range(code, overrides, duty):
    assert rated().warnings() == {}
    assert list(rated(**overrides).warnings(**duty)) == [code]


def test_a_limit_on_the_other_scale_points_to_the_allowable():
    assert "agma.bending_allowable_mpa" in rated(wheel__bending_limit_mpa=900).warnings()["allowable_scale"]


@pytest.mark.parametrize("standard", ["gost", "iso"])
def test_the_others_name_the_agma_keys_that_they_ignore(standard):
    stage = Rated(analysis__standard=standard, wheel__agma={"material_grade": 3}, stage__agma={"adjusted": True})
    assert "ignores wheel.agma.material_grade, agma.adjusted, which only AGMA" in stage.warnings()["unused_keys"]


@pytest.mark.parametrize(
    ("key", "overrides"),
    [
        ("stages.1.factors.k_h_beta", {"gears__face_width_mm": 1100}),
        ("stages.1.pinion.rim_thickness_mm", {"pinion__rim_thickness_mm": 4}),
        ("stages.1.pinion.agma.bending_allowable_mpa", {"pinion__agma": {"bending_allowable_mpa": 65_000}}),
        ("stages.1.pressure_angle_deg", SPUR | {"stage__pressure_angle_deg": 14.5, "pinion__teeth": 60}),
    ],
)
def test_refusals(key, overrides):
    with pytest.raises(gearlife.InputError) as refusal:
        case(**overrides)
    assert refusal.value.key == key


def screen(one):
    return gearlife.parse_fleet({"templates": {"a": one.model_dump(mode="json")}, "gearboxes": [{"id": "1"}]})


@pytest.mark.parametrize("sampler", [gearlife.assess, gearlife.advise, engine.work, screen])
def test_nothing_samples_by_agma(sampler):
    with pytest.raises(gearlife.InputError, match=r"analysis\.standard: agma is for rating only.*use gost or iso"):
        sampler(case())


@given(
    teeth=st.integers(14, 120),
    shift=st.floats(-0.4, 1),
    helix=st.sampled_from([0, 5, 12, 30, 44]),
    angle=st.sampled_from([17.5, 20, 25]),
)
def test_any_ratable_tooth_has_plausible_geometry_factors(teeth, shift, helix, angle):
    shape = {"stage__helix_angle_deg": helix, "stage__pressure_angle_deg": angle, "wheel__teeth": 120}
    try:
        stage = rated(pinion__teeth=teeth, pinion__profile_shift=shift, **shape)
    except gearlife.InputError as error:
        assert "critical section" not in error.message
        return
    for factors in map(stage.factors, (0, 1)):
        assert 0.02 < factors["z_i"] < 0.4 and 0.2 < factors["y_j"] < 0.85
