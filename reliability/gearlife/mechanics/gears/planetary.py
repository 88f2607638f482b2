"""Speeds, torques and load sharing of a planetary stage without losses."""

from dataclasses import dataclass
from math import cos, pi

import numpy as np

from gearlife.arrays import Array, Pair
from gearlife.case.planetary import FixedMember
from gearlife.mechanics.gears.geometry import Mesh

USUAL_LOAD_SHARING = {1: 1.0, 3: 1.10, 4: 1.25, 5: 1.35, 6: 1.44, 7: 1.47}
"""K_gamma by the number of planets (IEC 61400-4:2012). A single planet shares with none."""

LEAST_LARGEST_SHARE = 1.08
"""Measured on three floating planets, which in theory share exactly (Guo and Keller 2020)."""

# The load factors divide by the load.
_UNLOADED = 0.01


@dataclass(frozen=True)
class Kinematics:
    """`ratio` is the fast shaft's speed over the slow shaft's. The others are multiples of the fast shaft's own."""

    ratio: float
    sun_torque: float
    sun_speed_on_carrier: float


def kinematics_of(fixed: FixedMember, sun_teeth: int, ring_teeth: int) -> Kinematics:
    """From Willis's equation n_sun + k n_ring = (1 + k) n_carrier, and torques in the proportion 1 : k : -(1 + k)."""
    k = ring_teeth / sun_teeth
    return {
        "ring": Kinematics(1 + k, 1.0, k / (1 + k)),
        "carrier": Kinematics(k, 1.0, 1.0),
        "sun": Kinematics(1 + 1 / k, 1 / k, k / (1 + k)),
    }[fixed]


def neighbour_gap_mm(center_distance_mm: float, planet_tip_mm: float, planets: int) -> float:
    """Between the tip circles of two equally spaced planets."""
    return float(2 * center_distance_mm * np.sin(pi / planets) - planet_tip_mm) if planets > 1 else np.inf


def force_per_pin_error_n_um(meshes: Pair[Mesh], mesh_stiffness: Pair[float], pin_stiffness_n_um: float) -> float:
    """The tangential force that a planet gains for each um that its pin leads the others by.

    The two meshes and the pin are springs in series. A mesh's stiffness is in N/(mm um).
    """
    lever = sum(cos(mesh.working_pressure_angle) for mesh in meshes)
    teeth_um_n = sum(
        1 / (stiffness * mesh.face_width_mm) for mesh, stiffness in zip(meshes, mesh_stiffness, strict=True)
    )
    return lever * cos(meshes[0].transverse_pressure_angle) / (teeth_um_n + lever**2 / pin_stiffness_n_um)


def uncompensated(planets: int, floating: bool) -> Array:
    """The matrix from the pins' errors to what is left once the carrier has turned and a member has floated."""
    apart = np.subtract.outer(np.arange(planets), np.arange(planets))
    floats = floating and planets >= 3
    return np.asarray(np.eye(planets) - 1 / planets - floats * 2 / planets * np.cos(2 * pi * apart / planets))


def planet_load_factors(extra_force_n: Array, force_n: Array) -> Array:
    """K_i, with the planets on the first axis. `force_n` is K_A F_t of one planet, with the sign of the torque."""
    planets = len(extra_force_n)
    factors = np.clip(1 + extra_force_n / force_n, _UNLOADED, planets)
    largest = factors.argmax(axis=0)[None]
    least = min(LEAST_LARGEST_SHARE, planets)
    np.put_along_axis(factors, largest, np.maximum(np.take_along_axis(factors, largest, axis=0), least), axis=0)
    return np.asarray(factors)
