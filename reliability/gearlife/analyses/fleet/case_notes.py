"""The assumptions and warnings that follow from one gearbox's case, whatever its age."""

from collections import defaultdict
from collections.abc import Iterator

from gearlife.population.gearbox import Gearbox
from gearlife.population.notes import case_assumptions, case_warnings
from gearlife.population.rated_unit import RatedUnit, rated_unit
from gearlife.population.sampling_notes import sampling_assumptions, static_limit_warnings
from gearlife.result.codes import Code
from gearlife.result.parts import Note

# These speak of the required life or of the damage check, and a screening has neither.
_REPLACED = (Code.METHOD, Code.ENDURANCE_LIMIT)


def case_notes(gearbox: Gearbox) -> dict[tuple[bool, str], list[str]]:
    """The messages, by whether they are warnings and by their code."""
    rated = rated_unit(gearbox)
    unit = rated.unit
    shared = [note for note in sampling_assumptions(rated) if note.code not in _REPLACED]
    assumptions = [_method(gearbox), *shared, *case_assumptions(gearbox, unit)]
    messages = defaultdict(list)
    for is_warning, notes in ((False, assumptions), (True, [*_method_warnings(rated), *case_warnings(gearbox, unit)])):
        for note in notes:
            messages[is_warning, note.code].append(note.message)
    return messages


def _method(gearbox: Gearbox) -> Note:
    analysis = gearbox.case.analysis
    used = "interference: each gearbox runs its whole life at one torque, drawn from the load"
    if analysis.method == "damage":
        used = (
            f"damage, with below_knee {analysis.below_knee}: every gearbox runs the whole load until Miner's sum is 1"
        )
    return Note(code=Code.METHOD, message=f"The method is {used}.")


def _method_warnings(rated: RatedUnit) -> Iterator[Note]:
    gearbox = rated.gearbox
    if gearbox.case.analysis.method == "interference":
        yield Note(
            code=Code.INTERFERENCE_IN_FLEET,
            message="Under interference the survivors are the lightly loaded units, so old gearboxes look safest, and "
            "no tooth breaks past the knee of its S-N curve. Remove analysis.method to rank by accumulated damage.",
        )
    else:
        yield from static_limit_warnings(rated)
