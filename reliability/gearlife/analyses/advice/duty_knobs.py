"""Knobs on what is asked of the gearbox: its torque and its life."""

from collections.abc import Sequence
from functools import partial

from gearlife.analyses.advice import forms
from gearlife.analyses.advice.knob import CaseData, Knob, Move, Place
from gearlife.population.gearbox import Gearbox

MOST_TORQUE_CUT_PERCENT = 95
MOST_TORQUE_RESERVE_PERCENT = 900
LIFE_RANGE = 100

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
    return float(gearbox.load.peak[0].item() * gearbox.load.step_up * gearbox.severity.mean)


def _torque(top_nm: float, data: CaseData, percent: int) -> Move:
    # Severity scales every form of load alike, and leaves a load file as it is.
    factor = 1 + percent / 100
    words = (
        f"{'raise' if percent > 0 else 'cut'} every torque by {abs(percent)} %, which takes the top one from "
        f"{forms.tidy(top_nm, 4)} to {forms.tidy(top_nm * factor, 4)} N m"
    )
    effects = ("Shafts, bearings, scuffing and static overload are not checked.",) if percent > 0 else ()
    return Move({"load.severity": forms.scaled(data["load"]["severity"], factor)}, words, side_effects=effects)


def shorter_life(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    given = gearbox.case.life_hours
    lives = [hours for hours in reversed(_LIVES_HOURS) if given / LIFE_RANGE <= hours < given]
    return [Knob(partial(_life, lives), 0, len(lives), f"lives are tried down to 1/{LIFE_RANGE} of the required one")]


def longer_life(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    given = gearbox.case.life_hours
    lives = [hours for hours in _LIVES_HOURS if given < hours <= given * 10]
    return [Knob(partial(_life, lives), 0, len(lives), "lives are tried up to ten times the required one")]


def _life(lives_hours: list[float], data: CaseData, steps: int) -> Move:
    old, new = forms.tidy(data["life_hours"]), lives_hours[steps - 1]
    if new < old:
        return Move({"life_hours": new}, f"replace the gears after {new} h instead of {old}")
    effect = "A long life rests on the flat end of the standard's S-N curves, and no gear is proved to have one."
    return Move({"life_hours": new}, f"run the gears for {new} h instead of {old}", side_effects=(effect,))
