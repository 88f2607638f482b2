"""The handbook method of Balashov et al. (1985), as Lebedev (2021) tabulates it: one point, against the core."""

from gearlife.arrays import Array
from gearlife.mechanics.deep_contact.gost_nitrided import SHEAR_LIMIT_PER_HV
from gearlife.mechanics.deep_contact.stress_field import reduced_shear

# In half widths. The paper's text puts the point at a depth of 0.6 to 0.8, but its table follows from this one.
OFFSET, DEPTH = 0.85, 0.5


def balashov_safety_factor(pressure_mpa: Array, core_hv: Array) -> Array:
    """The table takes the Vickers number for the Brinell number of the text, and so do we."""
    return SHEAR_LIMIT_PER_HV * core_hv / (pressure_mpa * reduced_shear(OFFSET, DEPTH))
