"""The search over a set of knobs, on common random points. Risk is ln(F / R) throughout."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil, copysign, expm1, inf, log
from typing import TypeAlias

from scipy import special

from gearlife.analyses.advice.knob import Knob
from gearlife.analyses.advice.probe import by_damage, probe_of
from gearlife.analyses.advice.variants import Original, Variant

Steps: TypeAlias = tuple[int, ...]
"""How far each knob is turned."""

# Short of the target, the last few per cent of gain are not worth a larger change.
NEGLIGIBLE_GAIN = 0.02
_SCAN_POINTS = 3
_LIMIT_SCAN_POINTS = 12


class Search:
    """Remembers every variant that it has tried, so that asking again with another goal costs little."""

    def __init__(self, original: Original, knobs: Sequence[Knob]) -> None:
        self.original = original
        self.knobs = knobs
        self.unturned: Steps = (0,) * len(knobs)
        self._by_both = original.fails_damage_check
        self._variants: dict[Steps, Variant | str] = {}
        self._risks: dict[Steps, float] = {}

    def variant(self, steps: Steps) -> Variant | str:
        """The changed case, or why it is not valid."""
        if steps not in self._variants:
            self._variants[steps] = self.original.turned(self.knobs, steps)
        return self._variants[steps]

    def risk(self, steps: Steps) -> float:
        if steps not in self._risks:
            variant = self.variant(steps)
            self._risks[steps] = inf if isinstance(variant, str) else self._risk_of(variant)
        return self._risks[steps]

    def follow_damage_too(self) -> bool:
        """From now on the risk is the greater of the two methods'. That is slower, so it waits for a failed check."""
        if self._by_both:
            return False
        self._by_both, self._risks = True, {}
        return True

    def _risk_of(self, variant: Variant) -> float:
        gearbox, case = variant.gearbox, self.original.case
        risk = probe_of(case).log_odds(gearbox)
        if self._by_both:
            risk = max(risk, probe_of(by_damage(case)).log_odds(replace(gearbox, case=by_damage(gearbox.case))))
        if variant.gear_sets == 1:
            return risk
        log_survival = variant.gear_sets * float(special.log_expit(-risk))
        return log(max(-expm1(log_survival), 1e-300)) - log_survival

    def best(self, goal: float, start: Steps | None = None) -> Steps:
        """Turns each knob in turn to its optimum, and stops as soon as the risk is down to the goal."""
        steps = start or self.unturned
        for index in range(len(self.knobs)):
            if self.risk(steps) <= goal:
                break
            steps = self._best_along(index, steps, goal)
        return steps

    def smallest(self, goal: float, start: Steps | None = None) -> Steps:
        """The least turn that reaches the goal; failing that, the least that gets about as near as any."""
        steps = self.best(goal, start)
        enough = goal if self.risk(steps) <= goal else self.risk(steps) + NEGLIGIBLE_GAIN
        if self.risk(self.unturned) <= enough:
            return self.unturned
        # First all knobs back together, so that none is left at an extreme to spare another one step.
        most = max(map(abs, steps))

        def part_of(count: int, full: Steps = steps) -> Steps:
            return tuple(int(copysign(ceil(abs(each) * count / most), each)) for each in full)

        steps = part_of(_boundary(lambda count: self.risk(part_of(count)) <= enough, good=most, bad=0))
        if sum(map(bool, steps)) > 1:
            for index in reversed(range(len(steps))):
                steps = self._turned_back(index, steps, enough)
        return steps

    def farthest(self, goal: float) -> Steps:
        """For one knob that adds risk: the most turn that stays within the goal."""
        end = self._last_valid(0, self.unturned, self.knobs[0].lowest or self.knobs[0].highest)
        if self.risk((end,)) <= goal:
            return (end,)
        return (_boundary(lambda count: self.risk((count,)) <= goal, good=0, bad=end),)

    def obstacle(self, steps: Steps) -> str | None:
        """Why a turned knob goes no further, or the first one does not turn at all; None where they could."""
        for index in [index for index, count in enumerate(steps) if count] or [0]:
            knob = self.knobs[index]
            further = steps[index] + (1 if (steps[index] or knob.highest) > 0 else -1)
            if not knob.lowest <= further <= knob.highest:
                return f"The search ends here: {knob.end}."
            if isinstance(beyond := self.variant(_with(steps, index, further)), str):
                return f"One step further, {beyond}"
        return None

    def _best_along(self, index: int, steps: Steps, goal: float) -> Steps:
        """A scan of the whole range, since depth and hardness have optima, then halving around the best point."""
        knob = self.knobs[index]
        low, high = (self._last_valid(index, steps, end) for end in (knob.lowest, knob.highest))
        scan = {round(end * part / _SCAN_POINTS) for end in (low, high) for part in range(_SCAN_POINTS + 1)}

        def risk_at(count: int) -> float:
            return self.risk(_with(steps, index, count))

        best = steps[index]
        for count in sorted(scan, key=lambda count: (abs(count), -count)):
            best = min(best, count, key=risk_at)
            if risk_at(best) <= goal:
                return _with(steps, index, best)
        stride = ceil(max(-low, high) / _SCAN_POINTS)
        is_flat = all(risk_at(count) == risk_at(best) for count in scan)
        while stride > 1 and not is_flat and risk_at(best) > goal:
            stride = ceil(stride / 2)
            best = min((count for count in (best, best - stride, best + stride) if low <= count <= high), key=risk_at)
        return _with(steps, index, best)

    def _last_valid(self, index: int, steps: Steps, end: int) -> int:
        """Looks from the far end, because a case that starts outside a formula's range is valid only further on."""

        def is_valid(count: int) -> bool:
            return not isinstance(self.variant(_with(steps, index, count)), str)

        bad = end
        for part in reversed(range(_LIMIT_SCAN_POINTS + 1)):
            count = round(end * part / _LIMIT_SCAN_POINTS)
            if is_valid(count):
                return _boundary(is_valid, good=count, bad=bad)
            bad = count
        return steps[index]

    def _turned_back(self, index: int, steps: Steps, enough: float) -> Steps:
        def is_enough(count: int) -> bool:
            return self.risk(_with(steps, index, count)) <= enough

        return _with(steps, index, 0 if is_enough(0) else _boundary(is_enough, good=steps[index], bad=0))


def _with(steps: Steps, index: int, count: int) -> Steps:
    return (*steps[:index], count, *steps[index + 1 :])


def _boundary(holds: Callable[[int], bool], good: int, bad: int) -> int:
    """By bisection, a count for which it holds, next to one for which it does not."""
    while abs(good - bad) > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if holds(middle) else (good, middle)
    return good
