"""A stepped shaft as an Euler-Bernoulli beam on two elastic bearings, in N and mm.

A vector across the shaft is a complex number, so one sum covers both planes. Its angle runs clockwise as seen from
the left end.
"""

from dataclasses import dataclass
from math import pi, sqrt
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.case.shaft import ShaftBody

STEEL_MODULUS_MPA = 206_000.0

Vectors: TypeAlias = NDArray[np.complex128]


@dataclass(frozen=True)
class PointLoad:
    """A force, and a couple that by itself would tip the shaft's right side towards its direction."""

    position_mm: float
    force_n: Vectors
    couple_n_mm: Vectors


class Beam:
    """What one load does to a shaft. Places lie along the last axis of an answer, and the load's axes before it."""

    def __init__(self, body: ShaftBody) -> None:
        self._step_ends_mm = np.cumsum([step.length_mm for step in body.steps])
        self._rigidity_n_mm2 = np.array(
            [STEEL_MODULUS_MPA * pi * (step.diameter_mm**4 - step.bore_mm**4) / 64 for step in body.steps]
        )
        self._bearings_mm = np.array([bearing.position_mm for bearing in body.bearings])
        self._give_mm_n = np.array([1e-3 / (bearing.stiffness_n_um or np.inf) for bearing in body.bearings])

    def reactions_n(self, load: PointLoad) -> Vectors:
        """The force of each bearing on the shaft, from the balance of moments about the other."""
        other_mm = self._bearings_mm[::-1]
        moment_n_mm = load.force_n * (load.position_mm - other_mm) + load.couple_n_mm
        return np.asarray(moment_n_mm / (other_mm - self._bearings_mm))

    def bending_n_mm(self, load: PointLoad, places_mm: Array) -> Vectors:
        """The moment of all that lies to the left of each place."""
        beyond_mm = places_mm - load.position_mm
        of_load = (load.force_n * beyond_mm - load.couple_n_mm) * (beyond_mm > 0)
        return np.asarray(of_load + self.reactions_n(load) @ np.maximum(places_mm - self._bearings_mm[:, None], 0))

    def slope(self, load: PointLoad, place_mm: float) -> Vectors:
        """In radians, by the virtual work of a unit couple at that place."""
        probe = PointLoad(place_mm, np.zeros(1, complex), np.ones(1, complex))
        edges_mm = np.unique([0, *self._step_ends_mm, *self._bearings_mm, load.position_mm, place_mm])
        middle_mm, half_mm = (edges_mm[1:] + edges_mm[:-1]) / 2, np.diff(edges_mm) / 2
        weight = half_mm / self._rigidity_n_mm2[np.searchsorted(self._step_ends_mm[:-1], middle_mm)]
        # Both moments are straight between edges, so two Gauss points integrate their product exactly.
        points_mm = np.concatenate([middle_mm - half_mm / sqrt(3), middle_mm + half_mm / sqrt(3)])
        of_shaft = self.bending_n_mm(load, points_mm) @ (self.bending_n_mm(probe, points_mm) * np.tile(weight, 2))
        of_bearings = self.reactions_n(load) @ (self.reactions_n(probe) * self._give_mm_n)
        return np.asarray(of_shaft + of_bearings)[..., None]
