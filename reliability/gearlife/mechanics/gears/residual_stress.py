"""Residual stress in a hardened layer."""

import numpy as np

from gearlife.arrays import Array


def lang_residual_stress_mpa(hardness_above_core_hv: Array) -> Array:
    """Lang's estimate from the local hardness (ISO/TS 6336-4). Compression is negative."""
    return np.where(
        hardness_above_core_hv <= 300, -1.25 * hardness_above_core_hv, 0.2857 * hardness_above_core_hv - 460
    )
