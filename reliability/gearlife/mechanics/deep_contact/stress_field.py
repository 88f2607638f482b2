"""The whole stress field under a frictionless line contact (McEwen 1949). Tension is positive."""

from dataclasses import dataclass

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.mechanics.standards.formulas import STEEL_POISSON_RATIO


@dataclass(frozen=True)
class StressField:
    """Plane strain. x runs along the contact line, y in the rolling direction and z into the part."""

    sigma_x: Array
    sigma_y: Array
    sigma_z: Array
    tau_yz: Array

    @property
    def principal(self) -> Array:
        """The three principal stresses along a new first axis, the largest first."""
        middle, radius = (self.sigma_y + self.sigma_z) / 2, np.hypot((self.sigma_y - self.sigma_z) / 2, self.tau_yz)
        return np.sort([self.sigma_x, middle + radius, middle - radius], axis=0)[::-1]

    @property
    def largest_shear(self) -> Array:
        """Tresca's."""
        largest, _, least = self.principal
        return np.asarray((largest - least) / 2)

    @property
    def von_mises(self) -> Array:
        first, second, third = self.principal
        return np.asarray(np.sqrt(((first - second) ** 2 + (second - third) ** 2 + (third - first) ** 2) / 2))


def stress_field(offset: Values, depth: Values, pressure: float = 1.0) -> StressField:
    """At `offset` from the contact's middle and at `depth`, both in half widths. In the unit of the peak `pressure`."""
    t = 1 - np.square(offset) + np.square(depth)
    r = np.hypot(t, 2 * offset * depth)
    m, n = np.sqrt((r + t) / 2), np.sign(offset) * np.sqrt((r - t) / 2)
    # r is m^2 + n^2. It is 0 at the contact's two edges, where every stress is.
    r = np.maximum(r, 1e-300)
    q = (np.square(depth) + n * n) / r
    sigma_y, sigma_z = -pressure * (m * (1 + q) - 2 * depth), -pressure * m * (1 - q)
    tau_yz = -pressure * n * (m * m - np.square(depth)) / r
    return StressField(STEEL_POISSON_RATIO * (sigma_y + sigma_z), sigma_y, sigma_z, tau_yz)


def reduced_shear(offset: Values, depth: Values, weight: Values = 0.2) -> Array:
    """The orthogonal shear, less the part that compression on its plane makes harmless, over the peak pressure."""
    field = stress_field(offset, depth)
    return np.asarray(np.abs(field.tau_yz) - weight * np.abs(field.sigma_y))


def passing_reduced_shear(depth: Array) -> Array:
    """The largest reduced shear that each depth meets as the contact rolls over it."""
    offsets = np.hypot(1, depth)[..., None] * np.linspace(0.3, 1.1, 161)
    return np.asarray(reduced_shear(offsets, depth[..., None]).max(axis=-1))
