"""Safety factors under a variable load, against plain sums and figures worked by hand."""

import numpy as np
import pytest
from scipy import optimize

from gearlife import (
    parse_case,
    rate,
)
from gearlife.analyses.assessment import outline
from gearlife.report.factors import factor_rows
from gearlife.result import words
from tests.builders import STAGE, case_dict
from tests.verdict_cases import ISO, codes, rows, spur, steady

LEVELS = ((4000, 0.001), (3000, 0.02), (2200, 0.2), (1500, 0.779))
NITRIDED = {
    "stage__module_mm": 2.5,
    "pinion__teeth": 60,
    "wheel__teeth": 120,
    "gears__face_width_mm": 40,
    "gears__treatment": "nitrided",
    "gears__surface_hardness_hv": 750,
    "gears__core_hardness_hv": 300,
    "gears__case_depth_mm": 0.4,
}


def test_iso_6336_6_on_four_levels():
    rating = rate(spur(**rows(*LEVELS), **ISO, gears__case_depth_mm=1.2))
    pitting = rating.modes[0]
    assert [mode.spectrum_safety_factor for mode in rating.modes[:4]] == pytest.approx(
        [1.045, 1.138, 1.536, 1.613], abs=1e-3
    )
    assert (pitting.damage_sum, pitting.static_safety_factor, pitting.safety_factor) == pytest.approx(
        (0.427, 1.45, 0.806), abs=4e-3
    )
    assert words.deciding_factor(pitting, rating.variable_load) == pitting.spectrum_safety_factor


def test_the_factor_makes_a_plain_miner_sum_one():
    """GOST's root: slope 9 down to an endurance limit at 4e6 cycles."""
    levels = ((5000, 1e-4), (4000, 1e-3), (1000, 1))
    alone = [rate(spur(**steady(torque))).modes[2] for torque, _ in levels]
    cycles = 1.2e9 * np.array([share for _, share in levels]) / sum(share for _, share in levels)
    over_limit = np.array([mode.stress_mpa / mode.strength_mpa for mode in alone])

    def miner(factor):
        return np.sum(cycles / 4e6 * (factor * over_limit) ** 9 * (factor * over_limit > 1))

    root = rate(spur(**rows(*levels))).modes[2]
    assert root.damage_sum == pytest.approx(miner(1))
    assert root.spectrum_safety_factor == pytest.approx(optimize.brentq(lambda factor: miner(factor) - 1, 0.5, 2))


def test_full_reversal_leaves_0_7_under_iso():
    case = spur(**NITRIDED, **rows((1480, 1), (-1480, 1), speed_rpm=100), **ISO)
    roots = rate(case).modes[2:4]
    assert [(mode.factors["y_a"], mode.safety_factor) for mode in roots] == [
        pytest.approx(each, abs=3e-3) for each in ((0.7, 0.94), (0.7, 0.91))
    ]
    assert outline(case).system.failure_probability == pytest.approx(0.19, abs=5e-3)


def test_one_reversed_turn_counts_over_its_life_factor():
    one_way, once = (rate(spur(**load)).modes[2] for load in (steady(2000), rows((2000, 1.2e9), (-2000, 1))))
    assert once.safety_factor == pytest.approx(one_way.safety_factor * (1 - 0.25 / 2.5))
    assert once.spectrum_safety_factor == pytest.approx(once.safety_factor)


def test_noise_below_zero_torque_does_not_weaken_the_root():
    one_way, noisy = (rate(spur(**rows((2000, 1), (torque, 1)))).modes[2] for torque in (0.5, -0.5))
    assert noisy.spectrum_safety_factor == pytest.approx(one_way.spectrum_safety_factor, rel=1e-3)


@pytest.mark.parametrize(("low", "high", "rated"), [(55, 65, 65), (-65, -55, -65), (-40, 40, 40)])
def test_a_rating_takes_the_worse_end_of_the_given_misalignment(low, high, rated):
    spread, fixed = (
        rate(spur(stage__misalignment={"manufacturing_um": um}, **steady(1800), **ISO)).modes[0].safety_factor
        for um in ({"min": low, "max": high}, rated)
    )
    assert spread == pytest.approx(fixed)
    assert spread <= 0.91 or rated != 65


@pytest.mark.parametrize("life_hours", [0.01, 10, 20_000])
def test_z_nt_and_y_nt_are_the_test_gears_life_factors(life_hours):
    """ISO 6336-2, table 2, and ISO 6336-3, table 3, for case-hardened steel."""
    rating = rate(spur(**steady(2000), **ISO, life_hours=life_hours))
    for mode, symbol, cycles, static in (
        (0, ("Z", "NT"), [1e5, 5e7, 1e10], 1.6),
        (2, ("Y", "NT"), [1e3, 3e6, 1e10], 2.5),
    ):
        expected = np.exp(np.interp(np.log(60_000 * life_hours), np.log(cycles), np.log([static, 1, 0.85])))
        (row,) = (row for row in factor_rows("iso", [rating.modes[mode]]) if (row.letter, row.subscript) == symbol)
        assert float(row.values[0]) == pytest.approx(expected, abs=6e-4)


def test_a_gear_that_stands_twice_may_be_an_idler():
    def warned(teeth):
        second = STAGE | {"pinion": STAGE["wheel"] | {"teeth": teeth}, "wheel": STAGE["wheel"] | {"teeth": 90}}
        return "possible_idler" in codes(rate(parse_case(case_dict(stages=[STAGE, second]))).warnings)

    assert (warned(67), warned(66)) == (True, False)


@pytest.mark.parametrize("standard", ["gost", "iso"])
def test_above_25_m_s_scuffing_may_come_first(standard):
    slow, fast = (rate(spur(**steady(1000, rpm), analysis__standard=standard)) for rpm in (4100, 4200))
    assert ("scuffing" in codes(slow.warnings), "scuffing" in codes(fast.warnings)) == (False, True)


def test_a_load_ratio_is_stated_with_the_pinions_torque():
    rating = rate(spur(load={"torque_nm": 6000, "speed_rpm": 250, "ratio": 4}))
    (note,) = (note for note in rating.assumptions if note.code == "load_ratio")
    assert "6000 N m becomes 1500 N m at 1000 rpm on the pinion" in note.message
