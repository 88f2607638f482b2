"""The route that rates one contact."""

from fastapi import APIRouter, Response

from gearlife.analyses.contact import rate_contact
from gearlife.case import Contact
from gearlife.examples import example_text
from gearlife.io import parse_contact, parse_document
from gearlife.result import ContactRating
from gearlife_api.bodies import JsonBody
from gearlife_api.openapi import json_answer, json_body

MAX_CONTACT_BYTES = 2**20

_BODY = json_body(Contact, parse_document(example_text("roller").encode(), "roller.yaml"))

router = APIRouter(prefix="/v1", tags=["Contacts"])


@router.post("/contacts", responses=json_answer("The rating", ContactRating), openapi_extra=_BODY)
def rate_one_contact(body: JsonBody) -> Response:
    """One line contact by every deep contact method, answered at once. Give traverses as numbers, not as a file."""
    return Response(rate_contact(parse_contact(body)).model_dump_json(), media_type="application/json")
