"""A fleet as it is sent and stored: templates, and for each gearbox what differs from its template."""

import math
import re
from typing import Annotated, Any, Literal, Self, TypeAlias, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from gearlife.case.analysis import BelowKnee
from gearlife.case.keys import check_key
from gearlife.case.load import MAX_SPECTRUM_ROWS, AnyRow, Origin
from gearlife.case.model import Case
from gearlife.case.schema import Label, Number, Section
from gearlife.errors import InputError
from gearlife.result.columns import ColumnUse
from gearlife.result.fleet import FleetNote, Rejected

DEFAULT_HORIZON_HOURS = 8760.0
MAX_HOURS = 1e7
MAX_GEARBOXES = 100_000
MAX_COLUMNS = 500

Defaulted: TypeAlias = Literal["method", "below_knee", "standard"]
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


def plain_text(value: Any) -> Any:
    """A label is only carried along, so no gearbox is refused for what its label holds."""
    if value is None or isinstance(value, int | float | str):
        return _CONTROLS.sub(" ", "" if value is None else str(value).replace("\r\n", "\n"))
    return value


def _storable(value: Any) -> Any:
    """JSON would turn NaN and infinity into null, which keeps the template's value. As text, they are rejected."""
    if isinstance(value, dict):
        return {key: _storable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_storable(entry) for entry in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _known_keys(values: dict[str, Any]) -> dict[str, Any]:
    for key in values:
        check_key(key)
    return {key: _storable(value) for key, value in values.items() if value is not None}


def fleet_curve(method: str) -> BelowKnee:
    """The `below_knee` of a gearbox that states none. On a flat curve, age would do no harm."""
    return "haibach" if method == "damage" else "standard"


Text = Annotated[str, BeforeValidator(plain_text)]


class FleetGearbox(Section):
    """One gearbox in service."""

    id: Label
    hours: Number = Field(0.0, description="The time that it has survived")
    template: Label | None = Field(None, description="Unless given, the only template, or the one named `default`")
    labels: dict[Text, Text] = Field(default_factory=dict, max_length=MAX_COLUMNS)
    set: Annotated[dict[str, Any], AfterValidator(_known_keys)] = Field(
        default_factory=dict, max_length=MAX_COLUMNS, description="Case keys, such as stages.1.pinion.case_depth_mm"
    )
    spectrum: Label | None = Field(None, description="The name of one of `spectra`, in place of the template's load")
    row: int | None = Field(None, ge=1, description="Its row in the table that it came from")


class SharedSpectrum(Section):
    """A load that several gearboxes may share."""

    spectrum: tuple[AnyRow, ...] = Field(min_length=1, max_length=MAX_SPECTRUM_ROWS)
    origin: Origin | None = None


class Fleet(Section):
    """Gearboxes to screen. A template that names no method gets `damage`, and with it `haibach` unless it says."""

    schema_version: Literal[1] = 1
    name: Label = "Fleet"
    horizon_hours: float = Field(DEFAULT_HORIZON_HOURS, ge=1e-3, le=MAX_HOURS)
    templates: dict[Label, Case]
    spectra: dict[Label, SharedSpectrum] = Field(default_factory=dict)
    gearboxes: tuple[FleetGearbox, ...] = Field(max_length=MAX_GEARBOXES)
    by: tuple[Text, ...] = Field((), max_length=10, description="Labels by which to sum the expected failures")
    rejected: tuple[Rejected, ...] = Field(
        (), max_length=MAX_GEARBOXES, description="Rows of the table that could not be read; the result repeats them"
    )
    columns: tuple[ColumnUse, ...] = Field(
        (), max_length=MAX_COLUMNS, description="What became of each column of the table; the result repeats them"
    )
    warnings: tuple[FleetNote, ...] = Field(
        (), max_length=2 * MAX_COLUMNS, description="Doubts about how the table was read; the result repeats them"
    )
    defaulted: dict[Label, tuple[Defaulted, ...]] = Field(
        default_factory=dict, description="Filled in by gearlife: the keys of analysis that each template left out"
    )

    @model_validator(mode="after")
    def _fleet_defaults(self) -> Self:
        """Under `interference` the survivors are the lightly loaded gearboxes, so a fleet does not default to it."""
        for name, case in self.templates.items():
            stated = case.analysis.model_fields_set
            method = case.analysis.method if "method" in stated else "damage"
            defaults = {"method": method, "below_knee": fleet_curve(method), "standard": case.analysis.standard}
            if left_out := {key: value for key, value in defaults.items() if key not in stated}:
                self.templates[name] = case.model_copy(update={"analysis": case.analysis.model_copy(update=left_out)})
                self.defaulted[name] = tuple(key for key in get_args(Defaulted) if key in left_out)
        return self


def label_named(name: str, labels: list[str]) -> str:
    """The label as the fleet spells it. `template` is one too."""
    for label in (*labels, "template"):
        if label == name or (name not in labels and label.casefold() == name.strip().casefold()):
            return label
    raise InputError(f"{name[:60]!r} is not a label; use one of {', '.join([*labels[:30], 'template'])}", "by")
