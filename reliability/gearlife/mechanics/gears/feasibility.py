"""Refuses gears that cannot be cut or cannot run, and warns of those that barely can."""

from collections.abc import Iterator
from math import acos, ceil, cos, hypot, inf, sin

from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.errors import InputError, under_key
from gearlife.mechanics.gears.geometry import GearShape, Mesh, involute, ring_shift_words
from gearlife.mechanics.gears.shaper import shaper_of
from gearlife.result.codes import Code
from gearlife.result.parts import Note

# Shortfalls in profile shift. The larger is the customary limit: 14 unshifted teeth at 20 degrees.
NOTICEABLE_UNDERCUT = 0.02
TOLERABLE_UNDERCUT = 0.2

THIN_TIP_MODULES = 0.2
TIGHT_CLEARANCE_MODULES = 0.1
LOOSE_MESH_MODULES = 0.1
NOTICEABLE_FILLET_CONTACT_MODULES = 0.002


def least_shift(mesh: Mesh, gear: GearShape) -> float:
    """The profile shift below which the rack undercuts the flank. No rack cuts an internal gear."""
    if gear.is_internal:
        return -inf
    straight_flank = gear.rack_dedendum - gear.rack_root_radius * (1 - sin(mesh.pressure_angle))
    return straight_flank - gear.teeth * sin(mesh.transverse_pressure_angle) ** 2 / (2 * cos(mesh.helix_angle))


def tip_clearance_mm(mesh: Mesh, gear: GearShape, mate: GearShape) -> float:
    diameters_mm = gear.sign * gear.tip_diameter_mm + mate.sign * mate.root_diameter_mm
    return mesh.sign * mesh.center_distance_mm - diameters_mm / 2


def tip_to_tip_margin(mesh: Mesh) -> float:
    """Below 0, the tips of an internal mesh collide where their circles cross. It is an angle times the teeth."""
    (pinion, ring), a = mesh.gears, mesh.center_distance_mm
    r_1, r_2 = pinion.tip_diameter_mm / 2, ring.tip_diameter_mm / 2
    if abs(r_2 - a) >= r_1 or r_1 >= r_2 + a:
        return inf if r_2 - a >= r_1 else -inf

    def turn(gear: GearShape, cosine: float) -> float:
        return gear.teeth * (involute(acos(gear.base_diameter_mm / gear.tip_diameter_mm)) + acos(cosine))

    return (
        turn(pinion, (r_2**2 - r_1**2 - a**2) / (2 * a * r_1))
        + (ring.teeth - pinion.teeth) * involute(mesh.working_pressure_angle)
        - turn(ring, (r_2**2 - r_1**2 + a**2) / (2 * a * r_2))
    )


def active_root_diameters_mm(mesh: Mesh) -> tuple[float, float]:
    """d_Nf of both gears: where the mate's tip meets the flank."""
    pinion, wheel = mesh.gears
    return (
        hypot(2 * mesh.lowest_roll_mm, pinion.base_diameter_mm),
        hypot(2 * (mesh.line_of_action_mm - mesh.sign * pinion.tip_roll_mm), wheel.base_diameter_mm),
    )


def root_form_diameter_mm(mesh: Mesh, gear: Gear, shape: GearShape) -> float:
    """d_Ff: where the involute meets the fillet."""
    if shape.is_internal:
        past_reference = 2 * shaper_of(mesh, gear).form_radius(shape.profile_shift) - mesh.virtual_teeth.wheel
        return shape.reference_diameter_mm + past_reference * mesh.module_mm
    roll_mm = mesh.module_mm * (shape.profile_shift - least_shift(mesh, shape)) / sin(mesh.transverse_pressure_angle)
    return hypot(2 * max(roll_mm, 0), shape.base_diameter_mm)


def refuse_impossible(stage: Stage, mesh: Mesh) -> None:
    """Raises an `InputError`, with its key relative to the stage."""
    for name, gear, shape in zip(mesh.names, stage.gears, mesh.gears, strict=True):
        with under_key(name):
            _refuse_impossible_tooth(mesh, gear, shape)
    for name, shape, mate in zip(mesh.names, mesh.gears, reversed(mesh.gears), strict=True):
        with under_key(name):
            _refuse_collision(mesh, shape, mate)
    if mesh.transverse_contact_ratio < 1:
        fix = "use larger tip diameters, less profile shift or a smaller centre distance"
        if mesh.is_internal:
            fix = f"use a larger tip diameter on the {mesh.names.pinion}, or a smaller one on the {mesh.names.wheel}"
        raise InputError(
            f"the transverse contact ratio is {mesh.transverse_contact_ratio:.3f}, and below 1 one tooth pair leaves "
            f"before the next engages; {fix}",
            _cause_of_short_contact(stage, mesh),
        )
    if mesh.is_internal:
        _refuse_impossible_ring(stage.wheel, mesh)


def _refuse_impossible_ring(ring: Gear, mesh: Mesh) -> None:
    with under_key(mesh.names.wheel):
        if tip_to_tip_margin(mesh) < 0:
            raise InputError(
                f"is only {ring.teeth - mesh.gears.pinion.teeth} more than the {mesh.names.pinion}'s, and the tips of "
                "the two collide as they leave the mesh; use a larger difference, or shorten the tips",
                "teeth",
            )
        shaper_of(mesh, ring)


def _cause_of_short_contact(stage: Stage, mesh: Mesh) -> str:
    if _is_loose(mesh):
        return f"{mesh.names.wheel}.profile_shift" if mesh.is_internal else "center_distance_mm"
    for name, gear in zip(mesh.names, stage.gears, strict=True):
        if gear.tip_diameter_mm:
            return f"{name}.tip_diameter_mm"
    return f"{mesh.names.pinion}.profile_shift"


def _is_loose(mesh: Mesh) -> bool:
    return mesh.play_mm > LOOSE_MESH_MODULES * mesh.module_mm


def _refuse_impossible_tooth(mesh: Mesh, gear: Gear, shape: GearShape) -> None:
    least = least_shift(mesh, shape)
    if shape.profile_shift < least - TOLERABLE_UNDERCUT:
        raise InputError(
            f"{shape.teeth} teeth with a shift of {shape.profile_shift:g} are undercut; "
            f"use a profile_shift of at least {ceil(least * 100) / 100:g}, or more teeth",
            "profile_shift",
        )
    if shape.is_internal and shape.tip_thickness_mm <= 0:
        raise InputError(
            f"the teeth come to a point before the tip circle of {shape.tip_diameter_mm:.3f} mm; give a larger one",
            "tip_diameter_mm",
        )
    if shape.tip_thickness_mm <= 0 or shape.pitch_thickness_mm <= 0:
        raise InputError(
            f"the teeth come to a point below the tip circle of {shape.tip_diameter_mm:.3f} mm; "
            "use less profile_shift or a smaller tip_diameter_mm",
            "tip_diameter_mm" if gear.tip_diameter_mm else "profile_shift",
        )


def _refuse_collision(mesh: Mesh, shape: GearShape, mate: GearShape) -> None:
    clearance_mm = tip_clearance_mm(mesh, shape, mate)
    if clearance_mm < 0:
        raise InputError(
            f"the tips reach {-clearance_mm:.3f} mm into the mate's root; give a tip diameter "
            f"{'above' if shape.is_internal else 'below'} {shape.tip_diameter_mm + shape.sign * 2 * clearance_mm:.3f} "
            "mm",
            "tip_diameter_mm",
        )
    if shape.is_internal and mesh.lowest_roll_mm <= 0:
        raise InputError(
            f"the tips reach below the {mesh.names.pinion}'s base circle (involute interference); give a tip diameter "
            f"above {hypot(2 * mesh.line_of_action_mm, shape.base_diameter_mm):.3f} mm, or give the "
            f"{mesh.names.pinion} more teeth or more profile_shift",
            "tip_diameter_mm",
        )
    if not mesh.is_internal and shape.tip_roll_mm >= mesh.line_of_action_mm:
        raise InputError(
            "the tips reach below the mate's base circle (involute interference); give a smaller tip diameter, "
            "or give the mate more teeth or more profile_shift",
            "tip_diameter_mm",
        )


def geometry_warnings(stage: Stage, mesh: Mesh) -> Iterator[Note]:
    if mesh.is_internal:
        yield from _internal_warnings(stage, mesh)
    elif _is_loose(mesh):
        yield Note(
            code=Code.LOOSE_MESH,
            message=f"the centre distance is {mesh.play_mm:.2f} mm more "
            "than the profile shifts need. Check that the shifts are those of the drawing.",
        )
    for name, gear, shape, mate in zip(mesh.names, stage.gears, mesh.gears, reversed(mesh.gears), strict=True):
        if shape.profile_shift < least_shift(mesh, shape) - NOTICEABLE_UNDERCUT:
            yield Note(
                code=Code.UNDERCUT,
                message=f"the {name} is slightly undercut, which the contact ratio and root formulas ignore. "
                f"A profile shift of {least_shift(mesh, shape):.2f} avoids it.",
            )
        if shape.tip_thickness_mm < THIN_TIP_MODULES * mesh.module_mm and not gear.is_through_hardened:
            yield Note(
                code=Code.THIN_TIP,
                message=f"the {name}'s tips are {shape.tip_thickness_mm:.2f} mm thick. They may harden through and "
                "chip, which is not modelled.",
            )
        if (clearance_mm := tip_clearance_mm(mesh, shape, mate)) < TIGHT_CLEARANCE_MODULES * mesh.module_mm:
            yield Note(
                code=Code.TIGHT_CLEARANCE,
                message=f"the {name}'s tips clear the root by {clearance_mm:.2f} mm. If the drawing shortens them, "
                "give tip_diameter_mm.",
            )
        if shape.rack_root_radius < gear.rack.root_radius - 0.005:
            yield Note(
                code=Code.RACK_ROOT_RADIUS,
                message=f"the {name}'s rack has no room for a root radius of {gear.rack.root_radius:g} modules; "
                f"the full fillet of {shape.rack_root_radius:.3f} is used.",
            )


def _internal_warnings(stage: Stage, mesh: Mesh) -> Iterator[Note]:
    if _is_loose(mesh):
        yield Note(
            code=Code.LOOSE_MESH,
            message=f"the centre distance is {mesh.play_mm:.2f} mm less than the shifts of the {mesh.names.pinion} and "
            f"the {mesh.names.wheel} need, which leaves much backlash. {ring_shift_words(mesh.names.wheel)}.",
        )
    for name, mate, gear, shape, active_mm in zip(
        mesh.names, reversed(mesh.names), stage.gears, mesh.gears, active_root_diameters_mm(mesh), strict=True
    ):
        past_mm = shape.sign * (root_form_diameter_mm(mesh, gear, shape) - active_mm) / 2
        if past_mm > NOTICEABLE_FILLET_CONTACT_MODULES * mesh.module_mm:
            yield Note(
                code=Code.FILLET_CONTACT,
                message=f"the {mate}'s tips reach {past_mm:.2g} mm into the {name}'s root fillet, which the rating "
                f"ignores. If the drawing shortens or chamfers them, give the {mate}'s tip_diameter_mm.",
            )
