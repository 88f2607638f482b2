"""A case made ready to compute with: its geometry, standard and laws. Building it is the case's full check."""

from dataclasses import dataclass, replace
from math import hypot, prod

from gearlife.arrays import Array, Pair
from gearlife.case.distributions import Moments
from gearlife.case.model import Case
from gearlife.case.stage import Stage
from gearlife.errors import InputError, under_key
from gearlife.mechanics.deep_contact import deep_contact_method
from gearlife.mechanics.deep_contact.interface import DeepContactMethod
from gearlife.mechanics.gears.feasibility import refuse_impossible
from gearlife.mechanics.gears.geometry import Mesh, mesh_of
from gearlife.mechanics.standards import STANDARDS, refuse_to_sample
from gearlife.mechanics.standards.interface import StageRater
from gearlife.population.heat_treatment import LayerLaws, layer_laws
from gearlife.population.laws import Law, checked_law
from gearlife.population.load import ShaftLoad, shaft_load
from gearlife.population.misalignment import ForceMisalignment, force_misalignments, stated_force
from gearlife.result.parts import Failure, GearName, ModeName

GEAR_NAMES: Pair[GearName] = Pair("pinion", "wheel")


@dataclass(frozen=True)
class StageModel:
    """One stage. `reduction` is the fast shaft's speed over this pinion's."""

    drawing: Stage
    mesh: Mesh
    rater: StageRater
    layers: Pair[LayerLaws]
    deep_contact: Pair[DeepContactMethod]
    manufacturing_um: Law
    reduction: float
    force: ForceMisalignment

    def force_misalignment_um(self, pinion_torque_nm: Array) -> Array:
        """Misalignment from deflection, net of the lead correction."""
        return self.force.um(pinion_torque_nm) - self.drawing.misalignment.lead_correction_um


@dataclass(frozen=True)
class Mode:
    """One way to fail. `scatter` is the sd of ln(strength), and `median_shift` is ln(median / the standard's limit)."""

    failure: Failure
    cycles_per_hour: float
    scatter: float
    median_shift: float

    @property
    def stage_index(self) -> int:
        return self.failure.stage - 1

    @property
    def gear_index(self) -> int:
        return GEAR_NAMES.index(self.failure.gear)


@dataclass(frozen=True)
class Gearbox:
    """`modes` has six for each stage: pitting, bending and deep contact, each of the pinion and then the wheel."""

    case: Case
    stages: tuple[StageModel, ...]
    load: ShaftLoad
    severity: Law
    application_factor: Law
    modes: tuple[Mode, ...]


def gearbox_of(case: Case, *, rating_only: bool = False) -> Gearbox:
    """Raises an `InputError` for a case that cannot be computed. Unless `rating_only`, that includes sampling it."""
    if not rating_only:
        refuse_to_sample(case.analysis.standard)
    stages: list[StageModel] = []
    for number, stage in enumerate(case.stages, start=1):
        with under_key(f"stages.{number}"):
            stages.append(_stage_model(case, stage, prod(earlier.mesh.ratio for earlier in stages)))
    with under_key("load"):
        load = shaft_load(case.load, prod(stage.mesh.ratio for stage in stages))
        severity = checked_law("severity", case.load.severity, 1e-6, 1000)
        application_factor = checked_law("application_factor", case.load.application_factor, 1 - 1e-9, 20)
    forces = force_misalignments(stages, load, severity, application_factor)
    stages = [replace(stage, force=force) for stage, force in zip(stages, forces, strict=True)]
    modes = tuple(mode for number, stage in enumerate(stages, start=1) for mode in _modes_of(case, number, stage, load))
    return Gearbox(case, tuple(stages), load, severity, application_factor, modes)


def _stage_model(case: Case, stage: Stage, reduction: float) -> StageModel:
    mesh = mesh_of(stage)
    refuse_impossible(stage, mesh)
    layers = []
    for name, gear, shape in zip(GEAR_NAMES, stage.gears, mesh.gears, strict=True):
        with under_key(name):
            layers.append(layer_laws(gear))
            if (depth_mm := layers[-1].case_depth_mm.mean) >= shape.pitch_thickness_mm / 2:
                raise InputError(
                    f"{depth_mm:g} mm hardens a tooth {shape.pitch_thickness_mm:.2f} mm thick right through; only "
                    "surface-hardened teeth can be rated, so check the depth and the module",
                    "case_depth_mm",
                )
    rater = STANDARDS[case.analysis.standard](case, stage, mesh, Pair(*layers).map(LayerLaws.mean_layer))
    manufacturing = stage.misalignment.manufacturing_um
    if manufacturing is None:
        manufacturing = Moments(distribution="normal", mean=0, sd=hypot(*rater.lead_tolerances_um) / 3)
    law = checked_law("misalignment.manufacturing_um", manufacturing, -1e4, 1e4, "um")
    method, constants = case.analysis.deep_contact, case.analysis.korotkin
    deep_contact = stage.gears.map(lambda gear: deep_contact_method(method, gear.treatment, constants))
    return StageModel(stage, mesh, rater, Pair(*layers), deep_contact, law, reduction, stated_force(stage.misalignment))


def _modes_of(case: Case, number: int, stage: StageModel, load: ShaftLoad) -> list[Mode]:
    given, rater = case.analysis.strength_scatter, stage.rater
    pinion_cycles_per_hour = 60 * load.mean_speed_rpm / stage.reduction
    cycles_per_hour = Pair(pinion_cycles_per_hour, pinion_cycles_per_hour / stage.mesh.ratio)
    kinds: list[tuple[ModeName, float | None, Pair[float], float]] = [
        ("pitting", given.pitting, rater.pitting_scatter, rater.limit_below_median_sd),
        ("bending", given.bending, rater.bending_scatter, rater.limit_below_median_sd),
        ("deep_contact", given.deep_contact, stage.deep_contact.map(lambda method: method.scatter), 0.0),
    ]
    modes = []
    for kind, given_scatter, default_scatter, below_median_sd in kinds:
        for gear, cycles, default in zip(GEAR_NAMES, cycles_per_hour, default_scatter, strict=True):
            scatter = default if given_scatter is None else given_scatter
            modes.append(Mode(Failure(stage=number, gear=gear, mode=kind), cycles, scatter, below_median_sd * scatter))
    return modes
