"""The assumptions and warnings that belong to the probabilities, beyond those of the case."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from gearlife.analyses.assessment.estimates import NEGLIGIBLE_FAILURE, meets_tolerance, most_likely_failure
from gearlife.analyses.assessment.partial import Partial
from gearlife.analyses.rating.rating import RatedUnit
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins.damage import DamageSources
from gearlife.result import words
from gearlife.result.assessment import DamageCheck, Estimate
from gearlife.result.codes import Code
from gearlife.result.parts import MODE_WORDS, Note

MOST_CLIPPED = 0.001
METHODS_DISAGREE = 1.5

_CURVE_WORDS = {
    "standard": "the standard's S-N curves",
    "elementary": "S-N curves continued below the knee at the same slope (elementary)",
    "haibach": "S-N curves continued below the knee at Haibach's slope",
}


def sampling_assumptions(rated: RatedUnit) -> Iterator[Note]:
    gearbox = rated.gearbox
    analysis = gearbox.case.analysis
    yield Note(
        code=Code.NOT_VALIDATED,
        message="Absolute probabilities rest on the assumed material scatter, and have not been validated against a "
        "field population. Intervals cover sampling error only.",
    )
    yield Note(code=Code.STRENGTH_SCATTER, message=_scatter_words(gearbox))
    damage = f"every unit runs the whole spectrum until Miner's sum reaches 1, on {_CURVE_WORDS[analysis.below_knee]}."
    if analysis.method == "damage":
        if analysis.below_knee != "standard":
            damage += " The floors of the life factors, named below, then hold for the safety factors only."
        yield Note(code=Code.METHOD, message=f"By the damage method {damage}")
    else:
        drawn = "By the interference method each unit runs its whole life at one torque, drawn from the load."
        yield Note(
            code=Code.METHOD, message=f"{drawn} In the damage check {damage}" if gearbox.load.is_variable else drawn
        )
    yield from _shelves(rated)
    for number, stage in enumerate(gearbox.stages, start=1):
        if stage.drawing.misalignment.manufacturing_um is None:
            yield Note(
                code=Code.MANUFACTURING_MISALIGNMENT,
                message=f"Stage {number}: the manufacturing misalignment is normal, with mean 0 and sd "
                f"{stage.manufacturing_um.high / 3:.3g} um from the lead tolerances.",
            )


def _scatter_words(gearbox: Gearbox) -> str:
    parts = []
    for kind, name in MODE_WORDS.items():
        scatters = sorted({round(mode.scatter, 3) for mode in gearbox.modes if mode.failure.mode == kind})
        parts.append(f"{' or '.join(f'{scatter:g}' for scatter in scatters)} for {name}")
    limits = "1 % quantiles" if gearbox.stages[0].rater.limit_below_median_sd else "medians"
    return (
        f"Material strength is lognormal, independent for each gear and mode; the sd of ln(strength) is "
        f"{', '.join(parts)}. The standard's limits are taken as {limits}, and the deep contact limit as a median. "
        "This moves the answer more than any other assumption: set analysis.strength_scatter if you have test data."
    )


def _shelves(rated: RatedUnit) -> Iterator[Note]:
    gearbox = rated.gearbox
    analysis = gearbox.case.analysis
    if analysis.method == "damage" and analysis.below_knee != "standard":
        return
    flat = [
        mode.failure.in_words(len(gearbox.stages) > 1)
        for mode, check in zip(gearbox.modes, rated.checks, strict=True)
        if np.asarray(check.strength.corner_cycles[-1]).item() < 10 * gearbox.case.life_hours * mode.cycles_per_hour
    ]
    if flat:
        yield Note(
            code=Code.ENDURANCE_LIMIT,
            message=f"The S-N curve goes flat within ten lives for {', '.join(flat)}. A shelf in a reliability curve "
            "is that assumed endurance limit, not proof that nothing fails later.",
        )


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
    other_mode = ours and theirs and ours.in_words() != theirs.in_words() and theirs.share > 0.5
    if larger.interval[0] > 1000 * NEGLIGIBLE_FAILURE and (apart or (other_mode and smaller.resolved)):
        first = f", with {theirs.in_words(len(gearbox.stages) > 1)} first" if theirs else ""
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
        mode.failure.in_words(len(gearbox.stages) > 1)
        for mode, source in zip(gearbox.modes, sources, strict=True)
        if matters(source.static_margin, mode.scatter)
    ]
    if exceeded:
        yield Note(
            code=Code.ABOVE_STATIC_LIMIT,
            message=f"The peak load reaches or nears the static limit for {', '.join(exceeded)}. The damage sum "
            "continues the S-N slope there, but one such load can fail the gear: check the peak separately.",
        )
