"""Korotkin's method, against a slow scan written straight from Lebedev (2021)."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearlife.case.analysis import KorotkinConstants
from gearlife.case.gear import Gear
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.deep_contact.korotkin import Korotkin
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.population.heat_treatment import layer_laws
from validation.deep_contact import ROLLERS

MODULUS_MPA = 210_000 / 1.82


def layer_of(treatment, surface, core, depth, **more):
    hardness = {"surface_hardness_hv": surface, "core_hardness_hv": core, "case_depth_mm": depth}
    return layer_laws(Gear(teeth=20, face_width_mm=20, treatment=treatment, **hardness, **more)).mean_layer()


def slow_limit_mpa(pressure, radius, layer, deepest):
    z = np.linspace(0, deepest, 20_001)[1:]
    zeta = z / (2 * pressure * radius / MODULUS_MPA)
    s_z = -1 / np.sqrt(1 + zeta**2)
    s_y = -((1 + 2 * zeta**2) / np.sqrt(1 + zeta**2) - 2 * zeta)
    s_3, s_2, s_1 = np.sort([0.3 * (s_y + s_z), s_y, s_z], axis=0)
    s_i = np.sqrt(((s_1 - s_2) ** 2 + (s_2 - s_3) ** 2 + (s_3 - s_1) ** 2) / 2)
    h = profile_of(layer).hardness_hv(z)
    carburized = layer.treatment == "carburized"
    chi = np.clip(1.356 - 0.89e-3 * h, 0.6, 1) if carburized else np.clip(1.284 - 0.71e-3 * h, 0.68, 1)
    s_e = chi * s_i + (1 - chi) * s_1 * 0.73 ** (1 - (s_1 + s_2 + s_3) / s_i)
    return (chi * (chi - 0.11128) * h * 2.1 / s_e).min()


def limit_mpa(pressure, radius, layer, deepest=20.0, **constants):
    contact = LineContact(np.asarray(pressure, dtype=float), radius, MODULUS_MPA, deepest)
    return Korotkin(KorotkinConstants(**constants)).check(contact, layer).limit_mpa


LAYERS = st.builds(
    layer_of,
    st.sampled_from(["carburized", "carbonitrided"]),
    st.floats(600, 850),
    st.floats(250, 480),
    st.floats(0.1, 3),
)


@settings(max_examples=150)
@given(st.floats(300, 3000), st.floats(3, 80), LAYERS, st.floats(3, 12))
def test_the_scan_finds_the_least_safety_within_half_a_percent(pressure, radius, layer, deepest):
    slow = slow_limit_mpa(pressure, radius, layer, deepest)
    assert limit_mpa([pressure], radius, layer, deepest) == pytest.approx(slow, rel=0.005)


@given(st.floats(1000, 2500), st.floats(3, 80), LAYERS)
def test_many_load_levels_at_once_match_each_alone(top, radius, layer):
    pressures = top * np.linspace(0.5, 1, 40)
    slow = [slow_limit_mpa(pressure, radius, layer, 20.0) for pressure in pressures[::3]]
    assert limit_mpa(pressures[:, None], radius, layer)[::3, 0] == pytest.approx(slow, rel=0.005)


@pytest.mark.parametrize(("roller", "expected"), list(zip(ROLLERS, (0.970, 0.972, 0.921), strict=True)))
def test_the_rollers_match_a_separate_implementation(roller, expected):
    """With A = 0.7. The published safety factors, which we do not reproduce, are in validation/deep_contact.py."""
    hardness = roller.surface_hardness_hv, roller.core_hardness_hv
    layer = layer_of("carburized", *hardness, None, total_case_depth_mm=roller.total_case_depth_mm)
    safety_factor = limit_mpa([roller.pressure_mpa], roller.radius_mm, layer, a=0.7) / roller.pressure_mpa
    assert safety_factor == pytest.approx(expected, abs=0.003)


def test_the_life_factor_has_exponent_20_between_its_bounds():
    contact = LineContact(np.array([1500.0]), 20, MODULUS_MPA, 5)
    check = Korotkin(KorotkinConstants()).check(contact, layer_of("carburized", 700, 350, 1))
    factors = [check.life_factor(cycles).item() for cycles in (1, 1e5, 1e7, 1e8, 1e12)]
    assert factors == pytest.approx([1.6, 100 ** (1 / 20), 1, 0.1 ** (1 / 20), 0.85])


@pytest.mark.parametrize("profile", ["mackaldener", "korotkin", "thomas"])
def test_a_profile_passes_through_surface_case_depth_and_core(profile):
    layer = layer_of("carburized", 720, 330, 1.1, hardness_profile=profile)
    assert profile_of(layer).hardness_hv(np.array([0, 1.1, 9])) == pytest.approx([720, 550, 330])
