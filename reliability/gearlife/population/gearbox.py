"""A case made ready to compute with: its geometry, standard and laws. Building it is the case's full check."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod

from gearlife.case.model import Case
from gearlife.errors import under_key
from gearlife.mechanics.standards import refuse_to_sample
from gearlife.population.laws import Law, checked_law
from gearlife.population.load import ShaftLoad, shaft_load
from gearlife.population.load_sharing import Sharing
from gearlife.population.parts import MeshModel, Mode, Part, StageModel
from gearlife.population.rated_misalignment import under_load
from gearlife.population.stages import stage_model
from gearlife.result.labels import Labels
from gearlife.result.parts import MODE_WORDS, Failure


@dataclass(frozen=True)
class Gearbox:
    """Meshes, parts and modes run from the fast shaft to the slow one. Only `stages.py` knows what a stage holds."""

    case: Case
    stages: tuple[StageModel, ...]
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

    @cached_property
    def sharings(self) -> list[Sharing]:
        """One for each planetary stage."""
        return list(dict.fromkeys(mesh.sharing for mesh in self.meshes if mesh.sharing))

    def part_at(self, stage: int, name: str) -> Part:
        return next(part for part in self.parts if (part.stage, part.name) == (stage, name))

    def parts_in(self, stage: int) -> list[Part]:
        return [part for part in self.parts if part.stage == stage]


def gearbox_of(case: Case, *, rating_only: bool = False) -> Gearbox:
    """Raises an `InputError` for a case that cannot be computed. Unless `rating_only`, that includes sampling it."""
    if not rating_only:
        refuse_to_sample(case.analysis.standard)
    stages: list[StageModel] = []
    for number in range(1, len(case.stages) + 1):
        with under_key(f"stages.{number}"):
            stages.append(stage_model(case, number, prod(earlier.ratio for earlier in stages)))
    with under_key("load"):
        load = shaft_load(case.load, prod(stage.ratio for stage in stages))
        severity = checked_law("severity", case.load.severity, 1e-6, 1000)
        application_factor = checked_law("application_factor", case.load.application_factor, 1 - 1e-9, 20)
    meshes = under_load([mesh for stage in stages for mesh in stage.meshes], load, severity, application_factor)
    stages = [replace(stage, meshes=tuple(mesh for mesh in meshes if mesh.stage == stage.number)) for stage in stages]
    labels = Labels(len(stages))
    parts = tuple(part for stage in stages for part in stage.turns_per_cycle)
    modes = tuple(mode for stage in stages for mode in _modes_of(case, stage, load, labels))
    return Gearbox(case, tuple(stages), tuple(meshes), parts, modes, load, severity, application_factor, labels)


def _modes_of(case: Case, stage: StageModel, load: ShaftLoad, labels: Labels) -> Iterator[Mode]:
    for kind in MODE_WORDS:
        for part, turns in stage.turns_per_cycle.items():
            meshes = tuple(mesh for mesh in stage.meshes if part in mesh.parts)
            rater, side = meshes[0].rater, meshes[0].parts.index(part)
            if kind != "deep_contact":
                usual = (rater.pitting_scatter if kind == "pitting" else rater.bending_scatter)[side]
                below_median_sd = rater.limit_below_median_sd
            elif part.deep_contact:
                usual, below_median_sd = part.deep_contact.scatter, 0.0
            else:
                continue
            failure, given = (
                Failure(stage=part.stage, gear=part.name, mode=kind),
                getattr(case.analysis.strength_scatter, kind),
            )
            scatter, cycles = usual if given is None else given, 60 * load.mean_speed_rpm / turns
            yield Mode(failure, labels.failure(failure), part, meshes, cycles, scatter, below_median_sd * scatter)
