"""Reliability by mode against one input."""

from collections.abc import Callable, Iterator, Sequence
from math import isfinite
from typing import Any

from gearlife.analyses.advice import forms
from gearlife.analyses.advice.treatment_knobs import layer_forms, with_depth
from gearlife.analyses.advice.variants import Original
from gearlife.analyses.assessment.assessing import outline
from gearlife.case.keys import refuse_absent_gear, types_at, value_at
from gearlife.case.model import Case
from gearlife.errors import InputError
from gearlife.population.load_sharing import SharingFactor
from gearlife.result import words
from gearlife.result.advice import ModeEstimate, Sweep, SweepPoint
from gearlife.result.codes import Code
from gearlife.result.parts import Note

MOST_POINTS = 201

# Loads scatter in proportion to their size, and a drawing's tolerance does not.
_SCALED_KEYS = ("load.torque_nm", "load.power_kw", "load.severity")


def sweep(
    case: Case,
    key: str,
    values: Sequence[float],
    *,
    also: Sequence[str] = (),
    progress: Callable[[float], object] | None = None,
) -> Sweep:
    """Assesses the case with the input at `key`, and those at `also`, set to each value in turn.

    A distribution is moved so that its mean is the value. For `pin_error_um` the value is the tolerance to each side.
    All points share the case's seed, so the curve is smooth.
    A value that cannot be rated gives a point that says why. Raises `InputError` if none can be, or for a key that
    takes no number.
    """
    if not 1 <= len(values) <= MOST_POINTS:
        raise InputError(f"a sweep takes 1 to {MOST_POINTS} values, not {len(values)}")
    if not all(map(isfinite, values)):
        raise InputError("a sweep takes finite numbers only")
    original = Original(case)
    given = {each: _given_form(original, each) for each in (key, *also)}
    points, errors = [], []
    for value in values:
        changes: dict[str, Any] = {}
        for each, form in given.items():
            changes |= _set_to(original, each, form, float(value))
        try:
            points.append(_point(original, value, changes))
        except InputError as error:
            points.append(SweepPoint(value=value, set=changes, refused=str(error)))
            errors.append(error)
        if progress:
            progress(len(points) / len(values))
    if len(errors) == len(values):
        raise InputError(f"no value of the sweep can be rated; at {values[0]:g}, {errors[0]}", key)
    return Sweep(
        name=case.name,
        key=key,
        also=list(given)[1:],
        life_hours=case.life_hours,
        target_reliability=case.target_reliability,
        given_value=_value_of(key, given[key]),
        points=points,
        assumptions=list(_assumptions(original, given)),
        warnings=[*_warnings(original, given, points), *original.warnings],
    )


def takes_whole_numbers(key: str) -> bool:
    return int in types_at(key) and float not in types_at(key)


def _point(original: Original, value: float, changes: dict[str, Any]) -> SweepPoint:
    variant = original.with_values(changes)
    figures, warnings = outline(variant.gearbox.case), list(variant.warnings)
    verdict, because = figures.judged(variant.gearbox.case.target_reliability)
    if reason := words.doubt(because, figures.damage_check):
        code = Code.METHODS_DISAGREE if because == "damage_check" else Code.CLIPPED_DRAWS
        warnings.append(Note(code=code, message=f"The target is undecided: {reason}."))
    return SweepPoint(
        value=value,
        set=changes,
        system=figures.system,
        verdict=verdict,
        modes=[ModeEstimate(**mode.model_dump(), **each.model_dump()) for mode, each in figures.modes.items()],
        most_likely_failure=figures.most_likely_failure,
        warnings=warnings,
    )


def _given_form(original: Original, key: str) -> forms.Form | None:
    """The number or distribution at the key. None where the case has neither, and a plain number will be set."""
    if not types_at(key) & {int, float}:
        raise InputError("takes no number, so it cannot be swept; name a key that does", key)
    if key.startswith("load.file."):
        raise InputError("cannot be swept, as the file is read only once; load.severity scales every torque", key)
    load, spectrum = original.case.load, original.case.load.spectrum
    if key.startswith(("load.torque_nm", "load.power_kw")) and not key.startswith(f"load.{load.form}"):
        if spectrum:
            raise InputError("is not in this case, which has a spectrum; load.severity scales every torque of it", key)
        raise InputError(f"is not in this case; sweep load.{load.form}, in its own unit", key)
    if key == "load.speed_rpm" and spectrum and all(row.speed_rpm is not None for row in spectrum):
        raise InputError(
            "cannot be swept, as every row of the spectrum has its speed, or got it when the load file was read; "
            "run the case at each speed",
            key,
        )
    refuse_absent_gear(original.data, key)
    above, _, name = key.rpartition(".")
    for sharing in original.gearbox.sharings:
        if f"{key}.".startswith(f"{sharing.key}.factor.") and not isinstance(sharing, SharingFactor):
            raise InputError(f"follows from the pins' errors in this case; sweep {sharing.key}.pin_error_um", key)
        if key == f"{sharing.key}.factor" and isinstance(sharing, SharingFactor) and not sharing.is_given:
            return sharing.factor.mean
    for part in original.gearbox.parts:
        if above == part.key:
            if name == "case_depth_mm" and part.drawing.is_through_hardened:
                raise InputError(
                    "does not apply to a through_hardened gear, which has no case; sweep its hardness", key
                )
            for known, form in layer_forms(part.laws).items():
                if known == name:
                    return form
                if known.rpartition("_")[0] == name.rpartition("_")[0]:
                    raise InputError(f"is given on another scale in this case; sweep {above}.{known}", key)
    form = value_at(original.data, key)
    if form is None and name == "manufacturing_um":
        raise InputError(
            "is left to its default, and a plain number would take its scatter away; give it a distribution in the "
            "case, or sweep the accuracy grade",
            key,
        )
    return None if name == "force" and isinstance(form, dict) else form


def _is_tolerance(key: str, form: forms.Form | None) -> bool:
    """Moving every pin alike only turns the carrier, so the mean of their errors has no effect."""
    return key.endswith(".pin_error_um") and not forms.starts_at_zero(form)


def _value_of(key: str, form: forms.Form | None) -> float | None:
    if form is None:
        return None
    return forms.half_width_of(form) if _is_tolerance(key, form) else forms.centre_of(form)


def _set_to(original: Original, key: str, form: forms.Form | None, value: float) -> dict[str, Any]:
    new: forms.Form = forms.tidy(value, 15)
    if _is_tolerance(key, form):
        half_width = forms.half_width_of(form)
        new = forms.scaled(form, value / half_width) if half_width else {"min": -new, "max": new}
    elif isinstance(form, dict):
        centre = forms.centre_of(form)
        new = forms.scaled(form, value / centre) if _is_scaled(key, form) else forms.shifted(form, value - centre)
    gear_key, _, name = key.rpartition(".")
    if name == "case_depth_mm" and value > 0:
        return with_depth({**value_at(original.data, gear_key), name: form}, gear_key, new)
    return {key: new}


def _is_scaled(key: str, form: forms.Form) -> bool:
    """A load that reverses about zero has no mean to scale."""
    return key in _SCALED_KEYS and abs(forms.centre_of(form)) > 1e-6 * max(forms.half_width_of(form), 1e-6)


def _assumptions(original: Original, given: dict[str, forms.Form | None]) -> Iterator[Note]:
    for key, form in given.items():
        if _is_tolerance(key, form):
            yield Note(
                code=Code.SWEPT_MEAN,
                message=f"For {key} the value is the tolerance to each side, or 3 standard deviations, and not the "
                "mean.",
            )
        elif isinstance(form, dict):
            scatter = "grows in proportion" if _is_scaled(key, form) or forms.starts_at_zero(form) else "stays as it is"
            yield Note(
                code=Code.SWEPT_MEAN, message=f"{key} is a distribution. The value is its mean; its scatter {scatter}."
            )
        elif isinstance(value_at(original.data, key), dict):
            yield Note(
                code=Code.SWEPT_CURVE, message=f"{key} is a curve in the case; the sweep puts a constant in its place."
            )


def _warnings(original: Original, given: dict[str, forms.Form | None], points: Sequence[SweepPoint]) -> Iterator[Note]:
    for mesh in original.gearbox.meshes:
        unswept = [key for part in mesh.parts if (key := f"{part.key}.face_width_mm") not in given]
        if len(unswept) == 1:
            yield Note(
                code=Code.ONE_FACE_SWEPT,
                message=f"Only the width that both gears share carries load. To change both, also sweep {unswept[0]}.",
            )
    for sharing in original.gearbox.sharings:
        planets = sharing.key.replace("load_sharing", "planets")
        if planets in given and isinstance(sharing, SharingFactor) and sharing.is_given:
            yield Note(
                code=Code.K_GAMMA,
                message=f"{sharing.key}.factor stays as the case gives it, though more planets share less evenly. "
                "Remove it, and the default follows their number.",
            )
    with_case = [part for part in original.gearbox.parts if not part.drawing.is_through_hardened]
    if any(key.startswith(f"{part.key}.surface_hardness_") for part in with_case for key in given):
        yield Note(
            code=Code.ASSUMED_PROFILE,
            message="The case depth is held as it is, so a harder surface gives a steeper hardness profile that meets "
            "the core sooner. The effect on deep contact and on tooth breakage is that of this assumed profile. It is "
            "no reason to make a surface softer.",
        )
    figures = [point.system for point in points if point.system]
    if len(figures) > 1 and all(each == figures[0] for each in figures):
        yield Note(code=Code.NO_EFFECT, message="The result is the same at every value: here this input has no effect.")
