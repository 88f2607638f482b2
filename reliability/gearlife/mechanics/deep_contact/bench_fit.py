"""A life formula fitted to the lives that Rudenko, Valko and Sandomirski (2025) computed for their seven bench gears.

Their own model is not published. This has three constants for seven gears, so its agreement with them proves nothing.
"""

# The gears' ranges, 3 % wider.
HARDNESS_RANGE_HV = (648, 812)
PRESSURE_RANGE_MPA = (1455, 2350)
HALF_WIDTH_RANGE_MM = (0.32, 0.71)
# All seven spalled, if at all, well within the case.
LEAST_TOTAL_DEPTH_HALF_WIDTHS = 3.2


def bench_fit_cycles(
    pressure_mpa: float, half_width_mm: float, total_depth_mm: float, hardness_hv: float
) -> float | None:
    """The hardness is that at a depth of one half width. None for a contact unlike those gears'."""
    ranges = (HARDNESS_RANGE_HV, PRESSURE_RANGE_MPA, HALF_WIDTH_RANGE_MM)
    values = (hardness_hv, pressure_mpa, half_width_mm)
    inside = all(low <= value <= high for value, (low, high) in zip(values, ranges, strict=True))
    if not inside or total_depth_mm < LEAST_TOTAL_DEPTH_HALF_WIDTHS * half_width_mm:
        return None
    return float(7.87e6 * (hardness_hv / 700) ** 11.24 * (1690 / pressure_mpa) ** 6.16)
