"""The route that checks a shaft."""

from fastapi import APIRouter, Response

from gearlife.analyses.shaft import check_shaft
from gearlife.case import Shaft
from gearlife.examples import example_text
from gearlife.io import parse_document, parse_shaft
from gearlife.result import ShaftCheck
from gearlife_api.bodies import JsonBody
from gearlife_api.openapi import json_answer, json_body

MAX_SHAFT_BYTES = 2**20

_SHAFT_BODY = json_body(Shaft, parse_document(example_text("shaft").encode(), "shaft.yaml"))

router = APIRouter(prefix="/v1", tags=["Shafts"])


@router.post("/shafts", responses=json_answer("The check", ShaftCheck), openapi_extra=_SHAFT_BODY)
def check_one_shaft(body: JsonBody) -> Response:
    """A shaft's safety against fatigue and yield, its failure probability and least diameter, answered at once."""
    return Response(check_shaft(parse_shaft(body)).model_dump_json(), media_type="application/json")
