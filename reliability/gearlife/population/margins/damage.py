"""The damage method (ISO 6336-6): every unit runs the whole spectrum, until Miner's sum reaches 1.

Miner's rule does not hold above the static limit (its clause 5.1), so a unit also fails when it meets a level whose
stress is above that limit. A unit draws u between 0 and 1, and has met a level once the fast shaft's cycles at or above
it reach u. A rare peak therefore adds its risk gradually over the years, as a fleet needs it to.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.mechanics.gears.reversal import reversal_factor
from gearlife.population.checks import ModeChecks, checks_of, every_check
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.load import TYPICAL_SLOPE, Levels
from gearlife.population.margins.flanks import Flank, flanks_by_part
from gearlife.population.margins.miner import damage_per_hour
from gearlife.population.margins.mode_margins import ModeMargins, mode_margins
from gearlife.population.parts import Mode

# Slow enough to make no dynamic load, in formulas that divide by the speed.
_STANDSTILL_RPM = 1e-3


@dataclass(frozen=True)
class SpectrumRating:
    """For one unit and mode, at the required life and on the standard's own limits.

    `safety_factor` is the factor on stress that makes Miner's sum 1, and `damage_sum` that sum as the stresses are.
    `shares` gives each of `loaded_levels` its part of the damage at the point of failure. All are of the worse flank.
    """

    safety_factor: float
    damage_sum: float
    shares: Array


def loaded_levels(gearbox: Gearbox) -> Levels:
    levels = gearbox.load.levels
    return levels.where(levels.torque_nm != 0)


def damage_margins(gearbox: Gearbox, units: Units, hours: Array) -> list[ModeMargins]:
    levels, life_hours = loaded_levels(gearbox), gearbox.case.life_hours
    # A high point means a heavy load, as it does under interference.
    draws = 1 - units.load_points
    met = [_levels_met(gearbox, levels.where(on_flank), draws, hours) for on_flank in levels.flanks]
    held, modes = held_margins(gearbox, units), []
    for index, (mode, checks) in enumerate(zip(gearbox.modes, level_checks(gearbox, units), strict=True)):
        by_part = []
        for flanks in flanks_by_part(mode, checks, levels, units.count):
            own = [flank.within_static_limit(flank.miner_margins(hours, life_hours), met) for flank in flanks]
            margins = reduce(np.minimum, own)
            if len(flanks) == 2 and mode.suffers_from_reversal:
                margins = margins + _log_reversal_factor(flanks, own)
            if held:
                margins = np.where(draws <= hours[:, None] / life_hours, np.minimum(margins, held[index]), margins)
            by_part.append(margins)
        modes.append(mode_margins(mode, checks, by_part, life_hours, _at_leading_level(checks, levels, units.count)))
    return modes


def _at_leading_level(checks: ModeChecks, levels: Levels, units: int) -> Callable[[Array], Array]:
    check, shape = every_check(checks)[0], (len(levels.share), units)
    harm = np.log(levels.share)[:, None] + check.strength.slope * np.log(check.stress_mpa / check.strength.knee_mpa)
    leading = np.broadcast_to(harm, shape).argmax(axis=0), np.arange(units)
    return lambda values: np.broadcast_to(values, shape)[leading]


def level_checks(gearbox: Gearbox, units: Units) -> list[ModeChecks]:
    """For each mode, (levels, units) at `loaded_levels`, on the case's `below_knee` curve."""
    levels, below_knee = loaded_levels(gearbox), gearbox.case.analysis.below_knee
    speed_rpm = levels.speed_rpm if np.ptp(levels.speed_rpm) else levels.speed_rpm[:1]
    return [
        {
            mesh: [replace(each, strength=each.strength.continued(below_knee)) for each in own]
            for mesh, own in checks.items()
        }
        for checks in checks_of(gearbox, units, levels.torque_nm[:, None], speed_rpm[:, None])
    ]


def held_margins(gearbox: Gearbox, units: Units) -> list[Array]:
    """For each mode, ln(static limit / stress) under the torque at standstill. Empty where that is not the peak."""
    if not gearbox.load.held_nm:
        return []
    return [
        reduce(np.minimum, (np.log(check.strength.static_mpa / check.stress_mpa) for check in every_check(checks)))
        for checks in checks_of(gearbox, units, np.array([gearbox.load.held_nm]), np.array([_STANDSTILL_RPM]))
    ]


def peak_margin(gearbox: Gearbox, mode: Mode, checks: ModeChecks) -> float:
    """For one unit's `level_checks`: ln(static limit / the peak stress that every life holds)."""
    levels, margin = loaded_levels(gearbox), np.full((1, 1), np.inf)
    met = _sure_levels(gearbox, levels)
    for flanks in flanks_by_part(mode, checks, levels, 1):
        for flank in flanks:
            flank.within_static_limit(margin, met)
    return float(margin[0, 0])


def spectrum_rating(gearbox: Gearbox, mode: Mode, checks: ModeChecks) -> SpectrumRating:
    """For one unit's `level_checks`, and the worst of its like parts."""
    levels, life = loaded_levels(gearbox), np.array([gearbox.case.life_hours])
    met, ratings = _sure_levels(gearbox, levels), []
    for flanks in flanks_by_part(mode, checks, levels, 1):
        reserves, log_y = [flank.miner_margins(life, life.item()) for flank in flanks], np.zeros(1)
        if len(flanks) == 2 and mode.suffers_from_reversal:
            own = [flank.within_static_limit(each.copy(), met) for flank, each in zip(flanks, reserves, strict=True)]
            log_y = _log_reversal_factor(flanks, own)[0]
        worse, reserve = min(zip(flanks, reserves, strict=True), key=lambda pair: pair[1].item())
        shares = np.bincount(worse.level_of_row, damage_per_hour(worse.spectrum, reserve[0])[0], len(levels.share))
        damage_sum = max(life.item() * float(damage_per_hour(flank.spectrum, -log_y).sum()) for flank in flanks)
        ratings.append(SpectrumRating(np.exp(reserve + log_y).item(), damage_sum, shares / shares.sum()))
    return min(ratings, key=lambda rating: rating.safety_factor)


def _levels_met(gearbox: Gearbox, flank: Levels, draws: Array, hours: Array) -> NDArray[np.intp]:
    """How many of one flank's levels, from the lowest, each unit has met by each time: (times, units)."""
    per_hour, shares = 60 * gearbox.load.mean_speed_rpm, flank.share_at_or_above
    # The first load counts in full, as it does on an S-N curve.
    cycles = np.maximum(per_hour * hours, 1)[:, None]
    if gearbox.case.load.spectrum:
        # Every row of a spectrum happens within the required life. The far tail of a distribution need not.
        draws = draws * min(max(per_hour * gearbox.case.life_hours, 1) * shares[-1], 1)
    return np.searchsorted(-shares, -draws / cycles * (1 - 1e-12), side="right")


def _sure_levels(gearbox: Gearbox, levels: Levels) -> list[NDArray[np.intp]]:
    """How many levels of each direction every unit has met by the required life."""
    life = np.array([gearbox.case.life_hours])
    return [_levels_met(gearbox, levels.where(on_flank), np.ones(1), life) for on_flank in levels.flanks]


def _log_reversal_factor(flanks: list[Flank], by_flank: list[Array]) -> Array:
    """What reversal takes from the lesser of the two flanks' margins.

    A margin goes as stress over life factor, and the standards ask for torque over life factor. The two differ at a
    light load, whose stress is mostly dynamic. Each flank is weakened by the other's load, and the weaker counts, so
    that more cycles on either never help.
    """
    loads = []
    for flank, margins in zip(flanks, by_flank, strict=True):
        rows = flank.levels.where(flank.level_of_row)
        torque_nm = np.abs(rows.torque_nm)
        # Of the levels that do the damage: one rare peak must not hide that the everyday load reverses in full.
        harm = rows.share * (torque_nm / torque_nm[-1]) ** TYPICAL_SLOPE
        loads.append(np.average(np.log(torque_nm[:, None] / flank.stress_mpa), 0, harm) - margins)
    first, second = (
        margins + np.log(reversal_factor(flanks[0].mode.reversal_loss, np.exp(np.minimum(other - own, 0))))
        for margins, own, other in zip(by_flank, loads, loads[::-1], strict=True)
    )
    return np.asarray(np.minimum(first, second) - np.minimum(*by_flank))
