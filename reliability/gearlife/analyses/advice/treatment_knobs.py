"""Knobs on the heat treatment: case depth, surface, core and through hardness, and their tolerances."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil, floor
from typing import Any

import numpy as np

from gearlife.analyses.advice import forms
from gearlife.analyses.advice.knob import CaseData, Knob, Move, NotApplicableError, Place, usable
from gearlife.case.heat_treatment import SURFACE_HARDNESS_KEYS, Treatment
from gearlife.mechanics.gears.hardness import THROUGH_HARDENED_HB_PER_HV, rockwell_from_vickers, vickers_from_rockwell
from gearlife.mechanics.standards.iso.materials import material_of
from gearlife.population.gearbox import Gearbox
from gearlife.population.heat_treatment import LayerLaws, UniformLaws
from gearlife.population.laws import Law
from gearlife.result.codes import Code

# What heat treaters can hold as a mean, by our judgement. The formulas alone would reward any hardness.
HARDEST_MEAN_SURFACE_HV: dict[Treatment, float] = {
    "carburized": 772,
    "carbonitrided": 772,
    "nitrided": 800,
    "induction_hardened": 653,
}
HARDEST_SURFACE_HV = 800.0
"""64 HRC: the upper end of any proposed tolerance."""
CORE_RANGE_HV: dict[Treatment, tuple[float, float]] = {
    "carburized": (266, 446),
    "carbonitrided": (266, 446),
    "nitrided": (248, 363),
    "induction_hardened": (200, 345),
}
DEPTH_RANGE_MODULES = (0.05, 0.35)
DEEPEST_CASE_MM: dict[Treatment, float] = {"nitrided": 0.8}
USUAL_CARBONITRIDED_MM = 1.2

TIGHTEST_WORDS = "tolerances are tried down to a third of their width"


@dataclass(frozen=True)
class _Quantity:
    words: str
    unit: str
    step: float
    tolerance_step: float


_QUANTITIES = {
    "case_depth_mm": _Quantity("case depth", "mm", 0.05, 0.05),
    "surface_hardness_hv": _Quantity("surface hardness", "HV", 10, 5),
    "surface_hardness_hrc": _Quantity("surface hardness", "HRC", 0.5, 0.5),
    "surface_hardness_hb": _Quantity("hardness", "HB", 10, 5),
    "core_hardness_hv": _Quantity("core hardness", "HV", 10, 5),
    "core_hardness_hrc": _Quantity("core hardness", "HRC", 1, 0.5),
}
_DEPTH_KEYS = ("case_depth_mm",)
_CORE_KEYS = ("core_hardness_hv", "core_hardness_hrc")
_HARDNESS_GUARDS = (Code.HARDNESS_RANGE, Code.CORE_HARDNESS_RANGE, Code.TOTAL_CASE_DEPTH)
_HARDNESS_EFFECTS = {
    ("surface hardness", True): "A harder surface is more brittle, which is not modelled.",
    ("hardness", True): "A harder blank is slower to cut, and a thick one may need another steel to harden through.",
    ("core hardness", True): "A harder core may need another steel, and leaves the tooth less tough.",
    ("core hardness", False): "A softer core bears less overload, which is not modelled.",
}
_NO_ROOM = "No step that a drawing could state stays within what heat treatment can do."


@dataclass(frozen=True)
class _Input:
    """One quantity of one gear. Where the case does not state it, `form` is what its traverses or other keys give."""

    place: Place
    key: str
    treatment: Treatment
    form: forms.Form

    @property
    def quantity(self) -> _Quantity:
        quantity = _QUANTITIES[self.key]
        return replace(quantity, words="hardness") if self.treatment == "through_hardened" else quantity

    def gear_in(self, data: CaseData) -> CaseData:
        return {self.key: self.form, **data["stages"][self.place.stage - 1][self.place.gear]}


def case_depth(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    knobs = []
    for depth in _inputs(gearbox, _with_a_case(gearbox, places), _DEPTH_KEYS):
        module_mm = gearbox.case.stages[depth.place.stage - 1].module_mm
        least_mm, most_mm = (modules * module_mm for modules in DEPTH_RANGE_MODULES)
        # The lower limit of the tolerance has to stay a depth.
        least_mm = max(least_mm, forms.half_width_of(depth.form) + depth.quantity.step)
        most_mm = min(most_mm, DEEPEST_CASE_MM.get(depth.treatment, most_mm))
        knobs.append(_level_knob(depth, _depth, least_mm, most_mm))
    return usable(knobs, _NO_ROOM)


def surface_hardness(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    """Only upwards. On a thin case a softer surface would seem to help, but only through the assumed profile."""
    knobs = []
    for each in _inputs(gearbox, _with_a_case(gearbox, places), SURFACE_HARDNESS_KEYS):
        centre, top = forms.centre_of(each.form), gearbox.part_at(*each.place).laws.surface.law.high
        most, hardest = (_on_scale_of(each, hv) for hv in (HARDEST_MEAN_SURFACE_HV[each.treatment], HARDEST_SURFACE_HV))
        room = (hardest - top) * (centre / top if forms.starts_at_zero(each.form) else 1)
        knob = _level_knob(each, _hardness, centre, min(most, centre + room))
        unit = each.quantity.unit
        end = f"a surface is tried up to a mean of {most:.3g} {unit}, and no tolerance passes {hardest:.3g} {unit}"
        knobs.append(replace(knob, end=end))
    return usable(knobs, "The surface is already as hard as heat treatment can hold it.")


def core_hardness(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    knobs = [
        _level_knob(each, _hardness, _on_scale_of(each, least_hv), _on_scale_of(each, most_hv))
        for each in _inputs(gearbox, _with_a_case(gearbox, places), _CORE_KEYS)
        for least_hv, most_hv in [CORE_RANGE_HV[each.treatment]]
    ]
    return usable(knobs, _NO_ROOM)


def harder_steel(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    """Of through-hardened gears: only upwards, and as far as ISO 6336-5 gives limits for their steel."""
    knobs, reason = [], "No through-hardened gear carries the risk."
    for each in _inputs(gearbox, places, SURFACE_HARDNESS_KEYS):
        if each.treatment == "through_hardened":
            part = gearbox.part_at(*each.place)
            most = _on_scale_of(each, material_of(part.drawing, part.laws.mean_layer()).surface_range_hv[1])
            steel = (part.drawing.steel or "alloy").replace("_", " ")
            end = f"through-hardened {steel} steel is tried up to a mean of {most:.3g} {each.quantity.unit}"
            knobs.append(replace(_level_knob(each, _hardness, forms.centre_of(each.form), most), end=end))
            reason = f"There is no room: {end}."
    return usable(knobs, reason)


def tighter_case_depth(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    return _tolerance_knobs(_inputs(gearbox, _with_a_case(gearbox, places), _DEPTH_KEYS))


def tighter_hardness(gearbox: Gearbox, places: Sequence[Place]) -> list[Knob]:
    return _tolerance_knobs(_inputs(gearbox, places, SURFACE_HARDNESS_KEYS + _CORE_KEYS))


def tightening_steps(form: forms.Form, step: float) -> int:
    return floor(forms.half_width_of(form) * 2 / 3 / step + 1e-9)


def with_depth(gear: CaseData, gear_key: str, new: forms.Form) -> dict[str, Any]:
    """The values for a new case depth. The layer's other depths keep their proportion."""
    growth = forms.centre_of(new) / forms.centre_of(gear["case_depth_mm"])
    return {f"{gear_key}.case_depth_mm": new} | {
        f"{gear_key}.{key}": forms.tidy(round(gear[key] * growth, 2))
        for key in ("total_case_depth_mm", "peak_depth_mm")
        if gear.get(key)
    }


def layer_forms(laws: LayerLaws | UniformLaws) -> dict[str, forms.Form]:
    """Surface hardness, core hardness and case depth by their keys, also where the case only implies them."""

    def implied(law: Law) -> forms.Form:
        mean, sd = forms.tidy(law.mean, 3), forms.tidy((law.high - law.low) / 6, 2)
        return {"distribution": "normal", "mean": mean, "sd": sd} if sd else mean

    stated = laws.drawing.model_dump(mode="json", exclude_none=True, include=set(laws.inputs))
    return {key: stated[key] if key in stated else implied(law) for key, law in laws.inputs.items()}


def _with_a_case(gearbox: Gearbox, places: Sequence[Place]) -> list[Place]:
    if hardened := [place for place in places if not gearbox.part_at(*place).drawing.is_through_hardened]:
        return hardened
    raise NotApplicableError("The risk lies with through-hardened steel, which has one hardness and no case.")


def _inputs(gearbox: Gearbox, places: Sequence[Place], keys: Sequence[str]) -> list[_Input]:
    inputs = []
    for place in places:
        laws = gearbox.part_at(*place).laws
        inputs += [
            _Input(place, key, laws.drawing.treatment, form) for key, form in layer_forms(laws).items() if key in keys
        ]
    return inputs


def _on_scale_of(hardness: _Input, hv: float) -> float:
    if hardness.quantity.unit == "HB":
        return hv * THROUGH_HARDENED_HB_PER_HV
    return float(rockwell_from_vickers(hv)) if hardness.quantity.unit == "HRC" else hv


def _level_knob(turned: _Input, move: Callable[[_Input, CaseData, int], Move], least: float, most: float) -> Knob:
    """From outside the range, it turns only towards it."""
    quantity, centre = turned.quantity, forms.centre_of(turned.form)
    down, up = (max(floor(room / quantity.step + 1e-9), 0) for room in (centre - least, most - centre))
    end = f"a mean {quantity.words} is tried from {least:.3g} to {most:.3g} {quantity.unit}"
    return Knob(partial(move, turned), -down, up, end, _HARDNESS_GUARDS)


def _depth(depth: _Input, data: CaseData, steps: int) -> Move:
    gear = depth.gear_in(data)
    new = forms.shifted_in_steps(gear[depth.key], depth.quantity.step, steps)
    change = forms.from_to(gear[depth.key], new, "mm")
    words = f"deepen {{whose}} case {change}" if steps > 0 else f"make {{whose}} case thinner, {change}"
    effects = _measured_shape(gear)
    if steps > 0:
        effects += ("A deeper case takes longer to harden, and distorts the gear more.",)
    if steps > 0 and depth.treatment == "carbonitrided" and forms.centre_of(new) > USUAL_CARBONITRIDED_MM:
        effects += (f"Carbonitriding seldom goes beyond {USUAL_CARBONITRIDED_MM} mm: this may call for carburizing.",)
    return Move(with_depth(gear, depth.place.key, new), words, *depth.place, effects)


def _hardness(hardness: _Input, data: CaseData, steps: int) -> Move:
    gear, quantity, gear_key = hardness.gear_in(data), hardness.quantity, hardness.place.key
    old = gear[hardness.key]
    new = forms.shifted_in_steps(old, quantity.step, steps)
    values, effects = {f"{gear_key}.{hardness.key}": new}, _measured_shape(gear)
    if hardness.key in SURFACE_HARDNESS_KEYS and "peak_hardness_hv" in gear:
        means = np.array([forms.centre_of(old), forms.centre_of(new)])
        old_hv, new_hv = vickers_from_rockwell(means) if quantity.unit == "HRC" else means
        values[f"{gear_key}.peak_hardness_hv"] = ceil(gear["peak_hardness_hv"] + new_hv - old_hv)
    effects += (_HARDNESS_EFFECTS[quantity.words, steps > 0],)
    if "yield_strength_mpa" in gear:
        effects += ("yield_strength_mpa is kept as the case gives it; give that of the harder steel.",)
    words = f"{'raise' if steps > 0 else 'lower'} {{whose}} {quantity.words} {forms.from_to(old, new, quantity.unit)}"
    return Move(values, words, *hardness.place, effects)


def _tolerance_knobs(inputs: Sequence[_Input]) -> list[Knob]:
    knobs = [
        Knob(partial(_tolerance, each), 0, tightening_steps(each.form, each.quantity.tolerance_step), TIGHTEST_WORDS)
        for each in inputs
    ]
    return usable(knobs, "The case gives no tolerance that a drawing could tighten.")


def _tolerance(turned: _Input, data: CaseData, steps: int) -> Move:
    gear, quantity = turned.gear_in(data), turned.quantity
    new = forms.narrowed(gear[turned.key], steps * quantity.tolerance_step)
    words = f"tighten {{whose}} {quantity.words} {forms.from_to(gear[turned.key], new, quantity.unit)}"
    return Move({f"{turned.place.key}.{turned.key}": new}, words, *turned.place, _measured_shape(gear))


def _measured_shape(gear: CaseData) -> tuple[str, ...]:
    if "hardness_traverses" not in gear:
        return ()
    return ("The new layer is taken to keep the shape of the measured traverses; measure a trial part.",)
