"""Takes no torque from power at idling speed, where a little power over almost no speed gives a huge false one."""

import math

import numpy as np

from gearlife.io.loads.binning import STANDSTILL_RPM, TimeAtLevels

_OF_USUAL_SPEED = 0.1
_FALSE_PEAK = 1.5
_NOTABLE_POWER = 0.05
"""Of the usual power. More than this at idling speed is a start or a creep under load."""


class Idling:
    """Puts rows below the idling speed at rest. The usual speed is the mean weighted by energy.

    Unless the limit is given, rows are held back until `rows_to_hold` of them show it. A spectrum's slow row was
    written on purpose, so there the default holds only if such a row would be the peak by far.
    """

    def __init__(self, limit_rpm: float | None, rows_to_hold: int, *, is_binned: bool) -> None:
        self.limit_rpm = limit_rpm
        self.is_default = limit_rpm is None
        self.rows = 0
        self._is_binned = is_binned
        self._rows_to_hold = rows_to_hold
        self._held: list[TimeAtLevels] = []
        self._sums = np.zeros(3)
        """Of energy, energy times speed, and energy times power."""
        self._top_idling_power = 0.0

    def passed(self, levels: TimeAtLevels, *, last: bool = False) -> TimeAtLevels:
        power = np.abs(levels.torque_nm) * levels.speed_rpm
        energy = power * levels.time
        self._sums += [energy.sum(), np.sum(energy * levels.speed_rpm), np.sum(energy * power)]
        if self.limit_rpm is None:
            self._held.append(levels)
            if not last and sum(len(part.time) for part in self._held) < self._rows_to_hold:
                return levels.where(np.empty(0, dtype=np.intp))
            levels, self._held = TimeAtLevels.joined(self._held), []
            self.limit_rpm = self._default_rpm()
            slow, torque = levels.speed_rpm < self.limit_rpm, np.abs(levels.torque_nm)
            if self._is_binned and last and torque[slow].max(initial=0) <= _FALSE_PEAK * torque[~slow].max(initial=0):
                self.limit_rpm, self.is_default = 0.0, False
        idling = (levels.speed_rpm < self.limit_rpm) & (levels.speed_rpm >= STANDSTILL_RPM)
        if not idling.any():
            return levels
        self.rows += int(idling.sum())
        top = np.max(np.abs(levels.torque_nm[idling]) * levels.speed_rpm[idling])
        self._top_idling_power = max(self._top_idling_power, float(top))
        return TimeAtLevels(np.where(idling, 0, levels.torque_nm), np.where(idling, 0, levels.speed_rpm), levels.time)

    def _default_rpm(self) -> float:
        return float(f"{_OF_USUAL_SPEED * self._sums[1] / self._sums[0]:.2g}") if self._sums[0] else 0.0

    @property
    def better_limit_rpm(self) -> float | None:
        """The whole record's default, where its first rows gave one that is far off."""
        better = self._default_rpm()
        return better if self.is_default and not better / 1.5 <= (self.limit_rpm or 0) <= 1.5 * better else None

    @property
    def notable_power_kw(self) -> float | None:
        """The highest power that was left out, unless it is as small as a machine's own consumption."""
        is_notable = self._top_idling_power * self._sums[0] > _NOTABLE_POWER * self._sums[2]
        return self._top_idling_power * math.pi / 30e3 if self.rows and (is_notable or self._is_binned) else None
