"""K_Hv and K_Fv (GOST 21354-87, tables 6 and 13, and appendix 5). Loads are per unit face width."""

from math import cos, pi, sin, sqrt

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array, Values
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.standards import formulas
from gearlife.mechanics.standards.gost.tolerances import dynamic_constants

RESONANCE_ONSET = 0.85


def tooth_form_constants(mesh: Mesh, tip_relief: bool, is_soft_pair: bool = False) -> tuple[float, float]:
    """delta_H and delta_F."""
    if not mesh.is_spur:
        soft, hard, root = 0.02, 0.04, 0.06
    else:
        soft, hard, root = (0.04, 0.10, 0.11) if tip_relief else (0.06, 0.14, 0.16)
    return soft if is_soft_pair else hard, root


def dynamic_load_n_mm(mesh: Mesh, grade: int, delta: float, pitch_speed_m_s: Values) -> Array:
    """w_Hv or w_Fv, below resonance."""
    g0, largest_n_mm = dynamic_constants(mesh.module_mm, grade)
    return np.minimum(delta * g0 * pitch_speed_m_s * sqrt(mesh.center_distance_mm / mesh.ratio), largest_n_mm)


def is_clear_of_resonance(mesh: Mesh, pitch_speed_m_s: Array) -> NDArray[np.bool_]:
    """The standard's quick test. Where it fails, `resonance_speed_rpm` decides."""
    return pitch_speed_m_s * mesh.gears.pinion.teeth / 1000 < (1 if mesh.is_spur else 1.4)


def resonance_speed_rpm(mesh: Mesh) -> float:
    """n_E1 of the pinion, for gears with no mass attached."""
    stiffness = sqrt(mesh.transverse_contact_ratio * cos(mesh.base_helix_angle) * (mesh.ratio**2 + 1))
    size_mm = mesh.gears.pinion.teeth * mesh.gears.wheel.reference_diameter_mm
    return 2.4e7 * cos(mesh.transverse_pressure_angle) * stiffness / size_mm


def is_past_subcritical(mesh: Mesh, pinion_speed_rpm: Array) -> NDArray[np.bool_]:
    clear = is_clear_of_resonance(mesh, mesh.pitch_speed_m_s(pinion_speed_rpm))
    return ~clear & (pinion_speed_rpm >= RESONANCE_ONSET * resonance_speed_rpm(mesh))


def high_speed_dynamic_factor(eps_gamma: float, resonance_ratio: Array, b_p: Values, b_f: Values, b_k: Values) -> Array:
    """K_Hv = K_Fv at and above resonance. Above eps_gamma = 2 the standard lacks coefficients, and ISO's stand in."""
    between = 0.875 + 0.125 * sin(pi * (eps_gamma - 1.96) / 1.12)
    c_7 = 0.75 if eps_gamma <= 1.5 else between if eps_gamma < 2.5 else 1.0
    return formulas.dynamic_factor_past_subcritical(
        resonance_ratio,
        formulas.resonant_dynamic_factor(eps_gamma, b_p, b_f, b_k),
        formulas.supercritical_dynamic_factor(eps_gamma, b_p, b_f, c_7),
    )
