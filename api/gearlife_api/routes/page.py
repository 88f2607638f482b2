"""The web page, the API reference and their files. None needs a key, as none holds a user's data."""

import hashlib
import json
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import PurePosixPath
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response

from gearlife import Case
from gearlife.case import DEFAULT_HORIZON_HOURS, LoadFile
from gearlife.examples import example_names, example_summary, example_text
from gearlife.io import parse_document
from gearlife.report import STYLE_SOURCE
from gearlife.version import __version__
from gearlife_api.routes import fleets, page_data, spectra
from gearlife_api.service import TheService

_OURS_ALONE = (
    "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
# A report is fetched with the key and shown from a blob, which inherits this policy.
_PAGE_POLICY = (
    f"{_OURS_ALONE}; style-src 'self' {STYLE_SOURCE}; frame-src blob:; "
    "require-trusted-types-for 'script'; trusted-types 'none'"
)
_DOCS_POLICY = f"{_OURS_ALONE}; style-src 'self'"

_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_WEB = files("gearlife_api") / "web"
_FLEET_EXAMPLE = "fleet"

router = APIRouter(include_in_schema=False)


def _walk(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, Traversable]]:
    for entry in folder.iterdir():
        if entry.is_dir():
            yield from _walk(entry, f"{prefix}{entry.name}/")
        elif PurePosixPath(entry.name).suffix in _MEDIA_TYPES:
            yield prefix + entry.name, entry


@cache
def _static_files() -> dict[str, Traversable]:
    """A request picks from this table, so that it never supplies a path."""
    swagger = files("fastapi_offline") / "static"
    return dict(_walk(_WEB)) | {name: swagger / name for name in ("swagger-ui-bundle.js", "swagger-ui.css")}


def _revalidated(request: Request, content: bytes, media_type: str, policy: str = _OURS_ALONE) -> Response:
    """Browsers ask each time, so that after an upgrade they never mix two versions of the page."""
    tag = f'"{hashlib.sha256(content).hexdigest()[:32]}"'
    headers = {
        "ETag": tag,
        "Cache-Control": "no-cache",
        "Content-Security-Policy": policy,
        "Referrer-Policy": "same-origin",
    }
    if request.headers.get("if-none-match") == tag:
        return Response(status_code=304, headers=headers)
    return Response(content, media_type=media_type, headers=headers)


@cache
def _setup() -> dict[str, Any]:
    documents = {
        name: parse_document(example_text(name).encode(), f"{name}.yaml")
        for name in example_names()
        if name != _FLEET_EXAMPLE
    }
    return {
        "version": __version__,
        "case_schema": Case.model_json_schema(),
        "load_file_schema": LoadFile.model_json_schema(),
        "examples": {
            name: {"summary": example_summary(name), "case": document}
            for name, document in documents.items()
            if "stages" in document
        },
        "fleet": {"table": example_text(_FLEET_EXAMPLE), "horizon_hours": DEFAULT_HORIZON_HOURS},
        "max_bytes": {
            "case": page_data.MAX_DRAFT_BYTES,
            "load": spectra.MAX_UPLOAD_BYTES,
            "fleet": fleets.MAX_FLEET_BYTES,
        },
    }


@router.get("/")
def get_page(request: Request) -> Response:
    return _revalidated(request, (_WEB / "index.html").read_bytes(), "text/html", _PAGE_POLICY)


@router.get("/docs")
def get_docs(request: Request) -> Response:
    return _revalidated(request, (_WEB / "docs.html").read_bytes(), "text/html", _DOCS_POLICY)


@router.get("/static/setup.json")
def get_setup(request: Request, service: TheService) -> Response:
    """What the page builds itself from."""
    setup = _setup() | {"key_required": service.settings.require_key}
    return _revalidated(request, json.dumps(setup).encode(), "application/json")


@router.get("/static/{name:path}")
def get_static_file(request: Request, name: str) -> Response:
    file = _static_files().get(name)
    if file is None:
        raise HTTPException(404, "the page has no such file")
    return _revalidated(request, file.read_bytes(), _MEDIA_TYPES[PurePosixPath(name).suffix])
