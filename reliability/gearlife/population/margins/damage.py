"""The damage method (ISO 6336-6): every unit runs the whole spectrum, until Miner's sum reaches 1.

Miner's rule does not hold above the static limit (its clause 5.1), so a unit also fails when it meets a level whose
stress is above that limit. A unit draws u between 0 and 1, and has met a level once the fast shaft's cycles at or above
it reach u. A rare peak therefore adds its risk gradually over the years, as a fleet needs it to.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array, Values
from gearlife.mechanics.gears.reversal import reversal_factor
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import checks_of
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.load import TYPICAL_SLOPE, Levels
from gearlife.population.margins.miner import SortedLevels, damage_per_hour, log_reserve, spectrum_of
from gearlife.population.margins.mode_margins import ModeMargins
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
    checks, held = level_checks(gearbox, units), held_margins(gearbox, units)
    modes = []
    for index, (mode, check) in enumerate(zip(gearbox.modes, checks, strict=True)):
        flanks = [
            _within_static_limit(_reserve(gearbox, mode, check, on_flank, spectrum, hours), check, on_flank, count)
            for (on_flank, spectrum), count in zip(_flanks(mode, check, levels, units.count), met, strict=True)
        ]
        margins = flanks[0]
        if len(flanks) == 2:
            margins = np.minimum(*flanks) + _log_reversal_factor(mode, check, levels, flanks)
        if held:
            margins = np.where(draws <= hours[:, None] / life_hours, np.minimum(margins, held[index]), margins)
        curve, shape = check.strength, (len(levels.share), units.count)
        harm = np.log(levels.share)[:, None] + curve.slope * np.log(check.stress_mpa / curve.knee_mpa)
        leading = np.broadcast_to(harm, shape).argmax(axis=0), np.arange(units.count)
        strength_mpa = curve.strength_mpa(mode.cycles_per_hour * life_hours) * np.exp(mode.median_shift)
        at_leading = (np.broadcast_to(each, shape)[leading] for each in (strength_mpa, check.stress_mpa))
        modes.append(ModeMargins(margins + mode.median_shift, *at_leading))
    return modes


def level_checks(gearbox: Gearbox, units: Units) -> list[Check]:
    """For each mode, (levels, units) at `loaded_levels`, on the case's `below_knee` curve."""
    levels, below_knee = loaded_levels(gearbox), gearbox.case.analysis.below_knee
    speed_rpm = levels.speed_rpm if np.ptp(levels.speed_rpm) else levels.speed_rpm[:1]
    checks = checks_of(gearbox, units, np.abs(levels.torque_nm)[:, None], speed_rpm[:, None])
    return [replace(check, strength=check.strength.continued(below_knee)) for check in checks]


def held_margins(gearbox: Gearbox, units: Units) -> list[Array]:
    """For each mode, ln(static limit / stress) under the torque at standstill. Empty where that is not the peak."""
    if not gearbox.load.held_nm:
        return []
    checks = checks_of(gearbox, units, np.array([gearbox.load.held_nm]), np.array([_STANDSTILL_RPM]))
    return [np.log(check.strength.static_mpa / check.stress_mpa) for check in checks]


def peak_margins(gearbox: Gearbox, checks: list[Check]) -> Array:
    """For each of one unit's `level_checks`, ln(static limit / the peak stress that every life holds)."""
    levels = loaded_levels(gearbox)
    met = _sure_levels(gearbox, levels)
    margins = np.full((len(checks), 1, 1), np.inf)
    for of_mode, check in zip(margins, checks, strict=True):
        for flank in met:
            _within_static_limit(of_mode, check, *flank)
    return margins.ravel()


def spectrum_ratings(gearbox: Gearbox, checks: list[Check]) -> list[SpectrumRating]:
    """For each of one unit's `level_checks`."""
    levels, life = loaded_levels(gearbox), np.array([gearbox.case.life_hours])
    met, ratings = _sure_levels(gearbox, levels), []
    for mode, check in zip(gearbox.modes, checks, strict=True):
        flanks = _flanks(mode, check, levels, 1)
        reserves = [_reserve(gearbox, mode, check, *flank, life)[0] for flank in flanks]
        margins = [
            _within_static_limit(np.array([each]), check, *flank)[0] for each, flank in zip(reserves, met, strict=True)
        ]
        log_y, worse = np.zeros(1) + _log_reversal_factor(mode, check, levels, margins), int(np.argmin(reserves))
        on_flank, spectrum = flanks[worse]
        shares = np.zeros(len(levels.share))
        shares[on_flank] = damage_per_hour(spectrum, reserves[worse])[0]
        damage_sum = max(life.item() * float(damage_per_hour(each, -log_y).sum()) for _, each in flanks)
        ratings.append(SpectrumRating(np.exp(reserves[worse] + log_y).item(), damage_sum, shares / shares.sum()))
    return ratings


def _reserve(
    gearbox: Gearbox, mode: Mode, check: Check, on_flank: NDArray[np.bool_], spectrum: SortedLevels, hours: Array
) -> Array:
    """Miner's margin of one flank, as (times, units).

    Where speeds tilt the curve, the sum takes one slope for all levels. That must not make the whole load milder than
    its worst level is alone, on its own curve.
    """
    margins, curve = log_reserve(spectrum, hours), _rows(check.strength, on_flank)
    if len(np.atleast_2d(curve.slope)) == 1:
        return margins
    shape, curve = spectrum.order.shape[::-1], replace(curve, static_factor=np.inf)
    per_hour = mode.cycles_per_hour * loaded_levels(gearbox).share[on_flank, None]
    at_knee = np.log(curve.knee_mpa / check.stress_mpa[on_flank])
    alone = at_knee + curve.log_life_factor(per_hour * gearbox.case.life_hours)
    worst = np.broadcast_to(alone, shape).argmin(axis=0), np.arange(shape[1])
    at_knee, per_hour, slope = (np.broadcast_to(each, shape)[worst] for each in (at_knee, per_hour, curve.slope))
    own = at_knee + replace(curve, slope=slope).log_life_factor(per_hour * hours[:, None])
    return np.asarray(np.minimum(margins, own))


def _levels_met(gearbox: Gearbox, flank: Levels, draws: Array, hours: Array) -> NDArray[np.intp]:
    """How many of one flank's levels, from the lowest, each unit has met by each time: (times, units)."""
    per_hour, shares = 60 * gearbox.load.mean_speed_rpm, flank.share_at_or_above
    # The first load counts in full, as it does on an S-N curve.
    cycles = np.maximum(per_hour * hours, 1)[:, None]
    if gearbox.case.load.spectrum:
        # Every row of a spectrum happens within the required life. The far tail of a distribution need not.
        draws = draws * min(max(per_hour * gearbox.case.life_hours, 1) * shares[-1], 1)
    return np.searchsorted(-shares, -draws / cycles * (1 - 1e-12), side="right")


def _sure_levels(gearbox: Gearbox, levels: Levels) -> list[tuple[NDArray[np.bool_], NDArray[np.intp]]]:
    """Each flank's levels, and how many of them every unit has met by the required life."""
    life = np.array([gearbox.case.life_hours])
    return [(on_flank, _levels_met(gearbox, levels.where(on_flank), np.ones(1), life)) for on_flank in levels.flanks]


def _within_static_limit(margins: Array, check: Check, on_flank: NDArray[np.bool_], met: NDArray[np.intp]) -> Array:
    """Lowers (times, units) margins, in place, to ln(static limit / stress) at the worst of the levels met."""
    static = np.log(check.strength.static_mpa / check.stress_mpa)[on_flank]
    up_to = np.minimum.accumulate(np.vstack([np.full(static.shape[1], np.inf), static]))
    # At most times every unit has met every level, and nothing has to be looked up.
    early = int(np.searchsorted(met.min(axis=1), len(static)))
    cells = met[:early] * up_to.shape[1] + np.arange(up_to.shape[1])
    np.minimum(margins[:early], up_to.take(cells), out=margins[:early])
    np.minimum(margins[early:], up_to[-1], out=margins[early:])
    return margins


def _log_reversal_factor(mode: Mode, check: Check, levels: Levels, flanks: list[Array]) -> Values:
    """What reversal takes from the lesser of the two flanks' margins.

    A margin goes as stress over life factor, and the standards ask for torque over life factor. The two differ at a
    light load, whose stress is mostly dynamic. Each flank is weakened by the other's load, and the weaker counts, so
    that more cycles on either never help.
    """
    if len(flanks) < 2 or mode.failure.mode != "bending":
        return 0.0
    loads = []
    for on_flank, margins in zip(levels.flanks, flanks, strict=True):
        torque_nm = np.abs(levels.torque_nm[on_flank])
        # Of the levels that do the damage: one rare peak must not hide that the everyday load reverses in full.
        harm = levels.share[on_flank] * (torque_nm / torque_nm[-1]) ** TYPICAL_SLOPE
        loads.append(np.average(np.log(torque_nm[:, None] / check.stress_mpa[on_flank]), 0, harm) - margins)
    loss = mode.mesh.rater.reversal_loss[mode.side]
    first, second = (
        margins + np.log(reversal_factor(loss, np.exp(np.minimum(other - own, 0))))
        for margins, own, other in zip(flanks, loads, loads[::-1], strict=True)
    )
    return np.asarray(np.minimum(first, second) - np.minimum(*flanks))


def _flanks(mode: Mode, check: Check, levels: Levels, count: int) -> list[tuple[NDArray[np.bool_], SortedLevels]]:
    """The levels of each loaded flank, and their spectrum."""
    flanks = []
    for on_flank in levels.flanks:
        curve, cycles_per_hour = _rows(check.strength, on_flank), mode.cycles_per_hour * levels.share[on_flank]
        flanks.append((on_flank, spectrum_of(check.stress_mpa[on_flank], curve, cycles_per_hour, count)))
    return flanks


def _rows(curve: SNCurve, keep: NDArray[np.bool_]) -> SNCurve:
    """The curve at some levels only. A field that is the same at every level has no axis for them."""
    by_level = {
        name: value[keep] for name, value in vars(curve).items() if np.ndim(value) == 2 and len(value) == len(keep)
    }
    return replace(curve, **by_level)
