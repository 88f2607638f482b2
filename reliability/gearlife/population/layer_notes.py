"""What to say of a gear's hardness. Messages continue the words "Stage 1: "; `name` is the gear's."""

from collections.abc import Iterator
from math import sqrt

import numpy as np

from gearlife.mechanics.gears.case_depth import GOST_CORE_RANGE_HRC, gost_depth_range_mm
from gearlife.mechanics.gears.hardness import THROUGH_HARDENED_HB_PER_HV, rockwell_from_vickers
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.mechanics.gears.profiles.shape import CASE_DEPTH_HARDNESS_HV
from gearlife.mechanics.standards.near_steps import step_note
from gearlife.population.heat_treatment import LayerLaws, UniformLaws
from gearlife.result.codes import Code
from gearlife.result.parts import Note
from gearlife.result.traverses import Spread

PROFILE_MISS_HV = 25
DEEPEST_NITRIDED_MM = 1.0
FEW_PARTS = 10
_NEAR_PROCESS_END = 0.01


def layer_assumptions(name: str, laws: LayerLaws | UniformLaws) -> Iterator[Note]:
    if isinstance(laws, UniformLaws):
        hardness_hv = laws.surface.mean_hv
        yield Note(
            code=Code.THROUGH_HARDENED,
            message=f"the {name} is through-hardened, with a mean of {THROUGH_HARDENED_HB_PER_HV * hardness_hv:.0f} HB "
            f"({hardness_hv:.0f} HV) at flank and root alike. It has no deep contact mode and no case-depth factor. "
            "Its wear is not covered.",
        )
        return
    layer = laws.mean_layer()
    yield Note(
        code=Code.HARDNESS_PROFILE,
        message=f"the {name}'s hardness follows the {layer.profile} profile. Its case depth is measured at "
        f"{laws.case_depth_hv:.0f} HV; the core begins at {profile_of(layer).end_depth_mm.item():.2f} mm in the mean "
        f"gear, whose case depth is {laws.case_depth_mm.mean:.2f} mm.",
    )
    if layer.peak:
        estimated = laws.drawing.peak_depth_mm and laws.drawing.peak_hardness_hv is None
        yield Note(
            code=Code.HARDNESS_PEAK,
            message=f"the {name}'s hardness peaks at {layer.peak.hardness_hv.item():.0f} HV, "
            f"{layer.peak.depth_mm.item():.2f} mm below the surface."
            + (
                " That hardness is estimated by Thomas's parabola: give peak_hardness_hv if known." if estimated else ""
            ),
        )
    if laws.survey:
        figures = laws.survey.figures
        taken = "".join(f"; {key} {_in_words(spread)}" for key, spread in _measured_inputs(laws).items())
        yield Note(
            code=Code.HARDNESS_TRAVERSES,
            message=f"from the traverses of {_parts(len(figures.parts))} come the {name}'s profile, which fits them "
            f"within {figures.rms_error_hv:.0f} HV (rms){taken}.",
        )
    if files := [each.origin.description for each in laws.drawing.hardness_traverses or () if each.origin]:
        yield Note(code=Code.TRAVERSE_FILE, message=f"the {name}'s traverses were read from {'. '.join(files)}.")


def layer_warnings(name: str, laws: LayerLaws | UniformLaws) -> Iterator[Note]:
    if isinstance(laws, UniformLaws):
        return
    layer = laws.mean_layer()
    profile = profile_of(layer)
    reached_hv = profile.hardness_hv(layer.case_depth_mm).item()
    if abs(reached_hv - laws.case_depth_hv) > PROFILE_MISS_HV:
        yield Note(
            code=Code.PROFILE_MISSES_CASE_DEPTH,
            message=f"the {name}'s {layer.profile} profile has {reached_hv:.0f} HV at the case depth, not "
            f"{laws.case_depth_hv:.0f}. The korotkin profile passes through both depths.",
        )
    total_mm = max(profile.end_depth_mm.item(), layer.total_depth_mm.item())
    if laws.shape.total_ratio is None and total_mm > 3 * laws.case_depth_mm.mean:
        yield Note(
            code=Code.TOTAL_CASE_DEPTH,
            message=f"the {name}'s surface is so close to {laws.case_depth_hv:.0f} HV that its layer comes out "
            f"{total_mm:.1f} mm deep, which may be optimistic. Give total_case_depth_mm or case_depth_hardness_hv.",
        )
    defaulted = laws.drawing.case_depth_hardness_hv is None and laws.drawing.treatment == "induction_hardened"
    if defaulted and laws.case_depth_hv != CASE_DEPTH_HARDNESS_HV:
        yield Note(
            code=Code.CASE_DEPTH_HARDNESS,
            message=f"the {name} is induction-hardened, so its case depth is taken to be measured at "
            f"{laws.case_depth_hv:.0f} HV, {100 * laws.case_depth_hv / laws.surface.mean_hv:.0f} % of its surface "
            "hardness. Give case_depth_hardness_hv if the drawing differs.",
        )
    if layer.treatment == "nitrided" and laws.case_depth_mm.mean > DEEPEST_NITRIDED_MM:
        yield Note(
            code=Code.NITRIDED_DEPTH,
            message=f"the {name}'s case depth is {laws.case_depth_mm.mean:.2f} mm, and nitriding seldom reaches "
            f"{DEEPEST_NITRIDED_MM:g} mm. Check it.",
        )
    if laws.survey:
        for note in laws.survey.figures.warnings:
            yield Note(code=note.code, message=f"the {name}'s traverses need a look. {note.message}")


def gost_step_warnings(name: str, laws: LayerLaws | UniformLaws, module_mm: float) -> Iterator[Note]:
    """Where every gear lies beside an end of GOST's process notes. A real tolerance smooths that step."""
    if isinstance(laws, UniformLaws) or laws.drawing.treatment == "nitrided":
        return
    depth, core = laws.case_depth_mm, laws.core
    core_hrc = rockwell_from_vickers(core.vickers(np.array([core.law.low, core.law.high]))).tolist()
    for words, (low, high), ends, unit in (
        ("case depth", (depth.low, depth.high), gost_depth_range_mm(laws.drawing.treatment, module_mm), "mm"),
        ("core hardness", core_hrc, GOST_CORE_RANGE_HRC, "HRC"),
    ):
        for end in ends:
            if 1e-9 < max(abs(low - end), abs(high - end)) <= _NEAR_PROCESS_END * end:
                yield step_note(
                    f"the {name}'s {words} is {(low + high) / 2:.5g} {unit}, and GOST's process notes end at "
                    f"{end:.5g} {unit}. Outside them the bending limit is 25 % lower."
                )


def scatter_warnings(name: str, laws: LayerLaws | UniformLaws) -> Iterator[Note]:
    """For a probability, where too few parts stand for all."""
    if isinstance(laws, UniformLaws):
        return
    keys = ", ".join(_measured_inputs(laws))
    if not (laws.survey and keys) or (parts := len(laws.survey.figures.parts)) >= FEW_PARTS:
        return
    doubt = "has no scatter" if parts == 1 else f"has a scatter that is uncertain by {100 / sqrt(2 * parts - 2):.0f} %"
    yield Note(
        code=Code.FEW_TRAVERSES,
        message=f"the {name}'s layer, measured on {_parts(parts)}, {doubt}, so a failure probability may be too low. "
        f"Measure more parts, or give the drawing's tolerances for {keys}.",
    )


def _measured_inputs(laws: LayerLaws) -> dict[str, Spread]:
    """The inputs that come from traverses, because the drawing leaves them out."""
    if laws.survey is None:
        return {}
    return {key: getattr(laws.survey.figures, key) for key in laws.inputs if getattr(laws.drawing, key) is None}


def _in_words(spread: Spread) -> str:
    return f"{spread.mean:.3g}" + (f" (normal, sd {spread.sd:.2g})" if spread.sd else "")


def _parts(count: int) -> str:
    return "one part" if count == 1 else f"{count} parts"
