"""Advice in three pure steps, which `advise` runs in a loop and the workers run in parallel.

The first round assesses the case. The second has a task for the sensitivities and one for each lever. The third, if
there is one, looks for a combination.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from pydantic import BaseModel

from gearlife.analyses import assessment
from gearlife.analyses.advice import proposals, wording
from gearlife.analyses.advice.knob import Place
from gearlife.analyses.advice.levers import LEVERS, RESERVES, Reach
from gearlife.analyses.advice.probe import by_damage
from gearlife.analyses.advice.proposals import Proposals, Start
from gearlife.analyses.advice.search import Steps
from gearlife.analyses.advice.sensitivity import Sensitivities, sensitivities_of
from gearlife.analyses.advice.variants import Original
from gearlife.analyses.assessment.assessing import assess
from gearlife.analyses.procedure import Procedure
from gearlife.case.model import Case, digest_of
from gearlife.population.gearbox import gearbox_of
from gearlife.result import words
from gearlife.result.advice import Advice, Change
from gearlife.result.assessment import AnalysisUsed, Doubt, Estimate, Result, Verdict
from gearlife.result.codes import Code
from gearlife.result.parts import LikelyFailure, Note

# Gears are left alone as long as, together, they use no more than this part of the allowed failure probability.
BYSTANDER_SHARE = 0.1

# In default assessments: what the searches cost whatever the sample size, and what the confirmations cost.
_SEARCH_WORK, _CONFIRMATION_WORK = 10, 10


class AdviceTask(BaseModel):
    """One piece of work. `progress` is its part of the whole job."""

    kind: Literal["assessment", "sensitivities", "change", "reserve", "combination"]
    progress: float
    start: Start | None = None
    lever: str = ""
    best_steps: dict[str, Steps] = {}
    reaches: list[Reach] = []


class Standing(BaseModel):
    """What advice keeps of the assessment of the case as given."""

    verdict: Verdict
    undecided_because: Doubt | None
    damage_check: Estimate | None
    leading: LikelyFailure | None
    analysis: AnalysisUsed
    system: Estimate
    start: Start
    assumptions: list[Note]
    warnings: list[Note]


class Finding(BaseModel):
    """What came of a task."""

    task: AdviceTask
    standing: Standing | None = None
    sensitivities: Sensitivities = Sensitivities()
    proposals: Proposals = Proposals()


def advise(case: Case, *, workers: int | None = 1, progress: Callable[[float], object] | None = None) -> Advice:
    """What drives the risk, and for each lever the smallest change that reaches `target_reliability`.

    A design that meets its target gets its reserves instead. `assess` gives each proposal's figures again for the case
    with the proposal's `set` applied. The levers are shared among `workers` processes, or with None among all cores.
    `progress` is called now and then with the fraction done. Raises `InputError` for a gearbox that cannot be rated.
    """
    return ADVISING.run(case, workers=workers, progress=progress)


def work(case: Case) -> float:
    """The most that the case can cost, where assessing a single stage with default settings costs 1."""
    settings = case.analysis.model_copy(update={"samples": 16_384, "tolerance": None})
    meshes = len(gearbox_of(case).meshes)
    searches = _SEARCH_WORK * meshes * assessment.work(case.model_copy(update={"analysis": settings}))
    return searches + _CONFIRMATION_WORK * assessment.work(case)


def plan(case: Case, findings: Sequence[Finding]) -> list[AdviceTask]:
    """The next round of tasks, given the findings of all earlier rounds; none when the advice is complete."""
    if not findings:
        return [AdviceTask(kind="assessment", progress=0.1)]
    standing = _standing_in(findings)
    if len(findings) == 1:
        tasks = [AdviceTask(kind="sensitivities", progress=0.2, start=standing.start)]
        if standing.verdict == "met":
            tasks += [AdviceTask(kind="reserve", lever=code, progress=0.2, start=standing.start) for code in RESERVES]
        elif not _obstacle_to_advice(case, standing):
            codes = [code for code, lever in LEVERS.items() if lever.concerns(case)]
            share = 0.6 / len(codes)
            tasks += [AdviceTask(kind="change", lever=code, progress=share, start=standing.start) for code in codes]
        return tasks
    if findings[-1].task.kind != "change":
        return []
    # Levers are combined where none that touches as little of the machine is enough alone.
    least = min((LEVERS[each.lever].reach for each in _changes_in(findings) if each.reaches_target), default=len(Reach))
    reaches = [reach for reach in Reach if reach < least]
    best_steps = {each.task.lever: each.proposals.best_steps for each in findings if each.proposals.best_steps}
    task = AdviceTask(kind="combination", progress=0.1, start=standing.start, best_steps=best_steps, reaches=reaches)
    return [task] if reaches else []


def evaluate(case: Case, task: AdviceTask) -> Finding:
    if task.start is None:
        return Finding(task=task, standing=_standing_of(case))
    original = Original(case, task.start.fails_damage_check)
    match task.kind:
        case "sensitivities":
            gearbox = gearbox_of(by_damage(case)) if task.start.fails_damage_check else original.gearbox
            return Finding(task=task, sensitivities=sensitivities_of(gearbox, task.start.leading))
        case "change":
            found = proposals.change_by(original, task.start, LEVERS[task.lever])
        case "reserve":
            found = proposals.reserve_in(original, task.start, RESERVES[task.lever])
        case _:
            found = proposals.combination(original, task.start, task.best_steps, task.reaches)
    return Finding(task=task, proposals=found)


def combine(case: Case, findings: Sequence[Finding]) -> Advice:
    """The advice, from the findings of every task that `plan` asked for."""
    standing, sensitivities = _standing_in(findings), findings[1].sensitivities
    found = sorted(_changes_in(findings), key=lambda each: 0 if each.reaches_target else 1 + each.failure_probability)
    met, doubt = standing.verdict == "met", words.doubt(standing.undecided_because, standing.damage_check)
    summary = [wording.standing(case, standing.verdict, standing.system, doubt)]
    if standing.start.fails_damage_check:
        summary.append("What follows is by the damage method, and each proposal must hold by both methods.")
    summary += wording.summary(case, standing.start.leading, sensitivities.system)
    obstacle = _obstacle_to_advice(case, standing)
    summary += [obstacle] if obstacle else wording.conclusion(met, found)
    return Advice(
        name=case.name,
        life_hours=case.life_hours,
        target_reliability=case.target_reliability,
        verdict=standing.verdict,
        undecided_because=standing.undecided_because,
        case_digest=digest_of(case),
        analysis=standing.analysis,
        system=standing.system,
        most_likely_failure=standing.leading,
        summary=summary,
        sensitivities=sensitivities.system,
        leading_mode_sensitivities=sensitivities.leading_mode,
        changes=[] if met else found,
        reserves=found if met else [],
        idle_levers=[lever for each in findings for lever in each.proposals.idle],
        assumptions=[*_own_assumptions(case, standing.start.fails_damage_check), *standing.assumptions],
        warnings=[*_own_warnings(standing, sensitivities), *standing.warnings],
    )


ADVISING = Procedure(plan, evaluate, combine, work, fewest_chunks_to_share=6)


def _standing_of(case: Case) -> Standing:
    result = assess(case)
    fails_check = result.undecided_because == "damage_check"
    return Standing(
        verdict=result.verdict,
        undecided_because=result.undecided_because,
        damage_check=result.damage_check and Estimate.model_validate(result.damage_check.model_dump()),
        leading=result.most_likely_failure,
        analysis=result.analysis,
        system=Estimate.model_validate(result.system.model_dump()),
        start=_start_of(assess(by_damage(case)) if fails_check else result, fails_check),
        assumptions=result.assumptions,
        warnings=result.warnings,
    )


def _start_of(result: Result, fails_damage_check: bool) -> Start:
    risks = defaultdict[Place, float](float)
    for mode in result.modes:
        risks[Place(mode.stage, mode.gear)] += mode.failure_probability
    at_risk = sorted(risks, key=lambda place: -risks[place])
    spare = BYSTANDER_SHARE * (1 - result.target_reliability)
    while len(at_risk) > 1 and (spare := spare - risks[at_risk[-1]]) >= 0:
        at_risk.pop()
    return Start(
        failure_probability=result.system.failure_probability,
        fails_damage_check=fails_damage_check,
        at_risk=at_risk,
        leading=result.most_likely_failure,
        critical_depth_mm=max(result.modes, key=lambda mode: mode.share).critical_depth_mm,
    )


def _standing_in(findings: Sequence[Finding]) -> Standing:
    assert findings[0].standing is not None
    return findings[0].standing


def _changes_in(findings: Sequence[Finding]) -> list[Change]:
    return [change for each in findings for change in each.proposals.changes]


def _obstacle_to_advice(case: Case, standing: Standing) -> str | None:
    """Says so where it is the case, and not the design, that must change first."""
    if standing.undecided_because == "clipped_draws":
        return "No change is proposed until the distributions are corrected: see the warning."
    estimate_within = standing.system.failure_probability <= 1 - case.target_reliability
    if standing.undecided_because == "sampling" and estimate_within and not standing.system.resolved:
        return "The sample is too small to tell whether any change is needed: raise analysis.samples."
    return None


def _own_assumptions(case: Case, fails_damage_check: bool) -> Iterator[Note]:
    yield Note(
        code=Code.ADVICE_SCOPE,
        message="Each proposal is an alternative to the others, and is judged by pitting, tooth breakage and deep "
        "contact fatigue alone. Cost, scuffing, micropitting, noise, shafts and bearings are not weighed.",
    )
    damage = (
        " Under the damage method every gearbox runs the whole spectrum, so only a rare peak of the torque has a share."
    )
    yield Note(
        code=Code.ADVICE_SHARES,
        message="A share tells how much an input's scatter decides which gearboxes fail, not what moving its mean "
        f"would gain.{damage if case.analysis.method == 'damage' or fails_damage_check else ''}",
    )


def _own_warnings(standing: Standing, sensitivities: Sensitivities) -> Iterator[Note]:
    if not sensitivities.system:
        outcome = "survive" if standing.system.failure_probability > 0.5 else "fail"
        yield Note(
            code=Code.NO_SENSITIVITIES, message=f"Too few sampled gearboxes {outcome} to give each input a share."
        )
