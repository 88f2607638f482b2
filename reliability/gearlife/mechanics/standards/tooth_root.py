"""The cut tooth and the rim under it, as ISO 6336-3 and AGMA 2101 both see them."""

from math import log, tan

from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.errors import InputError, under_key
from gearlife.mechanics.gears.geometry import GearShape, Mesh

LARGEST_THINNING_MODULES = 0.3
THINNEST_RIM = 0.5  # in tooth depths
THINNEST_RING_MODULES, STIFF_RING_MODULES = 1.75, 3.5


def tooth_depth_mm(gear: GearShape) -> float:
    """h."""
    return gear.sign * (gear.tip_diameter_mm - gear.root_diameter_mm) / 2


def generating_shift(mesh: Mesh, gear: GearShape, thickness_allowance_mm: float) -> float:
    """x_E: the rack goes deeper to cut the backlash."""
    return gear.profile_shift + thickness_allowance_mm / (2 * mesh.module_mm * tan(mesh.pressure_angle))


def rim_factor(shape: GearShape, rim_thickness_mm: float | None, module_mm: float) -> float:
    """ISO's Y_B, and AGMA's K_B."""
    if shape.is_internal and rim_thickness_mm is not None:
        return max(1, 1.15 * log(8.324 * module_mm / rim_thickness_mm))
    if rim_thickness_mm is None or rim_thickness_mm >= 1.2 * tooth_depth_mm(shape):
        return 1
    return 1.6 * log(2.242 * tooth_depth_mm(shape) / rim_thickness_mm)


def refuse_thin_roots(stage: Stage, mesh: Mesh) -> None:
    for name, gear, shape in zip(mesh.names, stage.gears, mesh.gears, strict=True):
        with under_key(name):
            _refuse_gear(gear, shape, mesh.module_mm)


def _refuse_gear(gear: Gear, shape: GearShape, module_mm: float) -> None:
    if -gear.thickness_allowance_mm > LARGEST_THINNING_MODULES * module_mm:
        raise InputError(
            f"thins the teeth by more than {LARGEST_THINNING_MODULES} modules; check that it is in mm, and put "
            "anything beyond backlash into profile_shift",
            "thickness_allowance_mm",
        )
    if gear.rim_thickness_mm is None:
        return
    if shape.is_internal:
        if gear.rim_thickness_mm <= (thinnest_mm := THINNEST_RING_MODULES * module_mm):
            raise InputError(
                f"is {gear.rim_thickness_mm:g}, and ISO rates an internal gear only with a rim above "
                f"{THINNEST_RING_MODULES} modules ({thinnest_mm:.2f} mm); thicken it",
                "rim_thickness_mm",
            )
        return
    if gear.rim_thickness_mm <= (thinnest_mm := THINNEST_RIM * tooth_depth_mm(shape)):
        raise InputError(
            f"is {gear.rim_thickness_mm:g}, and ISO and AGMA rate only rims above half the tooth depth "
            f"({thinnest_mm:.2f} mm); thicken it",
            "rim_thickness_mm",
        )
    if gear.rim_thickness_mm > shape.root_diameter_mm / 2:
        raise InputError(
            f"is more than the root circle's radius of {shape.root_diameter_mm / 2:.1f} mm; leave it out for a solid "
            "gear",
            "rim_thickness_mm",
        )
