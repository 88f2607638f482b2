"""The inputs that differ between the gearboxes of a case."""

from collections.abc import Iterable
from dataclasses import dataclass

from gearlife.population.draw import dimensions_of, inputs_of
from gearlife.population.gearbox import GEAR_NAMES, Gearbox
from gearlife.result.parts import MODE_WORDS

_WORDS = {
    "severity": "load severity",
    "application_factor": "application factor",
    "manufacturing_um": "manufacturing misalignment",
}


@dataclass(frozen=True)
class UncertainInput:
    """`coordinates` are its rows in the sampler's points. It is `assumed` where the case leaves it to a default."""

    key: str
    label: str
    coordinates: list[int]
    assumed: bool = False


def uncertain_inputs(gearbox: Gearbox) -> list[UncertainInput]:
    """Under `damage` every gearbox runs the whole spectrum, so the torque is not among them."""
    case, inputs = gearbox.case, []
    if case.analysis.method == "interference" and gearbox.load.is_variable:
        inputs.append(UncertainInput("load.spectrum" if case.load.spectrum else "load.torque_nm", "torque", [0]))
    defaults = {
        f"stages.{number}.misalignment.manufacturing_um"
        for number, stage in enumerate(case.stages, start=1)
        if stage.misalignment.manufacturing_um is None
    }
    for coordinate, (key, law) in enumerate(inputs_of(gearbox).items(), start=1):
        if not law.is_fixed:
            inputs.append(UncertainInput(key, _label(key, len(case.stages) > 1), [coordinate], key in defaults))
    modes = list(enumerate(gearbox.modes, start=dimensions_of(gearbox) - len(gearbox.modes)))
    for kind, words in MODE_WORDS.items():
        if coordinates := [coordinate for coordinate, mode in modes if mode.failure.mode == kind and mode.scatter]:
            assumed = getattr(case.analysis.strength_scatter, kind) is None
            key = f"analysis.strength_scatter.{kind}"
            inputs.append(UncertainInput(key, f"material scatter for {words}", coordinates, assumed))
    return inputs


def cliff_coordinates(gearbox: Gearbox, stages: Iterable[int]) -> list[int]:
    """Of a spectrum's torque and these stages' case depths. At their far ends, gears fail that are sound nearer in."""
    keys = ["load.spectrum", *(f"stages.{stage}.{gear}.case_depth_mm" for stage in stages for gear in GEAR_NAMES)]
    return [each.coordinates[0] for each in uncertain_inputs(gearbox) if each.key in keys]


def _label(key: str, with_stage: bool) -> str:
    *above, name = key.split(".")
    words = _WORDS.get(name) or name.removesuffix("_hv").removesuffix("_hrc").removesuffix("_mm").replace("_", " ")
    if above[0] != "stages":
        return words
    gear = "" if above[2] == "misalignment" else f"{above[2]} "
    return f"stage {above[1]} {gear}{words}" if with_stage else f"{gear}{words}"
