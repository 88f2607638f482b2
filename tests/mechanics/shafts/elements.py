"""A slow, obvious model of shafts and meshes in space, to hold the product's signs and sums against.

Shafts lie along x, and the observer at their left end looks along +x, so that clockwise is a right-handed turn about x.
A shaft is a row of cubic beam elements, and every moment is a cross product.
"""

from itertools import accumulate, pairwise

import numpy as np

AXIS = np.array([1.0, 0.0, 0.0])
MODULUS_MPA = 206_000
SPIN = {"clockwise": 1, "counterclockwise": -1}
SCREW = {"right": 1, "left": -1}


def towards(angle_deg):
    return np.array([0, np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))])


def tooth_force(to_mate, radius_mm, torque_nm, pressure_angle, helix_angle, hand, spin, is_driven):
    """The mate's force on a gear: along the motion of a driven one, into its body, and square to the tooth."""
    around = np.cross(AXIS, to_mate)
    motion = spin * around
    force = 1000 * torque_nm / radius_mm * ((motion if is_driven else -motion) - np.tan(pressure_angle) * to_mate)
    along_tooth = AXIS + hand * np.tan(helix_angle) * around
    return force - (force @ along_tooth) * AXIS


class Solved:
    """`loads` are (position, arm from the axis, force). Each node has (v, w) and the rotations about (y, z)."""

    def __init__(self, body, loads, places_mm=()):
        ends = list(accumulate(step["length_mm"] for step in body["steps"]))
        bearings = body["bearings"]
        self.nodes = sorted({0, *ends, *(b["position_mm"] for b in bearings), *(x for x, _, _ in loads), *places_mm})
        size = 4 * len(self.nodes)
        shaft, applied, self._elements = np.zeros((size, size)), np.zeros(size), []
        for node, (start, end) in enumerate(pairwise(self.nodes)):
            step, h = body["steps"][int(np.searchsorted(ends, (start + end) / 2))], end - start
            rigidity = MODULUS_MPA * np.pi * (step["diameter_mm"] ** 4 - step.get("bore_mm", 0) ** 4) / 64
            plane = np.array(
                [[12, 6 * h, -12, 6 * h], [6 * h, 4 * h * h, -6 * h, 2 * h * h],
                 [-12, -6 * h, 12, -6 * h], [6 * h, 2 * h * h, -6 * h, 4 * h * h]]
            ) * rigidity / h**3  # fmt: skip
            element, flip = np.zeros((8, 8)), np.diag([1, -1, 1, -1])
            element[np.ix_([0, 3, 4, 7], [0, 3, 4, 7])] = plane
            element[np.ix_([1, 2, 5, 6], [1, 2, 5, 6])] = flip @ plane @ flip
            shaft[4 * node : 4 * node + 8, 4 * node : 4 * node + 8] += element
            self._elements.append(element)
        for position, arm, force in loads:
            applied[self._at(position)] += [*force[1:], *np.cross(arm, force)[1:]]
        springs = np.zeros(size)
        for bearing in bearings:
            springs[self._at(bearing["position_mm"])][:2] = 1000 * bearing.get("stiffness_n_um", 1e12)
        self._moves = np.linalg.solve(shaft + np.diag(springs), applied)
        self.bearing_loads_n = [np.linalg.norm((springs * self._moves)[self._at(b["position_mm"])]) for b in bearings]

    def _at(self, position_mm):
        return slice(4 * self.nodes.index(position_mm), 4 * self.nodes.index(position_mm) + 4)

    def rotation(self, position_mm):
        return np.array([0, *self._moves[self._at(position_mm)][2:]])

    def bending_nm(self, position_mm):
        """The larger of the two sides of a node."""
        node = self.nodes.index(position_mm)
        sides = [(node - 1, slice(6, 8)), (node, slice(2, 4))]
        return max(
            np.linalg.norm((self._elements[i] @ self._moves[4 * i : 4 * i + 8])[end]) / 1000
            for i, end in sides
            if 0 <= i < len(self._elements)
        )

    def retreat_at_right(self, position_mm, force):
        """How much further a rigid gear's right end gives way to the force than its left, per mm of face."""
        across = force * [0, 1, 1]
        return np.cross(self.rotation(position_mm), AXIS) @ across / np.linalg.norm(across)


def random_body(rng):
    """400 mm long. Its bearings come in either order, and often leave an overhang."""
    cuts = [0, *sorted(rng.choice(np.arange(10, 400, 10), 3, replace=False).tolist()), 400]
    steps = [
        {"length_mm": b - a, "diameter_mm": int(rng.integers(45, 80)), "bore_mm": int(rng.choice([0, 20]))}
        for a, b in pairwise(cuts)
    ]
    places = rng.permutation([int(rng.integers(0, 30)) * 5, int(rng.integers(50, 81)) * 5]).tolist()
    return {"steps": steps, "bearings": [{"position_mm": x, "stiffness_n_um": rng.uniform(300, 2000)} for x in places]}


def random_seats(rng):
    """Two places for gears, in either order."""
    return rng.permutation([int(rng.integers(6, 33)) * 5, int(rng.integers(48, 75)) * 5]).tolist()
