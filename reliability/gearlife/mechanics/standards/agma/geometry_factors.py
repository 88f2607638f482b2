"""Z_I and Y_J (AGMA 908-B89), for external gears cut by a rack or a hob without protuberance."""

from dataclasses import dataclass
from math import asin, atan, cos, degrees, pi, sin, sqrt, tan

from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import GearShape, Mesh, involute

_SHARPEST_FILLET = 1e-3
_BISECTIONS = 50


@dataclass(frozen=True)
class CriticalSection:
    """s_F, h_F, rho_F and phi_L: where the Lewis parabola touches the virtual spur gear. Lengths are in modules."""

    thickness: float
    height: float
    fillet_radius: float
    load_angle: float


def is_conventional_helical(mesh: Mesh) -> bool:
    """Up to an overlap ratio of 1, AGMA rates a helical pair as a spur pair with the factor C_psi."""
    return mesh.overlap_ratio > 1


def operating_diameter_mm(mesh: Mesh) -> float:
    """d_w1."""
    return 2 * mesh.center_distance_mm / (1 + mesh.ratio)


def load_sharing_ratio(mesh: Mesh) -> float:
    """m_N: the face width over the least total length of the contact lines."""
    if not is_conventional_helical(mesh):
        return 1.0
    eps_alpha, eps_beta = mesh.transverse_contact_ratio, mesh.overlap_ratio
    n_r, n_a = eps_alpha % 1, eps_beta % 1
    shortfall = n_a * n_r if n_a <= 1 - n_r else (1 - n_a) * (1 - n_r)
    return cos(mesh.base_helix_angle) / (eps_alpha - shortfall / eps_beta)


def helical_overlap_factor(mesh: Mesh) -> float:
    """C_psi."""
    if is_conventional_helical(mesh):
        return 1.0
    line_mm, mean_mm, single_mm = mesh.line_of_action_mm, _mean_roll_mm(mesh), _single_contact_roll_mm(mesh)
    curvatures = mean_mm * (line_mm - mean_mm) / (single_mm * (line_mm - single_mm))
    path_over_normal_pitch = mesh.transverse_contact_ratio / cos(mesh.base_helix_angle)
    return sqrt(1 - mesh.overlap_ratio * (1 - curvatures * path_over_normal_pitch))


def pitting_geometry_factor(mesh: Mesh) -> float:
    """Z_I: at the middle of the pinion's working depth if conventional helical, else at its lowest single contact."""
    roll_mm = _mean_roll_mm(mesh) if is_conventional_helical(mesh) else _single_contact_roll_mm(mesh)
    return pitting_geometry_factor_at(mesh, roll_mm)


def pitting_geometry_factor_at(mesh: Mesh, pinion_roll_mm: float) -> float:
    """Z_I at the point where the pinion's flank has this radius of curvature."""
    curvature_per_mm = 1 / pinion_roll_mm + 1 / (mesh.line_of_action_mm - pinion_roll_mm)
    load_share = load_sharing_ratio(mesh) / helical_overlap_factor(mesh) ** 2
    return cos(mesh.working_pressure_angle) / (curvature_per_mm * operating_diameter_mm(mesh) * load_share)


def bending_geometry_factor(mesh: Mesh, section: CriticalSection) -> float:
    """Y_J."""
    c_h = k_psi = 1.0
    if is_conventional_helical(mesh):
        inclination = degrees(atan(tan(mesh.helix_angle) * sin(mesh.pressure_angle))) / 100
        c_h = 1 / (1 - sqrt(inclination * (1 - inclination)))
        k_psi = cos(atan(tan(mesh.base_helix_angle) / cos(mesh.working_pressure_angle))) * cos(mesh.helix_angle)
    bending = 6 * section.height / (section.thickness**2 * c_h)
    compression = tan(section.load_angle) / section.thickness
    y = k_psi * cos(_operating_normal_angle(mesh)) / (cos(section.load_angle) * (bending - compression))
    return y * helical_overlap_factor(mesh) / (stress_correction_factor(mesh, section) * load_sharing_ratio(mesh))


def stress_correction_factor(mesh: Mesh, section: CriticalSection) -> float:
    """K_f, after Dolan and Broghamer."""
    phi = mesh.pressure_angle
    notch = (section.thickness / section.fillet_radius) ** (0.324 - 0.492 * phi)
    return float(0.331 - 0.436 * phi + notch * (section.thickness / section.height) ** (0.261 + 0.545 * phi))


def critical_section(mesh: Mesh, gear: GearShape, mate: GearShape, x: float, load_at_tip: bool) -> CriticalSection:
    """For a gear cut at the shift x. The key of an `InputError` is relative to the gear."""
    phi, addendum, tip_radius = mesh.pressure_angle, gear.rack_dedendum, gear.rack_root_radius
    radius = _virtual_radius(mesh, gear)
    base_radius = radius * cos(phi)
    if load_at_tip or is_conventional_helical(mesh):
        load_roll = _virtual_tip_roll(mesh, gear)
    else:
        line_of_action = (radius + _virtual_radius(mesh, mate)) * cos(phi) * tan(_operating_normal_angle(mesh))
        load_roll = line_of_action - _virtual_tip_roll(mesh, mate) + pi * cos(phi)
    load_angle = load_roll / base_radius - involute(phi) - (pi / 2 + 2 * x * tan(phi)) / (2 * radius)
    load_radius = base_radius / cos(load_angle)

    # The centre of the tool's tip radius: how far it is below the pitch line, and from the tooth's centre line.
    depth = addendum - x - tip_radius
    offset = pi / 4 + (addendum - tip_radius) * tan(phi) + tip_radius / cos(phi)

    def fillet_point(cutting_angle: float) -> tuple[float, float, float]:
        """The half thickness there, the depth below the load, and the fillet's slope."""
        theta = (offset + depth / tan(cutting_angle)) / radius
        reach, slope = depth / sin(cutting_angle) + tip_radius, cutting_angle - theta
        return radius * sin(theta) - reach * cos(slope), load_radius - radius * cos(theta) + reach * sin(slope), slope

    def is_below_parabola(cutting_angle: float) -> bool:
        half_thickness, height, slope = fillet_point(cutting_angle)
        # Where the fillet leans outwards, it is above the thinnest section, and the parabola cannot touch it.
        return slope > 0 and 2 * height * tan(slope) > half_thickness

    low, high = 0.5 * phi, 1.4
    if is_below_parabola(low) or not is_below_parabola(high):
        raise _unratable_tooth()
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (low, middle) if is_below_parabola(middle) else (middle, high)
    half_thickness, height, _ = fillet_point(low)
    if min(half_thickness, height) <= 0:
        raise _unratable_tooth()
    fillet_radius = tip_radius + depth**2 / (radius + depth)
    if fillet_radius < _SHARPEST_FILLET:
        raise InputError("leaves a sharp corner in the root, which AGMA 908 cannot rate; raise it", "rack.root_radius")
    return CriticalSection(2 * half_thickness, height, fillet_radius, load_angle)


def _unratable_tooth() -> InputError:
    return InputError(
        "gives, with this rack and these tips, a tooth for which AGMA 908 finds no critical section in the fillet; "
        "check all three, or use another analysis.standard",
        "profile_shift",
    )


def _single_contact_roll_mm(mesh: Mesh) -> float:
    return mesh.gears.pinion.tip_roll_mm - mesh.base_pitch_mm


def _mean_roll_mm(mesh: Mesh) -> float:
    pinion, wheel = mesh.gears
    mean_diameter_mm = mesh.center_distance_mm + (pinion.tip_diameter_mm - wheel.tip_diameter_mm) / 2
    return sqrt(mean_diameter_mm**2 - pinion.base_diameter_mm**2) / 2


def _operating_normal_angle(mesh: Mesh) -> float:
    """phi_nr."""
    return asin(cos(mesh.base_helix_angle) * sin(mesh.working_pressure_angle))


def _virtual_radius(mesh: Mesh, gear: GearShape) -> float:
    return gear.teeth / cos(mesh.helix_angle) ** 3 / 2


def _virtual_tip_roll(mesh: Mesh, gear: GearShape) -> float:
    radius = _virtual_radius(mesh, gear)
    tip_radius = radius + (gear.tip_diameter_mm - gear.reference_diameter_mm) / (2 * mesh.module_mm)
    return sqrt(max(tip_radius**2 - (radius * cos(mesh.pressure_angle)) ** 2, 0))
