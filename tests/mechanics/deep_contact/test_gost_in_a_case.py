"""GOST's two methods in the Monte Carlo. The published rollers and charts are rows of validation/deep_contact.py."""

from math import log

import numpy as np
import pytest
from scipy import optimize, special

from gearlife import assess, parse_case, rate
from gearlife.mechanics.deep_contact.gost_carburized import GostCarburized
from gearlife.mechanics.deep_contact.gost_nitrided import GostNitrided
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.deep_contact.stress_field import reduced_shear
from gearlife.mechanics.gears.profiles.shape import LayerShape
from tests.builders import NO_INPUT_SCATTER, case_dict

NITRIDED = {"treatment": "nitrided", "case_depth_mm": {"min": 0.3, "max": 0.5}}


def case(nitrided=(), **overrides):
    keys = {f"{gear}__{key}": value for gear in nitrided for key, value in NITRIDED.items()}
    return parse_case(case_dict(analysis__samples=256, **(keys | overrides)))


def modes(answer, kind="deep_contact"):
    return [mode for mode in answer.modes if mode.mode == kind]


def layer(treatment, surface_hv, core_hv, total_mm):
    hardness = (np.atleast_1d(np.asarray(hv, dtype=float)) for hv in (surface_hv, core_hv, core_hv + 50))
    return LayerShape(treatment, "gost", total_ratio=2).layer(*hardness, np.atleast_1d(total_mm / 2))


def contact(pressure_mpa, radius_mm):
    return LineContact(np.atleast_1d(np.asarray(pressure_mpa, dtype=float)), radius_mm, 115_385, np.inf)


@pytest.mark.parametrize(
    ("total_mm", "limit_mpa"),
    [
        pytest.param(4.0, 3.6 * 300, id="the half width passes the case"),
        pytest.param(6.5, 300 * (0.8 * (6.5 / 5.2) ** 2 + 2.8), id="the boundary"),
        pytest.param(20.0, 3.6 * 800 / (1 + (800 / 300 - 1) * (5.4 / 20) ** 2), id="the case"),
    ],
)
def test_carburized_limit_by_hand(total_mm, limit_mpa):
    """The half width is 5.2 mm."""
    check = GostCarburized().check(contact(1500, 200), layer("carburized", 800, 300, total_mm))
    assert check.strength.strength_mpa(np.array([1, 1e7, 1e12])) == pytest.approx(limit_mpa, rel=1e-4)


@pytest.mark.parametrize(("surface_hv", "total_mm", "radius_mm"), [(800, 0.1, 20), (800, 0.6, 10), (560, 0.7, 3)])
def test_nitrided_limit_is_where_some_depth_first_reaches_its_shear_limit(surface_hv, total_mm, radius_mm):
    def reserve(pressure_mpa):
        depth = np.geomspace(0.2, 15, 400)[:, None]
        x = np.minimum(depth * contact(pressure_mpa, radius_mm).half_width_mm / total_mm, 1)
        hardness_hv = surface_hv + (surface_hv - 300) * x * (0.8 * x - 1.8)
        return (1.07 * hardness_hv - pressure_mpa * reduced_shear(np.linspace(0, 12, 300), depth)).min()

    check = GostNitrided().check(contact(1000, radius_mm), layer("nitrided", surface_hv, 300, total_mm))
    limit_mpa = optimize.brentq(reserve, 500, 6000, xtol=0.5)
    assert check.strength.strength_mpa(1e9) == pytest.approx(limit_mpa, rel=0.005)
    assert check.life_factor(1e6) == pytest.approx(((0.0133 * 300 - 1) * 1e7 / 1e6) ** (1 / 18))


@pytest.mark.parametrize(("method", "treatment"), [(GostCarburized(), "carburized"), (GostNitrided(), "nitrided")])
def test_least_limit_over_depth_is_the_check(method, treatment):
    random = np.random.default_rng(1)
    layers = layer(treatment, *random.uniform([[600], [250], [0.1]], [[900], [450], [3]], (3, 60)))
    loaded = contact(random.uniform(500, 2500, 60), 15)
    depth_mm = np.vstack([np.linspace(0, 3, 901)[:, None] * layers.total_depth_mm, loaded.half_width_mm + 0.2])
    least_mpa = method.at_depth(loaded, layers, depth_mm)[1].min(axis=0)
    assert least_mpa == pytest.approx(method.check(loaded, layers).strength.knee_mpa, rel=0.002)


@pytest.mark.parametrize("analysis", [{}, {"method": "damage"}, {"method": "damage", "below_knee": "haibach"}])
def test_probability_by_gost_follows_from_the_safety_factor(analysis):
    keys = {f"analysis__{key}": value for key, value in analysis.items()}
    result = assess(case(analysis__deep_contact="gost", **NO_INPUT_SCATTER, **keys))
    for mode in modes(result):
        expected = special.ndtr(-log(mode.safety_factor) / (log(1.4) / 2.326))
        assert mode.failure_probability == pytest.approx(expected, rel=1e-3)
        assert max(mode.depth_profile.failure_probability) == pytest.approx(expected, rel=1e-3)
    assert "gost_deep_contact_unsafe" in {note.code for note in result.warnings}


@pytest.mark.parametrize("standard", ["gost", "iso"])
@pytest.mark.parametrize("method", ["interference", "damage"])
def test_nitrided_wheel_runs_beside_a_carburized_pinion(standard, method):
    fixed = NO_INPUT_SCATTER | {"gears__case_depth_mm": 0.4}
    result = assess(case(["wheel"], analysis__standard=standard, analysis__method=method, **fixed))
    pinion, wheel = modes(result)
    assert (pinion.strength_scatter, wheel.strength_scatter) == pytest.approx((0.05, log(1.4) / 2.326))
    assert wheel.failure_probability == pytest.approx(special.ndtr(-log(wheel.safety_factor) / wheel.strength_scatter))
    assert [note.message[:30] for note in result.assumptions if note.code == "nitrided"] == [
        "Stage 1: the wheel is nitrided"
    ]


def test_a_nitrided_case_is_measured_against_each_units_own_core():
    result = assess(case(["gears"], gears__core_hardness_hv={"min": 240, "max": 400}))
    assert "clipped_draws" not in {note.code for note in result.warnings}


def test_nitrided_teeth_ignore_the_choice_of_method_and_of_case_depth_factor():
    plain = rate(case(["gears"]))
    other = rate(case(["gears"], analysis__deep_contact="gost", analysis__case_depth_factor="gost_step"))
    assert plain.modes == other.modes
    assert [mode.factors["y_case"] for mode in modes(plain, "bending")] == [1, 1]
    assert not any("Korotkin" in note.message for note in plain.assumptions)


def test_a_carburized_depth_on_a_nitrided_gear_is_questioned():
    rating = rate(case(["pinion"], pinion__case_depth_mm=1.3))
    assert "nitrided_depth" in {note.code for note in rating.warnings}
