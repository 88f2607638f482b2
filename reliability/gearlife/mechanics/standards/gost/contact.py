"""Contact strength (GOST 21354-87, tables 11 and 12)."""

from bisect import bisect_left
from math import sqrt

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.gears.hardness import rockwell_from_vickers
from gearlife.mechanics.gears.sn_curve import SNCurve

Z_E_STEEL = 190.0
SCATTER = 0.078  # the required safety factor of 1.2, read as 99 % survival
ROUGHNESS_CLASSES_RA_UM = (1.25, 2.5)

LIMIT_RANGE_HRC: dict[Treatment, tuple[float, float]] = {
    "carburized": (56, 65),
    "carbonitrided": (56, 65),
    "nitrided": (52.3, 62.2),  # 550 to 750 HV
    "induction_hardened": (38, 50),
}


def contact_limit_mpa(treatment: Treatment, surface_hv: Values) -> Array:
    """sigma_Hlim."""
    if treatment == "nitrided":
        return np.array([1050.0])
    hrc = rockwell_from_vickers(surface_hv)
    return 17 * hrc + 200 if treatment == "induction_hardened" else 23 * hrc


def knee_cycles(surface_hb: Values) -> Array:
    """N_Hlim."""
    return np.minimum(30 * surface_hb**2.4, 120e6)


def contact_curve(knee_mpa: Array, cycles_at_knee: Values) -> SNCurve:
    """The curve of Z_N, for surface-hardened teeth."""
    return SNCurve(knee_mpa, cycles_at_knee, slope=6.0, static_factor=1.8, slope_below=20.0, floor_factor=0.75)


def roughness_factor(rougher_flank_ra_um: float) -> float:
    """Z_R."""
    return (1.0, 0.95, 0.9)[bisect_left(ROUGHNESS_CLASSES_RA_UM, rougher_flank_ra_um)]


def speed_factor(pitch_speed_m_s: Values) -> Array:
    """Z_v, above 350 HV."""
    return np.where(pitch_speed_m_s > 5, 0.925 * pitch_speed_m_s**0.05, 1.0)


def size_factor(diameter_mm: float) -> float:
    """Z_X."""
    return sqrt(min(1.07 - 1e-4 * diameter_mm, 1))
