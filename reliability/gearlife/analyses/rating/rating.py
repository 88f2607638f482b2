"""The deterministic rating: the Monte Carlo's own formulas, on the mean unit at the top torque."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import degrees

import numpy as np

from gearlife.case.model import Case
from gearlife.mechanics.gears.geometry import GearShape
from gearlife.mechanics.gears.reversal import reversal_factor
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import checks_of, duty_of
from gearlife.population.depth_profile import RatedDepths, rated_depths
from gearlife.population.draw import Units, mean_unit
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.population.notes import case_assumptions, case_warnings
from gearlife.result.codes import Code
from gearlife.result.parts import Note
from gearlife.result.rating import GearGeometry, ModeRating, Rating, StageGeometry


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
        (torque_nm, speed_rpm), reduction = self.loads[index], self.gearbox.stages[mode.stage_index].reduction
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
    checks = [_with_reversal(gearbox, unit, index, at_load[load][index]) for index, load in enumerate(worst)]
    return RatedUnit(gearbox, unit, checks, [(torque_nm[load].item(), speed_rpm[load].item()) for load in worst])


def _with_reversal(gearbox: Gearbox, unit: Units, index: int, check: Check) -> Check:
    mode = gearbox.modes[index]
    if mode.failure.mode != "bending" or not gearbox.load.reversal:
        return check
    y_a = reversal_factor(unit.stages[mode.stage_index].layers[mode.gear_index].treatment, gearbox.load.reversal)
    return replace(check, strength=check.strength.scaled(y_a), factors={**check.factors, "y_a": y_a})


def rate(case: Case) -> Rating:
    """The standard's own check: stress, strength and safety factor for every mode.

    Uncertain inputs are at their mean, and the top torque acts for all cycles. An uncertain manufacturing misalignment
    is at the standard's design value. Raises `InputError` for a gearbox that cannot be rated.
    """
    gearbox = gearbox_of(case, rating_only=True)
    rated = rated_unit(gearbox)
    basis = Note(
        code=Code.RATING_BASIS,
        message="Uncertain inputs are at their mean, the top torque acts for all cycles, and the manufacturing "
        "misalignment is the standard's design value unless the case fixes it. No required safety factor is applied.",
    )
    return Rating(
        name=case.name,
        life_hours=case.life_hours,
        standard=case.analysis.standard,
        modes=[rated.mode_rating(index) for index in range(len(gearbox.modes))],
        stages=[_stage_geometry(rated, index) for index in range(len(gearbox.stages))],
        assumptions=[basis, *case_assumptions(gearbox, rated.unit)],
        warnings=case_warnings(gearbox, rated.unit),
    )


def _stage_geometry(rated: RatedUnit, index: int) -> StageGeometry:
    stage = rated.gearbox.stages[index]
    mesh, duty = stage.mesh, duty_of(stage, rated.unit.stages[index], rated.unit, *rated.gearbox.load.peak)
    return StageGeometry(
        stage=index + 1,
        ratio=mesh.ratio,
        center_distance_mm=mesh.center_distance_mm,
        working_pressure_angle_deg=degrees(mesh.working_pressure_angle),
        face_width_mm=mesh.face_width_mm,
        transverse_contact_ratio=mesh.transverse_contact_ratio,
        overlap_ratio=mesh.overlap_ratio,
        reduced_radius_mm=mesh.reduced_radius_mm,
        pinion=_gear_geometry(mesh.gears.pinion),
        wheel=_gear_geometry(mesh.gears.wheel),
        pinion_torque_nm=duty.torque_nm.item(),
        pinion_speed_rpm=duty.speed_rpm.item(),
        pitch_speed_m_s=mesh.pitch_speed_m_s(duty.speed_rpm).item(),
        tangential_force_n=mesh.tangential_force_n(duty.torque_nm).item(),
    )


def _gear_geometry(shape: GearShape) -> GearGeometry:
    return GearGeometry.model_validate(shape, from_attributes=True)
