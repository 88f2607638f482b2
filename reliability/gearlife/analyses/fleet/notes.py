"""A fleet's assumptions and warnings: each said once, with the gearboxes that it applies to."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from gearlife.analyses.fleet.case_notes import case_notes
from gearlife.analyses.fleet.evaluate import DEFAULT_TOLERANCE
from gearlife.analyses.fleet.partial import SMALLEST_REFINED_RISK, FleetPartial, Outcome
from gearlife.analyses.fleet.roster import Cases, template_of
from gearlife.case.fleet import Fleet
from gearlife.case.keys import value_at
from gearlife.case.model import Case, usual_method
from gearlife.case.problems import validated
from gearlife.io.fleet.columns import AS_GIVEN, LABEL
from gearlife.io.fleet.labels import could_be_hours, has_the_size_of_hours, how_to_use, key_like
from gearlife.population.gearbox import gearbox_of
from gearlife.result.codes import Code
from gearlife.result.fleet import FleetNote
from gearlife.result.verdict import MOST_CLIPPED

UNLIKELY_SURVIVAL = 0.01

_MOST_WORDINGS = 3
_IDS_SHOWN = 3

_ASSUMPTIONS = {
    Code.SURVIVAL: "Each risk is that of a first gear failure within the horizon, given none so far. The hours are "
    "running hours on the present gears, under the same load before and after today.",
    Code.INDEPENDENT_FAILURES: "Counts take the gearboxes to fail independently, each at most once, and their risks to "
    "be right. A shared bad batch, or an error in the model, makes the true count scatter more than its interval.",
    Code.FLEET_SAMPLING: "Every gearbox is sampled at the same points, and further until a risk above "
    f"{SMALLEST_REFINED_RISK:g} is known within analysis.tolerance ({100 * DEFAULT_TOLERANCE:g} % unless given). "
    "analysis.samples is unused.",
}
_RISK_WARNINGS: dict[str, str] = {
    Code.FLAT_CURVE: "The risk is 0 only because the S-N curves are flat at this age. That is an assumed endurance "
    "limit, not proof of safety: analysis.method damage with analysis.below_knee haibach has none.",
    Code.FLAT_MODES: "Some modes add no risk only because their S-N curves are flat at this age. analysis.method "
    "damage with analysis.below_knee haibach has no such endurance limit.",
    Code.UNLIKELY_SURVIVAL: f"By the model, fewer than {100 * UNLIKELY_SURVIVAL:g} % of such gearboxes live this long. "
    "The risk is that of an exceptional survivor; more likely the load, the hours or the material data are wrong.",
    Code.UNRESOLVED: "A few sampled units carry the whole risk, or none fails in a mode that has no material scatter. "
    "The figure is rough, and only the upper end of its interval holds.",
    Code.TOLERANCE: "The largest sample left the risk less accurate than analysis.tolerance; see its interval.",
    Code.CLIPPED_DRAWS: f"Over {100 * MOST_CLIPPED:g} % of the units were impossible as drawn (a core above, or a "
    "surface below, the case-depth hardness; a depth or a load factor below 0) and were clipped. Narrow those "
    "distributions.",
}


class FleetNotes:
    """`ranked` maps the screened gearboxes, by falling risk, to those that were sampled in their place."""

    def __init__(
        self, fleet: Fleet, ranked: Mapping[int, int], outcomes: Mapping[int, Outcome], partials: Sequence[FleetPartial]
    ) -> None:
        self._fleet, self._ranked = fleet, ranked
        self._wordings: dict[tuple[bool, str], dict[int, int]] = defaultdict(dict)
        for code in _RISK_WARNINGS:
            self._wordings[True, code] = {}
        for index, outcome in outcomes.items():
            for code in _risk_warnings(outcome):
                self._wordings[True, code][index] = 0
        for noted in (noted for partial in partials for noted in partial.noted):
            self._wordings[noted.is_warning, noted.code] |= dict.fromkeys(noted.gearboxes, noted.wording)
        cases = Cases(fleet)
        self._case_notes = cache(lambda index: case_notes(gearbox_of(validated(Case, cases.of(index)))))

    def warning_codes(self, index: int) -> list[str]:
        stand_in = self._ranked[index]
        return [code for (is_warning, code), wording in self._wordings.items() if is_warning and stand_in in wording]

    def assumptions(self) -> list[FleetNote]:
        general = [FleetNote(code=c, message=m, gearboxes=len(self._ranked)) for c, m in _ASSUMPTIONS.items()]
        if new := [index for index in self._ranked if not self._fleet.gearboxes[index].hours]:
            message = f"{self._whose(new, varies=False)}Where hours is 0 or empty, the gearbox is taken as new."
            general.append(FleetNote(code=Code.TAKEN_AS_NEW, message=message, gearboxes=len(new)))
        return [*general, *self._differences_from_run(), *self._notes(warnings=False)]

    def warnings(self) -> list[FleetNote]:
        return [*self._fleet.warnings, *self._table_warnings(), *self._notes(warnings=True)]

    def _differences_from_run(self) -> Iterator[FleetNote]:
        cases, alike = Cases(self._fleet), defaultdict(list)
        differences = cache(lambda index: _differences_from_run(cases.of(index), cases.defaulted(index)))
        for index, stand_in in self._ranked.items():
            alike[differences(stand_in)].append(index)
        for keys, indices in alike.items():
            if keys:
                message = (
                    f"{self._whose(indices, varies=False)}The case leaves it open, so the fleet takes {keys}. The "
                    "two then give different figures. To get the same from both, state that in the case."
                )
                yield FleetNote(code=Code.DIFFERS_FROM_RUN, message=message, gearboxes=len(indices))

    def _notes(self, warnings: bool) -> Iterator[FleetNote]:
        for (is_warning, code), wording_of in self._wordings.items():
            if is_warning != warnings:
                continue
            alike = defaultdict(list)
            for index, stand_in in self._ranked.items():
                if stand_in in wording_of:
                    alike[wording_of[stand_in]].append(index)
            sets, varies = list(alike.values()), len(alike) > _MOST_WORDINGS
            if varies:
                sets = [[index for index, stand_in in self._ranked.items() if stand_in in wording_of]]
            for indices in sets:
                of_risk = is_warning and code in _RISK_WARNINGS
                for message in [_RISK_WARNINGS[code]] if of_risk else self._case_notes(indices[0])[is_warning, code]:
                    yield FleetNote(code=code, message=self._whose(indices, varies) + message, gearboxes=len(indices))

    def _whose(self, indices: list[int], varies: bool) -> str:
        ids = [self._fleet.gearboxes[index].id for index in indices[:_IDS_SHOWN]]
        if varies:
            return f"{ids[0]} (and {len(indices) - 1} more, with figures of their own): "
        if len(indices) == len(self._ranked):
            return ""
        return ", ".join(ids) + (f" and {len(indices) - len(ids)} more: " if len(indices) > len(ids) else ": ")

    def _table_warnings(self) -> Iterator[FleetNote]:
        gearboxes = [self._fleet.gearboxes[index] for index in self._ranked]
        labels: dict[str, list[str]] = defaultdict(list)
        for gearbox in gearboxes:
            for label, cell in gearbox.labels.items():
                labels[label].append(cell)
        for use in self._fleet.columns:
            if use.reason == AS_GIVEN and use.use == LABEL:
                labels.pop(use.name, None)
        timed = [label for label, cells in labels.items() if could_be_hours(label, cells)]
        if gearboxes and not any(gearbox.hours for gearbox in gearboxes):
            likely = next(
                iter(timed or [label for label, cells in labels.items() if has_the_size_of_hours(cells)]), None
            )
            fix = (
                f"If {likely!r} holds the hours run, {how_to_use(likely, 'hours')}."
                if likely
                else "Give their age as hours."
            )
            yield FleetNote(
                code=Code.ALL_NEW, message=f"Every gearbox is taken as new. {fix}", gearboxes=len(gearboxes)
            )
            labels.pop(likely or "", None)
        given = {key for gearbox in gearboxes for key in gearbox.set}
        for label, cells in labels.items():
            template = self._fleet.templates[template_of(self._fleet, gearboxes[0])]
            if key := "hours" if label in timed else key_like(label, cells, given, template):
                fix = f"If it is meant as an input, {how_to_use(label, key)}."
                message = f"{label!r} is only a label, and changes no risk. {fix}"
                yield FleetNote(code=Code.LABEL_LIKE_KEY, message=message, gearboxes=len(gearboxes))
        cases = Cases(self._fleet)
        if kept := [i for i in self._ranked if _keeps_total_depth(self._fleet.gearboxes[i].set, cases.template(i))]:
            message = (
                f"{self._whose(kept, varies=False)}The row changes case_depth_mm, but total_case_depth_mm stays as the "
                "template gives it, so a thin case looks safer than it is. Give the row both depths."
            )
            yield FleetNote(code=Code.TOTAL_DEPTH_KEPT, message=message, gearboxes=len(kept))


def _differences_from_run(case: dict[str, Any], defaulted: list[str]) -> str:
    of_run = {"method": usual_method(bool(case["load"].get("spectrum"))), "below_knee": "standard"}
    taken = {key: case["analysis"][key] for key in defaulted if key in of_run}
    return ", and ".join(
        f"analysis.{key} {value} where `gearlife run` takes {of_run[key]}"
        for key, value in taken.items()
        if value != of_run[key]
    )


def _keeps_total_depth(values: Mapping[str, Any], template: dict[str, Any]) -> bool:
    totals = (f"{key.partition('.case_depth_mm')[0]}.total_case_depth_mm" for key in values if ".case_depth_mm" in key)
    return any(key not in values and value_at(template, key) is not None for key in totals)


def _risk_warnings(outcome: Outcome) -> Iterator[Code]:
    tally = outcome.tally
    if tally.flat_modes.any():
        yield Code.FLAT_CURVE if tally.flat_modes.all() else Code.FLAT_MODES
    if tally.reliability_so_far < UNLIKELY_SURVIVAL:
        yield Code.UNLIKELY_SURVIVAL
    if not outcome.interval.resolved:
        yield Code.UNRESOLVED
    elif not outcome.is_accurate:
        yield Code.TOLERANCE
    if tally.clipped_share > MOST_CLIPPED:
        yield Code.CLIPPED_DRAWS
