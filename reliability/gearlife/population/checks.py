"""Stress and strength of every mode, for a block of units under a load."""

from dataclasses import replace
from functools import partial, reduce
from typing import TypeAlias

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.gears.case_depth import CASE_DEPTH_RULES
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.standards.interface import Check, Duty, StageChecks
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.load_sharing import Sharing
from gearlife.population.parts import MeshModel, Mode, Part

# The load factors divide by the torque, and margins take the stress's logarithm. These stand for none of either.
NO_TORQUE_NM = 1e-9
NO_STRESS_MPA = 1e-9


ModeChecks: TypeAlias = dict[MeshModel, list[Check]]
"""A mode's checks in each of its meshes: one for each planet where those have loads of their own, and else one."""


def duty_of(mesh: MeshModel, units: Units, torque_nm: Array, speed_rpm: Array) -> Duty:
    """The mesh's load, before load sharing, from the torque and the speed on the fast shaft. Stages lose no power."""
    own_torque_nm = np.maximum(np.abs(torque_nm) * units.severity * mesh.drive.torque_gain, NO_TORQUE_NM)
    return Duty(
        own_torque_nm,
        speed_rpm / mesh.drive.speed_reduction,
        units.application_factor,
        mesh.force_misalignment_um(own_torque_nm),
        units.manufacturing_um[mesh],
    )


def contact_of(mesh: MeshModel, part: Part, pressure_mpa: Array) -> LineContact:
    half_tooth_mm = part.shape.pitch_thickness_mm / 2
    return LineContact(pressure_mpa, mesh.geometry.reduced_radius_mm, mesh.rater.contact_modulus_mpa, half_tooth_mm)


def checks_of(gearbox: Gearbox, units: Units, torque_nm: Array, speed_rpm: Array) -> list[ModeChecks]:
    """For each of `gearbox.modes`. Torque and speed are (units,), or (levels, 1) to load every unit alike."""
    duties = {mesh: duty_of(mesh, units, torque_nm, speed_rpm) for mesh in gearbox.meshes}
    rated = {mesh: [mesh.rater.check(units.layers_in(mesh), duties[mesh])] for mesh in duties if not mesh.sharing}
    for sharing in gearbox.sharings:
        of_stage = {mesh: duty for mesh, duty in duties.items() if mesh.sharing is sharing}
        rated |= _shared_among_planets(sharing, of_stage, units, np.where(torque_nm < 0, -1, 1))
    checks = []
    for mode in gearbox.modes:
        layer = units.layers[mode.part]
        y_case = _case_depth_factor(gearbox, mode, layer) if mode.failure.mode == "bending" else None
        checks.append(
            {
                mesh: [_unloading(check_of(mode, mesh, layer, each, y_case), duties[mesh]) for each in rated[mesh]]
                for mesh in mode.meshes
            }
        )
    return checks


def every_check(checks: ModeChecks) -> list[Check]:
    return [check for of_mesh in checks.values() for check in of_mesh]


def check_of(mode: Mode, mesh: MeshModel, layer: Layer, rated: StageChecks, y_case: Array | None) -> Check:
    """`rated` is the standard's answer for the mesh."""
    part, side = mode.part, mesh.parts.index(mode.part)
    if mode.failure.mode == "pitting":
        return rated.pitting[side]
    if mode.failure.mode == "deep_contact":
        assert part.deep_contact is not None
        return part.deep_contact.check(contact_of(mesh, part, rated.pitch_pressure_mpa), layer)
    check = rated.bending[side] if y_case is None else weakened(rated.bending[side], "y_case", y_case)
    if part.two_sided:
        return weakened(check, "y_a", part.drawing.reversed_bending_factor or 1 - mode.reversal_loss)
    return check


def weakened(check: Check, symbol: str, factor: Values) -> Check:
    """With its strength times a further factor."""
    return replace(check, strength=check.strength.scaled(factor), factors={**check.factors, symbol: factor})


def _case_depth_factor(gearbox: Gearbox, mode: Mode, layer: Layer) -> Array | None:
    if layer.treatment == "through_hardened":
        return None
    # Every rule rests on carburized steel: its residual stress, or GOST's depths for it.
    rule = CASE_DEPTH_RULES[gearbox.case.analysis.case_depth_factor]
    return np.ones(1) if layer.treatment == "nitrided" else rule(layer, mode.meshes[0].geometry.module_mm)


def _unloading(check: Check, duty: Duty) -> Check:
    """The formulas leave a dynamic load at zero torque, but an unloaded flank takes no damage."""
    if (unloaded := duty.torque_nm <= NO_TORQUE_NM).any():
        return replace(check, stress_mpa=np.where(unloaded, NO_STRESS_MPA, check.stress_mpa))
    return check


def _shared_among_planets(
    sharing: Sharing, duties: dict[MeshModel, Duty], units: Units, sign: Array
) -> dict[MeshModel, list[StageChecks]]:
    """K_gamma multiplies the load wherever K_A does, and both meshes take the larger K_v."""
    first, duty = next(iter(duties.items()))
    force_n = sign * first.geometry.tangential_force_n(duty.torque_nm) * duty.application_factor
    rated: dict[MeshModel, list[StageChecks]] = {mesh: [] for mesh in duties}
    for k_gamma in sharing.factors(units.sharing[sharing], force_n):
        shared = {
            mesh: replace(duty, application_factor=duty.application_factor * k_gamma) for mesh, duty in duties.items()
        }
        own = (mesh.rater.dynamic_factor(units.layers_in(mesh), duty) for mesh, duty in shared.items())
        computed = [k_v for k_v in own if k_v is not None]
        k_v = reduce(np.maximum, computed) if computed else None
        for mesh, duty in shared.items():
            answer = mesh.rater.check(units.layers_in(mesh), replace(duty, k_v=k_v))
            apart = partial(_with_factors, {"k_a": units.application_factor, "k_gamma": k_gamma})
            rated[mesh].append(replace(answer, pitting=answer.pitting.map(apart), bending=answer.bending.map(apart)))
    return rated


def _with_factors(factors: dict[str, Array], check: Check) -> Check:
    return replace(check, factors=factors | {key: value for key, value in check.factors.items() if key not in factors})
