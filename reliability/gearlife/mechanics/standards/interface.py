"""What a rating standard is given, and what it answers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.gear import Gear
from gearlife.mechanics.gears.geometry import GearShape
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.result.parts import Note


@dataclass(frozen=True)
class MeshSetting:
    """What surrounds a mesh, as far as its reduced mass and its own deflection depend on that.

    Gear 1 is the sun of a `sun_planet` mesh, and the planet of a `planet_ring` one. `pin_mm` is the diameter and the
    span of a planet's pin. `train` holds the first gear, the idler and the last gear of an `idler` mesh.
    """

    kind: Literal["pair", "sun_planet", "planet_ring", "idler"] = "pair"
    planets: int = 1
    ring_turns: bool = False
    pin_mm: tuple[float, float] | None = None
    train: tuple[tuple[GearShape, Gear], ...] = ()

    @property
    def is_planetary(self) -> bool:
        return self.kind in ("sun_planet", "planet_ring")


LONE_PAIR = MeshSetting()


@dataclass(frozen=True)
class Duty:
    """The load on one mesh. Its arrays broadcast against each other and against the layers'.

    Torque and speed are those of gear 1 in this one mesh, relative to the carrier, and above 0. The application factor
    includes K_gamma. Both misalignments are signed. `force_um` is net of the lead correction. A `manufacturing_um` of
    None asks for the standard's design value, in the adverse direction. `k_v` replaces the computed K_v, but not one
    that the case fixes.
    """

    torque_nm: Array
    speed_rpm: Array
    application_factor: Array
    force_um: Array
    manufacturing_um: Array | None
    k_v: Array | None = None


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

    @property
    def mesh_stiffness(self) -> float:
        """c_gammaalpha at full load, in N/(mm um)."""

    def dynamic_factor(self, layers: Pair[Layer], duty: Duty) -> Array | None:
        """The computed K_v, for meshes that share the larger one. None where the case fixes it, or where the standard
        rates each mesh alone.
        """

    def check(self, layers: Pair[Layer], duty: Duty) -> StageChecks: ...

    def assumptions(self, layers: Pair[Layer]) -> Iterable[Note]:
        """The defaults that move the answer, for the mean unit. Messages continue the words "Stage 1: "."""

    def warnings(self, layers: Pair[Layer], duty: Duty) -> Iterable[Note]:
        """Where the mean unit leaves a formula's range, at any load level of `duty`. Worded like `assumptions`."""
