"""The mean unit at the top torque: what a deterministic rating checks."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearlife.mechanics.gears.reversal import reversal_factor
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import checks_of
from gearlife.population.depth_profile import RatedDepths, rated_depths
from gearlife.population.draw import Units, mean_unit
from gearlife.population.gearbox import Gearbox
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

    def mode_rating(self, index: int) -> ModeRating:
        mode, check = self.gearbox.modes[index], self.checks[index]
        cycles = mode.cycles_per_hour * self.gearbox.case.life_hours
        stress_mpa, strength_mpa = check.stress_mpa.item(), check.strength.strength_mpa(cycles).item()
        factors = {**check.factors, "cycles": cycles, check.life_factor_symbol: check.life_factor(cycles)}
        (torque_nm, speed_rpm), reduction = self.loads[index], mode.mesh.reduction
        return ModeRating(
            **mode.failure.model_dump(),
            stress_mpa=stress_mpa,
            strength_mpa=strength_mpa,
            safety_factor=strength_mpa / stress_mpa,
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
    y_a = reversal_factor(mode.part.drawing.treatment, gearbox.load.reversal)
    return replace(check, strength=check.strength.scaled(y_a), factors={**check.factors, "y_a": y_a})
