"""Each unit's probability of failure, with its material scatter integrated out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from gearlife.arrays import Array, Values

# Beyond 9 sd a reliability is 0 or 1 to the last bit.
_REACH_SD, _CELLS_PER_SD = 9, 2048
_PHI_TABLE = special.ndtr(np.linspace(-_REACH_SD, _REACH_SD, 2 * _REACH_SD * _CELLS_PER_SD + 1))
_NARROWEST_TABULATED = 1e-9


@dataclass(frozen=True)
class Kernel:
    """The Gaussian scatter that is left in a margin, given the unit. Each of `count` like parts has its own draw of it.

    The fields are numbers, or columns with a row for each mode.
    """

    width: Values
    count: Values = 1

    @classmethod
    def stacked(cls, kernels: Sequence["Kernel"], least_width: float) -> "Kernel":
        """For margins whose last two axes are (modes, units)."""
        width, count = np.array([[kernel.width, kernel.count] for kernel in kernels], dtype=float).T[..., None]
        return cls(np.maximum(width, least_width), count)

    def failure_probability(self, margins: Array) -> Array:
        """That any part fails. Its mean over units is the Parzen-Rosenblatt estimate; a width of 0 just counts."""
        if not np.any(self.width):
            return (margins < 0).astype(float)
        if np.all(self.count == 1):
            return np.asarray(special.ndtr(margins * (-1 / self.width)))
        return np.asarray(-np.expm1(self.log_survival(margins)))

    def log_survival(self, margins: Array) -> Array:
        """It keeps its digits where the survival is next to 1, and where it is next to 0."""
        return np.asarray(self.count * special.log_ndtr(margins / self.width))

    def log_failure(self, margins: Array) -> Array:
        """ln of the expected number of failed parts, which ranks units even where every probability underflows."""
        return np.asarray(np.log(self.count) + special.log_ndtr(-margins / self.width))

    def margin_surviving(self, log_survival: Array) -> Array:
        """The inverse of `log_survival`."""
        return np.asarray(self.width * special.ndtri_exp(log_survival / self.count))

    def margin_failing(self, probability: Array) -> Array:
        """The inverse of `failure_probability`."""
        of_one = probability
        if np.any(self.count != 1):
            of_one = -np.expm1(np.log1p(-probability) / self.count)
        return np.asarray(-self.width * special.ndtri(np.maximum(of_one, 1e-300)))


def reliability_curves(margins: Sequence[Array], kernels: Sequence[Kernel], weights: Array) -> Array:
    """Weighted sums of the survival at each time: for each mode's (times, units) margins, then for all.

    Curves have some 70 times, so they read Phi from a table, which gives a probability of 1e-4 to 0.1 %. One time at a
    go stays in the processor's cache, and a mode whose S-N curve is flat there is not looked up again.
    """
    sums = np.empty((len(margins) + 1, len(margins[0])))
    survival = np.empty((len(margins) + 1, len(weights)))
    moves = [np.append(True, (margin[1:] != margin[:-1]).any(axis=1)).tolist() for margin in margins]
    for time in range(sums.shape[1]):
        for index, (margin, kernel) in enumerate(zip(margins, kernels, strict=True)):
            if moves[index][time]:
                _look_up_survival(margin[time], kernel, survival[index])
        survival[:-1].prod(axis=0, out=survival[-1])
        sums[:, time] = weighted_sum(survival, weights)
    return sums


def _look_up_survival(margins: Array, kernel: Kernel, out: Array) -> None:
    if kernel.width < _NARROWEST_TABULATED:
        out[:] = 1 - kernel.failure_probability(margins)
        return
    cells = margins * (_CELLS_PER_SD / kernel.width) + (_REACH_SD * _CELLS_PER_SD + 0.5)
    _PHI_TABLE.take(cells.astype(np.intp), mode="clip", out=out)
    if kernel.count != 1:
        out **= kernel.count


def any_failure(probabilities: Iterable[Array]) -> Array:
    """1 - prod(1 - p) for independent modes, in a form that keeps the digits of small p."""
    first, *others = probabilities
    total = first.copy()
    for probability in others:
        total += probability * (1 - total)
    return total


def weighted_sum(values: Array, weights: Array) -> Array:
    """Over the last axis. BLAS would add in an order that depends on its threads, and so differ between processes."""
    return np.asarray(np.einsum("...i,i->...", values, weights))
