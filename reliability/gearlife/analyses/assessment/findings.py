"""The warnings that belong to the probabilities, beyond those of the case."""

from collections.abc import Iterator

from scipy import special

from gearlife.analyses.assessment.estimates import meets_tolerance, most_likely_failure
from gearlife.analyses.assessment.partial import Partial
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins.damage import DamageSources
from gearlife.result import words
from gearlife.result.assessment import DamageCheck, Estimate
from gearlife.result.codes import Code
from gearlife.result.parts import NEGLIGIBLE_FAILURE, Note, bare
from gearlife.result.verdict import MOST_CLIPPED

METHODS_DISAGREE = 1.5


def sampling_warnings(
    gearbox: Gearbox,
    main: Partial,
    system: Estimate,
    damage_check: DamageCheck | None,
    sources: list[DamageSources] | None,
) -> Iterator[Note]:
    analysis = gearbox.case.analysis
    if not system.resolved:
        yield Note(
            code=Code.UNRESOLVED,
            message=f"{main.units} samples cannot resolve this failure probability; all that holds is that it is "
            f"{words.probability(system)}. Raise analysis.samples to lower that bound.",
        )
    if analysis.tolerance and not meets_tolerance(gearbox, main):
        yield Note(code=Code.TOLERANCE, message=f"analysis.tolerance was not reached within {main.units} samples.")
    if (clipped := float(main.mean(main.sums.clipped))) > MOST_CLIPPED:
        yield Note(
            code=Code.CLIPPED_DRAWS,
            message=f"{100 * clipped:.2g} % of the units were impossible as drawn (a core above, or a surface below, "
            "the case-depth hardness; a depth or a load factor below 0) and were clipped. Narrow those "
            "distributions, or bound them with min and max.",
        )
    if analysis.method == "interference":
        yield from _interference_warnings(gearbox, main, system, damage_check)
    elif sources:
        yield from _static_limit_warnings(gearbox, system, sources)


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
    if larger.interval[0] > 1000 * NEGLIGIBLE_FAILURE and (apart or (other_mode and smaller.resolved)):
        first = f", with {gearbox.labels.failure(theirs)} first" if theirs else ""
        yield Note(
            code=Code.METHODS_DISAGREE,
            message=f"The damage method gives a failure probability of {words.probability(check)}{first}, "
            f"against {words.probability(system)} by interference. If every gearbox meets the whole range of "
            "loads, use analysis.method: damage.",
        )


def _static_limit_warnings(gearbox: Gearbox, system: Estimate, sources: list[DamageSources]) -> Iterator[Note]:
    def matters(static_margin: float, scatter: float) -> bool:
        likely = scatter > 0 and special.ndtr(-static_margin / scatter) > max(system.failure_probability / 2, 1e-6)
        return static_margin < 0 or bool(likely)

    exceeded = [
        mode.label
        for mode, source in zip(gearbox.modes, sources, strict=True)
        if matters(source.static_margin, mode.scatter)
    ]
    if exceeded:
        yield Note(
            code=Code.ABOVE_STATIC_LIMIT,
            message=f"The peak load reaches or nears the static limit for {', '.join(exceeded)}. The damage sum "
            "continues the S-N slope there, but one such load can fail the gear: check the peak separately.",
        )
