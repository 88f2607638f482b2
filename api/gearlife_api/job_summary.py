"""A finished job as rows of words. The page lays two side by side, and rounds no figure itself."""

import hashlib
import json
from collections.abc import Callable, Iterator
from typing import Any

from pydantic import BaseModel

from gearlife.report import value_yaml
from gearlife.result import Advice, Estimate, FleetResult, Note, Result, fleet_words, words

_LONGEST_LIST_SHOWN = 8
_RISKIEST_SHOWN = 10


class JobSummary(BaseModel):
    """Rows of two summaries match where their headings and labels do."""

    tables: dict[str, dict[str, str]]
    inputs: dict[str, str]
    warnings: list[Note]


def _inputs(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Dotted keys with their values. A distribution is one value, and a long list goes by its checksum."""
    if isinstance(value, dict) and not value.keys() & {"distribution", "min"}:
        for name, entry in value.items():
            yield from _inputs(entry, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and key.rpartition(".")[2] == "stages":
        for number, stage in enumerate(value, start=1):
            yield from _inputs(stage, f"{key}.{number}")
    elif value is not None:
        yield key, _in_brief(value)


def _in_brief(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name}: {_in_brief(entry)}" for name, entry in value.items() if entry is not None)
    if isinstance(value, list) and len(value) > _LONGEST_LIST_SHOWN:
        return f"{len(value)} entries (checksum {hashlib.sha256(json.dumps(value).encode()).hexdigest()[:8]})"
    if isinstance(value, list):
        return ("\n" if value and isinstance(value[0], dict) else ", ").join(map(_in_brief, value))
    return value if isinstance(value, str) else value_yaml(value)


def _with_interval(estimate: Estimate) -> str:
    figure, interval = words.probability(estimate), words.interval(estimate)
    return figure if estimate.remote or figure.startswith("<") else f"{figure} ({interval.replace('..', ' to ')})"


def _gearbox(result: Result | Advice) -> dict[str, str]:
    failure, used = result.most_likely_failure, result.analysis
    doubt = words.doubt(result.undecided_because, result.damage_check if isinstance(result, Result) else None)
    return {
        "Required life, h": words.exact(result.life_hours),
        "Reliability": words.reliability(result.system),
        "Target": f"{words.exact(result.target_reliability)}, {result.verdict}" + (f": {doubt}" if doubt else ""),
        "Failure probability (95 % interval)": _with_interval(result.system),
        "Most likely failure": f"{failure.in_words()} ({words.percent(failure.share)})" if failure else "none to name",
        "Standard and method": f"{words.standard(used.standard)}, {used.method}",
        "Version of gearlife": used.version,
    }


def _assessment(input_json: str, result_json: str) -> JobSummary:
    result = Result.model_validate_json(result_json)
    lives = {"B1 life, h": words.hours(result.system.b1_hours), "B10 life, h": words.hours(result.system.b10_hours)}
    modes = {mode.in_words().capitalize(): mode for mode in result.modes}
    tables = {
        "Gearbox": _gearbox(result) | lives,
        "Failure probability (95 % interval)": {name: _with_interval(mode) for name, mode in modes.items()},
    }
    for place, heading in enumerate(words.factor_headings(result.variable_load)):
        cells = {name: words.factor_cells(mode, result.variable_load)[place] for name, mode in modes.items()}
        tables[" ".join(heading.split())] = cells
    return JobSummary(tables=tables, inputs=dict(_inputs(json.loads(input_json))), warnings=result.warnings)


def _advice(input_json: str, result_json: str) -> JobSummary:
    advice = Advice.model_validate_json(result_json)
    tables = {
        "Gearbox": _gearbox(advice),
        "What drives the risk": {driver.label: words.percent(driver.share) for driver in advice.sensitivities},
        "Changes": {change.label: f"{change.action} {change.outcome}" for change in advice.changes},
        "Reserves": {change.label: f"{change.action} {change.outcome}" for change in advice.reserves},
    }
    return JobSummary(tables=tables, inputs=dict(_inputs(json.loads(input_json))), warnings=advice.warnings)


def _fleet(input_json: str, result_json: str) -> JobSummary:
    result = FleetResult.model_validate_json(result_json)
    tables = {
        "Fleet": {
            "Gearboxes": str(result.screened),
            "Rejected rows": str(len(result.rejected)),
            "Horizon, h": words.exact(result.horizon_hours),
            "Expected failures": fleet_words.count(result.expected_failures),
        },
        "Highest risks": {
            f"Rank {rank}": f"{gearbox.id}: {fleet_words.risk(gearbox)}, {fleet_words.failure(gearbox)}"
            for rank, gearbox in enumerate(result.gearboxes[:_RISKIEST_SHOWN], start=1)
        },
    }
    return JobSummary(tables=tables, inputs=dict(_inputs(json.loads(input_json))), warnings=result.warnings)


SUMMARIES: dict[str, Callable[[str, str], JobSummary]] = {
    "assessment": _assessment,
    "advice": _advice,
    "fleet": _fleet,
}
"""By kind of job: its stored input and result, as JSON, to its summary."""
