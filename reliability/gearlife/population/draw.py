"""Draws units from points in the unit cube.

Every input has its own coordinate, whether or not it is uncertain. Two variants of a gearbox, given the same points,
therefore differ only by what was changed.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array, Pair
from gearlife.mechanics.gears.layer import Layer
from gearlife.population.gearbox import GEAR_NAMES, Gearbox
from gearlife.population.laws import Law

LEAST_APPLICATION_FACTOR = 0.01


@dataclass(frozen=True)
class StageUnits:
    """A `manufacturing_um` of None stands for the standard's design value."""

    manufacturing_um: Array | None
    layers: Pair[Layer]


@dataclass(frozen=True)
class Units:
    """A block of units. An input that is the same in all of them has one value.

    `load_points` picks each unit's torque under `interference`; `scatter_points` (modes, units) its material strength.
    """

    count: int
    load_points: Array
    severity: Array
    application_factor: Array
    stages: tuple[StageUnits, ...]
    scatter_points: Array
    clipped: NDArray[np.bool_]


def inputs_of(gearbox: Gearbox) -> dict[str, Law]:
    """The laws by case key, in the order of their coordinates. The load's comes before them, the modes' after."""
    laws = {"load.severity": gearbox.severity, "load.application_factor": gearbox.application_factor}
    for number, stage in enumerate(gearbox.stages, start=1):
        laws[f"stages.{number}.misalignment.manufacturing_um"] = stage.manufacturing_um
        for name, layer in zip(GEAR_NAMES, stage.layers, strict=True):
            laws |= {f"stages.{number}.{name}.{key}": law for key, law in layer.inputs.items()}
    return laws


def dimensions_of(gearbox: Gearbox) -> int:
    return 1 + len(inputs_of(gearbox)) + len(gearbox.modes)


def draw_units(gearbox: Gearbox, points: Array) -> Units:
    """`points` is (dimensions, units)."""
    laws = inputs_of(gearbox).values()
    values = (law.quantile(row) for law, row in zip(laws, points[1:], strict=False))
    return _units(gearbox, values, points[0], points[1 + len(laws) :], design_misalignment=False)


def mean_unit(gearbox: Gearbox) -> Units:
    """The unit of a rating: every input at its mean, but an uncertain misalignment at the standard's design value."""
    values = (np.array([law.mean]) for law in inputs_of(gearbox).values())
    return _units(gearbox, values, np.array([0.5]), np.full((len(gearbox.modes), 1), 0.5), design_misalignment=True)


def _units(
    gearbox: Gearbox, values: Iterator[Array], load_points: Array, scatter_points: Array, design_misalignment: bool
) -> Units:
    severity, application_factor = next(values), next(values)
    clipped = np.zeros(len(load_points), dtype=bool) | (severity < 0) | (application_factor < LEAST_APPLICATION_FACTOR)
    stages = []
    for stage in gearbox.stages:
        manufacturing_um = next(values)
        layers = []
        for laws in stage.layers:
            layer, impossible = laws.layer(*(next(values) for _ in laws.inputs))
            layers.append(layer)
            clipped |= impossible
        by_design = design_misalignment and not stage.manufacturing_um.is_fixed
        stages.append(StageUnits(None if by_design else manufacturing_um, Pair(*layers)))
    return Units(
        len(load_points),
        load_points,
        np.maximum(severity, 0),
        np.maximum(application_factor, LEAST_APPLICATION_FACTOR),
        tuple(stages),
        scatter_points,
        clipped,
    )
