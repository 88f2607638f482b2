"""Root stress and strength (GOST 21354-87, tables 13 to 17)."""

from math import degrees, log10

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.hardness import rockwell_from_vickers
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.mechanics.standards.gost.contact import tempered_hb

# S_F for 99 % survival, and sigma0_Flimb: rows 14.2, 15.2, 16.6, 17.4 and 16.1, the common steels for each process.
REQUIRED_SAFETY: dict[Treatment, float] = {
    "carburized": 1.55,
    "carbonitrided": 1.55,
    "nitrided": 1.7,
    "induction_hardened": 1.7,
    "through_hardened": 1.7,
}
_LIMITS_MPA: dict[Treatment, float] = {"carburized": 820, "carbonitrided": 750, "induction_hardened": 580}
CAST_BLANK_FACTOR = 0.8  # Y_z


def form_factor(z_v: float, shift: float) -> float:
    """Y_FS, for a tool without protuberance."""
    return 3.47 + 13.2 / z_v - 29.7 * shift / z_v + 0.092 * shift**2


def helix_factor(mesh: Mesh) -> float:
    """Y_beta."""
    return max(1 - mesh.overlap_ratio * degrees(mesh.helix_angle) / 120, 0.7)


def contact_ratio_factor(mesh: Mesh) -> float:
    """Y_eps."""
    if mesh.is_spur:
        return 1.0
    below, above = helical_contact_ratio_factors(mesh)
    return below if mesh.overlap_ratio < 1 else above


def helical_contact_ratio_factors(mesh: Mesh) -> tuple[float, float]:
    """Y_eps below an overlap ratio of 1, and from there on."""
    eps_alpha = mesh.transverse_contact_ratio
    return 0.2 + 0.8 / eps_alpha, 1 / eps_alpha


def root_stress_mpa(mesh: Mesh, y_fs: float, force_n: Array) -> Array:
    """sigma_F, where the force is F_t K_F."""
    return force_n * (y_fs * helix_factor(mesh) * contact_ratio_factor(mesh) / (mesh.face_width_mm * mesh.module_mm))


def bending_limit_mpa(treatment: Treatment, core_hv: Values) -> Array:
    """sigma0_Flimb."""
    if treatment == "nitrided":
        return 290 + 12 * rockwell_from_vickers(core_hv)
    if treatment == "through_hardened":
        return 1.75 * tempered_hb(core_hv)
    return np.array([_LIMITS_MPA[treatment]], dtype=float)


def bending_curve(knee_mpa: Array, is_through_hardened: bool = False) -> SNCurve:
    """The curve of Y_N, for a root that is not ground."""
    q_f, y_max = (6.0, 4.0) if is_through_hardened else (9.0, 2.5)
    return SNCurve(knee_mpa, 4e6, slope=q_f, static_factor=y_max, slope_below=q_f, floor_factor=1.0)


def gradient_factor(module_mm: float) -> float:
    """Y_delta."""
    return 1.082 - 0.172 * log10(module_mm)


def size_factor(diameter_mm: float) -> float:
    """Y_X."""
    return 1.05 - 0.000125 * diameter_mm
