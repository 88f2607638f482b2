"""Traverses on their own, without a gear or a contact."""

import os
from collections.abc import Sequence
from pathlib import Path

from gearlife.case.heat_treatment import HeatTreatment
from gearlife.case.problems import validated
from gearlife.io.traverses.lab_file import read_lab_file
from gearlife.io.traverses.options import LabOptions
from gearlife.population.heat_treatment import layer_laws
from gearlife.result.traverses import TraverseSurvey


def survey_traverses(
    *paths: str | os.PathLike[str],
    treatment: str = "carburized",
    case_depth_hardness_hv: float | None = None,
    core_hardness_hv: float | None = None,
    **columns: str | Sequence[str] | None,
) -> TraverseSurvey:
    """The case depth, the best profile and the scatter between parts, from a laboratory's CSV or xlsx files.

    `core_hardness_hv` serves for a traverse that stops short of the core. Further keywords are those of a
    `hardness_file`, such as `depth_column`, `depth_unit` and `encoding`. `files` says what became of each column.
    Raises `InputError`.
    """
    options = validated(LabOptions, columns)
    files = [read_lab_file(Path(path), options) for path in paths]
    drawing = {
        "treatment": treatment,
        "case_depth_hardness_hv": case_depth_hardness_hv,
        "core_hardness_hv": core_hardness_hv,
        "hardness_traverses": [traverse for traverses, _ in files for traverse in traverses],
    }
    survey = layer_laws(validated(HeatTreatment, drawing)).survey
    assert survey is not None
    return survey.figures.model_copy(update={"files": [account for _, account in files]})
