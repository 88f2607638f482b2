"""The notes that a probability adds to those of the case, the same for one gearbox and for a fleet."""

from collections.abc import Iterator

import numpy as np

from gearlife.population.gearbox import Gearbox
from gearlife.population.parts import Mode
from gearlife.population.rated_unit import RatedUnit
from gearlife.result import words
from gearlife.result.codes import Code
from gearlife.result.parts import MODE_WORDS, Note

_NOTABLE_PART = 0.1
_CURVE_WORDS = {
    "standard": "the standard's S-N curves",
    "elementary": "S-N curves continued below the knee at the same slope (elementary)",
    "haibach": "S-N curves continued below the knee at Haibach's slope",
}


def sampling_assumptions(rated: RatedUnit) -> Iterator[Note]:
    gearbox = rated.gearbox
    analysis = gearbox.case.analysis
    yield Note(
        code=Code.NOT_VALIDATED,
        message="Absolute probabilities rest on the assumed material scatter, and have not been validated against a "
        "field population. Intervals cover sampling error only.",
    )
    yield Note(code=Code.STRENGTH_SCATTER, message=_scatter_words(gearbox))
    damage = (
        f"every gearbox runs the whole load, on {_CURVE_WORDS[analysis.below_knee]}. It fails when Miner's sum reaches "
        "1, or when its peak stress passes the static limit."
    )
    if analysis.method == "damage":
        if analysis.below_knee != "standard":
            damage += " The floors of the life factors, named below, then hold for the safety factors only."
        yield Note(code=Code.METHOD, message=f"By the damage method {damage}")
    else:
        drawn = "By the interference method each gearbox runs its whole life at one torque, drawn from the load."
        yield Note(
            code=Code.METHOD, message=f"{drawn} In the damage check {damage}" if not gearbox.load.is_steady else drawn
        )
    yield from _shelves(rated)
    for mesh in gearbox.meshes:
        if mesh.drawing.misalignment.manufacturing_um is None:
            yield Note(
                code=Code.MANUFACTURING_MISALIGNMENT,
                message=f"Stage {mesh.stage}: {mesh.whereabouts}the manufacturing misalignment is normal, with mean 0 "
                f"and sd {mesh.manufacturing_um.high / 3:.3g} um from the lead tolerances.",
            )


def _scatter_words(gearbox: Gearbox) -> str:
    parts = []
    for kind, name in MODE_WORDS.items():
        scatters = sorted({round(mode.scatter, 3) for mode in gearbox.modes if mode.failure.mode == kind})
        if scatters:
            parts.append(f"{' or '.join(f'{scatter:g}' for scatter in scatters)} for {name}")
    limits = "1 % quantiles" if gearbox.meshes[0].rater.limit_below_median_sd else "medians"
    return (
        f"Material strength is lognormal, independent for each gear and mode; the sd of ln(strength) is "
        f"{', '.join(parts)}. The standard's limits are taken as {limits}, and the deep contact limit as a median. "
        "This moves the answer more than any other assumption: set analysis.strength_scatter if you have test data."
    )


def _shelves(rated: RatedUnit) -> Iterator[Note]:
    gearbox = rated.gearbox
    analysis = gearbox.case.analysis
    if analysis.method == "damage" and analysis.below_knee != "standard":
        return
    flat = [
        mode.label
        for mode, check in zip(gearbox.modes, rated.checks, strict=True)
        if np.asarray(check.strength.corner_cycles[-1]).item() < 10 * gearbox.case.life_hours * mode.cycles_per_hour
    ]
    if flat:
        yield Note(
            code=Code.ENDURANCE_LIMIT,
            message=f"The S-N curve goes flat within ten lives for {', '.join(flat)}. A shelf in a reliability curve "
            "is that assumed endurance limit, not proof that nothing fails later.",
        )


def static_limit_warnings(rated: RatedUnit) -> Iterator[Note]:
    """Where the damage method is used."""
    if near := [f"{mode.label} ({words.safety_factor(factor)})" for mode, factor in near_static_limit(rated)]:
        yield Note(
            code=Code.ABOVE_STATIC_LIMIT,
            message=f"The peak load is near or above the static limit. The static safety factor is low for "
            f"{', '.join(near)}. The damage method counts a gearbox as failed at the first load above its own limit.",
        )


def near_static_limit(rated: RatedUnit) -> list[tuple[Mode, float]]:
    """With their static factor, the modes in which the peak alone takes a notable part of the allowed failures."""
    notable = _NOTABLE_PART * (1 - rated.gearbox.case.target_reliability)
    return [
        (mode, factor)
        for mode, factor in zip(rated.gearbox.modes, rated.static_factors, strict=True)
        if factor and (factor < 1 or mode.kernel.failure_probability(np.log([factor]) + mode.median_shift) > notable)
    ]
