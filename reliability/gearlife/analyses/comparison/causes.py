"""Splits the ratio of two safety factors among the factors that make it.

Every standard's safety factor is a product, so the split is exact and does not depend on the order of the factors.
"""

from collections.abc import Iterator, Mapping
from math import log, prod
from typing import NamedTuple

from gearlife.result import words
from gearlife.result.comparison import Cause, CauseName, Difference
from gearlife.result.labels import Labels
from gearlife.result.parts import ModeName, bare
from gearlife.result.rating import ModeRating, Rating

# Deep contact is no part of these standards: it differs only through the pressure, which pitting explains.
RATED_MODES: tuple[ModeName, ...] = ("pitting", "bending")

_AGREEMENT = 0.005


class _Factor(NamedTuple):
    """The safety factor goes as `value` to this power."""

    label: str
    value: float
    power: float


def differences(ratings: Mapping[str, Rating], reference: str) -> list[Difference]:
    return [
        _difference(standard, rating.modes[index], base)
        for index, base in enumerate(ratings[reference].modes)
        if base.mode in RATED_MODES
        for standard, rating in ratings.items()
        if standard != reference
    ]


def _difference(standard: str, mode: ModeRating, base: ModeRating) -> Difference:
    # AGMA's Z_I holds what ISO's single pair factor does, so beside AGMA both count as geometry.
    symbols = mode.factors.keys() | base.factors.keys()
    apart = symbols - {"z_bd"} if "z_i" in symbols else symbols
    own, ratio = _parts(mode, apart), mode.safety_factor / base.safety_factor
    causes = [
        Cause(
            factor=name,
            label=part.label,
            value=own[name].value,
            reference_value=part.value,
            ratio=(own[name].value / part.value) ** part.power,
        )
        for name, part in _parts(base, apart).items()
    ]
    causes.sort(key=lambda cause: -abs(log(cause.ratio)))
    leading = next((cause.factor for cause in causes if log(cause.ratio) * log(ratio) > 0), None)
    return Difference(
        **bare(mode).model_dump(),
        standard=standard,
        ratio=ratio,
        leading_factor=leading if abs(ratio - 1) >= _AGREEMENT else None,
        causes=causes,
    )


def _parts(mode: ModeRating, apart: set[str]) -> dict[CauseName, _Factor]:
    """Z_B, Z_W and K_gamma are causes of their own only where `apart` has their symbols."""
    factors, on_flank = mode.factors, mode.mode == "pitting"
    side, life_symbol, load_power = ("H", "Z_N", 0.5) if on_flank else ("F", "Y_N", 1.0)
    k_v, k_beta, k_alpha = (factors[key.lower()] for key in ("K_v", f"K_{side}_beta", f"K_{side}_alpha"))
    # AGMA puts its size factor on the load, where the others put theirs on the strength.
    k_s, k_gamma, z_w = (factors.get(symbol, 1.0) for symbol in ("k_s", "k_gamma", "z_w"))
    limit_mpa, life = factors["limit_mpa"], factors[life_symbol.lower()]
    nominal_mpa = mode.stress_mpa / prod((factors["k_a"], k_gamma, k_v, k_beta, k_alpha, k_s)) ** load_power
    influences = mode.strength_mpa / (limit_mpa * life * z_w * factors.get("y_case", 1.0) * k_s**load_power)
    influence_words = (
        "oil, speed, roughness" if on_flank else "notch, roughness" + (", reversal" if "y_a" in factors else "")
    )
    parts: dict[CauseName, _Factor] = {
        "dynamic": _Factor("dynamic factor K_v", k_v, -load_power),
        "face_load": _Factor(f"face load factor K_{side}beta", k_beta, -load_power),
        "transverse_load": _Factor(f"transverse load factor K_{side}alpha", k_alpha, -load_power),
        "geometry": _Factor("nominal stress from the geometry factors, MPa", nominal_mpa, -1),
        "limit": _Factor("material's limit, MPa", limit_mpa, 1),
        "life": _Factor(f"life factor {life_symbol}", life, 1),
        "influences": _Factor(f"product of the factors for {influence_words}, size and reliability", influences, 1),
    }
    if "k_gamma" in apart:
        parts["load_sharing"] = _Factor("load sharing factor K_gamma", k_gamma, -load_power)
    if "z_w" in apart:
        parts["work_hardening"] = _Factor("work hardening factor Z_W", z_w, 1)
    if "z_bd" in apart:
        z_bd = factors.get("z_bd", 1.0)
        parts["single_pair"] = _Factor("single pair factor Z_B or Z_D", z_bd, -1)
        parts["geometry"] = parts["geometry"]._replace(value=nominal_mpa / z_bd)
    return parts


def summary(ratings: Mapping[str, Rating], reference: str, found: list[Difference]) -> Iterator[str]:
    """For pitting and for bending, a sentence for each standard on the gear that the reference finds weakest."""
    modes, basis = ratings[reference].modes, " at the top torque" if ratings[reference].variable_load else ""
    for kind in RATED_MODES:
        base = min((mode for mode in modes if mode.mode == kind), key=lambda mode: mode.safety_factor)
        for each in found:
            if bare(each) == bare(base):
                yield (
                    f"{Labels.of(modes).failure(base).capitalize()}: the safety factor{basis} is "
                    f"{words.safety_factor(base.safety_factor * each.ratio)} by {words.standard(each.standard)} and "
                    f"{words.safety_factor(base.safety_factor)} by {words.standard(reference)}.{_reasons(each)}"
                    f"{_other_mesh(ratings[each.standard].modes[modes.index(base)], base)}"
                )


def _other_mesh(mode: ModeRating, base: ModeRating) -> str:
    if not (mode.mesh and base.mesh) or mode.mesh == base.mesh:
        return ""
    own, other = (name.replace("_", "-") for name in (mode.mesh, base.mesh))
    return f" The first figure is from the {own} mesh, and the second from the {other} mesh."


def _reasons(difference: Difference) -> str:
    largest = difference.causes[0]
    leading = next((cause for cause in difference.causes if cause.factor == difference.leading_factor), None)
    if leading is None:
        hidden = abs(largest.ratio - 1) >= 2 * _AGREEMENT
        return f" They agree, though other factors offset the {_in_words(largest)}." if hidden else ""
    text = f" The largest cause is the {_in_words(leading)}."
    opposed = next((cause for cause in difference.causes if log(cause.ratio) * log(leading.ratio) < 0), None)
    if opposed and abs(log(opposed.ratio)) > abs(log(leading.ratio)) / 3:
        text += f" Against it works the {_in_words(opposed)}."
    return text


def _in_words(cause: Cause) -> str:
    name, is_stress, _ = cause.label.partition(", MPa")
    values = (f"{value:.0f} MPa" if is_stress else f"{value:.2f}" for value in (cause.value, cause.reference_value))
    return f"{name} ({' against '.join(values)}, worth {percent_change(cause.ratio)})"


def percent_change(ratio: float) -> str:
    change = round(100 * (ratio - 1))
    return f"{change:+d} %" if change else "0 %"
