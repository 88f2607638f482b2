"""ISO 6336's formulas against hand calculations."""

from math import cos, hypot, log, pi, prod, sqrt

import numpy as np
import pytest

import gearlife
from gearlife.case.model import Case
from gearlife.mechanics.standards.iso import dynamics
from gearlife.mechanics.standards.iso.tolerances import tolerances_1995, tolerances_2013
from tests.builders import NO_INPUT_SCATTER, case_dict
from tests.mechanics.standards.iso_stage import INDUCTION, NITRIDED, SPUR, Rated


def test_tolerances_of_1995_by_hand():
    """The bands' middles are d = 79.06, m = 4.583 and b = 56.57, which give 6.442, 7.364 and 7.007 um in grade 5."""
    found = tolerances_1995(Rated().mesh.gears.pinion, 5, 7)
    assert (found.pitch_um, found.profile_form_um, found.helix_slope_um) == (13, 15, 14)


def test_a_band_holds_its_upper_end():
    pinion = Rated().mesh.gears.pinion
    assert tolerances_1995(pinion, 6, 7) == tolerances_1995(pinion, 3.6, 7) != tolerances_1995(pinion, 6.01, 7)


@pytest.mark.parametrize(("grade", "expected"), [(3, (3.6, 3.9, 3.6)), (5, (7, 8, 7)), (7, (14, 16, 14))])
def test_tolerances_of_2013_by_hand(grade, expected):
    """d = 109.2, m = 5 and b = 60 give 7.109, 7.75 and 7.234 um in class 5."""
    found = tolerances_2013(Rated().mesh.gears.pinion, 5, grade)
    assert (found.pitch_um, found.profile_form_um, found.helix_slope_um) == expected


@pytest.mark.parametrize(
    ("eps_gamma", "ratio", "expected"),
    [
        (1.5, 0.5, 1 + 0.5 * (0.32 * 0.5 + 0.34 * 0.4 + 0.23)),
        (1.5, 0.86, 2.196),
        (1.5, 1.15, 2.196),
        (1.5, 1.325, (2.196 + 1.173) / 2),
        (1.5, 1.5, 1.173),
        (2.0, 9, 0.47 * 0.9 + 0.875),
        (3.3, 0.85, 1 + 0.85 * (0.16 + 0.19 * 0.4 + 0.096 / 1.74)),
        (3.3, 1, 1.16 + 0.19 * 0.4 + 0.405 / 1.86),
        (3.3, 2, 0.235 + 0.4 * 0.12 / 1.56 + 1),
    ],
)
def test_dynamic_factor_in_every_zone_by_hand(eps_gamma, ratio, expected):
    """B_p = 0.5, B_f = 0.4 and B_k = 1."""
    found = dynamics.dynamic_factor(eps_gamma, *(np.array([value]) for value in (ratio, 0.85, 0.5, 0.4)), 1)
    assert found == pytest.approx([expected])


def test_light_load_brings_the_resonance_closer():
    """At 25 N/mm the stiffness is 0.25^0.25 of the full one, and the zone begins at N = 0.675."""
    rated = Rated(**SPUR)
    torque_nm = 25 * 60 * 105 / 2000
    per_rpm = rated.factors(torque_nm=torque_nm, speed_rpm=1)["resonance_ratio"]
    assert per_rpm / rated.factors(speed_rpm=1)["resonance_ratio"] == pytest.approx(0.25**-0.125)
    below, above, peak = rated.factors(torque_nm=torque_nm, speed_rpm=np.array([0.674, 0.676, 1]) / per_rpm)["k_v"]
    assert below + 1 < above == peak


@pytest.mark.parametrize(
    ("modification", "b_1", "b_2"),
    [
        ("none", 1, 1),
        ("End relief", 0.7, 0.7),
        ("crowning", 1, 0.5),
        ("full-crowning", 0.5, 0.5),
        ("helix_correction", 0.1, 1),
        ("helix_correction_and_crowning", 0.1, 0.5),
    ],
)
def test_misalignment_adds_with_its_sign(modification, b_1, b_2):
    rated = Rated(**SPUR, stage__factors={"k_v": 1}, stage__misalignment__helix_modification=modification)
    body_um = 1.33 * b_1 * 0.023 * (2000 * 2400 / 105 / 60) * (60 / 105) ** 2
    own = rated.factors(force_um=-40, manufacturing_um=[-10, 10])["misalignment_um"]
    assert own == pytest.approx([40 - body_um + 10 * b_2, 40 - body_um - 10 * b_2])
    assert rated.factors(force_um=-40)["misalignment_um"] == pytest.approx(40 - body_um + b_2 * hypot(14, 15))
    assert rated.factors(force_um=-body_um, manufacturing_um=0)["misalignment_um"] == 15 / 2


def test_face_load_factor_is_the_peak_of_a_linear_load_on_springs():
    """Presses a tilted face onto independent springs until they carry the load; some may stay free."""
    rated = Rated(stage__factors={"k_v": 1})
    found = rated.factors(force_um=[20, 300], manufacturing_um=0)
    gap = np.linspace(0, 1, 2001)[:, None] * (found["misalignment_um"] - np.minimum(0.15 * found["misalignment_um"], 6))
    load_n_mm = 2000 * 2400 / rated.mesh.gears.pinion.reference_diameter_mm / 60
    c_gamma = (500 / found["resonance_ratio"] * pi * 21 / 30_000) ** 2 * dynamics.reduced_mass_kg_mm(
        rated.mesh, Case.model_validate(case_dict()).stages[0].gears
    )
    approach = np.zeros(2)
    for _ in range(200):
        approach += load_n_mm / (0.85 * c_gamma) - np.maximum(approach - gap, 0).mean(axis=0)
    assert found["k_h_beta"] == pytest.approx(0.85 * c_gamma * approach / load_n_mm, rel=1e-3)
    assert found["k_h_beta"][0] < 2 < found["k_h_beta"][1]


def test_single_pair_factors_in_the_standards_own_form():
    rated = Rated(**SPUR, pinion__teeth=30, wheel__teeth=31, pinion__profile_shift=-0.3, wheel__profile_shift=0.3)
    mesh = rated.mesh
    for gear, (own, mate) in enumerate((mesh.gears, reversed(mesh.gears))):
        own_tan, mate_tan = (sqrt((each.tip_diameter_mm / each.base_diameter_mm) ** 2 - 1) for each in (own, mate))
        rolls = (own_tan - 2 * pi / own.teeth) * (mate_tan - (mesh.transverse_contact_ratio - 1) * 2 * pi / mate.teeth)
        assert rated.factors(gear)["z_bd"] == pytest.approx(max(1, np.tan(mesh.working_pressure_angle) / sqrt(rolls)))
    assert rated.factors(0)["z_bd"] > 1.03


@pytest.mark.parametrize(
    ("overrides", "f_zca"),
    [
        ({}, 1.2),
        ({"pinion__tip_relief_um": 30}, 1.2),
        ({"gears__tip_relief_um": 30}, 1.07),
        ({"stage__optimized_flanks": True}, 1),
        ({"analysis__standard": "iso-2006"}, 1),
    ],
)
def test_flank_modification_raises_the_contact_stress_but_not_the_deep_pressure(overrides, f_zca):
    checks = Rated(**overrides).check()
    assert checks.pitting.wheel.stress_mpa / checks.pitch_pressure_mpa == pytest.approx([sqrt(f_zca)])


@pytest.mark.parametrize(
    ("overrides", "contact_mpa", "sigma_f_lim"),
    [
        ({}, 1500, 500),
        ({"gears__treatment": "carbonitrided"}, 1500, 500),
        ({"gears__core_hardness_hv": {"min": 270, "max": 330}}, 1500, 425),
        ({"gears__core_hardness_hv": None, "gears__core_hardness_hrc": {"min": 26, "max": 34}}, 1500, 500),
        ({"gears__material_quality": "ml"}, 1300, 312),
        ({"gears__material_quality": "ME"}, 1650, 525),
        (INDUCTION, 0.541 * 560 + 882, 0.138 * 560 + 290),
        (INDUCTION | {"gears__surface_hardness_hv": 700}, 0.541 * 615 + 882, 368.66),
        (NITRIDED, 1250, 420),
        (NITRIDED | {"gears__surface_hardness_hv": 550}, 998, 363),
        ({"gears__contact_limit_mpa": 1400, "gears__bending_limit_mpa": 900}, 1400, 450),
    ],
)
def test_default_limits(overrides, contact_mpa, sigma_f_lim):
    checks = Rated(**overrides).check()
    assert checks.pitting.pinion.factors["limit_mpa"] == pytest.approx([contact_mpa])
    assert checks.bending.pinion.factors["limit_mpa"] == pytest.approx([2 * sigma_f_lim])


@pytest.mark.parametrize("floor", [0.85, 0.92, 1])
@pytest.mark.parametrize(
    ("overrides", "knee_cycles", "static_contact_mpa", "static_root_mpa"),
    [
        ({}, 5e7, 1.6 * 1500, lambda y_s: 2.5 * 1000 * (0.44 * y_s + 0.12)),
        (NITRIDED, 2e6, 1.3 * 1250, lambda y_s: 1.6 * 840 * (0.2 * y_s + 0.6)),
    ],
)
def test_curves_pass_through_the_standards_points(overrides, knee_cycles, static_contact_mpa, static_root_mpa, floor):
    checks = Rated(**overrides, gears__life_factor_floor=floor).check()
    flank, root = checks.pitting.pinion, checks.bending.pinion
    for check, first, knee, static_mpa in (
        (flank, 1e5, knee_cycles, static_contact_mpa),
        (root, 1e3, 3e6, static_root_mpa(root.factors["y_s"])),
    ):
        knee_mpa = check.strength.knee_mpa.item()
        cycles = np.array([1, first, sqrt(first * knee), knee, sqrt(knee * 1e10), 1e10, 1e13])
        expected = [static_mpa, static_mpa, sqrt(static_mpa * knee_mpa), knee_mpa, knee_mpa * sqrt(floor)]
        assert check.strength.strength_mpa(cycles) == pytest.approx([*expected, *[knee_mpa * floor] * 2])


def test_thin_rim_weakens_only_its_own_root():
    thin = Rated(wheel__rim_thickness_mm=9)
    assert (thin.factors(0)["y_b"], thin.factors(1)["y_b"]) == pytest.approx((1, 1.6 * log(2.242 * 11.25 / 9)))


def test_fixed_factors_carry_over_to_the_root():
    found = Rated(stage__factors={"k_v": 1.2, "k_h_beta": 1.5, "k_h_alpha": 1.1}).factors()
    ratio = 60 / 11.25
    assert (found["k_v"], found["k_f_alpha"]) == (1.2, 1.1)
    assert found["k_f_beta"] == pytest.approx(1.5 ** (ratio**2 / (1 + ratio + ratio**2)))


@pytest.mark.parametrize("standard", ["iso", "iso-2006"])
def test_a_rating_multiplies_out_from_its_factors(standard):
    drawing = case_dict(
        analysis__standard=standard, pinion__face_width_mm=90, pinion__rim_thickness_mm=12, load__application_factor=1.3
    )
    rating = gearlife.rate(gearlife.parse_case(drawing))
    force_n, ratio = rating.stages[0].tangential_force_n, 67 / 21
    flank, root = (next(each for each in rating.modes if each.mode == mode) for mode in ("pitting", "bending"))

    def product(mode, names):
        return prod(mode.factors[name] for name in names.split())

    loaded = force_n * product(flank, "k_a k_v k_h_beta k_h_alpha") * (ratio + 1) / ratio
    pitch_mm = 105 / cos(np.radians(16))
    assert flank.stress_mpa == pytest.approx(product(flank, "z_bd z_h z_e z_eps z_beta") * sqrt(loaded / 60 / pitch_mm))
    assert flank.strength_mpa == pytest.approx(product(flank, "limit_mpa z_n z_l z_v z_r z_x"))
    assert root.factors["face_width_mm"] == 70
    assert root.stress_mpa == pytest.approx(
        force_n / 350 * product(root, "k_a k_v k_f_beta k_f_alpha y_f y_s y_beta y_b")
    )
    assert root.strength_mpa == pytest.approx(product(root, "limit_mpa y_n y_delta y_r y_x y_case"))


@pytest.mark.parametrize("standard", ["iso", "iso-2006"])
@pytest.mark.parametrize(
    ("mode", "key", "mpa"), [("pitting", "contact_limit_mpa", 1500), ("bending", "bending_limit_mpa", 1000)]
)
def test_safety_factor_one_is_99_percent(standard, mode, key, mpa):
    def case(limit_mpa):
        overrides = NO_INPUT_SCATTER | {f"pinion__{key}": limit_mpa, "analysis__samples": 256}
        return gearlife.parse_case(case_dict(analysis__standard=standard, **overrides))

    def pinion(answer):
        return next(each for each in answer.modes if (each.gear, each.mode) == ("pinion", mode))

    # The film factors depend a little on the limit itself.
    for _ in range(4):
        mpa /= pinion(gearlife.rate(case(mpa))).safety_factor
    found = pinion(gearlife.assess(case(mpa)))
    assert found.safety_factor == pytest.approx(1, abs=1e-5)
    assert found.reliability == pytest.approx(0.99, abs=2e-5)


def test_peening_narrows_the_bending_scatter():
    assert Rated(wheel__shot_peened=True).rater.bending_scatter == (0.065, 0.036)


def test_load_bins_give_what_each_gives_alone():
    rated, misalignments_um = Rated(**INDUCTION, stage__accuracy_grade=5), [-20, 0, 35]
    levels = np.array([[10, 300], [2400, 500], [900, 9000], [5000, 40_000]])
    together = rated.check(torque_nm=levels[:, :1], speed_rpm=levels[:, 1:], manufacturing_um=misalignments_um)
    for row, (torque_nm, speed_rpm) in enumerate(levels):
        alone = rated.check(torque_nm=torque_nm, speed_rpm=speed_rpm, manufacturing_um=misalignments_um)
        for each, own in zip((*together.pitting, *together.bending), (*alone.pitting, *alone.bending), strict=True):
            assert each.stress_mpa[row] == pytest.approx(own.stress_mpa)
        assert together.pitting.wheel.strength.strength_mpa(1e6)[row] == pytest.approx(
            alone.pitting.wheel.strength.strength_mpa(1e6)
        )
