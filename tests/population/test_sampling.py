"""The Sobol points and their weights."""

import numpy as np
import pytest
from scipy import stats

from gearlife.population.rare_tails import ImportanceDensity, importance_sample
from gearlife.population.sobol import point_blocks


def points_of(points, block_size, seed=0):
    blocks, replicates = zip(*point_blocks(seed, 5, range(16), points, block_size), strict=True)
    return np.hstack(blocks)[:, np.argsort(np.concatenate(replicates), kind="stable")].reshape(5, 16, -1)


def test_each_replicate_has_one_point_in_each_stratum_however_it_is_cut():
    whole = points_of(range(64), 4096)
    assert (np.sort((whole * 64).astype(int), axis=2) == np.arange(64)).all()
    assert (np.concatenate([points_of(range(32), 8), points_of(range(32, 64), 128)], axis=2) == whole).all()
    assert len(np.unique(whole[0, :, 0])) == 16


def test_weights_undo_the_stretch():
    moved, weights = importance_sample(
        points_of(range(1024), 4096).reshape(5, -1), {0: ImportanceDensity(0.5, 1.3), 3: ImportanceDensity(0, 1.6)}
    )
    beyond = stats.norm.ppf(moved[0]) + stats.norm.ppf(moved[3]) > 5
    assert weights.mean() == pytest.approx(1, abs=2e-3)
    assert np.average(beyond, weights=weights) == pytest.approx(stats.norm.sf(5 / np.sqrt(2)), rel=0.1)
    assert beyond.sum() > 50 * len(beyond) * stats.norm.sf(5 / np.sqrt(2))
