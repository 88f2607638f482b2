"""The shaper cutter that generates an internal gear, in the normal section. Lengths are in normal modules."""

from dataclasses import dataclass, replace
from math import acos, cos, hypot, pi, sin, sqrt, tan

from gearlife.case.gear import Cutter, Gear
from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import Mesh, inverse_involute, involute

USUAL_CUTTER_TEETH = 30


@dataclass(frozen=True)
class Shaper:
    """A cutter whose tips just reach the drawn root circle. `ring_teeth` is z_n, and negative.

    `tip_radius` is `stated_tip_radius`, or less where the cutter's tip has no room for that.
    """

    teeth: int
    virtual_teeth: float
    profile_shift: float
    stated_tip_radius: float
    tip_radius: float
    outer_radius: float
    ring_teeth: float
    pressure_angle: float

    @property
    def base_radius(self) -> float:
        return self.virtual_teeth / 2 * cos(self.pressure_angle)

    @property
    def rounding_center_radius(self) -> float:
        """r_M: from the cutter's axis to the centre of its tip rounding."""
        return self.outer_radius - self.tip_radius

    @property
    def rounding_center_angle(self) -> float:
        """From the middle of the cutter's tooth to that centre. It is 0 for a fully rounded tip."""
        alpha = self.pressure_angle
        at_base = (pi / 2 + 2 * self.profile_shift * tan(alpha)) / self.virtual_teeth + involute(alpha)
        pressure_angle = acos(min(self.base_radius / self.rounding_center_radius, 1))
        return at_base - self.tip_radius / self.base_radius - involute(pressure_angle)

    def setting(self, ring_shift: float) -> tuple[float, float]:
        """The pressure angle and the centre distance, which is negative, at which it cuts a ring of this shift."""
        alpha, teeth = self.pressure_angle, self.virtual_teeth + self.ring_teeth
        cutting_involute = involute(alpha) + 2 * tan(alpha) * (self.profile_shift + ring_shift) / teeth
        if cutting_involute <= 1e-9:
            raise _unfit(self, "cannot mesh with this gear", "fewer teeth or a lower profile_shift")
        angle = inverse_involute(cutting_involute)
        return angle, teeth / 2 * cos(alpha) / cos(angle)

    def form_radius(self, ring_shift: float) -> float:
        """Where the virtual ring's involute ends and its fillet begins."""
        angle, center_distance = self.setting(ring_shift)
        own_roll = sqrt(self.rounding_center_radius**2 - self.base_radius**2) + self.tip_radius
        return hypot(own_roll - center_distance * sin(angle), self.ring_teeth / 2 * cos(self.pressure_angle))


def shaper_of(mesh: Mesh, ring: Gear) -> Shaper:
    """For gear 2 of an internal mesh. The key of an `InputError` is relative to that gear."""
    shape, z_n, cutter = mesh.gears.wheel, mesh.virtual_teeth.wheel, ring.cutter or Cutter()
    teeth = cutter.teeth or min(USUAL_CUTTER_TEETH, shape.teeth // 2)
    if teeth >= shape.teeth:
        raise InputError(f"is {teeth}, and the cutter must have fewer than the gear's {shape.teeth}", "cutter.teeth")
    radius = shape.rack_root_radius if cutter.tip_radius is None else cutter.tip_radius
    shaper = Shaper(
        teeth, teeth * z_n / shape.teeth, cutter.profile_shift, radius, radius, 0.0, -z_n, mesh.pressure_angle
    )
    _, center_distance = shaper.setting(shape.profile_shift)
    shaper = replace(shaper, outer_radius=center_distance + z_n / 2 + shape.rack_dedendum - shape.profile_shift)
    if shaper.rounding_center_radius <= shaper.base_radius:
        raise _unfit(shaper, "has no involute below its tip rounding", "more teeth or a higher profile_shift")
    return shaper if shaper.rounding_center_angle >= 0 else _fully_rounded(shaper)


def _fully_rounded(shaper: Shaper) -> Shaper:
    if replace(shaper, tip_radius=0.0).rounding_center_angle <= 0:
        raise _unfit(shaper, "comes to a point before it reaches the root circle", "other teeth or another shift")
    fits, too_large = 0.0, shaper.tip_radius
    for _ in range(40):
        middle = (fits + too_large) / 2
        if replace(shaper, tip_radius=middle).rounding_center_angle >= 0:
            fits = middle
        else:
            too_large = middle
    return replace(shaper, tip_radius=fits)


def _unfit(shaper: Shaper, fault: str, fix: str) -> InputError:
    return InputError(
        f"a shaper cutter of {shaper.teeth} teeth with a shift of {shaper.profile_shift:g} {fault}; give the real "
        f"cutter, which has {fix}, or check the gear's profile_shift and rack",
        "cutter",
    )
