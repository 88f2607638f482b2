"""The sentences of advice."""

from collections.abc import Iterator, Sequence

from gearlife.analyses.advice.confirmation import Confirmed
from gearlife.analyses.advice.variants import Original, Variant
from gearlife.case.model import Case
from gearlife.result import words
from gearlife.result.advice import Change, Sensitivity
from gearlife.result.assessment import Estimate, Verdict
from gearlife.result.labels import Labels
from gearlife.result.parts import GearName, LikelyFailure, bare

NOTABLE_CONTACT_RATIO_CHANGE = 0.05
NEW_SETS_FAIL_TOO = "Replacing the gears early is judged over the whole required life, since each new set can fail too."

# Keys that follow the quantity which a proposal names.
_FOLLOWERS = (
    *("total_case_depth_mm", "peak_depth_mm", "peak_hardness_hv"),
    *("center_distance_mm", "tip_diameter_mm", "rim_thickness_mm", "pin.diameter_mm", "pin.span_mm"),
)


def listed(items: Sequence[str], last: str = " and ") -> str:
    return last.join(filter(None, [", ".join(items[:-1]), items[-1]]))


def action(variant: Variant) -> str:
    """One sentence for all moves. The same move on several gears of a stage is said once."""
    gears: dict[tuple[int | None, str], list[GearName | None]] = {}
    for move in {(move.stage, move.topic or index): move for index, move in enumerate(variant.moves)}.values():
        gears.setdefault((move.stage, move.words), []).append(move.gear)
    clauses, previous = [], None
    for (stage, clause), names in sorted(gears.items(), key=lambda item: item[0][0] or 0):
        prefix = variant.gearbox.labels.stage(stage, "in stage {}, ") if stage and stage != previous else ""
        both = stage and len(names) == len(variant.gearbox.parts_in(stage)) == 2
        whose = "both gears'" if both else listed([f"the {name}'s" for name in names])
        clauses.append(prefix + clause.format(whose=whose))
        previous = stage
    sentence = "; ".join(clauses)
    return f"{sentence[0].upper()}{sentence[1:]}."


def outcome(found: Confirmed, limit: str | None) -> str:
    system, case = found.outline.system, found.variant.gearbox.case
    figure, target = f"Reliability is then {words.reliability(system)}", words.exact(case.target_reliability)
    if found.variant.gear_sets > 1:
        figure += " over the whole life"
    if found.meets:
        return " ".join(filter(None, [f"{figure}, which meets the target of {target}.", limit]))
    if reason := words.doubt(found.judgement.undecided_because, found.outline.damage_check):
        return " ".join(filter(None, [f"{figure}, but the target of {target} stays undecided: {reason}.", limit]))
    if min(system.failure_probability, system.interval[0] or 1) <= 1 - case.target_reliability:
        return f"{figure}. The sample is too small to show that this meets {target}: raise analysis.samples."
    if not system.resolved:
        figure = f"The failure probability is then roughly {words.small_number(system.failure_probability, 1)}"
    return " ".join(filter(None, [f"{figure}, short of {target}.", limit]))


def too_little(failure_before: float, share_removed: float) -> str:
    if failure_before * (1 - share_removed) > 0.95:
        return "Even at its best, nearly every gearbox still fails."
    if share_removed < 0.005:
        return "No change to it lowers the failure probability by as much as 1 %."
    return f"At best it lowers the failure probability by {words.percent(share_removed)}."


def side_effects(original: Original, led_before: LikelyFailure | None, found: Confirmed) -> list[str]:
    effects = list(_geometry_effects(original, found.variant))
    if following := [
        f"{key} to {value:.10g}" for key, value in found.variant.values.items() if key.endswith(_FOLLOWERS)
    ]:
        effects.append(f"To match, this also sets {listed(following)}.")
    if leads := found.outline.most_likely_failure:
        same = led_before is not None and bare(led_before) == bare(leads)
        effects.append(
            f"The most likely failure {'is still' if same else 'becomes'} {original.gearbox.labels.failure(leads)} "
            f"({words.percent(leads.share)} of failures)."
        )
    effects += [effect for move in found.variant.moves for effect in move.side_effects]
    for note in found.variant.warnings:
        effects.append(f"{'New warning' if original.is_new_kind(note) else 'A warning remains'}. {note.message}")
    return list(dict.fromkeys(effects))


def _geometry_effects(original: Original, variant: Variant) -> Iterator[str]:
    for before, after in zip(original.gearbox.meshes, variant.gearbox.meshes, strict=True):
        old, new, (first, second) = before.geometry, after.geometry, after.parts
        the = original.gearbox.labels.stage(after.stage, "In stage {} the") or "The"
        the += f" {after.name.replace('_', '-')} mesh's" if after.name else ""
        if abs(new.center_distance_mm - old.center_distance_mm) >= 0.005:
            yield (
                f"{the} centre distance goes from {old.center_distance_mm:.2f} to {new.center_distance_mm:.2f} mm, and "
                f"the {second.name}'s tip diameter is {second.shape.tip_diameter_mm:.1f} mm."
            )
        if abs(new.transverse_contact_ratio - old.transverse_contact_ratio) >= NOTABLE_CONTACT_RATIO_CHANGE:
            yield (
                f"{the} transverse contact ratio goes from {old.transverse_contact_ratio:.2f} to "
                f"{new.transverse_contact_ratio:.2f}."
            )
        if new.face_width_mm > old.face_width_mm:
            yield f"{the} face is then {new.width_ratio:.2f} {first.name} diameters wide."


def standing(case: Case, verdict: Verdict, system: Estimate, doubt: str | None) -> str:
    figure = f"Reliability at {words.exact(case.life_hours)} h is {words.reliability(system)}"
    target = words.exact(case.target_reliability)
    if doubt:
        return f"{figure}, but the target of {target} is undecided: {doubt}."
    stands = {"met": "meets", "missed": "misses", "undecided": "is too close to tell from"}[verdict]
    return f"{figure}, which {stands} the target of {target}."


def summary(case: Case, leading: LikelyFailure | None, sensitivities: Sequence[Sensitivity]) -> Iterator[str]:
    if leading:
        yield (
            f"The most likely failure is {Labels(len(case.stages)).failure(leading)} "
            f"({words.percent(leading.share)} of failures)."
        )
    if sensitivities:
        largest = sensitivities[0]
        yield f"The {largest.label} has the largest share in the risk: {words.percent(largest.share)}."
    if (assumed := sum(each.share for each in sensitivities if each.assumed)) > 0.5:
        yield (
            f"Scatter that gearlife assumes makes {words.percent(assumed)} of the risk, so test data of your own "
            "could change this advice."
        )


def conclusion(met: bool, proposals: Sequence[Change]) -> Iterator[str]:
    reaching = [each for each in proposals if each.reaches_target]
    alone = list(dict.fromkeys(each.label.lower() for each in reaching if each.lever != "combination"))
    if met:
        yield f"There is reserve in {listed(alone)}." if alone else "There is no reserve to speak of."
        return
    if alone:
        yield f"One change is enough: {listed(alone, ' or ')}."
    for each in reaching:
        if each.lever == "combination":
            yield f"{each.label} together {'also ' if alone else ''}reach the target."
    if not reaching:
        yield "No change that was tried can be shown to reach the target."
