"""Refuses gears that cannot be cut or cannot run, and warns of those that barely can."""

from collections.abc import Iterator
from math import ceil, cos, sin

from gearlife.arrays import Pair
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.errors import InputError, under_key
from gearlife.mechanics.gears.geometry import GearShape, Mesh
from gearlife.result.codes import Code
from gearlife.result.parts import Note

# Shortfalls in profile shift. The larger is the customary limit: 14 unshifted teeth at 20 degrees.
NOTICEABLE_UNDERCUT = 0.02
TOLERABLE_UNDERCUT = 0.2

THIN_TIP_MODULES = 0.2
TIGHT_CLEARANCE_MODULES = 0.1
LOOSE_MESH_MODULES = 0.1


def least_shift(mesh: Mesh, gear: GearShape) -> float:
    """The profile shift below which the rack undercuts the flank."""
    straight_flank = gear.rack_dedendum - gear.rack_root_radius * (1 - sin(mesh.pressure_angle))
    return straight_flank - gear.teeth * sin(mesh.transverse_pressure_angle) ** 2 / (2 * cos(mesh.helix_angle))


def tip_clearance_mm(mesh: Mesh, gear: GearShape, mate: GearShape) -> float:
    return mesh.center_distance_mm - (gear.tip_diameter_mm + mate.root_diameter_mm) / 2


def refuse_impossible(stage: Stage, mesh: Mesh) -> None:
    """Raises an `InputError`, with its key relative to the stage."""
    for name, gear, shape in zip(Pair._fields, stage.gears, mesh.gears, strict=True):
        with under_key(name):
            _refuse_impossible_tooth(mesh, gear, shape)
    for name, shape, mate in zip(Pair._fields, mesh.gears, reversed(mesh.gears), strict=True):
        with under_key(name):
            _refuse_collision(mesh, shape, mate)
    if mesh.transverse_contact_ratio < 1:
        raise InputError(
            f"the transverse contact ratio is {mesh.transverse_contact_ratio:.3f}, and below 1 one tooth pair leaves "
            "before the next engages; use larger tip diameters, less profile shift or a smaller centre distance",
            _cause_of_short_contact(stage, mesh),
        )


def _cause_of_short_contact(stage: Stage, mesh: Mesh) -> str:
    if _is_loose(mesh):
        return "center_distance_mm"
    for name, gear in zip(Pair._fields, stage.gears, strict=True):
        if gear.tip_diameter_mm:
            return f"{name}.tip_diameter_mm"
    return "pinion.profile_shift"


def _is_loose(mesh: Mesh) -> bool:
    return mesh.center_distance_mm > mesh.tight_center_distance_mm + LOOSE_MESH_MODULES * mesh.module_mm


def _refuse_impossible_tooth(mesh: Mesh, gear: Gear, shape: GearShape) -> None:
    least = least_shift(mesh, shape)
    if shape.profile_shift < least - TOLERABLE_UNDERCUT:
        raise InputError(
            f"{shape.teeth} teeth with a shift of {shape.profile_shift:g} are undercut; "
            f"use a profile_shift of at least {ceil(least * 100) / 100:g}, or more teeth",
            "profile_shift",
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
            f"the tips reach {-clearance_mm:.3f} mm into the mate's root; give a tip diameter below "
            f"{shape.tip_diameter_mm + 2 * clearance_mm:.3f} mm",
            "tip_diameter_mm",
        )
    if shape.tip_roll_mm >= mesh.line_of_action_mm:
        raise InputError(
            "the tips reach below the mate's base circle (involute interference); give a smaller tip diameter, "
            "or give the mate more teeth or more profile_shift",
            "tip_diameter_mm",
        )


def geometry_warnings(stage: Stage, mesh: Mesh) -> Iterator[Note]:
    if _is_loose(mesh):
        yield Note(
            code=Code.LOOSE_MESH,
            message=f"the centre distance is {mesh.center_distance_mm - mesh.tight_center_distance_mm:.2f} mm more "
            "than the profile shifts need. Check that the shifts are those of the drawing.",
        )
    for name, gear, shape, mate in zip(Pair._fields, stage.gears, mesh.gears, reversed(mesh.gears), strict=True):
        if shape.profile_shift < least_shift(mesh, shape) - NOTICEABLE_UNDERCUT:
            yield Note(
                code=Code.UNDERCUT,
                message=f"the {name} is slightly undercut, which the contact ratio and root formulas ignore. "
                f"A profile shift of {least_shift(mesh, shape):.2f} avoids it.",
            )
        if shape.tip_thickness_mm < THIN_TIP_MODULES * mesh.module_mm:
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
