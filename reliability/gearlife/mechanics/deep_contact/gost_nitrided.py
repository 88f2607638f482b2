"""GOST 21354-87, appendix 8, for nitrided layers.

The standard reads A_phi and mu_T from charts. Both follow from one condition, that the reduced shear stays below 1.07
times the local hardness. They are computed from it here, which also carries them past the charts' end.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.mechanics.deep_contact.gost_carburized import REQUIRED_SAFETY_FACTOR, SCATTER, SLOPE
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.deep_contact.stress_field import passing_reduced_shear
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.mechanics.standards.interface import Check
from gearlife.result.codes import Code
from gearlife.result.parts import Note

SHEAR_LIMIT_PER_HV = 1.07
MOST_LIFE_FACTOR = 1.6
CHARTS_END_PHI = 6.0

# The charts are drawn for steel on steel: E = 210000 MPa and nu = 0.3.
_DEPTH_PER_PHI = 1e-4 * 115_385 / (2 * SHEAR_LIMIT_PER_HV)
_PEAK_SHEAR_DEPTH = 0.64
_THROUGH_LAYER = np.linspace(0.1, 1, 19)


@cache
def _chart() -> tuple[Array, Array]:
    """phi and A_phi. At the limit A_phi f(Z) = 1, and the boundary lies at Z = 5.392 phi / A_phi half widths."""
    depth = np.geomspace(_PEAK_SHEAR_DEPTH, 1000, 400)
    a = 1 / passing_reduced_shear(depth)
    return depth * a / _DEPTH_PER_PHI, a


def phi_of(depth_mm: Array, radius_mm: float, hardness_hv: Array) -> Array:
    return 1e4 * depth_mm / (radius_mm * hardness_hv)


def a_phi(phi: Values) -> Array:
    """A_phi. Under a layer thinner than the depth of the largest shear, the core meets all of it."""
    return np.asarray(np.interp(phi, *_chart()))


def base_cycles(core_hv: Array) -> Array:
    """N_0."""
    return (0.0133 * core_hv - 1) * 1e7


def _limit_mpa(layer: Layer, radius_mm: float, depth_mm: Array) -> Array:
    """The pressure at which a depth reaches its limit: the standard's formula for the core, with the local hardness."""
    hardness_hv = profile_of(layer, "gost").hardness_hv(depth_mm)
    return SHEAR_LIMIT_PER_HV * hardness_hv * a_phi(phi_of(depth_mm, radius_mm, hardness_hv))


class GostNitrided:
    scatter = SCATTER

    def check(self, contact: LineContact, layer: Layer) -> Check:
        phi = phi_of(layer.total_depth_mm, contact.radius_mm, layer.core_hv)
        a = a_phi(phi)
        limit_mpa = _limit_mpa(layer, contact.radius_mm, _THROUGH_LAYER[:, None] * layer.total_depth_mm).min(axis=0)
        curve = SNCurve(limit_mpa, base_cycles(layer.core_hv), SLOPE, MOST_LIFE_FACTOR, SLOPE, floor_factor=1.0)
        factors = {
            "limit_mpa": limit_mpa,
            "phi": phi,
            "a_phi": a,
            "mu_t": limit_mpa / (SHEAR_LIMIT_PER_HV * layer.core_hv * a),
            "half_width_mm": contact.half_width_mm,
            "total_case_depth_mm": layer.total_depth_mm,
        }
        return Check(contact.pressure_mpa, curve, factors, "z_lk")

    def at_depth(self, contact: LineContact, layer: Layer, depth_mm: Array) -> tuple[Array, Array]:
        """The pressure and its limit."""
        pressure_mpa, limit_mpa = np.broadcast_arrays(
            contact.pressure_mpa, _limit_mpa(layer, contact.radius_mm, depth_mm)
        )
        return pressure_mpa, limit_mpa

    def assumptions(self) -> Iterator[Note]:
        yield Note(
            code=Code.DEEP_CONTACT_METHOD,
            message="Deep contact of nitrided layers is by GOST 21354-87, the only method that covers them, with its "
            f"own hardness profile; it asks for a safety factor of {REQUIRED_SAFETY_FACTOR}. A_phi and mu_T are "
            "computed, and within 3 % of its charts. The life factor is at "
            f"most {MOST_LIFE_FACTOR}, which is our assumption. We have no test of nitrided parts to check it against.",
        )

    def warnings(self, name: str, layer: Layer, radius_mm: float) -> Iterator[Note]:
        if (phi := phi_of(layer.total_depth_mm, radius_mm, layer.core_hv).item()) > CHARTS_END_PHI:
            yield Note(
                code=Code.GOST_NITRIDED_RANGE,
                message=f"the {name}'s layer is deep for its curvature (phi = {phi:.1f}). GOST's charts end at "
                f"{CHARTS_END_PHI:g}, so its deep contact strength is extrapolated.",
            )
        hardness_ratio = (layer.surface_hv / layer.core_hv).item()
        if hardness_ratio < 1.8:
            yield Note(
                code=Code.GOST_NITRIDED_RANGE,
                message=f"the {name}'s surface is only {hardness_ratio:.2f} times as hard as its core. GOST's chart "
                "for mu_T starts at 1.8, so its deep contact strength is extrapolated.",
            )
