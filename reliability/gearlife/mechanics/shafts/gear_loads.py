"""What a mesh does to the shaft of an external gear."""

from dataclasses import dataclass
from math import tan

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.shafts.beam import Beam, PointLoad, Vectors
from gearlife.mechanics.shafts.unstated import Unstated


@dataclass(frozen=True)
class SeatedGear:
    """A gear under load, in a frame that has its mate at angle 0.

    The radius and both angles (radians) are at the working pitch circle, and the pressure angle is transverse.
    `torque_nm` is the mate's on this gear, positive clockwise from the left. `hand` is +1 for right and -1 for left.
    """

    position_mm: float
    radius_mm: float
    pressure_angle: float
    helix_angle: float
    torque_nm: Array
    hand: Array

    @property
    def tangential_force_n(self) -> Array:
        return 1000 * self.torque_nm / self.radius_mm

    @property
    def radial_force_n(self) -> Array:
        """Away from the mate."""
        return np.abs(self.tangential_force_n) * tan(self.pressure_angle)

    @property
    def axial_force_n(self) -> Array:
        """To the right. A right-hand tooth winds clockwise as it runs to the right, and the force is square to it."""
        return -self.hand * self.tangential_force_n * tan(self.helix_angle)

    @property
    def load(self) -> PointLoad:
        """The thrust acts at the pitch point, so pushing to the right tips the right side away from the mate."""
        force_n = np.asarray(1j * self.tangential_force_n - self.radial_force_n, complex)
        return PointLoad(self.position_mm, force_n, np.asarray(-self.axial_force_n * self.radius_mm, complex))


@dataclass(frozen=True)
class Neighbour:
    """The shaft's other gear, whose mate lies `angle_deg` clockwise of the first one's. `key` states that angle."""

    gear: SeatedGear
    angle_deg: float | None
    key: str


def tilt(beam: Beam, gear: SeatedGear, neighbour: Neighbour | None, unstated: Unstated) -> Array:
    """The gear's tilt in its plane of action, in radians. Positive where its right end draws back from the mate.

    It is the slope at the middle of the face. The sag and twist within the face are no part of it.
    """
    line_of_action: Vectors = np.exp(1j * np.angle(gear.load.force_n))
    slope = beam.slope(gear.load, gear.position_mm)
    if neighbour is not None:
        of_neighbour = beam.slope(neighbour.gear.load, gear.position_mm)
        slope = slope + unstated.turned(neighbour.key, neighbour.angle_deg, of_neighbour, line_of_action)
    return np.asarray((slope / line_of_action).real)
