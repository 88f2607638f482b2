"""What a user can say about a load file."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gearlife.case.schema import AnyCase, Label, NonNegative, NotAFlag, Positive, Section
from gearlife.errors import InputError

MAX_FILES = 500

NO_COLUMN = "none"

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": "space", "none": "\n"}

_RIVALS = (
    ("torque_column", "power_column"),
    ("torque_column", "power_unit"),
    ("torque_unit", "power_column"),
    ("torque_unit", "power_unit"),
    ("nominal_torque_nm", "nominal_power_kw"),
    ("nominal_torque_nm", "power_column"),
    ("nominal_power_kw", "torque_column"),
)


def _mark_by_name(value: Any) -> Any:
    names = {".": "point", ",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe", " ": "space"}
    return names.get(value, value) if isinstance(value, str) else value


def _conditions_as_text(value: Any) -> Any:
    """A mapping or a list becomes `A=1; B=2`, the form that a flag, a form field and a table cell can all hold."""
    if isinstance(value, dict):
        value = [f"{key}={one}" for key, its in value.items() for one in (its if isinstance(its, list) else [its])]
    return ("; ".join(map(str, value)) or None) if isinstance(value, list | tuple) else value


def _codes_as_list(value: Any) -> Any:
    if value is None or isinstance(value, dict):
        return value
    entries = value if isinstance(value, list | tuple) else [value]
    parts = [re.split(r"[,;]?\s+|;|,(?=-)", entry.strip()) if isinstance(entry, str) else [entry] for entry in entries]
    return [code for codes in parts for code in codes if not isinstance(code, str) or is_named(code)]


_MARK = BeforeValidator(_mark_by_name)


class FileOptions(Section):
    """A column is given by its name, or by its number counted from 1; `none` turns off one that would be found."""

    torque_column: Label | None = None
    torque_unit: Label | None = Field(None, description="Such as N m, kN m, lbf ft or lbf in")
    power_column: Label | None = Field(None, description="In place of torque")
    power_unit: Label | None = Field(None, description="Such as kW, MW or hp")
    speed_column: Label | None = None
    speed_unit: Label | None = Field(None, description="rpm, rad/s, rev/s or deg/s")
    speed_rpm: Annotated[float, Field(ge=-1e6, le=1e6)] | None = Field(None, description="For a file with no speed")
    time_column: Label | None = Field(None, description="The clock of a time series")
    time_unit: Label | None = Field(None, description="Of the time or share column: ms, s, min, h or d")
    share_column: Label | None = Field(None, description="The time at each row of a binned spectrum")
    cycles_column: Label | None = Field(None, description="The revolutions at each row of a binned spectrum")
    max_step_s: Positive | None = Field(None, description="A longer time step is a gap in the record")
    nominal_torque_nm: Positive | None = Field(None, description="The torque column holds factors on this")
    nominal_power_kw: Positive | None = Field(None, description="The power column holds factors on this")
    nominal_speed_rpm: Positive | None = Field(None, description="The speed column holds factors on this")
    sheet: Label | None = None
    separator: Annotated[Literal["comma", "semicolon", "tab", "pipe", "space", "none"], AnyCase, _MARK] | None = None
    decimal: Annotated[Literal["point", "comma"], AnyCase, _MARK] | None = None
    encoding: Label | None = Field(None, description="Of a text file, such as utf-8, gbk or windows-1250")
    where: Annotated[Label | None, BeforeValidator(_conditions_as_text)] = Field(
        None, description="COLUMN=VALUE: only those rows, such as one machine's"
    )
    no_data: Annotated[
        Annotated[tuple[Annotated[float, NotAFlag], ...], Field(max_length=20)] | None, BeforeValidator(_codes_as_list)
    ] = Field(None, description="Codes that stand for a missing value, such as -999")
    idle_rpm: NonNegative | None = Field(
        None, description="Below this speed, power gives no torque; a tenth of the usual speed unless given"
    )

    @property
    def conditions(self) -> list[tuple[str, str]]:
        """The column and the value of each part of `where`."""
        parts = [part.partition("=") for part in re.split(";(?=[^;=]*=)", self.where)] if self.where else []
        return [(column.strip(), value.removeprefix("=").strip().strip("'\"")) for column, _, value in parts]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for first, second in _RIVALS:
            if getattr(self, first) is not None and getattr(self, second) is not None:
                raise InputError(f"is given together with {first}; the load is either torque or power", second)
        weights = [key for key in ("time_column", "share_column", "cycles_column") if is_named(getattr(self, key))]
        if len(weights) > 1:
            raise InputError(f"is given together with {weights[0]}; keep one of them", weights[1])
        if self.speed_rpm is not None and abs(self.speed_rpm) < 1e-6:
            raise InputError("is 0; give the speed at which the torque acts", "speed_rpm")
        if not all(column and value for column, value in self.conditions):
            raise InputError("needs a column and a value, as in Turbine=T01", "where")
        return self


class LoadFile(FileOptions):
    """One entry of `load.file`."""

    path: Annotated[str, Field(min_length=1, max_length=4096)]
    weight: NonNegative | None = Field(None, description="This file's share of the time, among several")


def is_named(column: str | None) -> bool:
    return column is not None and column.strip().lower() != NO_COLUMN
