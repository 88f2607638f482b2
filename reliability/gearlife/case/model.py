"""The case as a whole."""

from typing import Literal

from pydantic import Field

from gearlife.case.analysis import Analysis
from gearlife.case.load import Load
from gearlife.case.schema import FileWarnings, Label, Section
from gearlife.case.stage import Stage

MAX_STAGES = 8


class Case(Section):
    """One gearbox with its load. Stages are listed from the fast shaft to the slow one."""

    schema_version: Literal[1] = 1
    name: Label = "Gearbox"
    life_hours: float = Field(ge=1e-3, le=1e8, description="The required life")
    target_reliability: float = Field(0.99, gt=0, lt=1, description="At the required life, as a fraction")
    oil_viscosity_cst: float = Field(220.0, ge=1, le=10_000, description="At 40 °C")
    stages: tuple[Stage, ...] = Field(min_length=1, max_length=MAX_STAGES)
    load: Load
    analysis: Analysis = Field(default_factory=Analysis)
    file_warnings: FileWarnings = ()
