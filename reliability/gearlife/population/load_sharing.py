"""How the planets of one stage share its torque, in each unit."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import sqrt
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.mechanics.gears.planetary import LEAST_LARGEST_SHARE, planet_load_factors, uncompensated
from gearlife.population.laws import THREE_SD_TAIL, Law

DRAW_MARK = "#"
"""Parts a case key from the number of a further draw of it, as of each pin."""


@dataclass(frozen=True, eq=False)
class SharingFactor:
    """One K_gamma on every planet. `key` is the stage's `load_sharing` block."""

    key: str
    planets: int
    factor: Law
    is_given: bool

    @property
    def inputs(self) -> dict[str, Law]:
        return {f"{self.key}.factor": self.factor}

    def drawn(self, values: Mapping[str, Array]) -> tuple[Array, NDArray[np.bool_]]:
        """K_gamma, and which draws were impossible."""
        factor = values[f"{self.key}.factor"]
        possible = np.clip(factor, 1, max(self.planets, self.factor.mean))
        return possible, possible != factor

    @property
    def rated(self) -> Array:
        return np.array([self.factor.mean])

    def factors(self, drawn: Array, force_n: Array) -> list[Array]:
        return [drawn]

    @property
    def in_words(self) -> str:
        source = "as the case gives it" if self.is_given else f"IEC 61400-4's figure for {self.planets} planets"
        size = "is" if self.factor.is_fixed else "has a mean of"
        return (
            f"the load sharing factor K_gamma {size} {self.factor.mean:.3g}, {source}. Every planet is taken to carry "
            "that much, which is conservative, and it multiplies the load wherever K_A does."
        )


@dataclass(frozen=True, eq=False)
class PinErrors:
    """Each planet has its own K_i, from the errors of all the pins."""

    key: str
    planets: int
    error_um: Law
    floating: bool
    force_n_um: float

    @property
    def inputs(self) -> dict[str, Law]:
        return {f"{self.key}.pin_error_um{DRAW_MARK}{pin}": self.error_um for pin in range(self.planets)}

    def drawn(self, values: Mapping[str, Array]) -> tuple[Array, NDArray[np.bool_]]:
        """Each planet's extra force, (planets, units). No draw is impossible."""
        errors_um = np.array([values[key] for key in self.inputs])
        left_um = np.einsum("ij,jk->ik", uncompensated(self.planets, self.floating), errors_um)
        return self.force_n_um * left_um, np.zeros(1, dtype=bool)

    @property
    def rated(self) -> Array:
        """The likeliest errors that load the first planet 3 sd above the mean."""
        low_um, high_um = np.broadcast_to(self.error_um.quantile(np.array([THREE_SD_TAIL, 1 - THREE_SD_TAIL])), 2)
        left = uncompensated(self.planets, self.floating)[:, :1]
        return np.asarray(self.force_n_um * (high_um - low_um) / 2 * left / sqrt(max(left[0, 0], 1e-12)))

    def factors(self, drawn: Array, force_n: Array) -> list[Array]:
        return list(planet_load_factors(drawn[:, None] if force_n.ndim == 2 else drawn, force_n))

    @property
    def in_words(self) -> str:
        return (
            f"each planet's load follows from the errors of all {self.planets} pins, "
            f"{'with a' if self.floating else 'without a'} floating member. An error of 1 um that is left changes a "
            f"planet's force by {self.force_n_um:.0f} N. The most loaded planet carries at least {LEAST_LARGEST_SHARE} "
            "of its share, and safety factors take it 3 standard deviations above the mean. No measurement has been "
            "reproduced with this model."
        )


Sharing: TypeAlias = SharingFactor | PinErrors
