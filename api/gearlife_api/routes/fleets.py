"""Routes that screen a fleet, and give its ranking a page at a time or as a spreadsheet."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO, Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response
from pydantic import Field
from starlette.datastructures import UploadFile

from gearlife.analyses.fleet import by_label
from gearlife.case import DEFAULT_HORIZON_HOURS, Fleet, Label, label_named, plain_text, validated
from gearlife.errors import InputError
from gearlife.examples import example_case
from gearlife.io import MAX_DOCUMENT_BYTES, FleetOptions, Uploads, fleet_data, ranking_csv, ranking_xlsx, table_from
from gearlife.result import FleetResult
from gearlife_api.bodies import decoded_body
from gearlife_api.openapi import json_answer, json_body
from gearlife_api.refusals import problems
from gearlife_api.routes.jobs import NamedJob, StoredResult
from gearlife_api.service import HEAVY, UPLOAD
from gearlife_api.submission import ACCEPTED, Submit
from gearlife_workers.job import Job
from gearlife_workers.kinds.fleet import FLEET

MAX_FLEET_BYTES = MAX_DOCUMENT_BYTES
MAX_PAGE = 1000
MAX_UPLOADED_FILES = 100

_REPEATED = ("by", "column", "where", "no_data")
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_EXAMPLE = {
    "horizon_hours": 8760,
    "templates": {"conveyor": example_case("conveyor").model_dump(mode="json", exclude_defaults=True)},
    "gearboxes": [
        {"id": "CV-001", "hours": 41000, "labels": {"site": "Quarry"}},
        {"id": "CV-002", "hours": 12000, "labels": {"site": "Port"}, "set": {"load.severity": 1.1}},
    ],
}

router = APIRouter(prefix="/v1/fleets", tags=["Fleets"])


class FleetPage(FleetResult):
    """A fleet's result, with only one page of `gearboxes`."""

    next_offset: int | None = Field(description="Where the next page starts; null after the last")


class _Options(FleetOptions):
    horizon_hours: float = DEFAULT_HORIZON_HOURS
    by: tuple[Label, ...] = Field((), description="Labels by which to sum the expected failures")


@dataclass(frozen=True)
class _Upload:
    table: UploadFile
    templates: dict[str, bytes]
    load_files: dict[str, IO[bytes]]
    options: _Options


def _form_body() -> dict[str, Any]:
    file = {"type": "string", "format": "binary"}
    fields = {
        "table": file | {"description": "CSV or xlsx, with one gearbox a row"},
        "template": {
            "type": "array",
            "items": file,
            "description": "Case files. The first serves rows that name none; a row names another by its file name",
        },
        "load_file": {
            "type": "array",
            "items": file,
            "description": "Load files, which the table and the templates name by their file names",
        },
        **_Options.model_json_schema()["properties"],
    }
    for key in _REPEATED:
        fields[key] = {"type": "array", "items": {"type": "string"}, "description": fields[key]["description"]}
    fields["idle_rpm"] = {"type": "number", "description": fields["idle_rpm"]["description"]}
    form = {"type": "object", "required": ["table", "template"], "properties": fields, "additionalProperties": False}
    return {"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": form}}}}


async def _upload(request: Request) -> AsyncIterator[_Upload]:
    """An empty field is one not given, as forms send it."""
    async with request.form(max_files=1 + MAX_UPLOADED_FILES, max_fields=1000) as form:
        templates: dict[str, bytes] = {}
        load_files: dict[str, IO[bytes]] = {}
        given: dict[str, Any] = {key: [] for key in _REPEATED}
        for key, value in (*form.multi_items(), *request.query_params.multi_items()):
            if value == "" or (isinstance(value, UploadFile) and not (value.filename or value.size)):
                continue
            if key == "template":
                name = "template" if isinstance(value, str) else plain_text(value.filename or "template")[-200:]
                if name in templates:
                    raise InputError(f"{name!r} is given twice; give each file a name of its own", key)
                templates[name] = value.encode(errors="replace") if isinstance(value, str) else await value.read()
            elif key == "load_file" and isinstance(value, UploadFile):
                if load_files.setdefault(plain_text(value.filename or key), value.file) is not value.file:
                    raise InputError("has two files of one name; give each a name of its own", key)
            elif key != "table" and isinstance(value, UploadFile):
                raise InputError("is a file; upload files as table, template and load_file only", key[:100])
            elif key == "load_file":
                raise InputError("is text; upload the file itself. No path is opened here", key)
            elif key in _REPEATED:
                given[key].append(value)
            elif given.setdefault(key, value) != value:
                raise InputError("is given twice; keep one", key[:100])
        table = given.pop("table", None)
        if not isinstance(table, UploadFile):
            raise InputError("is missing; upload the file as multipart/form-data. No path is opened here", "table")
        if not templates:
            raise InputError("is missing; upload the case that the gearboxes are built on", "template")
        yield _Upload(table, templates, load_files, validated(_Options, given))


def _fleet_job(job: NamedJob) -> None:
    if job.kind != FLEET.name:
        raise HTTPException(404, f"there is no such fleet; that job is of the kind {job.kind}")


def _result(_: Annotated[None, Depends(_fleet_job)], __: Annotated[None, HEAVY], stored: StoredResult) -> FleetResult:
    return FleetResult.model_validate_json(stored)


TheResult = Annotated[FleetResult, Depends(_result)]


@router.post("", status_code=202, responses=ACCEPTED, openapi_extra=json_body(Fleet, _EXAMPLE))
def submit_fleet(body: Annotated[Any, decoded_body(max_keys=1_000_000, max_values=2_000_000)], submit: Submit) -> Job:
    """Queue the screening of a fleet. A gearbox that cannot be computed is listed in the result's `rejected`."""
    return submit(FLEET, body)


@router.post("/upload", status_code=202, responses=ACCEPTED, openapi_extra=_form_body(), dependencies=[UPLOAD])
def upload_fleet(upload: Annotated[_Upload, Depends(_upload)], submit: Submit) -> Job:
    """Queue the screening of a fleet table. The service opens no path, so every file that it names comes with it."""
    options = upload.options
    try:
        files = Uploads(upload.templates, upload.load_files, options.encoding)
        with table_from(upload.table.file, options.of_table()) as table:
            data = fleet_data(table, files, options)
    except InputError as error:
        # Only an error in a template names its file.
        raise (InputError(str(error), "template") if error.source else error.under("table")) from None
    name = plain_text(PurePosixPath(upload.table.filename or "").stem[:200]) or "Fleet"
    return submit(FLEET, data | {"name": name, "horizon_hours": options.horizon_hours, "by": options.by})


@router.get("/{job_id}", responses=json_answer("The page", FleetPage) | problems(404, 409))
def get_fleet_page(
    result: TheResult,
    offset: Annotated[int, Query(ge=0, le=10**9, description="How many of the riskiest to skip")] = 0,
    limit: Annotated[int, Query(ge=0, le=MAX_PAGE)] = 100,
    by: Annotated[str | None, Query(description="A further label by which to sum the expected failures")] = None,
) -> Response:
    """The result of a screening, with one page of its ranking. The totals are those of the whole fleet."""
    expected = result.expected_failures
    if by:
        label = label_named(by, list(dict.fromkeys(label for box in result.gearboxes for label in box.labels)))
        sums = expected.by_label | {label: by_label(result.gearboxes, label)}
        expected = expected.model_copy(update={"by_label": sums})
    end = offset + limit
    page = dict(result) | {"gearboxes": result.gearboxes[offset:end], "expected_failures": expected}
    content = FleetPage(**page, next_offset=end if end < result.screened else None).model_dump_json()
    return Response(content, media_type="application/json")


def _download(media_type: str) -> dict[int | str, dict[str, Any]]:
    content = {media_type: {"schema": {"type": "string", "format": "binary"}}}
    return {200: {"description": "The file", "content": content}, **problems(404, 409)}


def _attached(content: bytes, media_type: str, name: str) -> Response:
    return Response(content, media_type=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})


@router.get("/{job_id}/ranking.csv", response_class=Response, responses=_download("text/csv"))
def get_ranking_csv(result: TheResult) -> Response:
    """The whole ranking."""
    return _attached(ranking_csv(result), "text/csv", "ranking.csv")


@router.get("/{job_id}/ranking.xlsx", response_class=Response, responses=_download(_XLSX))
def get_ranking_xlsx(result: TheResult) -> Response:
    """The whole ranking, with sheets for the spares, the expected failures, the groups and the notes."""
    return _attached(ranking_xlsx(result), _XLSX, "ranking.xlsx")
