"""Whether a figure meets its target."""

from typing import NamedTuple

from gearlife.result.assessment import Doubt, Estimate, Verdict

MOST_CLIPPED = 0.001
"""Where a larger share of the sampled gearboxes had to be clipped, the answer warns of it."""

MOST_CLIPPED_TO_MEET = 0.05
"""Beyond this share, the figure is no longer that of the gearbox which the case describes."""


class Judgement(NamedTuple):
    verdict: Verdict
    undecided_because: Doubt | None = None


def judge(
    system: Estimate, target_reliability: float, damage_check: Estimate | None = None, clipped_share: float = 0.0
) -> Judgement:
    """`damage_check` is the damage method's figure, where `system` is by interference."""
    (low, high), allowed = system.interval, 1 - target_reliability
    if low > allowed:
        return Judgement("missed")
    if high > allowed:
        return Judgement("undecided", "sampling")
    if damage_check and not confirms(damage_check, target_reliability):
        return Judgement("undecided", "damage_check")
    return Judgement("undecided", "clipped_draws") if clipped_share > MOST_CLIPPED_TO_MEET else Judgement("met")


def confirms(damage_check: Estimate, target_reliability: float) -> bool:
    """The bound of an unresolved check says only that its sample is small, so there its figure counts."""
    worst = damage_check.interval[1] if damage_check.resolved else damage_check.failure_probability
    return worst <= 1 - target_reliability
