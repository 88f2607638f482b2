"""Routes that only the web page uses. They change with it, and so stay out of /v1 and of the OpenAPI document.

A draft is a case as plain data, which may be unfinished or wrong: the form is where it gets mended.
"""

import json
import math
from pathlib import PurePosixPath
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Response

from gearlife import Case
from gearlife.case import with_keys
from gearlife.errors import InputError
from gearlife.io import MAX_DOCUMENT_BYTES, parse_document
from gearlife.report import document_yaml
from gearlife.result import Advice
from gearlife_api.bodies import JsonBody, WholeBody
from gearlife_api.job_summary import SUMMARIES, JobSummary
from gearlife_api.routes.jobs import NamedJob, StoredInput, StoredResult
from gearlife_api.service import HEAVY, UPLOAD

MAX_DRAFT_BYTES = MAX_DOCUMENT_BYTES

_LARGEST_EXACT_INTEGER = 2**53 - 1

router = APIRouter(prefix="/page", include_in_schema=False)


def _for_javascript(value: Any) -> Any:
    """As text, a long seed keeps its digits and NaN survives JSON. A case reads such text as the number."""
    if isinstance(value, dict):
        return {str(key): _for_javascript(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_for_javascript(entry) for entry in value]
    is_long = isinstance(value, int) and abs(value) > _LARGEST_EXACT_INTEGER
    return str(value) if is_long or (isinstance(value, float) and not math.isfinite(value)) else value


def _draft(data: dict[str, Any]) -> Response:
    """Written piece by piece, since YAML's aliases can repeat a long text until it fills the memory."""
    pieces, length = [], 0
    for piece in json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).iterencode(_for_javascript(data)):
        length += len(piece)
        if length > MAX_DRAFT_BYTES:
            raise InputError(f"the case is larger than {MAX_DRAFT_BYTES // 2**20} MiB when written out; shorten it")
        pieces.append(piece)
    return Response("".join(pieces).encode(errors="replace"), media_type="application/json")


def _case_data(job: NamedJob, input_json: StoredInput, _: Annotated[None, HEAVY]) -> dict[str, Any]:
    if job.kind not in ("assessment", "advice"):
        raise HTTPException(404, f"a {job.kind} job has no single case")
    return Case.model_validate_json(input_json).model_dump(mode="json", exclude_defaults=True)


CaseData = Annotated[dict[str, Any], Depends(_case_data)]


@router.post("/read")
def read_draft(
    content: WholeBody,
    _: Annotated[None, UPLOAD],
    name: Annotated[str, Query(max_length=500)] = "case",
) -> Response:
    """The draft in a YAML, JSON or TOML file. The body is the file, and `name` only tells its format."""
    data = parse_document(content, name)
    if not isinstance(data, dict) or not data.keys() & {"stages", "load", "life_hours"}:
        raise InputError("is not a gearbox's case, which has the keys life_hours, stages and load", source=name)
    return _draft({"name": PurePosixPath(name).stem} | data)


@router.post("/write")
def write_draft(body: JsonBody) -> Response:
    """A draft as a YAML file."""
    return Response(document_yaml(body), media_type="application/yaml")


@router.get("/jobs/{job_id}/draft")
def get_draft(data: CaseData) -> Response:
    """A job's case, without the keys that are at their defaults."""
    return _draft(data)


@router.get("/jobs/{job_id}/draft/{number}")
def get_advised_draft(job: NamedJob, data: CaseData, result_json: StoredResult, number: int) -> Response:
    """An advice job's case with one of its changes or reserves made, counted from 1."""
    if job.kind == "advice":
        advice = Advice.model_validate_json(result_json)
        if change := dict(enumerate([*advice.changes, *advice.reserves], start=1)).get(number):
            return _draft(with_keys(data, change.set))
    raise HTTPException(404, "that job proposes no such change")


@router.get("/jobs/{job_id}/summary", dependencies=[HEAVY])
def get_summary(job: NamedJob, result_json: StoredResult, input_json: StoredInput) -> JobSummary:
    """A finished job in words, to lay beside another."""
    if job.kind not in SUMMARIES:
        raise HTTPException(404, f"a {job.kind} job has no summary")
    return SUMMARIES[job.kind](input_json, result_json)
