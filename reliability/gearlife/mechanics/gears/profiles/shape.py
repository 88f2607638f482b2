"""What the layers of all units share. A deeper case is the same curve, stretched."""

from dataclasses import dataclass

import numpy as np

from gearlife.arrays import Array
from gearlife.case.heat_treatment import ProfileName, Treatment
from gearlife.mechanics.gears.layer import Layer, Peak
from gearlife.mechanics.gears.profiles.gost import nitrided_depth_fraction
from gearlife.mechanics.gears.profiles.mackaldener import depth_fraction

CASE_DEPTH_HARDNESS_HV = 550.0
NITRIDED_ABOVE_CORE_HV = 50.0


@dataclass(frozen=True)
class LayerShape:
    """Ratios are to the case depth. `peak_rise_hv` is the peak's height above the surface."""

    treatment: Treatment
    profile: ProfileName
    total_ratio: float | None = None
    peak_ratio: float = 0.0
    peak_rise_hv: float = 0.0

    def layer(self, surface_hv: Array, core_hv: Array, case_depth_hv: Array, case_depth_mm: Array) -> Layer:
        peak_mm, peak_hv = self.peak_ratio * case_depth_mm, surface_hv + self.peak_rise_hv
        if self.total_ratio is None:
            fraction = usual_depth_fraction(self.treatment, peak_hv, core_hv, case_depth_hv)
            total_mm = peak_mm + (case_depth_mm - peak_mm) / fraction
        else:
            total_mm = case_depth_mm * self.total_ratio
        peak = Peak(peak_mm, peak_hv) if self.peak_ratio else None
        return Layer(self.treatment, self.profile, surface_hv, core_hv, case_depth_hv, case_depth_mm, total_mm, peak)


def usual_depth_fraction(treatment: Treatment, peak_hv: Array, core_hv: Array, case_depth_hv: Array) -> Array:
    """The case depth over the total depth, both from the peak, where only one of them is known."""
    fraction = nitrided_depth_fraction if treatment == "nitrided" else depth_fraction
    # Below a surface that barely reaches the defining hardness, the curve would give a case of any depth.
    return np.maximum(fraction(peak_hv, core_hv, case_depth_hv), 0.2)


def usual_case_depth_hv(treatment: Treatment, surface_hv: float, core_hv: float) -> float:
    """The hardness at which a case depth is measured, where the drawing names none."""
    if treatment == "nitrided":
        return core_hv + NITRIDED_ABOVE_CORE_HV
    if treatment == "induction_hardened":
        # ISO 3754 measures at 80 % of the surface hardness. That must still lie clearly above a hard core.
        return min(max(0.8 * surface_hv, core_hv + 0.1 * (surface_hv - core_hv)), CASE_DEPTH_HARDNESS_HV)
    return CASE_DEPTH_HARDNESS_HV
