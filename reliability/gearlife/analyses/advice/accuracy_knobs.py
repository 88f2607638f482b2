"""Knobs on how exactly the flanks are made: grade, roughness, lead correction and alignment."""

from collections.abc import Sequence
from functools import partial
from math import ceil

from gearlife.analyses.advice import forms
from gearlife.analyses.advice.knob import (
    CaseData,
    Knob,
    Move,
    Place,
    gears_in,
    mesh_blocks,
    meshes_of,
    stages_of,
    usable,
)
from gearlife.analyses.advice.treatment_knobs import TIGHTEST_WORDS, tightening_steps
from gearlife.case.keys import value_at
from gearlife.population.checks import duty_of
from gearlife.population.draw import mean_unit, misalignment_key
from gearlife.population.gearbox import Gearbox
from gearlife.population.parts import MeshModel

FINEST_GRADE = 4
# The R10 series, as drawings round it.
ROUGHNESSES_RA_UM = (6.3, 5, 4, 3.2, 2.5, 2, 1.6, 1.25, 1, 0.8, 0.63, 0.5, 0.4, 0.32, 0.25, 0.2)
GROUND_RA_UM = 0.4
# The pinion's own bending and twist add to the case's misalignment, so the best correction can lie beyond it.
_CORRECTION_REACH_UM = 20


def finer_grade(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    end = f"grades are tried down to {FINEST_GRADE}"
    knobs = [
        Knob(partial(_grade, number), 0, max(gearbox.case.stages[number - 1].accuracy_grade - FINEST_GRADE, 0), end)
        for number in stages_of(places)
    ]
    return usable(knobs, f"The gears are already of grade {FINEST_GRADE} or finer.")


def _grade(number: int, data: CaseData, steps: int) -> Move:
    stage = data["stages"][number - 1]
    old, effects = stage["accuracy_grade"], []
    if any("manufacturing_um" in mesh["misalignment"] for mesh in mesh_blocks(stage)):
        effects.append(
            "misalignment.manufacturing_um is kept as the case gives it; a finer grade should narrow it too."
        )
    words = f"make the gears to accuracy grade {old - steps} instead of {old}"
    return Move({f"stages.{number}.accuracy_grade": old - steps}, words, number, side_effects=tuple(effects))


def smoother_flanks(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    end = f"flanks are tried down to Ra {ROUGHNESSES_RA_UM[-1]} um"
    knobs = []
    for number in stages_of(places):
        rougher_um = max(part.drawing.flank_roughness_ra_um for part in gearbox.parts_in(number))
        finishes_um = [each for each in ROUGHNESSES_RA_UM if each < rougher_um]
        knobs.append(Knob(partial(_roughness, number, finishes_um), 0, len(finishes_um), end))
    return usable(knobs, f"The flanks already have Ra {ROUGHNESSES_RA_UM[-1]} um or less.")


def _roughness(number: int, finishes_um: list[float], data: CaseData, steps: int) -> Move:
    stage, new_um = data["stages"][number - 1], finishes_um[steps - 1]
    old_um = {gear: stage[gear]["flank_roughness_ra_um"] for gear in gears_in(stage)}
    values = {f"stages.{number}.{gear}.flank_roughness_ra_um": new_um for gear in old_um if old_um[gear] > new_um}
    words = f"finish the flanks to Ra {new_um:g} um instead of {max(old_um.values()):g}"
    effects = (f"Flanks below Ra {GROUND_RA_UM} um need superfinishing.",) if new_um < GROUND_RA_UM else ()
    return Move(values, words, number, side_effects=effects)


def lead_correction(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    unit, knobs = mean_unit(gearbox), []
    for mesh in _one_for_each_block(gearbox, places):
        torque_nm = duty_of(mesh, unit, *gearbox.load.peak).torque_nm
        left_um = mesh.force_misalignment_um(torque_nm).item() + mesh.manufacturing_um.mean
        ground_um = mesh.drawing.misalignment.lead_correction_um
        if mesh.drawing.factors.k_h_beta is None and max(abs(left_um), abs(ground_um)) >= 0.5:
            lowest = ceil(max(-left_um, 0)) + _CORRECTION_REACH_UM
            highest = ceil(max(left_um, 0)) + _CORRECTION_REACH_UM
            end = f"corrections are tried up to {_CORRECTION_REACH_UM} um past the misalignment at the top torque"
            knobs.append(Knob(partial(_correction, mesh), -lowest, highest, end))
    return usable(knobs, "The case has no misalignment under load to correct, or it fixes factors.k_h_beta.")


def _correction(mesh: MeshModel, data: CaseData, steps: int) -> Move:
    old_um = value_at(data, key := f"{mesh.key}.misalignment.lead_correction_um")
    new_um = forms.stepped(old_um, 1, steps)
    words = f"grind a lead correction of {new_um:g} um" + (f" instead of {old_um:g}" if old_um else "") + _where(mesh)
    effect = "A lead correction suits one direction and level of torque; at light load it is itself a misalignment."
    return Move({key: new_um}, words, mesh.stage, side_effects=(effect,))


def tighter_alignment(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    knobs = []
    for mesh in _one_for_each_block(gearbox, places):
        form = mesh.drawing.misalignment.model_dump(exclude_none=True).get("manufacturing_um")
        knobs.append(Knob(partial(_alignment, mesh), 0, tightening_steps(form, 1), TIGHTEST_WORDS))
    return usable(knobs, "The case gives no tolerance for misalignment.manufacturing_um; see the accuracy grade.")


def _alignment(mesh: MeshModel, data: CaseData, steps: int) -> Move:
    old = value_at(data, misalignment_key(mesh))
    new = forms.narrowed(old, steps)
    words = f"tighten the manufacturing misalignment {forms.from_to(old, new, 'um')}{_where(mesh)}"
    return Move({misalignment_key(mesh): new}, words, mesh.stage)


def _one_for_each_block(gearbox: Gearbox, places: Sequence[Place]) -> list[MeshModel]:
    """An idler's two meshes have one `misalignment`, and the same figures from it."""
    return list({mesh.key: mesh for mesh in meshes_of(gearbox, places)}.values())


def _where(mesh: MeshModel) -> str:
    if mesh.name is None:
        return ""
    return f" in the {mesh.name.replace('_', '-')} mesh" if mesh.sharing else " in both meshes of the idler"
