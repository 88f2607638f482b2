"""The interference method (Lebedev and Syzrantsev 2024): each unit runs its whole life at one drawn torque."""

import numpy as np

from gearlife.arrays import Array
from gearlife.population.checks import checks_of
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins.mode_margins import ModeMargins


def interference_margins(gearbox: Gearbox, units: Units, hours: Array) -> list[ModeMargins]:
    checks = checks_of(gearbox, units, *gearbox.load.draw(units.load_points))
    modes = []
    for mode, check in zip(gearbox.modes, checks, strict=True):
        median = check.strength.scaled(np.exp(mode.median_shift))
        at_knee = np.broadcast_to(np.log(median.knee_mpa / check.stress_mpa), units.count)
        margins = at_knee + median.log_life_factor(mode.cycles_per_hour * hours[:, None])
        strength_mpa = median.strength_mpa(mode.cycles_per_hour * gearbox.case.life_hours)
        modes.append(ModeMargins(margins, strength_mpa, check.stress_mpa))
    return modes
