"""Routes that give a finished job's result as a report, or as CSV."""

import logging
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import HTMLResponse

from gearlife import Case, Result, report
from gearlife.report import CONTENT_POLICY
from gearlife.result import Advice, FleetResult
from gearlife_api.refusals import problems
from gearlife_api.routes.jobs import NamedJob, StoredInput, StoredResult
from gearlife_api.service import REPORT

log = logging.getLogger(__name__)

_KEPT_REPORTS = 16
_LARGEST_KEPT_JOB_CHARACTERS = 4_000_000

router = APIRouter(prefix="/v1/jobs", tags=["Jobs"])


def _assessment_report(input_json: str, result_json: str) -> str:
    return report.case_report(Case.model_validate_json(input_json), Result.model_validate_json(result_json))


def _advice_report(input_json: str, result_json: str) -> str:
    return report.advice_report(Case.model_validate_json(input_json), Advice.model_validate_json(result_json))


def _fleet_report(input_json: str, result_json: str) -> str:
    return report.fleet_report(FleetResult.model_validate_json(result_json))


_REPORTS: dict[str, Callable[[str, str], str]] = {
    "assessment": _assessment_report,
    "advice": _advice_report,
    "fleet": _fleet_report,
}


def _draw(job_id: str, kind: str, input_json: str, result_json: str) -> str:
    page = _REPORTS[kind](input_json, result_json)
    log.info("report drawn", extra={"job_id": job_id})
    return page


_draw_once = lru_cache(_KEPT_REPORTS)(_draw)


def _answer(description: str, media_type: str) -> dict[int | str, dict[str, Any]]:
    return {200: {"description": description, "content": {media_type: {"schema": {"type": "string"}}}}}


@router.get(
    "/{job_id}/report",
    response_class=Response,
    responses=_answer("The report", "text/html") | problems(404, 409),
    dependencies=[REPORT],
)
def get_report(job: NamedJob, result_json: StoredResult, input_json: StoredInput) -> Response:
    """The report of a job that has succeeded: one HTML file that opens offline and prints to A4."""
    if job.kind not in _REPORTS:
        raise HTTPException(404, f"this {job.kind} job has no report")
    headers = {
        "Content-Security-Policy": f"{CONTENT_POLICY}; frame-ancestors 'self'",
        "Content-Disposition": f'inline; filename="report-{job.id[:8]}.html"',
    }
    draw = _draw_once if len(input_json) + len(result_json) <= _LARGEST_KEPT_JOB_CHARACTERS else _draw
    return HTMLResponse(draw(job.id, job.kind, input_json, result_json), headers=headers)


@router.get(
    "/{job_id}/curves.csv", response_class=Response, responses=_answer("The curves", "text/csv") | problems(404, 409)
)
def get_curves(job: NamedJob, result_json: StoredResult) -> Response:
    """An assessment's reliability against time, for the system and each mode."""
    if job.kind != "assessment":
        raise HTTPException(404, f"only an assessment has curves, and this job's kind is {job.kind}")
    headers = {"Content-Disposition": f'attachment; filename="curves-{job.id[:8]}.csv"'}
    return Response(report.curves_csv(Result.model_validate_json(result_json)), media_type="text/csv", headers=headers)
