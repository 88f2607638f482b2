"""Tooth tolerances of GOST 1643-81, and the grade's dynamic constants of GOST 21354-87."""

from bisect import bisect_left
from dataclasses import dataclass
from math import sqrt

from gearlife.mechanics.gears.geometry import GearShape

FINEST_GRADE, COARSEST_GRADE = 5, 11

_WIDTHS_MM = (40, 100, 160, 250, 400, 630)
_LEAD_UM = {
    5: (7, 10, 12, 16, 18, 22),
    6: (9, 12, 16, 20, 25, 28),
    7: (11, 16, 20, 25, 28, 32),
    8: (18, 25, 32, 40, 45, 56),
    9: (28, 40, 50, 63, 71, 90),
    10: (45, 63, 80, 100, 112, 140),
}

# One row for each band of modules, one column for each band of diameters. 0 marks a gear that the table leaves out.
_MODULES_MM = (3.5, 6.3, 10, 16)
_DIAMETERS_MM = (125, 400, 800, 1600)
_Table = dict[int, tuple[tuple[float, ...], ...]]
_BASE_PITCH_UM: _Table = {
    6: ((9.5, 10, 12, 13), (12, 13, 13, 15), (13, 15, 17, 17), (0, 17, 19, 19)),
    7: ((13, 15, 17, 19), (17, 19, 19, 21), (19, 21, 24, 24), (0, 24, 26, 26)),
    8: ((19, 21, 24, 26), (24, 26, 26, 30), (26, 30, 34, 34), (0, 34, 38, 38)),
    9: ((26, 30, 34, 38), (34, 38, 38, 42), (38, 42, 45, 48), (0, 48, 53, 53)),
}
_PROFILE_UM: _Table = {
    5: ((6, 7, 9), (7, 8, 10), (8, 9, 11)),
    6: ((8, 9, 12), (10, 11, 14), (12, 13, 16)),
    7: ((11, 13, 17), (14, 16, 20), (17, 19, 24)),
    8: ((14, 18, 25), (20, 22, 28), (22, 28, 36)),
}

# Grades 5 to 11, for modules up to 3.55, up to 10, and above.
_DYNAMIC_MODULES_MM = (3.55, 10)
_G0 = (
    (2.8, 3.8, 4.7, 5.6, 7.3, 10, 13.5),
    (3.1, 4.2, 5.3, 6.1, 8.2, 11, 15),
    (3.7, 4.8, 6.4, 7.3, 10, 13.5, 18),
)
_LARGEST_DYNAMIC_LOAD_N_MM = (
    (85, 160, 240, 380, 700, 1200, 2200),
    (105, 194, 310, 410, 880, 1500, 2800),
    (150, 250, 450, 590, 1050, 1800, 3300),
)

RANGE_ENDS_MM = ((*_MODULES_MM, *_DYNAMIC_MODULES_MM), _DIAMETERS_MM, _WIDTHS_MM)
"""Of the module, the diameter and the face width."""


@dataclass(frozen=True)
class GostTolerances:
    """F_beta, f_pb and f_f of one gear. `tabulated` is false where a smooth fit stands in for the first two."""

    lead_um: float
    base_pitch_um: float
    profile_um: float
    tabulated: bool


def tolerances_of(gear: GearShape, module_mm: float, grade: int) -> GostTolerances:
    def look_up(table: _Table) -> float:
        row, column = bisect_left(_MODULES_MM, module_mm), bisect_left(_DIAMETERS_MM, gear.reference_diameter_mm)
        rows = table.get(grade, ())
        return rows[row][column] if row < len(rows) and column < len(rows[row]) else 0

    lead_row, width_band = _LEAD_UM.get(grade, ()), bisect_left(_WIDTHS_MM, gear.face_width_mm)
    lead_um: float = lead_row[width_band] if width_band < len(lead_row) else 0
    base_pitch_um = look_up(_BASE_PITCH_UM)
    tabulated = bool(lead_um and base_pitch_um)

    grade_step = 1.4 ** (grade - 8)
    # Beyond the table the fit may fall below the table's last entry, and a wider or coarser gear is never more exact.
    finer_row = _LEAD_UM[min(grade, max(_LEAD_UM))]
    lead_um = lead_um or max((2 * sqrt(gear.face_width_mm) + 10) * grade_step, finer_row[min(width_band, 5)])
    base_pitch_um = (
        base_pitch_um or 0.94 * (1.25 * module_mm + 0.31 * sqrt(gear.reference_diameter_mm) + 16) * grade_step
    )
    # Throughout the tables f_f is close to f_pb, and mostly below it.
    return GostTolerances(lead_um, base_pitch_um, look_up(_PROFILE_UM) or base_pitch_um, tabulated)


def dynamic_constants(module_mm: float, grade: int) -> tuple[float, float]:
    """g0, and the largest specific dynamic load in N/mm."""
    band = bisect_left(_DYNAMIC_MODULES_MM, module_mm)
    return _G0[band][grade - FINEST_GRADE], _LARGEST_DYNAMIC_LOAD_N_MM[band][grade - FINEST_GRADE]
