"""The levers. To add one, write a function that makes its knobs, and list it here."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from gearlife.analyses.advice import accuracy_knobs, duty_knobs, geometry_knobs, planetary_knobs, treatment_knobs
from gearlife.analyses.advice.knob import KnobMaker
from gearlife.case.model import Case
from gearlife.case.planetary import PlanetaryStage


class Reach(IntEnum):
    """How much of the machine a change touches."""

    MANUFACTURE = 0
    GEOMETRY = 1
    DUTY = 2


@dataclass(frozen=True)
class Lever:
    """One kind of change. Advice names it only for a case that it `concerns`."""

    code: str
    label: str
    reach: Reach
    knobs: KnobMaker
    concerns: Callable[[Case], bool] = lambda case: True


def _has_through_hardened(case: Case) -> bool:
    return any(gear.is_through_hardened for stage in case.stages for gear in stage.named_gears.values())


def _has_planets(case: Case) -> bool:
    return any(isinstance(stage, PlanetaryStage) for stage in case.stages)


def _by_code(*levers: Lever) -> dict[str, Lever]:
    return {lever.code: lever for lever in levers}


LEVERS = _by_code(
    Lever("case_depth", "Case depth", Reach.MANUFACTURE, treatment_knobs.case_depth),
    Lever("surface_hardness", "Surface hardness", Reach.MANUFACTURE, treatment_knobs.surface_hardness),
    Lever("core_hardness", "Core hardness", Reach.MANUFACTURE, treatment_knobs.core_hardness),
    Lever(
        "through_hardness", "Through hardness", Reach.MANUFACTURE, treatment_knobs.harder_steel, _has_through_hardened
    ),
    Lever("case_depth_tolerance", "Case depth tolerance", Reach.MANUFACTURE, treatment_knobs.tighter_case_depth),
    Lever("hardness_tolerance", "Hardness tolerance", Reach.MANUFACTURE, treatment_knobs.tighter_hardness),
    Lever("alignment_tolerance", "Alignment tolerance", Reach.MANUFACTURE, accuracy_knobs.tighter_alignment),
    Lever("pin_tolerance", "Pin tolerance", Reach.MANUFACTURE, planetary_knobs.tighter_pins, _has_planets),
    Lever("load_sharing", "Load sharing", Reach.MANUFACTURE, planetary_knobs.better_sharing, _has_planets),
    Lever("accuracy_grade", "Accuracy grade", Reach.MANUFACTURE, accuracy_knobs.finer_grade),
    Lever("flank_roughness", "Flank roughness", Reach.MANUFACTURE, accuracy_knobs.smoother_flanks),
    Lever("lead_correction", "Lead correction", Reach.MANUFACTURE, accuracy_knobs.lead_correction),
    Lever("profile_shift", "Profile shift", Reach.GEOMETRY, geometry_knobs.profile_shift),
    Lever("face_width", "Face width", Reach.GEOMETRY, geometry_knobs.wider_face),
    Lever("module", "Module", Reach.GEOMETRY, geometry_knobs.larger_module),
    Lever("planets", "Number of planets", Reach.GEOMETRY, planetary_knobs.more_planets, _has_planets),
    Lever("torque", "Torque", Reach.DUTY, duty_knobs.less_torque),
    Lever("life", "Life", Reach.DUTY, duty_knobs.early_replacement),
)
"""For a design that misses its target, in the order in which advice lists them."""

RESERVES = _by_code(
    Lever("torque", "Torque", Reach.DUTY, duty_knobs.more_torque),
    Lever("face_width", "Face width", Reach.GEOMETRY, geometry_knobs.narrower_face),
    Lever("life", "Life", Reach.DUTY, duty_knobs.longer_life),
)
"""For a design that meets it. Each knob is a reserve of its own."""
