"""What every part of an input shares: no unknown keys, no NaN, no `true` for a number."""

import contextlib
from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, get_args, get_origin

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from gearlife.case.notation import written_value
from gearlife.errors import InputError
from gearlife.result.lasting import LastingModel

LARGEST_NUMBER = 1e12
_MOST_KEYS = 100


def _refuse_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise InputError(f"must be a number, not {str(value).lower()}")
    return value


def _refuse_huge(value: float) -> float:
    if abs(value) > LARGEST_NUMBER:
        raise InputError(f"{value:g} is too large for any gearbox; check the unit")
    return value


def _as_text(value: Any) -> Any:
    """YAML reads `name: 4711` as a number, and the user means a label."""
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def _refuse_controls(text: str) -> str:
    if any((character < " " and character not in "\t\n") or "\x7f" <= character <= "\x9f" for character in text):
        raise InputError("holds a control character; remove it")
    return text


def _plain_word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def option_spelling(value: Any) -> Any:
    """An option of several words, in any letter case, with spaces or hyphens, and with -ised for -ized."""
    if not isinstance(value, str):
        return value
    return value.strip().lower().replace("ised", "ized").replace("-", "_").replace(" ", "_")


NotAFlag = BeforeValidator(_refuse_flag)
AnyCase = BeforeValidator(_plain_word)

Number = Annotated[float, NotAFlag, AfterValidator(_refuse_huge)]
Positive = Annotated[float, Field(gt=0), NotAFlag, AfterValidator(_refuse_huge)]
NonNegative = Annotated[float, Field(ge=0), NotAFlag, AfterValidator(_refuse_huge)]
Label = Annotated[str, Field(max_length=500), BeforeValidator(_as_text), AfterValidator(_refuse_controls)]
FileWarnings = Annotated[
    tuple[Label, ...], Field(max_length=50, description="Filled in when a file is read: what may have been misread")
]


class Section(LastingModel):
    """A block of keys in an input file."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_early(cls, data: Any) -> Any:
        """pydantic would read `teeth: yes` as 1, and would check every entry of a huge list before its length.

        Text such as `58-62 HRC` is read here too, because only the block knows the key, and so the unit.
        """
        if not isinstance(data, dict):
            return data
        if len(data) > _MOST_KEYS:
            raise InputError(f"has {len(data)} keys; the known ones are {', '.join(cls.model_fields)}")
        read = {}
        for key, value in data.items():
            if isinstance(value, str | dict) and key in cls.model_fields:
                read[key] = _as_numbers(cls, key, value)
            elif isinstance(value, bool | list) and (field := cls.model_fields.get(key)):
                if isinstance(value, bool) and field.annotation not in (bool, bool | None):
                    raise InputError(f"cannot be {str(value).lower()}; give a value", key)
                most = next((limit.max_length for limit in field.metadata if hasattr(limit, "max_length")), None)
                if isinstance(value, list) and most and get_origin(field.annotation) and len(value) > most:
                    raise InputError(f"has {len(value)} entries; give at most {most}", key)
        return data | read if read else data


def leaf_types(annotation: Any) -> Iterator[Any]:
    arguments = get_args(annotation)
    if not arguments:
        yield annotation
    for argument in arguments:
        yield from leaf_types(argument)


@cache
def _takes(section: type[Section], key: str) -> tuple[bool, bool]:
    """Whether the key takes a number, and whether it takes a tolerance."""
    leaves = list(leaf_types(section.model_fields[key].annotation))
    return float in leaves, any(getattr(leaf, "__name__", "") == "Tolerance" for leaf in leaves)


def _as_numbers(section: type[Section], key: str, value: Any, is_parameter: bool = False) -> Any:
    """Reads a drawing's notation. What cannot be read stays text, and is reported together with all other faults."""
    takes_number, takes_tolerance = _takes(section, key)
    if isinstance(value, dict) and takes_tolerance and not is_parameter:
        return {name: _as_numbers(section, key, entry, is_parameter=True) for name, entry in value.items()}
    if isinstance(value, str) and takes_number:
        with contextlib.suppress(InputError):
            written = written_value(key, value)
            if isinstance(written, float) or (written and takes_tolerance and not is_parameter):
                return written
    return value
