"""Y_case: how the case depth changes the bending limit.

Lebedev and Syzrantsev (2024) use a formula of Filipovich that is not public. `local_strength_factor` is a substitute
from a local fatigue limit over depth, with no test data behind it.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gearlife.arrays import Array
from gearlife.case.analysis import CaseDepthRule
from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.gears.hardness import rockwell_from_vickers
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.profiles.thomas import ThomasProfile
from gearlife.mechanics.gears.residual_stress import lang_residual_stress_mpa

# A typical root, in modules.
FILLET_RADIUS = 0.45
HALF_CHORD = 1.05
BEST_CASE_DEPTH = 0.15

GOST_CORE_RANGE_HRC = (30, 45)

# This scan is the dearest step of a rating, and single precision makes it three times as fast.
_DEPTH_FRACTIONS = np.linspace(0, 1, 21, dtype=np.float32)[:, None]
_SCANNED = ("surface_hv", "core_hv", "case_depth_hv", "case_depth_mm")


def allowable_root_stress_mpa(layer: Layer, module_mm: float) -> Array:
    """L: the pulsating surface stress at which some depth first reaches its own fatigue limit.

    It ignores surface defects, so only ratios of it mean anything.
    """
    layer = replace(layer, **{name: getattr(layer, name).astype(np.float32) for name in _SCANNED})
    profile = ThomasProfile(layer)
    # Below the case the strength is constant and the stress falls, so the scan can stop there.
    end = np.minimum(profile.end_depth_mm / module_mm, 0.999 * HALF_CHORD)
    depth = _DEPTH_FRACTIONS * end
    hardness_hv = profile.hardness_hv(np.asarray(depth * module_mm))

    residual_mpa = lang_residual_stress_mpa(hardness_hv - layer.core_hv)
    trapezoids_mpa = residual_mpa.sum(axis=0) - (residual_mpa[0] + residual_mpa[-1]) / 2
    residual_mpa -= trapezoids_mpa * depth[1] / HALF_CHORD

    u = 1 + depth * (2 / FILLET_RADIUS)
    stress_over_surface = (1 - depth / HALF_CHORD) * (u + 1) / (2 * u * np.sqrt(u))
    mean_stress_sensitivity = 0.00112 * hardness_hv - 0.1
    local_limit_mpa = 2 * (1.6 * hardness_hv - mean_stress_sensitivity * residual_mpa) / (1 + mean_stress_sensitivity)
    return np.asarray((local_limit_mpa / stress_over_surface).min(axis=0), dtype=float)


def local_strength_factor(layer: Layer, module_mm: float) -> Array:
    """The allowable root stress over that of the same steel at the best case depth. Not capped."""
    best = replace(layer, case_depth_mm=np.array([BEST_CASE_DEPTH * module_mm]))
    return allowable_root_stress_mpa(layer, module_mm) / allowable_root_stress_mpa(best, module_mm)


def gost_depth_range_mm(treatment: Treatment, module_mm: float) -> tuple[float, float]:
    """The case depths of GOST 21354-87's process notes (tables 14 and 15)."""
    if treatment == "carbonitrided":
        return 0.13 * module_mm, min(0.2 * module_mm, 1.2)
    # The standard's parabola peaks at a module of 20, where its range ends.
    capped_mm = min(module_mm, 20)
    middle_mm = 0.28 * capped_mm - 0.007 * capped_mm**2
    return middle_mm - 0.2, middle_mm + 0.2


def gost_step_factor(layer: Layer, module_mm: float) -> Array:
    """Y_T: 0.75 where the case depth or the core is outside the standard's process notes."""
    least_mm, most_mm = gost_depth_range_mm(layer.treatment, module_mm)
    core_hrc = rockwell_from_vickers(layer.core_hv)
    # Rounding must not put a depth that is written as the very limit outside it.
    depth_met = (least_mm - 1e-9 <= layer.case_depth_mm) & (layer.case_depth_mm <= most_mm + 1e-9)
    return np.where(depth_met & (core_hrc >= GOST_CORE_RANGE_HRC[0]) & (core_hrc <= GOST_CORE_RANGE_HRC[1]), 1.0, 0.75)


CASE_DEPTH_RULES: dict[CaseDepthRule, Callable[[Layer, float], Array]] = {
    "profile": lambda layer, module_mm: np.minimum(local_strength_factor(layer, module_mm), 1),
    "gost_step": gost_step_factor,
    "none": lambda layer, module_mm: np.ones(1),
}
