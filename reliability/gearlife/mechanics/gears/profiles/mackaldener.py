"""MackAldener's profile: a cubic that is level at the surface and at the total case depth."""

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.gears.layer import Layer


class MackAldenerProfile:
    def __init__(self, layer: Layer) -> None:
        self._layer = layer
        self.end_depth_mm = layer.total_depth_mm

    def hardness_hv(self, depth_mm: Array) -> Array:
        x = np.minimum(depth_mm / self.end_depth_mm, 1)
        rise_hv = self._layer.surface_hv - self._layer.core_hv
        return np.asarray(self._layer.surface_hv - rise_hv * (x * x * (3 - 2 * x)))


def depth_fraction(surface_hv: Array, core_hv: Array, hardness_hv: Array) -> Array:
    """The fraction of the total case depth at which the profile has this hardness."""
    return 0.5 + np.sin(np.arcsin(1 - 2 * (hardness_hv - core_hv) / (surface_hv - core_hv)) / 3)
