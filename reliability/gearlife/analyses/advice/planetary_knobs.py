"""Knobs on how planets share the torque: the load sharing factor, the pins' tolerance and the number of planets."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import floor

from gearlife.analyses.advice import forms
from gearlife.analyses.advice.knob import CaseData, Knob, Move, Place, kept_factors, mesh_blocks, stages_of, usable
from gearlife.analyses.advice.treatment_knobs import TIGHTEST_WORDS, tightening_steps
from gearlife.analyses.advice.variants import LEAST_PLANET_GAP_MODULES, planet_gap_modules
from gearlife.case.planetary import MAX_PLANETS, PlanetaryStage
from gearlife.mechanics.gears.planetary import LEAST_LARGEST_SHARE, USUAL_LOAD_SHARING
from gearlife.population.gearbox import Gearbox
from gearlife.population.laws import law_of

BEST_LOAD_SHARING = {2: 1.00, 3: 1.00, 4: 1.08, 5: 1.12, 6: 1.16, 7: 1.20, 8: 1.23}
"""K_gamma by the number of planets at level 4 of AGMA 6123: a floating member, a flexible ring and flexible pins."""

FACTOR_STEP = 0.01


def least_load_sharing(planets: int) -> float:
    """AGMA's 1 for three planets is better than has been measured."""
    return max(BEST_LOAD_SHARING[planets], LEAST_LARGEST_SHARE)


def better_sharing(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    knobs, reason = [], "No planetary stage carries the risk."
    for number, stage in _planetary_stages(gearbox, places):
        if stage.load_sharing.pin_error_um is not None:
            reason = "The load sharing follows from load_sharing.pin_error_um; see the pin tolerance."
        elif stage.planets not in BEST_LOAD_SHARING:
            reason = f"We know how evenly 2 to 8 planets can share the load, and the stage has {stage.planets}."
        else:
            law = law_of(stage.load_sharing.factor or USUAL_LOAD_SHARING[stage.planets])
            least = least_load_sharing(stage.planets)
            end = f"K_gamma is tried down to {least:.2f} for {stage.planets} planets"
            end += "" if law.is_fixed else " as a mean, and its scatter stays above 1"
            steps = max(floor(min(law.mean - least, law.low - 1) / FACTOR_STEP + 1e-6), 0)
            knobs.append(Knob(partial(_factor, number), 0, steps, end))
            reason = f"There is no room: {end}."
    return usable(knobs, reason)


def _factor(number: int, data: CaseData, steps: int) -> Move:
    stage = data["stages"][number - 1]
    old = stage["load_sharing"].get("factor") or USUAL_LOAD_SHARING[stage["planets"]]
    new = forms.shifted_in_steps(old, FACTOR_STEP, -steps)
    effect = (
        "A lower K_gamma takes more exact pins, a floating sun or ring, a flexible ring or flexible pins. Prove it by "
        "measuring the planets' loads."
    )
    words = f"lower the load sharing factor K_gamma {forms.from_to(old, new)}"
    return Move({f"stages.{number}.load_sharing.factor": new}, words, number, side_effects=(effect,))


def tighter_pins(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    knobs, reason = [], "No planetary stage carries the risk."
    for number, stage in _planetary_stages(gearbox, places):
        form = stage.load_sharing.model_dump()["pin_error_um"]
        knobs.append(Knob(partial(_pin_error, number), 0, tightening_steps(form, 1), TIGHTEST_WORDS))
        reason = "The case gives no tolerance for load_sharing.pin_error_um that a drawing could tighten."
    return usable(knobs, reason)


def _pin_error(number: int, data: CaseData, steps: int) -> Move:
    old = data["stages"][number - 1]["load_sharing"]["pin_error_um"]
    new = forms.narrowed(old, steps)
    words = f"tighten the position of the planets' pins {forms.from_to(old, new, 'um')}"
    effect = "No measurement has been reproduced with the model that turns pin errors into planet loads."
    return Move({f"stages.{number}.load_sharing.pin_error_um": new}, words, number, side_effects=(effect,))


def more_planets(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    knobs, reason = [], "No planetary stage carries the risk."
    for number, stage in _planetary_stages(gearbox, places):
        by_pins, teeth = stage.load_sharing.pin_error_um is not None, stage.sun.teeth + stage.ring.teeth
        most = MAX_PLANETS if by_pins else max(USUAL_LOAD_SHARING)
        counts = [
            count
            for count in range(max(stage.planets + 1, 3), most + 1)
            if teeth % count == 0 and planet_gap_modules(gearbox, number, count) >= LEAST_PLANET_GAP_MODULES
        ]
        end = (
            f"no larger number of planets, up to {most}, both fits around the sun and divides the {teeth} teeth of sun "
            "and ring, as equal angles need"
        )
        knobs.append(Knob(partial(_planets, number, counts), 0, len(counts), end))
        reason = f"With these teeth, {end}."
    return usable(knobs, reason)


def _planets(number: int, counts: list[int], data: CaseData, steps: int) -> Move:
    stage, count = data["stages"][number - 1], counts[steps - 1]
    values, words = {f"stages.{number}.planets": count}, f"use {count} planets instead of {stage['planets']}"
    effects = ("More planets leave less room for the carrier's posts, which is not checked.", *kept_factors(stage))
    if "pin_error_um" not in stage["load_sharing"]:
        # The table has no figure for two planets. Taking 1 makes the rise the largest.
        old, new = USUAL_LOAD_SHARING.get(stage["planets"], 1.0), USUAL_LOAD_SHARING[count]
        if given := stage["load_sharing"].get("factor"):
            rise = max(new - old, least_load_sharing(count) - forms.centre_of(given))
            old, new = given, forms.shifted(given, rise)
            values[f"stages.{number}.load_sharing.factor"] = new
        words += f", which takes K_gamma {forms.from_to(old, new)}"
    if any(mesh["misalignment"]["force"] for mesh in mesh_blocks(stage)):
        effects += ("misalignment.force is kept as the case gives it; work it out again for the new carrier.",)
    return Move(values, words, number, side_effects=effects)


def _planetary_stages(gearbox: Gearbox, places: Sequence[Place]) -> Iterator[tuple[int, PlanetaryStage]]:
    for number in stages_of(places):
        if isinstance(stage := gearbox.case.stages[number - 1], PlanetaryStage):
            yield number, stage
