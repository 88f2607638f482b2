"""The report on one gearbox."""

from dataclasses import dataclass
from functools import partial

from gearlife.analyses.rating.rating import rate
from gearlife.case.model import Case, digest_of
from gearlife.errors import InputError
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.report import case_text
from gearlife.report.cross_checks import check_words
from gearlife.report.curves import curves_csv
from gearlife.report.factors import factor_rows
from gearlife.report.misalignment import (
    ConstantMisalignments,
    MeshMisalignment,
    compare_with_constants,
    misalignment_of,
)
from gearlife.report.page import render
from gearlife.report.plots.advice import sensitivities_figure
from gearlife.report.plots.load import has_few_levels, load_figure, misalignment_figure
from gearlife.report.plots.reliability import curves_figure, shares_figure
from gearlife.report.plots.stress import densities_figure, depth_figure
from gearlife.result import words
from gearlife.result.advice import Advice
from gearlife.result.assessment import ModeResult, Result
from gearlife.result.labels import Labels
from gearlife.result.parts import MODE_WORDS
from gearlife.result.rating import Rating
from gearlife.version import __version__

_PLOTS = (
    curves_figure,
    shares_figure,
    densities_figure,
    depth_figure,
    load_figure,
    misalignment_figure,
    sensitivities_figure,
)


@dataclass(frozen=True)
class Workings:
    """What the report shows and a result does not hold, computed from the case."""

    gearbox: Gearbox
    rating: Rating
    misalignments: list[MeshMisalignment]
    comparison: ConstantMisalignments | None


def case_report(case: Case, result: Result, advice: Advice | None = None) -> str:
    """One HTML file that needs nothing else. The same input gives the same text.

    `result` is what `assess` gave for `case`, and `advice` what `advise` gave. It takes a few seconds for each stage,
    whatever the number of samples.
    """
    if advice:
        _as_assessed(case, advice)
    case = _as_assessed(case, result)
    workings, refusal = None, None
    try:
        workings = _workings(case)
    except InputError as error:
        # A stored result must still open in a later version that would refuse its case.
        refusal = str(error)
    return render(
        "case.html",
        case=case,
        result=result,
        advice=advice,
        workings=workings,
        refusal=refusal,
        version=__version__,
        labels=Labels(len(case.stages)),
        leading=max(result.modes, key=lambda mode: mode.share) if result.most_likely_failure else None,
        weakest=min(result.modes, key=lambda mode: words.deciding_factor(mode, result.variable_load)),
        damaged=_worst_of_each_kind(result),
        case_yaml=case_text.case_yaml(case),
        value_yaml=case_text.value_yaml,
        curves_csv=curves_csv(result),
        uncertain=case_text.uncertain,
        layer_words=case_text.layer_words,
        has_few_levels=has_few_levels,
        check_words=check_words,
        factor_rows=factor_rows,
        **{plot.__name__: plot for plot in _PLOTS},
    )


def advice_report(case: Case, advice: Advice) -> str:
    """The advice alone, with its assumptions and input. It computes nothing."""
    case = _as_assessed(case, advice)
    return render(
        "advice.html",
        result=advice,
        advice=advice,
        labels=Labels(len(case.stages)),
        case_yaml=case_text.case_yaml(case),
        value_yaml=case_text.value_yaml,
        sensitivities_figure=sensitivities_figure,
    )


def _as_assessed(case: Case, result: Result | Advice) -> Case:
    """Refuses another case: a report with one gearbox's input under another's figures would be signed all the same."""
    if result.case_digest is None and "method" not in case.analysis.model_fields_set:
        # Release 0.1.0 wrote no digest, and had another default.
        case = case.model_copy(update={"analysis": case.analysis.model_copy(update={"method": result.analysis.method})})
    used, asked = result.analysis, case.analysis
    for key, ours, theirs in (
        ("name", case.name, result.name),
        ("life_hours", case.life_hours, result.life_hours),
        ("target_reliability", case.target_reliability, result.target_reliability),
        (
            "stages",
            len(case.stages),
            Labels.of(result.modes).stages if isinstance(result, Result) else len(case.stages),
        ),
        ("analysis.standard", asked.standard, used.standard),
        ("analysis.method", asked.method, used.method),
        ("analysis.seed", asked.seed, used.seed),
    ):
        if ours != theirs:
            raise InputError(f"is {ours!r}, but {theirs!r} in the result; pass the case that was assessed", key)
    if result.case_digest not in (None, digest_of(case)):
        raise InputError(
            "the case has changed since this result was computed; assess it again, or pass the earlier one"
        )
    return case


def _workings(case: Case) -> Workings:
    gearbox = gearbox_of(case)
    meshes = [misalignment_of(gearbox, mesh) for mesh in gearbox.meshes]
    comparison = compare_with_constants(case, meshes) if any(mesh.follows_torque for mesh in meshes) else None
    return Workings(gearbox, rate(case), meshes, comparison)


def _worst_of_each_kind(result: Result) -> list[ModeResult]:
    """Under a variable load, the gear that each mode threatens most."""
    kinds = ([mode for mode in result.modes if mode.mode == kind and mode.damage_by_load] for kind in MODE_WORDS)
    factor = partial(words.deciding_factor, variable_load=result.variable_load)
    if result.most_likely_failure is None:
        return [min(modes, key=factor) for modes in kinds if modes]
    return [max(modes, key=lambda mode: (mode.share, -factor(mode))) for modes in kinds if modes]
