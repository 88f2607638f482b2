"""What one traverse shows without a fitted curve: its core hardness and its case depth."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from gearlife.arrays import Array
from gearlife.case.heat_treatment import Traverse
from gearlife.errors import InputError

# Readings this close to the deepest one count as the core: about the repeatability of a small Vickers indent.
# Noisy readings get a wider band, since the deepest may itself be low by chance.
_PLATEAU_HV = 15.0
# Lengths, over the depth at which half the hardness is lost. Scatter alone often makes a short level on the slope.
_SHORTEST_PLATEAU, _SURE_PLATEAU = 0.15, 0.4


@dataclass(frozen=True)
class Plateau:
    """A level that is not sure may be a pause in the fall, well above the core."""

    hardness_hv: float
    is_sure: bool


@dataclass(frozen=True)
class Descent:
    """The readings from the hardest one down, with repeats averaged and made never to rise.

    Readings that fall all the way stay as they are. One stray indent is evened out with its neighbours, and so cannot
    end the case early. `noise_hv` is how far readings had to move for that (rms).
    """

    depth_mm: Array
    hardness_hv: Array
    noise_hv: float

    @classmethod
    def of(cls, traverse: Traverse) -> "Descent":
        depth_mm, group, counts = np.unique(traverse.depth_mm, return_inverse=True, return_counts=True)
        mean_hv = np.bincount(group, traverse.hardness_hv) / counts
        top = int(mean_hv.argmax())
        if len(depth_mm) - top < 3:
            raise InputError(
                "the hardness does not fall with depth; check that depths are measured from the surface", "hardness_hv"
            )
        falling_hv = isotonic_regression(mean_hv[top:], weights=counts[top:], increasing=False).x
        return cls(depth_mm[top:], falling_hv, float(np.std(falling_hv - mean_hv[top:])))

    def depth_at_mm(self, hardness_hv: float) -> float:
        """By a straight line between the readings on either side."""
        above = int(np.count_nonzero(self.hardness_hv > hardness_hv))
        if above == 0 or above == len(self.depth_mm):
            mend = "give the drawing's case_depth_hardness_hv" + (", or add deeper readings" if above else "")
            raise InputError(
                f"falls from {self.hardness_hv[0]:.0f} to {self.hardness_hv[-1]:.0f} HV, and so does not cross the "
                f"{hardness_hv:.0f} HV at which the case depth is measured; {mend}",
                "hardness_hv",
            )
        pair = [above, above - 1]
        return float(np.interp(hardness_hv, self.hardness_hv[pair], self.depth_mm[pair]))

    def plateau(self) -> Plateau | None:
        """The level at which the readings end, or None where they are still falling."""
        level = self.hardness_hv <= self.hardness_hv[-1] + _PLATEAU_HV + min(3 * self.noise_hv, 2 * _PLATEAU_HV)
        if level.all():
            raise InputError("shows no hardened layer; check that it is the right column", "hardness_hv")
        half_way_mm = self.depth_at_mm((self.hardness_hv[0] + self.hardness_hv[-1]) / 2)
        length = np.ptp(self.depth_mm[level]) / half_way_mm
        is_sure = bool(length >= _SURE_PLATEAU or self.depth_mm[-1] >= 4 * half_way_mm)
        if not is_sure and length < _SHORTEST_PLATEAU:
            return None
        return Plateau(float(np.median(self.hardness_hv[level])), is_sure)
