"""Dotted keys into a case, such as `stages.1.pinion.case_depth_mm`. Lists are counted from 1."""

import difflib
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel

from gearlife.case.hints import hint_of, unknown_key_message
from gearlife.case.load import LOAD_FORMS, Load
from gearlife.case.load_file import LoadFile
from gearlife.case.model import Case
from gearlife.case.stage import GEAR_KEYS
from gearlife.case.units import PARAMETERS
from gearlife.errors import InputError

MAX_KEY_LENGTH = 200

_RIVALS = {
    "surface_hardness_hv": ("surface_hardness_hrc", "surface_hardness_hb"),
    "surface_hardness_hrc": ("surface_hardness_hv", "surface_hardness_hb"),
    "surface_hardness_hb": ("surface_hardness_hv", "surface_hardness_hrc"),
    "core_hardness_hv": ("core_hardness_hrc",),
    "core_hardness_hrc": ("core_hardness_hv",),
    "factor": ("pin_error_um", "pin_stiffness_n_per_um", "floating"),
    "pin_error_um": ("factor",),
}
_LOAD_RIVALS = {form: (*(other for other in LOAD_FORMS if other != form), "origin") for form in LOAD_FORMS}


def with_keys(data: dict[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Raw case data with these keys set. `data` is left as it is, and shares the untouched blocks with the answer.

    A hardness on one scale drops the other scales', and one form of load or of load sharing drops the others. A new
    `distribution` that comes with parameters replaces the old law whole. Where `values` itself holds two rivals both
    stay, so that the check of the case names them.
    """
    for key in values:
        check_key(key)
    changed = data
    # Short keys go first, so that `a.b` amends a block that `a` has just set.
    for key in sorted(values, key=lambda key: key.count(".")):
        if ".".join([*key.split(".")[:3], "teeth"]) not in values:
            refuse_absent_gear(changed, key)
        changed = _with(changed, key.split("."), 0, values)
    return dict(changed)


def refuse_absent_gear(data: dict[str, Any], key: str) -> None:
    """Raises an `InputError` for a key of a gear that a stage, which has its own gears, does not have."""
    parts = key.split(".")
    if len(parts) < 4 or parts[0] != "stages" or parts[2] not in GEAR_KEYS:
        return
    stage = value_at(data, f"stages.{parts[1]}")
    gears = [name for name in GEAR_KEYS if isinstance(stage, dict) and stage.get(name)]
    if len(gears) > 1 and parts[2] not in gears:
        raise InputError(f"stage {parts[1]} has no {parts[2]}; name one of its gears: {', '.join(gears)}", key)


def value_at(data: dict[str, Any], key: str) -> Any:
    """What raw case data holds at a key; None where it leaves the key out."""
    check_key(key)
    value: Any = data
    for part in key.split("."):
        if isinstance(value, list | tuple) and part.isdigit() and int(part) <= len(value):
            value = value[int(part) - 1]
        elif isinstance(value, dict):
            value = value.get(part)
        else:
            return None
    return value


def check_key(key: str) -> None:
    """Raises an `InputError`, with the nearest known key, unless some case could hold this one."""
    types_at(key)


@lru_cache(maxsize=1024)
def types_at(key: str) -> frozenset[Any]:
    """What the key takes: some of `float`, `int`, `bool`, `str`, `list` and `dict`."""
    kinds = set()
    for form in _forms_at(key[:MAX_KEY_LENGTH]):
        if get_origin(form) is Literal:
            kinds |= {type(choice) for choice in get_args(form)}
        else:
            kinds.add(list if get_origin(form) is tuple else dict if _fields_of(form) else form)
    return frozenset(kinds - {type(None)})


def nearest_key(name: str, cutoff: float = 0.6) -> str | None:
    """The known key that `name` most resembles, whole or by its end."""
    name = name.strip().lower()[:MAX_KEY_LENGTH]
    stage = next((part for part in name.split(".") if _is_position(part)), "1")
    keys = [key.replace("stages.1.", f"stages.{stage}.") for key in _known_keys()]
    by_end = [key for key in keys if f".{key}".endswith(f".{name}")]
    # A value that is meant for a whole input must not be sent to its `min` or `sd`.
    keys = [key for key in keys if key.count(".") <= name.count(".") or key.rpartition(".")[2] not in PARAMETERS]
    return next(iter(by_end or difflib.get_close_matches(name, keys, n=1, cutoff=cutoff)), None)


def _with(block: Any, parts: list[str], depth: int, values: Mapping[str, Any]) -> Any:
    if depth == len(parts):
        return values[".".join(parts)]
    part, above = parts[depth], ".".join(parts[:depth])
    if part.isdigit():
        entries = list(block) if isinstance(block, list | tuple) else []
        if int(part) > len(entries):
            raise InputError(f"the case has {len(entries)} under {above}; count them from 1", ".".join(parts))
        entries[int(part) - 1] = _with(entries[int(part) - 1], parts, depth + 1, values)
        return entries
    if above in values and not isinstance(values[above], dict):
        raise InputError(f"is given together with {above}; keep one of them", ".".join(parts))

    def is_set(name: str) -> bool:
        return any(f"{key}.".startswith(f"{above}.{name}.") for key in values)

    keys = dict(block) if isinstance(block, dict) else {}
    rivals = (_LOAD_RIVALS if above.partition(".")[0] == "load" else _RIVALS).get(part, ())
    if part == "distribution" and values[".".join(parts)] != keys.get(part):
        # The limits of a tolerance would otherwise live on, and cut the new law off.
        with_parameters = sum(key.startswith(f"{above}.") for key in values) > 1
        rivals = tuple(keys) if with_parameters else ()
    keys = {name: value for name, value in keys.items() if name not in rivals or is_set(name)}
    return keys | {part: _with(keys.get(part), parts, depth + 1, values)}


def _forms_at(key: str) -> list[Any]:
    parts = key.split(".")
    forms: list[Any] = [Case]
    for depth, part in enumerate(parts):
        entries = [entry for form in forms if get_origin(form) is tuple for entry in _forms_of(get_args(form)[0])]
        fields = [_fields_of(form) for form in forms]
        named = [form for block in fields if part in block for form in _forms_of(block[part])]
        if entries and _is_position(part):
            forms = entries
        elif named:
            forms = named
        else:
            above, known = ".".join(parts[:depth]), list(dict.fromkeys(name for block in fields for name in block))
            if entries:
                raise InputError(f"is not a known key; {above} is a list, counted from 1 as in {above}.1", key)
            if nearest := nearest_key(key):
                raise InputError(hint_of(key, nearest, keys_beside(nearest)), key)
            raise InputError(unknown_key_message(part, known) if known else f"{above} has no keys below it", key)
    return forms


def keys_beside(key: str) -> list[str]:
    """All the keys of the block that holds this one."""
    above, dot, _ = key.rpartition(".")
    return [above + dot + name for form in (_forms_at(above) if above else [Case]) for name in _fields_of(form)]


def _is_position(part: str) -> bool:
    return part.isascii() and part.isdigit() and not part.startswith("0") and len(part) < 7


def _forms_of(annotation: Any) -> Iterator[Any]:
    """The alternatives of a union, without their annotations."""
    origin = get_origin(annotation)
    if origin is Annotated:
        yield from _forms_of(get_args(annotation)[0])
    elif origin in (None, Literal, tuple):
        yield annotation
    else:
        for alternative in get_args(annotation):
            yield from _forms_of(alternative)


def _fields_of(form: Any) -> dict[str, Any]:
    if not (isinstance(form, type) and issubclass(form, BaseModel)):
        return {}
    fields: dict[str, Any] = {name: field.annotation for name, field in form.model_fields.items()}
    # `load.file` is no field of a case, because it has become `load.spectrum` by the time a case is checked.
    return fields | {"file": LoadFile} if form is Load else fields


@cache
def _known_keys() -> tuple[str, ...]:
    def below(annotation: Any, key: str) -> Iterator[str]:
        yield key
        for form in _forms_of(annotation):
            if get_origin(form) is tuple:
                yield from below(get_args(form)[0], f"{key}.1")
            for name, field in _fields_of(form).items():
                yield from below(field, f"{key}.{name}")

    return tuple(sorted(dict.fromkeys(key[1:] for key in below(Case, "") if key), key=lambda key: key.count(".")))
