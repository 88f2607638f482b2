"""What a method says of one mode."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from gearlife.arrays import Array
from gearlife.estimator.kernel import Kernel
from gearlife.population.checks import ModeChecks
from gearlife.population.parts import MeshModel, Mode


@dataclass(frozen=True)
class ModeMargins:
    """A unit has failed by a time when its margin then, plus its own material scatter, is below 0.

    `margins` is (times, units), and never rises with time. `strength_mpa` is the median strength at the required
    life, so that the (equivalent) stress is that over exp(margin). `leading_stress_mpa` is that of the
    load level that does most harm, in each of the mode's meshes.
    """

    margins: Array
    strength_mpa: Array
    leading_stress_mpa: dict[MeshModel, Array]


def mode_margins(
    mode: Mode, checks: ModeChecks, by_part: list[Array], life_hours: float, at_leading: Callable[[Array], Array]
) -> ModeMargins:
    """`by_part` has the margins on the standard's limit: of each like part that has its own load, or one for all."""
    stress_mpa = {
        mesh: reduce(np.maximum, (at_leading(check.stress_mpa) for check in own)) for mesh, own in checks.items()
    }
    strengths = [at_leading(own[0].strength.strength_mpa(mode.cycles_per_hour * life_hours)) for own in checks.values()]
    strength_mpa, (first_mpa, *other_mpa) = strengths[0], stress_mpa.values()
    if other_mpa:
        strength_mpa = np.where(strengths[1] / other_mpa[0] < strength_mpa / first_mpa, strengths[1], strength_mpa)
    margins = _of_any_part(mode, [each + mode.median_shift for each in by_part])
    return ModeMargins(margins, strength_mpa * np.exp(mode.median_shift), stress_mpa)


def _of_any_part(mode: Mode, by_part: list[Array]) -> Array:
    """The one margin with which like parts would all survive as often as they do with these."""
    least: Array = reduce(np.minimum, by_part)
    if len(by_part) == 1 or not mode.scatter:
        return least
    log_survival = np.sum([Kernel(mode.scatter).log_survival(each) for each in by_part], axis=0)
    # Where no probability is left in a float, the weakest part stands for all.
    return np.where(log_survival < -1e-300, mode.kernel.margin_surviving(log_survival), least)
