"""What a user can say about a load file."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gearlife.case.schema import AnyCase, Label, NonNegative, Positive, Section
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
        return self


class LoadFile(FileOptions):
    """One entry of `load.file`."""

    path: Annotated[str, Field(min_length=1, max_length=4096)]
    weight: NonNegative | None = Field(None, description="This file's share of the time, among several")


def is_named(column: str | None) -> bool:
    return column is not None and column.strip().lower() != NO_COLUMN
