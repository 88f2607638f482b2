"""Figures as people read them, the same in a terminal and in a report: no more digits than the interval supports."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from itertools import groupby
from math import floor, inf, log10

from gearlife.result.assessment import Doubt, Estimate, Result
from gearlife.result.labels import Labels
from gearlife.result.parts import RatedFailure
from gearlife.result.verdict import MOST_CLIPPED_TO_MEET

NOT_COVERED = "Not covered: scuffing, micropitting, wear, and any failure of bearings, shafts or the housing."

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
    if estimate.remote:
        return "remote"
    if not estimate.resolved:
        return f"< {small_number(estimate.interval[1], 2, ROUND_CEILING)}"
    if estimate.interval[1] < _SMALLEST_SHOWN:
        return f"< {small_number(_SMALLEST_SHOWN, 1)}"
    return small_number(estimate.failure_probability, supported_digits(estimate))


def table_cells(estimate: Estimate) -> tuple[str, str]:
    """The probability and its interval. In a column, a bound would make the safest modes look like the worst."""
    if estimate.remote:
        return "remote", "-"
    return probability(estimate) if estimate.resolved else "unresolved", interval(estimate)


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
    figure = f"Reliability at {exact(result.life_hours)} h is {reliability(result.system)}"
    target = exact(result.target_reliability)
    if reason := doubt(result.undecided_because, result.damage_check):
        return f"{figure}, but the target of {target} is undecided: {reason}."
    if result.verdict == "undecided" and not result.system.resolved:
        return f"{figure}: the sample is too small to judge the target of {target}."
    return f"{figure}: {_VERDICTS[result.verdict]} of {target}."


def doubt(because: Doubt | None, damage_check: Estimate | None) -> str | None:
    """Why a figure that is within the target does not meet it."""
    if because == "damage_check" and damage_check:
        figure = (
            probability(damage_check)
            if damage_check.resolved
            else f"about {rough(damage_check.failure_probability, 1)}"
        )
        return (
            f"if every gearbox meets the whole range of loads (the damage method), the failure probability is {figure}"
        )
    if because == "clipped_draws":
        return f"over {100 * MOST_CLIPPED_TO_MEET:g} % of the sampled gearboxes were impossible as drawn"
    return None


def other_method(result: Result) -> str | None:
    check, name = result.interference_check, "interference method, in which each gearbox keeps one torque for life,"
    if result.analysis.method == "interference":
        check, name = result.damage_check, "damage method"
    return f"By the {name} the failure probability is {probability(check)}." if check else None


def deciding_factor(mode: RatedFailure, variable_load: bool) -> float:
    """The safety factor to judge by. Under a variable load, the top torque for all cycles would mislead."""
    if not variable_load or mode.spectrum_safety_factor is None:
        return mode.safety_factor
    return min(mode.spectrum_safety_factor, mode.static_safety_factor or inf)


def factor_headings(variable_load: bool) -> tuple[str, ...]:
    return ("Spectrum\nsafety", "Damage\nsum", "Static\nsafety") if variable_load else ("Safety\nfactor",)


def factor_cells(mode: RatedFailure, variable_load: bool, decimals: int = 2) -> tuple[str, ...]:
    """Those that go with `factor_headings`."""
    if not variable_load or mode.spectrum_safety_factor is None or mode.damage_sum is None:
        return (safety_factor(mode.safety_factor, decimals),)
    static = safety_factor(mode.static_safety_factor, decimals) if mode.static_safety_factor else "-"
    return safety_factor(mode.spectrum_safety_factor, decimals), damage_sum(mode.damage_sum), static


def damage_sum(value: float) -> str:
    if value < 0.001:
        return "< 0.001" if value else "0"
    return "> 999" if value > 999 else small_number(value, 3, ROUND_CEILING)


def first_failure(result: Result) -> str:
    failure = result.most_likely_failure
    if failure is None:
        return "No failure is likely enough to name."
    return f"Most likely failure: {Labels.of(result.modes).failure(failure)} ({percent(failure.share)} of failures)."


def mesh(name: str) -> str:
    """Such as "sun-planet mesh"."""
    return f"{name.replace('_', '-')} mesh"


def two_sided_rows(modes: Sequence[RatedFailure]) -> str | None:
    """What a row means where a gear has two mates, or where there are several such gears."""
    counts = {gear: {mode.count for mode in modes if mode.gear == gear} for gear in ("planet", "idler")}
    sentences = []
    if planets := counts["planet"]:
        which = "its stage's planets" if len(planets) > 1 else f"the {max(planets)} planets"
        which = "the planet" if planets == {1} else f"any of {which}"
        sentences.append(f"A planet's row stands for {which}, in either mesh.")
    if counts["idler"]:
        sentences.append("An idler's row stands for either of its meshes.")
    return " ".join(sentences) or None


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
