"""The assumptions and warnings that follow from the case itself, before any sampling."""

from collections.abc import Iterable, Iterator
from math import hypot

import numpy as np

from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.gears.feasibility import geometry_warnings
from gearlife.mechanics.standards import EMPIRICAL_STANDARDS
from gearlife.mechanics.standards.interface import Duty
from gearlife.population.checks import duty_of
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.layer_notes import layer_assumptions, layer_warnings, scatter_warnings
from gearlife.population.parts import MeshModel
from gearlife.result.codes import Code
from gearlife.result.parts import Note

# Bending limits below these lie among ISO's sigma_Flim, which is half of what the key takes.
_SIGMA_FLIM_MPA: dict[Treatment, float] = {
    "carburized": 560,
    "carbonitrided": 560,
    "nitrided": 480,
    "induction_hardened": 400,
}
_CASE_DEPTH_WORDS = {
    "profile": "The case depth scales the bending limit by our own local-strength model, which no test has validated.",
    "gost_step": "The bending limit falls to 0.75 where case depth or core hardness is outside GOST's process notes.",
    "none": "The case depth has no effect on the bending limit.",
}


def case_assumptions(gearbox: Gearbox, unit: Units) -> list[Note]:
    """Those that a rating and an assessment share. `unit` is the mean unit."""
    case = gearbox.case
    methods = {type(part.deep_contact): part.deep_contact for part in gearbox.parts}
    notes = [note for method in methods.values() for note in method.assumptions()]
    if any(part.drawing.treatment != "nitrided" for part in gearbox.parts):
        notes.append(Note(code=Code.CASE_DEPTH_FACTOR, message=_CASE_DEPTH_WORDS[case.analysis.case_depth_factor]))
    if case.load.origin:
        notes.append(Note(code=Code.LOAD_FILE, message=case.load.origin.description))
        notes += [Note(code=Code.LOAD_FILE, message=line) for line in case.load.origin.columns]
    if case.load.application_factor == 1:
        notes.append(Note(code=Code.APPLICATION_FACTOR, message="K_A is 1: the load as given holds every shock."))
    if gearbox.load.reversal > 0.01:
        notes.append(
            Note(
                code=Code.REVERSAL,
                message=f"The torque reverses, up to {100 * gearbox.load.reversal:.0f} % of its top. Safety factors "
                "and the damage method weaken the root for that by GOST's Y_A, under any standard.",
            )
        )
    if len(gearbox.load.peaks_by_speed[1]) > 1:
        notes.append(
            Note(
                code=Code.RATED_SPEED,
                message="Each safety factor is the least among the top torques of the spectrum's speeds.",
            )
        )
    if len(gearbox.meshes) > 1:
        notes.append(Note(code=Code.NO_LOSSES, message="Every stage carries the full power: no losses and no split."))
    for mesh in gearbox.meshes:
        notes += _of_stage(mesh.stage, _mesh_assumptions(mesh, unit))
        if _counts_force(gearbox, mesh):
            notes += _of_stage(mesh.stage, mesh.force.assumptions())
    return notes


def case_warnings(gearbox: Gearbox, unit: Units) -> list[Note]:
    levels, (peak_nm, peak_rpm) = gearbox.load.levels, gearbox.load.peak
    # An unbounded law's far tail is no operating point, and zero torque loads nothing.
    in_range = levels.where((levels.torque_nm != 0) & (np.abs(levels.torque_nm) <= peak_nm))
    torque_nm, speed_rpm = np.append(np.abs(in_range.torque_nm), peak_nm), np.append(in_range.speed_rpm, peak_rpm)
    notes = [Note(code=Code.FILE_IN_DOUBT, message=message) for message in gearbox.case.file_warnings]
    notes += _load_warnings(gearbox)
    for mesh in gearbox.meshes:
        duty = duty_of(mesh, unit, torque_nm, speed_rpm)
        notes += _of_stage(mesh.stage, _mesh_warnings(mesh, unit, duty))
        if _counts_force(gearbox, mesh):
            notes += _of_stage(mesh.stage, mesh.force.warnings(float(duty.torque_nm.max())))
    return notes


def _counts_force(gearbox: Gearbox, mesh: MeshModel) -> bool:
    return mesh.drawing.factors.k_h_beta is None and gearbox.case.analysis.standard not in EMPIRICAL_STANDARDS


def _of_stage(number: int, notes: Iterable[Note]) -> list[Note]:
    return [Note(code=note.code, message=f"Stage {number}: {note.message}") for note in notes]


def _mesh_assumptions(mesh: MeshModel, unit: Units) -> Iterator[Note]:
    yield from mesh.rater.assumptions(unit.layers_in(mesh))
    for part in mesh.parts:
        yield from layer_assumptions(part.name, part.laws)
        if part.drawing.treatment == "nitrided":
            yield Note(
                code=Code.NITRIDED,
                message=f"the {part.name} is nitrided, so its deep contact is by GOST's nitrided method whatever "
                "analysis.deep_contact says. Its bending limit is the standard's for a normal nitriding depth, with no "
                "case-depth factor: a layer that is too thin for the root is not detected.",
            )


def _mesh_warnings(mesh: MeshModel, unit: Units, duty: Duty) -> Iterator[Note]:
    yield from geometry_warnings(mesh.drawing, mesh.geometry)
    yield from mesh.rater.warnings(unit.layers_in(mesh), duty)
    for part in mesh.parts:
        name, gear = part.name, part.drawing
        yield from layer_warnings(name, part.laws)
        yield from scatter_warnings(name, part.laws)
        yield from part.deep_contact.warnings(name, unit.layers[part], mesh.geometry.reduced_radius_mm)
        if gear.bending_limit_mpa and gear.bending_limit_mpa < _SIGMA_FLIM_MPA[gear.treatment]:
            yield Note(
                code=Code.BENDING_LIMIT_SCALE,
                message=f"the {name}'s bending_limit_mpa of {gear.bending_limit_mpa:g} looks like ISO's sigma_Flim. "
                f"The key takes sigma_FE, which is twice that: {2 * gear.bending_limit_mpa:g}.",
            )
    misalignment, made_um = mesh.drawing.misalignment, mesh.manufacturing_um
    if not made_um.is_fixed and max(-made_um.low, made_um.high) > 1.25 * hypot(*mesh.rater.lead_tolerances_um):
        yield Note(
            code=Code.DESIGN_MISALIGNMENT,
            message=f"misalignment.manufacturing_um reaches {max(-made_um.low, made_um.high):.3g} um, well beyond the "
            "grade's lead tolerances. Probabilities use it, but safety factors use the standard's smaller design "
            "value: give a plain number to rate with yours.",
        )
    gives_misalignment = misalignment.has_force or misalignment.manufacturing_um is not None
    if mesh.drawing.factors.k_h_beta is not None and gives_misalignment:
        yield Note(code=Code.MISALIGNMENT_UNUSED, message="factors.k_h_beta is fixed, so misalignment has no effect.")


def _load_warnings(gearbox: Gearbox) -> Iterator[Note]:
    load = gearbox.case.load
    if load.origin:
        yield from (Note(code=Code.LOAD_FILE, message=message) for message in load.origin.warnings)
    if not load.spectrum:
        return
    if load.speed_rpm and all(row.speed_rpm not in (None, load.speed_rpm) for row in load.spectrum):
        yield Note(
            code=Code.SPEED_UNUSED, message="Every row of the spectrum has its own speed; load.speed_rpm is unused."
        )
    held_nm = max(
        (abs(load.torque_of(row)) for row in load.spectrum if row.share > 0 and not load.speed_of(row)), default=0
    )
    if held_nm > 1.001 * gearbox.load.peak[0].item() * gearbox.load.step_up:
        yield Note(
            code=Code.STANDSTILL_TORQUE,
            message=f"The largest torque, {held_nm:.6g} N m, acts at standstill. It makes no cycles and is not rated: "
            "check the static strength separately.",
        )
