"""What a user can say about a laboratory's table."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gearlife.case.schema import AnyCase, Label, Section


def _as_list(value: Any) -> Any:
    return value if value is None or isinstance(value, list | tuple) else [value]


def _micro_as_u(value: Any) -> Any:
    return re.sub("[µμ]", "u", value) if isinstance(value, str) else value


class LabOptions(Section):
    """A column is given by its name, or by its number counted from 1."""

    depth_column: Label | None = None
    depth_unit: Annotated[Literal["mm", "um", "in"], AnyCase, BeforeValidator(_micro_as_u)] | None = None
    hardness_columns: Annotated[tuple[Label, ...] | None, BeforeValidator(_as_list)] = Field(
        None, description="One for each part"
    )
    part_column: Label | None = Field(None, description="Tells the parts apart, where one is listed below another")
    sheet: Label | None = None
    decimal: Annotated[Literal["point", "comma"], AnyCase] | None = None
    encoding: Label | None = None


class LabFile(LabOptions):
    """One entry of `hardness_file`."""

    path: Annotated[str, Field(min_length=1, max_length=4096)]
