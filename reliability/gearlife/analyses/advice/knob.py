"""What a lever is made of: knobs, each of which turns one quantity in the steps that a drawing can state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from gearlife.case.stage import GEAR_KEYS
from gearlife.population.gearbox import Gearbox
from gearlife.population.parts import MeshModel
from gearlife.result.codes import Code
from gearlife.result.parts import GearName

CaseData: TypeAlias = dict[str, Any]


class Place(NamedTuple):
    """One gear of a gearbox. Stages count from 1."""

    stage: int
    gear: GearName

    @property
    def key(self) -> str:
        return f"stages.{self.stage}.{self.gear}"


@dataclass(frozen=True)
class Move:
    """New values by case key, and the words for them. `{whose}` in the words stands for the gear, as a possessive.

    Of a stage's moves with the same `topic`, the last one's words speak for all.
    """

    values: dict[str, Any]
    words: str
    stage: int | None = None
    gear: GearName | None = None
    side_effects: tuple[str, ...] = ()
    topic: str = ""


@dataclass(frozen=True)
class Knob:
    """`move(data, steps)` takes the case as earlier knobs left it, and `lowest <= steps <= highest`, never 0.

    `end` says why the steps end there. Where the case already has one of the warnings in `guards`, the knob may
    remove it but not alter it: that would be a step further out of a formula's range.
    """

    move: Callable[[CaseData, int], Move]
    lowest: int
    highest: int
    end: str
    guards: tuple[Code, ...] = ()


class NotApplicableError(Exception):
    """A lever has nothing to turn in this case. The message is the reason, as a sentence."""


KnobMaker: TypeAlias = Callable[[Gearbox, Sequence[Place]], list[Knob]]
"""Takes the gears that carry the risk, the worst first."""


def stages_of(places: Sequence[Place]) -> list[int]:
    return list(dict.fromkeys(place.stage for place in places))


def meshes_of(gearbox: Gearbox, places: Sequence[Place]) -> list[MeshModel]:
    """Those that load these gears, in the gears' order."""
    parts = (gearbox.part_at(*place) for place in places)
    return list(dict.fromkeys(mesh for part in parts for mesh in gearbox.meshes if part in mesh.parts))


def gears_in(stage: CaseData) -> list[GearName]:
    return [name for name in GEAR_KEYS if name in stage]


def mesh_blocks(stage: CaseData) -> list[CaseData]:
    """The blocks that hold a `misalignment` and `factors`."""
    return [stage["sun_planet"], stage["planet_ring"]] if "sun" in stage else [stage]


def kept_factors(stage: CaseData) -> tuple[str, ...]:
    """The side effect of new gears on a stage that fixes load factors."""
    if not (fixed := dict.fromkeys(name for mesh in mesh_blocks(stage) for name in mesh["factors"])):
        return ()
    return (f"The fixed factors ({', '.join(fixed)}) are kept; check that they hold for the new gears.",)


def usable(knobs: Sequence[Knob], reason: str) -> list[Knob]:
    """Those that can turn at all. Raises `NotApplicableError` with the reason where none can."""
    if turning := [knob for knob in knobs if knob.lowest < 0 or knob.highest > 0]:
        return turning
    raise NotApplicableError(reason)
