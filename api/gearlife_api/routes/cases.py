"""Routes that take a case."""

from fastapi import APIRouter, Response

from gearlife import Case, Rating, parse_case, rate
from gearlife.examples import example_case
from gearlife.io import MAX_DOCUMENT_BYTES
from gearlife_api.bodies import JsonBody
from gearlife_api.openapi import json_answer, json_body
from gearlife_api.submission import ACCEPTED, Submit
from gearlife_workers.job import Job
from gearlife_workers.kinds.assessment import ASSESSMENT

MAX_CASE_BYTES = MAX_DOCUMENT_BYTES

_CASE_BODY = json_body(Case, example_case("conveyor").model_dump(mode="json", exclude_defaults=True))

router = APIRouter(prefix="/v1", tags=["Cases"])


@router.post("/jobs", status_code=202, responses=ACCEPTED, openapi_extra=_CASE_BODY)
def submit_case(body: JsonBody, submit: Submit) -> Job:
    """Queue the assessment of a case. Give the load as numbers: the service opens no file."""
    return submit(ASSESSMENT, body)


@router.post("/ratings", responses=json_answer("The rating", Rating), openapi_extra=_CASE_BODY)
def rate_case(body: JsonBody) -> Response:
    """The standard's deterministic rating, answered at once."""
    return Response(rate(parse_case(body)).model_dump_json(), media_type="application/json")
