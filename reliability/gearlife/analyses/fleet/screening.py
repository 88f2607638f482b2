"""A screening in this process."""

from collections.abc import Callable

from gearlife.analyses.fleet.combine import combine
from gearlife.analyses.fleet.evaluate import detached, evaluate
from gearlife.analyses.fleet.plan import plan, work
from gearlife.analyses.procedure import Procedure
from gearlife.case.fleet import Fleet
from gearlife.result.fleet import FleetResult

SCREENING = Procedure(plan, evaluate, combine, work, fewest_chunks_to_share=6, detach=detached)


def screen(
    fleet: Fleet, *, workers: int | None = None, progress: Callable[[float], object] | None = None
) -> FleetResult:
    """Ranks gearboxes by their risk of failing within the horizon, given that they have survived so far.

    `fleet` comes from `load_fleet` or `parse_fleet`. A gearbox that cannot be computed goes into the result's
    `rejected`. `workers` is the number of processes, one for each core unless given; the numbers do not depend on it.
    `progress` is called now and then with the fraction done.
    """
    if not isinstance(fleet, Fleet):
        raise TypeError("screen takes a Fleet; make one with load_fleet(table, template) or parse_fleet(data)")
    return SCREENING.run(fleet, workers=workers, progress=progress)
