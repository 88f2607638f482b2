"""Knobs on what is asked of the gearbox: its torque and its life."""

from collections.abc import Sequence
from functools import partial
from math import ceil, floor, log10

from gearlife.analyses.advice import forms
from gearlife.analyses.advice.knob import CaseData, Knob, Move, Place
from gearlife.population.gearbox import Gearbox

MOST_TORQUE_CUT_PERCENT = 95
MOST_TORQUE_RESERVE_PERCENT = 900
GEAR_SETS = (2, 3, 4, 5, 6, 8, 10)

# Every number of two significant digits that can be a life.
_LIVES_HOURS = [forms.tidy(digits * 10.0**power) for power in range(-4, 7) for digits in range(10, 100)]


def less_torque(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    end = f"cuts are tried up to {MOST_TORQUE_CUT_PERCENT} %"
    return [Knob(partial(_torque, _top_torque_nm(gearbox)), -MOST_TORQUE_CUT_PERCENT, 0, end)]


def more_torque(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    end = f"torques are tried up to {MOST_TORQUE_RESERVE_PERCENT} % more"
    return [Knob(partial(_torque, _top_torque_nm(gearbox)), 0, MOST_TORQUE_RESERVE_PERCENT, end)]


def _top_torque_nm(gearbox: Gearbox) -> float:
    """On the shaft where the case gives the load."""
    return float(max(gearbox.load.peak[0].item(), gearbox.load.held_nm) * gearbox.load.step_up * gearbox.severity.mean)


def _torque(top_nm: float, data: CaseData, percent: int) -> Move:
    # Severity scales every form of load alike, and leaves a load file as it is.
    factor = 1 + percent / 100
    words = (
        f"{'raise' if percent > 0 else 'cut'} every torque by {abs(percent)} %, which takes the top one from "
        f"{forms.tidy(top_nm, 4)} to {forms.tidy(top_nm * factor, 4)} N m"
    )
    effects = ("Shafts, bearings and scuffing are not checked.",) if percent > 0 else ()
    return Move({"load.severity": forms.scaled(data["load"]["severity"], factor)}, words, side_effects=effects)


def early_replacement(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    # The time is rounded up to three digits, so that no further set is needed for the last few hours.
    times_hours = [gearbox.case.life_hours / sets for sets in GEAR_SETS]
    lives = [
        forms.tidy(ceil(hours / (digit := 10.0 ** (floor(log10(hours)) - 2)) - 1e-9) * digit) for hours in times_hours
    ]
    return [Knob(partial(_replacement, lives), 0, len(lives), f"up to {GEAR_SETS[-1]} sets of gears are tried")]


def _replacement(lives_hours: list[float], data: CaseData, steps: int) -> Move:
    new, sets = lives_hours[steps - 1], GEAR_SETS[steps - 1]
    words = f"replace the gears every {new} h, which takes {sets} sets for the {forms.tidy(data['life_hours'])} h"
    effect = (
        f"The reliability is that of all {sets} sets in turn. With life_hours: {new}, `gearlife run` gives the higher "
        "figure of one set."
    )
    return Move({"life_hours": new}, words, side_effects=(effect,))


def longer_life(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    given = gearbox.case.life_hours
    lives = [hours for hours in _LIVES_HOURS if given < hours <= given * 10]
    return [Knob(partial(_life, lives), 0, len(lives), "lives are tried up to ten times the required one")]


def _life(lives_hours: list[float], data: CaseData, steps: int) -> Move:
    old, new = forms.tidy(data["life_hours"]), lives_hours[steps - 1]
    effect = "A long life rests on the flat end of the standard's S-N curves, and no gear is proved to have one."
    return Move({"life_hours": new}, f"run the gears for {new} h instead of {old}", side_effects=(effect,))
