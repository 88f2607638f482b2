"""Allowable stress numbers, stress cycle factors and Y_Z (AGMA 2101-D04).

The allowables stand for 1e7 cycles and 1 % failures. docs/standards.md says which of them were seen in a source.
"""

from dataclasses import dataclass

import numpy as np

from gearlife.arrays import Array
from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.gears.hardness import brinell_from_vickers, rockwell_from_vickers
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.sn_curve import SNCurve

MPA_PER_KSI = 6.894757
BENDING_KNEE_CYCLES = 3e6
Y_N_AT_KNEE: float = 1.3558 * BENDING_KNEE_CYCLES**-0.0178

_RELIABILITY_FACTORS = {0.5: 0.70, 0.9: 0.85, 0.99: 1.0, 0.999: 1.25, 0.9999: 1.5}


@dataclass(frozen=True)
class AgmaMaterial:
    """One row of AGMA's tables, by grade from 1. A row may end before grade 3."""

    name: str
    least_surface_hrc: tuple[float, ...]
    contact_ksi: tuple[float, ...]
    bending_ksi: tuple[float, ...]

    def contact_mpa(self, grade: int) -> float:
        return MPA_PER_KSI * _at_grade(self.contact_ksi, grade)

    def bending_mpa(self, grade: int) -> float:
        return MPA_PER_KSI * _at_grade(self.bending_ksi, grade)

    def least_hrc(self, grade: int) -> float:
        return _at_grade(self.least_surface_hrc, grade)


def _at_grade(by_grade: tuple[float, ...], grade: int) -> float:
    return by_grade[min(grade, len(by_grade)) - 1]


def material_of(mean_layer: Layer) -> AgmaMaterial:
    """A case does not name its steel, so the surface hardness picks among the rows of a treatment."""
    hrc = round(rockwell_from_vickers(mean_layer.surface_hv).item(), 1)
    if mean_layer.treatment == "induction_hardened":
        contact_ksi = (175, 195) if hrc >= 54 else (170, 190)
        return AgmaMaterial("induction-hardened steel with hardened roots", (50, 54), contact_ksi, (45, 55))
    if mean_layer.treatment != "nitrided":
        return AgmaMaterial("carburized steel", (55, 58), (180, 225, 275), (55, 65, 75))
    core_hb = brinell_from_vickers(mean_layer.core_hv).item()
    if hrc >= 60:
        bending_ksi = (0.0862 * core_hb + 12.73, 0.1138 * core_hb + 16.65)
        return AgmaMaterial("nitrided Nitralloy 135M", (60,), (170, 183, 195), bending_ksi)
    bending_ksi = (0.0823 * core_hb + 12.15, 0.1086 * core_hb + 15.89)
    return AgmaMaterial(
        "nitrided through-hardening steel", (46,), (155, 168, 180) if hrc >= 48 else (150, 163, 175), bending_ksi
    )


def contact_curve(allowable_mpa: Array, treatment: Treatment, critical_service: bool) -> SNCurve:
    """The curve of Z_N."""
    exponent = 0.0138 if treatment == "nitrided" else 0.056
    return _curve(allowable_mpa, 1e4, exponent, 1e7, 0.056 if critical_service else 0.023)


def bending_curve(allowable_mpa: Array, treatment: Treatment, critical_service: bool) -> SNCurve:
    """The curve of Y_N. AGMA draws none for induction-hardened teeth, so they take the lower, nitrided one."""
    exponent = 0.1192 if treatment in ("carburized", "carbonitrided") else 0.0817
    return _curve(
        allowable_mpa * Y_N_AT_KNEE, 1e3, exponent, BENDING_KNEE_CYCLES, 0.0323 if critical_service else 0.0178
    )


def _curve(
    knee_mpa: Array, static_cycles: float, exponent: float, knee_cycles: float, exponent_below: float
) -> SNCurve:
    static_factor = (knee_cycles / static_cycles) ** exponent
    return SNCurve(knee_mpa, knee_cycles, 1 / exponent, static_factor, 1 / exponent_below, floor_factor=0.0)


def reliability_factor(reliability: float) -> float:
    """Y_Z, straight against the logarithm of the failure probability between the table's entries."""
    nines = -np.log10(1 - np.array(list(_RELIABILITY_FACTORS)))
    return float(np.interp(-np.log10(1 - reliability), nines, list(_RELIABILITY_FACTORS.values())))
