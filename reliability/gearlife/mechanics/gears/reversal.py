"""Y_A: how loading a tooth from both sides weakens its root (GOST 21354-87, table 13)."""

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.case.heat_treatment import Treatment


def reversal_factor(treatment: Treatment, lesser_over_greater: Values) -> Array:
    """The ratio is that of the two flanks' loads, each over its life factor."""
    return np.asarray(1 - (0.1 if treatment == "nitrided" else 0.25) * lesser_over_greater)
