"""Miner's sum, against the sum written out and solved by bisection."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.population.margins.miner import damage_per_hour, log_reserve, spectrum_of


def plain_sum(stresses, cycles, curve):
    total = 0
    for stress, count in zip(stresses, cycles, strict=True):
        ratio = stress / curve.knee_mpa.item()
        if ratio >= curve.floor_factor:
            total += count / curve.knee_cycles * ratio ** (curve.slope if ratio >= 1 else curve.slope_below)
    return total


def bisected_reserve(stresses, cycles, curve):
    low, high = -8.0, 8.0
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if plain_sum(stresses * np.exp(middle), cycles, curve) < 1 else (low, middle)
    return low


@given(
    st.lists(st.tuples(st.floats(100, 1500), st.floats(-4, 4)), min_size=1, max_size=12),
    st.sampled_from([(6, 20, 0.75), (9, 9, 1.0), (8.738, 49.9, 0.85), (20, 20, 1.0)]),
    st.sampled_from(["standard", "elementary", "haibach"]),
)
def test_the_reserve_makes_the_sum_one(levels, shape, below_knee):
    slope, slope_below, floor = shape
    curve = SNCurve(np.array([800.0]), 3e6, slope, 2.5, slope_below, floor).continued(below_knee)
    stresses, rates = np.array([stress for stress, _ in levels]), np.array([10**power for _, power in levels])
    hours = np.geomspace(1e-2, 1e10, 13)
    reserve = log_reserve(spectrum_of(stresses[:, None], curve, rates, 1), hours)[:, 0]
    assert reserve == pytest.approx([bisected_reserve(stresses, rates * t, curve) for t in hours], abs=1e-5)


@pytest.mark.parametrize(("below_knee", "cycles"), [("standard", None), ("elementary", 9.155e6), ("haibach", 2.235e7)])
def test_life_at_400_mpa_below_a_knee_of_500(below_knee, cycles):
    """Slope 5 and 3e6 cycles: 3e6 * 1.25^5 by the elementary rule, and 3e6 * 1.25^9 by Haibach's."""
    curve = SNCurve(np.array([500.0]), 3e6, 5.0, 2.5, 5.0, 1.0).continued(below_knee)
    spectrum = spectrum_of(np.array([[400.0]]), curve, np.ones(1), 1)
    if cycles is None:
        assert log_reserve(spectrum, np.array([1e30])).item() == pytest.approx(np.log(1.25))
    else:
        before, after = log_reserve(spectrum, cycles * np.array([0.9998, 1.0002]))
        assert before > 0 > after


def test_shares_are_those_of_the_plain_sum():
    curve = SNCurve(np.array([500.0]), 1e6, 6.0, 2.5, 20.0, 0.75)
    stresses, rates = np.array([480.0, 600, 100]), np.array([50.0, 10, 1000])
    spectrum = spectrum_of(stresses[:, None], curve, rates, 1)
    reserve = log_reserve(spectrum, np.array([1e4]))[0]
    parts = [plain_sum([s * np.exp(reserve.item())], [r * 1e4], curve) for s, r in zip(stresses, rates, strict=True)]
    assert 1e4 * damage_per_hour(spectrum, reserve)[0] == pytest.approx(parts, abs=1e-4)
