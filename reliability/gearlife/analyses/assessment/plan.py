"""Step one: which units to evaluate next."""

from collections.abc import Sequence
from math import gcd, log2

from pydantic import BaseModel, ConfigDict

from gearlife.analyses.assessment.estimates import check_is_in_doubt, meets_tolerance
from gearlife.analyses.assessment.partial import CHECKS, Partial, Role, by_role
from gearlife.case.model import Case
from gearlife.estimator.bandwidth import tail_bandwidth
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.population.load_sharing import PinErrors
from gearlife.population.sobol import FEWEST_UNITS, REPLICATES, rounded_count

DEFAULT_UNITS = 16_384
PILOT_UNITS = 4096
MOST_CHECK_UNITS = 4096
MOST_UNITS_FOR_TOLERANCE = 2**22
DETAILED_POINTS = 2**14

# Under the damage method, so many load levels cost as much as all the rest.
_LEVELS_PER_WORK = 5


class Chunk(BaseModel):
    """The Sobol points (start, stop) of every replicate. `progress` is its part of the whole job.

    `kernels` is the width of each mode's kernel. `curves` asks for times beyond the required life's, and `detailed` for
    densities and depth profiles.
    """

    model_config = ConfigDict(frozen=True)

    role: Role
    points: tuple[int, int]
    kernels: tuple[float, ...]
    curves: bool
    detailed: bool
    progress: float


def plan(case: Case, partials: Sequence[Partial]) -> list[Chunk]:
    """The next round of chunks, given the partial sums of all earlier rounds; none when the sample is complete."""
    gearbox, done = gearbox_of(case), by_role(partials)
    units = rounded_count(case.analysis.samples)
    if not all(mode.scatter for mode in gearbox.modes) and "pilot" not in done:
        return _chunks(gearbox, "pilot", 0, min(units, PILOT_UNITS))
    return [*_main_chunks(gearbox, done, units), *_check_chunks(gearbox, done, units)]


def _main_chunks(gearbox: Gearbox, done: dict[Role, Partial], units: int) -> list[Chunk]:
    tolerance = gearbox.case.analysis.tolerance
    if "main" not in done:
        return _chunks(gearbox, "main", 0, units, _kernels(gearbox, done, units), 0.5 if tolerance else 1.0)
    so_far = done["main"].units
    if not tolerance or so_far >= MOST_UNITS_FOR_TOLERANCE or meets_tolerance(gearbox, done["main"]):
        return []
    # How many rounds will follow is unknown, so each takes half of the progress that is left.
    return _chunks(gearbox, "main", so_far, 2 * so_far, _kernels(gearbox, done, units), units / so_far / 4)


def _check_chunks(gearbox: Gearbox, done: dict[Role, Partial], units: int) -> list[Chunk]:
    """The other method's. The damage check is costly, so it grows only while the verdict hangs on it."""
    most = min(units, MOST_CHECK_UNITS)
    if gearbox.load.is_steady:
        return []
    if gearbox.case.analysis.method == "damage":
        return [] if "interference_check" in done else _chunks(gearbox, "interference_check", 0, most)
    if "damage_check" not in done:
        return _chunks(gearbox, "damage_check", 0, FEWEST_UNITS)
    so_far = done["damage_check"].units
    if not all(mode.scatter for mode in gearbox.modes):
        # A plain count needs many more units to show the same.
        most = min(units, DEFAULT_UNITS)
    if so_far >= most or not check_is_in_doubt(gearbox, done["main"], done["damage_check"]):
        return []
    return _chunks(gearbox, "damage_check", so_far, min(4 * so_far, most))


def work(case: Case) -> float:
    """The most that the case can cost, where a single stage with default settings costs 1."""
    units = rounded_count(case.analysis.samples)
    if case.analysis.tolerance:
        units = max(units, MOST_UNITS_FOR_TOLERANCE)
    return units / DEFAULT_UNITS * _unit_cost(gearbox_of(case), case.analysis.method == "damage")


def _unit_cost(gearbox: Gearbox, by_damage: bool) -> float:
    # Pin errors give each planet its own load, so each is rated.
    meshes = sum(mesh.sharing.planets if isinstance(mesh.sharing, PinErrors) else 1 for mesh in gearbox.meshes)
    return meshes * (1 + len(gearbox.load.levels.share) / _LEVELS_PER_WORK if by_damage else 1)


def _kernels(gearbox: Gearbox, done: dict[Role, Partial], units: int) -> tuple[float, ...]:
    """The material scatter; where there is none, a smoothing width from the pilot's margins."""
    kernels = []
    for index, mode in enumerate(gearbox.modes):
        if mode.scatter:
            kernels.append(mode.scatter)
        else:
            detail = done["pilot"].detail
            assert detail is not None
            margins = detail.of_mode(index)[2]
            kernels.append(tail_bandwidth(margins.bandwidth, margins.total, units))
    return tuple(kernels)


def _chunks(
    gearbox: Gearbox, role: Role, start: int, stop: int, kernels: tuple[float, ...] = (), progress: float = 0.0
) -> list[Chunk]:
    """Units `start` to `stop`, cut into pieces of a few tenths of a second whatever the number of workers."""
    by_damage = CHECKS.get(role, gearbox.case.analysis.method) == "damage"
    most_points = max((DEFAULT_UNITS >> int(log2(_unit_cost(gearbox, by_damage)))) // REPLICATES, 1)
    first, last = start // REPLICATES, stop // REPLICATES
    # Sobol points are balanced in runs whose length is a power of two, and divides their start.
    points = min(gcd(last, first), most_points)
    return [
        Chunk(
            role=role,
            points=(point, point + points),
            kernels=kernels or tuple(mode.scatter for mode in gearbox.modes),
            curves=role == "main",
            detailed=role not in CHECKS and point < DETAILED_POINTS,
            progress=progress * points / (last - first),
        )
        for point in range(first, last, points)
    ]
