"""A screening in this process."""

from collections.abc import Callable, Iterable

from gearlife.analyses.fleet.combine import combine
from gearlife.analyses.fleet.evaluate import evaluate, fill, orders_of
from gearlife.analyses.fleet.partial import FleetChunk, FleetPartial
from gearlife.analyses.fleet.plan import plan
from gearlife.case.fleet import Fleet
from gearlife.errors import InputError
from gearlife.result.fleet import FleetResult

# Fewer chunks are done before other processes could have started.
_FEWEST_CHUNKS_TO_SHARE = 6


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
    if workers is not None and workers < 1:
        raise InputError(f"is {workers}; it must be at least 1", "workers")
    report = progress or (lambda fraction: None)
    partials: list[FleetPartial] = []
    done = 0.0
    while chunks := plan(fleet, partials):
        alone = workers == 1 or len(chunks) == 1 or len(partials) + len(chunks) < _FEWEST_CHUNKS_TO_SHARE
        answers = (evaluate(fleet, chunk) for chunk in chunks) if alone else _in_parallel(fleet, chunks, workers)
        for chunk, partial in zip(chunks, answers, strict=True):
            partials.append(partial)
            done += chunk.progress
            report(min(done, 1.0))
    result = combine(fleet, partials)
    report(1.0)
    return result


def _in_parallel(fleet: Fleet, chunks: list[FleetChunk], workers: int | None) -> Iterable[FleetPartial]:
    # Unlike multiprocessing's, joblib's processes start from a notebook, or from a script with no main guard.
    from joblib import Parallel, delayed

    pool = Parallel(n_jobs=workers or -1, return_as="generator", batch_size=1)
    partials: Iterable[FleetPartial] = pool(delayed(fill)(orders_of(fleet, chunk)) for chunk in chunks)
    return partials
