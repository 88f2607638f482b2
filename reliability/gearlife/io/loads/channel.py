"""One column of load or speed as a logger wrote it: with codes for no data, and perhaps more slowly than the others."""

import numpy as np

from gearlife.arrays import Array
from gearlife.io.loads.clock import GAP_FACTOR

_USUAL_CODES = np.array(
    [
        *(-99.9, -99.99),
        *(-999, -999.25, -999.9, -999.99, -999.999, -6999, -7777, -8888, -32768, -32767, 32767, 32768, 65535),
        *(sign * (10.0**digits - less) for sign in (1, -1) for digits in range(4, 10) for less in (1, 0.1, 0.01)),
    ]
)
_SAME = 2e-7
"""A code may have been stored in single precision."""
_NEAR = 0.01
_SLOWER_FROM = 0.2
"""A channel is a slower one if this share of its values is followed by a blank. Fewer blanks are dropouts."""


def is_among(values: Array, codes: tuple[float, ...] | list[float]) -> np.ndarray:
    found = np.zeros(len(values), dtype=bool)
    for code in codes:
        found |= np.abs(values - code) <= _SAME * abs(code)
    return found


class CodeFinder:
    """Finds the usual codes for no data. A signal that passes through -999 also takes the values next to it."""

    def __init__(self) -> None:
        self._at, self._near = np.zeros((2, len(_USUAL_CODES)), dtype=int)

    def add(self, values: Array) -> None:
        low, high = np.fmin.reduce(values, initial=np.inf), np.fmax.reduce(values, initial=-np.inf)
        reach = _NEAR * np.abs(_USUAL_CODES)
        for index in np.flatnonzero((low <= _USUAL_CODES + reach) & (high >= _USUAL_CODES - reach)):
            code = _USUAL_CODES[index]
            near = values[(values >= code - reach[index]) & (values <= code + reach[index])]
            self._at[index] += is_among(near, [code]).sum()
            self._near[index] += np.sum(~is_among(near, _USUAL_CODES[np.abs(_USUAL_CODES - code) < 2].tolist()))

    @property
    def codes(self) -> list[float]:
        return [float(code) for code in _USUAL_CODES[self._at > 4 * self._near]]


class Carrier:
    """Holds a slower channel's value until its next one, piece after piece, but not through an outage."""

    def __init__(self) -> None:
        self._last = np.nan
        self._age = 0
        """Rows since the last value."""
        self._values = self._gaps = 0
        self._usual_gap = 0.0
        self.rows = 0

    def filled(self, values: Array) -> Array:
        blank = np.isnan(values)
        if not blank.any():
            self._values += len(values)
            self._last, self._age = (values[-1], 0) if len(values) else (self._last, self._age)
            return values
        known = np.flatnonzero(~blank)
        places = np.concatenate([[-1 - self._age], known])
        held = np.concatenate([[self._last], values[known]])
        if np.isnan(self._last):
            # The rows before the first value take that one.
            held[0] = held[min(1, len(known))]
        gaps = np.diff(places, append=len(values)) - 1
        gaps = gaps[gaps > 0]
        self._values, self._gaps = self._values + len(known), self._gaps + len(gaps) - (self._age > 0)
        self._last, self._age = held[-1], len(values) - 1 - int(places[-1])
        is_given_once = self._values == 1 and self._age > 1
        if not (len(gaps) and (is_given_once or self._gaps >= max(_SLOWER_FROM * self._values, 2))):
            return values
        if len(gaps) > 2 or not self._usual_gap:
            self._usual_gap = float(np.sort(gaps)[(len(gaps) - 1) // 2])
        latest = np.cumsum(~blank)
        age = np.arange(len(values)) - places[latest]
        filled: Array = np.where(age <= GAP_FACTOR * self._usual_gap, held[latest], np.nan)
        self.rows += int(np.sum(blank & ~np.isnan(filled)))
        return filled
