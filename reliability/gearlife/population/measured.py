"""The Parzen-Rosenblatt density of measured samples."""

from collections.abc import Callable

import numpy as np
from scipy import ndimage

from gearlife.arrays import Array

# Cross-validation costs the square of the count. A subsample finds the bandwidth, and theory scales it.
LARGEST_CROSS_VALIDATION = 400
_CANDIDATES = np.geomspace(0.1, 1.6, 13)
_KERNEL_REACH = 7
_CELLS_PER_BANDWIDTH = 16


def cross_validated_bandwidth(samples: Array) -> float:
    """The Gaussian kernel's width with the best held-out likelihood. Needs two different values.

    It scales with the samples' unit and does not depend on their order.
    """
    from sklearn.model_selection import KFold
    from sklearn.neighbors import KernelDensity

    sd = float(samples.std(ddof=1))
    scores = np.sort(samples - samples.mean()) / sd
    chosen = np.random.default_rng(0).permutation(scores)[:LARGEST_CROSS_VALIDATION, None]
    folds = list(KFold(min(len(chosen), 5)).split(chosen))

    def held_out_likelihood(width: float) -> float:
        kernel = KernelDensity(bandwidth=width * len(chosen) ** -0.2, leaf_size=LARGEST_CROSS_VALIDATION)
        return float(sum(kernel.fit(chosen[train]).score(chosen[test]) for train, test in folds))

    reference = len(samples) ** -0.2
    bandwidth = max(_CANDIDATES, key=held_out_likelihood) * reference
    # Readings rounded to a gauge's step tie, and likelihood would put a spike on each. Two or three values are levels.
    levels = np.unique(scores)
    if len(levels) > 3:
        bandwidth = max(bandwidth, min(np.diff(levels).min() / 2, reference))
    return float(bandwidth * sd)


def measured_quantile(samples: Array, low: float | None, high: float | None) -> Callable[[Array], Array]:
    """The quantile function of the samples' density. What the kernel spills past `low` or `high` is reflected back."""
    bandwidth = cross_validated_bandwidth(samples)
    start = max(samples.min() - _KERNEL_REACH * bandwidth, -np.inf if low is None else low)
    stop = min(samples.max() + _KERNEL_REACH * bandwidth, np.inf if high is None else high)
    cells = int(np.clip((stop - start) / bandwidth * _CELLS_PER_BANDWIDTH, 4096, 2**20))
    counts, edges = np.histogram(samples - start, cells, (0, stop - start))
    mass = ndimage.gaussian_filter1d(counts.astype(float), bandwidth / edges[1], mode="reflect", truncate=_KERNEL_REACH)
    cumulative = np.concatenate([[0], np.cumsum(mass) / mass.sum()])
    return lambda u: np.clip(start + np.interp(u, cumulative, edges), start, stop)
