"""The warnings that belong to the probabilities, beyond those of the case."""

from collections.abc import Iterator, Sequence

from gearlife.analyses.assessment.estimates import meets_tolerance, most_likely_failure
from gearlife.analyses.assessment.partial import Partial
from gearlife.population.gearbox import Gearbox
from gearlife.population.rated_unit import RatedUnit
from gearlife.population.sampling_notes import static_limit_warnings
from gearlife.result import words
from gearlife.result.assessment import DamageCheck, Estimate, ModeResult
from gearlife.result.codes import Code
from gearlife.result.parts import NEGLIGIBLE_FAILURE, Note, bare
from gearlife.result.verdict import MOST_CLIPPED, judge

METHODS_DISAGREE = 1.5
_NOTABLE_SHARE = 0.25


def sampling_warnings(
    rated: RatedUnit, main: Partial, system: Estimate, damage_check: DamageCheck | None
) -> Iterator[Note]:
    gearbox, analysis = rated.gearbox, rated.gearbox.case.analysis
    if not system.resolved:
        yield Note(
            code=Code.UNRESOLVED,
            message=f"{main.units} samples cannot resolve this failure probability; all that holds is that it is "
            f"{words.probability(system)}. Raise analysis.samples to lower that bound.",
        )
    if analysis.tolerance and not meets_tolerance(gearbox, main):
        yield Note(code=Code.TOLERANCE, message=f"analysis.tolerance was not reached within {main.units} samples.")
    if (clipped := main.clipped_share) > MOST_CLIPPED:
        yield Note(
            code=Code.CLIPPED_DRAWS,
            message=f"{100 * clipped:.2g} % of the sampled gearboxes were impossible as drawn (a core above, or a "
            "surface below, the case-depth hardness; a depth or a load factor below 0) and were clipped. Narrow those "
            "distributions, or bound them with min and max.",
        )
    if analysis.method == "interference":
        yield from _interference_warnings(gearbox, main, system, damage_check)
    if analysis.method == "damage" or damage_check:
        yield from static_limit_warnings(rated)


def _interference_warnings(
    gearbox: Gearbox, main: Partial, system: Estimate, check: DamageCheck | None
) -> Iterator[Note]:
    if gearbox.case.analysis.below_knee != "standard":
        yield Note(
            code=Code.BELOW_KNEE_UNUSED,
            message="analysis.below_knee acts on the damage method only; these figures use the standard's curves.",
        )
    if gearbox.load.reversed_share > 0.01:
        yield Note(
            code=Code.REVERSED_TORQUE,
            message=f"{100 * gearbox.load.reversed_share:.0f} % of the revolutions load the other flank. Interference "
            "puts them all on one, and ignores that reversal weakens the root; the damage method does not.",
        )
    if check is None:
        return
    smaller, larger = sorted([system, check], key=lambda estimate: estimate.failure_probability)
    apart = larger.interval[0] > smaller.interval[1]
    apart &= larger.failure_probability > METHODS_DISAGREE * smaller.failure_probability
    ours, theirs = most_likely_failure(gearbox, main), check.most_likely_failure
    other_mode = ours and theirs and bare(ours) != bare(theirs) and theirs.share > 0.5
    undecided = judge(system, gearbox.case.target_reliability, check).undecided_because == "damage_check"
    if undecided or (larger.interval[0] > 1000 * NEGLIGIBLE_FAILURE and (apart or (other_mode and smaller.resolved))):
        first = f", with {gearbox.labels.failure(theirs)} first" if theirs else ""
        yield Note(
            code=Code.METHODS_DISAGREE,
            message=f"The damage method gives a failure probability of {words.probability(check)}{first}, "
            f"against {words.probability(system)} by interference. If every gearbox meets the whole range of "
            "loads, use analysis.method: damage.",
        )


def shallow_crack_warnings(gearbox: Gearbox, modes: Sequence[ModeResult]) -> Iterator[Note]:
    """Where deep contact takes a notable part of the failures and of those allowed, and starts well inside the case."""
    least = (1 - gearbox.case.target_reliability) / 100
    for mode, row in zip(gearbox.modes, modes, strict=True):
        depth_mm = row.critical_depth_mm
        if (
            depth_mm is not None
            and mode.part.is_shallow(depth_mm)
            and row.share >= _NOTABLE_SHARE
            and row.failure_probability > least
        ):
            yield Note(
                code=Code.SHALLOW_DEEP_CONTACT,
                message=f"The {mode.label} starts only {depth_mm:.2f} mm down, in a case of "
                f"{mode.part.case_depth_mm:.2f} mm. So near the surface it may be the pitting that the "
                "standard's limit already counts, and the failure probability may then be too high.",
            )
