"""Step three: from the tallies to the ranking, the counts and the groups."""

from collections import Counter
from collections.abc import Sequence
from functools import partial as bound

from gearlife.analyses.fleet.counts import expected_failures
from gearlife.analyses.fleet.groups import group_numbers, groups_of
from gearlife.analyses.fleet.notes import FleetNotes
from gearlife.analyses.fleet.partial import FleetPartial, Outcome, outcomes_of
from gearlife.analyses.fleet.roster import rejection, roster_of, template_of
from gearlife.analyses.fleet.traits import columns_of, traits_of
from gearlife.case.fleet import Fleet
from gearlife.result.fleet import FleetResult, GearboxRisk, Group, ModeRisk, TemplateUsed
from gearlife.result.parts import NEGLIGIBLE_FAILURE, LikelyFailure, bare
from gearlife.version import __version__


def combine(fleet: Fleet, partials: Sequence[FleetPartial]) -> FleetResult:
    roster, outcomes = roster_of(fleet), outcomes_of(partials)
    refused = {index: message for partial in partials for index, message in partial.refused.items()}
    rejected = [*fleet.rejected, *roster.rejected]
    rejected += [rejection(fleet, index, refused[twin]) for index, twin in roster.stand_in.items() if twin in refused]
    screened = [(index, twin) for index, twin in roster.stand_in.items() if twin not in refused]

    def urgency(twin: int) -> tuple[float, float]:
        # Among those certain to fail, the one that should have failed already comes first.
        return -outcomes[twin].tally.risk, outcomes[twin].tally.reliability_so_far

    ranked = dict(sorted(screened, key=lambda pair: urgency(pair[1])))
    notes = FleetNotes(fleet, ranked, outcomes, partials)
    gearboxes = [
        _gearbox_risk(fleet, index, rank, outcomes[twin], notes.warning_codes(index))
        for rank, (index, twin) in enumerate(ranked.items(), start=1)
    ]
    groups: list[Group] = []
    # One design at many ages is a uniform fleet, even though its leading mode may change with age.
    if sum(design[0] not in refused for design in roster.designs) > 1 and (numbers := group_numbers(gearboxes)):
        for place, number in enumerate(numbers):
            gearboxes[place] = gearboxes[place].model_copy(update={"group": number})
        groups = groups_of(gearboxes, bound(traits_of, columns_of(fleet, list(ranked))))
    return FleetResult(
        name=fleet.name,
        version=__version__,
        horizon_hours=fleet.horizon_hours,
        screened=len(gearboxes),
        templates=_templates(fleet, gearboxes),
        gearboxes=gearboxes,
        expected_failures=expected_failures(gearboxes, [outcomes[twin].modes for twin in ranked.values()], fleet.by),
        groups=groups,
        rejected=sorted(rejected, key=lambda row: row.row),
        columns=list(fleet.columns),
        assumptions=notes.assumptions(),
        warnings=notes.warnings(),
    )


def _gearbox_risk(fleet: Fleet, index: int, rank: int, outcome: Outcome, warnings: list[str]) -> GearboxRisk:
    gearbox, tally = fleet.gearboxes[index], outcome.tally
    risks = zip(outcome.modes, tally.risk_by_mode.tolist(), strict=True)
    modes = [ModeRisk(stage=each.stage, gear=each.gear, mode=each.mode, risk=risk) for each, risk in risks]
    likely = None
    if tally.risk >= NEGLIGIBLE_FAILURE:
        first = max(modes, key=lambda mode: mode.risk)
        likely = LikelyFailure(**vars(bare(first)), share=min(first.risk / tally.risk, 1))
    return GearboxRisk(
        id=gearbox.id,
        rank=rank,
        hours=gearbox.hours,
        template=template_of(fleet, gearbox),
        labels=gearbox.labels,
        risk=tally.risk,
        interval=(outcome.interval.low, outcome.interval.high),
        resolved=outcome.interval.resolved,
        flat_curve=bool(tally.flat_modes.all()),
        reliability_so_far=tally.reliability_so_far,
        most_likely_failure=likely,
        modes=modes,
        group=None,
        samples=outcome.samples,
        warnings=warnings,
    )


def _templates(fleet: Fleet, gearboxes: Sequence[GearboxRisk]) -> list[TemplateUsed]:
    counts = Counter(gearbox.template for gearbox in gearboxes)
    return [
        TemplateUsed(
            template=template,
            name=case.name,
            gearboxes=counts[template],
            **case.analysis.model_dump(include={"standard", "method", "below_knee", "deep_contact", "seed"}),
        )
        for template, case in fleet.templates.items()
        if counts[template]
    ]
