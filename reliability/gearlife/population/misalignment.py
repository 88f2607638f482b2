"""A stage's misalignment under load, whether the case gives a constant, a curve or the shafts.

Notes continue the words "Stage 1: ".
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gearlife.arrays import Array, Pair
from gearlife.case.stage import ForceCurve, Misalignment, Stage
from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.shafts.train import MisalignmentRange, Train
from gearlife.mechanics.standards.interface import Duty, StageRater
from gearlife.population.heat_treatment import LayerLaws
from gearlife.population.laws import THREE_SD_TAIL, Law
from gearlife.population.load import ShaftLoad
from gearlife.result.codes import Code
from gearlife.result.parts import Note

# Below this share of the top torque, the other flank's own misalignment cannot make it the one that fails.
_REVERSAL_THAT_COUNTS = 0.5
_LARGEST_UM = 1e4


class ForceMisalignment(Protocol):
    """Signed misalignment from deflection, before the lead correction."""

    def um(self, pinion_torque_nm: Array) -> Array: ...

    def assumptions(self) -> Iterator[Note]: ...

    def warnings(self, top_torque_nm: float) -> Iterator[Note]: ...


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

    def warnings(self, top_torque_nm: float) -> Iterator[Note]:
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

    def warnings(self, top_torque_nm: float) -> Iterator[Note]:
        if top_torque_nm > 1.1 * self.points.torque_nm[-1]:
            yield Note(
                code=Code.FORCE_EXTRAPOLATED,
                message=f"the pinion torque reaches {top_torque_nm:.0f} N m, but misalignment.force ends at "
                f"{self.points.torque_nm[-1]:g} N m and is continued as a straight line.",
            )


@dataclass(frozen=True)
class _FromShafts:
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

    def warnings(self, top_torque_nm: float) -> Iterator[Note]:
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


class RatableStage(Protocol):
    """What it takes to find out which of two misalignments is worse for a stage."""

    @property
    def drawing(self) -> Stage: ...
    @property
    def geometry(self) -> Mesh: ...
    @property
    def rater(self) -> StageRater: ...
    @property
    def layers(self) -> Pair[LayerLaws]: ...
    @property
    def manufacturing_um(self) -> Law: ...
    @property
    def reduction(self) -> float: ...


def force_misalignments(
    stages: Sequence[RatableStage], load: ShaftLoad, severity: Law, application_factor: Law
) -> list[ForceMisalignment]:
    """One for each stage. Raises an `InputError` for shafts that do not fit together."""
    if all(stage.drawing.misalignment.shafts is None for stage in stages):
        return [stated_force(stage.drawing.misalignment) for stage in stages]
    train = Train([stage.drawing for stage in stages], [stage.geometry for stage in stages])
    (peak_nm, peak_rpm), k_a, both_flanks = load.peak, application_factor.mean, _reverses(load)
    forces: list[ForceMisalignment] = []
    for index, stage in enumerate(stages):
        found = train.misalignment(index, both_flanks)
        torque_nm = peak_nm.item() * severity.mean * stage.reduction
        # The shafts bend under the shocks too, as ISO 6336-1 has it for f_sh.
        least_um, most_um = (um * k_a * torque_nm / 1000 for um in (found.least_um, found.most_um))
        if max(-least_um, most_um) > _LARGEST_UM:
            raise InputError(
                f"bend so far that the teeth are {max(-least_um, most_um) / 1000:.3g} mm out of line; check the "
                "units of the shafts' sizes, the bearings' stiffness and the load",
                f"stages.{index + 1}.misalignment.shafts",
            )
        taken_um = _worse(stage, (most_um, least_um), torque_nm, peak_rpm / stage.reduction, k_a)
        forces.append(_FromShafts(torque_nm, taken_um, (least_um, most_um), found))
    return forces


def _reverses(load: ShaftLoad) -> bool:
    peak_nm = load.peak[0].item()
    torque_nm = load.levels.torque_nm
    # An unbounded law's far tail is no operating point.
    in_range_nm = torque_nm[np.abs(torque_nm) <= peak_nm * (1 + 1e-9)]
    return bool(min(in_range_nm.max(initial=0), -in_range_nm.min(initial=0)) >= _REVERSAL_THAT_COUNTS * peak_nm)


def _worse(stage: RatableStage, choices_um: tuple[float, float], torque_nm: float, rpm: Array, k_a: float) -> float:
    mean_error_um = stage.manufacturing_um.mean
    force_um = np.array(choices_um) - stage.drawing.misalignment.lead_correction_um
    made_um = None if abs(mean_error_um) < 1e-6 else np.array([mean_error_um])
    return choices_um[_higher_stress(stage, Duty(np.array([torque_nm]), rpm, np.array([k_a]), force_um, made_um))]


def rated_manufacturing_um(
    stage: RatableStage, force: ForceMisalignment, load: ShaftLoad, severity: Law, application_factor: Law
) -> float | None:
    """The worse 3 sd end of the case's own distribution, at the top torque. None where the case gives none."""
    law, misalignment = stage.manufacturing_um, stage.drawing.misalignment
    if misalignment.manufacturing_um is None or law.is_fixed:
        return None if misalignment.manufacturing_um is None else law.mean
    ends_um = law.quantile(np.array([1 - THREE_SD_TAIL, THREE_SD_TAIL]))
    peak_nm, peak_rpm = load.peak
    torque_nm, k_a = peak_nm * severity.mean * stage.reduction, np.array([application_factor.mean])
    force_um = force.um(torque_nm) - misalignment.lead_correction_um
    return float(ends_um[_higher_stress(stage, Duty(torque_nm, peak_rpm / stage.reduction, k_a, force_um, ends_um))])


def _higher_stress(stage: RatableStage, duty: Duty) -> int:
    """Which of two duties gives the higher contact stress; the first if they tie.

    The standard is asked, since the larger misalignment need not be the worse beside a lead correction and the
    pinion's twist.
    """
    pressure_mpa = stage.rater.check(stage.layers.map(LayerLaws.mean_layer), duty).pitch_pressure_mpa
    return int(pressure_mpa[-1] > pressure_mpa[0] * (1 + 1e-9))
