"""How loading a tooth from both sides weakens its root."""

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.case.heat_treatment import Treatment

IDLER_LOSS = 0.3
"""ISO 6336-5 and AGMA 2101 leave 0.7 of the limit under full reversal."""


def gost_loss(treatment: Treatment) -> float:
    """gamma_A (GOST 21354-87, table 13)."""
    return {"nitrided": 0.1, "through_hardened": 0.35}.get(treatment, 0.25)


def reversal_factor(loss: float, lesser_over_greater: Values) -> Array:
    """GOST's Y_A, or ISO's Y_M. The ratio is that of the two flanks' loads, each over its life factor.

    The straight line is GOST's. For the other standards, which give only its end, it is our assumption.
    """
    return np.asarray(1 - loss * lesser_over_greater)
