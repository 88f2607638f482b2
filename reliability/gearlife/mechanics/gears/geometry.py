"""Involute geometry of a gear pair (ISO 21771; GOST 21354-87, appendix 2). Angles are in radians.

ISO gives an internal gear negative teeth and diameters, and its mesh a negative ratio and centre distance. Here they
are all positive, and a formula multiplies them by `sign`.
"""

from dataclasses import dataclass
from math import acos, asin, atan, cos, pi, radians, sin, sqrt, tan

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.errors import InputError, under_key

PAIR_NAMES = Pair("pinion", "wheel")

# Drawings round the shifts, so a sliver of overlap is no fault.
_OVERLAP_MODULES = 0.02
# So much play is no backlash: the ring's teeth or shift are wrong.
_LOOSEST_RING_MODULES = 0.5


@dataclass(frozen=True)
class GearShape:
    """One gear's circles and tooth thicknesses. Thicknesses are in the normal section, without backlash."""

    teeth: int
    profile_shift: float
    face_width_mm: float
    reference_diameter_mm: float
    base_diameter_mm: float
    tip_diameter_mm: float
    root_diameter_mm: float
    tip_thickness_mm: float
    pitch_thickness_mm: float
    rack_dedendum: float
    rack_root_radius: float
    is_internal: bool = False

    @property
    def sign(self) -> int:
        return -1 if self.is_internal else 1

    @property
    def tip_roll_mm(self) -> float:
        """The involute's radius of curvature at the tip."""
        return sqrt(self.tip_diameter_mm**2 - self.base_diameter_mm**2) / 2


@dataclass(frozen=True)
class Mesh:
    """Two gears in mesh. Gear 1, the `pinion`, may be the larger. Only gear 2 can be internal."""

    module_mm: float
    helix_angle: float
    pressure_angle: float
    transverse_pressure_angle: float
    working_pressure_angle: float
    center_distance_mm: float
    tight_center_distance_mm: float
    gears: Pair[GearShape]
    names: Pair[str] = PAIR_NAMES

    @property
    def is_internal(self) -> bool:
        return self.gears.wheel.is_internal

    @property
    def sign(self) -> int:
        return self.gears.wheel.sign

    @property
    def smaller(self) -> int:
        """The place of the gear with fewer teeth."""
        return int(self.gears.pinion.teeth > self.gears.wheel.teeth)

    @property
    def play_mm(self) -> float:
        """How far the axes can move before the teeth jam."""
        return self.sign * (self.center_distance_mm - self.tight_center_distance_mm)

    @property
    def ratio(self) -> float:
        """|u|."""
        return self.gears.wheel.teeth / self.gears.pinion.teeth

    @property
    def is_spur(self) -> bool:
        return self.helix_angle == 0

    @property
    def face_width_mm(self) -> float:
        """b: the width that both gears share."""
        return min(gear.face_width_mm for gear in self.gears)

    @property
    def width_ratio(self) -> float:
        """b / d1."""
        return self.face_width_mm / self.gears.pinion.reference_diameter_mm

    @property
    def base_helix_angle(self) -> float:
        """beta_b."""
        return asin(sin(self.helix_angle) * cos(self.pressure_angle))

    @property
    def virtual_teeth(self) -> Pair[float]:
        """|z_n|."""
        return self.gears.map(lambda gear: gear.teeth / (cos(self.base_helix_angle) ** 2 * cos(self.helix_angle)))

    @property
    def base_pitch_mm(self) -> float:
        """p_bt."""
        return pi * self.gears.pinion.base_diameter_mm / self.gears.pinion.teeth

    @property
    def line_of_action_mm(self) -> float:
        """T1T2: from one base circle to the other."""
        return self.center_distance_mm * sin(self.working_pressure_angle)

    @property
    def lowest_roll_mm(self) -> float:
        """T1A: gear 1's radius of curvature where gear 2's tip meets it."""
        return self.sign * (self.line_of_action_mm - self.gears.wheel.tip_roll_mm)

    @property
    def transverse_contact_ratio(self) -> float:
        """eps_alpha."""
        rolls_mm = sum(gear.sign * gear.tip_roll_mm for gear in self.gears)
        return (rolls_mm - self.sign * self.line_of_action_mm) / self.base_pitch_mm

    @property
    def overlap_ratio(self) -> float:
        """eps_beta."""
        return self.face_width_mm * sin(self.helix_angle) / (pi * self.module_mm)

    @property
    def total_contact_ratio(self) -> float:
        """eps_gamma."""
        return self.transverse_contact_ratio + self.overlap_ratio

    @property
    def reduced_radius_mm(self) -> float:
        """The reduced radius of curvature at the pitch point, in the normal section."""
        return self.line_of_action_mm * self.ratio / (self.sign + self.ratio) ** 2 / cos(self.base_helix_angle)

    def tangential_force_n(self, pinion_torque_nm: Values) -> Array:
        """F_t, at the reference circle."""
        return np.asarray(2000 * pinion_torque_nm / self.gears.pinion.reference_diameter_mm)

    def pitch_speed_m_s(self, pinion_speed_rpm: Values) -> Array:
        """v, at the reference circle."""
        return np.asarray(pi * self.gears.pinion.reference_diameter_mm * pinion_speed_rpm / 60_000)


def involute(angle: float) -> float:
    return tan(angle) - angle


def inverse_involute(value: float) -> float:
    # Newton's method from above the root, where the involute is convex, so it cannot overshoot.
    angle = atan(value + min((3 * value) ** (1 / 3), pi / 2))
    for _ in range(12):
        angle -= (involute(angle) - value) / tan(angle) ** 2
    return angle


def full_root_radius(dedendum: float, pressure_angle: float) -> float:
    """The largest root radius that fits the rack's tooth space, in modules."""
    return (pi / 4 - dedendum * tan(pressure_angle)) * cos(pressure_angle) / (1 - sin(pressure_angle))


def mesh_of(stage: Stage, names: Pair[str] = PAIR_NAMES) -> Mesh:
    """The stage's geometry. `gears.feasibility` says whether such gears can run."""
    helix, normal = radians(stage.helix_angle_deg), radians(stage.pressure_angle_deg)
    transverse = atan(tan(normal) / cos(helix))
    _refuse_misplaced_ring(stage, names)
    is_internal = stage.wheel.internal
    teeth = stage.pinion.teeth + (-stage.wheel.teeth if is_internal else stage.wheel.teeth)
    shifts = stage.pinion.profile_shift + stage.wheel.profile_shift
    base_radii_mm = stage.module_mm * abs(teeth) / (2 * cos(helix)) * cos(transverse)

    tight_involute = involute(transverse) + 2 * shifts * tan(normal) / teeth
    if tight_involute <= 1e-9:
        fix = f"lower them. {ring_shift_words(names.wheel)}" if is_internal else "raise them"
        raise InputError(
            f"the shifts sum to {shifts:g}, at which the gears cannot mesh; {fix}", f"{names.wheel}.profile_shift"
        )
    tight_mm = base_radii_mm / cos(inverse_involute(tight_involute))
    center_mm = stage.center_distance_mm or tight_mm
    if is_internal:
        _refuse_unfit_ring(stage, names, center_mm, tight_mm, base_radii_mm, transverse)
    elif center_mm < tight_mm - _OVERLAP_MODULES * stage.module_mm or center_mm <= base_radii_mm:
        raise InputError(
            f"is {center_mm:g}, but with these teeth and shifts the gears jam below {tight_mm:.3f} mm; "
            "correct it or the profile shifts, or leave it out",
            "center_distance_mm",
        )
    working = acos(base_radii_mm / center_mm)

    shapes = []
    for name, gear in zip(names, stage.gears, strict=True):
        with under_key(name):
            shapes.append(_shape_of(gear, stage.module_mm, helix, normal, transverse, working))
    return Mesh(stage.module_mm, helix, normal, transverse, working, center_mm, tight_mm, Pair(*shapes), names)


def ring_shift_words(name: str) -> str:
    return (
        f"Check the sign of the {name}'s shift: here, as in ISO 21771, a positive one moves its teeth towards the "
        "axis, and many drawings use the opposite sign"
    )


def _refuse_misplaced_ring(stage: Stage, names: Pair[str]) -> None:
    if stage.pinion.internal:
        raise InputError(f"only the {names.wheel} can be an internal gear; remove it", f"{names.pinion}.internal")
    if stage.wheel.internal and stage.wheel.teeth <= stage.pinion.teeth:
        raise InputError(
            f"is {stage.wheel.teeth}, and an internal gear needs more teeth than the {names.pinion} inside it "
            f"({stage.pinion.teeth}); correct one of them",
            f"{names.wheel}.teeth",
        )


def _refuse_unfit_ring(
    stage: Stage, names: Pair[str], center_mm: float, tight_mm: float, base_radii_mm: float, transverse: float
) -> None:
    """An internal mesh jams when its axes move apart."""
    play = (tight_mm - center_mm) / stage.module_mm
    if center_mm <= base_radii_mm:
        raise InputError(
            f"is {stage.wheel.teeth}, and with the {names.pinion}'s {stage.pinion.teeth} teeth no profile shift fits "
            f"a centre distance of {center_mm:.3f} mm: it must be above {base_radii_mm:.3f} mm. Check the teeth and "
            f"the centre distance. {ring_shift_words(names.wheel)}",
            f"{names.wheel}.teeth",
        )
    if -_OVERLAP_MODULES <= play <= _LOOSEST_RING_MODULES:
        return
    per_involute = (stage.pinion.teeth - stage.wheel.teeth) / (2 * tan(radians(stage.pressure_angle_deg)))
    shifts = (involute(acos(base_radii_mm / center_mm)) - involute(transverse)) * per_involute
    raise InputError(
        f"is {stage.wheel.profile_shift:g}, and at the centre distance of {center_mm:.3f} mm the {names.pinion} "
        f"{'jams' if play < 0 else 'has far too much backlash'} in the {names.wheel}: these teeth and shifts need "
        f"{tight_mm:.3f} mm. A shift of {round(shifts - stage.pinion.profile_shift, 4) + 0.0:g} fits, if the teeth are "
        f"right. {ring_shift_words(names.wheel)}",
        f"{names.wheel}.profile_shift",
    )


def _shape_of(
    gear: Gear, module_mm: float, helix: float, normal: float, transverse: float, working: float
) -> GearShape:
    sign = -1 if gear.internal else 1
    reference_mm = module_mm * gear.teeth / cos(helix)
    base_mm = reference_mm * cos(transverse)
    tip_mm = gear.tip_diameter_mm or reference_mm + sign * 2 * module_mm * (1 + gear.profile_shift)
    root_mm = reference_mm - sign * 2 * module_mm * (gear.rack.dedendum - gear.profile_shift)
    if gear.internal and not base_mm < tip_mm < root_mm:
        raise InputError(
            f"the tip circle ({tip_mm:.3f} mm) of an internal gear must lie between its base circle ({base_mm:.3f} mm) "
            f"and its root circle ({root_mm:.3f} mm); give the inside diameter of the teeth, or less profile_shift",
            "tip_diameter_mm",
        )
    if tip_mm <= base_mm:
        raise InputError(
            f"puts the tip circle ({tip_mm:.3f} mm) inside the base circle ({base_mm:.3f} mm); raise it",
            "tip_diameter_mm" if gear.tip_diameter_mm else "profile_shift",
        )
    full_radius = full_root_radius(gear.rack.dedendum, normal)
    if full_radius < 0:
        raise InputError("is so deep that the rack's flanks cross; lower it or the pressure angle", "rack.dedendum")

    def thickness_mm(diameter_mm: float) -> float:
        half_angle = (pi / 2 + 2 * gear.profile_shift * tan(normal)) / gear.teeth
        half_angle += sign * (involute(transverse) - involute(acos(base_mm / diameter_mm)))
        return diameter_mm * half_angle * cos(atan(tan(helix) * diameter_mm / reference_mm))

    working_mm = base_mm / cos(working)
    return GearShape(
        teeth=gear.teeth,
        profile_shift=gear.profile_shift,
        face_width_mm=gear.face_width_mm,
        reference_diameter_mm=reference_mm,
        base_diameter_mm=base_mm,
        tip_diameter_mm=tip_mm,
        root_diameter_mm=root_mm,
        tip_thickness_mm=thickness_mm(tip_mm),
        pitch_thickness_mm=thickness_mm(max(working_mm, tip_mm) if gear.internal else min(working_mm, tip_mm)),
        rack_dedendum=gear.rack.dedendum,
        rack_root_radius=min(gear.rack.root_radius, full_radius),
        is_internal=gear.internal,
    )
