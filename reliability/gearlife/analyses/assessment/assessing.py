"""An assessment in this process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from gearlife.analyses.assessment.combine import combine
from gearlife.analyses.assessment.estimates import estimates_of, most_likely_failure, shares_of
from gearlife.analyses.assessment.evaluate import evaluate
from gearlife.analyses.assessment.partial import CHECKS, Partial, by_role
from gearlife.analyses.assessment.plan import Chunk, plan, work
from gearlife.analyses.procedure import Procedure
from gearlife.case.model import Case
from gearlife.population.gearbox import gearbox_of
from gearlife.result.assessment import Estimate, Result
from gearlife.result.parts import Failure, LikelyFailure
from gearlife.result.verdict import Judgement, judge


@dataclass(frozen=True)
class Outline:
    """The figures at the required life, as `assess` gives them for the same case.

    There is a `damage_check` only where the verdict hangs on it.
    """

    system: Estimate
    most_likely_failure: LikelyFailure | None
    modes: dict[Failure, Estimate]
    shares: dict[Failure, float]
    damage_check: Estimate | None
    clipped_share: float

    def judged(self, target_reliability: float) -> Judgement:
        return judge(self.system, target_reliability, self.damage_check, self.clipped_share)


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


def outline(case: Case, *, to_judge: bool = True) -> Outline:
    """An assessment without curves or densities, in a fraction of the time. Unless `to_judge`, it checks nothing."""
    return Procedure(partial(_bare_plan, to_judge), evaluate, _outline_of, work, 0, ASSESSING.condense).run(case)


def _bare_plan(to_judge: bool, case: Case, partials: Sequence[Partial]) -> list[Chunk]:
    main = by_role(partials).get("main")
    may_meet = to_judge and main and main.failure_probability <= 1 - case.target_reliability
    return [
        chunk.model_copy(update={"curves": False, "detailed": False}) if chunk.role == "main" else chunk
        for chunk in plan(case, partials)
        if chunk.role not in CHECKS or (may_meet and chunk.role == "damage_check")
    ]


def _outline_of(case: Case, partials: Sequence[Partial]) -> Outline:
    gearbox, totals = gearbox_of(case), by_role(partials)
    main, check = totals["main"], totals.get("damage_check")
    *modes, system = estimates_of(gearbox, main)
    failures = [mode.failure for mode in gearbox.modes]
    return Outline(
        system,
        most_likely_failure(gearbox, main),
        dict(zip(failures, modes, strict=True)),
        dict(zip(failures, shares_of(main), strict=True)),
        estimates_of(gearbox, check)[-1] if check else None,
        main.clipped_share,
    )
