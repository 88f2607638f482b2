"""A quick estimate of risk, on the same few units for every variant of a case."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from gearlife.arrays import Array
from gearlife.case.model import Case
from gearlife.population.draw import dimensions_of, inputs_of
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.population.rare_tails import ImportanceDensity, cliff_coordinates, importance_sample
from gearlife.population.sampling import margins_at_life, search_kernel
from gearlife.population.sobol import independent_points

POOL_UNITS, PROBE_UNITS = 32_768, 1024
_STREAM, _NEW_INPUT_STREAM = 0, 3
_EVEN_SHARE = 0.3
# From this target on, a cliff that matters can lie outside a plain pool.
_HIGH_TARGET = 0.999
_WIDE = ImportanceDensity(0.0, 1.7)


@dataclass(frozen=True)
class Probe:
    """Weighted units. `inputs` name the coordinates between the load's and the modes'."""

    points: Array
    weights: Array
    inputs: list[str]

    def log_odds(self, gearbox: Gearbox) -> float:
        """ln(F / R) of the system. Unlike F, it keeps a slope where nearly all units fail, or nearly none."""
        margins = margins_at_life(gearbox, self._points_for(gearbox))
        log_survival = search_kernel(gearbox).log_survival(margins).sum(axis=0)
        failure = max(float(self.weights @ -np.expm1(log_survival)), 1e-300)
        return float(np.log(failure) - special.logsumexp(log_survival, b=self.weights))

    def _points_for(self, gearbox: Gearbox) -> Array:
        """More planets bring more pins, and each needs a coordinate."""
        if dimensions_of(gearbox) == len(self.points):
            return self.points
        inputs, known = inputs_of(gearbox), dict(zip(self.inputs, self.points[1:], strict=False))
        fresh = independent_points(gearbox.case.analysis.seed, _NEW_INPUT_STREAM, len(inputs), PROBE_UNITS)
        rows = [known.get(name, row[: len(self.weights)]) for name, row in zip(inputs, fresh, strict=True)]
        return np.vstack([self.points[0], *rows, self.points[1 + len(known) :]])


def by_damage(case: Case) -> Case:
    return case.model_copy(update={"analysis": case.analysis.model_copy(update={"method": "damage"})})


def is_costly(gearbox: Gearbox) -> bool:
    """Whether each unit runs many load levels. The load is then integrated out, so that fewer units will do."""
    return gearbox.case.analysis.method == "damage" and len(gearbox.load.levels.share) > 4


@lru_cache(maxsize=4)
def probe_of(case: Case) -> Probe:
    """One unit from each stratum of a pool that is ranked by risk.

    A unit that is weak in the case as given stays weak in its variants. The strata are narrow at the weak end, so that
    a rare failure is seen almost as well as by the whole pool.
    """
    gearbox = gearbox_of(case)
    pool, count = (POOL_UNITS // 8, PROBE_UNITS // 4) if is_costly(gearbox) else (POOL_UNITS, PROBE_UNITS)
    cliffs = cliff_coordinates(gearbox, gearbox.parts)
    densities = dict.fromkeys(cliffs, _WIDE) if case.target_reliability >= _HIGH_TARGET else {}
    plain = independent_points(case.analysis.seed, _STREAM, dimensions_of(gearbox), pool)
    points, weights = importance_sample(plain, densities)
    log_failure = search_kernel(gearbox).log_failure(margins_at_life(gearbox, points))
    weakest_first = np.argsort(-special.logsumexp(log_failure, axis=0))
    ranks = np.arange(pool + 1)
    position = _EVEN_SHARE * ranks / pool + (1 - _EVEN_SHARE) * np.log1p(ranks / 50) / np.log1p(pool / 50)
    edges = np.unique([*np.searchsorted(position, np.arange(count) / count), pool])
    passed = np.append(0, np.cumsum(weights[weakest_first])) / weights.sum()
    middles = np.searchsorted(passed, (passed[edges[:-1]] + passed[edges[1:]]) / 2, side="right") - 1
    return Probe(points[:, weakest_first[middles.clip(max=pool - 1)]], np.diff(passed[edges]), list(inputs_of(gearbox)))
