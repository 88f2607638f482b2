"""The two profiles of GOST 21354-87, appendix 8. Both follow from the total case depth alone."""

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.gears.layer import Layer


class GostProfile:
    def __init__(self, layer: Layer) -> None:
        self._layer = layer
        self.end_depth_mm = layer.total_depth_mm

    def hardness_hv(self, depth_mm: Array) -> Array:
        surface_hv, core_hv = self._layer.surface_hv, self._layer.core_hv
        x = np.minimum(depth_mm / self.end_depth_mm, 1)
        if self._layer.treatment == "nitrided":
            return np.asarray(surface_hv + (surface_hv - core_hv) * x * (0.8 * x - 1.8))
        return np.asarray(surface_hv / (1 + (surface_hv / core_hv - 1) * x * x))


def nitrided_depth_fraction(surface_hv: Array, core_hv: Array, hardness_hv: Array) -> Array:
    """The fraction of the total case depth at which the nitrided profile has this hardness."""
    return (1.8 - np.sqrt(3.24 - 3.2 * (surface_hv - hardness_hv) / (surface_hv - core_hv))) / 1.6
