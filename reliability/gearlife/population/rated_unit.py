"""The mean unit at the top torque: what a deterministic rating checks."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import isfinite
from typing import Any

import numpy as np

from gearlife.mechanics.gears.reversal import reversal_factor
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import checks_of
from gearlife.population.depth_profile import RatedDepths, rated_depths
from gearlife.population.draw import Units, mean_unit
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins.damage import (
    SpectrumRating,
    held_margins,
    level_checks,
    peak_margins,
    spectrum_ratings,
)
from gearlife.result.rating import ModeRating


@dataclass(frozen=True)
class RatedUnit:
    """The mean unit, with a check for each of the gearbox's modes, and the fast shaft's torque and speed behind it."""

    gearbox: Gearbox
    unit: Units
    checks: list[Check]
    loads: list[tuple[float, float]]

    @cached_property
    def depths(self) -> dict[int, RatedDepths]:
        """By the index of each deep contact mode."""
        return {
            index: rated_depths(self.gearbox, self.unit, mode, self.checks[index])
            for index, mode in enumerate(self.gearbox.modes)
            if mode.failure.mode == "deep_contact"
        }

    @cached_property
    def _level_checks(self) -> list[Check]:
        return level_checks(self.gearbox, self.unit)

    @cached_property
    def spectrum(self) -> list[SpectrumRating]:
        """Each mode under the whole load, by ISO 6336-6."""
        return spectrum_ratings(self.gearbox, self._level_checks)

    @cached_property
    def static_factors(self) -> list[float | None]:
        """Each mode's static limit over its peak stress. None where the mode has no static limit."""
        reversal = np.array([np.asarray(check.factors.get("y_a", 1.0)).item() for check in self.checks])
        factors = [[(check.strength.static_mpa / check.stress_mpa).item() for check in self.checks]]
        if self.gearbox.load.is_variable:
            factors.append(np.exp(peak_margins(self.gearbox, self._level_checks)) * reversal)
        if held := held_margins(self.gearbox, self.unit):
            factors.append(np.exp(held).ravel().tolist())
        return [factor if isfinite(factor) else None for factor in np.min(factors, axis=0).tolist()]

    def safety_factors(self, index: int) -> dict[str, Any]:
        """The fields that a rating and a result share."""
        mode, check, spectrum = self.gearbox.modes[index], self.checks[index], self.spectrum[index]
        strength_mpa = check.strength.strength_mpa(mode.cycles_per_hour * self.gearbox.case.life_hours)
        return {
            "safety_factor": (strength_mpa / check.stress_mpa).item(),
            "spectrum_safety_factor": spectrum.safety_factor,
            "damage_sum": spectrum.damage_sum,
            "static_safety_factor": self.static_factors[index],
        }

    def mode_rating(self, index: int) -> ModeRating:
        mode, check = self.gearbox.modes[index], self.checks[index]
        cycles = mode.cycles_per_hour * self.gearbox.case.life_hours
        stress_mpa, strength_mpa = check.stress_mpa.item(), check.strength.strength_mpa(cycles).item()
        factors = {**check.factors, "cycles": cycles, **check.life_factors(cycles)}
        (torque_nm, speed_rpm), reduction = self.loads[index], mode.mesh.reduction
        return ModeRating(
            **mode.failure.model_dump(),
            stress_mpa=stress_mpa,
            strength_mpa=strength_mpa,
            **self.safety_factors(index),
            pinion_torque_nm=torque_nm * reduction * self.gearbox.severity.mean,
            pinion_speed_rpm=speed_rpm / reduction,
            factors={symbol: np.asarray(value).item() for symbol, value in factors.items()},
            critical_depth_mm=self.depths[index].critical_mm if index in self.depths else None,
        )


def rated_unit(gearbox: Gearbox) -> RatedUnit:
    """Each mode takes the top torque. Where a lower one at another speed is worse for it, it takes that."""
    unit, (torque_nm, speed_rpm) = mean_unit(gearbox), gearbox.load.peaks_by_speed
    worst = [0] * len(gearbox.modes)
    if len(speed_rpm) > 1:
        worst = [
            int(
                np.argmax(
                    check.stress_mpa / check.strength.strength_mpa(mode.cycles_per_hour * gearbox.case.life_hours)
                )
            )
            for mode, check in zip(gearbox.modes, checks_of(gearbox, unit, torque_nm, speed_rpm), strict=True)
        ]
    at_load = {load: checks_of(gearbox, unit, torque_nm[[load]], speed_rpm[[load]]) for load in set(worst)}
    checks = [_with_reversal(gearbox, index, at_load[load][index]) for index, load in enumerate(worst)]
    return RatedUnit(gearbox, unit, checks, [(torque_nm[load].item(), speed_rpm[load].item()) for load in worst])


def _with_reversal(gearbox: Gearbox, index: int, check: Check) -> Check:
    mode = gearbox.modes[index]
    if mode.failure.mode != "bending" or not gearbox.load.reversal:
        return check
    cycles = mode.cycles_per_hour * gearbox.case.life_hours
    lesser, greater = sorted(
        float(np.max(torque_nm / np.exp(check.strength.log_life_factor(share * cycles))))
        for torque_nm, share in gearbox.load.flank_loads
    )
    y_a = reversal_factor(mode.mesh.rater.reversal_loss[mode.side], lesser / greater)
    return replace(check, strength=check.strength.scaled(y_a), factors={**check.factors, "y_a": y_a})
