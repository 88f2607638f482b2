"""What a rating standard is given, and what it answers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.result.parts import Note


@dataclass(frozen=True)
class Duty:
    """The load on one stage. Its arrays broadcast against each other and against the layers'.

    Torque and speed are the pinion's, and above 0. Both misalignments are signed. `force_um` is net of the lead
    correction. A `manufacturing_um` of None asks for the standard's design value, in the adverse direction.
    """

    torque_nm: Array
    speed_rpm: Array
    application_factor: Array
    force_um: Array
    manufacturing_um: Array | None


@dataclass(frozen=True)
class Check:
    """Stress and strength for one failure mode of one gear.

    `factors` is for people to read; no step computes with it. A rating adds `life_factors` to it.
    `limit_mpa` is the strength at a life factor of 1, where that is not the knee. A
    curve that is scaled later gives `life_factor_at_knee` instead, which scaling leaves true. Where other factors
    fade towards the static limit, `test_gear_static_factor` is the life factor there without them.
    """

    stress_mpa: Array
    strength: SNCurve
    factors: Mapping[str, Values]
    life_factor_symbol: str
    limit_mpa: Array | None = None
    life_factor_at_knee: float = 1.0
    test_gear_static_factor: float | None = None

    def life_factor(self, cycles: float) -> Array:
        limit_mpa = self.strength.knee_mpa / self.life_factor_at_knee if self.limit_mpa is None else self.limit_mpa
        return self.strength.strength_mpa(cycles) / limit_mpa

    def life_factors(self, cycles: float) -> dict[str, Array]:
        """By their symbols. ISO's Z_NT and Y_NT are those of its test gears, without the factors that fade."""
        factor = self.life_factor(cycles)
        if self.test_gear_static_factor is None:
            return {self.life_factor_symbol: factor}
        power = np.where(factor > 1, np.log(self.test_gear_static_factor) / np.log(self.strength.static_factor), 1)
        return {self.life_factor_symbol: factor, f"{self.life_factor_symbol}t": factor**power}


@dataclass(frozen=True)
class StageChecks:
    """A standard's answer. The bending strength is without the case-depth factor, which is the same for all.

    `pitch_pressure_mpa` is the Hertz pressure at the pitch point with every load factor, for deep contact.
    """

    pitch_pressure_mpa: Array
    pitting: Pair[Check]
    bending: Pair[Check]


class StageRater(Protocol):
    """One standard applied to one stage. Making one raises an `InputError`, with its key relative to the stage, where
    the standard cannot rate that stage.
    """

    @property
    def contact_modulus_mpa(self) -> float:
        """E*: 1/E* = (1 - nu1^2)/E1 + (1 - nu2^2)/E2."""

    @property
    def lead_tolerances_um(self) -> Pair[float]: ...

    @property
    def pitting_scatter(self) -> Pair[float]:
        """The default sd of ln(strength)."""

    @property
    def bending_scatter(self) -> Pair[float]:
        """The default sd of ln(strength)."""

    @property
    def limit_below_median_sd(self) -> float:
        """How many sd the standard's limits lie below the median strength."""

    @property
    def reversal_loss(self) -> Pair[float]:
        """The share of the bending limit that a full reversal of the load takes away."""

    def check(self, layers: Pair[Layer], duty: Duty) -> StageChecks: ...

    def assumptions(self, layers: Pair[Layer]) -> Iterable[Note]:
        """The defaults that move the answer, for the mean unit. Messages continue the words "Stage 1: "."""

    def warnings(self, layers: Pair[Layer], duty: Duty) -> Iterable[Note]:
        """Where the mean unit leaves a formula's range, at any load level of `duty`. Worded like `assumptions`."""
