"""Step one: a small sample of every gearbox, then larger ones of those whose risk is not yet accurate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from gearlife.analyses.fleet.partial import FleetChunk, FleetPartial, FleetTask, outcomes_of
from gearlife.analyses.fleet.points import REPLICATES, UNITS_BY_ROUND
from gearlife.analyses.fleet.roster import Cases, roster_of
from gearlife.case.fleet import Fleet
from gearlife.case.planetary import MAX_PLANETS
from gearlife.errors import InputError
from gearlife.population.load import QUADRATURE_LEVELS

# Costs are rough seconds of one core for one mesh. They only size the chunks, and no number depends on them.
_CHUNK_SECONDS = 0.6
_DEFAULT_CASE_SECONDS = 0.2
_SETUP_SECONDS = 8e-3
_UNIT_SECONDS = 4e-6
_UNIT_LEVEL_SECONDS = 1.2e-6
_UNIT_AGE_SECONDS = 2e-6

_MOST_AGES = 1000
_PROGRESS_BY_ROUND = (0.85, 0.1, 0.03, 0.02)


@dataclass(frozen=True)
class _TimedTask:
    task: FleetTask
    seconds: float


def plan(fleet: Fleet, partials: Sequence[FleetPartial]) -> list[FleetChunk]:
    """The next round of chunks, given the partial sums of all earlier rounds; none when the screening is complete."""
    designs, round_index = roster_of(fleet).designs, 0
    if partials:
        outcomes = outcomes_of(partials)
        round_index = 1 + max((outcome.round for outcome in outcomes.values()), default=0)
        if round_index == len(UNITS_BY_ROUND):
            return []
        refused = {index for partial in partials for index in partial.refused}
        rough = {index for index, outcome in outcomes.items() if not outcome.is_accurate} - refused
        designs = [ages for design in designs if (ages := [index for index in design if index in rough])]

    pieces = list(_pieces(fleet, designs, round_index))
    per_second = _PROGRESS_BY_ROUND[round_index] / (sum(piece.seconds for piece in pieces) or 1)
    return [
        FleetChunk(
            tasks=tuple(piece.task for piece in pack), progress=per_second * sum(piece.seconds for piece in pack)
        )
        for pack in _packed(pieces)
    ]


def work(fleet: Fleet) -> float:
    """The cost of the first round, where a single case of one stage with default settings costs 1."""
    return sum(piece.seconds for piece in _pieces(fleet, roster_of(fleet).designs, 0)) / _DEFAULT_CASE_SECONDS


def _pieces(fleet: Fleet, designs: list[list[int]], round_index: int) -> Iterator[_TimedTask]:
    cases = Cases(fleet)
    for design in designs:
        meshes, levels = _size_of(cases, design[0])
        for start in range(0, len(design), _MOST_AGES):
            ages = tuple(design[start : start + _MOST_AGES])
            unit_seconds = _UNIT_SECONDS + levels * _UNIT_LEVEL_SECONDS + len(ages) * _UNIT_AGE_SECONDS
            replicate_seconds = meshes * unit_seconds * UNITS_BY_ROUND[round_index] / REPLICATES
            together = REPLICATES
            while together > 1 and together * replicate_seconds > 2 * _CHUNK_SECONDS:
                together //= 2
            for first in range(0, REPLICATES, together):
                task = FleetTask(gearboxes=ages, round=round_index, replicates=(first, first + together))
                yield _TimedTask(task, meshes * _SETUP_SECONDS + together * replicate_seconds)


def _size_of(cases: Cases, index: int) -> tuple[int, int]:
    """Meshes and load levels, without the time that a check of the case takes. A faulty case costs little."""
    try:
        data = cases.of(index)
        meshes, load = sum(map(_meshes_rated, data["stages"])) or 1, data["load"]
        is_steady = isinstance(load.get("torque_nm", load.get("power_kw")), int | float)
        if data["analysis"].get("method") == "interference" or is_steady:
            return meshes, 1
        return meshes, len(load.get("spectrum") or ()) or QUADRATURE_LEVELS
    except (InputError, TypeError, AttributeError, ValueError, OverflowError):
        return 1, 1


def _meshes_rated(stage: dict[str, Any]) -> int:
    """Where the pins' errors give each planet its own load, each planet's meshes are rated."""
    if "pin_error_um" in stage.get("load_sharing", {}):
        return 2 * min(max(int(stage.get("planets", 1)), 1), MAX_PLANETS)
    return 2 if stage.get("planet") or stage.get("idler") else 1


def _packed(pieces: list[_TimedTask]) -> Iterator[list[_TimedTask]]:
    pack: list[_TimedTask] = []
    seconds = 0.0
    for piece in pieces:
        if pack and seconds + piece.seconds > _CHUNK_SECONDS:
            yield pack
            pack, seconds = [], 0.0
        pack.append(piece)
        seconds += piece.seconds
    if pack:
        yield pack
