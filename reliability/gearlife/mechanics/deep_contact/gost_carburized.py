"""GOST 21354-87, appendix 8, for carburized and carbonitrided layers.

The standard checks two depths against its own hardness profile: 0.2 mm below the half width, and the end of the case.
"""

from collections.abc import Iterator
from math import log

import numpy as np

from gearlife.arrays import Array
from gearlife.case.analysis import BelowKnee
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.deep_contact.interface import induction_warnings
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.mechanics.standards.formulas import ONE_PERCENT_SD
from gearlife.mechanics.standards.interface import Check
from gearlife.result.codes import Code
from gearlife.result.parts import Note

REQUIRED_SAFETY_FACTOR = 1.4
# As for GOST's other limits, the required safety factor is read as 99 % survival.
SCATTER = log(REQUIRED_SAFETY_FACTOR) / ONE_PERCENT_SD
SLOPE = 18.0
BELOW_HALF_WIDTH_MM = 0.2

# Miner's sum needs a count of cycles, and the standard gives none. With this knee and the slope of its nitrided
# method, one cycle bears about twice the limit, as in its peak load check.
_KNEE_CYCLES = 1e5


class _EnduranceLimit(SNCurve):
    """A limit with no life factor has no slope to continue, and it is no static limit."""

    @property
    def static_mpa(self) -> Array:
        return np.array([np.inf])

    def continued(self, below_knee: BelowKnee) -> SNCurve:
        return self


def case_limit_mpa(layer: Layer, depth_mm: Array) -> Array:
    """The limiting pressure by the hardness within the case."""
    return 3.6 * profile_of(layer, "gost").hardness_hv(depth_mm)


def boundary_limit_mpa(core_hv: Array, depth_mm: Array, half_width_mm: Array) -> Array:
    """The limiting pressure by the core, which begins at `depth_mm`."""
    return np.asarray(core_hv * (0.8 * np.maximum(depth_mm / half_width_mm, 1) ** 2 + 2.8))


class GostCarburized:
    scatter = SCATTER

    def check(self, contact: LineContact, layer: Layer) -> Check:
        in_case_mpa = case_limit_mpa(layer, contact.half_width_mm + BELOW_HALF_WIDTH_MM)
        at_boundary_mpa = boundary_limit_mpa(layer.core_hv, layer.total_depth_mm, contact.half_width_mm)
        limit_mpa = np.minimum(in_case_mpa, at_boundary_mpa)
        curve = _EnduranceLimit(limit_mpa, _KNEE_CYCLES, SLOPE, static_factor=1.0, slope_below=SLOPE, floor_factor=1.0)
        factors = {
            "limit_mpa": limit_mpa,
            "case_limit_mpa": in_case_mpa,
            "boundary_limit_mpa": at_boundary_mpa,
            "half_width_mm": contact.half_width_mm,
            "total_case_depth_mm": layer.total_depth_mm,
        }
        return Check(contact.pressure_mpa, curve, factors, "z_lk")

    def at_depth(self, contact: LineContact, layer: Layer, depth_mm: Array) -> tuple[Array, Array]:
        """The pressure and its limit. A straight line joins the two depths that the standard checks."""
        first_mm = contact.half_width_mm + BELOW_HALF_WIDTH_MM
        in_case_mpa = case_limit_mpa(layer, np.minimum(depth_mm, first_mm))
        if layer.peak:
            # The standard checks nothing above its first depth, so a soft skin must not become the weakest place.
            at_first_mpa, above = case_limit_mpa(layer, first_mm), np.maximum(1 - depth_mm / first_mm, 0)
            in_case_mpa = at_first_mpa + above * (case_limit_mpa(layer, layer.peak.depth_mm) - at_first_mpa)
        deepest_mm = np.maximum(depth_mm, layer.total_depth_mm)
        in_core_mpa = boundary_limit_mpa(layer.core_hv, deepest_mm, contact.half_width_mm)
        between = np.clip((depth_mm - first_mm) / np.maximum(layer.total_depth_mm - first_mm, 1e-9), 0, 1)
        limit_mpa = in_case_mpa + between * (in_core_mpa - in_case_mpa)
        return np.broadcast_to(contact.pressure_mpa, limit_mpa.shape), limit_mpa

    def assumptions(self) -> Iterator[Note]:
        yield Note(
            code=Code.DEEP_CONTACT_METHOD,
            message="Deep contact by GOST 21354-87 for carburized layers uses the standard's own hardness profile and "
            "has no life factor: its limit holds for any number of cycles. The standard asks for a safety factor of "
            f"1.2 to 1.5, by steel; we take {REQUIRED_SAFETY_FACTOR}. Only a damage sum counts cycles, on a line that "
            f"rises from the limit at {_KNEE_CYCLES:.0f} cycles, which is our assumption.",
        )

    def warnings(self, name: str, layer: Layer, radius_mm: float) -> Iterator[Note]:
        yield Note(
            code=Code.GOST_DEEP_CONTACT_UNSAFE,
            message=f"the {name}'s deep contact strength by GOST may be far too high: four bench gears spalled at "
            "safety factors of 1.40 to 1.55 by this method (Rudenko, Valko, Sandomirski 2025).",
        )
        yield from induction_warnings(name, layer)
