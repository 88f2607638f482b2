"""The hardened layer of one gear, in each unit."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gearlife.arrays import Array
from gearlife.case.heat_treatment import ProfileName, Treatment


@dataclass(frozen=True)
class Peak:
    """The highest hardness, where it lies below the surface. It is shallower than the case depth."""

    depth_mm: Array
    hardness_hv: Array


@dataclass(frozen=True)
class Layer:
    """Always core_hv < case_depth_hv < surface_hv, and case_depth_mm < total_depth_mm, but for a `uniform` one."""

    treatment: Treatment
    profile: ProfileName
    surface_hv: Array
    core_hv: Array
    case_depth_hv: Array
    case_depth_mm: Array
    total_depth_mm: Array
    peak: Peak | None = None

    @classmethod
    def uniform(cls, hardness_hv: Array) -> "Layer":
        """Through-hardened steel: a layer without depth, whose profile means nothing."""
        return cls("through_hardened", "gost", hardness_hv, hardness_hv, hardness_hv, np.zeros(1), np.zeros(1))


class HardnessProfile(Protocol):
    """Hardness against depth, for one `Layer`."""

    @property
    def end_depth_mm(self) -> Array:
        """From here down, the hardness is the core's."""

    def hardness_hv(self, depth_mm: Array) -> Array: ...
