"""The shape that the S-N curves of flank and root share (ISO 6336-2 and -3, method B)."""

from math import log

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.mechanics.gears.sn_curve import SNCurve

FLOOR_CYCLES = 1e10
USUAL_FLOOR = 0.85

# Far outside their ranges the factors can lift the knee to the static limit, and the curve must still fall.
_LEAST_STATIC_FACTOR = 1.02


def sn_curve(knee_mpa: Array, knee_cycles: float, static_factor: Values, static_cycles: float, floor: float) -> SNCurve:
    """Straight in log-log from the static limit to the knee, and from there to `floor` at 1e10 cycles."""
    static_factor = np.maximum(static_factor, _LEAST_STATIC_FACTOR)
    return SNCurve(
        knee_mpa=knee_mpa,
        knee_cycles=knee_cycles,
        slope=log(knee_cycles / static_cycles) / np.log(static_factor),
        static_factor=static_factor,
        # A floor of 1 hides the lower branch, whose slope need only be finite.
        slope_below=log(FLOOR_CYCLES / knee_cycles) / -log(floor if floor < 1 else USUAL_FLOOR),
        floor_factor=floor,
    )
