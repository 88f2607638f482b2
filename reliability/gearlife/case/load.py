"""The load on the gearbox."""

from math import pi
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from gearlife.case.distributions import Uncertain
from gearlife.case.schema import AnyCase, Label, NonNegative, Number, Section
from gearlife.errors import InputError

MAX_SPECTRUM_ROWS = 20_000
LOAD_FORMS = ("torque_nm", "power_kw", "spectrum", "file")
"""The keys of which a load gives one."""

_SLOWEST_RPM = 1e-6

Speed = Annotated[float, Field(ge=-1e6, le=1e6)]


class SpectrumRow(Section):
    """One level of a load spectrum. The sign of the torque picks the flank; that of the speed does not matter."""

    torque_nm: Number
    speed_rpm: Speed | None = Field(None, description="load.speed_rpm unless given")
    share: NonNegative = Field(description="Time at this level, in any unit")


class PowerRow(Section):
    """One level of a load spectrum, given by its power. The sign of the power picks the flank."""

    power_kw: Number
    speed_rpm: Speed | None = Field(None, description="load.speed_rpm unless given")
    share: NonNegative = Field(description="Time at this level, in any unit")

    @model_validator(mode="before")
    @classmethod
    def _without_torque(cls, data: Any) -> Any:
        if isinstance(data, dict) and "torque_nm" in data:
            raise InputError("is given together with power_kw; keep one of them", "torque_nm")
        return data


def _row_form(row: Any) -> str:
    has_power = any(str(key).lower().startswith("power") for key in row) if isinstance(row, dict) else False
    return "PowerRow" if has_power or isinstance(row, PowerRow) else "SpectrumRow"


AnyRow = Annotated[
    Annotated[SpectrumRow, Tag("SpectrumRow")] | Annotated[PowerRow, Tag("PowerRow")], Discriminator(_row_form)
]


def torque_per_kw_nm(speed_rpm: float) -> float:
    return 30_000 / (pi * abs(speed_rpm))


class Origin(Section):
    """Where a spectrum or a traverse was read from, kept so that results can say so."""

    description: Label
    warnings: tuple[Label, ...] = Field((), max_length=50)
    columns: tuple[Label, ...] = Field((), max_length=50, description="What became of the columns of each file")


class Load(Section):
    """A torque or a power at one speed, or a spectrum."""

    torque_nm: Uncertain | None = None
    power_kw: Uncertain | None = Field(None, description="In place of torque_nm")
    speed_rpm: Speed | None = None
    spectrum: tuple[AnyRow, ...] | None = Field(None, min_length=1, max_length=MAX_SPECTRUM_ROWS)
    origin: Origin | None = None
    shaft: Annotated[Literal["fast", "slow"], AnyCase] = Field("fast", description="The shaft that the load is on")
    ratio: float = Field(1.0, ge=1e-5, le=1e5, description="Speed of that shaft over the speed where it was measured")
    application_factor: Uncertain = Field(1.0, description="K_A")
    severity: Uncertain = Field(1.0, description="A factor on every torque that differs between units")

    @model_validator(mode="before")
    @classmethod
    def _refuse_paths(cls, data: Any) -> Any:
        if isinstance(data, dict) and "file" in data:
            raise InputError(
                "a path is not opened here; send the rows as load.spectrum. "
                "`gearlife submit` and `gearlife.load_case` read the file and do that for you",
                "file",
            )
        return data

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = [key for key in LOAD_FORMS if getattr(self, key, None) is not None]
        if not given:
            raise InputError("is missing; give torque_nm or power_kw with speed_rpm, or spectrum, or file", "torque_nm")
        if len(given) > 1:
            rival = "a spectrum or file" if given[1] == "spectrum" else given[1]
            raise InputError(f"is given together with {rival}; keep one of them", given[0])
        if self.spectrum is None:
            if self.speed_rpm is None or abs(self.speed_rpm) < _SLOWEST_RPM:
                raise InputError(f"is missing or 0; give the speed at which {given[0]} acts", "speed_rpm")
            return self
        for number, row in enumerate(self.spectrum, start=1):
            if row.speed_rpm is None and self.speed_rpm is None:
                raise InputError("is missing; add it, or give load.speed_rpm", f"spectrum.{number}.speed_rpm")
            if isinstance(row, PowerRow) and row.power_kw and abs(self.speed_of(row)) < _SLOWEST_RPM:
                raise InputError(
                    "gives no torque at a speed of 0; give this row's speed, or its torque_nm",
                    f"spectrum.{number}.power_kw",
                )
        if not any(row.share > 0 and abs(self.speed_of(row)) >= _SLOWEST_RPM for row in self.spectrum):
            raise InputError("never turns the gears; give a row with a share above 0 and a speed", "spectrum")
        return self

    @property
    def form(self) -> str:
        """The key that gives the load."""
        return next(key for key in LOAD_FORMS if getattr(self, key, None) is not None)

    def speed_of(self, row: SpectrumRow | PowerRow) -> float:
        return row.speed_rpm if row.speed_rpm is not None else self.speed_rpm or 0.0

    def torque_of(self, row: SpectrumRow | PowerRow) -> float:
        if isinstance(row, SpectrumRow):
            return row.torque_nm
        return row.power_kw * torque_per_kw_nm(self.speed_of(row)) if row.power_kw else 0.0
