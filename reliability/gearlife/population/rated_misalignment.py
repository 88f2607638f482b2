"""The misalignments that depend on the whole gearbox and its load: that from the shafts, and that of a rating."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from gearlife.errors import InputError
from gearlife.mechanics.shafts.train import MisalignmentRange, Train
from gearlife.mechanics.standards.interface import Duty
from gearlife.population.laws import THREE_SD_TAIL, Law
from gearlife.population.load import ShaftLoad
from gearlife.population.misalignment import FromShafts
from gearlife.population.parts import MeshModel

# Below this share of the top torque, the other flank's own misalignment cannot make it the one that fails.
_REVERSAL_THAT_COUNTS = 0.5
_LARGEST_UM = 1e4


def under_load(meshes: Sequence[MeshModel], load: ShaftLoad, severity: Law, application_factor: Law) -> list[MeshModel]:
    """The meshes, with both filled in. Raises an `InputError` for shafts that do not fit together."""
    peak_nm, peak_rpm = load.peak

    def top_duty(mesh: MeshModel) -> Duty:
        torque_nm = peak_nm * severity.mean * mesh.drive.torque_gain
        k_a, force_um = np.array([application_factor.mean]), mesh.force_misalignment_um(torque_nm)
        return Duty(torque_nm, peak_rpm / mesh.drive.speed_reduction, k_a, force_um, None)

    described = _on_described_shafts(meshes)
    if described:
        train, both_flanks = (
            Train([mesh.drawing for mesh in described], [mesh.geometry for mesh in described]),
            _reverses(load),
        )
        described = [
            _with_shafts(mesh, train.misalignment(index, both_flanks), top_duty(mesh))
            for index, mesh in enumerate(described)
        ]
    return [
        replace(mesh, rated_manufacturing_um=_rated_manufacturing_um(mesh, top_duty(mesh)))
        for mesh in (*described, *meshes[len(described) :])
    ]


def _on_described_shafts(meshes: Sequence[MeshModel]) -> list[MeshModel]:
    """Shafts can be described from the fast one on, as far as the stages are plain external pairs."""
    plain = list(takewhile(lambda mesh: mesh.name is None and not mesh.geometry.is_internal, meshes))
    for mesh in meshes[len(plain) :]:
        if mesh.drawing.misalignment.shafts:
            raise InputError(
                f"cannot be described after stage {len(plain) + 1}, which is not a plain pair of external gears; give "
                "misalignment.force instead",
                f"{mesh.key}.misalignment.shafts",
            )
    return plain if any(mesh.drawing.misalignment.shafts for mesh in plain) else []


def _reverses(load: ShaftLoad) -> bool:
    peak_nm = load.peak[0].item()
    torque_nm = load.levels.torque_nm
    # An unbounded law's far tail is no operating point.
    in_range_nm = torque_nm[np.abs(torque_nm) <= peak_nm * (1 + 1e-9)]
    return bool(min(in_range_nm.max(initial=0), -in_range_nm.min(initial=0)) >= _REVERSAL_THAT_COUNTS * peak_nm)


def _with_shafts(mesh: MeshModel, found: MisalignmentRange, top: Duty) -> MeshModel:
    torque_nm, k_a = top.torque_nm.item(), top.application_factor.item()
    # The shafts bend under the shocks too, as ISO 6336-1 has it for f_sh.
    least_um, most_um = (um * k_a * torque_nm / 1000 for um in (found.least_um, found.most_um))
    if max(-least_um, most_um) > _LARGEST_UM:
        raise InputError(
            f"bend so far that the teeth are {max(-least_um, most_um) / 1000:.3g} mm out of line; check the "
            "units of the shafts' sizes, the bearings' stiffness and the load",
            f"{mesh.key}.misalignment.shafts",
        )
    force_um = np.array([most_um, least_um]) - mesh.drawing.misalignment.lead_correction_um
    made_um = None if abs(mesh.manufacturing_um.mean) < 1e-6 else np.array([mesh.manufacturing_um.mean])
    taken_um = (most_um, least_um)[_higher_stress(mesh, replace(top, force_um=force_um, manufacturing_um=made_um))]
    return replace(mesh, force=FromShafts(torque_nm, taken_um, (least_um, most_um), found))


def _rated_manufacturing_um(mesh: MeshModel, top: Duty) -> float | None:
    """The worse 3 sd end of the case's own distribution. None where the case gives none."""
    law = mesh.manufacturing_um
    if mesh.drawing.misalignment.manufacturing_um is None:
        return None
    if law.is_fixed:
        return law.mean
    ends_um = law.quantile(np.array([1 - THREE_SD_TAIL, THREE_SD_TAIL]))
    return float(ends_um[_higher_stress(mesh, replace(top, manufacturing_um=ends_um))])


def _higher_stress(mesh: MeshModel, duty: Duty) -> int:
    """Which of two duties gives the higher contact stress; the first if they tie.

    The standard is asked, since the larger misalignment need not be the worse beside a lead correction and the
    pinion's twist.
    """
    pressure_mpa = mesh.rater.check(mesh.mean_layers, duty).pitch_pressure_mpa
    return int(pressure_mpa[-1] > pressure_mpa[0] * (1 + 1e-9))
