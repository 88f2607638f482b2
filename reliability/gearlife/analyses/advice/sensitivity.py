"""Each input's Shapley effect on the failure indicator (Owen 2014), by random permutations (Song et al. 2016).

Take a gearbox that fails, keep a set u of its inputs and draw the others again. The probability v(u) that it still
fails is, but for a constant and a factor, Var(E[indicator | u]). Drawing the inputs again one by one, in random order,
takes v from 1 down to the failure probability, and an input's Shapley effect is its mean step. Because only failing
gearboxes are followed, a rare failure costs no more than a common one.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from gearlife.analyses.advice.inputs import UncertainInput, uncertain_inputs
from gearlife.analyses.advice.probe import is_costly
from gearlife.arrays import Array
from gearlife.estimator.kernel import any_failure
from gearlife.population.draw import dimensions_of
from gearlife.population.gearbox import Gearbox
from gearlife.population.rare_tails import cliff_coordinates, cross_entropy_sample, effective_sample_size
from gearlife.population.sampling import failure_probabilities, margins_at_life
from gearlife.population.sobol import independent_points
from gearlife.result.advice import Sensitivity
from gearlife.result.parts import NEGLIGIBLE_FAILURE, Failure, bare

POOL_UNITS, FOLLOWED_UNITS = 32_768, 4096
FEWEST_EFFECTIVE_UNITS = 30
_POOL_STREAM, _REDRAW_STREAM = 1, 2


class Sensitivities(BaseModel):
    """By falling share. A list is empty where the outcome is all but certain."""

    system: list[Sensitivity] = []
    leading_mode: list[Sensitivity] = []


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
    plain = independent_points(gearbox.case.analysis.seed, _POOL_STREAM, dimensions_of(gearbox), POOL_UNITS // thrift)
    pool, weights = cross_entropy_sample(gearbox, plain, cliff_coordinates(gearbox, gearbox.parts_in(leading.stage)))
    by_mode = _mode_probabilities(gearbox, pool)
    failures = [mode.failure for mode in gearbox.modes]

    events, chance = {}, np.zeros(len(weights))
    for field, modes in (("system", list(range(len(failures)))), ("leading_mode", [failures.index(bare(leading))])):
        event = _Event(modes, survival=bool(weights @ any_failure(by_mode[modes]) > 0.5))
        part = weights * event.probability(by_mode)
        if part.sum() > NEGLIGIBLE_FAILURE / 100 and effective_sample_size(part) >= FEWEST_EFFECTIVE_UNITS:
            events[field] = event
            chance += part / part.sum()
    if not events:
        return Sensitivities()

    count = FOLLOWED_UNITS // min(thrift, 4) // (2 if len(gearbox.meshes) > 2 else 1)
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
        fresh = independent_points(gearbox.case.analysis.seed, _REDRAW_STREAM, len(points) + len(inputs), len(weights))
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


def _resampled(chance: Array, count: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """Indices at even steps of the chance. Ties are shuffled: every n-th Sobol point is no fair sample."""
    order = np.lexsort((rng.random(len(chance)), chance))
    return order[np.searchsorted(np.cumsum(chance[order]) / chance.sum(), (np.arange(count) + 0.5) / count)]


def _mode_probabilities(gearbox: Gearbox, points: Array) -> Array:
    return failure_probabilities(gearbox, margins_at_life(gearbox, points))
