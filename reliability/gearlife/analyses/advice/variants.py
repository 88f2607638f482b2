"""Changed cases, and whether advice may propose them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any

from gearlife.analyses.advice.knob import CaseData, Knob, Move
from gearlife.case.keys import with_keys
from gearlife.case.model import Case
from gearlife.case.problems import validated
from gearlife.errors import InputError
from gearlife.mechanics.gears.planetary import neighbour_gap_mm
from gearlife.population.draw import mean_unit
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.population.notes import case_warnings
from gearlife.population.parts import MeshModel, Part
from gearlife.result.codes import Code
from gearlife.result.parts import Note

LEAST_CONTACT_RATIO = 1.2
LEAST_PLANET_GAP_MODULES = 0.5

# These say that a figure is rough, not that a formula has been left, so a proposal names them. Any other new warning
# stops the search, and so does every code that is added later.
TOLERATED_WARNINGS = frozenset(
    {
        Code.TOLERANCE_FIT,
        Code.FORCE_EXTRAPOLATED,
        Code.LIGHT_LOAD,
        Code.PARTIAL_CONTACT,
        Code.PROFILE_MISSES_CASE_DEPTH,
        Code.FEW_TRAVERSES,
        Code.NEAR_STEP,
    }
)


@dataclass(frozen=True)
class Variant:
    """A changed case. `warnings` are those that the case as given does not have, word for word.

    Where its life is shorter than the required one, it takes `gear_sets` in turn to last that long.
    """

    gearbox: Gearbox
    values: dict[str, Any]
    warnings: list[Note]
    moves: tuple[Move, ...] = ()
    gear_sets: int = 1


class Original:
    """The case as given."""

    def __init__(self, case: Case, fails_damage_check: bool = False) -> None:
        self.case, self.fails_damage_check = case, fails_damage_check
        self.gearbox = gearbox_of(case)
        self.warnings = case_warnings(self.gearbox, mean_unit(self.gearbox))
        self.data: CaseData = case.model_dump(mode="json", exclude_none=True)

    def with_values(self, values: dict[str, Any], moves: Sequence[Move] = ()) -> Variant:
        """Raises an `InputError` where the changed case cannot be rated."""
        data = with_keys(self.data, values)
        if self.case.load.spectrum and data["load"].get("spectrum") is self.data["load"]["spectrum"]:
            # Rows that are already models are not checked again.
            data["load"] = data["load"] | {"spectrum": self.case.load.spectrum}
        gearbox = gearbox_of(validated(Case, data))
        warnings = [note for note in case_warnings(gearbox, mean_unit(gearbox)) if note not in self.warnings]
        return Variant(
            gearbox, values, warnings, tuple(moves), ceil(self.case.life_hours / gearbox.case.life_hours - 1e-9)
        )

    def turned(self, knobs: Sequence[Knob], steps: Sequence[int]) -> Variant | str:
        """The case with these knobs turned, or the reason why that is no valid proposal."""
        data, values, moves, guards = self.data, dict[str, Any](), list[Move](), set[str]()
        try:
            for knob, count in zip(knobs, steps, strict=True):
                if count:
                    moves.append(knob.move(data, count))
                    data = with_keys(data, moves[-1].values)
                    values |= moves[-1].values
                    guards.update(knob.guards)
            variant = self.with_values(values, moves)
        except InputError as error:
            return f"the gears could not be rated ({error})."
        return self._objection(variant, guards) or variant

    def is_new_kind(self, warning: Note) -> bool:
        """False where the case as given has the same warning of the same gear, with other figures."""
        return _kind_of(warning) not in map(_kind_of, self.warnings)

    def _objection(self, variant: Variant, guards: set[str]) -> str | None:
        labels = self.gearbox.labels
        for note in variant.warnings:
            if note.code in guards or (note.code not in TOLERATED_WARNINGS and self.is_new_kind(note)):
                return re.sub(r"^Stage (\d+): ", lambda at: labels.stage(int(at[1]), "in stage {} "), note.message)
        for old, new in zip(self.gearbox.meshes, variant.gearbox.meshes, strict=True):
            least = min(LEAST_CONTACT_RATIO, old.geometry.transverse_contact_ratio - 0.005)
            if new.geometry.transverse_contact_ratio < least:
                return f"the transverse contact ratio would be too low: advice keeps it at {LEAST_CONTACT_RATIO}."
            if _extra_shift(new) > max(_extra_shift(old), 0) + 1e-9:
                small, large = (part.name for part in _by_size(new))
                return (
                    f"the {large} would be shifted more than the {small}, which raises the sliding at the "
                    f"{small}'s root."
                )
        for planet in (part for part in variant.gearbox.parts if part.name == "planet"):
            before, after = (planet_gap_modules(each, planet.stage) for each in (self.gearbox, variant.gearbox))
            if after < min(LEAST_PLANET_GAP_MODULES, before - 0.005):
                return (
                    f"the planets would come too close: advice keeps {LEAST_PLANET_GAP_MODULES} modules between them."
                )
        return None


def planet_gap_modules(gearbox: Gearbox, stage: int, planets: int | None = None) -> float:
    """Between the tips of neighbours, for the stage's own number of planets or for another."""
    planet, mesh = gearbox.part_at(stage, "planet"), gearbox.stages[stage - 1].meshes[0].geometry
    gap_mm = neighbour_gap_mm(mesh.center_distance_mm, planet.shape.tip_diameter_mm, planets or planet.count)
    return gap_mm / mesh.module_mm


def _by_size(mesh: MeshModel) -> list[Part]:
    return sorted(mesh.parts, key=lambda part: part.shape.teeth)


def _extra_shift(mesh: MeshModel) -> float:
    """Of the larger gear, over the smaller. A ring has to follow its planets, and slides little on them."""
    small, large = _by_size(mesh)
    if large.name == "ring":
        return 0.0
    return large.shape.profile_shift - small.shape.profile_shift


def _kind_of(warning: Note) -> tuple[str, str]:
    stage, _, rest = warning.message.partition(": ")
    return warning.code, stage + re.sub(r"[-+\d.]", "", rest)
