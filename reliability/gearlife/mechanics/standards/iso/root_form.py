"""The root at its 30 degree tangents (ISO 6336-3, method B). Lengths are in normal modules.

An internal gear is rated at its 60 degree tangents, and has a negative z_n and negative diameters here.
"""

from dataclasses import dataclass
from math import acos, cos, hypot, pi, sin, sqrt, tan

from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import GearShape, Mesh, involute
from gearlife.mechanics.gears.shaper import Shaper
from gearlife.mechanics.standards.iso import Edition

_SHARPEST_FILLET = 1e-3
_RING_TANGENT = pi / 3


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


@dataclass(frozen=True)
class _LoadPoint:
    """The outer point of single contact. `diameter` is where the force crosses the middle of the tooth."""

    roll: float
    angle: float
    diameter: float


def virtual_contact_ratio(mesh: Mesh) -> float:
    """eps_alphan."""
    return mesh.transverse_contact_ratio / cos(mesh.base_helix_angle) ** 2


def root_form(mesh: Mesh, gear: GearShape, z_n: float, x: float) -> RootForm:
    """For z_n virtual teeth cut at the shift x. The key of an `InputError` is relative to the gear."""
    load = _load_point(mesh, gear, z_n, x)
    return _checked(_rack_form(mesh, gear, z_n, x, gear.rack_root_radius, load), load, is_internal=False)


def ring_root_form(mesh: Mesh, shaper: Shaper, x: float, edition: Edition) -> RootForm:
    """For gear 2 of an internal mesh. The 2006 edition replaces the cutter by a rack with a rounder tip."""
    ring, z_n = mesh.gears.wheel, shaper.ring_teeth
    load = _load_point(mesh, ring, z_n, x)
    if edition == 2006:
        reach = max(shaper.profile_shift + ring.rack_dedendum - shaper.stated_tip_radius, 0)
        rho_fpv = shaper.stated_tip_radius + reach**1.95 / (3.156 * 1.036**shaper.teeth)
        form = _rack_form(mesh, ring, z_n, x, rho_fpv, load)
    else:
        form = _shaped_form(shaper, x, load)
    return _checked(form, load, is_internal=True)


def _load_point(mesh: Mesh, gear: GearShape, z_n: float, x: float) -> _LoadPoint:
    alpha, sign = mesh.pressure_angle, gear.sign
    d_bn = z_n * cos(alpha)
    d_an = z_n + sign * (gear.tip_diameter_mm - gear.reference_diameter_mm) / mesh.module_mm
    roll = sqrt(max(d_an**2 - d_bn**2, 0)) / 2 - sign * pi * cos(alpha) * (virtual_contact_ratio(mesh) - 1)
    d_en = sign * 2 * hypot(roll, d_bn / 2)
    alpha_en = acos(min(d_bn / d_en, 1))
    gamma_e = (pi / 2 + 2 * x * tan(alpha)) / z_n + involute(alpha) - involute(alpha_en)
    angle = alpha_en - gamma_e
    return _LoadPoint(roll, angle, (cos(gamma_e) - sin(gamma_e) * tan(angle)) * d_en)


def _rack_form(mesh: Mesh, gear: GearShape, z_n: float, x: float, rho_fp: float, load: _LoadPoint) -> RootForm:
    alpha, h_fp = mesh.pressure_angle, gear.rack_dedendum
    # The fillet's normal at the critical section: its angle, and twice its sine and cosine.
    normal, across, along = (pi / 6, 1, sqrt(3)) if gear.is_internal else (pi / 3, sqrt(3), 1)
    e = pi / 4 - h_fp * tan(alpha) - (1 - sin(alpha)) * rho_fp / cos(alpha)
    g = rho_fp - h_fp + x
    theta = _tangent_angle(2 * g / z_n, h=2 / z_n * (pi / 2 - e) - normal, is_internal=gear.is_internal)
    return RootForm(
        chord=z_n * sin(normal - theta) + across * (g / cos(theta) - rho_fp),
        # This alone takes the size of z_n, by the correction of 2007.
        fillet_radius=rho_fp + 2 * g**2 / (cos(theta) * (abs(z_n) * cos(theta) ** 2 - 2 * g)),
        arm=(load.diameter - z_n * cos(normal - theta) - along * g / cos(theta) + along * rho_fp) / 2,
        load_angle=load.angle,
    )


def _shaped_form(shaper: Shaper, x: float, load: _LoadPoint) -> RootForm:
    _, a_0 = shaper.setting(x)
    u_0, r_m, r_0 = shaper.virtual_teeth / shaper.ring_teeth, shaper.rounding_center_radius, shaper.tip_radius
    r_w = a_0 / (1 + u_0)
    r_w0 = u_0 * r_w
    psi = _cutting_angle(shaper, r_w0 / r_m, u_0)
    k = sqrt(r_m**2 - (r_w0 * cos(psi)) ** 2) - r_w0 * sin(psi)
    return RootForm(
        chord=2 * (r_w * sin(psi - _RING_TANGENT) - (k + r_0) * cos(_RING_TANGENT)),
        fillet_radius=r_0 + k**2 / (k + r_w0 * r_w / a_0 * sin(psi)),
        arm=load.diameter / 2 - r_w * cos(psi - _RING_TANGENT) + (k + r_0) * sin(_RING_TANGENT),
        load_angle=load.angle,
    )


def _cutting_angle(shaper: Shaper, radius_ratio: float, u_0: float) -> float:
    """psi: the pressure angle at which the cutter's tip cuts the critical point, by Newton's method."""
    psi = psi_0 = _RING_TANGENT + pi / shaper.ring_teeth
    for _ in range(50):
        cosine = radius_ratio * cos(psi)
        if not (0 < psi < pi / 2 and cosine < 1):
            break
        miss = psi - acos(cosine) + shaper.rounding_center_angle + (psi - psi_0) / u_0
        step = miss / (1 + 1 / u_0 - radius_ratio * sin(psi) / sqrt(1 - cosine**2))
        psi -= step
        if abs(step) < 1e-12:
            return psi
    raise _unratable_tooth(is_internal=True)


def _checked(form: RootForm, load: _LoadPoint, is_internal: bool) -> RootForm:
    if form.fillet_radius < _SHARPEST_FILLET:
        key = "cutter.tip_radius" if is_internal else "rack.root_radius"
        raise InputError("leaves a sharp corner in the root, which ISO 6336 cannot rate; raise it", key)
    if min(form.chord, form.arm, load.roll) <= 0:
        raise _unratable_tooth(is_internal)
    return form


def _tangent_angle(k: float, h: float, is_internal: bool) -> float:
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
    raise _unratable_tooth(is_internal)


def _unratable_tooth(is_internal: bool) -> InputError:
    other_way = "and the cutter" if is_internal else "or use another analysis.standard"
    return InputError(
        "gives, with this rack and these tips, a tooth for which ISO 6336-3 finds no critical section below the load; "
        f"check all three, {other_way}",
        "profile_shift",
    )
