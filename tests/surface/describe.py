"""The public surface of the gearlife that is on the path, as plain data.

Commands, routes, settings and JSON all become shapes. A shape is a list of the forms that a value may take: the name
of a JSON type, {"is": value}, {"items": shape}, {"values": shape}, or {"object": name}. An object has `fields`, each
with a shape, and a list of those that are `required`.
"""

import ast
import dataclasses
import dis
import inspect
import pkgutil
import re
import typing
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import typer.main
from pydantic import BaseModel, TypeAdapter

import gearlife
from gearlife.case.schema import Section
from gearlife.result.parts import Record
from gearlife_api.app import ROUTES, create_app
from gearlife_api.cli.app import app as command_line
from gearlife_api.problem import Problem
from gearlife_workers.job import Job
from gearlife_workers.settings import Settings
from gearlife_workers.store.keys import KeyRecord

PACKAGES = ("gearlife", "gearlife_workers", "gearlife_api")
CHECKOUT = Path(gearlife.__file__).parents[2]

# The keys of `load.file` and `hardness_file`, and the `**options` of the functions that read such files.
_FILE_OPTIONS = ("FileOptions", "LoadFile", "LabOptions", "LabFile")


def source_files():
    return [file for name in PACKAGES for file in sorted(Path(import_module(name).__file__).parent.rglob("*.py"))]


def _ours(thing):
    return getattr(thing, "__module__", "").startswith("gearlife")


def _home(thing):
    return f"{thing.__module__}:{thing.__name__}"


def _exports(module):
    return {f"{module}:{name}" for name in getattr(import_module(module), "__all__", ())}


def _public_paths():
    paths = set().union(*map(_exports, (*PACKAGES, "gearlife.report", "gearlife_api.client")))
    for node in ast.parse((CHECKOUT / "examples/through_the_service.py").read_text(encoding="utf-8")).body:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("gearlife"):
            paths |= {f"{node.module}:{alias.name}" for alias in node.names}
    return paths


def _classes_in(annotation):
    """Our classes in a type, and in their fields: all that a pickle of it may name."""
    if isinstance(annotation, type) and _ours(annotation):
        yield annotation
        if issubclass(annotation, BaseModel):
            annotation.model_rebuild()
            for field in annotation.model_fields.values():
                yield from _classes_in(field.annotation)
    for argument in typing.get_args(annotation):
        yield from _classes_in(argument)


def public_names():
    """Each path that a program or a pickle may use, and the path of the definition."""
    public = {path: pkgutil.resolve_name(path) for path in _public_paths()}
    things = set(filter(_ours, public.values()))
    for thing in list(things):
        things.update(_classes_in(thing if isinstance(thing, type) else thing.__annotations__.get("return")))
    packages = (module.name for module in pkgutil.walk_packages(gearlife.__path__, "gearlife.") if module.ispkg)
    for path in set().union(*map(_exports, packages)):
        if pkgutil.resolve_name(path) in things:
            public[path] = pkgutil.resolve_name(path)
    public |= {_home(thing): thing for thing in things}
    public["gearlife.version:__version__"] = gearlife.__version__
    return {path: _home(thing) if _ours(thing) else "gearlife.version:__version__" for path, thing in public.items()}


def _parameters(function):
    return [
        [name, each.kind.name.lower(), each.default is each.empty and not each.kind.name.startswith("VAR")]
        for name, each in inspect.signature(function).parameters.items()
    ]


def definition(thing):
    """A function's or a class's members, with the parameters (name, kind, required) of each that can be called."""
    if not isinstance(thing, type):
        return {"()": _parameters(thing)} if callable(thing) else {}
    members = {}
    for base in reversed(thing.__mro__):
        if issubclass(base, Exception):
            members[f"base {base.__name__}"] = None
        for name, member in vars(base).items() if _ours(base) else ():
            if name == "__init__":
                stored = (step.argval for step in dis.get_instructions(member) if step.opname == "STORE_ATTR")
                members |= dict.fromkeys(attribute for attribute in stored if not attribute.startswith("_"))
            if name in ("__init__", "__enter__", "__exit__") or not name.startswith(("_", "model_")):
                members[name] = _parameters(getattr(thing, name)) if inspect.isroutine(member) else None
    if issubclass(thing, BaseModel):
        members |= dict.fromkeys(thing.model_fields)
    elif dataclasses.is_dataclass(thing):
        members |= dict.fromkeys(field.name for field in dataclasses.fields(thing))
    return members


class Shapes:
    """Turns JSON schemas into shapes, and keeps each object once."""

    def __init__(self):
        self.objects = {}

    def of_model(self, model, mode):
        schema = model.model_json_schema(mode=mode)
        return self.of(schema, schema.get("$defs", {}), model.__name__)

    def of(self, schema, definitions, name):
        if "$ref" in schema:
            name = schema["$ref"].rpartition("/")[2]
            return self.of(definitions[name], definitions, name)
        if choices := schema.get("anyOf") or schema.get("oneOf") or schema.get("prefixItems"):
            forms = [form for choice in choices for form in self.of(choice, definitions, name)]
            return [{"items": forms}] if "prefixItems" in schema else forms
        if "enum" in schema or "const" in schema:
            return [{"is": value} for value in schema.get("enum") or [schema["const"]]]
        if "properties" in schema:
            fields = {key: self.of(part, definitions, f"{name}.{key}") for key, part in schema["properties"].items()}
            return self.of_fields(name, fields, schema.get("required", ()))
        if "items" in schema:
            return [{"items": self.of(schema["items"], definitions, name)}]
        if isinstance(schema.get("additionalProperties"), dict):
            return [{"values": self.of(schema["additionalProperties"], definitions, name)}]
        return [schema.get("type", "any")]

    def of_fields(self, name, fields, required):
        entry = {"fields": fields, "required": sorted(required)}
        while self.objects.setdefault(name, entry) != entry:
            name += "'"
        return [{"object": name}]


def _command_shapes(command, name, shapes):
    fields, required, position = {}, [], 0
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            position += 1
            keys = [f"argument {position}"]
        else:
            keys = [*parameter.opts, *parameter.secondary_opts]
        shape = shapes.of(TypeAdapter(parameter.type_descriptor.annotation).json_schema(), {}, name)
        if parameter.multiple or parameter.nargs != 1:
            # What may be repeated may also be given once.
            shape = [*shape[0]["items"], *shape]
        fields |= dict.fromkeys(keys, shape)
        required += keys[:1] if parameter.required else []
    yield name, shapes.of_fields(name, fields, required)
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from _command_shapes(subcommand, f"{name} {word}", shapes)


def _route_shapes(shapes):
    inputs, answers = {}, {}
    for route in (route for group in ROUTES for route in group.router.routes):
        # Only our own page calls the routes below /page/.
        if not route.path.startswith("/page/"):
            inputs |= {f"{method} {route.path}": [] for method in getattr(route, "methods", ())}
    document = create_app(SimpleNamespace(settings=Settings.model_construct())).openapi()
    definitions = document["components"]["schemas"]

    def bodies(name, part):
        content = part.get("content", {})
        return {
            f"{name} {media}": shapes.of(body.get("schema", {}), definitions, name) for media, body in content.items()
        }

    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            name = f"{method.upper()} {path}"
            parameters = {f"{each['in']} {each['name']}": each for each in operation.get("parameters", ())}
            fields = {key: shapes.of(each["schema"], definitions, key) for key, each in parameters.items()}
            required = [key for key, each in parameters.items() if each.get("required")]
            required += ["body"] if operation.get("requestBody", {}).get("required") else []
            inputs[name] = shapes.of_fields(name, fields, required)
            inputs |= bodies(f"{name} body", operation.get("requestBody", {}))
            for status, response in operation["responses"].items():
                if status.startswith("2"):
                    answers |= bodies(f"{name} {status}", response) or {f"{name} {status}": []}
    return inputs, answers


def _descendants(model):
    for child in model.__subclasses__():
        yield child
        yield from _descendants(child)


def _environment_variables():
    read = r'environ(?:\.get\(|\[)"(\w+)"'
    names = {name for file in source_files() for name in re.findall(read, file.read_text(encoding="utf-8"))}
    return sorted(names | {Settings.model_config["env_prefix"] + name.upper() for name in Settings.model_fields})


def interfaces():
    """All of the surface but the Python names and the note codes."""
    shapes = Shapes()
    public = [getattr(gearlife, name) for name in gearlife.__all__]
    public.append(typing.get_type_hints(gearlife.read_spectrum)["return"])
    models = [thing for thing in public if isinstance(thing, type) and issubclass(thing, BaseModel)]
    sections = {model.__name__: model for model in _descendants(Section)}
    taken = [*(model for model in models if issubclass(model, Section)), *map(sections.get, _FILE_OPTIONS), Settings]
    given = [*(model for model in models if issubclass(model, Record)), Job, KeyRecord, Problem]
    inputs = {model.__name__: shapes.of_model(model, "validation") for model in taken}
    answers = {model.__name__: shapes.of_model(model, "serialization") for model in given}
    route_inputs, route_answers = _route_shapes(shapes)
    commands = dict(_command_shapes(typer.main.get_command(command_line), "gearlife", shapes))
    return {
        "inputs": inputs | commands | route_inputs,
        "answers": answers | route_answers,
        "objects": shapes.objects,
        "environment": _environment_variables(),
    }
