"""Any profile, with its highest hardness below the surface, as under retained austenite or decarburization."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.gears.layer import HardnessProfile, Layer, Peak


class PeakedProfile:
    """The profile starts at the peak, and a parabola rises to it from the surface.

    Below the peak this is Korotkin's own form with h0 > 0. With the peak of `thomas_rise_hv` it is Thomas's throughout.
    """

    def __init__(self, layer: Layer, peak: Peak, profile: Callable[[Layer], HardnessProfile]) -> None:
        self._peak = peak
        self._rise_hv = peak.hardness_hv - layer.surface_hv
        self._below = profile(
            replace(
                layer,
                surface_hv=peak.hardness_hv,
                case_depth_mm=layer.case_depth_mm - peak.depth_mm,
                total_depth_mm=layer.total_depth_mm - peak.depth_mm,
                peak=None,
            )
        )
        self.end_depth_mm = peak.depth_mm + self._below.end_depth_mm

    def hardness_hv(self, depth_mm: Array) -> Array:
        above = np.maximum(1 - depth_mm / self._peak.depth_mm, 0)
        below_hv = self._below.hardness_hv(np.maximum(depth_mm - self._peak.depth_mm, 0))
        return np.asarray(below_hv - self._rise_hv * above**2)


def thomas_rise_hv(surface_hv: float, case_depth_hv: float, peak_ratio: float) -> float:
    """The peak's height above the surface on one parabola through the surface and the case depth (ISO/TS 6336-4).

    `peak_ratio` is the peak's depth over the case depth, and must be below 0.5.
    """
    return (surface_hv - case_depth_hv) * peak_ratio**2 / (1 - 2 * peak_ratio)
