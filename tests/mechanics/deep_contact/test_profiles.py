import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife.case.heat_treatment import HeatTreatment
from gearlife.case.problems import validated
from gearlife.errors import InputError
from gearlife.mechanics.gears.profiles import PROFILES, profile_of
from gearlife.population.heat_treatment import layer_laws

DRAWING = {"treatment": "carburized", "surface_hardness_hv": 700, "core_hardness_hv": 350, "case_depth_mm": 1}


def layer(**keys):
    return layer_laws(validated(HeatTreatment, DRAWING | keys)).mean_layer()


def hardness(depth_mm, **keys):
    return profile_of(layer(**keys)).hardness_hv(np.asarray(depth_mm, dtype=float))


@pytest.mark.parametrize("name", PROFILES)
def test_profile_matches_a_separate_implementation(name):
    expected_hv = {
        "gost": [658.82, 560, 448, 350],
        "korotkin": [663.8, 550, 405.39, 350],
        "lang": [637.39, 523.69, 427.26, 375.3],
        "mackaldener": [645.31, 525, 404.69, 350],
        "thomas": [662.5, 550, 428.125, 362.5],
    }
    found = hardness([0, 0.5, 1, 1.5, 2], hardness_profile=name, total_case_depth_mm=2)
    assert found == pytest.approx([700, *expected_hv[name]], abs=0.01)


def test_thomas_with_a_peak_is_the_formula_of_iso_6336_4():
    z, peak = np.linspace(0, 2.5, 51), 0.25
    a = (550 - 700) / (1 - 2 * peak)
    core_mm = 1 + 2 * (350 - 550) / (2 * a * (1 - peak))
    below = 350 + 200 * (np.maximum(core_mm - z, 0) / (core_mm - 1)) ** 2
    expected = np.where(z < 1, 700 + a * z * (z - 2 * peak), below)
    assert hardness(z, hardness_profile="thomas", peak_depth_mm=peak) == pytest.approx(expected)


def test_korotkin_below_a_peak_is_equation_2_of_rudenko():
    z, h0, ht = np.linspace(0.3, 1.99, 30), 0.3, 2
    b = np.log((760 - 350) / (550 - 350)) / (np.log((ht - h0) / (ht - 1)) - (1 - h0) / (ht - h0))
    expected = (760 - 350) * ((ht - z) / (ht - h0) * np.exp((z - h0) / (ht - h0))) ** b + 350
    keys = {"hardness_profile": "korotkin", "total_case_depth_mm": ht, "peak_depth_mm": h0, "peak_hardness_hv": 760}
    assert hardness(z, **keys) == pytest.approx(expected)


@given(
    name=st.sampled_from(list(PROFILES)),
    treatment=st.sampled_from(["carburized", "nitrided"]),
    peak_mm=st.floats(0.01, 0.9),
    rise_hv=st.floats(0, 200),
)
def test_every_profile_rises_to_its_peak_and_falls_to_the_core(name, treatment, peak_mm, rise_hv):
    keys = {"hardness_profile": name, "treatment": treatment, "peak_depth_mm": peak_mm}
    profile = profile_of(layer(peak_hardness_hv=700 + rise_hv, **keys))
    up = profile.hardness_hv(np.linspace(0, peak_mm, 20))
    down = profile.hardness_hv(np.linspace(peak_mm, profile.end_depth_mm.item(), 50))
    assert (up[0], up[-1]) == pytest.approx((700, 700 + rise_hv))
    assert (np.diff(up) >= -1e-9).all()
    assert (np.diff(down) <= 1e-9).all()
    assert down[-1] == pytest.approx(350, abs=6 if name == "lang" else 1e-6)


@pytest.mark.parametrize(("treatment", "at_hv"), [("carburized", 550), ("nitrided", 400)])
@pytest.mark.parametrize("peak", [{}, {"peak_depth_mm": 0.2, "peak_hardness_hv": 740}])
def test_either_depth_gives_the_other(treatment, at_hv, peak):
    assert hardness([1], treatment=treatment, **peak) == pytest.approx(at_hv)
    total_mm = layer(treatment=treatment, **peak).total_depth_mm.item()
    from_total = layer(treatment=treatment, case_depth_mm=None, total_case_depth_mm=total_mm, **peak)
    assert from_total.case_depth_mm == pytest.approx(1)


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"case_depth_mm": None}, "case_depth_mm"),
        ({"peak_hardness_hv": 750}, "peak_depth_mm"),
        ({"peak_depth_mm": 0.45}, "peak_hardness_hv"),
        ({"peak_depth_mm": 0.2, "peak_hardness_hv": 650}, "peak_hardness_hv"),
        ({"peak_depth_mm": 1.2, "peak_hardness_hv": 750}, "peak_depth_mm"),
        ({"case_depth_mm": None, "total_case_depth_mm": 2, "peak_depth_mm": 0.2}, "peak_hardness_hv"),
    ],
)
def test_impossible_layer_names_its_key(keys, key):
    with pytest.raises(InputError) as refusal:
        layer(**keys)
    assert refusal.value.key == key
