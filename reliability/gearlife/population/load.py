"""The case's load, brought to the fast shaft."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gearlife.arrays import Array
from gearlife.case.load import Load, torque_per_kw_nm
from gearlife.errors import InputError, under_key
from gearlife.population.laws import SCORE_WEIGHTS, Law, law_of

QUADRATURE_LEVELS = 48
# Levels stand for their bin in a sum of torque^q. The slopes in use lie on both sides of this one.
TYPICAL_SLOPE = 9


@dataclass(frozen=True)
class Levels:
    """Load levels by rising size of the signed torque. Speeds are above 0; `share` is of revolutions, and sums to 1."""

    torque_nm: Array
    speed_rpm: Array
    share: Array

    def where(self, keep: NDArray[np.bool_] | NDArray[np.intp]) -> "Levels":
        return Levels(self.torque_nm[keep], self.speed_rpm[keep], self.share[keep])

    @property
    def flanks(self) -> list[NDArray[np.bool_]]:
        """Which levels load each flank that is loaded at all."""
        return [on_flank for on_flank in (self.torque_nm > 0, self.torque_nm < 0) if on_flank.any()]

    @property
    def share_at_or_above(self) -> Array:
        return np.cumsum(self.share[::-1])[::-1]

    def by_size(self) -> "Levels":
        return self.where(np.lexsort((self.speed_rpm, np.abs(self.torque_nm))))


@dataclass(frozen=True)
class ShaftLoad:
    """Torque and speed on the fast shaft, before severity: a law at one speed, or the rows of a spectrum.

    `step_up` is the fast shaft's speed over the speed that the case states. `held_nm` is the size of a torque at
    standstill that is above every turning one, or 0.
    """

    source: Law | Levels
    mean_speed_rpm: float
    step_up: float
    held_nm: float = 0.0

    def draw(self, points: Array) -> tuple[Array, Array]:
        """The size of the torque, and the speed, at these quantiles of the revolutions."""
        if isinstance(self.source, Law):
            # High points must mean heavy load, whichever its sign, as that is where the sampling is densest.
            points = 1 - points if -self.source.low > self.source.high else points
            return np.abs(self.source.quantile(points)) / self.step_up, np.array([self.mean_speed_rpm])
        row = np.searchsorted(np.cumsum(self.source.share)[:-1], points)
        return np.abs(self.source.torque_nm[row]), self.source.speed_rpm[row]

    @property
    def peak(self) -> tuple[Array, Array]:
        """The top torque's size, and its speed."""
        if isinstance(self.source, Law):
            torque_nm = max(abs(self.source.low), abs(self.source.high)) / self.step_up
            return np.array([torque_nm]), np.array([self.mean_speed_rpm])
        return np.abs(self.source.torque_nm[-1:]), self.source.speed_rpm[-1:]

    @property
    def peaks_by_speed(self) -> tuple[Array, Array]:
        """The top torque's size at each speed, and those speeds. The top one of all comes first."""
        if isinstance(self.source, Law):
            return self.peak
        falling = self.source.where(np.flatnonzero(self.source.torque_nm)[::-1])
        peaks = falling.where(np.sort(np.unique(falling.speed_rpm, return_index=True)[1]))
        return np.abs(peaks.torque_nm), peaks.speed_rpm

    @property
    def reversal(self) -> float:
        """The top torque on the less loaded flank over that on the other; 0 for a one-way load."""
        source = self.source
        ends = (
            (source.low, source.high) if isinstance(source, Law) else (source.torque_nm.min(), source.torque_nm.max())
        )
        return float(max(min(-ends[0], ends[1]), 0) / max(-ends[0], ends[1]))

    @property
    def flank_loads(self) -> list[tuple[Array, Array]]:
        """For each flank, sizes of torque and the share of revolutions at or above each. A law gives only its top."""
        flanks = [self.levels.where(on_flank) for on_flank in self.levels.flanks]
        if isinstance(self.source, Levels):
            return [(np.abs(flank.torque_nm), flank.share_at_or_above) for flank in flanks]
        tops_nm = np.abs([[self.source.high], [self.source.low]]) / self.step_up
        return [(top_nm, flank.share_at_or_above[:1]) for top_nm, flank in zip(tops_nm, flanks, strict=True)]

    @cached_property
    def levels(self) -> Levels:
        """The spectrum's own rows, or a quadrature of the law."""
        if isinstance(self.source, Levels):
            return self.source
        torque_nm, share = _quadrature(self.source)
        return Levels(torque_nm / self.step_up, np.full(len(share), self.mean_speed_rpm), share).by_size()

    @property
    def is_variable(self) -> bool:
        return len(self.source.share) > 1 if isinstance(self.source, Levels) else not self.source.is_fixed

    @property
    def is_steady(self) -> bool:
        """Whether one torque is all there is, so that the two methods say the same."""
        return not self.is_variable and not self.held_nm

    @property
    def reversed_share(self) -> float:
        """The share of revolutions on the less used flank."""
        torque_nm, share = self.levels.torque_nm, self.levels.share
        return float(min(share[torque_nm > 0].sum(), share[torque_nm < 0].sum()))


def shaft_load(load: Load, gearbox_ratio: float) -> ShaftLoad:
    """Raises an `InputError` with its key relative to the load."""
    step_up = load.ratio * (gearbox_ratio if load.shaft == "slow" else 1)
    if load.spectrum is None:
        assert load.speed_rpm is not None
        with under_key(load.form):
            given = law_of(getattr(load, load.form))
        torque = given if load.power_kw is None else given.times(torque_per_kw_nm(load.speed_rpm))
        shaft = ShaftLoad(torque, abs(load.speed_rpm) * step_up, step_up)
    else:
        torque_nm, speed_rpm, time = np.array(
            [(load.torque_of(row), abs(load.speed_of(row)), row.share) for row in load.spectrum]
        ).T
        revolutions = speed_rpm * (time / time.max())
        turning = revolutions > 0
        # Rows that repeat a level are one level.
        levels, level_of_row = np.unique(np.c_[torque_nm, speed_rpm][turning], axis=0, return_inverse=True)
        share = np.bincount(level_of_row.ravel(), revolutions[turning]) / revolutions.sum()
        rows = Levels(levels[:, 0] / step_up, levels[:, 1] * step_up, share).by_size()
        held_nm = float(np.abs(torque_nm[time > 0]).max()) / step_up
        mean_speed_rpm = float(revolutions.sum() / (time / time.max()).sum()) * step_up
        shaft = ShaftLoad(rows, mean_speed_rpm, step_up, held_nm if held_nm > 1.001 * abs(rows.torque_nm[-1]) else 0.0)
    if shaft.mean_speed_rpm < 1e-9:
        raise InputError("all but never turns the gears; check the speeds, the shares and load.ratio", "speed_rpm")
    if shaft.peak[0].item() < 1e-6:
        raise InputError("puts no torque on the turning gears, so there is nothing to rate; give the load", load.form)
    return shaft


def _quadrature(law: Law) -> tuple[Array, Array]:
    """Signed torques and their shares. Damage grows as a high power of torque, so the levels crowd at the top."""
    if law.is_fixed:
        return np.array([law.mean]), np.ones(1)
    table_nm = law.tabulated()
    torques, shares = [], []
    for sign in (1, -1):
        on_flank = table_nm * sign > 0
        if on_flank.any():
            size_nm, share = _binned(table_nm[on_flank] * sign, SCORE_WEIGHTS[on_flank])
            torques.append(sign * size_nm)
            shares.append(share)
    return np.concatenate(torques), np.concatenate(shares)


def _binned(size_nm: Array, share: Array) -> tuple[Array, Array]:
    order = np.argsort(-size_nm)
    size_nm, share = size_nm[order], share[order]
    exceeded = np.cumsum(share)
    # Half the levels go to the torques that a few of the revolutions exceed, where an endurance limit cuts the sum.
    # The rest resolve the bulk of the law, down to a third of those torques, and its rare top.
    rare_nm, common_nm = size_nm[np.searchsorted(exceeded, np.array([1e-5, 0.15]) * exceeded[-1])]
    measures = (
        (0.5, -np.log(np.clip(size_nm, 0.9 * common_nm, rare_nm))),
        (0.25, -np.log(np.maximum(size_nm, common_nm / 3))),
        (0.25, special.ndtri(np.minimum(exceeded, 0.9))),
    )
    position = np.sum(
        [part * (steps - steps[0]) / max(steps[-1] - steps[0], 1e-12) for part, steps in measures], axis=0
    )
    # A flank that carries next to nothing needs few levels.
    count = QUADRATURE_LEVELS if exceeded[-1] > 0.01 else QUADRATURE_LEVELS // 5
    _, level = np.unique(np.minimum((position * count).astype(int), count - 1), return_inverse=True)
    level_share = np.bincount(level, share).astype(float)
    power_mean = np.bincount(level, share * (size_nm / size_nm[0]) ** TYPICAL_SLOPE) / level_share
    return size_nm[0] * power_mean ** (1 / TYPICAL_SLOPE), level_share
