"""The case-depth factor on bending, against a slow scalar implementation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife import parse_case, rate
from tests.builders import case_dict


def slow_allowable(surface, core, depth):
    """Thomas's profile and Lang's residual stress over the whole half chord, in modules."""
    z = np.linspace(0, 1.05, 20_000, endpoint=False)
    a = (550 - surface) / depth**2
    end = depth + 2 * (core - 550) / (2 * a * depth)
    hardness = np.select(
        [z < depth, z < end], [surface + a * z**2, core + (550 - core) * ((end - z) / (end - depth)) ** 2], core
    )
    rise = hardness - core
    residual = np.where(rise <= 300, -1.25 * rise, 0.2857 * rise - 460)
    u = 1 + 2 * z / 0.45
    stress = (1 - 2 * z / 2.1) * (u**-0.5 + u**-1.5) / 2
    m = 0.00112 * hardness - 0.1
    return (2 * (1.6 * hardness - m * (residual - residual.mean())) / ((1 + m) * stress)).min()


def y_case(surface, core, depth, rule="profile", **more):
    steel = {"gears__surface_hardness_hv": surface, "gears__core_hardness_hv": core, "gears__case_depth_mm": depth}
    return rate(parse_case(case_dict(**steel, analysis__case_depth_factor=rule, **more))).modes[2].factors["y_case"]


@given(st.floats(600, 850), st.floats(250, 500), st.floats(0.02, 0.6))
def test_it_matches_the_slow_scan(surface, core, depth):
    slow = min(slow_allowable(surface, core, depth) / slow_allowable(surface, core, 0.15), 1)
    assert y_case(surface, core, depth * 5) == pytest.approx(slow, rel=4e-3)


@pytest.mark.parametrize(("depth", "factor"), [(0.02, 0.687), (0.05, 0.885), (0.1, 1), (0.3, 0.966), (0.5, 0.921)])
def test_both_a_thin_and_a_deep_case_weaken_the_root(depth, factor):
    # From a separate implementation of the same model, at 700 and 350 HV.
    assert y_case(700, 350, depth * 5) == pytest.approx(factor, abs=2e-3)


@pytest.mark.parametrize(
    ("treatment", "core", "depth", "factor"),
    [
        ("carburized", 350, 1.025, 1),  # 0.28 * 5 - 0.007 * 25 = 1.225, within 0.2
        ("carburized", 350, 1.0, 0.75),
        ("carburized", 350, 1.45, 0.75),
        ("carburized", 290, 1.2, 0.75),
        ("carbonitrided", 350, 1.0, 1),
        ("carbonitrided", 350, 0.6, 0.75),
    ],
)
def test_the_gost_step(treatment, core, depth, factor):
    assert y_case(700, core, depth, "gost_step", gears__treatment=treatment) == factor


def test_it_can_be_turned_off():
    assert y_case(700, 350, 0.1, "none") == 1
