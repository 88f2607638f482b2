"""Stress and strength of every mode, for a block of units under a load."""

from dataclasses import replace

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.gears.case_depth import CASE_DEPTH_RULES
from gearlife.mechanics.standards.interface import Check, Duty
from gearlife.population.draw import StageUnits, Units
from gearlife.population.gearbox import Gearbox, StageModel

# The load factors divide by the torque, and margins take the stress's logarithm. These stand for none of either.
NO_TORQUE_NM = 1e-9
NO_STRESS_MPA = 1e-9


def duty_of(stage: StageModel, made: StageUnits, units: Units, torque_nm: Array, speed_rpm: Array) -> Duty:
    """The stage's load, from the size of the torque and the speed on the fast shaft. Stages lose no power."""
    pinion_torque_nm = np.maximum(torque_nm * units.severity * stage.reduction, NO_TORQUE_NM)
    return Duty(
        pinion_torque_nm,
        speed_rpm / stage.reduction,
        units.application_factor,
        stage.force_misalignment_um(pinion_torque_nm),
        made.manufacturing_um,
    )


def contact_of(stage: StageModel, gear: int, pressure_mpa: Array) -> LineContact:
    half_tooth_mm = stage.mesh.gears[gear].pitch_thickness_mm / 2
    return LineContact(pressure_mpa, stage.mesh.reduced_radius_mm, stage.rater.contact_modulus_mpa, half_tooth_mm)


def checks_of(gearbox: Gearbox, units: Units, torque_nm: Array, speed_rpm: Array) -> list[Check]:
    """One check for each of `gearbox.modes`. Torque and speed are (units,), or (levels, 1) to load every unit alike."""
    case_depth_factor = CASE_DEPTH_RULES[gearbox.case.analysis.case_depth_factor]
    checks: list[Check] = []
    for stage, made in zip(gearbox.stages, units.stages, strict=True):
        duty = duty_of(stage, made, units, torque_nm, speed_rpm)
        rated = stage.rater.check(made.layers, duty)
        of_stage = list(rated.pitting)
        for check, layer in zip(rated.bending, made.layers, strict=True):
            # Every rule rests on carburized steel: its residual stress, or GOST's depths for it.
            y_case = np.ones(1) if layer.treatment == "nitrided" else case_depth_factor(layer, stage.mesh.module_mm)
            factors = {**check.factors, "y_case": y_case}
            of_stage.append(replace(check, strength=check.strength.scaled(y_case), factors=factors))
        for gear, (method, layer) in enumerate(zip(stage.deep_contact, made.layers, strict=True)):
            of_stage.append(method.check(contact_of(stage, gear, rated.pitch_pressure_mpa), layer))

        # The formulas leave a dynamic load at zero torque, but an unloaded flank takes no damage.
        unloaded = duty.torque_nm <= NO_TORQUE_NM
        if unloaded.any():
            of_stage = [replace(c, stress_mpa=np.where(unloaded, NO_STRESS_MPA, c.stress_mpa)) for c in of_stage]
        checks += of_stage
    return checks
