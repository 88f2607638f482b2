"""Z_W: what a through-hardened flank gains from running against a harder one (ISO 6336-2, clause 13)."""

from math import cos

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.gear import Gear
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.hardness import THROUGH_HARDENED_HB_PER_HV
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.standards.iso.contact import RZ_OVER_RA


def work_hardening_factors(
    mesh: Mesh, gears: Pair[Gear], layers: Pair[Layer], side: int, viscosity_cst: float, speed_m_s: Array
) -> tuple[Values, Values]:
    """Z_W of the gear at `side`: at the knee, and at the static limit."""
    gear, mate = gears[side], gears[1 - side]
    if not gear.is_through_hardened:
        return 1.0, 1.0
    if mate.is_through_hardened:
        # The sources give this for external pairs only.
        if side == mesh.smaller or mesh.is_internal:
            return 1.0, 1.0
        ratio = max(mesh.ratio, 1 / mesh.ratio)
        return _under_tempered_pinion(layers[1 - side].surface_hv / layers[side].surface_hv, ratio), 1.0
    above_130_hb = np.clip(THROUGH_HARDENED_HB_PER_HV * layers[side].surface_hv, 130, 470) - 130
    rz_h_um = _equivalent_roughness_um(mesh, mate, gear, viscosity_cst, speed_m_s)
    return np.maximum((1.2 - above_130_hb / 1700) * (3 / rz_h_um) ** 0.15, 1), 1.05 - above_130_hb / 6800


def _equivalent_roughness_um(mesh: Mesh, hard: Gear, soft: Gear, viscosity_cst: float, speed_m_s: Array) -> Array:
    """R_zH."""
    hard_um, soft_um = (RZ_OVER_RA * gear.flank_roughness_ra_um for gear in (hard, soft))
    radius_mm = mesh.reduced_radius_mm * cos(mesh.base_helix_angle)
    dry_um = hard_um * (10 / radius_mm) ** 0.33 * (hard_um / soft_um) ** 0.66
    return np.asarray(np.clip(dry_um / (viscosity_cst * speed_m_s / 1500) ** 0.33, 3, 16))


def _under_tempered_pinion(hardness_ratio: Array, ratio: float) -> Array:
    a = np.where(hardness_ratio < 1.2, 0, np.minimum(0.00898 * hardness_ratio - 0.00829, 0.00698))
    return 1 + a * (min(ratio, 20) - 1)
