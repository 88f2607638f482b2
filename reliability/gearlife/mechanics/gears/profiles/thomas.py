"""Thomas's profile: two parabolas that meet at the case depth (ISO/TS 6336-4)."""

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.gears.layer import Layer


class ThomasProfile:
    def __init__(self, layer: Layer) -> None:
        self._layer = layer
        self._drop_hv = layer.surface_hv - layer.case_depth_hv
        self._rest_hv = layer.case_depth_hv - layer.core_hv
        self._transition_mm = layer.case_depth_mm * self._rest_hv / self._drop_hv
        self.end_depth_mm = layer.case_depth_mm + self._transition_mm

    def hardness_hv(self, depth_mm: Array) -> Array:
        into_case = np.minimum(depth_mm / self._layer.case_depth_mm, 1)
        above_core = np.clip((self.end_depth_mm - depth_mm) / self._transition_mm, 0, 1)
        return np.asarray(self._layer.core_hv + self._rest_hv * above_core**2 + self._drop_hv * (1 - into_case**2))
