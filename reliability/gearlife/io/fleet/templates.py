"""The templates and load files that the rows of a fleet table name."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

from gearlife.case.keys import with_keys
from gearlife.case.load import LOAD_FORMS
from gearlife.case.model import Case
from gearlife.errors import InputError, under_key
from gearlife.io.files.documents import parse_document, read_document
from gearlife.io.files.opening import naming
from gearlife.io.loads import resolve_load
from gearlife.io.reading import parse_case
from gearlife.population.gearbox import gearbox_of

T = TypeVar("T")


@dataclass(frozen=True)
class Template:
    """`data` is the case as written, whose load file, if any, is relative to `folder`."""

    name: str
    case: Case
    data: dict[str, Any]
    folder: Path | None = None


def _template(name: str, data: Any, source: str, folder: Path | None) -> Template:
    with naming(source):
        if isinstance(data, dict):
            data.setdefault("name", PurePosixPath(name).stem)
        case = parse_case(data, folder=folder)
        # A case may be fit for a rating only.
        gearbox_of(case)
    return Template(name, case, data, folder)


class Uploads:
    """Templates that came with the table; the first is the default. No path is ever opened."""

    def __init__(self, documents: Mapping[str, bytes]) -> None:
        self.spectra: dict[str, dict[str, Any]] = {}
        self._templates = {
            _file_name(name): _template(_file_name(name), parse_document(content, name), name, None)
            for name, content in documents.items()
        }

    def template(self, cell: str) -> Template:
        for name, template in self._templates.items():
            if not cell or _file_name(cell) == name:
                return template
        raise InputError(f"{cell[:100]!r} was not uploaded; send that case file with the table", "template")

    def spectrum(self, template: Template, values: dict[str, Any]) -> str | None:
        if file_keys := [key for key in values if is_file_key(key)]:
            raise InputError("a path is not opened here; `gearlife fleet --url` reads it for you", file_keys[0])
        return None


class Folder:
    """Files named relative to the table. Each is read once, even if it is faulty."""

    def __init__(self, folder: Path, default: Path | Case | None) -> None:
        self.spectra: dict[str, dict[str, Any]] = {}
        self._folder = folder
        self._templates: dict[str, Template | InputError] = {}
        self._spectrum_names: dict[str, str | InputError] = {}
        self._default: Template | None = None
        if isinstance(default, Case):
            self._default = Template("default", default, default.model_dump(exclude_none=True))
        elif default is not None:
            self._default = _template(default.name, read_document(default), str(default), default.parent)
            self._templates[os.path.normpath(default.absolute())] = self._default

    def template(self, cell: str) -> Template:
        if not cell:
            if self._default is None:
                raise InputError("is empty; name a case file, or give one for all rows with --template", "template")
            return self._default
        name = cell.replace("\\", "/")
        path = self._folder / name
        if (place := os.path.normpath(path.absolute())) not in self._templates:
            name = f"./{name}" if self._default and name == self._default.name else name
            try:
                self._templates[place] = _template(name, read_document(path), str(path), path.parent)
            except InputError as error:
                self._templates[place] = InputError(str(error), "template")
        return _unless_faulty(self._templates[place])

    def spectrum(self, template: Template, values: dict[str, Any]) -> str | None:
        """The name in `spectra` of the row's own load file; None where the template's load serves."""
        of_load = {key: value for key, value in values.items() if key.startswith("load.")}
        # A file with no speed column has taken the template's speed into its rows.
        if not any(is_file_key(key) or key == "load.speed_rpm" for key in of_load):
            return None
        data = template.data
        if isinstance(path := data["load"].get("file"), str):
            data = with_keys(data, {"load.file": {"path": path}})
        if isinstance(of_load.get("load.file"), str):
            of_load["load.file.path"] = of_load.pop("load.file")
        load = with_keys(data, of_load)["load"]
        if load.get("file") is None:
            return None
        is_own = "load.file" in of_load or "load.file.path" in of_load
        folder = self._folder if is_own else template.folder or self._folder
        load = {key: load[key] for key in (*LOAD_FORMS, "speed_rpm") if key in load}
        if (signature := json.dumps([load, str(folder)], sort_keys=True)) not in self._spectrum_names:
            self._spectrum_names[signature] = self._read_spectrum(load, folder)
        return _unless_faulty(self._spectrum_names[signature])

    def _read_spectrum(self, load: dict[str, Any], folder: Path) -> str | InputError:
        try:
            with under_key("load"):
                resolved = resolve_load(load, folder)
        except InputError as error:
            return error
        name = _file_name(load["file"]["path"]) if isinstance(load["file"], dict) else "load files"
        name = f"{name} ({len(self.spectra) + 1})" if name in self.spectra else name
        self.spectra[name] = {"spectrum": resolved["spectrum"], "origin": resolved["origin"]}
        return name


def is_file_key(key: str) -> bool:
    return f"{key}.".startswith("load.file.")


def _file_name(path: str) -> str:
    return PurePosixPath(path.replace("\\", "/")).name


def _unless_faulty(found: T | InputError) -> T:
    if isinstance(found, InputError):
        raise found.with_traceback(None)
    return found
