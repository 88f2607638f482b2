"""An assessment in this process."""

from collections.abc import Callable
from dataclasses import dataclass

from gearlife.analyses.assessment import Chunk, Partial, combine, evaluate, plan
from gearlife.analyses.assessment.estimates import estimates_of, most_likely_failure, shares_of
from gearlife.analyses.assessment.partial import by_role
from gearlife.case.model import Case
from gearlife.population.gearbox import gearbox_of
from gearlife.result.assessment import Estimate, Result
from gearlife.result.parts import Failure, LikelyFailure


@dataclass(frozen=True)
class Outline:
    """The figures at the required life, as `assess` gives them for the same case."""

    system: Estimate
    most_likely_failure: LikelyFailure | None
    modes: dict[Failure, Estimate]
    shares: dict[Failure, float]


def assess(case: Case, *, progress: Callable[[float], object] | None = None) -> Result:
    """How likely the gearbox is to survive, for how long, and what fails first.

    Time grows with `analysis.samples`, and memory does not. `progress` is called now and then with the fraction done.
    Raises `InputError` for a gearbox that cannot be rated.
    """
    return combine(case, _sample(case, lambda chunk: chunk, progress))


def outline(case: Case) -> Outline:
    """An assessment without curves, densities or the damage check, in a fraction of the time."""

    def bare(chunk: Chunk) -> Chunk | None:
        if chunk.role == "main":
            return chunk.model_copy(update={"curves": False, "detailed": False})
        return chunk if chunk.role == "pilot" else None

    main = by_role(_sample(case, bare, None))["main"]
    gearbox = gearbox_of(case)
    *modes, system = estimates_of(gearbox, main)
    failures = [mode.failure for mode in gearbox.modes]
    return Outline(
        system,
        most_likely_failure(gearbox, main),
        dict(zip(failures, modes, strict=True)),
        dict(zip(failures, shares_of(main), strict=True)),
    )


def _sample(
    case: Case, amend: Callable[[Chunk], Chunk | None], progress: Callable[[float], object] | None
) -> list[Partial]:
    totals: list[Partial] = []
    done = 0.0
    while chunks := plan(case, totals):
        for chunk in filter(None, map(amend, chunks)):
            totals = list(by_role([*totals, evaluate(case, chunk)]).values())
            done += chunk.progress
            if progress:
                progress(min(done, 1.0))
    return totals
