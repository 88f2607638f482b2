"""Importance sampling, and the searches for tails that a plain sample misses.

A rare overload or a very thin case is a cliff: gears fail there that are sound nearer in.

- `truncation_risk` bounds what lies beyond the ends of a sample, so that an interval can cover it.
- `remote_bounds` bounds a mode that is too safe for any sampled unit to come near its failure.
- `densities_for_thin_cases` adapts the importance density to such a cliff before a small sample is drawn.
- `cross_entropy_sample` moves a whole sample towards failure, by the cross-entropy method (Rubinstein and Kroese 2004)
  with a defensive mixture (Hesterberg 1995).
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from scipy import special

from gearlife.arrays import Array
from gearlife.case.analysis import MethodName
from gearlife.population.draw import case_key, dimensions_of, inputs_of
from gearlife.population.gearbox import Gearbox
from gearlife.population.load_sharing import PinErrors
from gearlife.population.parts import Part
from gearlife.population.sampling import failure_probabilities, margins_at_life, sample_at, search_kernel
from gearlife.population.sobol import EDGE


@dataclass(frozen=True)
class ImportanceDensity:
    """The normal density from which one coordinate's normal score is drawn, in place of the standard one."""

    mean: float
    sd: float

    def tail_beyond(self, share_of_draws: float, side: int) -> float:
        """The probability of the tail that gets this share of the draws, on the low (-1) or the high (1) side."""
        return float(special.ndtr(self.sd * special.ndtri(share_of_draws) - side * self.mean))

    def shared_among(self, coordinates: float) -> "ImportanceDensity":
        """The weights of the coordinates multiply, so each of many gets a milder one."""
        part = 1 / sqrt(coordinates)
        return ImportanceDensity(self.mean * part, 1 + (self.sd - 1) * part)


_PLAIN = ImportanceDensity(0.0, 1.0)
_LARGEST_SCORE = 8.0
# Plain sampling serves a top load level that is more common than this.
_RARE_TOP = 0.1
# Hardness acts mildly, and widening it too adds more noise than it removes.
_LOAD = ImportanceDensity(0.5, 1.3)
_BY_KEY = {
    "severity": _LOAD,
    "application_factor": _LOAD,
    "manufacturing_um": ImportanceDensity(0.0, 1.6),
    "case_depth_mm": ImportanceDensity(-0.1, 1.25),
}


def importance_densities(gearbox: Gearbox, method: MethodName) -> dict[int, ImportanceDensity]:
    """By coordinate. They are fixed in advance, so variants of a gearbox still share their random points.

    There are none where a mode has no material scatter, as its interval rests on a plain count.
    """
    if not all(mode.scatter for mode in gearbox.modes):
        return {}
    densities = {0: _LOAD} if method == "interference" and gearbox.load.levels.share[-1] < _RARE_TOP else {}
    for coordinate, (key, law) in enumerate(inputs_of(gearbox).items(), start=1):
        density = _BY_KEY.get(case_key(key).rpartition(".")[2])
        if density and not law.is_fixed:
            densities[coordinate] = density.shared_among(len(gearbox.meshes) if key.startswith("stages") else 1)
    return densities


def importance_sample(points: Array, densities: dict[int, ImportanceDensity]) -> tuple[Array, Array]:
    """The moved (dimensions, units) points, and each one's likelihood ratio. Divide weighted sums by their sum."""
    points, log_weights = points.copy(), np.zeros(points.shape[1])
    for coordinate, density in densities.items():
        score = special.ndtri(points[coordinate])
        moved = density.mean + density.sd * score
        log_weights += log(density.sd) + (score * score - moved * moved) / 2
        points[coordinate] = special.ndtr(np.clip(moved, -_LARGEST_SCORE, _LARGEST_SCORE))
    return points, np.exp(log_weights)


def effective_sample_size(weights: Array) -> float:
    relative = weights / weights.max()
    return float(relative.sum() ** 2 / (relative**2).sum())


def cliff_coordinates(gearbox: Gearbox, parts: Iterable[Part]) -> list[int]:
    """Of a spectrum's drawn torque, and of these parts' uncertain case depths."""
    is_drawn = gearbox.case.analysis.method == "interference" and gearbox.load.is_variable
    return ([0] if is_drawn and gearbox.case.load.spectrum else []) + _depth_coordinates(gearbox, parts)


def _depth_coordinates(gearbox: Gearbox, parts: Iterable[Part]) -> list[int]:
    keys = {f"{part.key}.case_depth_mm" for part in parts}
    inputs = enumerate(inputs_of(gearbox).items(), start=1)
    return [coordinate for coordinate, (key, law) in inputs if key in keys and not law.is_fixed]


def _uncertain_coordinates(gearbox: Gearbox) -> list[int]:
    """Under `damage`, the load's coordinate matters only for a distribution's far tail, which not every unit meets."""
    case = gearbox.case
    load_varies = gearbox.load.is_variable and (case.analysis.method == "interference" or not case.load.spectrum)
    return np.flatnonzero([load_varies, *(not law.is_fixed for law in inputs_of(gearbox).values())]).tolist()


def _points_along(gearbox: Gearbox, lines: list[tuple[int, Array]]) -> Array:
    """With each coordinate in turn at its points, and the rest at their median."""
    points = np.full((dimensions_of(gearbox), sum(len(values) for _, values in lines)), 0.5)
    start = 0
    for coordinate, values in lines:
        points[coordinate, start : start + len(values)] = values
        start += len(values)
    return points


def _failing_along(gearbox: Gearbox, lines: list[tuple[int, Array]], hours: Array) -> Array:
    """Failure probabilities, (times, modes, units)."""
    return failure_probabilities(gearbox, sample_at(gearbox, _points_along(gearbox, lines), hours).margins)


_HALF_DECADES = 10 ** (-np.arange(9) / 2)
# With the other inputs scattered, a cliff begins sooner than with them at their median: a rule of thumb.
_ALLOWANCE = 4


def truncation_risk(gearbox: Gearbox, units: int) -> Array:
    """For each mode, a generous guess at what the tails that so many units do not reach add to its probability.

    Each uncertain input in turn moves out from where less than one draw is expected, with the others at their median.
    """
    densities = importance_densities(gearbox, gearbox.case.analysis.method)
    lines, masses = [], []
    for coordinate in _uncertain_coordinates(gearbox):
        for side in (-1, 1):
            tails = densities.get(coordinate, _PLAIN).tail_beyond(1 / units, side) * _HALF_DECADES
            lines.append((coordinate, np.clip(tails if side < 0 else 1 - tails, 1e-15, 1 - 1e-15)))
            masses.append(-np.diff(tails))
    if not lines:
        return np.zeros(len(gearbox.modes))
    failing = _failing_along(gearbox, lines, np.array([gearbox.case.life_hours]))
    failing = failing.reshape(len(gearbox.modes), len(lines), -1)
    # Each piece of a tail counts at its outer end, less what the sample's own end already stands for.
    excess = np.maximum(failing[..., 1:] - failing[..., :1], 0)
    return np.asarray(_ALLOWANCE * (excess * masses).sum(axis=(1, 2)))


_BOX_SCORES = np.array([4.0, 4.5, 5.0, 5.5, 6.0, 6.5])


def remote_bounds(gearbox: Gearbox) -> Array:
    """For each mode, an upper bound on its failure probability that needs no sample.

    Take the box in which every input is within k standard deviations. A unit lies outside it, or is no worse than the
    box's worst corner, where each input is at the end that harms the mode most on its own. The best k is taken.
    """
    coordinates, modes = _uncertain_coordinates(gearbox), len(gearbox.modes)
    # Pin errors do harm by their differences, so their worst ends alone do not make the worst corner.
    if not coordinates or any(isinstance(sharing, PinErrors) for sharing in gearbox.sharings):
        return np.ones(modes)
    ends = special.ndtr([-_BOX_SCORES, 0 * _BOX_SCORES, _BOX_SCORES])
    alone = margins_at_life(gearbox, _points_along(gearbox, [(each, ends.ravel()) for each in coordinates]))
    worst = alone.reshape(modes, len(coordinates), *ends.shape).argmin(axis=2)
    corners = np.full((dimensions_of(gearbox), modes, len(_BOX_SCORES)), 0.5)
    corners[coordinates] = ends[worst, np.arange(len(_BOX_SCORES))].transpose(1, 0, 2)
    margins = margins_at_life(gearbox, corners.reshape(len(corners), -1)).reshape(modes, modes, -1)
    inside = failure_probabilities(gearbox, margins[np.arange(modes), np.arange(modes)])
    return np.asarray((inside + 2 * len(coordinates) * ends[0]).min(axis=1))


# The tail that a plain small sample sees poorly, in half decades. Each piece of it counts as its thinnest case.
_THIN_TAILS = 10 ** -np.arange(2.5, 8, 0.5)
_THIN_SHARES = _THIN_TAILS * (10**0.5 - 1)
_PROBED_TIMES = np.array([1.0, 10.0])
_NEGLIGIBLE_PART = 0.01
# A tail that adds this risk gets a density with which even a small sample has units beyond a share of 1e-6.
_CLIFF_RISK = 1e-6
_CLIFF = ImportanceDensity(-0.5, 1.8)


def densities_for_thin_cases(gearbox: Gearbox, hours: float) -> dict[int, ImportanceDensity]:
    """`importance_densities`, with none for a case depth where it only adds noise, and a wider one at a cliff.

    A small sample that stops short of the cliff has a narrow interval about the wrong risk, and is never refined.
    """
    densities = importance_densities(gearbox, gearbox.case.analysis.method)
    depths = [place for place in _depth_coordinates(gearbox, gearbox.parts) if place in densities]
    if not depths:
        return densities
    median_unit = (0, np.array([0.5]))
    lines = [*((place, _THIN_TAILS) for place in depths), median_unit]
    failing = _failing_along(gearbox, lines, hours * _PROBED_TIMES).sum(axis=1)
    added = (failing[:, :-1] - failing[:, -1:]).reshape(len(_PROBED_TIMES), len(depths), -1) @ _THIN_SHARES
    matters = added > _NEGLIGIBLE_PART * failing[:, -1:]
    idle = np.compress(~matters.any(axis=0), depths)
    cliffs = np.compress((matters & (added > _CLIFF_RISK)).any(axis=0), depths).tolist()
    densities |= dict.fromkeys(cliffs, _CLIFF.shared_among(max(len(cliffs) / 2, 1)))
    return {place: density for place, density in densities.items() if place not in idle}


_MOST_ITERATIONS = 4
_DEFENSIVE_SD = 2.2
_RARE_FAILURE = 0.01


class _Component(NamedTuple):
    """Of a mixture: so many normal scores, with a column of means and one of standard deviations."""

    mean: Array
    sd: Array
    units: int


def cross_entropy_sample(gearbox: Gearbox, points: Array, cliffs: list[int]) -> tuple[Array, Array]:
    """The points, moved towards failure within the life where few of them fail, and their weights.

    The method follows slopes, and can lead away from a cliff. So for a rare failure, a defensive component spreads
    further points widely along the `cliffs` coordinates.
    """
    scores, count, kernel = special.ndtri(points), points.shape[1], search_kernel(gearbox)
    moved, weights, mixture = scores, np.full(count, 1 / count), [_Component(np.zeros(1), np.ones(1), count)]
    for _ in range(_MOST_ITERATIONS):
        log_failure = kernel.log_failure(margins_at_life(gearbox, _points_of(moved))).max(axis=0)
        failure = weights @ np.exp(log_failure)
        # Tempering: the highest power of the failure probability that leaves enough units to fit a density to.
        for power in 0.5 ** np.arange(20):
            part = weights * np.exp(power * (log_failure - log_failure.max()))
            if effective_sample_size(part) >= count / 32:
                break
        if power == 1:
            break
        mean = (moved @ part / part.sum())[:, None]
        mixture = [_Component(mean, np.sqrt((moved - mean) ** 2 @ part / part.sum())[:, None].clip(1), count)]
        moved, weights = _drawn_from(mixture, scores)
    if cliffs and failure < _RARE_FAILURE:
        sd = np.ones((len(scores), 1))
        sd[cliffs] = _DEFENSIVE_SD
        moved, weights = _drawn_from([*mixture, _Component(np.zeros_like(sd), sd, count // 2)], scores)
    return _points_of(moved), weights


def _drawn_from(mixture: list[_Component], scores: Array) -> tuple[Array, Array]:
    """The normal scores of all components, each weighted against the density of the whole mixture."""
    moved = np.hstack([mean + sd * scores[:, :count] for mean, sd, count in mixture])
    log_densities = [
        np.log(count) + ((moved**2 - ((moved - mean) / sd) ** 2) / 2 - np.log(sd)).sum(axis=0)
        for mean, sd, count in mixture
    ]
    return moved, np.exp(-np.logaddexp.reduce(log_densities))


def _points_of(scores: Array) -> Array:
    return np.asarray(np.clip(special.ndtr(scores), EDGE, 1 - EDGE))
