"""The mean unit at the top torque: what a deterministic rating checks."""

from dataclasses import dataclass
from functools import cache, cached_property
from math import isfinite
from typing import Any

import numpy as np

from gearlife.mechanics.gears.reversal import reversal_factor
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import ModeChecks, checks_of, weakened
from gearlife.population.depth_profile import RatedDepths, rated_depths
from gearlife.population.draw import Units, mean_unit
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins.damage import (
    SpectrumRating,
    held_margins,
    level_checks,
    peak_margin,
    spectrum_rating,
)
from gearlife.population.parts import MeshModel, Mode
from gearlife.result.rating import ModeRating


@dataclass(frozen=True)
class RatedCheck:
    """A mode's check in one mesh, and the torque and speed of the gearbox's fast shaft behind it."""

    mode: Mode
    mesh: MeshModel
    check: Check
    torque_nm: float
    speed_rpm: float
    cycles: float

    @cached_property
    def strength_mpa(self) -> float:
        return self.check.strength.strength_mpa(self.cycles).item()

    @property
    def safety_factor(self) -> float:
        return self.strength_mpa / self.check.stress_mpa.item()


@dataclass(frozen=True)
class RatedUnit:
    """The mean unit. `by_mesh` has, for each of the gearbox's modes, its check in each of its meshes."""

    gearbox: Gearbox
    unit: Units
    by_mesh: list[list[RatedCheck]]

    @cached_property
    def governing(self) -> list[RatedCheck]:
        return [min(own, key=lambda rated: rated.safety_factor) if own[1:] else own[0] for own in self.by_mesh]

    @property
    def checks(self) -> list[Check]:
        return [rated.check for rated in self.governing]

    @cached_property
    def depths(self) -> dict[int, RatedDepths]:
        """By the index of each deep contact mode."""
        governing = enumerate(self.governing)
        return {index: self._depths(rated) for index, rated in governing if rated.mode.failure.mode == "deep_contact"}

    @cached_property
    def spectrum(self) -> list[SpectrumRating]:
        """Each mode under the whole load, by ISO 6336-6."""
        return [
            spectrum_rating(self.gearbox, *each) for each in zip(self.gearbox.modes, self._level_checks, strict=True)
        ]

    @cached_property
    def static_factors(self) -> list[float | None]:
        """Each mode's static limit over its peak stress. None where the mode has no static limit."""
        held, factors = held_margins(self.gearbox, self.unit), []
        for index, (mode, own) in enumerate(zip(self.gearbox.modes, self.by_mesh, strict=True)):
            found = [(rated.check.strength.static_mpa / rated.check.stress_mpa).item() for rated in own]
            if self.gearbox.load.is_variable:
                reversal = own[0].check.factors.get("y_a", 1.0) if mode.suffers_from_reversal else 1.0
                found.append(float(np.exp(peak_margin(self.gearbox, mode, self._level_checks[index])) * reversal))
            if held:
                found.append(np.exp(held[index]).item())
            factors.append(min(found) if isfinite(min(found)) else None)
        return factors

    def safety_factors(self, index: int) -> dict[str, Any]:
        """The fields that a rating and a result share."""
        rated, spectrum = self.governing[index], self.spectrum[index]
        return {
            "count": rated.mode.count,
            "mesh": rated.mesh.name,
            "safety_factor": rated.safety_factor,
            "spectrum_safety_factor": spectrum.safety_factor,
            "damage_sum": spectrum.damage_sum,
            "static_safety_factor": self.static_factors[index],
        }

    def mode_rating(self, index: int, mesh: MeshModel | None = None) -> ModeRating:
        """In the mesh that governs, or in the one named. The factors of the whole load are the gear's either way."""
        rated = next((each for each in self.by_mesh[index] if each.mesh is mesh), self.governing[index])
        check, reduction = rated.check, rated.mesh.drive.shaft_reduction
        factors = {**check.factors, "cycles": rated.cycles, **check.life_factors(rated.cycles)}
        depths = self.depths.get(index)
        if depths and rated is not self.governing[index]:
            depths = self._depths(rated)
        return ModeRating(
            **rated.mode.failure.model_dump(),
            stress_mpa=check.stress_mpa.item(),
            strength_mpa=rated.strength_mpa,
            **self.safety_factors(index) | {"mesh": rated.mesh.name, "safety_factor": rated.safety_factor},
            pinion_torque_nm=rated.torque_nm * reduction * self.gearbox.severity.mean,
            pinion_speed_rpm=rated.speed_rpm / reduction,
            factors={symbol: np.asarray(value).item() for symbol, value in factors.items()},
            critical_depth_mm=depths.critical_mm if depths else None,
        )

    @cached_property
    def _level_checks(self) -> list[ModeChecks]:
        return level_checks(self.gearbox, self.unit)

    def _depths(self, rated: RatedCheck) -> RatedDepths:
        return rated_depths(self.gearbox, self.unit, rated.mode, rated.mesh, rated.check)


def rated_unit(gearbox: Gearbox) -> RatedUnit:
    """Each mode takes the top torque, and the most loaded planet. Where a lower torque at another speed is worse for
    it, it takes that.
    """
    unit, (torque_nm, speed_rpm) = mean_unit(gearbox), gearbox.load.peaks_by_speed
    at_every_load = checks_of(gearbox, unit, torque_nm, speed_rpm)

    @cache
    def at_load(load: int) -> list[ModeChecks]:
        return at_every_load if len(torque_nm) == 1 else checks_of(gearbox, unit, torque_nm[[load]], speed_rpm[[load]])

    def rated(index: int, mode: Mode, mesh: MeshModel) -> RatedCheck:
        cycles = mode.cycles_per_hour * gearbox.case.life_hours
        used = [check.stress_mpa / check.strength.strength_mpa(cycles) for check in at_every_load[index][mesh]]
        planet, load = divmod(int(np.argmax(used)), len(torque_nm))
        check = _with_reversal(gearbox, mode, at_load(load)[index][mesh][planet], cycles)
        return RatedCheck(mode, mesh, check, torque_nm[load].item(), speed_rpm[load].item(), cycles)

    by_mesh = [[rated(index, mode, mesh) for mesh in mode.meshes] for index, mode in enumerate(gearbox.modes)]
    return RatedUnit(gearbox, unit, by_mesh)


def _with_reversal(gearbox: Gearbox, mode: Mode, check: Check, cycles: float) -> Check:
    if not mode.suffers_from_reversal or not gearbox.load.reversal:
        return check
    lesser, greater = sorted(
        float(np.max(torque_nm / np.exp(check.strength.log_life_factor(share * cycles))))
        for torque_nm, share in gearbox.load.flank_loads
    )
    return weakened(check, "y_a", reversal_factor(mode.reversal_loss, lesser / greater))
