"""What a method says of one mode."""

from dataclasses import dataclass

from gearlife.arrays import Array


@dataclass(frozen=True)
class ModeMargins:
    """A unit has failed by a time when its margin then, plus its own material scatter, is below 0.

    `margins` is (times, units), and never rises with time. `strength_mpa` is the median strength at the required
    life, so that the (equivalent) stress is that over exp(margin). `leading_stress_mpa` is that of the
    load level that does most harm.
    """

    margins: Array
    strength_mpa: Array
    leading_stress_mpa: Array
