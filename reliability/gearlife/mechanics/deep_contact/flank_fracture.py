"""The material exposure of ISO/TS 6336-4:2019, for carburized teeth. Its constants need lengths in mm.

The formulas come from a transcription of the document, and no published example was found to check them against.
"""

from dataclasses import dataclass

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.gears.residual_stress import lang_residual_stress_mpa

FRACTURES_FROM_EXPOSURE = 0.8
# The thickness at which K_material is 1 for a strong core.
NEUTRAL_THICKNESS_MM = 27.0

_TENSILE_MPA_PER_HV = 3.2
# K_material is given from a tensile strength of 800 MPa on.
SOFTEST_CORE_HV = 800 / _TENSILE_MPA_PER_HV
# Lang's residual stress is largest at this hardness above the core.
_LANG_TURNS_HV = 300.0


@dataclass(frozen=True)
class Exposure:
    """The document's terms against depth. Stresses are in MPa."""

    tau_load: Array
    k_1: Array
    k_2: Array
    delta_tau: Array
    tau_residual: Array
    tau_permissible: Array

    @property
    def a_ff(self) -> Array:
        return np.maximum(self.tau_load - self.delta_tau - self.tau_residual, 0) / self.tau_permissible + 0.04


def material_factor(core_hv: float, tooth_thickness_mm: float) -> float:
    """K_material, by the core's tensile strength, which is estimated from its hardness."""
    thinner_mm = 40 - min(max(tooth_thickness_mm, 10), 40)
    at_800_and_900 = (0.70 + 0.01 * thinner_mm, 0.90 + 0.0077 * thinner_mm)
    return float(np.interp(_TENSILE_MPA_PER_HV * core_hv, (800, 900), at_800_and_900))


def material_exposure(
    contact: LineContact,
    depth_mm: Array,
    hardness_hv: Array,
    *,
    peak_hv: float,
    core_hv: float,
    chd_mm: float,
    k_material: float,
) -> Exposure:
    """`chd_mm` is the depth at 550 HV, and `peak_hv` the highest hardness at any depth."""
    pressure, z, depth = contact.pressure_mpa, depth_mm, depth_mm / contact.half_width_mm
    residual = np.abs(lang_residual_stress_mpa(hardness_hv - core_hv))
    largest_residual = -lang_residual_stress_mpa(np.minimum(peak_hv - core_hv, _LANG_TURNS_HV))

    tau_load = pressure * (0.149 + depth - depth**2 / np.sqrt(1 + depth**2)) / (0.4 * depth + 1.54)
    k_p = 1.98 * np.tanh(0.07 * (pressure / largest_residual) ** 2.385) - 0.98
    k_chd = 11.25 * np.exp(-5.151 * chd_mm) + 0.115 * np.exp(-1.834 * chd_mm)
    k_1 = (1 - k_p) * np.tanh(k_chd * z**4.58) + k_p
    by_pressure = 1 + np.tanh(-2 * (pressure / 100 - 200) / 100)
    k_2 = (1 - np.tanh(0.1 * (contact.radius_mm - 10))) * chd_mm**2 / 16 * z * largest_residual / 10 * by_pressure
    delta_tau = k_1 * 0.32 * residual * np.tanh(9 * z**1.1) - k_2
    return Exposure(tau_load, k_1, k_2, delta_tau, np.sqrt(2 / 15) * residual, 0.4 * k_material * hardness_hv)
