"""All that the queue knows of a kind of job."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import BaseModel

from gearlife.analyses import Procedure

Input = TypeVar("Input", bound=BaseModel)
Chunk = TypeVar("Chunk", bound=BaseModel)
Partial = TypeVar("Partial")


@dataclass(frozen=True)
class JobKind(Generic[Input, Chunk, Partial]):
    """A procedure of the library, and how to store what passes between its steps. A chunk takes about a second."""

    name: str
    parse: Callable[[Any], Input]
    """Checks a decoded request in full, or raises `InputError`."""
    input_model: type[Input]
    chunk_model: type[Chunk]
    result_model: type[BaseModel]
    procedure: Procedure[Input, Any, Partial, Any]
    dump_partial: Callable[[Partial], bytes]
    load_partial: Callable[[bytes], Partial]
    work_key: str
    """The key that a refusal names when the work is past the service's limit."""
    label: Callable[[Input], str]
    seed: Callable[[Input], int | None]
