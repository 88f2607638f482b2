"""Knobs on the size and shape of the gears: face width, module and profile shift."""

from collections.abc import Iterable, Sequence
from functools import partial
from math import ceil, floor, pi, radians, sin

from gearlife.analyses.advice.forms import stepped, tidy
from gearlife.analyses.advice.knob import CaseData, Knob, Move, Place, gears_in, meshes_of, stages_of, usable
from gearlife.arrays import Pair
from gearlife.mechanics.gears.feasibility import least_shift
from gearlife.mechanics.gears.geometry import GearShape, Mesh
from gearlife.population.gearbox import Gearbox
from gearlife.population.parts import MeshModel
from gearlife.result.codes import Code

# ISO 54, both series, continued at each end by GOST 9563-60.
# fmt: off
PREFERRED_MODULES_MM = (
    0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.8, 0.9, 1, 1.125, 1.25, 1.375, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3,
    3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 55, 60, 70, 80, 90,
    100,
)
# fmt: on
MOST_GROWTH = 2
WIDEST_FACE_DIAMETERS = 1.5
NARROWEST_FACE_MODULES = 4
# Below this a helical pair loses its smooth running, which the dynamic factors count on.
LEAST_OVERLAP = 0.9
SHIFT_STEP = 0.05
MOST_SHIFT = 0.6

_SHIFT_GUARDS = (Code.THIN_TIP, Code.TIGHT_CLEARANCE, Code.STIFFNESS_RANGE, Code.NOTCH_RANGE, Code.LOOSE_MESH)


def wider_face(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    end = f"faces are tried up to twice the width, and to {WIDEST_FACE_DIAMETERS} pinion diameters"
    knobs = []
    for number, mesh in _geometries(gearbox, places):
        smallest_mm = min(part.shape.reference_diameter_mm for part in gearbox.parts_in(number))
        widest_mm = min(MOST_GROWTH * mesh.face_width_mm, WIDEST_FACE_DIAMETERS * smallest_mm)
        steps = max(floor(widest_mm) - floor(mesh.face_width_mm), 0)
        knobs.append(Knob(partial(_face_width, number), 0, steps, end, (Code.WIDTH_RANGE,)))
    return usable(knobs, f"The face is already {WIDEST_FACE_DIAMETERS} pinion diameters wide.")


def narrower_face(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    end = f"faces are tried down to {NARROWEST_FACE_MODULES} modules"
    knobs = []
    for number, mesh in _geometries(gearbox, places):
        steps = max(floor(mesh.face_width_mm - NARROWEST_FACE_MODULES * mesh.module_mm), 0)
        knobs.append(Knob(partial(_face_width, number), -steps, 0, end, (Code.LOW_OVERLAP,)))
    return usable(knobs, f"The face is only {NARROWEST_FACE_MODULES} modules wide, or less.")


def _geometries(gearbox: Gearbox, places: Sequence[Place]) -> Iterable[tuple[int, Mesh]]:
    """One mesh of each stage, as a stage's faces change together."""
    return {mesh.stage: mesh.geometry for mesh in meshes_of(gearbox, places)}.items()


def _face_width(number: int, data: CaseData, steps: int) -> Move:
    stage = data["stages"][number - 1]
    old_mm = min(stage[gear]["face_width_mm"] for gear in gears_in(stage))
    new_mm = stepped(old_mm, 1, steps)
    values = {
        f"stages.{number}.{gear}.face_width_mm": tidy(stage[gear]["face_width_mm"] + new_mm - old_mm)
        for gear in gears_in(stage)
    }
    words = f"{'widen' if steps > 0 else 'narrow'} {_faces(stage, values)}"
    effects = _kept_as_given(stage)
    if steps > 0 and (stage["misalignment"].get("force") or stage["misalignment"].get("manufacturing_um")):
        effects += (
            "The misalignment in um is kept as the case gives it. The same tilt makes more across a wider face: "
            "work it out again.",
        )
    return Move(values, words, number, side_effects=effects)


def _faces(stage: CaseData, new_mm: dict[str, float]) -> str:
    changes = {
        gear: f"from {stage[gear]['face_width_mm']:g} to {width_mm:g} mm"
        for gear, width_mm in zip(gears_in(stage), new_mm.values(), strict=True)
    }
    if len(set(changes.values())) == 1:
        return f"the face of both gears {changes.popitem()[1]}"
    return "the face " + " and ".join(f"of the {gear} {change}" for gear, change in changes.items())


def larger_module(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    knobs = []
    for number in stages_of(places):
        old_mm = gearbox.case.stages[number - 1].module_mm
        modules_mm = [each for each in PREFERRED_MODULES_MM if old_mm < each <= MOST_GROWTH * old_mm]
        end = "modules are tried up to twice the present one"
        knobs.append(Knob(partial(_module, number, modules_mm), 0, len(modules_mm), end))
    return usable(knobs, "There is no larger preferred module.")


def _module(number: int, modules_mm: list[float], data: CaseData, steps: int) -> Move:
    stage, new_mm = data["stages"][number - 1], modules_mm[steps - 1]
    growth = new_mm / stage["module_mm"]
    values = {f"stages.{number}.module_mm": new_mm}
    if "center_distance_mm" in stage:
        values[f"stages.{number}.center_distance_mm"] = tidy(round(stage["center_distance_mm"] * growth, 3))
    for gear in gears_in(stage):
        for key in ("tip_diameter_mm", "rim_thickness_mm"):
            if key in stage[gear]:
                values[f"stages.{number}.{gear}.{key}"] = tidy(round(stage[gear][key] * growth, 2))
    words = f"raise the module from {stage['module_mm']:g} to {new_mm:g} mm with the same teeth"
    width_mm = min(stage[gear]["face_width_mm"] for gear in gears_in(stage))
    overlap = width_mm * sin(radians(stage["helix_angle_deg"])) / (pi * new_mm)
    if overlap < LEAST_OVERLAP <= overlap * growth:
        wider_mm = ceil(width_mm * LEAST_OVERLAP / overlap)
        wider = _face_width(number, data, wider_mm - floor(width_mm))
        values |= wider.values
        words += f", and {wider.words}, which keeps an overlap ratio of {LEAST_OVERLAP}"
    return Move(values, words, number, side_effects=_kept_as_given(stage))


def profile_shift(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    """One gear gets the shift that the other gives up. Where the centre distance is free, each may also get more.

    The sum never falls. The formulas would reward that for its contact ratio, which real pitch errors take away again.
    """
    most = round(MOST_SHIFT / SHIFT_STEP)
    end = f"shifts are traded or added by up to {MOST_SHIFT}, and never into undercut"
    knobs = []
    for mesh in meshes_of(gearbox, places):
        first, second = mesh.geometry.gears.map(partial(_steps_above_undercut, mesh.geometry, most))
        ways = [(Pair(1, -1), -first, second)]
        if mesh.drawing.center_distance_mm is None:
            ways += [(Pair(1, 0), 0, most), (Pair(0, 1), 0, most)]
        knobs += [
            Knob(partial(_shifts, mesh, signs), lowest, highest, end, _SHIFT_GUARDS) for signs, lowest, highest in ways
        ]
    return usable(knobs, "At this centre distance neither gear can give up shift without undercut.")


def _steps_above_undercut(mesh: Mesh, most: int, shape: GearShape) -> int:
    return min(max(floor((shape.profile_shift - least_shift(mesh, shape)) / SHIFT_STEP), 0), most)


def _shifts(mesh: MeshModel, signs: Pair[int], data: CaseData, steps: int) -> Move:
    stage = data["stages"][mesh.stage - 1]
    leading = stage[mesh.parts[signs.index(1)].name]["profile_shift"]
    by = stepped(leading, SHIFT_STEP, steps) - leading
    values, clauses = {}, []
    for part, sign in zip(mesh.parts, signs, strict=True):
        name, gear = part.name, part.drawing
        new = tidy(round(stage[name]["profile_shift"] + sign * by, 9))
        if sign:
            values[f"{part.key}.profile_shift"] = new
        if sign and "tip_diameter_mm" in stage[name]:
            tip_mm = stage[name]["tip_diameter_mm"] + 2 * sign * by * stage["module_mm"]
            values[f"{part.key}.tip_diameter_mm"] = tidy(round(tip_mm, 2))
        if new != gear.profile_shift:
            clauses.append(f"the {name} from {gear.profile_shift:g} to {new:g}")
    words = f"change the profile shift of {' and of '.join(clauses)}"
    return Move(values, words, mesh.stage, side_effects=_kept_as_given(stage), topic="profile_shift")


def _kept_as_given(stage: CaseData) -> tuple[str, ...]:
    if not stage["factors"]:
        return ()
    return (f"The fixed factors ({', '.join(stage['factors'])}) are kept; check that they hold for the new gears.",)
