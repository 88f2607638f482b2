"""The root at its critical section (ISO 6336-3, method B). Lengths are in normal modules.

An internal gear has a negative z_n and negative radii here.
"""

from dataclasses import dataclass
from math import acos, cos, hypot, pi, sin, sqrt, tan

from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import GearShape, Mesh, involute
from gearlife.mechanics.gears.shaper import Shaper
from gearlife.mechanics.standards.iso import Edition

_SHARPEST_FILLET = 1e-3
# The fillet's angle to the middle of the tooth, at the critical section.
_TANGENT, _RING_TANGENT = pi / 6, pi / 3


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
class _Section:
    """`height` is the chord's distance from the gear's axis."""

    chord: float
    fillet_radius: float
    height: float


def virtual_contact_ratio(mesh: Mesh) -> float:
    """eps_alphan."""
    return mesh.transverse_contact_ratio / cos(mesh.base_helix_angle) ** 2


def root_form(mesh: Mesh, gear: GearShape, z_n: float, x: float) -> RootForm:
    """For z_n virtual teeth cut at the shift x. The key of an `InputError` is relative to the gear."""
    return _loaded(mesh, gear, z_n, x, _rack_section(mesh, gear, z_n, x, gear.rack_root_radius), "rack.root_radius")


def ring_root_form(mesh: Mesh, shaper: Shaper, x: float, edition: Edition) -> RootForm:
    """For gear 2 of an internal mesh. The 2006 edition replaces the cutter by a rack with a rounder tip."""
    ring, z_n = mesh.gears.wheel, shaper.ring_teeth
    if edition == 2006:
        reach = max(shaper.profile_shift + ring.rack_dedendum - shaper.stated_tip_radius, 0)
        rho_fpv = shaper.stated_tip_radius + reach**1.95 / (3.156 * 1.036**shaper.teeth)
        section = _rack_section(mesh, ring, z_n, x, rho_fpv)
    else:
        section = _shaped_section(shaper, x)
    return _loaded(mesh, ring, z_n, x, section, "cutter.tip_radius")


def _rack_section(mesh: Mesh, gear: GearShape, z_n: float, x: float, rho_fp: float) -> _Section:
    alpha, h_fp = mesh.pressure_angle, gear.rack_dedendum
    normal = pi / 2 - (_RING_TANGENT if gear.is_internal else _TANGENT)
    e = pi / 4 - h_fp * tan(alpha) - (1 - sin(alpha)) * rho_fp / cos(alpha)
    g = rho_fp - h_fp + x
    theta = _tangent_angle(2 * g / z_n, h=2 / z_n * (pi / 2 - e) - normal, is_internal=gear.is_internal)
    q = g / cos(theta) - rho_fp
    # The fillet radius alone takes the size of z_n, by the correction of 2007.
    bend = cos(theta) * (abs(z_n) * cos(theta) ** 2 - 2 * g)
    return _Section(
        chord=z_n * sin(normal - theta) + 2 * sin(normal) * q,
        fillet_radius=rho_fp + 2 * g**2 / bend,
        height=z_n / 2 * cos(normal - theta) + cos(normal) * q,
    )


def _shaped_section(shaper: Shaper, x: float) -> _Section:
    _, a_0 = shaper.setting(x)
    u_0, r_m, r_0 = shaper.virtual_teeth / shaper.ring_teeth, shaper.rounding_center_radius, shaper.tip_radius
    r_w = a_0 / (1 + u_0)
    r_w0 = u_0 * r_w
    psi = _cutting_angle(shaper, r_w0 / r_m, u_0)
    k = sqrt(r_m**2 - (r_w0 * cos(psi)) ** 2) - r_w0 * sin(psi)
    return _Section(
        chord=2 * (r_w * sin(psi - _RING_TANGENT) - (k + r_0) * cos(_RING_TANGENT)),
        fillet_radius=r_0 + k**2 / (k + r_w0 * r_w / a_0 * sin(psi)),
        height=r_w * cos(psi - _RING_TANGENT) - (k + r_0) * sin(_RING_TANGENT),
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


def _loaded(mesh: Mesh, gear: GearShape, z_n: float, x: float, section: _Section, radius_key: str) -> RootForm:
    if section.fillet_radius < _SHARPEST_FILLET:
        raise InputError("leaves a sharp corner in the root, which ISO 6336 cannot rate; raise it", radius_key)
    alpha, sign = mesh.pressure_angle, gear.sign
    d_bn = z_n * cos(alpha)
    d_an = z_n + sign * (gear.tip_diameter_mm - gear.reference_diameter_mm) / mesh.module_mm
    load_roll = sqrt(max(d_an**2 - d_bn**2, 0)) / 2 - sign * pi * cos(alpha) * (virtual_contact_ratio(mesh) - 1)
    d_en = sign * 2 * hypot(load_roll, d_bn / 2)
    alpha_en = acos(min(d_bn / d_en, 1))
    gamma_e = (pi / 2 + 2 * x * tan(alpha)) / z_n + involute(alpha) - involute(alpha_en)
    load_angle = alpha_en - gamma_e
    arm = (cos(gamma_e) - sin(gamma_e) * tan(load_angle)) * d_en / 2 - section.height
    if min(section.chord, arm, load_roll) <= 0:
        raise _unratable_tooth(gear.is_internal)
    return RootForm(section.chord, section.fillet_radius, arm, load_angle)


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
