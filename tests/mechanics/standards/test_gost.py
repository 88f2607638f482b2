"""GOST 21354-87 through `rate`. Its published figures are held in validation/gost.py."""

from math import cos, prod, radians, sqrt

import pytest

from gearlife import parse_case, rate
from gearlife.mechanics.gears import hardness
from tests.builders import STAGE, case_dict

NITRIDED = {"pinion__treatment": "nitrided", "pinion__case_depth_mm": 0.5}
SPUR = {"stage__helix_angle_deg": 0, "pinion__teeth": 36, "wheel__teeth": 72, "pinion__profile_shift": 0}


def rating(**overrides):
    return rate(parse_case(case_dict(**overrides)))


def factors(mode=0, **overrides):
    return rating(**overrides).modes[mode].factors


def codes(**overrides):
    return [warning.code for warning in rating(**overrides).warnings]


def test_stress_and_strength_multiply_out_from_the_printed_factors():
    rated = rating(load__application_factor=1.25, gears__flank_roughness_ra_um=2, load__speed_rpm=1500)
    stage, (pitting, _, bending, *_) = rated.stages[0], rated.modes
    k, y = pitting.factors, bending.factors
    section = 60 * stage.pinion.reference_diameter_mm * stage.ratio / (stage.ratio + 1)
    load = stage.tangential_force_n * prod(k[name] for name in ("k_a", "k_v", "k_h_beta", "k_h_alpha"))
    assert pitting.stress_mpa == pytest.approx(k["z_e"] * k["z_h"] * k["z_eps"] * sqrt(load / section))
    assert pitting.strength_mpa == pytest.approx(prod(k[name] for name in ("limit_mpa", "z_n", "z_r", "z_v", "z_x")))
    root = ("k_a", "k_v", "k_f_beta", "k_f_alpha", "y_fs", "y_beta", "y_eps")
    assert bending.stress_mpa == pytest.approx(stage.tangential_force_n / (60 * 5) * prod(y[name] for name in root))
    assert bending.strength_mpa == pytest.approx(prod(y[n] for n in ("limit_mpa", "y_n", "y_delta", "y_x", "y_case")))


@pytest.mark.parametrize(
    ("misalignment", "um"),
    [
        ({}, 8),  # half the lead tolerance of 16 um
        ({"force": -5}, 13),
        ({"force": 5, "manufacturing_um": -7}, 2),
        ({"force": 5, "manufacturing_um": {"min": -1, "max": 1}}, 6),
        ({"force": -5, "manufacturing_um": {"min": -1, "max": 3}}, 6),
        ({"force": 9, "lead_correction_um": 9, "manufacturing_um": 0}, 0),
        ({"force": {"torque_nm": [0, 2000, 3000], "um": [0, 4, 14]}, "manufacturing_um": 0}, 8),
        ({"force": {"torque_nm": [0, 600, 1200], "um": [0, 1, 4]}, "manufacturing_um": 0}, 10),
        ({"force": {"torque_nm": [3000, 3600], "um": [10, 12]}, "manufacturing_um": 0}, 8),
    ],
)
def test_misalignment_at_2400_nm(misalignment, um):
    assert factors(stage__misalignment=misalignment)["misalignment_um"] == pytest.approx(um)


def test_resonance_zones_by_hand():
    """Appendix 5 for a grade 7 spur pair: f_pb 19, f_f 16, y_alpha 1.425 um, and c' = 17.263 N/(mm um)."""
    stiffness = 1 / (0.05139 + 0.1425 / 36 + 0.186 / 72)
    per_um = stiffness / (2000 * 2400 / 180 / 60)
    b_p, b_f, b_k = per_um * 17.575, per_um * 14.575, 1 - per_um * (1.5 + (1380 / 97 - 18.45) ** 2 / 18)
    resonant = 1 + 0.32 * b_p + 0.34 * b_f + 0.9 * b_k
    supercritical = 0.47 * (b_p + b_f) + 0.8061  # C7 at a contact ratio of 1.752
    resonance_rpm = 2.4e7 * cos(radians(20)) * sqrt(1.7521 * 5) / (36 * 360)
    for ratio, k_v in ((0.9, resonant), (1.1, resonant), (1.325, (resonant + supercritical) / 2), (2, supercritical)):
        fast = {**SPUR, "gears__contact_limit_mpa": 1380, "load__speed_rpm": ratio * resonance_rpm}
        assert factors(0, **fast)["k_v"] == factors(2, **fast)["k_v"] == pytest.approx(k_v, rel=1e-3)
        assert "resonance" in codes(**fast)
    assert "near_resonance" in codes(**SPUR, load__speed_rpm=0.78 * resonance_rpm)


def test_fixed_factors_replace_the_computed_ones():
    fixed = {"k_v": 1.1, "k_h_beta": 1.2, "k_h_alpha": 1.3, "k_f_beta": 1.4, "k_f_alpha": 1.5}
    assert (factors(0, stage__factors=fixed) | factors(2, stage__factors=fixed)).items() >= fixed.items()


def test_a_fixed_flank_concentration_reaches_the_root():
    same = {"k_h_beta": factors()["k_h_beta"]}
    assert factors(2, stage__factors=same, stage__misalignment={})["k_f_beta"] == pytest.approx(factors(2)["k_f_beta"])


def test_each_stage_and_gear_has_its_own_torque_and_cycles():
    ratio = 67 / 21
    two = rating(stages=[STAGE, STAGE], load__shaft="slow", load__torque_nm=2400 * ratio, load__speed_rpm=500 / ratio)
    assert [stage.pinion_torque_nm for stage in two.stages] == pytest.approx([2400 / ratio, 2400])
    assert [mode.factors["cycles"] for mode in two.modes[::2]][2:4] == pytest.approx([6e7 * ratio, 6e7])
    assert two.modes[7].factors["cycles"] == pytest.approx(6e7 / ratio)
    assert [mode.safety_factor for mode in two.modes[6:]] == pytest.approx([m.safety_factor for m in rating().modes])


def test_the_rating_takes_the_top_torque():
    top = rating().modes[0].stress_mpa
    for torque in ({"min": 100, "max": 2400}, {"distribution": "normal", "mean": -2100, "sd": 100}):
        assert rating(load__torque_nm=torque).modes[0].stress_mpa == pytest.approx(top)


@pytest.mark.parametrize(
    ("overrides", "code"),
    [
        ({"load__speed_rpm": 4500}, "speed_range"),
        ({"stage__pressure_angle_deg": 22}, "rack_range"),
        ({"gears__face_width_mm": 150}, "width_range"),
        ({"stage__helix_angle_deg": 3}, "low_overlap"),
        ({"stage__accuracy_grade": 4}, "grade_range"),
        ({"stage__accuracy_grade": 10}, "tolerance_fit"),
        ({"pinion__surface_hardness_hv": 600}, "hardness_range"),
        ({**NITRIDED, "pinion__surface_hardness_hv": 470}, "hardness_range"),
        ({**NITRIDED, "pinion__core_hardness_hv": 200}, "hardness_range"),
        ({"pinion__root_roughness_rz_um": 60}, "root_roughness_range"),
        ({"pinion__bending_limit_mpa": 430}, "bending_limit_scale"),
        ({"load__torque_nm": 5000}, "force_extrapolated"),
        ({"stage__factors": {"k_h_beta": 1.2}}, "misalignment_unused"),
        ({"wheel__treatment": "induction_hardened"}, "deep_contact_treatment"),
    ],
)
def test_leaving_a_range_is_warned_of(overrides, code):
    assert code in codes(**overrides)
    assert code not in codes()


# ASTM E140, table 1: Vickers and Brinell hardness by HRC. It gives no Brinell hardness above 65 HRC.
# fmt: off
ASTM_E140 = {
    20: (238, 226), 21: (243, 231), 22: (248, 237), 23: (254, 243), 24: (260, 247), 25: (266, 253), 26: (272, 258),
    27: (279, 264), 28: (286, 271), 29: (294, 279), 30: (302, 286), 31: (310, 294), 32: (318, 301), 33: (327, 311),
    34: (336, 319), 35: (345, 327), 36: (354, 336), 37: (363, 344), 38: (372, 353), 39: (382, 362), 40: (392, 371),
    41: (402, 381), 42: (412, 390), 43: (423, 400), 44: (434, 409), 45: (446, 421), 46: (458, 432), 47: (471, 443),
    48: (484, 455), 49: (498, 469), 50: (513, 481), 51: (528, 496), 52: (544, 512), 53: (560, 525), 54: (577, 543),
    55: (595, 560), 56: (613, 577), 57: (633, 595), 58: (653, 615), 59: (674, 634), 60: (697, 654), 61: (720, 670),
    62: (746, 688), 63: (772, 705), 64: (800, 722), 65: (832, 739), 66: (865, None), 67: (900, None), 68: (940, None),
}
# fmt: on


def test_the_hardness_table_is_astm_e140():
    for hrc, (hv, hbw) in ASTM_E140.items():
        assert (hardness.vickers_from_rockwell(hrc), hardness.rockwell_from_vickers(hv)) == (hv, hrc)
        assert hardness.brinell_from_vickers(hv) == (hbw or 739)


@pytest.mark.parametrize("standard", ["gost", "iso"])
def test_a_top_torque_at_a_crawl_does_not_hide_the_running_load(standard):
    def spur(starting_nm):
        rows = [
            {"torque_nm": 800, "speed_rpm": 3000, "share": 99},
            {"torque_nm": starting_nm, "speed_rpm": 10, "share": 1},
        ]
        return rating(stage__helix_angle_deg=0, load={"spectrum": rows}, analysis__standard=standard).modes

    assert all(a.safety_factor <= b.safety_factor for a, b in zip(spur(810), spur(0), strict=True))
    assert (spur(810)[2].pinion_torque_nm, spur(810)[2].pinion_speed_rpm) == (800, 3000)
    assert (spur(3000)[2].pinion_torque_nm, spur(3000)[2].pinion_speed_rpm) == (3000, 10)


@pytest.mark.parametrize(("back_nm", "y_a"), [(-2400, 0.75), (-1200, 0.875), (1200, 1)])
def test_reversal_weakens_the_root_in_a_rating(back_nm, y_a):
    rows = [{"torque_nm": torque, "share": 1} for torque in (2400, back_nm)]
    both, one = rating(load={"spectrum": rows, "speed_rpm": 500}).modes, rating().modes
    assert [a.safety_factor / b.safety_factor for a, b in zip(both, one, strict=True)] == pytest.approx(
        [1, 1, y_a, y_a, 1, 1]
    )
