"""Contact strength (GOST 21354-87, tables 11 and 12)."""

from bisect import bisect_left
from math import sqrt

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.gears.hardness import THROUGH_HARDENED_HB_PER_HV, brinell_from_vickers, rockwell_from_vickers
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.sn_curve import SNCurve

Z_E_STEEL = 190.0
SCATTER = 0.078  # the required safety factor of 1.2, read as 99 % survival
THROUGH_HARDENED_SCATTER = 0.041  # likewise from 1.1
HARDEST_SOFT_FLANK_HV = 350
TEMPERED_RANGE_HB = (180, 350)
ROUGHNESS_CLASSES_RA_UM = (1.25, 2.5)

LIMIT_RANGE_HRC: dict[Treatment, tuple[float, float]] = {
    "carburized": (56, 65),
    "carbonitrided": (56, 65),
    "nitrided": (52.3, 62.2),  # 550 to 750 HV
    "induction_hardened": (38, 50),
}


def is_soft(mean_layer: Layer) -> bool:
    """The mean gear decides, as GOST's constants for soft flanks belong to the drawing."""
    return (
        mean_layer.treatment == "through_hardened" and round(mean_layer.surface_hv.item(), 3) <= HARDEST_SOFT_FLANK_HV
    )


def surface_hb(layer: Layer) -> Array:
    if layer.treatment == "through_hardened":
        return THROUGH_HARDENED_HB_PER_HV * layer.surface_hv
    return brinell_from_vickers(layer.surface_hv)


def tempered_hb(hardness_hv: Values) -> Array:
    """The hardness in a through-hardened gear's limits, which stop rising at the end of their range."""
    return np.asarray(np.minimum(THROUGH_HARDENED_HB_PER_HV * hardness_hv, TEMPERED_RANGE_HB[1]))


def contact_limit_mpa(treatment: Treatment, surface_hv: Values) -> Array:
    """sigma_Hlim."""
    if treatment == "nitrided":
        return np.array([1050.0])
    if treatment == "through_hardened":
        return 2 * tempered_hb(surface_hv) + 70
    hrc = rockwell_from_vickers(surface_hv)
    return 17 * hrc + 200 if treatment == "induction_hardened" else 23 * hrc


def knee_cycles(surface_hb: Values) -> Array:
    """N_Hlim."""
    return np.minimum(30 * surface_hb**2.4, 120e6)


def contact_curve(knee_mpa: Array, cycles_at_knee: Values, is_through_hardened: bool = False) -> SNCurve:
    """The curve of Z_N."""
    z_max = 2.6 if is_through_hardened else 1.8
    return SNCurve(knee_mpa, cycles_at_knee, slope=6.0, static_factor=z_max, slope_below=20.0, floor_factor=0.75)


def roughness_factor(rougher_flank_ra_um: float) -> float:
    """Z_R."""
    return (1.0, 0.95, 0.9)[bisect_left(ROUGHNESS_CLASSES_RA_UM, rougher_flank_ra_um)]


def speed_factor(pitch_speed_m_s: Values, is_soft_flank: bool = False) -> Array:
    """Z_v."""
    scale, exponent = (0.85, 0.1) if is_soft_flank else (0.925, 0.05)
    return np.where(pitch_speed_m_s > 5, scale * pitch_speed_m_s**exponent, 1.0)


def size_factor(diameter_mm: float) -> float:
    """Z_X."""
    return sqrt(min(1.07 - 1e-4 * diameter_mm, 1))
