"""Korotkin's profile, through the surface, the case depth and the core (Rudenko, Valko, Sandomirski 2025, eq. 2)."""

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.gears.layer import Layer

_ALMOST_ONE = 1 - 1e-15


class KorotkinProfile:
    def __init__(self, layer: Layer) -> None:
        self._core_hv = layer.core_hv
        self._rise_hv = layer.surface_hv - layer.core_hv
        self.end_depth_mm = layer.total_depth_mm
        self.exponent = np.log((layer.case_depth_hv - layer.core_hv) / self._rise_hv) / self._log_shape(
            layer.case_depth_mm
        )

    def _log_shape(self, depth_mm: Array) -> Array:
        """ln((1 - x) exp(x))."""
        x = np.minimum(depth_mm / self.end_depth_mm, _ALMOST_ONE)
        return np.asarray(np.log(1 - x) + x)

    def hardness_hv(self, depth_mm: Array) -> Array:
        in_case = depth_mm < self.end_depth_mm
        return self._core_hv + self._rise_hv * np.exp(self.exponent * self._log_shape(depth_mm)) * in_case
