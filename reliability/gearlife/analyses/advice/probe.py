"""A quick estimate of risk, on the same few units for every variant of a case."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from gearlife.analyses.advice.inputs import cliff_coordinates
from gearlife.analyses.advice.sample import is_costly, reliability_indices, sobol_points
from gearlife.arrays import Array
from gearlife.case.model import Case
from gearlife.population.draw import dimensions_of
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.population.rare_tails import Stretch, emphasised

POOL_UNITS, PROBE_UNITS = 32_768, 1024
_STREAM = 0
_EVEN_SHARE = 0.3
# From this target on, a cliff that matters can lie outside a plain pool.
_HIGH_TARGET = 0.999
_WIDE = Stretch(0.0, 1.7)


@dataclass(frozen=True)
class Probe:
    """Weighted units."""

    points: Array
    weights: Array

    def log_odds(self, gearbox: Gearbox) -> float:
        """ln(F / R) of the system. Unlike F, it keeps a slope where nearly all units fail, or nearly none."""
        log_survival = special.log_ndtr(reliability_indices(gearbox, self.points)).sum(axis=0)
        failure = max(float(self.weights @ -np.expm1(log_survival)), 1e-300)
        return float(np.log(failure) - special.logsumexp(log_survival, b=self.weights))


@lru_cache(maxsize=2)
def probe_of(case: Case) -> Probe:
    """One unit from each stratum of a pool that is ranked by risk.

    A unit that is weak in the case as given stays weak in its variants. The strata are narrow at the weak end, so that
    a rare failure is seen almost as well as by the whole pool.
    """
    gearbox = gearbox_of(case)
    pool, count = (POOL_UNITS // 8, PROBE_UNITS // 4) if is_costly(gearbox) else (POOL_UNITS, PROBE_UNITS)
    cliffs = cliff_coordinates(gearbox, range(1, len(case.stages) + 1))
    stretches = dict.fromkeys(cliffs, _WIDE) if case.target_reliability >= _HIGH_TARGET else {}
    points, weights = emphasised(sobol_points(case.analysis.seed, _STREAM, dimensions_of(gearbox), pool), stretches)
    weakest_first = np.argsort(-special.logsumexp(special.log_ndtr(-reliability_indices(gearbox, points)), axis=0))
    ranks = np.arange(pool + 1)
    position = _EVEN_SHARE * ranks / pool + (1 - _EVEN_SHARE) * np.log1p(ranks / 50) / np.log1p(pool / 50)
    edges = np.unique([*np.searchsorted(position, np.arange(count) / count), pool])
    passed = np.append(0, np.cumsum(weights[weakest_first])) / weights.sum()
    middles = np.searchsorted(passed, (passed[edges[:-1]] + passed[edges[1:]]) / 2, side="right") - 1
    return Probe(points[:, weakest_first[middles.clip(max=pool - 1)]], np.diff(passed[edges]))
