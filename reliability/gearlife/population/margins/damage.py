"""The damage method (ISO 6336-6): every unit runs the whole spectrum, until Miner's sum reaches 1."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.mechanics.gears.reversal import reversal_factor
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import checks_of
from gearlife.population.draw import Units, mean_unit
from gearlife.population.gearbox import Gearbox
from gearlife.population.load import Levels
from gearlife.population.margins.miner import SortedLevels, damage_shares, log_reserve, spectrum_of
from gearlife.population.margins.mode_margins import ModeMargins
from gearlife.population.parts import Mode


@dataclass(frozen=True)
class DamageSources:
    """For the mean unit and one mode: each level's part of the damage, and ln(static limit / peak stress)."""

    shares: Array
    static_margin: float


def loaded_levels(gearbox: Gearbox) -> Levels:
    levels = gearbox.load.levels
    return levels.where(levels.torque_nm != 0)


def damage_margins(gearbox: Gearbox, units: Units, hours: Array) -> list[ModeMargins]:
    levels = loaded_levels(gearbox)
    modes = []
    for mode, check in zip(gearbox.modes, _median_checks(gearbox, units, levels), strict=True):
        flanks = [log_reserve(spectrum, hours) for _, spectrum in _flanks(mode, check, levels, units.count)]
        margins = np.minimum.reduce(flanks)
        if len(flanks) == 2 and mode.failure.mode == "bending":
            margins += np.log(reversal_factor(mode.part.drawing.treatment, np.exp(-np.abs(flanks[0] - flanks[1]))))
        curve, shape = check.strength, (len(levels.share), units.count)
        harm = np.log(levels.share)[:, None] + curve.slope * np.log(check.stress_mpa / curve.knee_mpa)
        leading = np.broadcast_to(harm, shape).argmax(axis=0), np.arange(units.count)
        strength_mpa = curve.strength_mpa(mode.cycles_per_hour * gearbox.case.life_hours)
        modes.append(
            ModeMargins(margins, *(np.broadcast_to(v, shape)[leading] for v in (strength_mpa, check.stress_mpa)))
        )
    return modes


def damage_sources(gearbox: Gearbox) -> list[DamageSources]:
    """Shares go with `loaded_levels`, and are those at the point of failure, on the flank that fails first."""
    levels, life = loaded_levels(gearbox), np.array([gearbox.case.life_hours])
    sources = []
    for mode, check in zip(gearbox.modes, _median_checks(gearbox, mean_unit(gearbox), levels), strict=True):
        flanks = [(log_reserve(s, life)[0], on_flank, s) for on_flank, s in _flanks(mode, check, levels, 1)]
        reserve, on_flank, spectrum = min(flanks, key=lambda flank: flank[0].item())
        shares = np.zeros(len(levels.share))
        shares[on_flank] = damage_shares(spectrum, reserve)[0]
        static_margins = np.log(check.strength.knee_mpa * check.strength.static_factor / check.stress_mpa)[:, 0]
        # A spectrum's every row happens. The far tail of a law does not, unless the life holds a cycle of it.
        happens = (levels.share * mode.cycles_per_hour * life >= 1) | bool(gearbox.case.load.spectrum)
        sources.append(DamageSources(shares, float(static_margins[happens].min(initial=np.inf))))
    return sources


def _median_checks(gearbox: Gearbox, units: Units, levels: Levels) -> list[Check]:
    speed_rpm = levels.speed_rpm if np.ptp(levels.speed_rpm) else levels.speed_rpm[:1]
    checks = checks_of(gearbox, units, np.abs(levels.torque_nm)[:, None], speed_rpm[:, None])
    below_knee = gearbox.case.analysis.below_knee
    return [
        replace(check, strength=check.strength.scaled(np.exp(mode.median_shift)).continued(below_knee))
        for mode, check in zip(gearbox.modes, checks, strict=True)
    ]


def _flanks(mode: Mode, check: Check, levels: Levels, count: int) -> list[tuple[NDArray[np.bool_], SortedLevels]]:
    """The levels of each loaded flank, and their spectrum."""
    flanks = []
    for on_flank in (levels.torque_nm > 0, levels.torque_nm < 0):
        if on_flank.any():
            curve = _rows(check.strength, on_flank)
            cycles_per_hour = mode.cycles_per_hour * levels.share[on_flank]
            flanks.append((on_flank, spectrum_of(check.stress_mpa[on_flank], curve, cycles_per_hour, count)))
    return flanks


def _rows(curve: SNCurve, keep: NDArray[np.bool_]) -> SNCurve:
    """The curve at some levels only. A field that is the same at every level has no axis for them."""
    by_level = {
        name: value[keep] for name, value in vars(curve).items() if np.ndim(value) == 2 and len(value) == len(keep)
    }
    return replace(curve, **by_level)
