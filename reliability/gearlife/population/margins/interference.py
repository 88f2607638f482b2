"""The interference method (Lebedev and Syzrantsev 2024): each unit runs its whole life at one drawn torque."""

from dataclasses import replace
from functools import reduce

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import ModeChecks, checks_of, every_check
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.load import Levels
from gearlife.population.margins.flanks import Flank, Stint
from gearlife.population.margins.mode_margins import ModeMargins, mode_margins
from gearlife.population.parts import Mode

_ONE_LEVEL = Levels(np.ones(1), np.ones(1), np.ones(1))


def interference_margins(gearbox: Gearbox, units: Units, hours: Array) -> list[ModeMargins]:
    modes = []
    for mode, checks in zip(
        gearbox.modes, checks_of(gearbox, units, *gearbox.load.draw(units.load_points)), strict=True
    ):
        if not mode.part.two_sided and len(every_check(checks)) > 1:
            by_part = [_under_each_planet_in_turn(gearbox, mode, checks, units.count, hours)]
        else:
            by_part = [
                reduce(np.minimum, (_margins(mode, check, units.count, hours) for check in mates))
                for mates in zip(*checks.values(), strict=True)
            ]
        modes.append(mode_margins(mode, checks, by_part, gearbox.case.life_hours, lambda values: values))
    return modes


def _margins(mode: Mode, check: Check, units: int, hours: Array) -> Array:
    at_knee = np.broadcast_to(np.log(check.strength.knee_mpa / check.stress_mpa), units)
    return np.asarray(at_knee + check.strength.log_life_factor(mode.cycles_per_hour * hours[:, None]))


def _under_each_planet_in_turn(gearbox: Gearbox, mode: Mode, checks: ModeChecks, units: int, hours: Array) -> Array:
    """Even at one torque, a sun or a ring meets several loads where the planets share it unevenly."""
    stints = [
        Stint(replace(check, stress_mpa=np.broadcast_to(check.stress_mpa, (1, units))), 0, 1 / len(every_check(checks)))
        for check in every_check(checks)
    ]
    flank, all_met = Flank(mode, stints, _ONE_LEVEL, units), np.ones((len(hours), units), dtype=np.intp)
    return flank.within_static_limit(flank.miner_margins(hours, gearbox.case.life_hours), [all_met])
