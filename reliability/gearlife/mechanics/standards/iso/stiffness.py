"""Tooth stiffness (ISO 6336-1, clause 9, method B), in N/(mm um)."""

from math import cos, degrees, exp, inf, log

import numpy as np

from gearlife.arrays import Array, Pair
from gearlife.case.gear import Gear
from gearlife.mechanics.gears.geometry import Mesh

FULL_LOAD_N_MM = 100
FACE_OVER_TRANSVERSE = 0.85  # c_gammabeta / c_gammaalpha


def theoretical_stiffness(mesh: Mesh) -> float:
    """c'_th. Its gear 1 is the smaller one, and an internal gear counts as a rack."""
    small, large = mesh.smaller, 1 - mesh.smaller
    z_1, z_2 = mesh.virtual_teeth[small], inf if mesh.is_internal else mesh.virtual_teeth[large]
    x_1, x_2 = mesh.gears[small].profile_shift, mesh.gears[large].profile_shift
    return 1 / (
        0.04723 + 0.15551 / z_1 + 0.25791 / z_2
        - 0.00635 * x_1 - 0.11654 * x_1 / z_1
        - 0.00193 * x_2 - 0.24188 * x_2 / z_2
        + 0.00529 * x_1**2 + 0.00182 * x_2**2
    )  # fmt: skip


def blank_factor(gear: Gear, module_mm: float) -> float:
    """C_R."""
    if gear.web_thickness_mm is None or gear.rim_thickness_mm is None:
        return 1
    web_over_face = min(max(gear.web_thickness_mm / gear.face_width_mm, 0.2), 1.2)
    return 1 + log(web_over_face) / 5 * exp(-max(gear.rim_thickness_mm / module_mm, 1) / 5)


def rack_factor(mesh: Mesh) -> float:
    """C_B."""
    dedendum = sum(gear.rack_dedendum for gear in mesh.gears) / 2
    return (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - degrees(mesh.pressure_angle)))


def single_stiffness(mesh: Mesh, gears: Pair[Gear]) -> float:
    """c' at full load. The softer blank sets C_R."""
    c_r = min(blank_factor(gear, mesh.module_mm) for gear in gears)
    return 0.8 * theoretical_stiffness(mesh) * c_r * rack_factor(mesh) * cos(mesh.helix_angle)


def load_fullness(load_n_mm: Array) -> Array:
    """F_t K_A / b over 100 N/mm, at most 1. The stiffness falls with its fourth root."""
    return np.minimum(load_n_mm / FULL_LOAD_N_MM, 1)
