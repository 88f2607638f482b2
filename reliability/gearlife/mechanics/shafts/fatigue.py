"""Fatigue of a rotating steel shaft under a steady torque (Syromyatnikov et al. 2019; the equation numbers are theirs).

Bending reverses with every turn and is the stress amplitude. Torsion is the mean stress.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import erfc, pi, sqrt
from statistics import NormalDist

import numpy as np

from gearlife.arrays import Array
from gearlife.case.shaft import CriterionName, FinishName

ENDURANCE_SCATTER = 0.08  # coefficient of variation
SIZE_RANGE_MM = (2.79, 254.0)

_SURFACE_FITS: dict[FinishName, tuple[float, float]] = {
    "ground": (1.58, -0.085),
    "machined": (4.51, -0.265),
    "cold_drawn": (4.51, -0.265),
    "hot_rolled": (57.7, -0.718),
    "forged": (272.0, -0.995),
}
_TEMPERATURES_C = (20, 50, 100, 150, 200, 250, 300, 350, 400, 450, 500, 550)
_TEMPERATURE_FACTORS = (1.0, 1.01, 1.02, 1.025, 1.02, 1.0, 0.975, 0.943, 0.9, 0.843, 0.768, 0.672)
_BEYOND_ANY_SHAFT_MM = 1e7


def specimen_limit_mpa(ultimate_mpa: float) -> float:
    """The endurance limit of a polished specimen (7)."""
    return min(0.5 * ultimate_mpa, 700)


def surface_factor(finish: FinishName, ultimate_mpa: float) -> float:
    """k_a (table 1). For the softest steels the fits pass 1, but no finish beats the polished specimen."""
    a, b = _SURFACE_FITS[finish]
    return min(float(a * ultimate_mpa**b), 1.0)


def size_factor(diameter_mm: Array) -> Array:
    """k_b (9). It is held below its range and carried on above it, which is the safe side in both."""
    d = np.maximum(diameter_mm, SIZE_RANGE_MM[0])
    return np.where(d <= 51, 1.24 * d**-0.107, 1.51 * d**-0.157)


def temperature_factor(temperature_c: float) -> float:
    """k_d (table 2)."""
    return float(np.interp(temperature_c, _TEMPERATURES_C, _TEMPERATURE_FACTORS))


def reliability_factor(reliability: float) -> float:
    """k_e."""
    return 1 - ENDURANCE_SCATTER * NormalDist().inv_cdf(reliability)


@dataclass(frozen=True)
class Criterion:
    """A limit line in a = amplitude / endurance limit and m = mean stress / a static strength.

    `utilisation(a, m)` is one over the safety factor. `amplitude_left(m)` is the a on the line, for m up to 1.
    """

    against_yield: bool
    utilisation: Callable[[Array, Array], Array]
    amplitude_left: Callable[[Array], Array]


CRITERIA: dict[CriterionName, Criterion] = {
    "soderberg": Criterion(True, lambda a, m: a + m, lambda m: 1 - m),  # (3)
    "goodman": Criterion(False, lambda a, m: a + m, lambda m: 1 - m),  # (4)
    "gerber": Criterion(False, lambda a, m: a / 2 + np.hypot(a / 2, m), lambda m: 1 - m**2),  # (5)
    "asme": Criterion(True, np.hypot, lambda m: np.sqrt(1 - m**2)),  # (6)
}


@dataclass(frozen=True)
class LoadedSections:
    """Sections of one shaft, one along each array. The moments are sizes."""

    ultimate_mpa: float
    yield_mpa: float
    k_d: float
    k_e: float
    k_a: Array
    diameter_mm: Array
    bore_mm: Array
    bending_nm: Array
    torque_nm: Array
    k_sigma: Array
    k_tau: Array

    @property
    def _modulus_mm3(self) -> Array:
        return pi * (self.diameter_mm**4 - self.bore_mm**4) / (32 * self.diameter_mm)

    @property
    def amplitude_mpa(self) -> Array:
        """sigma_A (1)."""
        return 1000 * self.k_sigma * self.bending_nm / self._modulus_mm3

    @property
    def mean_mpa(self) -> Array:
        """sigma_M (2)."""
        return sqrt(3) * 1000 * self.k_tau * self.torque_nm / (2 * self._modulus_mm3)

    @property
    def endurance_limit_mpa(self) -> Array:
        """sigma_-1 (8), with k_c = 1 for bending with torsion, and k_f = 1."""
        return self.k_a * size_factor(self.diameter_mm) * self.k_d * self.k_e * specimen_limit_mpa(self.ultimate_mpa)

    def _mean_share(self, criterion: Criterion) -> Array:
        return self.mean_mpa / (self.yield_mpa if criterion.against_yield else self.ultimate_mpa)

    def fatigue_utilisation(self, criterion: Criterion) -> Array:
        return criterion.utilisation(self.amplitude_mpa / self.endurance_limit_mpa, self._mean_share(criterion))

    def static_utilisation(self) -> Array:
        """1 / n_T (15)."""
        return np.asarray(np.hypot(self.amplitude_mpa, self.mean_mpa) / self.yield_mpa)

    def utilisation(self, criterion: Criterion) -> Array:
        """In fatigue or against yield, whichever is higher."""
        return np.maximum(self.fatigue_utilisation(criterion), self.static_utilisation())

    def failure_probability(self, criterion: Criterion) -> Array:
        """That the endurance limit, normal about its value at k_e = 1, puts a section beyond the criterion's line."""
        left = criterion.amplitude_left(np.minimum(self._mean_share(criterion), 1))
        needed = self.amplitude_mpa * self.k_e / self.endurance_limit_mpa / np.where(left > 0, left, 1)
        too_weak = [erfc((1 - share) / ENDURANCE_SCATTER / sqrt(2)) / 2 if share else 0.0 for share in needed]
        return np.where(left > 0, too_weak, 1.0)

    def minimum_diameter_mm(self, criterion: Criterion, safety_factor: float) -> Array:
        """The least with this safety factor in fatigue and against yield, for the same bore, moments and notch."""
        # k_b and the bore leave no closed form, but safety only grows with the diameter.
        too_thin, enough = np.maximum(self.bore_mm * (1 + 1e-9), 1e-3), np.full(len(self.bore_mm), _BEYOND_ANY_SHAFT_MM)
        for _ in range(45):
            middle = np.sqrt(too_thin * enough)
            holds = replace(self, diameter_mm=middle).utilisation(criterion) * safety_factor <= 1
            too_thin, enough = np.where(holds, too_thin, middle), np.where(holds, middle, enough)
        return enough
