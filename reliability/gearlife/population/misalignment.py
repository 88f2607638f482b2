"""A stage's misalignment under load, whether the case gives a constant, a curve or the shafts.

Notes continue the words "Stage 1: ".
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gearlife.arrays import Array
from gearlife.case.stage import ForceCurve, Misalignment
from gearlife.mechanics.shafts.train import MisalignmentRange
from gearlife.result.codes import Code
from gearlife.result.parts import Note


class ForceMisalignment(Protocol):
    """Signed misalignment from deflection, before the lead correction."""

    def um(self, pinion_torque_nm: Array) -> Array: ...

    def assumptions(self) -> Iterator[Note]: ...

    def warnings(self, gear: str, top_torque_nm: float) -> Iterator[Note]: ...


@dataclass(frozen=True)
class _Constant:
    value_um: float

    def um(self, pinion_torque_nm: Array) -> Array:
        return np.array([self.value_um])

    def assumptions(self) -> Iterator[Note]:
        if self.value_um == 0:
            yield Note(
                code=Code.FORCE_MISALIGNMENT,
                message="shafts, bearings and housing add no misalignment under load (misalignment.force is 0).",
            )

    def warnings(self, gear: str, top_torque_nm: float) -> Iterator[Note]:
        yield from ()


@dataclass(frozen=True)
class _Curve:
    points: ForceCurve

    def um(self, pinion_torque_nm: Array) -> Array:
        torque_nm, um = np.array(self.points.torque_nm), np.array(self.points.um)
        start = np.searchsorted(torque_nm[1:-1], pinion_torque_nm)
        return np.asarray(um[start] + (np.diff(um) / np.diff(torque_nm))[start] * (pinion_torque_nm - torque_nm[start]))

    def assumptions(self) -> Iterator[Note]:
        yield from ()

    def warnings(self, gear: str, top_torque_nm: float) -> Iterator[Note]:
        if top_torque_nm > 1.1 * self.points.torque_nm[-1]:
            yield Note(
                code=Code.FORCE_EXTRAPOLATED,
                message=f"the {gear} torque reaches {top_torque_nm:.0f} N m, but misalignment.force ends at "
                f"{self.points.torque_nm[-1]:g} N m and is continued as a straight line.",
            )


@dataclass(frozen=True)
class FromShafts:
    """`taken_um` is the worse of `ends_um`, the least and the most that the shafts can give at the rated torque."""

    rated_torque_nm: float
    taken_um: float
    ends_um: tuple[float, float]
    found: MisalignmentRange

    def um(self, pinion_torque_nm: Array) -> Array:
        return pinion_torque_nm * (self.taken_um / self.rated_torque_nm)

    def assumptions(self) -> Iterator[Note]:
        yield Note(
            code=Code.SHAFT_MISALIGNMENT,
            message=f"the shafts give a misalignment of {_signed(self.taken_um)} um at a pinion torque of "
            f"{self.rated_torque_nm:.0f} N m (with the mean K_A), in proportion to the torque. Plus loads the end of "
            "the pinion at which its torque enters or leaves. The housing is rigid, bearings have no clearance, and "
            "couplings put no side load on a shaft.",
        )

    def warnings(self, gear: str, top_torque_nm: float) -> Iterator[Note]:
        span = f"from {_signed(self.ends_um[0])} to {_signed(self.ends_um[1])} um at {self.rated_torque_nm:.0f} N m"
        if self.found.open_keys:
            yield Note(
                code=Code.SHAFT_DIRECTION_UNSTATED,
                message=f"the shafts' misalignment could be anything {span}, and the worse end is taken. To narrow "
                f"it, give {', '.join(self.found.open_keys)}.",
            )
        if self.found.flanks_differ:
            yield Note(
                code=Code.SHAFT_BOTH_FLANKS,
                message=f"the torque reverses, and the shafts misalign the two flanks differently ({span}). The worse "
                "is taken for both.",
            )
        if self.found.has_rigid_bearing:
            yield Note(
                code=Code.RIGID_BEARINGS,
                message="a bearing without stiffness_n_um is taken as rigid. Bearings can tilt a gear as much as its "
                "shaft does, either way, so give their stiffness.",
            )


def _signed(um: float) -> str:
    return f"{round(um, 1) + 0.0:+.1f}"


def stated_force(misalignment: Misalignment) -> ForceMisalignment:
    """That of `misalignment.force`."""
    force = misalignment.force
    return _Curve(force) if isinstance(force, ForceCurve) else _Constant(force)
