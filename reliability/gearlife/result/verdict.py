"""Whether a figure meets its target."""

from typing import Literal, TypeAlias

from gearlife.result.assessment import Estimate

Verdict: TypeAlias = Literal["met", "missed", "undecided"]

MOST_CLIPPED = 0.001
"""Where a larger share of the sampled gearboxes had to be clipped, the answer warns of it."""


def verdict_on(system: Estimate, target_reliability: float) -> Verdict:
    low, high = system.interval
    if high <= 1 - target_reliability:
        return "met"
    return "missed" if low > 1 - target_reliability else "undecided"
