"""A case in words for the reader, and as a file that runs again."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import yaml

from gearlife.arrays import Array
from gearlife.case import distributions as forms
from gearlife.case.gear import Gear
from gearlife.case.model import Case
from gearlife.mechanics.gears.layer import Layer
from gearlife.report.typeset import number

if TYPE_CHECKING:
    from gearlife.population.parts import Part


def layer_words(parts: Sequence["Part"]) -> list[tuple[str, str, str]]:
    return [_layer_words(part.drawing, part.laws.mean_layer()) for part in parts]


def _layer_words(gear: Gear, mean: Layer) -> tuple[str, str, str]:
    """Surface hardness, core hardness and case depth: as the drawing has them, or else their derived mean."""

    def first_given(mean_value: Array, *given: tuple[float | forms.Distribution | None, str]) -> str:
        stated = [f"{uncertain(value)} {unit}" for value, unit in given if value is not None]
        return stated[0] if stated else f"derived, mean {number(mean_value.item(), 3)} {given[0][1]}"

    scales = (gear.surface_hardness_hv, "HV"), (gear.surface_hardness_hrc, "HRC"), (gear.surface_hardness_hb, "HB")
    surface = first_given(mean.surface_hv, *scales)
    if gear.is_through_hardened:
        return surface, "–", "–"
    return (
        surface,
        first_given(mean.core_hv, (gear.core_hardness_hv, "HV"), (gear.core_hardness_hrc, "HRC")),
        first_given(mean.case_depth_mm, (gear.case_depth_mm, "mm")),
    )


def uncertain(value: float | forms.Distribution) -> str:
    """A number, a drawing's tolerance, or a law with its parameters."""
    if isinstance(value, int | float):
        return number(value)
    if isinstance(value, forms.Tolerance):
        return f"{number(value.min)} to {number(value.max)}"
    if isinstance(value, forms.Measured):
        return f"{len(value.samples)} measured, {number(min(value.samples))} to {number(max(value.samples))}"
    if isinstance(value, forms.Regime):
        return f"{value.regime.replace('_', ' ')} regime, up to {number(value.max)}"
    parameters = value.model_dump(exclude_none=True, exclude={"distribution"})
    ordered = sorted(parameters, key=lambda key: key in ("min", "max"))
    return ", ".join([value.distribution, *(f"{key} {number(parameters[key])}" for key in ordered)])


class _Dumper(yaml.SafeDumper):
    def represent_float(self, data: float) -> yaml.ScalarNode:
        return self.represent_int(int(data)) if data.is_integer() else super().represent_float(data)

    def represent_str(self, data: str) -> yaml.ScalarNode:
        # Quotes keep a name such as 1e3 or 0o7 text, whichever version of YAML reads it.
        return self.represent_scalar("tag:yaml.org,2002:str", data, None if data.isidentifier() else '"')


_Dumper.add_representer(float, _Dumper.represent_float)
_Dumper.add_representer(str, _Dumper.represent_str)


def case_yaml(case: Case) -> str:
    """Every key that has a value, the defaults included, so that a change of default cannot change the answer."""
    return document_yaml(case.model_dump(mode="json", exclude_none=True))


def document_yaml(data: Any) -> str:
    """Plain data as a file that reads back the same."""
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, default_flow_style=None, allow_unicode=True, width=100)


def value_yaml(value: Any) -> str:
    """One key's value, on one line."""
    return yaml.dump([value], Dumper=_Dumper, sort_keys=False, default_flow_style=True, width=10**9).strip()[1:-1]
