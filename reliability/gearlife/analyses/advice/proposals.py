"""From a lever to a confirmed change, a reserve, or the reason why there is neither."""

from collections.abc import Mapping, Sequence
from itertools import chain
from math import expm1, inf

from pydantic import BaseModel, Field
from scipy import special

from gearlife.analyses.advice import wording
from gearlife.analyses.advice.confirmation import Confirmed, confirmed, goal_of
from gearlife.analyses.advice.knob import Knob, NotApplicableError, Place
from gearlife.analyses.advice.levers import LEVERS, Lever, Reach
from gearlife.analyses.advice.search import NEGLIGIBLE_GAIN, Search, Steps
from gearlife.analyses.advice.variants import Original
from gearlife.result.advice import Change, IdleLever
from gearlife.result.parts import LikelyFailure

MOST_LEVERS_COMBINED = 4
# A lever that misses the target is still shown if it removes this share of the failures, or adds this reliability.
WORTHWHILE_SHARE = 0.1
WORTHWHILE_RELIABILITY = 0.03
# A deeper case also flattens the top of the assumed hardness profile. That alone is no reason to pay for one, so a case
# that is ample already is changed only to remove this share.
AMPLE_CASE_SHARE = 0.5


class Start(BaseModel):
    """What the search needs to know of the assessment of the case as given."""

    failure_probability: float
    fails_damage_check: bool = Field(description="If so, the other fields are by the damage method")
    at_risk: list[Place] = Field(description="The worst gear first")
    leading: LikelyFailure | None
    critical_depth_mm: float | None = Field(description="Where the leading failure is deep contact fatigue")


class Proposals(BaseModel):
    """What came of one lever. `best_steps` is its optimum, where that helps at all."""

    changes: list[Change] = []
    idle: list[IdleLever] = []
    best_steps: Steps | None = None


def change_by(original: Original, start: Start, lever: Lever) -> Proposals:
    try:
        search = Search(original, lever.knobs(original.gearbox, start.at_risk))
    except NotApplicableError as reason:
        return _idle(lever, str(reason))
    failure = float(special.expit(search.risk(search.unturned)))
    if lever.code == "case_depth" and (ample := _ample_case(original, start)):
        removed = _share_removed(search, search.best(-inf))
        if removed < AMPLE_CASE_SHARE:
            return _idle(lever, f"{ample} {wording.too_little(failure, removed)}")

    goal = _below_present(search, goal_of(search))
    best = search.best(goal)
    removed, found = _share_removed(search, best), None
    if _is_worthwhile(failure, removed) or search.risk(best) <= goal + NEGLIGIBLE_GAIN:
        found = confirmed(search, lambda goal: search.smallest(_below_present(search, goal)))
    if found and (left := found.deciding.failure_probability) > 1 - original.case.target_reliability:
        # The search's few units can miss a rare failure, and then credit a lever that does nothing against it.
        assessed = 1 - left / max(start.failure_probability, left)
        if not _is_worthwhile(start.failure_probability, assessed):
            found, removed = None, assessed
    if found is None:
        obstacle = None if any(best) else search.obstacle(best)
        why = f"No valid change helps. {obstacle}" if obstacle else wording.too_little(failure, removed)
        proposals = _idle(lever, f"{wording.NEW_SETS_FAIL_TOO} {why}" if lever.code == "life" else why)
    else:
        limit = None if found.meets else search.obstacle(best) or "Going further gains little or nothing."
        proposals = Proposals(changes=[_change(original, start, lever.code, lever.label, found, limit)])
    if search.risk(best) <= _below_present(search, inf):
        proposals.best_steps = best
    return proposals


def _is_worthwhile(failure: float, share_removed: float) -> bool:
    return share_removed >= WORTHWHILE_SHARE or share_removed * failure >= WORTHWHILE_RELIABILITY


def _below_present(search: Search, goal: float) -> float:
    """The case as given has not met the target, whatever the search's own points make of it."""
    return min(goal, search.risk(search.unturned) - NEGLIGIBLE_GAIN)


def _share_removed(search: Search, steps: Steps) -> float:
    return float(-expm1(special.log_expit(search.risk(steps)) - special.log_expit(search.risk(search.unturned))))


def _ample_case(original: Original, start: Start) -> str | None:
    """Says so where the leading failure starts in the upper half of the case."""
    if start.leading is None or start.critical_depth_mm is None:
        return None
    part = original.gearbox.part_at(start.leading.stage, start.leading.gear)
    if not part.is_shallow(start.critical_depth_mm):
        return None
    depth_mm = part.case_depth_mm
    return f"The spalling starts {start.critical_depth_mm:.2f} mm down, well inside a case of {depth_mm:.2f} mm."


def reserve_in(original: Original, start: Start, lever: Lever) -> Proposals:
    everywhere = [Place(part.stage, part.name) for part in original.gearbox.parts]
    try:
        knobs = lever.knobs(original.gearbox, everywhere)
    except NotApplicableError as reason:
        return _idle(lever, str(reason))
    changes, obstacle = [], None
    for knob in knobs:
        search = Search(original, [knob])
        found = confirmed(search, search.farthest)
        if found and found.meets:
            changes.append(_change(original, start, lever.code, lever.label, found, search.obstacle(found.steps)))
        obstacle = search.obstacle(search.unturned)
    if changes:
        return Proposals(changes=changes)
    return _idle(lever, obstacle or "No further step can be shown to stay within the target.")


def combination(
    original: Original, start: Start, best_steps: Mapping[str, Steps], reaches: Sequence[Reach]
) -> Proposals:
    """A few levers that reach the target together, from the first of `reaches` that allows it.

    One that falls short is given only after every lever has been allowed.
    """
    attempt = None
    for reach in reaches:
        candidates = {code: steps for code, steps in best_steps.items() if LEVERS[code].reach <= reach}
        knobs = {code: LEVERS[code].knobs(original.gearbox, start.at_risk) for code in candidates}
        chosen = _greediest(original, knobs, candidates)
        if len(chosen) > 1:
            search = Search(original, list(chain.from_iterable(knobs[code] for code in chosen)))
            steps = tuple(chain.from_iterable(candidates[code] for code in chosen))
            if search.risk(search.best(goal_of(search), steps)) <= goal_of(search) or reach == max(Reach):
                attempt = search, steps, [code for code in chosen for _ in knobs[code]]
                break
    if attempt is None:
        return Proposals()
    search, steps, codes = attempt
    found = confirmed(search, lambda goal: search.smallest(_below_present(search, goal), steps))
    used = list(dict.fromkeys(code for code, count in zip(codes, found.steps, strict=True) if count)) if found else []
    if found is None or len(used) < 2:
        return Proposals()
    label = wording.listed([LEVERS[code].label.lower() for code in used]).capitalize()
    limit = None if found.meets else f"No better combination of up to {MOST_LEVERS_COMBINED} levers was found."
    return Proposals(changes=[_change(original, start, "combination", label, found, limit)])


def _greediest(original: Original, knobs: Mapping[str, list[Knob]], best_steps: Mapping[str, Steps]) -> list[str]:
    """Adds the lever whose optimum helps most, until the target is reached. Gives them in the order of `LEVERS`."""
    search = Search(original, list(chain.from_iterable(knobs.values())))

    def risk(codes: Sequence[str]) -> float:
        return search.risk(tuple(count if code in codes else 0 for code in knobs for count in best_steps[code]))

    chosen: list[str] = []
    while len(chosen) < min(MOST_LEVERS_COMBINED, len(knobs)) and (not chosen or risk(chosen) > goal_of(search)):
        code = min((code for code in knobs if code not in chosen), key=lambda code: risk([*chosen, code]))
        if risk([*chosen, code]) > risk(chosen) - WORTHWHILE_SHARE:
            break
        chosen.append(code)
    return [code for code in knobs if code in chosen]


def _idle(lever: Lever, reason: str) -> Proposals:
    return Proposals(idle=[IdleLever(lever=lever.code, label=lever.label, reason=reason)])


def _change(original: Original, start: Start, lever: str, label: str, found: Confirmed, limit: str | None) -> Change:
    return Change(
        **found.outline.system.model_dump(),
        lever=lever,
        label=label,
        set=found.variant.values,
        reaches_target=found.meets,
        gear_sets=found.variant.gear_sets,
        most_likely_failure=found.outline.most_likely_failure,
        action=wording.action(found.variant),
        outcome=wording.outcome(found, limit),
        side_effects=wording.side_effects(original, start.leading, found),
    )
