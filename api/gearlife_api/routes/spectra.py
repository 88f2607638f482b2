"""Routes that take a load file."""

from collections.abc import AsyncIterator
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request
from starlette.datastructures import UploadFile

from gearlife.case import FileOptions, validated
from gearlife.errors import InputError
from gearlife.io import FileColumns, Spectrum, check_size, list_columns, read_spectrum_stream

MAX_UPLOAD_BYTES = 256 * 2**20

_REPEATABLE = ("where", "no_data")

router = APIRouter(prefix="/v1", tags=["Load files"])


def _form_body() -> dict[str, Any]:
    fields: dict[str, Any] = {"file": {"type": "string", "format": "binary", "description": "The load file itself"}}
    for name, schema in FileOptions.model_json_schema()["properties"].items():
        fields[name] = schema["anyOf"][0] | ({"description": schema["description"]} if "description" in schema else {})
    form = {"type": "object", "required": ["file"], "properties": fields, "additionalProperties": False}
    return {"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": form}}}}


async def _upload(request: Request) -> AsyncIterator[tuple[UploadFile, FileOptions]]:
    """The file, and the options from the form and the query. An empty field is one not given, as forms send it."""
    async with request.form(max_files=2, max_fields=100) as form:
        given: dict[str, Any] = {}
        for key, value in (*form.multi_items(), *request.query_params.multi_items()):
            if key in _REPEATABLE and value != "":
                given.setdefault(key, []).append(value if isinstance(value, str) else None)
            elif value != "" and given.setdefault(key, value) != value:
                raise InputError("is given twice; keep one", key[:100])
        file = given.pop("file", None)
        if not isinstance(file, UploadFile):
            raise InputError(
                "is missing; upload the file itself as multipart/form-data. No path is opened here", "file"
            )
        try:
            check_size(file.size or 0, MAX_UPLOAD_BYTES, "condense it with `gearlife spectrum`")
            yield file, validated(FileOptions, given)
        except InputError as error:
            raise (error if error.key else error.under("file")) from None


Upload = Annotated[tuple[UploadFile, FileOptions], Depends(_upload)]

_BODY = _form_body()


# Both routes are plain functions, which FastAPI runs in a thread, away from the event loop.
@router.post("/spectra", openapi_extra=_BODY)
def make_spectrum(upload: Upload) -> Spectrum:
    """Turn a load file into rows for `load.spectrum`, answered at once. Options may also be query parameters."""
    file, options = upload
    return read_spectrum_stream(file.file, file.filename or "upload", options)


@router.post("/spectra/columns", openapi_extra=_BODY)
def find_columns(upload: Upload) -> FileColumns:
    """A load file's columns, their units, and those that could be torque, power, speed or time."""
    file, options = upload
    return list_columns(file.file, file.filename or "upload", options)
