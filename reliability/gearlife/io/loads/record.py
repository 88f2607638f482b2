"""One load file, read: the time at each torque and speed, and what was noticed on the way."""

import math
from dataclasses import dataclass, field

import numpy as np

from gearlife.arrays import Array
from gearlife.io.loads.binning import TimeAtLevels, thin
from gearlife.io.loads.columns import Choice
from gearlife.io.loads.source import Skips
from gearlife.result.columns import ColumnUse

_THIN_AT_ROWS = 500_000


@dataclass
class Extremes:
    """The extremes and the sums of the values seen so far."""

    low: float = math.inf
    high: float = -math.inf
    total: float = 0.0
    timed_total: float = 0.0
    """Of each value times its time."""

    def add(self, values: Array, time: Array) -> None:
        self.low = min(self.low, float(values.min(initial=math.inf)))
        self.high = max(self.high, float(values.max(initial=-math.inf)))
        self.total += float(values.sum())
        self.timed_total += float(np.sum(values * time))


@dataclass
class LoadRecord:
    """The time of its levels is in the unit of the column that gave it."""

    name: str
    format: str
    sheet: str | None
    choice: Choice
    speed_rpm: float | None
    where: str = ""
    """Which rows were selected, in words."""
    idle_rpm: float | None = None
    uses: tuple[ColumnUse, ...] = ()
    parts: list[TimeAtLevels] = field(default_factory=list)
    rows: int = 0
    skips: Skips = field(default_factory=Skips)
    torques: Extremes = field(default_factory=Extremes)
    speeds: Extremes = field(default_factory=Extremes)

    @property
    def levels(self) -> TimeAtLevels:
        return TimeAtLevels.joined(self.parts)

    @property
    def is_series(self) -> bool:
        return self.choice.weight is None or self.choice.weight.role == "time"

    @property
    def hours_per_unit(self) -> float | None:
        weight = self.choice.weight
        if weight and weight.role == "cycles":
            return 1.0
        return weight.factor / 3600 if weight and weight.unit else None

    def add(self, levels: TimeAtLevels, records_at_once: int = 1) -> None:
        self.rows += len(levels.time)
        self.torques.add(levels.torque_nm, levels.time)
        self.speeds.add(levels.speed_rpm, levels.time)
        self.parts.append(levels)
        if sum(len(part.time) for part in self.parts[1:]) > _THIN_AT_ROWS / min(records_at_once, 20):
            self.parts = [thin(self.levels)]

    def close(self) -> None:
        if self.rows > _THIN_AT_ROWS / 100:
            self.parts = [thin(self.levels)]
