"""From the traverses of one or more parts to their layer and its scatter."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearlife.arrays import Array
from gearlife.case.heat_treatment import ProfileName, Traverse, Treatment
from gearlife.errors import InputError
from gearlife.mechanics.gears.profiles import PROFILES, profile_of
from gearlife.mechanics.gears.profiles.shape import LayerShape, usual_case_depth_hv
from gearlife.mechanics.traverses.fit import Fit, Readings, fit_profile
from gearlife.mechanics.traverses.read_off import Descent
from gearlife.result.codes import Code
from gearlife.result.parts import Note
from gearlife.result.traverses import MeasuredPart, ProfileFit, Spread, TraverseSurvey

POOR_FIT_HV = 25.0
STRAY_READING_HV = 50.0


@dataclass(frozen=True)
class Survey:
    """The figures for people, and the shape of the profile that they name."""

    figures: TraverseSurvey
    shape: LayerShape


# Every chunk of an assessment prepares its gearbox anew.
@lru_cache(maxsize=64)
def survey_of(
    traverses: tuple[Traverse, ...],
    treatment: Treatment,
    profile: ProfileName | None,
    case_depth_hv: float | None,
    core_hv: float | None,
) -> Survey:
    """`core_hv` serves for a traverse that stops short of the core. Errors' keys start with the traverse's number."""
    readings = _readings(traverses, treatment, case_depth_hv, core_hv)
    fits = sorted((fit_profile(readings, treatment, name) for name in PROFILES), key=lambda fit: fit.rms_hv)
    chosen = next(fit for fit in fits if profile in (None, fit.shape.profile))
    parts = [
        MeasuredPart(
            name=traverse.name or str(index + 1),
            surface_hardness_hv=chosen.surface_hv[index],
            core_hardness_hv=readings.core_hv[index],
            case_depth_mm=readings.case_depth_mm[index],
            case_depth_hardness_hv=readings.case_depth_hv[index],
            rms_error_hv=np.sqrt(np.mean(chosen.errors_hv[readings.part == index] ** 2)),
            depth_mm=list(traverse.depth_mm),
            hardness_hv=list(traverse.hardness_hv),
        )
        for index, traverse in enumerate(traverses)
    ]
    figures = TraverseSurvey(
        case_depth_mm=_spread(readings.case_depth_mm),
        surface_hardness_hv=_spread(chosen.surface_hv),
        core_hardness_hv=_spread(readings.core_hv),
        profile=chosen.shape.profile,
        rms_error_hv=chosen.rms_hv,
        fits=[_profile_fit(readings, fit) for fit in fits],
        parts=parts,
        warnings=[*_file_warnings(traverses), *_warnings(readings, chosen, parts)],
    )
    return Survey(figures, chosen.shape)


def _readings(
    traverses: tuple[Traverse, ...], treatment: Treatment, case_depth_hv: float | None, core_hv: float | None
) -> Readings:
    # One rule for the defining hardness must hold for all parts, or their depths would not compare.
    top_hv = float(np.mean([max(traverse.hardness_hv) for traverse in traverses]))
    of_parts = []
    for number, traverse in enumerate(traverses, start=1):
        with _naming(number, traverse):
            descent = Descent.of(traverse)
            core, in_doubt = _core_hv(traverse, descent, core_hv)
            defining_hv = case_depth_hv or usual_case_depth_hv(treatment, top_hv, core)
            depth_mm = descent.depth_at_mm(defining_hv)
            if core >= defining_hv - 1:
                raise InputError(
                    f"is {core:.0f} HV, and not below the {defining_hv:.0f} HV at which the case depth is measured; "
                    "correct it, or give the drawing's case_depth_hardness_hv",
                    "core_hardness_hv",
                )
        depths_mm, hardness_hv = np.array(traverse.depth_mm), np.array(traverse.hardness_hv)
        shallowest_hv = hardness_hv[depths_mm == depths_mm.min()].mean()
        hardest = descent.hardness_hv[0], descent.depth_mm[0]
        of_parts.append((shallowest_hv, *hardest, core, in_doubt, defining_hv, depth_mm))
    return Readings(
        np.repeat(np.arange(len(traverses)), [len(traverse.depth_mm) for traverse in traverses]),
        np.concatenate([traverse.depth_mm for traverse in traverses]),
        np.concatenate([traverse.hardness_hv for traverse in traverses]),
        *np.array(of_parts).T,
    )


def _core_hv(traverse: Traverse, descent: Descent, given_hv: float | None) -> tuple[float, bool]:
    """The part's core hardness, and whether it is in doubt."""
    if traverse.core_hardness_hv:
        return traverse.core_hardness_hv, False
    plateau = descent.plateau()
    if plateau and (plateau.is_sure or given_hv is None or plateau.hardness_hv < given_hv):
        return plateau.hardness_hv, not plateau.is_sure and given_hv is None
    if given_hv is None:
        raise InputError(
            f"ends at {descent.depth_mm[-1]:g} mm, where the hardness is still falling; add readings from the core, or "
            "give core_hardness_hv",
            "depth_mm",
        )
    return given_hv, False


@contextmanager
def _naming(number: int, traverse: Traverse) -> Iterator[None]:
    """Whoever gave a file knows a traverse by its name, not by its number."""
    try:
        yield
    except InputError as error:
        name = f" (traverse {traverse.name})" if traverse.name else ""
        raise InputError(error.message + name, f"{number}.{error.key}") from None


def _spread(values: Array) -> Spread:
    return Spread(mean=values.mean(), sd=values.std(ddof=1) if len(values) > 1 else None)


def _profile_fit(readings: Readings, fit: Fit) -> ProfileFit:
    of_parts = (fit.surface_hv, readings.core_hv, readings.case_depth_hv, readings.case_depth_mm)
    layer = fit.shape.layer(*(values.mean(keepdims=True) for values in of_parts))
    return ProfileFit(
        profile=fit.shape.profile,
        rms_error_hv=fit.rms_hv,
        largest_error_hv=np.abs(fit.errors_hv).max(),
        total_case_depth_mm=profile_of(layer).end_depth_mm.item(),
        peak_depth_mm=layer.peak.depth_mm.item() if layer.peak else None,
        peak_hardness_hv=layer.peak.hardness_hv.item() if layer.peak else None,
    )


def _file_warnings(traverses: tuple[Traverse, ...]) -> Iterator[Note]:
    for origin in (traverse.origin for traverse in traverses if traverse.origin):
        yield from (Note(code=Code.TRAVERSE_FILE, message=message) for message in origin.warnings)


def _warnings(readings: Readings, fit: Fit, parts: list[MeasuredPart]) -> Iterator[Note]:
    worst = int(np.abs(fit.errors_hv).argmax())
    if fit.rms_hv > POOR_FIT_HV or abs(fit.errors_hv[worst]) > STRAY_READING_HV:
        yield Note(
            code=Code.TRAVERSE_FIT,
            message=f"The {fit.shape.profile} profile misses the readings by {fit.rms_hv:.0f} HV (rms), and by "
            f"{abs(fit.errors_hv[worst]):.0f} HV at {readings.depth_mm[worst]:g} mm in traverse "
            f"{parts[readings.part[worst]].name}. Check that reading: results follow the profile.",
        )
    if short := [part.name for part, in_doubt in zip(parts, readings.core_in_doubt, strict=True) if in_doubt]:
        yield Note(
            code=Code.TRAVERSE_CORE,
            message=f"Traverse {', '.join(short[:5])} levels off only briefly, so the core may be much softer than "
            "found. Add deeper readings, or give core_hardness_hv.",
        )
    late = [part.name for part in parts if min(part.depth_mm) > 0.35 * part.case_depth_mm]
    if late:
        yield Note(
            code=Code.TRAVERSE_SURFACE,
            message=f"Traverse {', '.join(late[:5])} starts more than a third of the way into the case, so its surface "
            "hardness is a guess. Add shallower readings, or give surface_hardness_hv.",
        )
    elif (excess_hv := (fit.surface_hv - readings.hardest_hv).max()) > STRAY_READING_HV:
        yield Note(
            code=Code.TRAVERSE_SURFACE,
            message=f"The {fit.shape.profile} profile puts the surface {excess_hv:.0f} HV above the hardest reading, "
            "so its hardness is a guess. Add shallower readings, or give surface_hardness_hv.",
        )
