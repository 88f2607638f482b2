from math import cos, pi, radians, tan

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife import parse_case, rate
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import inverse_involute, involute, mesh_of
from tests.builders import case_dict


def mesh(**overrides):
    return mesh_of(Stage.model_validate(case_dict(**overrides)["stages"][0]))


def test_a_helical_gear_is_shifted_by_normal_modules():
    # 20 * 3 / cos(25 deg) + 2 * 3 * 1.5
    gear = {"pinion__teeth": 20, "pinion__profile_shift": 0.5, "stage__module_mm": 3, "stage__helix_angle_deg": 25}
    assert rate(parse_case(case_dict(**gear))).stages[0].pinion.tip_diameter_mm == pytest.approx(75.203, abs=5e-4)


def test_an_unshifted_spur_pair_has_the_textbook_values():
    spur = mesh(
        stage__helix_angle_deg=0, pinion__profile_shift=0, pinion__teeth=20, wheel__teeth=40, stage__module_mm=2
    )
    assert spur.center_distance_mm == pytest.approx(60)
    assert spur.transverse_contact_ratio == pytest.approx(1.63518596)  # DriveLab's spur example
    assert spur.gears.pinion.pitch_thickness_mm == pytest.approx(pi)
    assert spur.gears.pinion.tip_thickness_mm == pytest.approx(0.695 * 2, abs=2e-3)  # DIN 3960's chart, z = 20
    assert spur.reduced_radius_mm == pytest.approx(0.171 * 40 * 2 / 3, rel=1e-3)  # GOST 21354-87, appendix 8


@given(st.floats(0.01, 1.2))
def test_the_involute_inverts(angle):
    assert inverse_involute(involute(angle)) == pytest.approx(angle, rel=1e-9)


@given(st.floats(-0.3, 0.8), st.floats(-0.5, 0.8), st.floats(0, 40))
def test_without_backlash_two_teeth_fill_the_working_pitch(pinion_shift, wheel_shift, helix_deg):
    pair = mesh(pinion__profile_shift=pinion_shift, wheel__profile_shift=wheel_shift, stage__helix_angle_deg=helix_deg)
    working_mm = 2 * pair.center_distance_mm / (1 + pair.ratio)
    tan_helix = tan(radians(helix_deg)) * working_mm / pair.gears.pinion.reference_diameter_mm
    normal_pitch_mm = pi * working_mm / 21 / (1 + tan_helix**2) ** 0.5
    assert sum(gear.pitch_thickness_mm for gear in pair.gears) == pytest.approx(normal_pitch_mm)
    assert working_mm * cos(pair.working_pressure_angle) == pytest.approx(pair.gears.pinion.base_diameter_mm)


@pytest.mark.parametrize(
    ("overrides", "code"),
    [
        (
            {"pinion__teeth": 14, "wheel__teeth": 22, "pinion__profile_shift": 0.1, "stage__helix_angle_deg": 0},
            "undercut",
        ),
        ({"pinion__teeth": 12, "pinion__profile_shift": 0.75}, "thin_tip"),
        ({"wheel__tip_diameter_mm": 360.4}, "tight_clearance"),
        ({"stage__center_distance_mm": 231.2}, "loose_mesh"),
        ({"stage__pressure_angle_deg": 25}, "rack_root_radius"),
    ],
)
def test_marginal_gears_are_warned_of(overrides, code):
    assert code in [warning.code for warning in rate(parse_case(case_dict(**overrides))).warnings]


def test_the_common_17_tooth_pinion_passes_without_a_word():
    case = case_dict(pinion__teeth=17, pinion__profile_shift=0, stage__helix_angle_deg=0)
    assert rate(parse_case(case)).warnings == []
