"""The comparison as a whole."""

from collections.abc import Iterator, Sequence

from gearlife.analyses import assessment
from gearlife.analyses.assessment.assessing import outline
from gearlife.analyses.comparison import causes, sweeps
from gearlife.analyses.comparison.ratings import Answers, by_standard, chosen_standards, rate_by
from gearlife.case.analysis import StandardName
from gearlife.case.model import Case
from gearlife.errors import InputError
from gearlife.mechanics.standards import EMPIRICAL_STANDARDS
from gearlife.result import words
from gearlife.result.codes import Code
from gearlife.result.comparison import Comparison, ModeProbability, Probabilities, SweptQuantity
from gearlife.result.parts import Note

_GRADE_SYSTEMS = {
    "gost": "a grade of GOST 1643-81",
    "iso": "a class of ISO 1328-1:2013",
    "iso-2006": "a grade of ISO 1328-1:1995",
    "agma": "AGMA's A_v (Q_v is 17 less A_v)",
}


def compare(
    case: Case,
    *,
    standards: Sequence[str] | None = None,
    probabilities: bool = True,
    sweep: SweptQuantity | None = None,
    first: float | None = None,
    last: float | None = None,
    points: int = sweeps.USUAL_POINTS,
    stage: int = 1,
) -> Comparison:
    """The rating by GOST, ISO, AGMA and the case's own standard, or by `standards`, and what makes them differ.

    A case with an internal gear is also rated by ISO's edition of 2006, since GOST and AGMA refuse it.
    `probabilities` costs a quick assessment by each standard but AGMA. `sweep` also rates one `stage` at so many
    `points` from `first` to `last`: its fast shaft's rated torque in N m or speed in rpm, or its face width in mm.
    A standard that cannot rate the case goes under `refusals`; `InputError` is raised only if none can.
    """
    chosen = chosen_standards(case, standards)
    if sweep is None and (first, last, points, stage) != (None, None, sweeps.USUAL_POINTS, 1):
        raise InputError("is missing, though its range is given; name torque, speed or face-width", "sweep")
    ratings, refusals = answers = rate_by(case, chosen)
    if not ratings:
        refusal = refusals.get(case.analysis.standard, refusals[chosen[0]])
        raise InputError(refusal.message, refusal.key)
    reference = case.analysis.standard if case.analysis.standard in ratings else next(iter(ratings))
    sampled = [each for each in chosen if probabilities and each in ratings and each not in EMPIRICAL_STANDARDS]
    assumptions, warnings = list(_assumptions(answers, sampled)), list(_warnings(answers))
    swept = None
    if sweep is not None:
        swept, assumed, met = sweeps.swept(case, chosen, sweeps.Span(sweep, first, last, points, stage), answers)
        assumptions, warnings = [*assumptions, assumed], [*warnings, *met]
    differences = causes.differences(ratings, reference)
    return Comparison(
        name=case.name,
        life_hours=case.life_hours,
        reference=reference,
        summary=list(causes.summary(ratings, reference, differences)),
        ratings=ratings,
        refusals=refusals,
        probabilities={standard: _probabilities(by_standard(case, standard)) for standard in sampled},
        differences=differences,
        sweep=swept,
        assumptions=assumptions,
        warnings=warnings,
    )


def sampling_work(case: Case, standards: Sequence[str] | None) -> float:
    """The most that the probabilities can cost, in the units of `assessment.work`."""
    work = 0.0
    for standard in chosen_standards(case, standards):
        try:
            work += assessment.work(by_standard(case, standard))
        except InputError:
            continue
    return work


def _probabilities(case: Case) -> Probabilities:
    figures = outline(case, to_judge=False)
    modes = [ModeProbability(**mode.model_dump(), **each.model_dump()) for mode, each in figures.modes.items()]
    return Probabilities(system=figures.system, most_likely_failure=figures.most_likely_failure, modes=modes)


def _assumptions(answers: Answers, sampled: Sequence[StandardName]) -> Iterator[Note]:
    yield Note(
        code=Code.ACCURACY_GRADE,
        message="The number of accuracy_grade is carried over unchanged, as "
        f"{', '.join(_GRADE_SYSTEMS[standard] for standard in answers.ratings)}. These run roughly in step, but their "
        "tolerances differ; each rating's assumptions give them.",
    )
    yield Note(
        code=Code.SAFETY_FACTOR_SCALE,
        message="A safety factor of 1 does not mean the same by all. We read GOST's limits as medians, over which it "
        "asks for 1.2 against pitting and 1.55 to 1.7 against breakage; ISO's and AGMA's stand for 1 % failures. "
        "AGMA's root stress has its own notch factor, and can be held only against AGMA's allowables.",
    )
    yield Note(
        code=Code.DEEP_CONTACT,
        message="Deep contact is by the case's own method throughout, under each standard's pitch-point pressure.",
    )
    if sampled:
        yield Note(
            code=Code.PROBABILITIES,
            message="The probabilities rest on each standard's assumed scatter as much as on its formulas, and have "
            "not been validated against a field population. `gearlife run` gives their own assumptions and warnings.",
        )


def _warnings(answers: Answers) -> Iterator[Note]:
    for standard, refusal in answers.refusals.items():
        yield Note(
            code=Code.REFUSED,
            message=f"{words.standard(standard)} cannot rate this case. {refusal.key}: {refusal.message}.",
        )
