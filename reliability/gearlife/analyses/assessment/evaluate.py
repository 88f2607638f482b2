"""Step two: from a chunk's points to its partial sums."""

from dataclasses import dataclass, replace
from functools import reduce
from math import log
from operator import add

import numpy as np
from numpy.typing import NDArray

from gearlife.analyses.assessment.partial import CHECKS, Detail, Partial, Sums
from gearlife.analyses.assessment.plan import Chunk
from gearlife.analyses.assessment.times import brief_times, full_times
from gearlife.arrays import Array
from gearlife.case.model import Case
from gearlife.estimator.first_failure import failure_position, first_failure_probabilities
from gearlife.estimator.histogram import Histogram
from gearlife.estimator.kernel import Kernel, any_failure, reliability_curves, weighted_sum
from gearlife.population.depth_profile import PROFILE_DEPTHS, margin_over_least
from gearlife.population.draw import Units, dimensions_of
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.population.margins.mode_margins import ModeMargins
from gearlife.population.rare_tails import importance_densities, importance_sample
from gearlife.population.rated_unit import RatedUnit, rated_unit
from gearlife.population.sampling import block_size, sample_at
from gearlife.population.sobol import REPLICATES, point_blocks

# A depth profile costs more than all the modes, and only its shape is needed, so later blocks skip it.
_DEPTH_REPLICATES = REPLICATES // 4

# Histograms end here, so that a unit with no load cannot stretch them.
_LOG_MPA_RANGE = (0.0, log(1e5))
_MARGIN_RANGE = (-3.0, 3.0)


@dataclass(frozen=True)
class _WeightedBlock:
    """Some units with their weights and replicates, and each mode's margins and kernel."""

    units: Units
    weights: Array
    replicates: NDArray[np.intp]
    modes: list[ModeMargins]
    kernels: list[Kernel]


def evaluate(case: Case, chunk: Chunk) -> Partial:
    """The chunk's partial sums. Memory depends on the block size, not on the chunk's."""
    gearbox = gearbox_of(case)
    method = CHECKS.get(chunk.role, case.analysis.method)
    densities = importance_densities(gearbox, method)
    kernels = [replace(mode.kernel, width=width) for mode, width in zip(gearbox.modes, chunk.kernels, strict=True)]
    rated = rated_unit(gearbox) if chunk.detailed or chunk.curves else None
    times = full_times(rated) if rated and chunk.curves else brief_times(gearbox)

    def of_block(points: Array, replicates: NDArray[np.intp]) -> Partial:
        points, weights = importance_sample(points, densities)
        sample = sample_at(gearbox, points, times.hours, method)
        block = _WeightedBlock(sample.units, weights, replicates, sample.modes, kernels)
        detail = _detail(rated, block, times.life) if rated and chunk.detailed else None
        return Partial(chunk.role, _sums(gearbox, block, times.life, chunk.curves), detail)

    blocks = point_blocks(
        case.analysis.seed,
        dimensions_of(gearbox),
        range(REPLICATES),
        range(*chunk.points),
        block_size(gearbox, method),
    )
    return reduce(add, (of_block(points, replicates) for points, replicates in blocks))


def _sums(gearbox: Gearbox, block: _WeightedBlock, life: int, curves: bool) -> Sums:
    margins = [mode.margins for mode in block.modes]
    of_modes = [kernel.failure_probability(each[life]) for each, kernel in zip(margins, block.kernels, strict=True)]
    at_life = np.array([*of_modes, any_failure(of_modes)])

    positions, failed = [], []
    for index, (mode, points) in enumerate(zip(block.modes, block.units.scatter_points, strict=True)):
        # One strength is drawn, on the condition that the mode fails.
        at_failure = block.kernels[index].margin_failing(points * at_life[index])
        positions.append(failure_position(mode.margins[: life + 1], at_failure))
        failed.append(points < at_life[index] if gearbox.modes[index].scatter else mode.margins[life] < 0)
    failed.append(np.any(failed, axis=0))

    weighted = at_life * block.weights
    return Sums(
        by_replicate=np.array([np.bincount(block.replicates, row, REPLICATES) for row in weighted]),
        surviving=reliability_curves(margins, block.kernels, block.weights) if curves else np.zeros(0),
        first=weighted_sum(first_failure_probabilities(positions, of_modes), block.weights),
        counted=weighted_sum(np.array(failed, dtype=float), block.weights),
        largest=weighted.max(axis=1),
        weights=np.bincount(block.replicates, block.weights, REPLICATES).astype(float),
        units=np.array(block.units.count, dtype=float),
        clipped=np.array(block.weights[block.units.clipped].sum()),
    )


def _detail(rated: RatedUnit, block: _WeightedBlock, life: int) -> Detail:
    histograms, by_depth = [], []
    for index, of_units in enumerate(block.modes):
        margin = of_units.margins[life]
        log_strength = np.broadcast_to(np.log(of_units.strength_mpa), block.units.count)
        histograms += [
            Histogram.of(np.clip(log_strength - margin, *_LOG_MPA_RANGE), block.weights),
            Histogram.of(np.clip(log_strength, *_LOG_MPA_RANGE), block.weights),
            Histogram.of(np.clip(margin, *_MARGIN_RANGE), block.weights),
        ]
        if index in rated.depths:
            by_depth.append(_by_depth(rated, block, index, margin))
    return Detail(tuple(histograms), np.array(by_depth).reshape(-1, PROFILE_DEPTHS + 1))


def _by_depth(rated: RatedUnit, block: _WeightedBlock, index: int, margin: Array) -> Array:
    """The weighted sum of failure probabilities at each depth, and last at any depth."""
    depth_mm, mode = rated.depths[index].depth_mm, rated.gearbox.modes[index]
    if block.replicates[0] >= _DEPTH_REPLICATES:
        return np.zeros(len(depth_mm) + 1)
    mesh = rated.governing[index].mesh
    extra = margin_over_least(block.units, mode, mesh, block.modes[index].leading_stress_mpa[mesh], depth_mm)
    return weighted_sum(block.kernels[index].failure_probability(np.vstack([margin + extra, margin])), block.weights)
