"""Which loads add up on which flank of which part.

An ordinary gear has one flank for each direction of the torque. A sun or a ring meets every planet's load in turn. A
planet or an idler has one mate on each flank, and a negative torque swaps the two; its root meets them all.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import ModeChecks
from gearlife.population.load import Levels
from gearlife.population.margins.miner import SortedLevels, log_reserve, spectrum_of
from gearlife.population.parts import Mode


class Stint(NamedTuple):
    """A (levels, units) check that holds for `share` of the cycles in one of the load's directions."""

    check: Check
    direction: int
    share: float = 1.0


@dataclass(frozen=True)
class Flank:
    """All that one flank, or one side of a root, meets. Its rows are the levels of each stint in turn."""

    mode: Mode
    stints: list[Stint]
    levels: Levels
    units: int

    @cached_property
    def level_of_row(self) -> NDArray[np.intp]:
        return np.concatenate([np.flatnonzero(on_flank) for on_flank in self._masks])

    @cached_property
    def stress_mpa(self) -> Array:
        return self._stacked([stint.check.stress_mpa for stint in self.stints])

    @cached_property
    def spectrum(self) -> SortedLevels:
        return spectrum_of(self.stress_mpa, self._curve, self._cycles_per_hour, self.units)

    def miner_margins(self, hours: Array, life_hours: float) -> Array:
        """(times, units).

        Where speeds tilt the curve, the sum takes one slope for all rows. That must not make the whole load milder
        than its worst row is alone, on its own curve.
        """
        margins = log_reserve(self.spectrum, hours)
        if len(np.atleast_2d(self._curve.slope)) == 1:
            return margins
        shape, curve = self.spectrum.order.shape[::-1], replace(self._curve, static_factor=np.inf)
        per_hour, at_knee = self._cycles_per_hour[:, None], np.log(curve.knee_mpa / self.stress_mpa)
        alone = at_knee + curve.log_life_factor(per_hour * life_hours)
        worst = np.broadcast_to(alone, shape).argmin(axis=0), np.arange(shape[1])
        at_knee, per_hour, slope = (np.broadcast_to(each, shape)[worst] for each in (at_knee, per_hour, curve.slope))
        own = at_knee + replace(curve, slope=slope).log_life_factor(per_hour * hours[:, None])
        return np.asarray(np.minimum(margins, own))

    def within_static_limit(self, margins: Array, met: list[NDArray[np.intp]]) -> Array:
        """Lowers (times, units) margins, in place, to ln(static limit / stress) at the worst of the levels met.

        `met` says, for each direction, how many of its levels each unit has met by each time.
        """
        for (check, direction, _), on_flank in zip(self.stints, self._masks, strict=True):
            static = np.log(check.strength.static_mpa / check.stress_mpa)[on_flank]
            up_to = np.minimum.accumulate(np.vstack([np.full(static.shape[1], np.inf), static]))
            # At most times every unit has met every level, and nothing has to be looked up.
            early = int(np.searchsorted(met[direction].min(axis=1), len(static)))
            cells = met[direction][:early] * up_to.shape[1] + np.arange(up_to.shape[1])
            np.minimum(margins[:early], up_to.take(cells), out=margins[:early])
            np.minimum(margins[early:], up_to[-1], out=margins[early:])
        return margins

    @cached_property
    def _masks(self) -> list[NDArray[np.bool_]]:
        return [self.levels.flanks[stint.direction] for stint in self.stints]

    @cached_property
    def _cycles_per_hour(self) -> Array:
        shares = [
            self.levels.share[on_flank] * stint.share for stint, on_flank in zip(self.stints, self._masks, strict=True)
        ]
        return self.mode.cycles_per_hour * np.concatenate(shares)

    @cached_property
    def _curve(self) -> SNCurve:
        """A field that is the same in every row keeps its one value, which is far cheaper."""
        curves = [stint.check.strength for stint in self.stints]
        by_row: dict[str, Any] = {}
        for name, first in vars(curves[0]).items():
            values = [getattr(curve, name) for curve in curves]
            by_level = np.ndim(first) == 2 and len(first) == len(self.levels.share)
            if by_level or not all(np.array_equal(first, value) for value in values[1:]):
                by_row[name] = self._stacked(values)
        return replace(curves[0], **by_row)

    def _stacked(self, values: list[Array]) -> Array:
        shape = np.broadcast_shapes((len(self.levels.share), 1), *map(np.shape, values))
        rows = [np.broadcast_to(value, shape)[on_flank] for value, on_flank in zip(values, self._masks, strict=True)]
        return rows[0] if len(rows) == 1 else np.vstack(rows)


def flanks_by_part(mode: Mode, checks: ModeChecks, levels: Levels, units: int) -> list[list[Flank]]:
    """The loaded flanks of each like part that has its own load, or of one that stands for all."""
    directions, by_mesh = range(len(levels.flanks)), list(checks.values())
    if not mode.part.two_sided:
        (own,) = by_mesh
        return [[Flank(mode, [Stint(check, way, 1 / len(own)) for check in own], levels, units) for way in directions]]
    parts = []
    for mates in zip(*by_mesh, strict=True):
        if mode.failure.mode == "bending":
            sides = [[_worse_for_the_root(*mates)] * 2]
        else:
            sides = [list(mates), list(mates[::-1])]
        parts.append([Flank(mode, [Stint(side[way], way) for way in directions], levels, units) for side in sides])
    return parts


def _worse_for_the_root(first: Check, second: Check) -> Check:
    """The higher stress. The two curves have one knee, and differ only a little at their static end."""
    lower = min(first, second, key=lambda check: np.min(check.strength.static_factor))
    return replace(lower, stress_mpa=np.maximum(first.stress_mpa, second.stress_mpa))
