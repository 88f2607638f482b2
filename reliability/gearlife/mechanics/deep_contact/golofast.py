"""Golofast's method (2004), as Lebedev (2021) prints it in eqs. 27 to 30. These do not give that paper's own table."""

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.deep_contact.stress_field import reduced_shear

_MPA_PER_HV = 9.81


def golofast_utilisation(contact: LineContact, depth_mm: Array, hardness_hv: Array) -> Array:
    """The equivalent shear over its limit. It is below 0 where compression outweighs the shear."""
    depth, hardness_mpa = depth_mm / contact.half_width_mm, _MPA_PER_HV * hardness_hv
    shear = reduced_shear(0.316 * depth + 0.660, depth, np.where(hardness_mpa >= 6000, 0.4, 0.25))
    return contact.pressure_mpa * shear / (0.1 * hardness_mpa)
