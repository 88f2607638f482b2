"""Turns pydantic's findings into messages that name the key and the fix."""

import reprlib
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from gearlife.case.hints import unknown_key_message
from gearlife.case.notation import written_value
from gearlife.case.schema import leaf_types
from gearlife.case.units import unit_of
from gearlife.errors import InputError

MAX_REPORTED = 50

Model = TypeVar("Model", bound=BaseModel)

_MESSAGES = {
    "missing": "is missing; add it",
    "finite_number": "is {given}; give a finite number",
    "greater_than": "is {given}; it must be above {gt:g}",
    "greater_than_equal": "is {given}; it must be at least {ge:g}",
    "less_than": "is {given}; it must be below {lt:g}",
    "less_than_equal": "is {given}; it must be at most {le:.12g}",
    "float_parsing": "is {given}; give a number{in_unit}, with a decimal point",
    "float_type": "is {given}; give a number{in_unit}",
    "int_parsing": "is {given}; give a whole number",
    "int_type": "is {given}; give a whole number",
    "int_from_float": "is {given}; give a whole number",
    "literal_error": "is {given}; use {expected}",
    "string_type": "is {given}; give text, in quotes",
    "string_too_long": "is too long; use at most {max_length} characters",
    "too_short": "has {actual_length} entries; give at least {min_length}",
    "too_long": "has too many entries; give at most {max_length}",
    "tuple_type": "is {given}; give a list",
    "list_type": "is {given}; give a list",
    "model_type": "is {given}; give a block of keys and values",
    "dict_type": "is {given}; give a block of keys and values",
}


def validated(model: type[Model], data: Any) -> Model:
    """`data` as a `model`, or an `InputError` for its first fault, with the rest in `others`."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        findings = [finding for finding in error.errors(include_url=False) if not _is_an_echo(finding)]
        # A misspelt key also shows up as a missing one; the misspelling is the cause.
        findings.sort(key=lambda finding: finding["type"] != "extra_forbidden")
        first, *others = (_explain(model, finding) for finding in findings[:MAX_REPORTED])
        raise InputError(first.message, first.key, others=tuple(others)) from None


def _is_an_echo(finding: ErrorDetails) -> bool:
    """pydantic drops a list's bad entries and then finds the list too short."""
    return finding["type"] == "too_short" and len(finding["input"]) >= finding["ctx"]["min_length"]


def _explain(model: type[BaseModel], finding: ErrorDetails) -> InputError:
    key, known_keys = _follow(model, finding["loc"])
    context = finding.get("ctx", {})
    if isinstance(cause := context.get("error"), InputError):
        return cause.under(key)
    if finding["type"] == "extra_forbidden":
        return InputError(unknown_key_message(str(finding["loc"][-1]), known_keys), key)
    if finding["type"] not in _MESSAGES:
        return InputError(finding["msg"], key)
    given = "empty" if finding["input"] is None else reprlib.repr(finding["input"])
    unit = unit_of(key)
    message = _MESSAGES[finding["type"]].format(given=given, in_unit=f" in {unit.symbol}" if unit else "", **context)
    if finding["type"] in ("float_parsing", "float_type"):
        if finding["loc"][-1] == "Number" and not key.endswith(".force"):
            message += ", or a tolerance as {min: ..., max: ...}, or measurements as {samples: [...]}"
        message = _notation_fault(key, finding["input"], known_keys) or message
    return InputError(message if key else f"the input {message}", key)


def _notation_fault(key: str, given: Any, known_keys: list[str]) -> str | None:
    """Why text or a list is no number, where "give a number" would cost the user a tolerance or a unit."""
    if isinstance(given, str):
        try:
            given = written_value(key, given, known_keys)
        except InputError as error:
            return error.message
    if isinstance(given, dict) and {"min", "max"} <= given.keys():
        return "is a range, but this key takes one number, and has no scatter; give the value to calculate with"
    return None


def _follow(model: type[BaseModel], location: tuple[int | str, ...]) -> tuple[str, list[str]]:
    """The dotted key of a pydantic location, and the keys allowed beside its last part."""
    parts: list[str] = []
    known_keys: list[str] = []
    sections = [model]
    tagged = False
    for step in location:
        if isinstance(step, int):
            parts.append(str(step + 1))
        elif tagged:
            # pydantic names the form that it chose for the value: no key of the user's.
            sections, tagged = [section for section in sections if section.__name__ == step], False
        else:
            parts.append(step[:100])
            fields = sections[0].model_fields if sections else {}
            known_keys = list(fields)
            leaves = list(leaf_types(fields[step].annotation)) if step in fields else []
            sections = [leaf for leaf in leaves if isinstance(leaf, type) and issubclass(leaf, BaseModel)]
            tagged = len(sections) > 1 or (bool(sections) and float in leaves)
    return ".".join(parts), known_keys
