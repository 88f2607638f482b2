"""Fits a profile to the traverses of several parts at once: one shape for all, and a surface hardness for each."""

from dataclasses import dataclass, replace
from math import log

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from gearlife.arrays import Array
from gearlife.case.heat_treatment import ProfileName, Treatment
from gearlife.mechanics.gears.profiles import ENDING_AT_TOTAL_DEPTH, profile_of
from gearlife.mechanics.gears.profiles.shape import LayerShape

# A long, flat tail fits about as well at any length, but GOST's methods credit all of it. So a fitted layer ends at
# most this far beyond the usual depth. The seven bench gears of Rudenko et al. (2025) reach 1.1.
_MOST_OVER_USUAL_DEPTH = 1.25
_LEAST_PEAK_HV = 10.0
_HV_SCALE = 300.0


@dataclass(frozen=True)
class Readings:
    """The first three arrays hold every reading, with the index of its part. The others hold one value a part."""

    part: NDArray[np.intp]
    depth_mm: Array
    hardness_hv: Array
    shallowest_hv: Array
    hardest_hv: Array
    hardest_depth_mm: Array
    core_hv: Array
    core_in_doubt: Array
    case_depth_hv: Array
    case_depth_mm: Array

    def errors_hv(self, shape: LayerShape, surface_hv: Array) -> Array:
        of_parts = (surface_hv, self.core_hv, self.case_depth_hv, self.case_depth_mm)
        layer = shape.layer(*(values[self.part] for values in of_parts))
        return profile_of(layer).hardness_hv(self.depth_mm) - self.hardness_hv


@dataclass(frozen=True)
class Fit:
    shape: LayerShape
    surface_hv: Array
    errors_hv: Array

    @property
    def rms_hv(self) -> float:
        return float(np.sqrt(np.mean(self.errors_hv**2)))


def fit_profile(readings: Readings, treatment: Treatment, profile: ProfileName) -> Fit:
    """It has a peak below the surface only where that pays for its two parameters, by Schwarz's criterion."""
    plain = _fit(readings, LayerShape(treatment, profile), readings.hardest_hv)
    rise_hv = float(np.mean(readings.hardest_hv - readings.shallowest_hv))
    count = len(readings.part)
    if rise_hv < _LEAST_PEAK_HV or count < len(readings.core_hv) * 7:
        return plain
    peak_ratio = float(np.mean(readings.hardest_depth_mm / readings.case_depth_mm))
    peaked = _fit(readings, LayerShape(treatment, profile, None, peak_ratio, rise_hv), readings.shallowest_hv)
    return peaked if peaked.rms_hv < plain.rms_hv * np.exp(-log(count) / count) else plain


def _fit(readings: Readings, start: LayerShape, start_surface_hv: Array) -> Fit:
    parts = len(start_surface_hv)
    least_surface_hv = readings.case_depth_hv + 1
    start_surface_hv = np.maximum(start_surface_hv, least_surface_hv + 1)
    # Each shared parameter with its start, its bounds and its scale.
    shared: dict[str, tuple[float, float, float, float]] = {}
    if start.profile in ENDING_AT_TOTAL_DEPTH:
        layer = start.layer(start_surface_hv, readings.core_hv, readings.case_depth_hv, np.ones(parts))
        usual = max(float(layer.total_depth_mm.mean()), 1.03)
        shared["total_ratio"] = (usual, 1.02, _MOST_OVER_USUAL_DEPTH * usual, 1)
    if start.peak_ratio:
        shared["peak_ratio"] = (float(np.clip(start.peak_ratio, 0.03, 0.75)), 0.02, 0.8, 1)
        shared["peak_rise_hv"] = (start.peak_rise_hv, 0, 2 * start.peak_rise_hv, _HV_SCALE)
    first, low, high, scale = np.array(list(shared.values())).reshape(-1, 4).T

    def shape_of(values: Array) -> LayerShape:
        return replace(start, **dict(zip(shared, values[parts:].tolist(), strict=True)))

    def errors_hv(values: Array) -> Array:
        return readings.errors_hv(shape_of(values), values[:parts])

    # A reading depends on its own part's surface only, so the cost hardly grows with the number of parts.
    depends = np.hstack([readings.part[:, None] == np.arange(parts), np.ones((len(readings.part), len(shared)))])
    found = least_squares(
        errors_hv,
        np.append(start_surface_hv, first),
        bounds=(np.append(least_surface_hv, low), np.append(start_surface_hv + _HV_SCALE, high)),
        x_scale=np.append(np.full(parts, _HV_SCALE), scale),
        jac_sparsity=depends if parts > 12 else None,
        ftol=1e-6,
        max_nfev=30,
    )
    return Fit(shape_of(found.x), found.x[:parts], found.fun)
