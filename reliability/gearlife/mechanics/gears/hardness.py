"""Hardness conversion for steel (ASTM E140, table 1). Values beyond the table take its end."""

import numpy as np

from gearlife.arrays import Array, Values

LOWEST_HRC, HIGHEST_HRC = 20, 68

THROUGH_HARDENED_HB_PER_HV = 0.95
"""After ISO 18265. The table below stops at 238 HV, so it cannot serve such steel."""

_HRC = np.arange(LOWEST_HRC, HIGHEST_HRC + 1.0)
# fmt: off
_HV = np.array([
    238, 243, 248, 254, 260, 266, 272, 279, 286, 294, 302, 310, 318, 327, 336, 345, 354, 363, 372, 382,
    392, 402, 412, 423, 434, 446, 458, 471, 484, 498, 513, 528, 544, 560, 577, 595, 613, 633, 653, 674,
    697, 720, 746, 772, 800, 832, 865, 900, 940,
], dtype=float)
_HBW = np.array([
    226, 231, 237, 243, 247, 253, 258, 264, 271, 279, 286, 294, 301, 311, 319, 327, 336, 344, 353, 362,
    371, 381, 390, 400, 409, 421, 432, 443, 455, 469, 481, 496, 512, 525, 543, 560, 577, 595, 615, 634,
    654, 670, 688, 705, 722, 739,
], dtype=float)
# fmt: on


def vickers_from_rockwell(hrc: Values) -> Array:
    return np.asarray(np.interp(hrc, _HRC, _HV))


def rockwell_from_vickers(hv: Values) -> Array:
    return np.asarray(np.interp(hv, _HV, _HRC))


def brinell_from_vickers(hv: Values) -> Array:
    return np.asarray(np.interp(hv, _HV[: len(_HBW)], _HBW))
