"""Stress and strength of every mode, for a block of units under a load."""

from dataclasses import replace

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.gears.case_depth import CASE_DEPTH_RULES
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.standards.interface import Check, Duty, StageChecks
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.parts import MeshModel, Mode

# The load factors divide by the torque, and margins take the stress's logarithm. These stand for none of either.
NO_TORQUE_NM = 1e-9
NO_STRESS_MPA = 1e-9


def duty_of(mesh: MeshModel, units: Units, torque_nm: Array, speed_rpm: Array) -> Duty:
    """The mesh's load, from the size of the torque and the speed on the fast shaft. Stages lose no power."""
    own_torque_nm = np.maximum(torque_nm * units.severity * mesh.reduction, NO_TORQUE_NM)
    return Duty(
        own_torque_nm,
        speed_rpm / mesh.reduction,
        units.application_factor,
        mesh.force_misalignment_um(own_torque_nm),
        units.manufacturing_um[mesh],
    )


def contact_of(mode: Mode, pressure_mpa: Array) -> LineContact:
    radius_mm, half_tooth_mm = mode.mesh.geometry.reduced_radius_mm, mode.part.shape.pitch_thickness_mm / 2
    return LineContact(pressure_mpa, radius_mm, mode.mesh.rater.contact_modulus_mpa, half_tooth_mm)


def checks_of(gearbox: Gearbox, units: Units, torque_nm: Array, speed_rpm: Array) -> list[Check]:
    """One check for each of `gearbox.modes`. Torque and speed are (units,), or (levels, 1) to load every unit alike."""
    duties = {mesh: duty_of(mesh, units, torque_nm, speed_rpm) for mesh in gearbox.meshes}
    rated = {mesh: mesh.rater.check(units.layers_in(mesh), duty) for mesh, duty in duties.items()}
    checks = []
    for mode in gearbox.modes:
        check = check_of(gearbox, mode, units.layers[mode.part], rated[mode.mesh])
        # The formulas leave a dynamic load at zero torque, but an unloaded flank takes no damage.
        if (unloaded := duties[mode.mesh].torque_nm <= NO_TORQUE_NM).any():
            check = replace(check, stress_mpa=np.where(unloaded, NO_STRESS_MPA, check.stress_mpa))
        checks.append(check)
    return checks


def check_of(gearbox: Gearbox, mode: Mode, layer: Layer, rated: StageChecks) -> Check:
    """`rated` is the standard's answer for the mode's mesh."""
    if mode.failure.mode == "pitting":
        return rated.pitting[mode.side]
    if mode.failure.mode == "deep_contact":
        return mode.part.deep_contact.check(contact_of(mode, rated.pitch_pressure_mpa), layer)
    check, rule = rated.bending[mode.side], CASE_DEPTH_RULES[gearbox.case.analysis.case_depth_factor]
    # Every rule rests on carburized steel: its residual stress, or GOST's depths for it.
    y_case = np.ones(1) if layer.treatment == "nitrided" else rule(layer, mode.mesh.geometry.module_mm)
    return replace(check, strength=check.strength.scaled(y_case), factors={**check.factors, "y_case": y_case})
