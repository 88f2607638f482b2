"""The assumptions and warnings that follow from the case itself, before any sampling."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gearlife.arrays import Array
from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.gears.feasibility import geometry_warnings
from gearlife.mechanics.standards import EMPIRICAL_STANDARDS
from gearlife.mechanics.standards.interface import Duty
from gearlife.population.checks import duty_of
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.heat_treatment import LayerLaws
from gearlife.population.layer_notes import gost_step_warnings, layer_assumptions, layer_warnings, scatter_warnings
from gearlife.population.parts import MeshModel, Part
from gearlife.result.codes import Code
from gearlife.result.parts import Note
from gearlife.result.words import NOT_COVERED

# Bending limits below these lie among ISO's sigma_Flim, which is half of what the key takes.
_SIGMA_FLIM_MPA: dict[Treatment, float] = {
    "carburized": 560,
    "carbonitrided": 560,
    "nitrided": 480,
    "induction_hardened": 400,
}
SCUFFING_SPEED_M_S = 25
_REVERSAL_WORDS = {
    True: "GOST's Y_A",
    False: "a factor of 0.7 at full reversal, as the standard has it, and in proportion below that, which is our "
    "assumption",
}
_CASE_DEPTH_WORDS = {
    "profile": "The case depth scales the bending limit by our own local-strength model, which no test has validated.",
    "gost_step": "The bending limit falls to 0.75 where case depth or core hardness is outside GOST's process notes.",
    "none": "The case depth has no effect on the bending limit.",
}


def case_assumptions(gearbox: Gearbox, unit: Units) -> list[Note]:
    """Those that a rating and an assessment share. `unit` is the mean unit."""
    case = gearbox.case
    methods = {type(part.deep_contact): part.deep_contact for part in gearbox.parts if part.deep_contact}
    notes = [Note(code=Code.NOT_COVERED, message=NOT_COVERED)]
    notes += [note for method in methods.values() for note in method.assumptions()]
    if any(part.drawing.treatment not in ("nitrided", "through_hardened") for part in gearbox.parts):
        notes.append(Note(code=Code.CASE_DEPTH_FACTOR, message=_CASE_DEPTH_WORDS[case.analysis.case_depth_factor]))
    if any(mesh.geometry.is_internal for mesh in gearbox.meshes):
        message = "The case has an internal gear, so it is rated by ISO 6336, and not by GOST or AGMA."
        notes.append(Note(code=Code.STANDARD_FOR_INTERNAL, message=message))
    if case.load.origin:
        notes.append(Note(code=Code.LOAD_FILE, message=case.load.origin.description))
        notes += [Note(code=Code.LOAD_FILE, message=line) for line in case.load.origin.columns]
    if case.load.ratio != 1:
        notes.append(_ratio_note(gearbox))
    if case.load.application_factor == 1:
        notes.append(Note(code=Code.APPLICATION_FACTOR, message="K_A is 1: the load as given holds every shock."))
    if gearbox.load.reversal > 0.01:
        notes.append(
            Note(
                code=Code.REVERSAL,
                message=f"The torque reverses, up to {100 * gearbox.load.reversal:.0f} % of its top. Safety factors "
                "and the damage method weaken the root for that by "
                f"{_REVERSAL_WORDS[case.analysis.standard == 'gost']}. Each direction counts with its load over its "
                "life factor, so a rare reversal counts for little.",
            )
        )
    if len(gearbox.load.peaks_by_speed[1]) > 1:
        notes.append(
            Note(
                code=Code.RATED_SPEED,
                message="Each safety factor is the least among the top torques of the spectrum's speeds.",
            )
        )
    if len(gearbox.stages) > 1:
        notes.append(Note(code=Code.NO_LOSSES, message="Every stage carries the full power: no losses and no split."))
    for stage in gearbox.stages:
        by_mesh = {mesh: list(_mesh_assumptions(gearbox, mesh, unit)) for mesh in stage.meshes}
        notes += _of_stage(stage.number, [*stage.assumptions, *_of_meshes(by_mesh)])
    return notes


def case_warnings(gearbox: Gearbox, unit: Units) -> list[Note]:
    levels, (peak_nm, peak_rpm) = gearbox.load.levels, gearbox.load.peak
    # An unbounded law's far tail is no operating point, and zero torque loads nothing.
    in_range = levels.where((levels.torque_nm != 0) & (np.abs(levels.torque_nm) <= peak_nm))
    torque_nm, speed_rpm = np.append(np.abs(in_range.torque_nm), peak_nm), np.append(in_range.speed_rpm, peak_rpm)
    notes = [Note(code=Code.FILE_IN_DOUBT, message=message) for message in gearbox.case.file_warnings]
    notes += [*_load_warnings(gearbox), *_idler_warnings(gearbox)]
    for stage in gearbox.stages:
        by_mesh = {
            mesh: list(_mesh_warnings(gearbox, mesh, unit, _rated_duty(mesh, unit, torque_nm, speed_rpm)))
            for mesh in stage.meshes
        }
        notes += _of_stage(stage.number, [*stage.warnings, *_of_meshes(by_mesh)])
    return notes


def _rated_duty(mesh: MeshModel, unit: Units, torque_nm: Array, speed_rpm: Array) -> Duty:
    """That of the most loaded planet."""
    duty = duty_of(mesh, unit, torque_nm, speed_rpm)
    if not mesh.sharing:
        return duty
    force_n = mesh.geometry.tangential_force_n(duty.torque_nm) * duty.application_factor
    k_gamma = np.max(mesh.sharing.factors(unit.sharing[mesh.sharing], force_n), axis=0)
    return replace(duty, application_factor=duty.application_factor * k_gamma)


def _counts_force(gearbox: Gearbox, mesh: MeshModel) -> bool:
    return mesh.drawing.factors.k_h_beta is None and gearbox.case.analysis.standard not in EMPIRICAL_STANDARDS


def _of_stage(number: int, notes: Iterable[Note]) -> list[Note]:
    return [Note(code=note.code, message=f"Stage {number}: {note.message}") for note in notes]


def _of_meshes(by_mesh: dict[MeshModel, list[Note]]) -> Iterator[Note]:
    """What a stage's meshes both say is said once. The rest names its mesh."""
    said: list[Note] = []
    for mesh, notes in by_mesh.items():
        for note in notes:
            if not all(note in other for other in by_mesh.values()):
                # A gear that has only this mesh needs no more words.
                own = note.message.startswith(tuple(f"the {part.name}" for part in mesh.parts if not part.two_sided))
                yield note if own else Note(code=note.code, message=mesh.whereabouts + note.message)
            elif note not in said:
                yield note
        said += notes


def _mesh_assumptions(gearbox: Gearbox, mesh: MeshModel, unit: Units) -> Iterator[Note]:
    yield from mesh.rater.assumptions(unit.layers_in(mesh))
    if mesh.rated_manufacturing_um is not None and not mesh.manufacturing_um.is_fixed:
        yield Note(
            code=Code.RATED_MISALIGNMENT,
            message=f"safety factors take a manufacturing misalignment of {mesh.rated_manufacturing_um:.3g} um. That "
            "is the worse end of its distribution, 3 standard deviations from the mean.",
        )
    for part in mesh.parts:
        yield from layer_assumptions(part.name, part.laws)
        if part.drawing.treatment == "nitrided":
            yield Note(
                code=Code.NITRIDED,
                message=f"the {part.name} is nitrided, so its deep contact is by GOST's nitrided method whatever "
                "analysis.deep_contact says. Its bending limit is the standard's for a normal nitriding depth, with no "
                "case-depth factor: a layer that is too thin for the root is not detected.",
            )
        if part.two_sided:
            factor = part.drawing.reversed_bending_factor or 1 - mesh.rater.reversal_loss[mesh.parts.index(part)]
            yield Note(
                code=Code.TWO_SIDED_ROOT,
                message=f"the {part.name}'s root is loaded from both sides in every turn, at the higher stress of its "
                f"two meshes. That leaves {factor:g} of its bending strength (reversed_bending_factor).",
            )
    if _counts_force(gearbox, mesh):
        yield from mesh.force.assumptions()


def _mesh_warnings(gearbox: Gearbox, mesh: MeshModel, unit: Units, duty: Duty) -> Iterator[Note]:
    yield from geometry_warnings(mesh.drawing, mesh.geometry)
    yield from mesh.rater.warnings(unit.layers_in(mesh), duty)
    for part in mesh.parts:
        name, gear = part.name, part.drawing
        yield from layer_warnings(name, part.laws)
        yield from scatter_warnings(name, part.laws)
        if part.deep_contact:
            yield from part.deep_contact.warnings(name, unit.layers[part], mesh.geometry.reduced_radius_mm)
        if gear.bending_limit_mpa and gear.bending_limit_mpa < _SIGMA_FLIM_MPA.get(gear.treatment, 0):
            yield Note(
                code=Code.BENDING_LIMIT_SCALE,
                message=f"the {name}'s bending_limit_mpa of {gear.bending_limit_mpa:g} looks like ISO's sigma_Flim. "
                f"The key takes sigma_FE, which is twice that: {2 * gear.bending_limit_mpa:g}.",
            )
    if (speed_m_s := float(mesh.geometry.pitch_speed_m_s(duty.speed_rpm).max())) > SCUFFING_SPEED_M_S:
        yield Note(
            code=Code.SCUFFING,
            message=f"the pitch speed reaches {speed_m_s:.0f} m/s. Above {SCUFFING_SPEED_M_S} m/s scuffing may come "
            "before any fatigue failure, and it is not covered: check it separately.",
        )
    misalignment = mesh.drawing.misalignment
    gives_misalignment = misalignment.has_force or misalignment.manufacturing_um is not None
    if mesh.drawing.factors.k_h_beta is not None and gives_misalignment:
        yield Note(code=Code.MISALIGNMENT_UNUSED, message="factors.k_h_beta is fixed, so misalignment has no effect.")
    for part in mesh.parts if gearbox.case.analysis.case_depth_factor == "gost_step" else ():
        if isinstance(part.laws, LayerLaws):
            yield from gost_step_warnings(part.name, part.laws, mesh.geometry.module_mm)
    if _counts_force(gearbox, mesh):
        yield from mesh.force.warnings(mesh.drive.curve_gear, float(duty.torque_nm.max()) * mesh.drive.curve_gain)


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
    if held_nm := gearbox.load.held_nm * gearbox.load.step_up:
        yield Note(
            code=Code.STANDSTILL_TORQUE,
            message=f"The largest torque, {held_nm:.6g} N m, acts at standstill. It makes no cycles, so it is checked "
            "against the static limit alone. If it is applied and removed often, give it a row with a speed.",
        )


def _idler_warnings(gearbox: Gearbox) -> Iterator[Note]:
    def teeth(mesh: MeshModel, part: Part) -> tuple[float, ...]:
        return part.shape.teeth, mesh.geometry.module_mm, mesh.geometry.helix_angle, mesh.geometry.pressure_angle

    for before, after in pairwise(gearbox.meshes):
        driven, driving = before.parts[-1], after.parts[0]
        plain = before.name is None and after.name is None and not before.geometry.is_internal
        if plain and teeth(before, driven) == teeth(after, driving):
            yield Note(
                code=Code.POSSIBLE_IDLER,
                message=f"The {driven.name} of stage {driven.stage} and the {driving.name} of stage {driving.stage} "
                "have the same teeth, so they may be one idler. They are rated as two gears on one shaft. An idler's "
                "root is loaded from both sides, and has only about 0.7 of the strength that is given here. Enter it "
                "as the idler of one stage.",
            )


def _ratio_note(gearbox: Gearbox) -> Note:
    load, name = gearbox.load, gearbox.labels.in_stage(1, gearbox.stages[0].fast_gear)
    peak_nm, peak_rpm = load.peak
    return Note(
        code=Code.LOAD_RATIO,
        message=f"load.ratio is {gearbox.case.load.ratio:g}, so the load is taken as measured on another shaft, "
        f"outside the gearbox. Its top torque of {peak_nm.item() * load.step_up:.6g} N m becomes {peak_nm.item():.6g} "
        f"N m at {peak_rpm.item():.5g} rpm on the {name}. The ratio of the gears themselves does not belong in this "
        "key.",
    )
