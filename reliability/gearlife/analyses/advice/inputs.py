"""The inputs that differ between the gearboxes of a case."""

from collections import defaultdict
from dataclasses import dataclass

from gearlife.case.stage import GEAR_KEYS
from gearlife.population.draw import case_key, dimensions_of, inputs_of, misalignment_key
from gearlife.population.gearbox import Gearbox
from gearlife.population.rated_unit import rated_unit
from gearlife.population.sampling_notes import near_static_limit
from gearlife.result.parts import MODE_WORDS

_WORDS = {
    "severity": "load severity",
    "application_factor": "application factor",
    "manufacturing_um": "manufacturing misalignment",
    "factor": "load sharing factor",
    "pin_error_um": "pin position error",
}


@dataclass(frozen=True)
class UncertainInput:
    """`coordinates` are its rows in the sampler's points. It is `assumed` where the case leaves it to a default."""

    key: str
    label: str
    coordinates: list[int]
    assumed: bool = False


def uncertain_inputs(gearbox: Gearbox) -> list[UncertainInput]:
    """Under `damage` every gearbox runs the whole spectrum, so only a peak that not all of them meet counts."""
    case, inputs = gearbox.case, []
    if case.analysis.method == "interference" and gearbox.load.is_variable:
        inputs.append(UncertainInput(f"load.{case.load.form}", "torque", [0]))
    elif gearbox.load.is_variable and not case.load.spectrum and near_static_limit(rated_unit(gearbox)):
        inputs.append(UncertainInput(f"load.{case.load.form}", "peak torque", [0]))
    defaults = {misalignment_key(mesh) for mesh in gearbox.meshes if mesh.drawing.misalignment.manufacturing_um is None}
    draws = defaultdict(list)
    for coordinate, (name, law) in enumerate(inputs_of(gearbox).items(), start=1):
        if not law.is_fixed:
            draws[case_key(name)].append(coordinate)
    inputs += [UncertainInput(key, _label(key, gearbox), own, key in defaults) for key, own in draws.items()]
    modes = list(enumerate(gearbox.modes, start=dimensions_of(gearbox) - len(gearbox.modes)))
    for kind, words in MODE_WORDS.items():
        if coordinates := [coordinate for coordinate, mode in modes if mode.failure.mode == kind and mode.scatter]:
            assumed = getattr(case.analysis.strength_scatter, kind) is None
            key = f"analysis.strength_scatter.{kind}"
            inputs.append(UncertainInput(key, f"material scatter for {words}", coordinates, assumed))
    return inputs


def _label(key: str, gearbox: Gearbox) -> str:
    *above, name = key.split(".")
    words = _WORDS.get(name) or name.rpartition("_")[0].replace("_", " ")
    if above[0] != "stages":
        return words
    stage, block = int(above[1]), above[2]
    if block in GEAR_KEYS and gearbox.part_at(stage, block).drawing.is_through_hardened:
        words = "hardness"
    whose = "" if block in ("misalignment", "load_sharing") else f"{block.replace('_', '-')} "
    return gearbox.labels.in_stage(stage, whose + words)
