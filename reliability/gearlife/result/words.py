"""Figures as people read them, the same in a terminal and in a report: no more digits than the interval supports."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from itertools import groupby
from math import floor, log10

from gearlife.result.assessment import Estimate, Result
from gearlife.result.labels import Labels

MOST_DIGITS = 3
_SMALLEST_SHOWN = 1e-12

_STANDARDS = {"gost": "GOST 21354-87", "iso": "ISO 6336:2019", "iso-2006": "ISO 6336:2006", "agma": "AGMA 2101"}
_VERDICTS = {"met": "meets the target", "missed": "misses the target", "undecided": "too close to tell from the target"}


def standard(name: str) -> str:
    return _STANDARDS.get(name, name)


def exact(value: float) -> str:
    """A number that the user gave."""
    return f"{value:.12g}"


def supported_digits(estimate: Estimate) -> int:
    """Significant digits of the failure probability, down to the first one that the interval leaves in doubt."""
    half_width = (estimate.interval[1] - estimate.interval[0]) / 2
    if half_width <= 0 or estimate.failure_probability <= 0:
        return MOST_DIGITS
    digits = floor(log10(estimate.failure_probability)) - floor(log10(half_width)) + 1
    return min(max(digits, 1), MOST_DIGITS)


def _rounded(value: float, digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    number = Decimal(f"{value:.12g}")
    return number.quantize(Decimal(1).scaleb(number.adjusted() - digits + 1), rounding) if number else number


def small_number(value: float, digits: int, rounding: str = ROUND_HALF_EVEN) -> str:
    """0.0123, or 1.23e-4."""
    number = _rounded(value, digits, rounding)
    return f"{number:f}" if number == 0 or number >= Decimal("0.001") else f"{number:.{digits - 1}e}"


def probability(estimate: Estimate) -> str:
    """The failure probability, or its bound where the sample cannot resolve it."""
    if not estimate.resolved:
        return f"< {small_number(estimate.interval[1], 2, ROUND_CEILING)}"
    if estimate.interval[1] < _SMALLEST_SHOWN:
        return f"< {small_number(_SMALLEST_SHOWN, 1)}"
    return small_number(estimate.failure_probability, supported_digits(estimate))


def rough(value: float, digits: int = 2) -> str:
    """A probability that comes without an interval."""
    return f"< {small_number(_SMALLEST_SHOWN, 1)}" if value < _SMALLEST_SHOWN else small_number(value, digits)


def interval(estimate: Estimate) -> str:
    if not estimate.resolved:
        return f"0..{small_number(estimate.interval[1], 2, ROUND_CEILING)}"
    if estimate.interval[1] < _SMALLEST_SHOWN:
        return "-"
    digits, (low, high) = supported_digits(estimate), estimate.interval
    return f"{small_number(low, digits, ROUND_FLOOR)}..{small_number(high, digits, ROUND_CEILING)}"


def reliability(estimate: Estimate) -> str:
    """Never rounded up to 1, nor down to 0."""
    if not estimate.resolved:
        return f"above {1 - _rounded(estimate.interval[1], 2, ROUND_CEILING):f}"
    if estimate.interval[1] < 1e-9:
        return "above 0.999999999"
    survival = 1 - _rounded(estimate.failure_probability, supported_digits(estimate))
    return (
        f"{survival:f}" if survival else f"below {small_number(max(1 - estimate.interval[0], 1e-3), 1, ROUND_CEILING)}"
    )


def hours(value: float | None) -> str:
    """A B life. Two digits are all that it can bear."""
    if value is None:
        return "never"
    if value == 0:
        return "at once"
    number = _rounded(value, 2)
    return f"{number:f}" if Decimal("0.01") <= number < 1_000_000 else f"{number:.1e}".replace("e+", "e")


def safety_factor(value: float, decimals: int = 2, required: float = 1.0) -> str:
    """A factor that misses the required one is never rounded up to it."""
    shown = round(value, decimals)
    return f"{shown - 10**-decimals if value < required <= shown else shown:.{decimals}f}"


def percent(share: float) -> str:
    if share < 0.005:
        return "< 1 %"
    return "> 99 %" if share >= 0.995 else f"{100 * share:.0f} %"


def verdict(result: Result) -> str:
    if result.verdict == "undecided" and not result.system.resolved:
        return (
            f"Reliability at {exact(result.life_hours)} h is {reliability(result.system)}: the sample is too small to "
            f"tell whether it meets the target of {exact(result.target_reliability)}."
        )
    return (
        f"Reliability at {exact(result.life_hours)} h is {reliability(result.system)}: "
        f"{_VERDICTS[result.verdict]} of {exact(result.target_reliability)}."
    )


def first_failure(result: Result) -> str:
    failure = result.most_likely_failure
    if failure is None:
        return "No failure is likely enough to name."
    return f"Most likely failure: {Labels.of(result.modes).failure(failure)} ({percent(failure.share)} of failures)."


def analysis(result: Result) -> str:
    used = result.analysis
    return f"{standard(used.standard)}, {used.method}, {used.samples} samples, seed {used.seed}"


def damage_source(result: Result) -> str | None:
    """The fewest top load levels that do four fifths of the leading mode's damage."""
    leading = max(result.modes, key=lambda mode: mode.share)
    if result.most_likely_failure is None or not leading.damage_by_load:
        return None
    cycles = damage = 0.0
    from_the_top = sorted(leading.damage_by_load, key=lambda level: -abs(level.torque_nm))
    for torque_nm, levels in groupby(from_the_top, key=lambda level: abs(level.torque_nm)):
        for level in levels:
            cycles, damage = cycles + level.cycle_share, damage + level.damage_share
        if damage >= 0.8:
            return (
                f"Torques of {_rounded(torque_nm, 3, ROUND_FLOOR):f} N m and above make {percent(cycles)} of the "
                f"cycles and {percent(damage)} of the damage for {Labels.of(result.modes).failure(leading)}."
            )
    return None
