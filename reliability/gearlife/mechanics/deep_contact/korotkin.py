"""Korotkin's form of the Lebedev-Pisarenko criterion, after Lebedev (2021), eqs. 5 to 16."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from gearlife.arrays import Array
from gearlife.case.analysis import KorotkinConstants
from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.deep_contact.hertz import LineContact, stresses_on_axis
from gearlife.mechanics.deep_contact.interface import induction_warnings
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.mechanics.standards.interface import Check
from gearlife.result.codes import Code
from gearlife.result.parts import Note

BASE_CYCLES, SLOPE = 1e7, 20.0
LEAST_LIFE_FACTOR, MOST_LIFE_FACTOR = 0.85, 1.6

# The safety factor can have two minima: near the peak of the stress, and where the case meets the core. These depths,
# in half widths and in fractions of the layer, find the lower one within 0.5 %.
_NEAR_PEAK = np.geomspace(0.52, 1.3, 6)
_THROUGH_LAYER = np.linspace(0.25, 1, 16)
_FIELD_CELLS = 16_384


def plasticity(treatment: Treatment, hardness_hv: Array) -> Array:
    """chi: the ratio of tensile to compressive strength."""
    if treatment == "carbonitrided":
        return np.clip(1.284 - 0.71e-3 * hardness_hv, 0.68, 1)
    return np.clip(1.356 - 0.89e-3 * hardness_hv, 0.60, 1)


def criterion_terms(depth: Array, a: float) -> tuple[Array, Array]:
    """sigma_i and sigma_1 A^(1 - (sigma_1 + sigma_2 + sigma_3)/sigma_i) over the peak pressure.

    `depth` is in half widths. The equivalent stress is chi times the first plus 1 - chi times the second.
    """
    s_x, s_y, s_z = stresses_on_axis(depth)
    intensity = np.sqrt(((s_x - s_y) ** 2 + (s_y - s_z) ** 2 + (s_z - s_x) ** 2) / 2)
    return intensity, np.maximum(s_x, s_y) * a ** (1 - (s_x + s_y + s_z) / intensity)


@lru_cache(maxsize=8)
def _field_tables(a: float) -> tuple[Array, Array]:
    """`criterion_terms` against `_closeness`. The field has the same shape in every unit, so it is looked up."""
    return criterion_terms(_FIELD_CELLS / (np.arange(_FIELD_CELLS) + 0.5) - 1, a)


def _closeness(contact: LineContact, depth_mm: Array) -> Array:
    """b / (b + z): 1 at the surface, and 0 infinitely deep."""
    return contact.half_width_mm / (contact.half_width_mm + depth_mm)


class Korotkin:
    scatter = 0.05

    def __init__(self, constants: KorotkinConstants) -> None:
        self._constants = constants

    def check(self, contact: LineContact, layer: Layer) -> Check:
        profile = profile_of(layer)

        def limiting_pressure_mpa(depth_mm: Array, closeness: Array) -> Array:
            stress, limit_mpa = self._local(layer, profile.hardness_hv(depth_mm), closeness)
            return limit_mpa / stress

        half_width_mm, limit_mpa = contact.half_width_mm, np.array([np.inf])
        within_tooth = _NEAR_PEAK * half_width_mm.max() <= contact.deepest_mm
        for depth in _NEAR_PEAK[within_tooth, None]:
            limit_mpa = np.minimum(limit_mpa, limiting_pressure_mpa(depth * half_width_mm, 1 / (1 + depth)))
        depths_mm = [depth * half_width_mm for depth in _NEAR_PEAK[~within_tooth]]
        for depth_mm in depths_mm + [fraction * profile.end_depth_mm for fraction in _THROUGH_LAYER]:
            depth_mm = np.minimum(depth_mm, contact.deepest_mm)
            limit_mpa = np.minimum(limit_mpa, limiting_pressure_mpa(depth_mm, _closeness(contact, depth_mm)))

        # The curve is one straight line until it goes flat, so that point is its knee.
        curve = SNCurve(
            limit_mpa * LEAST_LIFE_FACTOR,
            BASE_CYCLES * LEAST_LIFE_FACTOR**-SLOPE,
            SLOPE,
            static_factor=MOST_LIFE_FACTOR / LEAST_LIFE_FACTOR,
            slope_below=SLOPE,
            floor_factor=1.0,
        )
        factors = {
            "limit_mpa": limit_mpa,
            "half_width_mm": contact.half_width_mm,
            "total_case_depth_mm": profile.end_depth_mm,
        }
        return Check(contact.pressure_mpa, curve, factors, "z_lk", limit_mpa)

    def at_depth(self, contact: LineContact, layer: Layer, depth_mm: Array) -> tuple[Array, Array]:
        stress, limit_mpa = self._local(layer, profile_of(layer).hardness_hv(depth_mm), _closeness(contact, depth_mm))
        return stress * contact.pressure_mpa, limit_mpa

    def _local(self, layer: Layer, hardness_hv: Array, closeness: Array) -> tuple[Array, Array]:
        """The equivalent stress over the peak pressure, and its limit in MPa."""
        cell = (closeness * _FIELD_CELLS).astype(np.intp)
        intensity, weighted_largest = (table.take(cell, mode="clip") for table in _field_tables(self._constants.a))
        chi = plasticity(layer.treatment, hardness_hv)
        stress = weighted_largest + chi * (intensity - weighted_largest)
        return stress, chi * (chi - 0.11128) * hardness_hv * self._constants.k_product

    def assumptions(self) -> Iterator[Note]:
        yield Note(
            code=Code.DEEP_CONTACT_METHOD,
            message=f"Deep contact is by Korotkin, with A = {self._constants.a:g} and a product of K factors of "
            f"{self._constants.k_product:g}. Its life factor is held between {LEAST_LIFE_FACTOR} and "
            f"{MOST_LIFE_FACTOR}, which is our assumption: the tests behind it end near 2e7 cycles.",
        )

    def warnings(self, name: str, layer: Layer, radius_mm: float) -> Iterator[Note]:
        return induction_warnings(name, layer)
