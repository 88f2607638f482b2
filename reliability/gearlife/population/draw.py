"""Draws units from points in the unit cube.

Every input has its own coordinate, whether or not it is uncertain. Two variants of a gearbox, given the same points,
therefore differ only by what was changed.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array, Pair
from gearlife.mechanics.gears.layer import Layer
from gearlife.population.gearbox import Gearbox
from gearlife.population.laws import Law
from gearlife.population.load_sharing import DRAW_MARK, Sharing
from gearlife.population.parts import MeshModel, Part

LEAST_APPLICATION_FACTOR = 0.01


@dataclass(frozen=True)
class Units:
    """A block of units. An input that is the same in all of them has one value.

    `load_points` picks each unit's torque under `interference`, and under `damage` how soon it meets a rare load.
    `scatter_points` (modes, units) picks its material strength.
    A `manufacturing_um` of None stands for the standard's design value. `sharing` is what each planetary stage's load
    sharing has drawn.
    """

    count: int
    load_points: Array
    severity: Array
    application_factor: Array
    manufacturing_um: Mapping[MeshModel, Array | None]
    layers: Mapping[Part, Layer]
    sharing: Mapping[Sharing, Array]
    scatter_points: Array
    clipped: NDArray[np.bool_]

    def layers_in(self, mesh: MeshModel) -> Pair[Layer]:
        return mesh.parts.map(self.layers.__getitem__)


def inputs_of(gearbox: Gearbox) -> dict[str, Law]:
    """The laws by case key, in the order of their coordinates. The load's comes before them, the modes' after.

    Where one key has several draws, `case_key` gives it back.
    """
    laws = {"load.severity": gearbox.severity, "load.application_factor": gearbox.application_factor}
    for mesh in gearbox.meshes:
        laws[_misalignment_input(mesh)] = mesh.manufacturing_um
        for part in mesh.parts:
            laws |= {f"{part.key}.{key}": law for key, law in part.laws.inputs.items()}
    for sharing in gearbox.sharings:
        laws |= sharing.inputs
    return laws


def case_key(name: str) -> str:
    """Of an input."""
    return name.partition(DRAW_MARK)[0]


def _misalignment_input(mesh: MeshModel) -> str:
    """The two meshes of an idler share a key, and each has its own draw."""
    return misalignment_key(mesh) + (f"{DRAW_MARK}{mesh.name}" if mesh.name else "")


def misalignment_key(mesh: MeshModel) -> str:
    return f"{mesh.key}.misalignment.manufacturing_um"


def dimensions_of(gearbox: Gearbox) -> int:
    return 1 + len(inputs_of(gearbox)) + len(gearbox.modes)


def draw_units(gearbox: Gearbox, points: Array) -> Units:
    """`points` is (dimensions, units)."""
    laws = inputs_of(gearbox)
    values = {key: law.quantile(row) for (key, law), row in zip(laws.items(), points[1:], strict=False)}
    return _units(gearbox, values, points[0], points[1 + len(laws) :])


def mean_unit(gearbox: Gearbox) -> Units:
    """The unit of a rating: every input at its mean, but misalignments and pin errors at their rated values."""
    values = {key: np.array([law.mean]) for key, law in inputs_of(gearbox).items()}
    unit = _units(gearbox, values, np.array([0.5]), np.full((len(gearbox.modes), 1), 0.5))
    rated_um = {
        mesh: None if (um := mesh.rated_manufacturing_um) is None else np.array([um]) for mesh in gearbox.meshes
    }
    return replace(unit, manufacturing_um=rated_um, sharing={each: each.rated for each in gearbox.sharings})


def _units(gearbox: Gearbox, values: Mapping[str, Array], load_points: Array, scatter_points: Array) -> Units:
    severity, application_factor = values["load.severity"], values["load.application_factor"]
    clipped = np.zeros(len(load_points), dtype=bool) | (severity < 0) | (application_factor < LEAST_APPLICATION_FACTOR)
    manufacturing_um = {mesh: values[_misalignment_input(mesh)] for mesh in gearbox.meshes}
    layers = {}
    for part in gearbox.parts:
        layers[part], impossible = part.laws.layer(*(values[f"{part.key}.{key}"] for key in part.laws.inputs))
        clipped |= impossible
    sharing = {}
    for each in gearbox.sharings:
        sharing[each], impossible = each.drawn(values)
        clipped |= impossible
    return Units(
        len(load_points),
        load_points,
        np.maximum(severity, 0),
        np.maximum(application_factor, LEAST_APPLICATION_FACTOR),
        manufacturing_um,
        layers,
        sharing,
        scatter_points,
        clipped,
    )
