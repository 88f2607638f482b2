"""A case made ready to compute with: its geometry, standard and laws. Building it is the case's full check."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import hypot, prod

from gearlife.arrays import Pair
from gearlife.case.distributions import Moments
from gearlife.case.gear import Gear
from gearlife.case.model import Case
from gearlife.case.stage import Stage
from gearlife.errors import InputError, under_key
from gearlife.mechanics.deep_contact import deep_contact_method
from gearlife.mechanics.gears.feasibility import refuse_impossible
from gearlife.mechanics.gears.geometry import GearShape, mesh_of
from gearlife.mechanics.standards import STANDARDS, refuse_to_sample
from gearlife.population.heat_treatment import layer_laws
from gearlife.population.laws import Law, checked_law
from gearlife.population.load import ShaftLoad, shaft_load
from gearlife.population.misalignment import force_misalignments, rated_manufacturing_um, stated_force
from gearlife.population.parts import MeshModel, Mode, Part
from gearlife.result.labels import Labels
from gearlife.result.parts import Failure, GearName, ModeName


@dataclass(frozen=True)
class Gearbox:
    """Meshes, parts and modes run from the fast shaft to the slow one. Only this module knows what a stage holds."""

    case: Case
    meshes: tuple[MeshModel, ...]
    parts: tuple[Part, ...]
    modes: tuple[Mode, ...]
    load: ShaftLoad
    severity: Law
    application_factor: Law
    labels: Labels

    @property
    def one_cycle_hours(self) -> float:
        """Of the part that is loaded most often."""
        return 1 / max(mode.cycles_per_hour for mode in self.modes)

    def part_at(self, stage: int, name: str) -> Part:
        return next(part for part in self.parts if (part.stage, part.name) == (stage, name))

    def parts_in(self, stage: int) -> list[Part]:
        return [part for part in self.parts if part.stage == stage]


def gearbox_of(case: Case, *, rating_only: bool = False) -> Gearbox:
    """Raises an `InputError` for a case that cannot be computed. Unless `rating_only`, that includes sampling it."""
    if not rating_only:
        refuse_to_sample(case.analysis.standard)
    meshes: list[MeshModel] = []
    for number, stage in enumerate(case.stages, start=1):
        with under_key(f"stages.{number}"):
            meshes.append(_mesh_model(case, number, stage, prod(earlier.geometry.ratio for earlier in meshes)))
    with under_key("load"):
        load = shaft_load(case.load, prod(mesh.geometry.ratio for mesh in meshes))
        severity = checked_law("severity", case.load.severity, 1e-6, 1000)
        application_factor = checked_law("application_factor", case.load.application_factor, 1 - 1e-9, 20)
    forces = force_misalignments(meshes, load, severity, application_factor)
    meshes = [
        replace(
            mesh,
            force=force,
            rated_manufacturing_um=rated_manufacturing_um(mesh, force, load, severity, application_factor),
        )
        for mesh, force in zip(meshes, forces, strict=True)
    ]
    labels = Labels(len(case.stages))
    parts = tuple(dict.fromkeys(part for mesh in meshes for part in mesh.parts))
    modes = tuple(mode for mesh in meshes for mode in _modes_of(case, mesh, load, labels))
    return Gearbox(case, tuple(meshes), parts, modes, load, severity, application_factor, labels)


def _mesh_model(case: Case, number: int, stage: Stage, reduction: float) -> MeshModel:
    geometry = mesh_of(stage)
    refuse_impossible(stage, geometry)
    gears = zip(stage.named_gears.items(), geometry.gears, strict=True)
    parts = Pair(*(_part(case, number, name, gear, shape) for (name, gear), shape in gears))
    rater = STANDARDS[case.analysis.standard](case, stage, geometry, parts.map(lambda part: part.laws.mean_layer()))
    manufacturing = stage.misalignment.manufacturing_um
    if manufacturing is None:
        manufacturing = Moments(distribution="normal", mean=0, sd=hypot(*rater.lead_tolerances_um) / 3)
    law = checked_law("misalignment.manufacturing_um", manufacturing, -1e4, 1e4, "um")
    return MeshModel(number, stage, geometry, rater, parts, law, reduction, stated_force(stage.misalignment))


def _part(case: Case, stage: int, name: GearName, gear: Gear, shape: GearShape) -> Part:
    with under_key(name):
        laws = layer_laws(gear)
        if (depth_mm := laws.case_depth_mm.mean) >= shape.pitch_thickness_mm / 2:
            raise InputError(
                f"{depth_mm:g} mm hardens a tooth {shape.pitch_thickness_mm:.2f} mm thick right through; only "
                "surface-hardened teeth can be rated, so check the depth and the module",
                "case_depth_mm",
            )
    deep_contact = deep_contact_method(case.analysis.deep_contact, gear.treatment, case.analysis.korotkin)
    return Part(stage, name, gear, shape, laws, deep_contact)


def _modes_of(case: Case, mesh: MeshModel, load: ShaftLoad, labels: Labels) -> Iterator[Mode]:
    given, rater = case.analysis.strength_scatter, mesh.rater
    pinion_cycles_per_hour = 60 * load.mean_speed_rpm / mesh.reduction
    cycles_per_hour = Pair(pinion_cycles_per_hour, pinion_cycles_per_hour / mesh.geometry.ratio)
    kinds: list[tuple[ModeName, float | None, Pair[float], float]] = [
        ("pitting", given.pitting, rater.pitting_scatter, rater.limit_below_median_sd),
        ("bending", given.bending, rater.bending_scatter, rater.limit_below_median_sd),
        ("deep_contact", given.deep_contact, mesh.parts.map(lambda part: part.deep_contact.scatter), 0.0),
    ]
    for kind, given_scatter, default_scatter, below_median_sd in kinds:
        for part, cycles, default in zip(mesh.parts, cycles_per_hour, default_scatter, strict=True):
            failure = Failure(stage=part.stage, gear=part.name, mode=kind)
            scatter = default if given_scatter is None else given_scatter
            yield Mode(failure, labels.failure(failure), part, mesh, cycles, scatter, below_median_sd * scatter)
