"""Lang's profile (ISO/TS 6336-4). It has 550 HV at the case depth only where surface and core add up to about 1100."""

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.gears.layer import Layer

# The curve never quite reaches the core. At this many case depths, 1 % of the rise is left.
_END = 2.67


class LangProfile:
    def __init__(self, layer: Layer) -> None:
        self._layer = layer
        self.end_depth_mm = _END * layer.case_depth_mm

    def hardness_hv(self, depth_mm: Array) -> Array:
        x = depth_mm / self._layer.case_depth_mm
        rise_hv = self._layer.surface_hv - self._layer.core_hv
        return np.asarray(self._layer.core_hv + rise_hv * 10 ** ((-0.0381 - 0.2662 * x) * x))
