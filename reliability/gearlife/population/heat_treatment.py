"""From a drawing's hardness and case depth, or from measured traverses, to each unit's hardened layer."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.case.distributions import Distribution, Moments
from gearlife.case.heat_treatment import GearTreatment, Hardening
from gearlife.errors import InputError, under_key
from gearlife.mechanics.gears.hardness import HIGHEST_HRC, LOWEST_HRC, THROUGH_HARDENED_HB_PER_HV, vickers_from_rockwell
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.profiles import default_profile
from gearlife.mechanics.gears.profiles.peaked import thomas_rise_hv
from gearlife.mechanics.gears.profiles.shape import (
    NITRIDED_ABOVE_CORE_HV,
    LayerShape,
    usual_case_depth_hv,
    usual_depth_fraction,
)
from gearlife.mechanics.traverses.survey import Survey, survey_of
from gearlife.population.laws import Law, checked_law
from gearlife.result.traverses import Spread

SOFTEST_CORE_HV, SOFTEST_SURFACE_HV, HARDEST_SURFACE_HV = 100.0, 350.0, 1300.0
THINNEST_CASE_MM, DEEPEST_CASE_MM = 0.01, 30.0
# Of the mean. From 45 HRC a through-hardened tooth is brittle, and GOST gives its root less than a tempered one.
HARDEST_THROUGH_HARDENED_HV = 440.0

# Keeps a clipped layer's three hardnesses apart, so that no profile divides by zero.
_GAP_HV = 1.0
# Thomas's parabola puts a peak at half the case depth infinitely high.
_DEEPEST_ESTIMATED_PEAK = 0.4
_DEEPEST_PEAK = 0.9


@dataclass(frozen=True)
class Hardness:
    """A hardness law on the drawing's own scale, with the key that gave it."""

    key: str
    law: Law

    def vickers(self, values: Array) -> Array:
        if self.key.endswith("hb"):
            return values / THROUGH_HARDENED_HB_PER_HV
        return vickers_from_rockwell(values) if self.key.endswith("hrc") else values

    @property
    def mean_hv(self) -> float:
        return float(self.vickers(np.array([self.law.mean]))[0])


@dataclass(frozen=True)
class LayerLaws:
    """The uncertain layer of one gear. `case_depth_hv` is that of the mean layer."""

    drawing: Hardening
    surface: Hardness
    core: Hardness
    case_depth_mm: Law
    case_depth_hv: float
    shape: LayerShape
    survey: Survey | None

    @property
    def inputs(self) -> dict[str, Law]:
        return {self.surface.key: self.surface.law, self.core.key: self.core.law, "case_depth_mm": self.case_depth_mm}

    def layer(self, surface: Array, core: Array, case_depth_mm: Array) -> tuple[Layer, NDArray[np.bool_]]:
        """The layers for these draws of `inputs`, and which draws were impossible and had to be clipped."""
        drawn_surface_hv, drawn_core_hv = self.surface.vickers(surface), self.core.vickers(core)
        defining_hv: Array | float = self.case_depth_hv
        if self.drawing.treatment == "nitrided" and self.drawing.case_depth_hardness_hv is None:
            # A nitrided case is measured against the part's own core.
            defining_hv = np.maximum(drawn_core_hv, SOFTEST_CORE_HV) + NITRIDED_ABOVE_CORE_HV
        surface_hv = np.clip(drawn_surface_hv, SOFTEST_CORE_HV + 2 * _GAP_HV, HARDEST_SURFACE_HV)
        # A soft surface stays soft, since that is what pits; the hardness that defines the depth gives way instead.
        case_depth_hv = np.minimum(defining_hv, surface_hv - _GAP_HV)
        core_hv = np.clip(drawn_core_hv, SOFTEST_CORE_HV, case_depth_hv - _GAP_HV)
        depth_mm = np.maximum(case_depth_mm, THINNEST_CASE_MM)
        clipped = (
            (surface_hv != drawn_surface_hv)
            | (case_depth_hv != defining_hv)
            | (core_hv != drawn_core_hv)
            | (depth_mm != case_depth_mm)
        )
        return self.shape.layer(surface_hv, core_hv, case_depth_hv, depth_mm), clipped

    def mean_layer(self, case_depth_mm: Array | None = None) -> Layer:
        """With every input at its mean, or with other case depths."""
        surface, core, depth_mm = (np.array([law.mean]) for law in self.inputs.values())
        return self.layer(surface, core, depth_mm if case_depth_mm is None else case_depth_mm)[0]


@dataclass(frozen=True)
class UniformLaws:
    """The uncertain hardness of one through-hardened gear."""

    drawing: GearTreatment
    surface: Hardness

    @property
    def inputs(self) -> dict[str, Law]:
        return {self.surface.key: self.surface.law}

    def layer(self, surface: Array) -> tuple[Layer, NDArray[np.bool_]]:
        """The steel for these draws of `inputs`, and which draws were impossible and had to be clipped."""
        drawn_hv = self.surface.vickers(surface)
        hardness_hv = np.clip(drawn_hv, SOFTEST_CORE_HV, HARDEST_SURFACE_HV)
        clipped = hardness_hv != drawn_hv
        if self.surface.key.endswith("hrc"):
            # The conversion holds its end, and so hides a softer gear.
            clipped |= surface < LOWEST_HRC
        return Layer.uniform(hardness_hv), clipped

    def mean_layer(self) -> Layer:
        return self.layer(np.array([self.surface.law.mean]))[0]


def hardness_laws(gear: GearTreatment) -> LayerLaws | UniformLaws:
    """Raises an `InputError`, with its key relative to the gear, where the mean gear is impossible."""
    if not gear.is_through_hardened:
        return layer_laws(gear)
    if gear.surface_hardness_hb is None:
        surface = _hardness("surface", gear.surface_hardness_hv, gear.surface_hardness_hrc)
    else:
        key, unit = "surface_hardness_hb", "HB, or use surface_hardness_hrc"
        surface = Hardness(key, checked_law(key, gear.surface_hardness_hb, 100, 750, unit))
    assert surface is not None
    if surface.mean_hv > HARDEST_THROUGH_HARDENED_HV:
        raise InputError(
            f"is {surface.mean_hv:.0f} HV, and through-hardened steel can be rated up to "
            f"{HARDEST_THROUGH_HARDENED_HV:g} HV ({HARDEST_THROUGH_HARDENED_HV * THROUGH_HARDENED_HB_PER_HV:.0f} HB); "
            "check the scale, or name the treatment that hardens the surface",
            surface.key,
        )
    return UniformLaws(gear, surface)


def layer_laws(drawing: Hardening) -> LayerLaws:
    """Raises an `InputError`, with its key relative to the gear, where the mean layer is impossible."""
    surface = _hardness("surface", drawing.surface_hardness_hv, drawing.surface_hardness_hrc)
    core = _hardness("core", drawing.core_hardness_hv, drawing.core_hardness_hrc)
    survey, depth_form = _survey(drawing, core), drawing.case_depth_mm
    if survey:
        surface = surface or _hardness("surface", _measured(survey, "surface_hardness_hv"), None)
        core = core or _hardness("core", _measured(survey, "core_hardness_hv"), None)
        depth_form = _measured(survey, "case_depth_mm") if depth_form is None else depth_form
    assert surface is not None
    assert core is not None
    case_depth_hv = _case_depth_hv(drawing, surface, core, survey)
    if depth_form is None:
        depth_form = _case_depth_from_total_mm(drawing, surface.mean_hv, core.mean_hv, case_depth_hv)
    depth = checked_law("case_depth_mm", depth_form, THINNEST_CASE_MM, DEEPEST_CASE_MM, "mm")
    profile = drawing.hardness_profile or default_profile(drawing.treatment)
    shape = survey.shape if survey else LayerShape(drawing.treatment, profile)
    if drawing.total_case_depth_mm is not None:
        if drawing.total_case_depth_mm <= depth.mean:
            raise InputError(f"must be deeper than case_depth_mm ({depth.mean:g} mm)", "total_case_depth_mm")
        shape = replace(shape, total_ratio=drawing.total_case_depth_mm / depth.mean)
    if drawing.peak_depth_mm is not None:
        ratio = drawing.peak_depth_mm / depth.mean
        rise_hv = _peak_rise_hv(drawing, ratio, surface.mean_hv, case_depth_hv)
        shape = replace(shape, peak_ratio=ratio if ratio > 1e-6 else 0.0, peak_rise_hv=rise_hv)
    return LayerLaws(drawing, surface, core, depth, case_depth_hv, shape, survey)


def _hardness(
    place: str, vickers: float | Distribution | None, rockwell: float | Distribution | None
) -> Hardness | None:
    if rockwell is not None:
        key = f"{place}_hardness_hrc"
        return Hardness(key, checked_law(key, rockwell, LOWEST_HRC, HIGHEST_HRC, f"HRC, or use {place}_hardness_hv"))
    if vickers is None:
        return None
    key = f"{place}_hardness_hv"
    unit = f"HV, or use {place}_hardness_hrc"
    return Hardness(key, checked_law(key, vickers, SOFTEST_CORE_HV, HARDEST_SURFACE_HV, unit))


def _survey(drawing: Hardening, core: Hardness | None) -> Survey | None:
    if not drawing.hardness_traverses:
        return None
    with under_key("hardness_traverses"):
        return survey_of(
            drawing.hardness_traverses,
            drawing.treatment,
            drawing.hardness_profile,
            drawing.case_depth_hardness_hv,
            core.mean_hv if core else None,
        )


def _measured(survey: Survey, key: str) -> Moments:
    spread: Spread = getattr(survey.figures, key)
    least, most = (THINNEST_CASE_MM, DEEPEST_CASE_MM) if key == "case_depth_mm" else (0, HARDEST_SURFACE_HV)
    if not least <= spread.mean <= most:
        raise InputError(f"give a {key} of {spread.mean:.4g}; check the readings and their units", "hardness_traverses")
    return Moments(distribution="normal", mean=spread.mean, sd=spread.sd or 0.0)


def _case_depth_hv(drawing: Hardening, surface: Hardness, core: Hardness, survey: Survey | None) -> float:
    if core.mean_hv >= surface.mean_hv:
        raise InputError(
            f"the core ({core.mean_hv:.0f} HV) is not softer than the surface ({surface.mean_hv:.0f} HV); "
            "swap or correct the two",
            core.key,
        )
    if surface.mean_hv <= SOFTEST_SURFACE_HV:
        raise InputError(
            f"is {surface.mean_hv:.0f} HV; a hardened surface has more than {SOFTEST_SURFACE_HV:g} HV. Correct it, or "
            "give a soft gear the treatment through_hardened",
            surface.key,
        )
    case_depth_hv = drawing.case_depth_hardness_hv or usual_case_depth_hv(
        drawing.treatment, surface.mean_hv, core.mean_hv
    )
    if survey and drawing.treatment != "nitrided":
        case_depth_hv = survey.figures.parts[0].case_depth_hardness_hv
    if not core.mean_hv < case_depth_hv < surface.mean_hv:
        raise InputError(
            f"the case depth is measured at {case_depth_hv:.0f} HV, which is not between the core ({core.mean_hv:.0f} "
            f"HV) and the surface ({surface.mean_hv:.0f} HV); give the drawing's value, or correct {core.key} or "
            f"{surface.key}",
            "case_depth_hardness_hv",
        )
    return case_depth_hv


def _case_depth_from_total_mm(drawing: Hardening, surface_hv: float, core_hv: float, case_depth_hv: float) -> float:
    assert drawing.total_case_depth_mm is not None
    peak_mm = drawing.peak_depth_mm or 0.0
    if peak_mm and drawing.peak_hardness_hv is None:
        raise InputError("is missing; with peak_depth_mm, give it or case_depth_mm", "peak_hardness_hv")
    hardness_hv = np.array([[max(drawing.peak_hardness_hv or 0, surface_hv)], [core_hv], [case_depth_hv]])
    depth_mm = peak_mm + (drawing.total_case_depth_mm - peak_mm) * usual_depth_fraction(drawing.treatment, *hardness_hv)
    if peak_mm >= drawing.total_case_depth_mm:
        raise InputError("must be shallower than total_case_depth_mm", "peak_depth_mm")
    if not THINNEST_CASE_MM <= depth_mm.item() <= DEEPEST_CASE_MM:
        raise InputError(f"gives a case depth of {depth_mm.item():.3g} mm; check the unit", "total_case_depth_mm")
    return float(depth_mm.item())


def _peak_rise_hv(drawing: Hardening, ratio: float, surface_hv: float, case_depth_hv: float) -> float:
    if ratio > _DEEPEST_PEAK:
        raise InputError(f"is {ratio:.2f} of the case depth; it must be {_DEEPEST_PEAK} of it or less", "peak_depth_mm")
    if drawing.peak_hardness_hv is None:
        if ratio > _DEEPEST_ESTIMATED_PEAK:
            raise InputError(
                f"is missing; it cannot be estimated for a peak below {_DEEPEST_ESTIMATED_PEAK} of the case depth",
                "peak_hardness_hv",
            )
        return thomas_rise_hv(surface_hv, case_depth_hv, ratio)
    if drawing.peak_hardness_hv < surface_hv:
        raise InputError(f"is below the surface's {surface_hv:.0f} HV; correct one of them", "peak_hardness_hv")
    return drawing.peak_hardness_hv - surface_hv
