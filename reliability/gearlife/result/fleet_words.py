"""A fleet's figures as people read them, the same in a terminal and in a report."""

from gearlife.result import words
from gearlife.result.fleet import Count, FleetResult, GearboxRisk, Spare
from gearlife.result.labels import Labels

_SMALLEST_SHOWN = 1e-12


def risk(gearbox: GearboxRisk) -> str:
    """Two digits, or one after a tilde where the sample does not support two."""
    if gearbox.flat_curve:
        return "0 (flat S-N curve)"
    low, high = gearbox.interval
    if gearbox.risk < _SMALLEST_SHOWN:
        return f"< {words.small_number(_SMALLEST_SHOWN, 1)}" if gearbox.resolved else "~0"
    if not gearbox.resolved or high - low > 0.4 * gearbox.risk:
        return f"~{words.small_number(gearbox.risk, 1)}"
    return "> 0.99" if gearbox.risk >= 0.995 else words.small_number(gearbox.risk, 2)


def failure(gearbox: GearboxRisk) -> str:
    likely = gearbox.most_likely_failure
    return f"{Labels.of(gearbox.modes).failure(likely)} ({words.percent(likely.share)})" if likely else "-"


def part(spare: Spare) -> str:
    return spare.gear if spare.count == 1 else f"set of {spare.count} {spare.gear}s"


def expected(failures: Count) -> str:
    if failures.total < 0.001:
        return "< 0.001"
    return f"{failures.total:.0f}" if failures.total >= 10 else words.small_number(failures.total, 2)


def interval(failures: Count) -> str:
    low, high = failures.interval
    return str(low) if low == high else f"{low} to {high}"


def count(failures: Count) -> str:
    return f"{expected(failures)} (95 % interval: {interval(failures)})"


def headline(result: FleetResult) -> str:
    if not result.screened:
        return "No gearbox could be screened: every row was rejected."
    gearboxes = "1 gearbox" if result.screened == 1 else f"{result.screened} gearboxes"
    left_out = f" Rejected rows, which are not counted: {len(result.rejected)}." if result.rejected else ""
    return (
        f"Expected failures among {gearboxes} in the next {words.exact(result.horizon_hours)} running hours: "
        f"{count(result.expected_failures)}.{left_out}"
    )
