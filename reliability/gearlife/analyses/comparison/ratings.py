"""The same case, put to each standard in turn."""

from collections.abc import Sequence
from typing import NamedTuple

from gearlife.analyses.rating.rating import rate
from gearlife.case.analysis import StandardName
from gearlife.case.model import Case
from gearlife.case.usual_names import standard_called
from gearlife.errors import InputError
from gearlife.mechanics.standards import STANDARDS
from gearlife.result.comparison import Refusal
from gearlife.result.rating import Rating

_USUAL: tuple[StandardName, ...] = ("gost", "iso", "agma")


class Answers(NamedTuple):
    ratings: dict[str, Rating]
    refusals: dict[str, Refusal]


def chosen_standards(case: Case, names: Sequence[str] | None) -> list[StandardName]:
    if not names:
        # Only ISO rates an internal gear, so its two editions are all that can be compared.
        second = ["iso-2006"] if any(stage.has_internal_gear for stage in case.stages) else []
        return [standard for standard in STANDARDS if standard in (*_USUAL, *second, case.analysis.standard)]
    wanted = {standard_called(name.strip().lower()) for name in ([names] if isinstance(names, str) else names)}
    if unknown := sorted(wanted - set(STANDARDS)):
        raise InputError(f"{unknown[0][:40]!r} is not a standard; use {', '.join(STANDARDS)}", "standard")
    if len(wanted) < 2:
        raise InputError(f"names only one; give at least two of {', '.join(STANDARDS)}, or none", "standard")
    return [standard for standard in STANDARDS if standard in wanted]


def by_standard(case: Case, standard: StandardName) -> Case:
    return case.model_copy(update={"analysis": case.analysis.model_copy(update={"standard": standard})})


def rate_by(case: Case, standards: Sequence[StandardName]) -> Answers:
    answers = Answers({}, {})
    for standard in standards:
        try:
            answers.ratings[standard] = rate(by_standard(case, standard))
        except InputError as error:
            answers.refusals[standard] = Refusal(key=error.key, message=error.message)
    return answers
