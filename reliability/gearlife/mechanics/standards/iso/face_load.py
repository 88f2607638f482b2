"""The face load factors K_Hbeta and K_Fbeta (ISO 6336-1, clause 7, method C).

The load is F_m / b = F_t K_A K_v / b.
"""

from math import hypot, pi

import numpy as np

from gearlife.arrays import Array, Pair
from gearlife.case.stage import HelixModification
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.standards import formulas
from gearlife.mechanics.standards.interface import Duty, MeshSetting
from gearlife.mechanics.standards.iso.materials import ELASTIC_MODULUS_MPA
from gearlife.mechanics.standards.tooth_root import tooth_depth_mm

# B1 and B2: what a modification leaves of the pinion's deflection and of the manufacturing error.
SHARES_LEFT: dict[HelixModification, tuple[float, float]] = {
    "none": (1, 1),
    "end_relief": (0.7, 0.7),
    "crowning": (1, 0.5),
    "full_crowning": (0.5, 0.5),
    "helix_correction": (0.1, 1),
    "helix_correction_and_crowning": (0.1, 0.5),
}


def own_deflection_um_mm_n(mesh: Mesh, setting: MeshSetting) -> float:
    """f_sh for each N/mm: a pinion's bending and twist at mid-span, or a sun's twist and the bending of the pin."""
    if not setting.is_planetary:
        return 0.023 * mesh.width_ratio**2
    twist = 0.02113 * setting.planets * mesh.width_ratio**2 if setting.kind == "sun_planet" else 0.0
    if setting.pin_mm is None:
        return twist
    (diameter_mm, span_mm), b = setting.pin_mm, mesh.face_width_mm
    clamped_mm = span_mm / 6 - b / 5 + b**2 / (18 * span_mm)
    return twist + 16_000 / pi * b**3 / (ELASTIC_MODULUS_MPA * diameter_mm**4) * clamped_mm


def initial_misalignment_um(
    deflection_um_mm_n: float,
    modification: HelixModification,
    slope_tolerances_um: Pair[float],
    duty: Duty,
    load_n_mm: Array,
) -> Array:
    """F_betax, with the unit's own signed misalignments, or with f_ma in the adverse direction."""
    b_1, b_2 = SHARES_LEFT[modification]
    elastic_um = 1.33 * b_1 * (deflection_um_mm_n * load_n_mm) + duty.force_um
    if duty.manufacturing_um is None:
        total_um = np.abs(elastic_um) + b_2 * hypot(*slope_tolerances_um)
    else:
        total_um = np.abs(elastic_um + b_2 * duty.manufacturing_um)
    return np.asarray(np.maximum(total_um, np.maximum(0.005 * load_n_mm, 0.5 * max(slope_tolerances_um))))


def face_load_factor(
    initial_um: Array, flanks: Pair[formulas.RunningIn], c_gamma_beta: Array, load_n_mm: Array
) -> Array:
    """K_Hbeta after running in. Above 2, part of the face carries no load."""
    run_in_um = initial_um - formulas.mean_running_in_um(flanks, lambda flank: flank.lead_um(initial_um))
    tilt = run_in_um * (c_gamma_beta / (2 * load_n_mm))
    return np.where(tilt < 1, 1 + tilt, 2 * np.sqrt(tilt))


def root_exponent(mesh: Mesh) -> float:
    """N_F."""
    return formulas.root_face_load_exponent(
        max(3, min(gear.face_width_mm / tooth_depth_mm(gear) for gear in mesh.gears))
    )
