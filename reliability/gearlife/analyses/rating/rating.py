"""The deterministic rating: the Monte Carlo's own formulas, on the mean unit at the top torque."""

from math import degrees

from gearlife.case.model import Case
from gearlife.population.checks import duty_of
from gearlife.population.gearbox import gearbox_of
from gearlife.population.notes import case_assumptions, case_warnings
from gearlife.population.parts import MeshModel, StageModel
from gearlife.population.rated_unit import RatedUnit, rated_unit
from gearlife.result.codes import Code
from gearlife.result.parts import Note
from gearlife.result.rating import GearGeometry, MeshGeometry, MeshRating, Rating, StageGeometry


def rate(case: Case) -> Rating:
    """The standard's own check: stress, strength and safety factor for every mode.

    Uncertain inputs are at their mean. `safety_factor` takes the top torque for all cycles; `spectrum_safety_factor`
    and `damage_sum` take the whole load. Raises `InputError` for a gearbox that cannot be rated.
    """
    gearbox = gearbox_of(case, rating_only=True)
    rated = rated_unit(gearbox)
    basis = Note(
        code=Code.RATING_BASIS,
        message="Uncertain inputs are at their mean, and the manufacturing misalignment is the standard's design value "
        "unless the case gives it. Stress, strength and the plain safety factor take the top torque for all cycles. No "
        "required safety factor is applied.",
    )
    return Rating(
        name=case.name,
        life_hours=case.life_hours,
        standard=case.analysis.standard,
        variable_load=not gearbox.load.is_steady,
        modes=[rated.mode_rating(index) for index in range(len(gearbox.modes))],
        stages=[_stage_geometry(rated, stage) for stage in gearbox.stages],
        assumptions=[basis, *case_assumptions(gearbox, rated.unit)],
        warnings=case_warnings(gearbox, rated.unit),
    )


def _stage_geometry(rated: RatedUnit, stage: StageModel) -> StageGeometry:
    gearbox, reduction = rated.gearbox, stage.meshes[0].drive.shaft_reduction
    peak_nm, peak_rpm = gearbox.load.peak
    gears = {
        str(part.name): GearGeometry.model_validate(part.shape, from_attributes=True)
        for part in gearbox.parts_in(stage.number)
    }
    meshes = [
        MeshRating(
            **vars(_mesh_geometry(rated, mesh)),
            mesh=mesh.name,
            modes=[rated.mode_rating(index, mesh) for index, mode in enumerate(gearbox.modes) if mesh in mode.meshes],
        )
        for mesh in stage.meshes
        if mesh.name
    ]
    return StageGeometry(
        stage=stage.number,
        ratio=stage.ratio,
        **vars(_mesh_geometry(rated, stage.meshes[0])) | gears,
        fast_gear=stage.fast_gear,
        pinion_torque_nm=peak_nm.item() * gearbox.severity.mean * reduction,
        pinion_speed_rpm=peak_rpm.item() / reduction,
        meshes=meshes,
    )


def _mesh_geometry(rated: RatedUnit, model: MeshModel) -> MeshGeometry:
    mesh, duty = model.geometry, duty_of(model, rated.unit, *rated.gearbox.load.peak)
    return MeshGeometry(
        center_distance_mm=mesh.center_distance_mm,
        working_pressure_angle_deg=degrees(mesh.working_pressure_angle),
        face_width_mm=mesh.face_width_mm,
        transverse_contact_ratio=mesh.transverse_contact_ratio,
        overlap_ratio=mesh.overlap_ratio,
        reduced_radius_mm=mesh.reduced_radius_mm,
        pitch_speed_m_s=mesh.pitch_speed_m_s(duty.speed_rpm).item(),
        tangential_force_n=mesh.tangential_force_n(duty.torque_nm).item(),
    )
