"""Every proposal is assessed as `gearlife run` would assess it, on points that the search has never seen."""

from collections.abc import Callable
from dataclasses import dataclass

from scipy import special

from gearlife.analyses.advice.search import Search, Steps
from gearlife.analyses.advice.variants import Variant
from gearlife.analyses.assessment.assessing import Outline, outline
from gearlife.result.verdict import verdict_on

MOST_ATTEMPTS = 5
# In ln(F / R): a typical half-width of the interval, and a change of goal too small to search again for.
_FIRST_ALLOWANCE = 0.005
_SAME_GOAL = 0.005


@dataclass(frozen=True)
class Confirmed:
    """A variant with its assessment. It `meets` the target if its whole interval does."""

    steps: Steps
    variant: Variant
    outline: Outline
    meets: bool


def goal_of(search: Search) -> float:
    return float(special.logit(1 - search.original.case.target_reliability)) - _FIRST_ALLOWANCE


def confirmed(search: Search, find: Callable[[float], Steps]) -> Confirmed | None:
    """What `find(goal)` gives once the assessment agrees with it; None where it turns no knob.

    Each assessment shows how far the search's estimate lies from the upper end of the interval, and the goal moves by
    that much for the next attempt.
    """
    target = search.original.case.target_reliability
    goal = goal_of(search)
    tried: dict[Steps, Confirmed] = {}
    for attempt in range(MOST_ATTEMPTS):
        steps = find(goal)
        if steps in tried or not any(steps):
            break
        variant = search.variant(steps)
        assert isinstance(variant, Variant)
        figures = outline(variant.gearbox.case)
        tried[steps] = Confirmed(steps, variant, figures, verdict_on(figures.system, target) == "met")
        upper = float(special.logit(min(max(figures.system.interval[1], 1e-300), 1 - 1e-15)))
        next_goal = float(special.logit(1 - target)) - (upper - search.risk(steps))
        if not figures.system.resolved:
            # A bound does not follow the estimate, so it says nothing of how far off the search is.
            next_goal = goal if tried[steps].meets else min(goal, search.risk(steps)) - 1
        elif search.risk(steps) > goal + 1:
            break
        if tried[steps].meets and abs(next_goal - goal) < _SAME_GOAL:
            break
        goal = next_goal - (0.05 if attempt >= 2 and not tried[steps].meets else 0)

    def failure(each: Confirmed) -> float:
        return each.outline.system.failure_probability

    # An estimate within the target whose interval is not is the next best thing: more samples may confirm it.
    within = [each for each in tried.values() if each.meets] or [
        each for each in tried.values() if failure(each) <= 1 - target and not each.outline.system.resolved
    ]
    return max(within, key=failure) if within else min(tried.values(), key=failure, default=None)
