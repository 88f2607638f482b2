"""The sums over units for one gearbox at one age, and the risk that they give."""

from dataclasses import dataclass
from functools import cached_property
from math import exp

import numpy as np
from numpy.typing import NDArray

from gearlife.analyses.fleet.points import REPLICATES, PointBlock
from gearlife.analyses.fleet.window import Window
from gearlife.arrays import Array
from gearlife.estimator.interval import Interval, replicate_interval

# Where each sum lies in a tally. The sums by mode follow: first those of failures, then those of lost margin.
_SURVIVING, _FAILING = slice(0, REPLICATES), slice(REPLICATES, 2 * REPLICATES)
_DRAWN, _CLIPPED, _SQUARES, _LARGEST, _BY_MODE = range(2 * REPLICATES, 2 * REPLICATES + 5)


@dataclass(frozen=True)
class Tally:
    """The sums are held as logarithms, in one array: a nearly dead gearbox's weights lie far below any float."""

    logs: Array

    @classmethod
    def of(cls, block: PointBlock, window: Window, clipped: NDArray[np.bool_]) -> "Tally":
        log_weights = np.log(block.weights) + window.log_survival
        weights = np.exp(log_weights - log_weights.max())
        failing = weights * window.first.sum(axis=0)
        by_replicate = [np.bincount(block.replicates, row, REPLICATES) for row in (weights, failing)]
        whole = [block.weights.sum(), block.weights @ clipped, weights @ weights, failing.max()]
        with np.errstate(divide="ignore"):
            logs = np.log(np.concatenate([*by_replicate, whole, window.first @ weights, window.fall.sum(axis=1)]))
        powers = np.ones(len(logs))
        powers[[_DRAWN, _CLIPPED]], powers[_SQUARES] = 0, 2
        return cls(logs + powers * log_weights.max())

    def __add__(self, other: "Tally") -> "Tally":
        logs = np.logaddexp(self.logs, other.logs)
        logs[_LARGEST] = max(self.logs[_LARGEST], other.logs[_LARGEST])
        return Tally(logs)

    @cached_property
    def _log_surviving(self) -> float:
        return float(np.logaddexp.reduce(self.logs[_SURVIVING]))

    @property
    def mode_count(self) -> int:
        return (len(self.logs) - _BY_MODE) // 2

    @property
    def risk_by_mode(self) -> Array:
        risks = np.exp(self.logs[_BY_MODE : _BY_MODE + self.mode_count] - self._log_surviving)
        return np.asarray(risks / max(risks.sum(), 1))

    @cached_property
    def risk(self) -> float:
        return min(float(self.risk_by_mode.sum()), 1.0)

    @property
    def flat_modes(self) -> NDArray[np.bool_]:
        """Those in which no unit loses any margin within the horizon."""
        return np.isneginf(self.logs[_BY_MODE + self.mode_count :])

    @property
    def reliability_so_far(self) -> float:
        return min(exp(self._log_surviving - self.logs[_DRAWN]), 1.0)

    @property
    def clipped_share(self) -> float:
        return exp(self.logs[_CLIPPED] - self.logs[_DRAWN])

    @property
    def survivors(self) -> float:
        """How many units of equal weight the surviving ones are worth."""
        return max(exp(2 * self._log_surviving - self.logs[_SQUARES]), 1)

    @cached_property
    def interval(self) -> Interval:
        """From the spread of the replicates alone."""
        if self.flat_modes.all():
            return Interval(0.0, 0.0, resolved=True)
        surviving, failing, largest = (
            self.survivors * np.exp(self.logs[part] - self._log_surviving) for part in (_SURVIVING, _FAILING, _LARGEST)
        )
        return replicate_interval(failing, surviving, float(largest))
