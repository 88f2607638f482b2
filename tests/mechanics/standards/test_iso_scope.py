"""ISO 6336 at and beyond the edges of its range."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import gearlife
from gearlife.errors import InputError
from tests.builders import case_dict
from tests.mechanics.standards.iso_stage import INDUCTION, NITRIDED, SPUR, Rated


@given(
    standard=st.sampled_from(["iso", "iso-2006"]),
    treatment=st.sampled_from([{}, INDUCTION, NITRIDED, NITRIDED | {"gears__surface_hardness_hv": 480}]),
    stage=st.fixed_dictionaries(
        {
            "stage__module_mm": st.floats(0.2, 100),
            "stage__accuracy_grade": st.integers(1, 12),
            "stage__helix_angle_deg": st.floats(0, 45),
            "stage__pressure_angle_deg": st.floats(14, 28),
            "pinion__teeth": st.integers(12, 67),
            "pinion__profile_shift": st.floats(-0.3, 1),
            "gears__rack__root_radius": st.floats(0, 0.6),
            "gears__flank_roughness_ra_um": st.floats(0.01, 50),
            "gears__root_roughness_rz_um": st.floats(0.01, 400),
            "gears__life_factor_floor": st.floats(0.85, 1),
            "oil_viscosity_cst": st.floats(1, 10_000),
        }
    ),
)
def test_any_stage_is_refused_or_finite_at_any_load(standard, treatment, stage):
    try:
        rated = Rated(analysis__standard=standard, **treatment, **stage)
    except InputError:
        assume(False)
    duty = {"torque_nm": np.logspace(-9, 9, 19)[:, None], "speed_rpm": np.logspace(-9, 7, 17)}
    with np.errstate(all="raise"):
        checks = rated.check(**duty)
    for check in (*checks.pitting, *checks.bending):
        curve = check.strength
        for values in (check.stress_mpa, curve.knee_mpa, curve.slope, curve.slope_below, curve.static_factor - 1):
            assert np.all(np.isfinite(values) & (values > 0))
        assert all(np.min(value) >= 1 for name, value in check.factors.items() if name.startswith("k_"))
    assert all(rated.warnings(**duty).values())


def test_an_ordinary_stage_has_no_warnings():
    assert Rated().warnings(torque_nm=[1e-9, 100, 2400], speed_rpm=[3000, 0.1, 500]) == {}


@pytest.mark.parametrize(
    ("code", "overrides", "duty"),
    [
        ("pressure_angle_range", {"stage__pressure_angle_deg": 28}, {}),
        ("helix_range", {"stage__helix_angle_deg": 35}, {}),
        ("stiffness_range", {"wheel__profile_shift": 0.5}, {}),
        ("tolerance_fit", {"stage__accuracy_grade": 12, "stage__factors": {"k_h_beta": 2}}, {}),
        ("viscosity_range", {"oil_viscosity_cst": 680}, {}),
        ("speed_range", {}, {"speed_rpm": 50}),
        ("flank_roughness_range", {"gears__flank_roughness_ra_um": 6.3}, {}),
        ("root_roughness_range", {"wheel__root_roughness_rz_um": 63}, {}),
        ("hardness_range", {"wheel__surface_hardness_hv": 620}, {}),
        ("core_hardness_range", {"wheel__core_hardness_hv": 240}, {}),
        ("notch_range", {"wheel__rack": {"root_radius": 0.02}, "wheel__teeth": 150}, {}),
        ("light_load", {"stage__factors": {"k_h_beta": 2}}, {"torque_nm": 200}),
        ("partial_contact", {}, {"force_um": 150}),
        ("resonance", {}, {"speed_rpm": [500, 12_000]}),
        ("supercritical", {"wheel__teeth": 150, "pinion__teeth": 100, "stage__module_mm": 1.5}, {"speed_rpm": 9000}),
        (
            "unused_keys",
            {"stage__factors": {"k_h_beta": 1.2}, "stage__misalignment__helix_modification": "crowning"},
            {},
        ),
        ("unused_keys", SPUR | {"stage__optimized_flanks": True}, {}),
        (
            "correction_counted_twice",
            {"stage__misalignment": {"helix_modification": "helix_correction", "lead_correction_um": 10}},
            {},
        ),
    ],
)
def test_warns_outside_a_range(code, overrides, duty):
    assert list(Rated(**overrides).warnings(**duty)) == [code]


@pytest.mark.parametrize(
    ("key", "overrides"),
    [
        ("wheel.rim_thickness_mm", {"wheel__rim_thickness_mm": 5}),
        ("pinion.rim_thickness_mm", {"pinion__rim_thickness_mm": 70}),
        ("wheel.rim_thickness_mm", {"wheel__web_thickness_mm": 20}),
        ("wheel.thickness_allowance_mm", {"wheel__thickness_allowance_mm": -15}),
        ("wheel.thickness_allowance_mm", {"wheel__thickness_allowance_mm": 0.1}),
        ("wheel.life_factor_floor", {"wheel__life_factor_floor": 0.5}),
        ("wheel.material_quality", {"wheel__material_quality": "good"}),
        ("pressure_angle_deg", SPUR | {"stage__pressure_angle_deg": 14, "pinion__teeth": 60}),
        ("wheel.rack.root_radius", {"wheel__rack": {"dedendum": 1.2, "root_radius": 0}, "wheel__profile_shift": 1.15}),
    ],
)
def test_refuses_what_it_cannot_rate(key, overrides):
    with pytest.raises(InputError) as error:
        gearlife.rate(gearlife.parse_case(case_dict(analysis__standard="iso", **overrides)))
    assert error.value.key == f"stages.1.{key}"


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("wheel__material_quality", "ME"),
        ("pinion__shot_peened", True),
        ("wheel__life_factor_floor", 1),
        ("wheel__thickness_allowance_mm", -0.1),
        ("wheel__rim_thickness_mm", 30),
        ("stage__misalignment__helix_modification", "crowning"),
        ("stage__optimized_flanks", True),
    ],
)
def test_gost_names_the_iso_key_that_it_ignores(key, value):
    message = Rated(analysis__standard="gost", **{key: value}).warnings()["unused_keys"]
    assert key.removeprefix("stage__").replace("__", ".") in message


def test_gost_is_silent_about_defaults_that_are_written_out():
    assert Rated(analysis__standard="gost", gears__material_quality="MQ", gears__shot_peened=False).warnings() == {}
