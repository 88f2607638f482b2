"""Every proposal is assessed as `gearlife run` would assess it, on points that the search has never seen."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import expm1, log1p

from scipy import special

from gearlife.analyses.advice.search import Search, Steps
from gearlife.analyses.advice.variants import Variant
from gearlife.analyses.assessment.assessing import Outline, outline
from gearlife.result.assessment import Estimate
from gearlife.result.verdict import Judgement, confirms

MOST_ATTEMPTS = 6
# In ln(F / R): a typical half-width of the interval, and a change of goal too small to search again for.
_FIRST_ALLOWANCE = 0.005
_SAME_GOAL = 0.005


@dataclass(frozen=True)
class Confirmed:
    """A variant with its assessment, over the whole required life."""

    steps: Steps
    variant: Variant
    outline: Outline

    @property
    def judgement(self) -> Judgement:
        return self.outline.judged(self.variant.gearbox.case.target_reliability)

    @property
    def meets(self) -> bool:
        return self.judgement.verdict == "met"

    @property
    def fails_damage_check(self) -> bool:
        check = self.outline.damage_check
        return check is not None and not confirms(check, self.variant.gearbox.case.target_reliability)

    @property
    def deciding(self) -> Estimate:
        """The figure of the method that is further from the target."""
        system, check = self.outline.system, self.outline.damage_check
        return check if check and check.failure_probability > system.failure_probability else system


def _assessed(steps: Steps, variant: Variant) -> Confirmed:
    case, sets = variant.gearbox.case, variant.gear_sets
    if sets == 1:
        return Confirmed(steps, variant, outline(case))
    figures = outline(case.model_copy(update={"target_reliability": case.target_reliability ** (1 / sets)}))
    check = figures.damage_check and _in_turn(figures.damage_check, sets)
    return Confirmed(steps, variant, replace(figures, system=_in_turn(figures.system, sets), damage_check=check))


def _in_turn(of_one: Estimate, sets: int) -> Estimate:
    """That any of so many new sets fails, each within its own time."""
    failure, low, high = (
        -expm1(sets * log1p(-each)) if each < 1 else 1.0 for each in (of_one.failure_probability, *of_one.interval)
    )
    return Estimate(
        reliability=1 - failure, failure_probability=failure, interval=(low, high), resolved=of_one.resolved
    )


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
        found = tried[steps] = _assessed(steps, variant)
        if found.fails_damage_check and search.follow_damage_too():
            continue
        upper = float(special.logit(min(max(found.deciding.interval[1], 1e-300), 1 - 1e-15)))
        next_goal = float(special.logit(1 - target)) - (upper - search.risk(steps))
        if not found.deciding.resolved:
            # A bound does not follow the estimate, so it says nothing of how far off the search is.
            next_goal = goal if tried[steps].meets else min(goal, search.risk(steps)) - 1
        elif search.risk(steps) > goal + 1:
            break
        if tried[steps].meets and abs(next_goal - goal) < _SAME_GOAL:
            break
        goal = next_goal - (0.05 if attempt >= 2 and not tried[steps].meets else 0)

    def failure(each: Confirmed) -> float:
        return each.deciding.failure_probability

    # An estimate within the target whose interval is not is the next best thing: more samples may confirm it.
    within = [each for each in tried.values() if each.meets] or [
        each for each in tried.values() if failure(each) <= 1 - target and not each.deciding.resolved
    ]
    return max(within, key=failure) if within else min(tried.values(), key=failure, default=None)
