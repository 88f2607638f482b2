"""The templates and load files that the rows of a fleet table name."""

import contextlib
import json
import os
import shutil
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple, TypeAlias

from gearlife.case.keys import with_keys
from gearlife.case.load import LOAD_FORMS
from gearlife.case.load_file import FileOptions
from gearlife.case.model import Case
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.io.files.documents import parse_document, read_document
from gearlife.io.files.opening import naming
from gearlife.io.loads import resolve_loads
from gearlife.io.reading import parse_case
from gearlife.population.gearbox import gearbox_of

Block: TypeAlias = dict[str, Any]

MOST_UPLOADED_LOADS = 2000
MOST_READINGS_OF_UPLOADS = 100


class BuiltOn(NamedTuple):
    """The names of a gearbox's template and of its own spectrum."""

    template: str
    spectrum: str | None


class _Load(NamedTuple):
    """A load block that names a file, as JSON, so that equal ones are read once."""

    block: str
    folder: Path | None


@dataclass(frozen=True)
class Template:
    """`data` is the case as written. Its load file, if any, is relative to `folder`, and is read with the rows'."""

    name: str
    data: Any
    source: str = ""
    folder: Path | None = None

    @property
    def load(self) -> Block:
        load = self.data.get("load") if isinstance(self.data, dict) else None
        return load if isinstance(load, dict) else {}

    def case(self, spectrum: Block | None = None) -> Case:
        data = {"name": PurePosixPath(self.name).stem} | self.data if isinstance(self.data, dict) else self.data
        if spectrum is not None:
            data["load"] = {key: value for key, value in self.load.items() if key != "file"} | spectrum
        with naming(self.source):
            case = parse_case(data, folder=self.folder)
            # A case may be fit for a rating only.
            gearbox_of(case)
        return case


class FleetFiles(ABC):
    """Each file is read once, even if it is faulty. `cases` and `spectra` are filled by `sources`."""

    def __init__(self, folder: Path | None, encoding: str | None) -> None:
        self.default: Template | None = None
        self.cases: dict[str, Case] = {}
        self.spectra: dict[str, Block] = {}
        self._folder, self._encoding = folder, encoding
        self._spectrum_names: dict[_Load, str] = {}

    @abstractmethod
    def _named(self, cell: str) -> Template: ...

    @abstractmethod
    def _resolved(self, loads: list[Block], folder: Path | None) -> Sequence[Block | InputError]: ...

    def sources(self, rows: Sequence[tuple[str, Block]], options: Block) -> list[BuiltOn | InputError]:
        """For each row's template cell and case keys. `options` hold for every load file.

        A fault in the default template is raised, unless it is in a load that some rows replace.
        """
        validated(FileOptions, options)
        wanted = [self._wanted(cell, values, options) for cell, values in rows]
        usable = [row for row in wanted if not isinstance(row, InputError)]
        templates = {template.name: template for template, _ in usable}
        # A template that leaves `where` to its rows has no one load of its own, and needs none.
        relied_on = {template.name for template, load in usable if load is None}
        own = {name: load for name in relied_on if (load := self._load(templates[name], {}, options))}
        loads = list(dict.fromkeys([*own.values(), *(load for _, load in usable if load)]))
        if options and usable and not loads:
            raise InputError("is for load files, but no gearbox has one; remove it", next(iter(options)))
        spectra = self._spectra(loads)

        faults: dict[str, InputError] = {}
        of_rows: dict[str, list[_Load | None]] = {name: [] for name in templates}
        for template, load in usable:
            of_rows[template.name].append(load)
        for name, template in templates.items():
            its = [own.get(name), *of_rows[name]]
            read = [found for load in its if load and not isinstance(found := spectra[load], InputError)]
            try:
                if name in own and not any(its[1:]) and isinstance(fault := spectra[own[name]], InputError):
                    raise fault.in_file(template.source)
                if name not in self.cases and (read or template.load.get("file") is None):
                    self.cases[name] = template.case(read[0] if template.load.get("file") is not None else None)
            except InputError as error:
                if template is self.default:
                    raise
                faults[name] = InputError(str(error), "template")

        def source(template: Template, load: _Load | None) -> BuiltOn | InputError:
            found = faults.get(template.name) or (spectra[its] if (its := load or own.get(template.name)) else {})
            if isinstance(found, InputError):
                return found
            return BuiltOn(template.name, self._spectrum_name(load, found) if load else None)

        return [row if isinstance(row, InputError) else source(*row) for row in wanted]

    def _document(self, read: Callable[..., Any], *source: Any) -> Any:
        """A table saved in a code page often goes with a template in UTF-8, so that is tried first."""
        if self._encoding:
            with contextlib.suppress(InputError):
                return read(*source, "utf-8", warn=True)
        return read(*source, self._encoding, warn=True)

    def _take_as_default(self, template: Template) -> None:
        """One without a load file is checked at once, before the table."""
        self.default = template
        if template.load.get("file") is None:
            self.cases[template.name] = template.case()

    def _wanted(self, cell: str, values: Block, options: Block) -> tuple[Template, _Load | None] | InputError:
        """The row's template, and its own load file; None where the template's load serves."""
        try:
            template = self._named(cell) if cell else self.default
            if template is None:
                raise InputError("is empty; name a case file, or give one for all rows with --template", "template")
            of_load = {key: value for key, value in values.items() if key.startswith("load.")}
            # A file with no speed column has taken the template's speed into its rows.
            is_own = any(is_file_key(key) or key == "load.speed_rpm" for key in of_load)
            return template, self._load(template, of_load, options) if is_own else None
        except InputError as error:
            return error

    def _load(self, template: Template, values: Block, options: Block) -> _Load | None:
        values, file = dict(values), template.load.get("file")
        if isinstance(values.get("load.file"), str):
            values["load.file.path"] = values.pop("load.file")
        of_file = {key.split(".", 2)[2]: values.pop(key) for key in list(values) if key.startswith("load.file.")}
        if of_file and "load.file" not in values:
            values["load.file"] = {} if file is None or (isinstance(file, list) and "path" in of_file) else file
        is_own = "path" in of_file or values.get("load.file", file) is not file
        load = with_keys({"load": template.load}, values)["load"]
        if (file := load.get("file")) is None:
            return None
        load = {key: load[key] for key in (*LOAD_FORMS, "speed_rpm") if key in load}
        entries = [_amended(entry, options, of_file) for entry in _listed(file)]
        load["file"] = entries if isinstance(file, list) else entries[0]
        return _Load(json.dumps(load, sort_keys=True), self._folder if is_own else template.folder or self._folder)

    def _spectra(self, loads: list[_Load]) -> dict[_Load, Block | InputError]:
        spectra: dict[_Load, Block | InputError] = {}
        for folder in dict.fromkeys(load.folder for load in loads):
            there = [load for load in loads if load.folder == folder]
            resolved = self._resolved([json.loads(load.block) for load in there], folder)
            for load, found in zip(there, resolved, strict=True):
                spectra[load] = (
                    found.under("load")
                    if isinstance(found, InputError)
                    else {key: found[key] for key in ("spectrum", "origin")}
                )
        return spectra

    def _spectrum_name(self, load: _Load, spectrum: Block) -> str:
        if load not in self._spectrum_names:
            file = json.loads(load.block)["file"]
            name = _file_name(file["path"])[:400] if isinstance(file, dict) else "load files"
            name = f"{name} ({len(self.spectra) + 1})" if name in self.spectra else name
            self._spectrum_names[load], self.spectra[name] = name, spectrum
        return self._spectrum_names[load]


class Folder(FleetFiles):
    """Files named relative to the table."""

    def __init__(self, folder: Path, default: Path | Case | None, encoding: str | None) -> None:
        super().__init__(folder, encoding)
        self._root = folder
        self._templates: dict[str, Template | InputError] = {}
        if isinstance(default, Case):
            self.default, self.cases["default"] = Template("default", default.model_dump(exclude_none=True)), default
        elif default is not None:
            template = Template(default.name, self._document(read_document, default), str(default), default.parent)
            self._templates[os.path.normpath(default.absolute())] = template
            self._take_as_default(template)

    def _named(self, cell: str) -> Template:
        name = cell.replace("\\", "/")
        path = self._root / name
        if (place := os.path.normpath(path.absolute())) not in self._templates:
            name = f"./{name}" if self.default and name == self.default.name else name
            try:
                self._templates[place] = Template(name, self._document(read_document, path), str(path), path.parent)
            except InputError as error:
                self._templates[place] = InputError(str(error), "template")
        if isinstance(template := self._templates[place], InputError):
            raise template.with_traceback(None)
        return template

    def _resolved(self, loads: list[Block], folder: Path | None) -> Sequence[Block | InputError]:
        return resolve_loads(loads, folder or self._root)


class Uploads(FleetFiles):
    """Files that came with the table, known by their names alone. The first template is the default."""

    def __init__(
        self, documents: Mapping[str, bytes], load_files: Mapping[str, IO[bytes]], encoding: str | None
    ) -> None:
        super().__init__(None, encoding)
        self._load_files = {_file_name(name): stream for name, stream in load_files.items()}
        self._templates = {
            _file_name(name): Template(_file_name(name), self._document(parse_document, content, name), name)
            for name, content in documents.items()
        }
        for template in reversed(self._templates.values()):
            self._take_as_default(template)

    def _named(self, cell: str) -> Template:
        if _file_name(cell) not in self._templates:
            raise InputError(f"{cell[:100]!r} was not uploaded; send that case file with the table", "template")
        return self._templates[_file_name(cell)]

    def _resolved(self, loads: list[Block], folder: Path | None) -> Sequence[Block | InputError]:
        """The reader gets copies in a folder of their own, and no path that a user wrote."""
        faults = [self._to_file_names(load) for load in loads]
        sent = [load for load, fault in zip(loads, faults, strict=True) if fault is None]
        # Only loads that differ in nothing but `where` share a reading.
        entries = [
            {"speed_rpm": load.get("speed_rpm")} | entry | {"where": None}
            for load in sent
            for entry in _listed(load["file"])
        ]
        readings = set(map(json.dumps, entries))
        if len(entries) > MOST_UPLOADED_LOADS or len(readings) > MOST_READINGS_OF_UPLOADS:
            raise InputError("has too many different loads for an upload; `gearlife fleet --url` reads them for you")
        with tempfile.TemporaryDirectory() as copies:
            for name in {entry["path"] for entry in entries}:
                with Path(copies, name).open("wb") as copy:
                    shutil.copyfileobj(self._load_files[name], copy)
            found = iter(resolve_loads(sent, Path(copies)))
        answers = [fault or next(found) for fault in faults]
        return [
            InputError(each.message.replace(copies + os.sep, ""), each.key) if isinstance(each, InputError) else each
            for each in answers
        ]

    def _to_file_names(self, load: Block) -> InputError | None:
        for entry in _listed(load["file"]):
            name = _file_name(str(entry.get("path", ""))) if isinstance(entry, dict) else ""
            if name not in self._load_files or name in ("", "..") or len(name.encode()) > 250:
                return InputError(
                    f"a path is not opened here; upload {repr(name[:100]) if name else 'the file'} with the table as "
                    "load_file, or let `gearlife fleet --url` read it for you",
                    "file.path",
                )
            entry["path"] = name
        return None


def is_file_key(key: str) -> bool:
    return f"{key}.".startswith("load.file.")


def _listed(file: Any) -> list[Any]:
    return file if isinstance(file, list) else [file]


def _amended(entry: Any, *changes: Block) -> Any:
    """An entry of `load.file`. A condition on one column leaves those on other columns in force."""
    entry = {"path": entry} if isinstance(entry, str) else entry
    if not isinstance(entry, dict):
        return entry
    blocks, where = (entry, *changes), dict[str, list[str]]()
    for block in (block for block in blocks if "where" in block):
        with under_key("load.file"):
            conditions = validated(FileOptions, {"where": block["where"]}).conditions
        where |= {column: [value for its, value in conditions if its == column] for column, _ in conditions}
    return {key: value for block in blocks for key, value in block.items()} | ({"where": where} if where else {})


def _file_name(path: str) -> str:
    return PurePosixPath(path.replace("\\", "/")).name
