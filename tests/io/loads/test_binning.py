"""The oracle is the plain sum over the unbinned samples."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearlife.io.loads.binning import TimeAtLevels, bin_levels, thin

COUNT = 20_000
TORQUES = {
    "normal": lambda random: random.normal(1000, 150, COUNT),
    "uniform": lambda random: random.uniform(0, 1000, COUNT),
    "reversing": lambda random: random.normal(200, 500, COUNT),
    "heavy tail": lambda random: random.lognormal(5, 1.5, COUNT),
    "one spike": lambda random: np.append(random.normal(1000, 50, COUNT - 1), 1400),
    "two levels": lambda random: random.choice([300.0, 900.0], COUNT),
    "narrow": lambda random: random.normal(1e6, 100, COUNT),
}


def check(torque, speed, time, binned):
    assert binned.time.sum() == pytest.approx(time.sum(), rel=1e-12)
    assert (binned.speed_rpm >= 0).all()
    for sign in (1, -1):
        side, rows = sign * torque > 0, sign * binned.torque_nm > 0
        peak = np.max(sign * torque, initial=0)
        assert np.max(sign * binned.torque_nm, initial=0) == peak
        for exponent in (0, 3, 4, 6.6, 8.7, 13, 20, 30, 43, 50) if peak else ():
            exact = np.sum((np.abs(speed) * time)[side] * (sign * torque[side] / peak) ** exponent)
            ours = np.sum((binned.speed_rpm * binned.time)[rows] * (sign * binned.torque_nm[rows] / peak) ** exponent)
            assert ours == pytest.approx(exact, rel=0.01 if exponent else 1e-12, abs=1e-200)


@pytest.mark.parametrize("kind", TORQUES)
@pytest.mark.parametrize("varying", [False, True])
def test_time_revolutions_peaks_and_damage_are_kept(kind, varying):
    random = np.random.default_rng(1)
    torque, time = TORQUES[kind](random), random.exponential(1, COUNT)
    speed = random.uniform(-1500, 1500, COUNT) * (random.random(COUNT) > 0.1) if varying else np.full(COUNT, 600.0)
    binned = bin_levels(torque, speed, time)
    check(torque, speed, time, binned)
    assert len(binned.time) <= (150 if varying else 100)


@settings(max_examples=15)
@given(st.lists(st.tuples(st.integers(-2000, 2000), st.sampled_from([0, 1, 600, -900])), min_size=1, max_size=60))
def test_any_record(samples):
    torque, speed = np.resize(np.array(samples, dtype=float), (200, 2)).T
    check(torque, speed, np.ones(200), bin_levels(torque, speed, np.ones(200)))


def test_thinning_in_pieces_loses_no_more():
    random = np.random.default_rng(2)
    record = TimeAtLevels(random.normal(300, 400, COUNT), random.uniform(500, 700, COUNT), np.ones(COUNT))
    held = record.where(np.arange(0))
    for piece in np.array_split(np.arange(COUNT), 40):
        held = thin(TimeAtLevels.joined([held, record.where(piece)]))
    check(*record, bin_levels(*held))


@pytest.mark.parametrize("kind", ["normal", "uniform", "heavy tail"])
def test_the_shape_is_kept(kind):
    torque = TORQUES[kind](np.random.default_rng(3))
    binned = bin_levels(torque, np.full(COUNT, 600.0), np.ones(COUNT))
    quantiles = np.repeat(binned.torque_nm, np.round(binned.time).astype(int))[::-1]
    assert np.sqrt(np.mean((quantiles - np.sort(torque)) ** 2)) < 0.007 * torque.max()


def test_speeds_that_differ_stay_apart():
    random = np.random.default_rng(4)
    binned = bin_levels(random.normal(1000, 100, COUNT), random.choice([1000.0, 1500.0], COUNT), np.ones(COUNT))
    assert binned.time[np.isin(binned.speed_rpm, [1000, 1500])].sum() > 0.97 * COUNT


def test_a_short_spectrum_is_unchanged():
    given = np.array([[100, 100.01, -50], [600, 600, 0], [1, 0, 3]])
    assert np.array_equal(bin_levels(*given), given)
