"""Moves, scales and narrows an uncertain input as a case file writes it, keeping its form."""

from collections.abc import Callable
from functools import cache
from math import ceil, floor
from typing import Any, TypeAlias

from pydantic import TypeAdapter

from gearlife.case.distributions import Uncertain
from gearlife.population.laws import law_of

Form: TypeAlias = Any
"""A number, or a distribution as a dictionary."""

_POSITIONS = ("min", "mode", "mean", "max")


def tidy(value: float, digits: int = 9) -> float:
    """Without the noise of binary fractions, and whole where it is whole."""
    rounded = float(f"{value:.{digits}g}")
    return int(rounded) if rounded.is_integer() else rounded


def stepped(value: float, step: float, steps: int) -> float:
    """The multiple of `step` that lies `steps` above the value, or below it for a negative count."""
    start = floor(value / step + 1e-9) if steps > 0 else ceil(value / step - 1e-9)
    return tidy((start + steps) * step)


def centre_of(form: Form) -> float:
    """The mean; for a law with a `mean` parameter, that parameter."""
    if not isinstance(form, dict):
        return float(form)
    if "samples" in form:
        return float(sum(form["samples"]) / len(form["samples"]))
    return float(form["mean"]) if "mean" in form else law_of(_uncertain().validate_python(form)).mean


def scaled(form: Form, factor: float) -> Form:
    moved = _mapped(form, lambda value: value * factor)
    if isinstance(form, dict):
        moved |= {key: tidy(form[key] * factor) for key in ("sd", "scale") if key in form}
    return moved


def shifted(form: Form, by: float) -> Form:
    """With the same scatter. A law that is tied to zero is stretched until its mean has moved as far."""
    if starts_at_zero(form):
        return scaled(form, tidy(1 + by / centre_of(form), 4))
    return _mapped(form, lambda value: round(value + by, 9))


def shifted_in_steps(form: Form, step: float, steps: int) -> Form:
    """A number or a mean lands on a multiple of the step, and limits move by whole steps."""
    if isinstance(form, dict) and "mean" not in form:
        return shifted(form, steps * step)
    return shifted(form, stepped(centre_of(form), step, steps) - centre_of(form))


def half_width_of(form: Form) -> float:
    """Half the tolerance, or 3 sd. It is 0 for a form that cannot be narrowed about its centre."""
    if not isinstance(form, dict) or starts_at_zero(form):
        return 0.0
    if "samples" in form:
        return float(max(form["samples"]) - min(form["samples"])) / 2
    return float(3 * form["sd"] if "sd" in form else (form["max"] - form["min"]) / 2)


def narrowed(form: Form, by: float) -> Form:
    """With `by` taken off each side. Bounds that only cut a law off stay where they are."""
    factor = 1 - by / half_width_of(form)
    if "sd" in form:
        return form | {"sd": tidy(form["sd"] * factor, 2)}
    if "samples" in form:
        centre = centre_of(form)
        return form | {"samples": [tidy(centre + (value - centre) * factor, 6) for value in form["samples"]]}
    middle = (form["min"] + form["max"]) / 2
    return _mapped(form, lambda value: round(middle + (value - middle) * factor, 6))


def from_to(old: Form, new: Form, unit: str = "") -> str:
    return f"from {_in_words(old, '')} to {_in_words(new, unit and f' {unit}')}"


def _in_words(form: Form, unit: str) -> str:
    if not isinstance(form, dict):
        return f"{form:g}{unit}"
    if "sd" in form:
        return f"{form['mean']:g}{unit} (sd {form['sd']:g})"
    if "samples" in form:
        return f"samples of {min(form['samples']):.4g}..{max(form['samples']):.4g}{unit}"
    if starts_at_zero(form):
        return f"a mean of {centre_of(form):.3g}{unit}"
    return f"{form['min']:g}..{form['max']:g}{unit}"


def starts_at_zero(form: Form) -> bool:
    return isinstance(form, dict) and form.get("distribution") in ("weibull", "regime")


def _mapped(form: Form, function: Callable[[float], float]) -> Form:
    if not isinstance(form, dict):
        return tidy(function(form))
    moved = form | {key: tidy(function(form[key])) for key in _POSITIONS if key in form}
    return moved | {"samples": [tidy(function(value)) for value in form["samples"]]} if "samples" in form else moved


@cache
def _uncertain() -> TypeAdapter[Any]:
    return TypeAdapter(Uncertain)
