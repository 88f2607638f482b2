"""Each input's Shapley effect on the failure indicator (Owen 2014), by random permutations (Song et al. 2016).

Take a gearbox that fails, keep a set u of its inputs and draw the others again. The probability v(u) that it still
fails is, but for a constant and a factor, Var(E[indicator | u]). Drawing the inputs again one by one, in random order,
takes v from 1 down to the failure probability, and an input's Shapley effect is its mean step. Because only failing
gearboxes are followed, a rare failure costs no more than a common one.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel
from scipy import special

from gearlife.analyses.advice.inputs import UncertainInput, cliff_coordinates, uncertain_inputs
from gearlife.analyses.advice.sample import inside, is_costly, margins_at_life, reliability_indices, sobol_points
from gearlife.analyses.assessment.estimates import NEGLIGIBLE_FAILURE
from gearlife.arrays import Array
from gearlife.estimator.kernel import any_failure, failure_probability
from gearlife.population.draw import dimensions_of
from gearlife.population.gearbox import Gearbox
from gearlife.result.advice import Sensitivity
from gearlife.result.parts import Failure

POOL_UNITS, FOLLOWED_UNITS = 32_768, 4096
FEWEST_EFFECTIVE_UNITS = 30
_MOST_POOLS = 5
_CLIFF_SD = 2.2
_RARE_FAILURE = 0.01
_POOL_STREAM, _REDRAW_STREAM = 1, 2


class Sensitivities(BaseModel):
    """By falling share. A list is empty where the outcome is all but certain."""

    system: list[Sensitivity] = []
    leading_mode: list[Sensitivity] = []


class _Cloud(NamedTuple):
    """So many normal scores, with a column of means and one of standard deviations."""

    mean: Array
    sd: Array
    units: int


@dataclass(frozen=True)
class _Event:
    """That one of these modes fails, or, where that is the rule, that none does. Both have the same variance."""

    modes: list[int]
    survival: bool

    def probability(self, by_mode: Array) -> Array:
        return np.prod(1 - by_mode[self.modes], axis=0) if self.survival else any_failure(by_mode[self.modes])

    def for_both(self, first: Array, second: Array, same_material: NDArray[np.bool_]) -> Array:
        """The probability that it happens to two gearboxes, given each mode's failure probability in each."""
        in_either = np.where(same_material, np.maximum(first, second), any_failure([first, second]))
        if self.survival:
            return self.probability(in_either)
        return self.probability(first) + self.probability(second) - self.probability(in_either)


def sensitivities_of(gearbox: Gearbox, leading: Failure | None) -> Sensitivities:
    inputs = uncertain_inputs(gearbox)
    if not inputs or leading is None:
        return Sensitivities()
    thrift = 8 if is_costly(gearbox) else 1
    pool, weights = _pool(gearbox, POOL_UNITS // thrift, cliff_coordinates(gearbox, [leading.stage]))
    by_mode = _mode_probabilities(gearbox, pool)
    names = [mode.failure.in_words() for mode in gearbox.modes]

    events, chance = {}, np.zeros(len(weights))
    for field, modes in (("system", list(range(len(names)))), ("leading_mode", [names.index(leading.in_words())])):
        event = _Event(modes, survival=bool(weights @ any_failure(by_mode[modes]) > 0.5))
        part = weights * event.probability(by_mode)
        if part.sum() > NEGLIGIBLE_FAILURE / 100 and _effective_units(part) >= FEWEST_EFFECTIVE_UNITS:
            events[field] = event
            chance += part / part.sum()
    if not events:
        return Sensitivities()

    count = FOLLOWED_UNITS // min(thrift, 4) // (2 if len(gearbox.stages) > 2 else 1)
    chosen = _resampled(chance, count, np.random.default_rng(gearbox.case.analysis.seed))
    twins = _Twins(gearbox, inputs, list(events.values()), pool[:, chosen], weights[chosen] / chance[chosen])
    return Sensitivities(**dict(zip(events, _indices(twins), strict=True)))


class _Twins:
    """Weighted gearboxes, each with a twin that shares some of its inputs."""

    def __init__(
        self, gearbox: Gearbox, inputs: list[UncertainInput], events: list[_Event], points: Array, weights: Array
    ) -> None:
        self.inputs = inputs
        self._gearbox, self._events, self._points, self._weights = gearbox, events, points, weights
        self._by_mode = _mode_probabilities(gearbox, points)
        fresh = sobol_points(gearbox.case.analysis.seed, _REDRAW_STREAM, len(points) + len(inputs), len(weights))
        self._redrawn = fresh[: len(points)]
        self.turn = fresh[len(points) :].argsort(axis=0).argsort(axis=0)
        """(inputs, units): when each input is drawn again."""

    def value(self, kept: NDArray[np.bool_]) -> Array:
        """Each unit's part of v, (events, units), where the twins keep these inputs: (inputs, units or 1)."""
        same = np.zeros(self._points.shape, dtype=bool)
        for each, keep in zip(self.inputs, kept, strict=True):
            same[each.coordinates] = keep
        twin = _mode_probabilities(self._gearbox, np.where(same, self._points, self._redrawn))
        same_material = same[-len(twin) :]
        return np.array([self._weights * event.for_both(self._by_mode, twin, same_material) for event in self._events])


def _indices(twins: _Twins) -> list[list[Sensitivity]]:
    count = len(twins.inputs)
    chain = np.array([twins.value(twins.turn >= done) for done in range(count + 1)])
    steps = chain[:-1] - chain[1:]
    shapley = np.take_along_axis(steps, twins.turn[:, None, :], axis=0).sum(axis=2).clip(0)
    all_kept, none_kept = chain[0].sum(axis=1), chain[-1].sum(axis=1)
    alone = np.eye(count, dtype=bool)[:, :, None]
    first_order = np.array([twins.value(only).sum(axis=1) - none_kept for only in alone]) / (all_kept - none_kept)
    total = np.array([all_kept - twins.value(~only).sum(axis=1) for only in alone]) / (all_kept - none_kept)
    by_event = np.stack([shapley / shapley.sum(axis=0), first_order.clip(0, 1), total.clip(0, 1)], axis=2)
    return [
        sorted(
            (
                Sensitivity(input=each.key, label=each.label, assumed=each.assumed, share=s, first_order=f, total=t)
                for each, (s, f, t) in zip(twins.inputs, rows.tolist(), strict=True)
            ),
            key=lambda sensitivity: -sensitivity.share,
        )
        for rows in by_event.transpose(1, 0, 2)
    ]


def _pool(gearbox: Gearbox, count: int, cliffs: list[int]) -> tuple[Array, Array]:
    """Points and their weights. Where few of them fail, they move towards failure by the cross-entropy method.

    That follows slopes, and can walk away from a cliff. So for a rare failure, further points spread wide over those.
    """
    scores = special.ndtri(sobol_points(gearbox.case.analysis.seed, _POOL_STREAM, dimensions_of(gearbox), count))
    moved, weights, clouds = scores, np.full(count, 1 / count), [_Cloud(np.zeros(1), np.ones(1), count)]
    for _ in range(_MOST_POOLS - 1):
        log_failure = special.log_ndtr(-reliability_indices(gearbox, inside(special.ndtr(moved)))).max(axis=0)
        failure = weights @ np.exp(log_failure)
        for power in 0.5 ** np.arange(20):
            part = weights * np.exp(power * (log_failure - log_failure.max()))
            if _effective_units(part) >= count / 32:
                break
        if power == 1:
            break
        mean = (moved @ part / part.sum())[:, None]
        clouds = [_Cloud(mean, np.sqrt((moved - mean) ** 2 @ part / part.sum())[:, None].clip(1), count)]
        moved, weights = _mixture(clouds, scores)
    if cliffs and failure < _RARE_FAILURE:
        sd = np.ones((len(scores), 1))
        sd[cliffs] = _CLIFF_SD
        moved, weights = _mixture([*clouds, _Cloud(np.zeros_like(sd), sd, count // 2)], scores)
    return inside(special.ndtr(moved)), weights


def _mixture(clouds: list[_Cloud], scores: Array) -> tuple[Array, Array]:
    """The normal scores of all clouds, each weighted against the density of all together."""
    moved = np.hstack([mean + sd * scores[:, :count] for mean, sd, count in clouds])
    log_densities = [
        np.log(count) + ((moved**2 - ((moved - mean) / sd) ** 2) / 2 - np.log(sd)).sum(axis=0)
        for mean, sd, count in clouds
    ]
    return moved, np.exp(-np.logaddexp.reduce(log_densities))


def _resampled(chance: Array, count: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """Indices at even steps of the chance. Ties are shuffled: every n-th Sobol point is no fair sample."""
    order = np.lexsort((rng.random(len(chance)), chance))
    return order[np.searchsorted(np.cumsum(chance[order]) / chance.sum(), (np.arange(count) + 0.5) / count)]


def _mode_probabilities(gearbox: Gearbox, points: Array) -> Array:
    margins = margins_at_life(gearbox, points)
    return np.array([failure_probability(row, mode.scatter) for row, mode in zip(margins, gearbox.modes, strict=True)])


def _effective_units(weights: Array) -> float:
    relative = weights / weights.max()
    return float(relative.sum() ** 2 / (relative**2).sum())
