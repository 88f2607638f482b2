"""Pitting (ISO 6336-2, method B). Z_X is 1."""

from math import cos, sqrt

import numpy as np

from gearlife.arrays import Array, Pair
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import GearShape, Mesh
from gearlife.mechanics.standards.iso import Edition
from gearlife.mechanics.standards.iso.load_factors import tip_relief_um

STATIC_CYCLES = 1e5
RZ_OVER_RA = 6

# The film factors take no credit beyond the favourable end of these, and run on past the other.
VISCOSITY_RANGE_CST = (10, 500)
SPEED_RANGE_M_S = (1, 100)
ROUGHNESS_RANGE_UM = (1, 20)


def helix_factor(mesh: Mesh) -> float:
    """Z_beta, for 2006 as its corrigendum of 2008 has it."""
    return 1 / sqrt(cos(mesh.helix_angle))


def modification_factor(stage: Stage, edition: Edition) -> float:
    """f_ZCa."""
    if edition == 2006 or stage.optimized_flanks:
        return 1.0
    return 1.07 if tip_relief_um(stage) > 0 else 1.2


def single_pair_factors(mesh: Mesh, f_zca: float) -> Pair[float]:
    """Z_B and Z_D: from the pitch point to each gear's inner point of single contact. An internal gear has 1."""
    line_mm = mesh.line_of_action_mm
    pitch_radii_mm2 = line_mm**2 * mesh.ratio / (mesh.sign + mesh.ratio) ** 2

    def factor(gear: GearShape) -> float:
        if gear.is_internal:
            return 1.0
        if mesh.overlap_ratio >= 1:
            return sqrt(f_zca)
        radius_mm = gear.tip_roll_mm - mesh.base_pitch_mm
        m = max(1, sqrt(pitch_radii_mm2 / (radius_mm * (line_mm - mesh.sign * radius_mm))))
        return m + mesh.overlap_ratio * (sqrt(f_zca) - m)

    return mesh.gears.map(factor)


def relative_roughness_um(stage: Stage, mesh: Mesh) -> float:
    """Rz10: the mean Rz of both flanks, referred to a reduced radius of 10 mm in the transverse section."""
    rz_um = RZ_OVER_RA * sum(gear.flank_roughness_ra_um for gear in stage.gears) / 2
    return float(rz_um * (10 / (mesh.reduced_radius_mm * cos(mesh.base_helix_angle))) ** (1 / 3))


def lubricant_factor(softer_limit_mpa: Array, viscosity_cst: float) -> Array:
    """Z_L, from the viscosity at 40 °C."""
    c_zl = _c_zl(softer_limit_mpa)
    return c_zl + 4 * (1 - c_zl) / (1.2 + 134 / min(viscosity_cst, VISCOSITY_RANGE_CST[1])) ** 2


def speed_factor(softer_limit_mpa: Array, speed_m_s: Array) -> Array:
    """Z_v."""
    c_zv = _c_zl(softer_limit_mpa) + 0.02
    return np.asarray(c_zv + 2 * (1 - c_zv) / np.sqrt(0.8 + 32 / np.minimum(speed_m_s, SPEED_RANGE_M_S[1])))


def roughness_factor(softer_limit_mpa: Array, rz10_um: float) -> Array:
    """Z_R."""
    c_zr = np.clip(0.32 - 0.0002 * softer_limit_mpa, 0.08, 0.15)
    return np.asarray((3 / max(rz10_um, ROUGHNESS_RANGE_UM[0])) ** c_zr)


def _c_zl(softer_limit_mpa: Array) -> Array:
    return np.clip(softer_limit_mpa / 4375 + 0.6357, 0.83, 0.91)
