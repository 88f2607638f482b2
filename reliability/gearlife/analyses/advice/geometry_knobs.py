"""Knobs on the size and shape of the gears: face width, module and profile shift."""

from collections.abc import Sequence
from functools import partial
from math import ceil, floor, pi, radians, sin

from gearlife.analyses.advice.forms import stepped, tidy
from gearlife.analyses.advice.knob import (
    CaseData,
    Knob,
    Move,
    Place,
    gears_in,
    kept_factors,
    mesh_blocks,
    stages_of,
    usable,
)
from gearlife.analyses.advice.wording import listed
from gearlife.mechanics.gears.feasibility import least_shift
from gearlife.mechanics.gears.geometry import GearShape, Mesh
from gearlife.population.gearbox import Gearbox
from gearlife.population.parts import Part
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

_SHIFT_GUARDS = (
    Code.THIN_TIP,
    Code.TIGHT_CLEARANCE,
    Code.STIFFNESS_RANGE,
    Code.NOTCH_RANGE,
    Code.LOOSE_MESH,
    Code.FILLET_CONTACT,
)


def wider_face(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    knobs, limit = [], ""
    for number in stages_of(places):
        smallest = min(gearbox.parts_in(number), key=lambda part: part.shape.teeth)
        width_mm, limit = _narrowest_mm(gearbox, number), f"{WIDEST_FACE_DIAMETERS} {smallest.name} diameters"
        widest_mm = min(MOST_GROWTH * width_mm, WIDEST_FACE_DIAMETERS * smallest.shape.reference_diameter_mm)
        end = f"faces are tried up to twice the width, and to {limit}"
        steps = max(floor(widest_mm) - floor(width_mm), 0)
        knobs.append(Knob(partial(_face_width, number), 0, steps, end, (Code.WIDTH_RANGE,)))
    return usable(knobs, f"The face is already {limit} wide.")


def narrower_face(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    end = f"faces are tried down to {NARROWEST_FACE_MODULES} modules"
    knobs = []
    for number in stages_of(places):
        least_mm = NARROWEST_FACE_MODULES * gearbox.case.stages[number - 1].module_mm
        steps = max(floor(_narrowest_mm(gearbox, number) - least_mm), 0)
        knobs.append(Knob(partial(_face_width, number), -steps, 0, end, (Code.LOW_OVERLAP,)))
    return usable(knobs, f"The face is only {NARROWEST_FACE_MODULES} modules wide, or less.")


def _narrowest_mm(gearbox: Gearbox, number: int) -> float:
    return min(part.shape.face_width_mm for part in gearbox.parts_in(number))


def _face_width(number: int, data: CaseData, steps: int) -> Move:
    stage = data["stages"][number - 1]
    old_mm = min(stage[gear]["face_width_mm"] for gear in gears_in(stage))
    new_mm = stepped(old_mm, 1, steps)
    values = {
        f"stages.{number}.{gear}.face_width_mm": tidy(stage[gear]["face_width_mm"] + new_mm - old_mm)
        for gear in gears_in(stage)
    }
    words = f"{'widen' if steps > 0 else 'narrow'} {_faces(stage, values)}"
    if "pin" in stage:
        values[f"stages.{number}.pin.span_mm"] = tidy(stage["pin"]["span_mm"] + new_mm - old_mm)
    effects = _kept_as_given(stage)
    misalignments = [mesh["misalignment"] for mesh in mesh_blocks(stage)]
    if steps > 0 and any(each.get("force") or each.get("manufacturing_um") for each in misalignments):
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
        return f"the face of {'both' if len(changes) == 2 else 'all three'} gears {changes.popitem()[1]}"
    return "the face " + listed([f"of the {gear} {change}" for gear, change in changes.items()])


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
    if "pin" in stage:
        values[f"stages.{number}.pin.diameter_mm"] = tidy(round(stage["pin"]["diameter_mm"] * growth, 1))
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
    """Each gear gets the shift that its mate gives up, which keeps every centre distance.

    Where that is free, each external gear of a stage may also get more. A mesh's sum never falls. The formulas would
    reward that for its contact ratio, which real pitch errors take away again.
    """
    most = round(MOST_SHIFT / SHIFT_STEP)
    end = f"shifts are traded or added by up to {MOST_SHIFT}, and never into undercut"
    knobs = []
    for number in stages_of(places):
        stage, parts = gearbox.case.stages[number - 1], gearbox.parts_in(number)
        geometry = gearbox.stages[number - 1].meshes[0].geometry
        spare = [_steps_above_undercut(geometry, most, part.shape) for part in parts]
        ways = [(dict(zip(parts, (1, -1, 1), strict=False)), -min(spare[::2]), spare[1])]
        if stage.center_distance_mm is None and not stage.has_internal_gear:
            ways += [({each: int(each is part) for each in parts}, 0, most) for part in parts]
        knobs += [Knob(partial(_shifts, signs), lowest, highest, end, _SHIFT_GUARDS) for signs, lowest, highest in ways]
    return usable(knobs, "At this centre distance neither gear can give up shift without undercut.")


def _steps_above_undercut(mesh: Mesh, most: int, shape: GearShape) -> int:
    return max(floor(min((shape.profile_shift - least_shift(mesh, shape)) / SHIFT_STEP, most)), 0)


def _shifts(signs: dict[Part, int], data: CaseData, steps: int) -> Move:
    leader = next(part for part, sign in signs.items() if sign == 1)
    stage = data["stages"][leader.stage - 1]
    leading = stage[leader.name]["profile_shift"]
    by = stepped(leading, SHIFT_STEP, steps) - leading
    values, clauses = {}, []
    for part, sign in signs.items():
        name, gear = part.name, part.drawing
        new = tidy(round(stage[name]["profile_shift"] + sign * by, 9))
        if sign:
            values[f"{part.key}.profile_shift"] = new
        if sign and "tip_diameter_mm" in stage[name]:
            tip_mm = stage[name]["tip_diameter_mm"] + 2 * part.shape.sign * sign * by * stage["module_mm"]
            values[f"{part.key}.tip_diameter_mm"] = tidy(round(tip_mm, 2))
        if new != gear.profile_shift:
            clauses.append(f"of the {name} from {gear.profile_shift:g} to {new:g}")
    effects = kept_factors(stage)
    for ring in (part for part in signs if part.shape.is_internal):
        effects += (f"The {ring.name}'s shift has ISO's sign: a positive one moves its teeth towards the axis.",)
    words = f"change the profile shift {listed(clauses or [''])}"
    return Move(values, words, leader.stage, side_effects=effects, topic="profile_shift")


def _kept_as_given(stage: CaseData) -> tuple[str, ...]:
    if "pin_stiffness_n_per_um" not in stage.get("load_sharing", {}):
        return kept_factors(stage)
    return (*kept_factors(stage), "The pins' errors and stiffness are kept; check that they hold for the new carrier.")
