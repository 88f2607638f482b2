"""Through-hardened gears, against hand calculations by ISO 6336 and GOST 21354-87. The gears are invented."""

from math import cos, hypot, log10, pi, radians, sqrt

import numpy as np
import pytest

from gearlife import InputError
from gearlife.arrays import Pair
from gearlife.case.contact import Contact
from gearlife.case.problems import validated
from gearlife.population.heat_treatment import hardness_laws
from gearlife.population.layer_notes import layer_assumptions, layer_warnings, scatter_warnings
from tests.mechanics.meshes import Meshed, duty, hard, soft


@pytest.mark.parametrize("name", ["Quenched and tempered", "Q&T", "through-hardened", "vergütet", "улучшение"])
def test_usual_names(name):
    assert soft(60, treatment=name).treatment == "through_hardened"


@pytest.mark.parametrize(
    "keys",
    [
        {"surface_hardness_hb": "275-297 HB"},
        {"surface_hardness_hb": None, "surface_hardness_hv": 301},
        {"surface_hardness_hb": None, "surface_hardness_hrc": 30},
    ],
)
def test_every_scale_gives_the_same_steel(keys):
    """ASTM E140 has 30 HRC = 302 HV = 286 HB."""
    laws = hardness_laws(soft(60, **keys))
    assert laws.mean_layer().surface_hv == pytest.approx(302, abs=1.1)
    assert list(laws.inputs) == [key for key, value in keys.items() if value]
    assert "no deep contact mode" in next(layer_assumptions("wheel", laws)).message
    assert [*layer_warnings("wheel", laws), *scatter_warnings("wheel", laws)] == []


@pytest.mark.parametrize(
    ("make", "keys", "key"),
    [
        (soft, {"case_depth_mm": 1}, "case_depth_mm"),
        (soft, {"core_hardness_hv": 300}, "core_hardness_hv"),
        (soft, {"surface_hardness_hv": 300}, "surface_hardness_hv"),
        (soft, {"surface_hardness_hb": None}, "surface_hardness_hb"),
        (soft, {"surface_hardness_hb": 30}, "surface_hardness_hb"),
        (soft, {"surface_hardness_hb": None, "surface_hardness_hrc": 58}, "surface_hardness_hrc"),
        (hard, {"surface_hardness_hb": 600}, "surface_hardness_hb"),
        (hard, {"steel": "alloy"}, "steel"),
    ],
)
def test_keys_of_the_other_treatment_are_refused(make, keys, key):
    with pytest.raises(InputError) as caught:
        hardness_laws(make(60, **keys))
    assert caught.value.key == key


def test_a_contact_and_agma_refuse_it():
    with pytest.raises(InputError, match=r"treatment: .*no hardened layer"):
        validated(Contact, {"treatment": "Q&T", "surface_hardness_hv": 300, "pressure_mpa": 900, "radius_mm": 10})
    with pytest.raises(InputError, match=r"ring\.treatment: .*iso or gost"):
        Meshed(hard(25), soft(80), "agma")


@pytest.mark.parametrize(
    ("steel", "quality", "hardness_hv", "sigma_h_lim", "sigma_f_lim"),
    [
        (None, "MQ", 300, 766.9, 314.5),
        ("alloy", "MQ", 400, 845.68, 340),
        ("alloy", "ME", 400, 1123.07, 370.62),
        ("carbon", "ML", 200, 475.6, 158),
        ("cast carbon", "ME", 200, 535.2, 224.2),
        ("cast_alloy", "MQ", 300, 680.8, 270.2),
    ],
)
def test_iso_limits_follow_the_hardness_to_the_end_of_their_range(
    steel, quality, hardness_hv, sigma_h_lim, sigma_f_lim
):
    meshed = Meshed(hard(25), soft(80, 0.95 * hardness_hv, steel=steel, material_quality=quality))
    checks = meshed.check()
    assert checks.pitting.wheel.factors["limit_mpa"] == pytest.approx(sigma_h_lim)
    assert checks.bending.wheel.factors["limit_mpa"] == pytest.approx(2 * sigma_f_lim)
    assert bool(meshed.said("hardness_range")) == (hardness_hv == 400)


def test_iso_static_limits():
    meshed = Meshed(hard(25), soft(80, yield_strength_mpa=750))
    checks, c, y_s = meshed.check(), 0.82 * 0.4**0.25, meshed.factor("y_s", 1)
    assert checks.pitting.pinion.strength.static_mpa == pytest.approx(1.6 * 1500)
    assert checks.pitting.wheel.strength.static_mpa == pytest.approx(1.6 * 766.9 * (1.05 - 155 / 6800))
    root = checks.bending.wheel.strength
    assert root.static_mpa == pytest.approx(2.5 * 629 * (1 + c * (y_s - 1)) / (1 + c))
    assert root.corner_cycles[0] == pytest.approx(1e4)


def test_a_rough_hard_mate_takes_work_hardening_away():
    def z_w(ra_um, side=1):
        return Meshed(hard(25, flank_roughness_ra_um=ra_um), soft(75, 200)).factor("z_w", side)

    radius_mm, speed_m_s = 62.5 * 0.75 * np.sin(radians(20)), pi * 125 * 500 / 60_000
    rz_h_um = 4.8 * (10 / radius_mm) ** 0.33 / (220 * speed_m_s / 1500) ** 0.33
    smooth = 1.2 - 70 / 1700
    assert [z_w(0.2), z_w(0.8), z_w(3), z_w(0.2, 0)] == pytest.approx([smooth, smooth * (3 / rz_h_um) ** 0.15, 1, 1])


@pytest.mark.parametrize(("pinion_hb", "a"), [(220, 0), (300, 0.00898 * 1.5 - 0.00829), (360, 0.00698)])
def test_a_harder_tempered_pinion_helps_only_its_wheel(pinion_hb, a):
    meshed = Meshed(soft(20, pinion_hb), soft(100, 200))
    assert [meshed.factor("z_w", side) for side in (0, 1)] == pytest.approx([1, 1 + 4 * a])


@pytest.mark.parametrize(("speed_m_s", "cap"), [(4, np.inf), (8, 25_600), (12, 12_800)])
def test_iso_running_in_is_the_mean_of_both_flanks(speed_m_s, cap):
    meshed = Meshed(hard(25), soft(80), accuracy_grade=12)
    load = {"torque_nm": 8000, "speed_rpm": speed_m_s * 60_000 / (pi * 125), "k_v": np.ones(1)}
    initial_um = meshed.factor("misalignment_um", **load)
    assert 320 * initial_um > 25_600
    left_um = initial_um - (6 + min(320 * initial_um, cap) / 766.9) / 2
    tilt = left_um * 0.85 * meshed.rater.mesh_stiffness / (2 * 2000 * 8000 / 125 / 60)
    assert meshed.factor("k_h_beta", **load) == pytest.approx(1 + tilt)


@pytest.mark.parametrize("standard", ["iso", "gost"])
def test_each_sampled_gear_has_its_own_hardness(standard):
    keys = {"helix_angle_deg": 14, "accuracy_grade": 9}
    steel = {"yield_strength_mpa": 700} if standard == "iso" else {}
    meshed, draws_hb = Meshed(hard(25), soft(80, **steel), standard, **keys), [220.0, 310.0]
    layer, clipped = hardness_laws(meshed.stage.wheel).layer(np.array(draws_hb))
    batch = meshed.rater.check(Pair(meshed.layers.pinion, layer), duty())
    assert not clipped.any()
    for index, hardness_hb in enumerate(draws_hb):
        alone = Meshed(hard(25), soft(80, hardness_hb, **steel), standard, **keys).check()
        for many, one in zip(batch.pitting + batch.bending, alone.pitting + alone.bending, strict=True):
            margins = [each.strength.strength_mpa(1e6) / each.stress_mpa for each in (many, one)]
            assert np.broadcast_to(margins[0], 2)[index] == pytest.approx(margins[1].item())


def test_gost_strength_of_tempered_steel():
    meshed = Meshed(hard(25), soft(80, 200), "gost")
    checks = meshed.check(speed_rpm=10 * 60_000 / (pi * 125))
    flank, root = checks.pitting.wheel.strength, checks.bending.wheel.strength
    limit_mpa, knee = 470 * 0.85 * 10**0.1, 30 * 200**2.4
    assert flank.strength_mpa(np.array([1, knee / 64, knee])) == pytest.approx(limit_mpa * np.array([2.6, 2, 1]))
    limit_mpa = 350 * (1.082 - 0.172 * log10(5))
    assert root.strength_mpa(np.array([1, 4e6 / 64, 1e9])) == pytest.approx(limit_mpa * np.array([4, 2, 1]))
    assert checks.pitting.pinion.factors["z_v"] == pytest.approx(0.925 * 10**0.05)
    assert (meshed.rater.reversal_loss, meshed.rater.pitting_scatter) == ((0.25, 0.35), (0.078, 0.041))
    cast = Meshed(hard(25), soft(80, 200, steel="cast_carbon"), "gost")
    assert cast.check().bending.wheel.strength.knee_mpa == pytest.approx(0.8 * limit_mpa)


@pytest.mark.parametrize(("hardness_hb", "delta_h", "a_beta"), [(300, 0.06, 0.3), (345, 0.14, 0.5)])
def test_one_soft_flank_makes_a_soft_pair_by_gost(hardness_hb, delta_h, a_beta):
    meshed = Meshed(hard(25), soft(75, hardness_hb), "gost")
    dynamic_n_mm = delta_h * 5.3 * (pi * 125 * 500 / 60_000) * sqrt(250 / 3)
    assert meshed.factor("k_v") == pytest.approx(1 + dynamic_n_mm * 60 / 16_000)
    assert meshed.factor("misalignment_um") == pytest.approx(a_beta * 16)
    assert "No published GOST example" in meshed.said("through_hardened")


def test_gost_transverse_load_of_a_soft_pair():
    meshed = Meshed(hard(24), soft(72, 340 * 0.95), "gost", helix_angle_deg=14, accuracy_grade=9)
    error_um = 0.2 * hypot(34, 38) - (0.075 * 34 + 160 * 38 / 716) / 2
    load_n_mm = 2000 * 300 * cos(radians(14)) / 120 / 60
    load_n_mm *= meshed.factor("k_v", torque_nm=300) * meshed.factor("k_h_beta", torque_nm=300)
    eps_gamma = meshed.mesh.total_contact_ratio
    expected = 0.9 + 0.4 * meshed.rater.mesh_stiffness * error_um / load_n_mm * sqrt(2 - 2 / eps_gamma)
    assert meshed.factor("k_h_alpha", torque_nm=300) == pytest.approx(expected)
