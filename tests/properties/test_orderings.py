"""What must never help a gear, and where the two methods must agree.

Each is checked for every mode of every sampled gearbox, which is stricter than for the failure probability.
"""

import numpy as np
import pytest

from gearlife.case.keys import with_keys
from gearlife.mechanics.deep_contact.gost_carburized import GostCarburized
from gearlife.population.draw import mean_unit
from gearlife.population.margins.damage import level_checks
from gearlife.population.notes import case_warnings
from gearlife.result.codes import Code
from tests.properties.random_cases import gearbox, margins, random_case, seeds, with_torques_times

ROUNDING = 1e-6


def with_a_life_factor(box, hours):
    """GOST's carburized deep contact has none, and only a damage sum credits it with fewer than 1e5 cycles."""
    return [
        mode.failure.mode != "deep_contact"
        or not isinstance(mode.part.deep_contact, GostCarburized)
        or mode.cycles_per_hour * hours >= 1e5
        for mode in box.modes
    ]


def by_either_method(seed):
    return with_keys(random_case(seed), {"analysis.method": "damage" if seed % 4 else "interference"})


@pytest.mark.parametrize("seed", seeds(10))
def test_a_spectrum_fails_at_least_as_often_as_any_row_alone(seed):
    data = random_case(seed, "spectrum")
    rows, whole = data["load"]["spectrum"], margins(gearbox(data))[0]
    for row in rows:
        hours = data["life_hours"] * row["share"] / sum(each["share"] for each in rows)
        # A torque at standstill is one load, applied slowly.
        hours, speed_rpm = (hours, row["speed_rpm"]) if row["speed_rpm"] else (1, 1e-3)
        alone = gearbox(data, {"load.torque_nm": row["torque_nm"], "load.speed_rpm": speed_rpm})
        assert (whole - margins(alone, hours)[0])[with_a_life_factor(alone, hours)].max() < ROUNDING, row


@pytest.mark.parametrize("seed", seeds(10))
def test_the_methods_agree_at_constant_torque(seed):
    data = random_case(seed, "constant")
    by_damage, by_interference = (gearbox(data, {"analysis.method": each}) for each in ("damage", "interference"))
    for hours in data["life_hours"] * np.array([1e-6, 1e-3, 1, 1e3]):
        apart = np.abs(margins(by_damage, hours) - margins(by_interference, hours))[0]
        assert apart[with_a_life_factor(by_damage, hours)].max() < ROUNDING


@pytest.mark.parametrize("seed", seeds(10))
def test_more_life_never_helps(seed):
    data = by_either_method(seed)
    life = data["life_hours"]
    over_time = margins(gearbox(data), life * np.geomspace(1e-6, 1e3, 40))
    by_required_life = [margins(gearbox(data, {"life_hours": life * factor}))[0] for factor in (0.01, 1, 1.05, 30)]
    assert np.diff(over_time, axis=0).max() < ROUNDING
    assert np.diff(by_required_life, axis=0).max() < ROUNDING


@pytest.mark.parametrize("seed", seeds(10))
def test_more_torque_never_helps(seed):
    data = by_either_method(seed)
    boxes = [gearbox(with_torques_times(data, factor)) for factor in (0.5, 1, 1.02, 1.3, 4)]
    gains = np.diff([margins(box)[0] for box in boxes], axis=0).max(axis=2)
    for lighter, gain in zip(boxes, gains, strict=False):
        assert (gain < ROUNDING).all() or (gain < allowed_gains(lighter)).all()


def allowed_gains(box):
    """For each mode. In two places the standards' own formulas give less stress for more torque."""
    unit = mean_unit(box)
    checks = level_checks(box, unit)

    def largest(symbol):
        return max(np.max(check.factors.get(symbol, 0)) for check in checks)

    if box.case.analysis.standard == "gost":
        # Where errors make several times the useful load, K_Fbeta can fall faster than the root's load rises.
        is_swamped = largest("k_v") > 2 or largest("k_h_beta") > 4
        return [0.02 if mode.failure.mode == "bending" and is_swamped else ROUNDING for mode in box.modes]
    # Up to 100 N/mm, load takes ISO's mesh out of resonance, which then begins at as little as half its speed.
    # Under interference that holds too for a gearbox that draws a torque too light to get the warning.
    draws_torque = box.case.analysis.method == "interference" and box.load.is_variable
    warned = Code.RESONANCE in {note.code for note in case_warnings(box, unit)}
    return np.inf if warned or (draws_torque and largest("resonance_ratio") > 0.5) else ROUNDING
