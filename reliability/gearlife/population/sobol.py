"""Scrambled Sobol points, in independent replicates whose spread gives the sampling error.

The replicates share one random matrix scramble and each has its own digital shift. That alone makes each of them
uniform and independent of the others, and one generator serves them all.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from gearlife.arrays import Array

REPLICATES = 16
FEWEST_UNITS = 256
_BITS = 30
EDGE = 2.0**-31
"""No point comes nearer than this to 0 or to 1."""


def rounded_count(samples: int) -> int:
    """Sobol points are balanced only in powers of two."""
    return max(1 << (samples - 1).bit_length(), FEWEST_UNITS)


def point_blocks(
    seed: int, dimensions: int, replicates: range, points: range, block_size: int
) -> Iterator[tuple[Array, NDArray[np.intp]]]:
    """Those points of those replicates, as (dimensions, units) inside (0, 1), with each unit's replicate.

    The numbers of points and of replicates, and the block size, are powers of two.
    """
    sobol = qmc.Sobol(dimensions, bits=_BITS, rng=np.random.default_rng([seed, 0]))
    if points.start:
        sobol.fast_forward(points.start)
    shifts = np.random.default_rng([seed, 1]).integers(2**_BITS, size=(replicates.stop, dimensions)).T

    step = min(len(points), block_size)
    together = block_size // step
    for _ in range(len(points) // step):
        digits = (sobol.random(step).T * 2**_BITS).astype(np.int64, order="C")
        for first in range(0, len(replicates), together):
            group = replicates[first : first + together]
            shifted = digits[:, None, :] ^ shifts[:, group, None]
            yield (shifted.reshape(dimensions, -1) + 0.5) * 2.0**-_BITS, np.repeat(group, step)


def independent_points(seed: int, stream: int, dimensions: int, count: int) -> Array:
    """(dimensions, count), inside (0, 1). Each stream is independent of the others and of the replicates."""
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream,)))
    return np.ascontiguousarray(qmc.Sobol(dimensions, rng=rng).random(count).T + EDGE)
