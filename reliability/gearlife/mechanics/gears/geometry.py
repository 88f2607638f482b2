"""Involute geometry of an external gear pair (ISO 21771; GOST 21354-87, appendix 2). Angles are in radians."""

from dataclasses import dataclass
from math import acos, asin, atan, cos, pi, radians, sin, sqrt, tan

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.errors import InputError, under_key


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

    @property
    def tip_roll_mm(self) -> float:
        """The involute's radius of curvature at the tip."""
        return sqrt(self.tip_diameter_mm**2 - self.base_diameter_mm**2) / 2


@dataclass(frozen=True)
class Mesh:
    """Two gears in mesh."""

    module_mm: float
    helix_angle: float
    pressure_angle: float
    transverse_pressure_angle: float
    working_pressure_angle: float
    center_distance_mm: float
    tight_center_distance_mm: float
    gears: Pair[GearShape]

    @property
    def ratio(self) -> float:
        """u."""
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
    def base_pitch_mm(self) -> float:
        """p_bt."""
        return pi * self.gears.pinion.base_diameter_mm / self.gears.pinion.teeth

    @property
    def line_of_action_mm(self) -> float:
        """T1T2: from one base circle to the other."""
        return self.center_distance_mm * sin(self.working_pressure_angle)

    @property
    def transverse_contact_ratio(self) -> float:
        """eps_alpha."""
        return (sum(gear.tip_roll_mm for gear in self.gears) - self.line_of_action_mm) / self.base_pitch_mm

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
        return self.line_of_action_mm * self.ratio / (1 + self.ratio) ** 2 / cos(self.base_helix_angle)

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


def mesh_of(stage: Stage) -> Mesh:
    """The stage's geometry. `gears.feasibility` says whether such gears can run."""
    helix, normal = radians(stage.helix_angle_deg), radians(stage.pressure_angle_deg)
    transverse = atan(tan(normal) / cos(helix))
    teeth = stage.pinion.teeth + stage.wheel.teeth
    shifts = stage.pinion.profile_shift + stage.wheel.profile_shift
    base_radii_mm = stage.module_mm * teeth / (2 * cos(helix)) * cos(transverse)

    tight_involute = involute(transverse) + 2 * shifts * tan(normal) / teeth
    if tight_involute <= 1e-9:
        raise InputError(
            f"the shifts sum to {shifts:g}, at which the gears cannot mesh; raise them", "wheel.profile_shift"
        )
    tight_mm = base_radii_mm / cos(inverse_involute(tight_involute))
    center_mm = stage.center_distance_mm or tight_mm
    # Drawings round the shifts, so a sliver of overlap is no fault.
    if center_mm < tight_mm - 0.02 * stage.module_mm or center_mm <= base_radii_mm:
        raise InputError(
            f"is {center_mm:g}, but with these teeth and shifts the gears jam below {tight_mm:.3f} mm; "
            "correct it or the profile shifts, or leave it out",
            "center_distance_mm",
        )
    working = acos(base_radii_mm / center_mm)

    shapes = []
    for name, gear in zip(Pair._fields, stage.gears, strict=True):
        with under_key(name):
            shapes.append(_shape_of(gear, stage.module_mm, helix, normal, transverse, working))
    return Mesh(stage.module_mm, helix, normal, transverse, working, center_mm, tight_mm, Pair(*shapes))


def _shape_of(
    gear: Gear, module_mm: float, helix: float, normal: float, transverse: float, working: float
) -> GearShape:
    reference_mm = module_mm * gear.teeth / cos(helix)
    base_mm = reference_mm * cos(transverse)
    tip_mm = gear.tip_diameter_mm or reference_mm + 2 * module_mm * (1 + gear.profile_shift)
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
        half_angle += involute(transverse) - involute(acos(base_mm / diameter_mm))
        return diameter_mm * half_angle * cos(atan(tan(helix) * diameter_mm / reference_mm))

    return GearShape(
        teeth=gear.teeth,
        profile_shift=gear.profile_shift,
        face_width_mm=gear.face_width_mm,
        reference_diameter_mm=reference_mm,
        base_diameter_mm=base_mm,
        tip_diameter_mm=tip_mm,
        root_diameter_mm=reference_mm - 2 * module_mm * (gear.rack.dedendum - gear.profile_shift),
        tip_thickness_mm=thickness_mm(tip_mm),
        pitch_thickness_mm=thickness_mm(min(base_mm / cos(working), tip_mm)),
        rack_dedendum=gear.rack.dedendum,
        rack_root_radius=min(gear.rack.root_radius, full_radius),
    )
