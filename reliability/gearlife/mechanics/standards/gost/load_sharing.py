"""How the load spreads across the face and between tooth pairs (GOST 21354-87, tables 6 and 13).

Loads are per unit face width and include the factors that come before: F_t K_A K_v ... / b.
"""

from math import cos, hypot

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.standards import formulas

PINION_TWIST = 0.14  # K_k, where the load peaks at the end at which the torque enters


def design_misalignment_um(lead_tolerances_um: Pair[float], is_soft_pair: bool) -> float:
    """f_kZ = a_beta F_beta."""
    return (0.3 if is_soft_pair else 0.5) * max(lead_tolerances_um)


def virtual_teeth(mesh: Mesh) -> Pair[float]:
    """z_v."""
    return mesh.gears.map(lambda gear: gear.teeth / cos(mesh.helix_angle) ** 3)


def single_stiffness(z_v: Pair[float], shifts: Pair[float]) -> float:
    """c', in N/(mm um)."""
    (z_1, z_2), (x_1, x_2) = z_v, shifts
    return 1 / (
        0.05139 + 0.1425 / z_1 + 0.1860 / z_2
        - 0.0100 * x_1 - 0.1027 * x_1 / z_1
        + 0.00455 * x_2 + 0.3762 * x_2 / z_2
        + 0.00734 * x_1**2 - 0.00054 * x_2**2
    )  # fmt: skip


def initial_face_load_factor(mesh: Mesh, stiffness: float, misalignment_um: Values, load_n_mm: Array) -> Array:
    """K0_Hbeta: before running in. The misalignment is f0_kY."""
    tilt = 0.4 * stiffness * cos(mesh.transverse_pressure_angle) / formulas.contact_ratio_factor(mesh) ** 2
    twist = PINION_TWIST * (mesh.face_width_mm / mesh.gears.pinion.reference_diameter_mm) ** 2
    return 1 + twist + tilt * misalignment_um / load_n_mm


def running_in_factor(softer_flank_hv: Values, pitch_speed_m_s: Values) -> Array:
    """K_Hw: the part of the initial concentration that running in leaves."""
    return np.asarray(1 - 20 / ((0.01 * softer_flank_hv + 2) ** 2 * (pitch_speed_m_s + 4) ** 0.25))


def root_face_load_factor(mesh: Mesh, initial_factor: Array) -> Array:
    """K_Fbeta, from K0_Hbeta."""
    height_mm = 2 * mesh.module_mm / (mesh.transverse_contact_ratio if mesh.is_spur else 1)
    return np.asarray(initial_factor ** formulas.root_face_load_exponent(mesh.face_width_mm / height_mm))


def contact_transverse_factor(
    mesh: Mesh,
    stiffness: float,
    base_pitch_um: Pair[float],
    running_in_um: Values,
    load_n_mm: Array,
    is_soft_pair: bool = False,
) -> Array:
    """K_Halpha."""
    cap = mesh.total_contact_ratio / (mesh.transverse_contact_ratio * formulas.contact_ratio_factor(mesh) ** 2)
    a_alpha = 0.2 if is_soft_pair else 0.3
    error_um = np.maximum(a_alpha * hypot(*base_pitch_um) - running_in_um, 0)
    return _transverse_factor(mesh, stiffness, error_um, load_n_mm, cap)


def root_transverse_factor(mesh: Mesh, stiffness: float, base_pitch_um: Pair[float], load_n_mm: Array) -> Array:
    """K_Falpha."""
    return _transverse_factor(mesh, stiffness, 0.4 * hypot(*base_pitch_um), load_n_mm, mesh.total_contact_ratio)


def _transverse_factor(mesh: Mesh, stiffness: float, pitch_error_um: Values, load_n_mm: Array, cap: float) -> Array:
    if mesh.is_spur:
        return np.ones(1)
    error_load_n_mm = formulas.mesh_stiffness(mesh, stiffness) * pitch_error_um
    return formulas.transverse_load_factor(mesh.total_contact_ratio, error_load_n_mm / load_n_mm, cap)
