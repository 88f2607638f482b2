"""An assessment in this process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gearlife.analyses.assessment.combine import combine
from gearlife.analyses.assessment.estimates import estimates_of, most_likely_failure, shares_of
from gearlife.analyses.assessment.evaluate import evaluate
from gearlife.analyses.assessment.partial import Partial, by_role
from gearlife.analyses.assessment.plan import Chunk, plan, work
from gearlife.analyses.procedure import Procedure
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


ASSESSING = Procedure(
    plan, evaluate, combine, work, fewest_chunks_to_share=16, condense=lambda sums: list(by_role(sums).values())
)


def assess(case: Case, *, workers: int | None = 1, progress: Callable[[float], object] | None = None) -> Result:
    """How likely the gearbox is to survive, for how long, and what fails first.

    Time grows with `analysis.samples`, and memory does not. A large sample is shared among `workers` processes, or
    with None among all cores; the numbers do not depend on it. `progress` is called now and then with the fraction
    done. Raises `InputError` for a gearbox that cannot be rated.
    """
    return ASSESSING.run(case, workers=workers, progress=progress)


def outline(case: Case) -> Outline:
    """An assessment without curves, densities or the damage check, in a fraction of the time."""
    return Procedure(_bare_plan, evaluate, _outline_of, work, 0, ASSESSING.condense).run(case)


def _bare_plan(case: Case, partials: Sequence[Partial]) -> list[Chunk]:
    return [
        chunk.model_copy(update={"curves": False, "detailed": False}) if chunk.role == "main" else chunk
        for chunk in plan(case, partials)
        if chunk.role != "damage_check"
    ]


def _outline_of(case: Case, partials: Sequence[Partial]) -> Outline:
    gearbox, main = gearbox_of(case), by_role(partials)["main"]
    *modes, system = estimates_of(gearbox, main)
    failures = [mode.failure for mode in gearbox.modes]
    return Outline(
        system,
        most_likely_failure(gearbox, main),
        dict(zip(failures, modes, strict=True)),
        dict(zip(failures, shares_of(main), strict=True)),
    )
