"""The S-N curve: strength against load cycles."""

from dataclasses import dataclass, replace

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.case.analysis import BelowKnee


@dataclass(frozen=True)
class SNCurve:
    """Two straight lines in log-log that meet at the knee, cut off by a static limit and by a floor.

    A slope is the exponent q of stress^q * cycles = constant. `static_factor` and `floor_factor` are multiples of
    `knee_mpa`. A `floor_factor` of 1 makes the knee an endurance limit; 0 means that there is none.
    """

    knee_mpa: Array
    knee_cycles: Values
    slope: Values
    static_factor: Values
    slope_below: Values
    floor_factor: float

    def log_life_factor(self, cycles: Values) -> Array:
        """ln(strength / knee_mpa) after so many cycles."""
        short_of_knee = np.log(self.knee_cycles) - np.log(cycles)
        return np.asarray(
            np.clip(
                short_of_knee / np.where(short_of_knee > 0, self.slope, self.slope_below),
                self.log_floor,
                np.log(self.static_factor),
            )
        )

    def strength_mpa(self, cycles: Values) -> Array:
        return self.knee_mpa * np.exp(self.log_life_factor(cycles))

    @property
    def static_mpa(self) -> Array:
        """One load above this fails the gear."""
        return self.knee_mpa * self.static_factor

    @property
    def log_floor(self) -> float:
        return float(np.log(self.floor_factor)) if self.floor_factor else -np.inf

    @property
    def corner_cycles(self) -> tuple[Values, Values, Values]:
        """Where the curve leaves the static limit, bends, and reaches its floor."""
        return (
            self.knee_cycles * self.static_factor**-self.slope,
            self.knee_cycles,
            self.knee_cycles * np.exp(-self.log_floor * self.slope_below),
        )

    def scaled(self, factor: Values) -> "SNCurve":
        return replace(self, knee_mpa=self.knee_mpa * factor)

    def continued(self, below_knee: BelowKnee) -> "SNCurve":
        """The curve with another branch below the knee: the same slope (elementary), or 2q - 1 (Haibach)."""
        if below_knee == "standard":
            return self
        slope_below = self.slope if below_knee == "elementary" else 2 * self.slope - 1
        return replace(self, slope_below=slope_below, floor_factor=0.0)
