"""Stresses under a frictionless line contact (McEwen 1949). Tension is positive."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.standards.formulas import STEEL_POISSON_RATIO


@dataclass(frozen=True)
class LineContact:
    """A peak Hertz pressure on a reduced radius. Nothing is examined below `deepest_mm`, the middle of a tooth."""

    pressure_mpa: Array
    radius_mm: float
    contact_modulus_mpa: float
    deepest_mm: float

    @cached_property
    def half_width_mm(self) -> Array:
        """b."""
        return self.pressure_mpa * (2 * self.radius_mm / self.contact_modulus_mpa)


def stresses_on_axis(depth: Array) -> tuple[Array, Array, Array]:
    """sigma_x (along the line), sigma_y (rolling) and sigma_z over the peak pressure, under the contact's middle.

    `depth` is in half widths. These are the principal stresses there.
    """
    root = np.sqrt(1 + depth * depth)
    # root - depth, in the form that does not cancel far below the surface.
    excess = 1 / (root + depth)
    sigma_z = -1 / root
    return -2 * STEEL_POISSON_RATIO * excess, sigma_z * excess * excess, sigma_z
