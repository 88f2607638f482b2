"""Flank tolerances of ISO 1328-1: the 2013 edition for ISO 6336:2019, and the 1995 one for ISO 6336:2006."""

from bisect import bisect_left
from dataclasses import dataclass
from math import floor, sqrt

from gearlife.mechanics.gears.geometry import GearShape

_MODULE_BANDS_MM = (0.5, 2, 3.5, 6, 10, 16, 25, 40, 70)
_WIDTH_BANDS_MM = (4, 10, 20, 40, 80, 160, 250, 400, 650, 1000)
_DIAMETER_BANDS_MM = (5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10_000)
RANGE_ENDS_1995_MM = (_MODULE_BANDS_MM, _DIAMETER_BANDS_MM, _WIDTH_BANDS_MM)


@dataclass(frozen=True)
class IsoTolerances:
    """f_pT, f_falphaT and f_HbetaT of one gear. `in_range` is false where the formulas are extrapolated."""

    pitch_um: float
    profile_form_um: float
    helix_slope_um: float
    in_range: bool


def tolerances_2013(gear: GearShape, module_mm: float, grade: int) -> IsoTolerances:
    m, d, b = module_mm, gear.reference_diameter_mm, gear.face_width_mm
    return IsoTolerances(
        pitch_um=_of_grade(0.001 * d + 0.4 * m + 5, grade),
        profile_form_um=_of_grade(0.55 * m + 5, grade),
        helix_slope_um=_of_grade(0.05 * sqrt(d) + 0.35 * sqrt(b) + 4, grade),
        in_range=grade <= 11 and gear.teeth <= 1000 and 0.5 <= m <= 70 and 5 <= d <= 15_000 and 4 <= b <= 1200,
    )


def tolerances_1995(gear: GearShape, module_mm: float, grade: int) -> IsoTolerances:
    sizes = (
        (module_mm, _MODULE_BANDS_MM),
        (gear.reference_diameter_mm, _DIAMETER_BANDS_MM),
        (gear.face_width_mm, _WIDTH_BANDS_MM),
    )
    m, d, b = (_middle_of_band(size, ends) for size, ends in sizes)
    return IsoTolerances(
        pitch_um=_of_grade(0.3 * (m + 0.4 * sqrt(d)) + 4, grade),
        profile_form_um=_of_grade(2.5 * sqrt(m) + 0.17 * sqrt(d) + 0.5, grade),
        helix_slope_um=_of_grade(0.07 * sqrt(d) + 0.45 * sqrt(b) + 3, grade),
        in_range=all(ends[0] <= size <= ends[-1] for size, ends in sizes),
    )


def _middle_of_band(size: float, ends: tuple[float, ...]) -> float:
    """The geometric mean of the band's ends, of which the upper belongs to it. A size outside all bands is kept."""
    if not ends[0] <= size <= ends[-1]:
        return size
    upper = max(bisect_left(ends, size), 1)
    return sqrt(ends[upper - 1] * ends[upper])


def _of_grade(grade_5_um: float, grade: int) -> float:
    exact_um: float = grade_5_um * 2 ** ((grade - 5) / 2)
    steps_per_um = 1 if exact_um > 10 else 2 if exact_um >= 5 else 10
    # Halves round up, also where binary arithmetic lands just below them.
    return floor(exact_um * steps_per_um + 0.5 + 1e-9) / steps_per_um
