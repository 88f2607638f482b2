"""The root that a rack cuts, at its 30 degree tangents (ISO 6336-3, method B). Lengths are in normal modules."""

from dataclasses import dataclass
from math import acos, cos, hypot, pi, sin, sqrt, tan

from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import GearShape, Mesh, involute

_SHARPEST_FILLET = 1e-3


@dataclass(frozen=True)
class RootForm:
    """s_Fn, rho_F, h_Fe and alpha_Fen of the virtual spur gear, loaded at its outer point of single contact."""

    chord: float
    fillet_radius: float
    arm: float
    load_angle: float

    @property
    def notch_parameter(self) -> float:
        """q_s."""
        return self.chord / (2 * self.fillet_radius)


def virtual_contact_ratio(mesh: Mesh) -> float:
    """eps_alphan."""
    return mesh.transverse_contact_ratio / cos(mesh.base_helix_angle) ** 2


def root_form(mesh: Mesh, gear: GearShape, z_n: float, x: float) -> RootForm:
    """For z_n virtual teeth cut at the shift x. The key of an `InputError` is relative to the gear."""
    alpha, h_fp, rho_fp = mesh.pressure_angle, gear.rack_dedendum, gear.rack_root_radius
    e = pi / 4 - h_fp * tan(alpha) - (1 - sin(alpha)) * rho_fp / cos(alpha)
    g = rho_fp - h_fp + x
    theta = _tangent_angle(2 * g / z_n, h=2 / z_n * (pi / 2 - e) - pi / 3)
    chord = z_n * sin(pi / 3 - theta) + sqrt(3) * (g / cos(theta) - rho_fp)
    fillet_radius = rho_fp + 2 * g**2 / (cos(theta) * (z_n * cos(theta) ** 2 - 2 * g))
    if fillet_radius < _SHARPEST_FILLET:
        raise InputError("leaves a sharp corner in the root, which ISO 6336 cannot rate; raise it", "rack.root_radius")

    d_bn = z_n * cos(alpha)
    d_an = z_n + (gear.tip_diameter_mm - gear.reference_diameter_mm) / mesh.module_mm
    load_roll = sqrt(max(d_an**2 - d_bn**2, 0)) / 2 - pi * cos(alpha) * (virtual_contact_ratio(mesh) - 1)
    d_en = 2 * hypot(load_roll, d_bn / 2)
    alpha_en = acos(min(d_bn / d_en, 1))
    gamma_e = (pi / 2 + 2 * x * tan(alpha)) / z_n + involute(alpha) - involute(alpha_en)
    load_angle = alpha_en - gamma_e
    load_height = (cos(gamma_e) - sin(gamma_e) * tan(load_angle)) * d_en
    arm = (load_height - z_n * cos(pi / 3 - theta) - g / cos(theta) + rho_fp) / 2
    if min(chord, arm, load_roll) <= 0:
        raise _unratable_tooth()
    return RootForm(chord, fillet_radius, arm, load_angle)


def _tangent_angle(k: float, h: float) -> float:
    """The root of theta = k tan(theta) - H, by Newton's method."""
    theta = pi / 6
    for _ in range(50):
        rise = 1 - k / cos(theta) ** 2
        if rise <= 0 or not 0 < theta < pi / 2:
            break
        step = (theta - k * tan(theta) + h) / rise
        theta -= step
        if abs(step) < 1e-12:
            return theta
    raise _unratable_tooth()


def _unratable_tooth() -> InputError:
    return InputError(
        "gives, with this rack and these tips, a tooth for which ISO 6336-3 finds no critical section below the load; "
        "check all three, or use another analysis.standard",
        "profile_shift",
    )
