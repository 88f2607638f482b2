"""The case as a whole."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, SerializationInfo, SerializerFunctionWrapHandler, model_serializer, model_validator

from gearlife.case.analysis import Analysis, MethodName
from gearlife.case.load import Load
from gearlife.case.planetary import AnyStage
from gearlife.case.schema import FileWarnings, Label, Section
from gearlife.case.stage import Toothing

MAX_STAGES = 8


class Case(Section):
    """One gearbox with its load. Stages are listed from the fast shaft to the slow one."""

    schema_version: Literal[1] = 1
    name: Label = "Gearbox"
    life_hours: float = Field(ge=1e-3, le=1e8, description="The required life")
    target_reliability: float = Field(0.99, gt=0, lt=1, description="At the required life, as a fraction")
    oil_viscosity_cst: float = Field(220.0, ge=1, le=10_000, description="At 40 °C")
    stages: tuple[AnyStage, ...] = Field(min_length=1, max_length=MAX_STAGES)
    load: Load
    analysis: Analysis = Field(default_factory=Analysis)
    file_warnings: FileWarnings = ()

    def _usual_analysis(self) -> dict[str, str]:
        # Only ISO rates an internal gear.
        internal = any(isinstance(stage, Toothing) and stage.has_internal_gear for stage in self.stages)
        return {"method": usual_method(bool(self.load.spectrum)), "standard": "iso" if internal else "gost"}

    @model_validator(mode="after")
    def _defaults_follow_the_case(self) -> Self:
        vars(self)["analysis"] = self.analysis.defaulting(**self._usual_analysis())
        return self

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """As pydantic's, but a method or a standard that was not stated follows the change."""
        copy = super().model_copy(update=update, deep=deep)
        changed = update and update.keys() & {"load", "stages", "analysis"}
        if changed and isinstance(copy.load, Load) and isinstance(copy.analysis, Analysis):
            vars(copy)["analysis"] = copy.analysis.defaulting(**copy._usual_analysis())
        return copy

    # With a return type, pydantic would drop the case's own schema of what it writes.
    @model_serializer(mode="wrap")
    def _dump(self, handler: SerializerFunctionWrapHandler, info: SerializationInfo):  # type: ignore[no-untyped-def]
        """Under `exclude_defaults`, the method and the standard are left out just where the case gives them again."""
        data = handler(self)
        if info.exclude_defaults and info.include is None and info.exclude is None:
            usual = self._usual_analysis()
            analysis = {key: value for key, value in data.pop("analysis", {}).items() if key not in usual}
            analysis |= {key: own for key, value in usual.items() if (own := getattr(self.analysis, key)) != value}
            if analysis:
                data["analysis"] = analysis
        return data


def usual_method(has_spectrum: bool) -> MethodName:
    """Every gearbox meets a whole spectrum. A torque distribution says how gearboxes differ."""
    return "damage" if has_spectrum else "interference"


def digest_of(case: Case) -> str:
    """Of the values that differ from their defaults, so that a new key changes no digest.

    Where a load file lay, and what a reader said of a file, have no effect on a number.
    """
    data = case.model_dump(mode="json", exclude_defaults=True)
    data["load"].pop("origin", None)
    data.pop("file_warnings", None)
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()
