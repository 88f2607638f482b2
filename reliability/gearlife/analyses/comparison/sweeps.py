"""Ratings by several standards against the torque, the speed or the face width."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import isfinite

import numpy as np

from gearlife.analyses.comparison.causes import RATED_MODES
from gearlife.analyses.comparison.ratings import Answers, rate_by
from gearlife.case.analysis import StandardName
from gearlife.case.load import Load
from gearlife.case.model import Case
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.population.laws import law_of
from gearlife.result import words
from gearlife.result.codes import Code
from gearlife.result.comparison import SWEPT_WORDS, ComparisonSweep, Refusal, SweptQuantity, SweptRatings, swept_name
from gearlife.result.parts import Note
from gearlife.result.rating import StageGeometry

USUAL_POINTS, MOST_POINTS = 16, 101
# In multiples of the case's own value.
_USUAL_RANGE, _WIDEST_RANGE = (0.5, 2), (1e-3, 1e3)

_WHAT_FOLLOWS: dict[SweptQuantity, str] = {
    "torque": "Every torque of the load is scaled alike, and a misalignment that depends on the torque follows it.",
    "speed": "Every speed of the load is scaled alike. The torque and the hours stay, so power and cycles follow.",
    "face-width": "Both faces grow by the same amount, and the tolerances follow. A misalignment given in um stays as "
    "it is, though a real one grows with the face; misalignment.shafts does follow.",
}
_THREE_FACES = (
    "The value is the face width of the first mesh. All three faces, and the span of a pin, grow by the same amount, "
    "and the tolerances follow. A misalignment given in um stays as it is, though a real one grows with the face."
)


@dataclass(frozen=True)
class Span:
    """What to sweep. The ends default to half and twice the case's own value."""

    quantity: SweptQuantity
    first: float | None
    last: float | None
    points: int
    stage: int


def swept(
    case: Case, standards: Sequence[StandardName], span: Span, given: Answers
) -> tuple[ComparisonSweep, Note, list[Note]]:
    """The sweep, what it assumes, and the warnings that the case as `given` does not have."""
    stages = next(iter(given.ratings.values())).stages
    _refuse_bad_span(span, len(stages))
    stage = stages[span.stage - 1]
    given_value = _value_in(stage, span.quantity)
    values = _values(span, swept_name(span.quantity, stage.fast_gear), given_value)
    answers = {value: _rate_at(case, standards, span, value, given_value) for value in values}
    points = [
        SweptRatings(
            value=value,
            modes={
                standard: [mode for mode in rating.modes if mode.stage == span.stage and mode.mode in RATED_MODES]
                for standard, rating in each.ratings.items()
            },
            refusals=each.refusals,
        )
        for value, each in answers.items()
    ]
    if not any(point.modes for point in points):
        why = next(iter(points[0].refusals.values()))
        raise InputError(f"no value can be rated; at {points[0].value:g}, {why.key}: {why.message}", "sweep")
    unit = SWEPT_WORDS[span.quantity][1]
    sweep = ComparisonSweep(
        quantity=span.quantity,
        unit=unit,
        stage=span.stage,
        fast_gear=stage.fast_gear,
        given_value=given_value,
        points=points,
    )
    follows = _THREE_FACES if span.quantity == "face-width" and stage.meshes else _WHAT_FOLLOWS[span.quantity]
    return sweep, Note(code=Code.SWEEP, message=follows), list(_warnings(answers, given, span))


def _refuse_bad_span(span: Span, stages: int) -> None:
    if span.quantity not in SWEPT_WORDS:
        raise InputError(f"must be one of {', '.join(SWEPT_WORDS)}", "sweep")
    if not 1 <= span.stage <= stages:
        raise InputError(f"the case has {stages}; count them from 1", "stage")
    if not 2 <= span.points <= MOST_POINTS:
        raise InputError(f"must be from 2 to {MOST_POINTS}", "points")


def _value_in(stage: StageGeometry, quantity: SweptQuantity) -> float:
    return {"torque": stage.pinion_torque_nm, "speed": stage.pinion_speed_rpm, "face-width": stage.face_width_mm}[
        quantity
    ]


def _values(span: Span, name: str, given_value: float) -> list[float]:
    unit, (least, most) = SWEPT_WORDS[span.quantity][1], (given_value * factor for factor in _WIDEST_RANGE)
    ends = []
    for key, value, usual in zip(("first", "last"), (span.first, span.last), _USUAL_RANGE, strict=True):
        if value is not None and not (isfinite(value) and least <= value <= most):
            raise InputError(f"must be from {least:.4g} to {most:.4g} {unit}, as the {name} is {given_value:.6g}", key)
        ends.append(usual * given_value if value is None else value)
    if ends[0] == ends[1]:
        raise InputError("is the same as the first value; give a range", "last")
    return list(dict.fromkeys(float(f"{value:.9g}") for value in np.linspace(min(ends), max(ends), span.points)))


def _rate_at(case: Case, standards: Sequence[StandardName], span: Span, value: float, given_value: float) -> Answers:
    try:
        if span.quantity == "face-width":
            changed = _widened(case, span.stage, value - given_value)
        else:
            scale = _with_torques_times if span.quantity == "torque" else _with_speeds_times
            changed = case.model_copy(update={"load": scale(case.load, value / given_value)})
    except InputError as error:
        return Answers({}, dict.fromkeys(standards, Refusal(key=error.key, message=error.message)))
    return rate_by(changed, standards)


def _with_torques_times(load: Load, factor: float) -> Load:
    # A rating sees only the mean severity.
    return load.model_copy(update={"severity": law_of(load.severity).mean * factor})


def _with_speeds_times(load: Load, factor: float) -> Load:
    # The ratio trades torque for speed, and the severity gives the torque back. A long spectrum is then not copied.
    return _with_torques_times(load, factor).model_copy(update={"ratio": load.ratio * factor})


def _widened(case: Case, number: int, by_mm: float) -> Case:
    data = case.stages[number - 1].model_dump(mode="json", exclude_none=True)
    for gear in case.stages[number - 1].named_gears:
        data[gear]["face_width_mm"] += by_mm
    if "pin" in data:
        data["pin"]["span_mm"] += by_mm
    with under_key(f"stages.{number}"):
        stage = validated(type(case.stages[number - 1]), data)
    return case.model_copy(update={"stages": (*case.stages[: number - 1], stage, *case.stages[number:])})


def _warnings(answers: dict[float, Answers], given: Answers, span: Span) -> Iterator[Note]:
    """Each kind once for a standard, in the words of the first value that has it."""
    known = {(standard, _kind_of(note)) for standard, rating in given.ratings.items() for note in rating.warnings}
    found: dict[tuple[str, tuple[str, str]], dict[float, str]] = defaultdict(dict)
    for value, (ratings, refusals) in answers.items():
        for standard, rating in ratings.items():
            for note in rating.warnings:
                if note.message.startswith(f"Stage {span.stage}:") and (standard, _kind_of(note)) not in known:
                    found[standard, _kind_of(note)].setdefault(value, note.message)
        for standard, refusal in refusals.items():
            if standard not in given.refusals:
                found[standard, (Code.REFUSED, refusal.key)][value] = f"No rating: {refusal.key}: {refusal.message}."
    for (standard, (code, _)), messages in found.items():
        first, last, unit = min(messages), max(messages), SWEPT_WORDS[span.quantity][1]
        others = f" (and at {len(messages) - 1} more, up to {last:.6g})" if last > first else ""
        yield Note(code=code, message=f"{words.standard(standard)} at {first:.6g} {unit}{others}. {messages[first]}")


def _kind_of(note: Note) -> tuple[str, str]:
    """The code, and the stage that the message begins with."""
    return note.code, note.message.partition(":")[0]
