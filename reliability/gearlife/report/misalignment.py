"""Misalignment against torque, and what holding it constant would have predicted."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isclose
from typing import Any, NamedTuple

import numpy as np

from gearlife.analyses.assessment import work
from gearlife.analyses.assessment.assessing import Outline, outline
from gearlife.analyses.assessment.plan import DEFAULT_UNITS
from gearlife.arrays import Array
from gearlife.case.model import Case
from gearlife.case.planetary import PlanetaryStage
from gearlife.population.gearbox import Gearbox
from gearlife.population.parts import MeshModel
from gearlife.population.sobol import FEWEST_UNITS, rounded_count

# In default assessments of one stage. The sample shrinks to keep each run within the first, while it can.
_USUAL_WORK = 4
_MOST_WORK = 20


class Point(NamedTuple):
    torque_nm: float
    um: float


@dataclass(frozen=True)
class MeshMisalignment:
    """Force misalignment, net of the lead correction, and the manufacturing error's range.

    Torques are those that the case's curve is given against: the pinion's, or the sun's for all planets together.
    """

    mesh: MeshModel
    torque_nm: Array
    force_um: Array
    manufacturing_um: tuple[float, float]
    mean: Point
    top: Point

    @property
    def follows_torque(self) -> bool:
        return bool(np.ptp(self.force_um) > 1e-9)

    @property
    def torque_varies(self) -> bool:
        return not isclose(self.mean.torque_nm, self.top.torque_nm)


class Prediction(NamedTuple):
    """One way to treat the misalignment. `held_um` has a value for each mesh, unless it follows the torque."""

    treatment: str
    held_um: Sequence[float]
    outline: Outline


@dataclass(frozen=True)
class ConstantMisalignments:
    """The case as it is comes first. All share one sample, so that their differences are not noise."""

    samples: int
    predictions: list[Prediction]


def misalignment_of(gearbox: Gearbox, mesh: MeshModel) -> MeshMisalignment:
    """The mean torque is that over the revolutions, and the top one the rating's; both at the mean severity."""
    levels, to_mesh = gearbox.load.levels, gearbox.severity.mean * mesh.drive.torque_gain
    at_nm = to_mesh * np.array([np.abs(levels.torque_nm) @ levels.share, gearbox.load.peak[0].item()])
    torque_nm = np.linspace(0, 1.08 * at_nm[1] * gearbox.severity.high / gearbox.severity.mean, 200)
    to_curve = mesh.drive.curve_gain
    mean, top = map(Point, (to_curve * at_nm).tolist(), np.broadcast_to(mesh.force_misalignment_um(at_nm), 2).tolist())
    force_um = np.broadcast_to(mesh.force_misalignment_um(torque_nm), torque_nm.shape)
    manufacturing_um = mesh.manufacturing_um.low, mesh.manufacturing_um.high
    return MeshMisalignment(mesh, to_curve * torque_nm, force_um, manufacturing_um, mean, top)


def compare_with_constants(case: Case, meshes: Sequence[MeshMisalignment]) -> ConstantMisalignments | None:
    """None where even the smallest sample would hold the report up."""
    samples = rounded_count(min(case.analysis.samples, DEFAULT_UNITS))
    while samples > FEWEST_UNITS and work(_with_samples(case, samples)) > _USUAL_WORK:
        samples //= 2
    case = _with_samples(case, samples)
    if work(case) > _MOST_WORK:
        return None
    constants = {"Constant, as at the mean torque": [each.mean.um for each in meshes]}
    if meshes[0].torque_varies:
        constants["Constant, as at the top torque"] = [each.top.um for each in meshes]
    constants["None at all"] = [0.0] * len(meshes)
    held = [
        Prediction(name, held_um, outline(_held_at(case, meshes, held_um), to_judge=False))
        for name, held_um in constants.items()
    ]
    return ConstantMisalignments(
        samples, [Prediction("Follows the torque, as in this report", (), outline(case, to_judge=False)), *held]
    )


def _with_samples(case: Case, samples: int) -> Case:
    return case.model_copy(
        update={"analysis": case.analysis.model_copy(update={"samples": samples, "tolerance": None})}
    )


def _held_at(case: Case, meshes: Sequence[MeshMisalignment], held_um: Sequence[float]) -> Case:
    stages = list(case.stages)
    for mesh, um in zip((each.mesh for each in meshes), held_um, strict=True):
        net = {"force": um, "shafts": None, "lead_correction_um": 0.0}
        change: dict[str, Any] = {"misalignment": mesh.drawing.misalignment.model_copy(update=net)}
        stage = stages[mesh.stage - 1]
        if isinstance(stage, PlanetaryStage) and mesh.name:
            change = {mesh.name: getattr(stage, mesh.name).model_copy(update=change)}
        stages[mesh.stage - 1] = stage.model_copy(update=change)
    return case.model_copy(update={"stages": tuple(stages)})
