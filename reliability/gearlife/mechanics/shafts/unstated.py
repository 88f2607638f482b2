"""Directions that the user left open. Each becomes an array axis, so one formula gives every arrangement at once."""

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.shafts.beam import Vectors

_NEGLIGIBLE = 1e-9


class Unstated:
    """The open choices of one calculation, named by their keys. The last axis is left free for places."""

    def __init__(self) -> None:
        self._keys: list[str] = []

    def sign(self, key: str, word: str | None, positive: str) -> Array:
        """+1 for the `positive` word, -1 for the other, and both for none."""
        if word is not None:
            return np.array([1.0 if word == positive else -1.0])
        if key not in self._keys:
            self._keys.append(key)
        return np.array([1.0, -1.0]).reshape(2, *[1] * (self._keys.index(key) + 1))

    def turned(self, key: str, angle_deg: float | None, vector: Vectors, along: Vectors) -> Vectors:
        """`vector` turned by the angle. For none, the two extremes: with `along`, and against it."""
        if angle_deg is not None:
            return np.asarray(vector * np.exp(1j * np.radians(angle_deg)))
        return np.asarray(self.sign(key, None, "") * np.abs(vector) * np.exp(1j * np.angle(along)))

    def that_move(self, *answers: Array) -> list[str]:
        """The keys whose choice changes any of these."""

        def moves(answer: Array, axis: int) -> bool:
            return answer.ndim >= -axis and np.ptp(answer, axis).max() > _NEGLIGIBLE * max(np.abs(answer).max(), 1)

        return [key for index, key in enumerate(self._keys) if any(moves(answer, -index - 2) for answer in answers)]


def largest(values: Array) -> Array:
    """For each place, over every arrangement."""
    return np.asarray(values.reshape(-1, values.shape[-1]).max(axis=0))
