"""A shaft file's check against fatigue and yield."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearlife.analyses.shaft import scope
from gearlife.arrays import Array
from gearlife.case.shaft import SAME_PLACE_MM, Shaft, ShaftLayout, ShaftSection
from gearlife.mechanics.shafts import fatigue
from gearlife.mechanics.shafts.fatigue import CRITERIA, LoadedSections
from gearlife.mechanics.shafts.layout import landmarks, layout_loads
from gearlife.result import words
from gearlife.result.codes import Code
from gearlife.result.parts import Note
from gearlife.result.shaft import SectionCheck, ShaftCheck, ShaftSafetyFactors

# A section that uses less of its strength than this has no load, and no finite safety factor.
_UNLOADED = 1e-9


def check_shaft(shaft: Shaft) -> ShaftCheck:
    """Each section's safety by four fatigue criteria and against yield, its failure probability and least diameter.

    The shaft turns under a steady torque. With a layout, the moments come from its gears; where it leaves a direction
    open, each section gets its worst, and a warning says so.
    """
    layout = shaft.layout
    if layout is None:
        checks = _checks(shaft, shaft.sections, [None] * len(shaft.sections))
        return _answer(shaft, checks, list(scope.warnings(shaft, checks)))

    marks = [ShaftSection(name=name, position_mm=position_mm) for name, position_mm in landmarks(layout)]
    sections = [*shaft.sections, *marks]
    positions_mm = [section.position_mm for section in sections]
    loads = layout_loads(layout, np.array([position_mm or 0.0 for position_mm in positions_mm]))
    sized = [_sized(*each, layout) for each in zip(sections, loads.torque_nm, loads.bending_nm, strict=True)]
    every_check = _checks(shaft, sized, positions_mm)
    listed = every_check[: len(shaft.sections)]
    at_marks = [check for check in every_check[len(shaft.sections) :] if check.minimum_diameter_mm is not None]
    checks = listed or at_marks or every_check
    warnings = [
        *scope.open_directions(loads.open_keys),
        *scope.warnings(shaft, checks),
        *_overlooked(shaft, checks, at_marks),
    ]
    return _answer(shaft, checks, warnings).model_copy(update={"gears": loads.gears, "bearings": loads.bearings})


def _answer(shaft: Shaft, checks: list[SectionCheck], warnings: list[Note]) -> ShaftCheck:
    return ShaftCheck(
        name=shaft.name,
        criterion=shaft.criterion,
        target_reliability=shaft.target_reliability,
        required_safety_factor=shaft.required_safety_factor,
        sections=checks,
        gears=[],
        bearings=[],
        assumptions=list(scope.assumptions(shaft)),
        warnings=warnings,
    )


def _sized(section: ShaftSection, torque_nm: float, bending_nm: float, layout: ShaftLayout) -> ShaftSection:
    """A section that has a position takes its size and moments from the layout."""
    if section.position_mm is None:
        return section
    step = layout.step_at(section.position_mm)
    size = {"diameter_mm": step.diameter_mm, "bore_mm": step.bore_mm}
    return section.model_copy(update={**size, "torque_nm": torque_nm, "bending_nm": bending_nm})


def _loaded(shaft: Shaft, sections: Sequence[ShaftSection]) -> LoadedSections:
    def column(key: str, default: float = 0.0) -> Array:
        return np.array([abs(getattr(section, key) or default) for section in sections], float)

    ultimate_mpa = shaft.ultimate_strength_mpa
    return LoadedSections(
        ultimate_mpa=ultimate_mpa,
        yield_mpa=shaft.yield_strength_mpa,
        k_d=fatigue.temperature_factor(shaft.temperature_c),
        k_e=fatigue.reliability_factor(shaft.target_reliability),
        k_a=np.array([fatigue.surface_factor(section.finish or shaft.finish, ultimate_mpa) for section in sections]),
        diameter_mm=column("diameter_mm"),
        bore_mm=column("bore_mm"),
        bending_nm=column("bending_nm"),
        torque_nm=column("torque_nm"),
        k_sigma=column("k_sigma", 1.0),
        k_tau=column("k_tau", 1.0),
    )


def _checks(shaft: Shaft, sections: Sequence[ShaftSection], positions_mm: Sequence[float | None]) -> list[SectionCheck]:
    loaded, criterion = _loaded(shaft, sections), CRITERIA[shaft.criterion]
    utilisations: dict[str, Array] = {name: loaded.fatigue_utilisation(each) for name, each in CRITERIA.items()}
    utilisations["static"] = loaded.static_utilisation()
    amplitude_mpa, mean_mpa, limit_mpa = loaded.amplitude_mpa, loaded.mean_mpa, loaded.endurance_limit_mpa
    k_b, utilisation = fatigue.size_factor(loaded.diameter_mm), loaded.utilisation(criterion)
    probability = loaded.failure_probability(criterion)
    least_mm = loaded.minimum_diameter_mm(criterion, shaft.required_safety_factor)
    has_load = utilisation > _UNLOADED
    return [
        SectionCheck(
            name=section.name or f"section {i + 1}",
            position_mm=positions_mm[i],
            diameter_mm=loaded.diameter_mm[i],
            torque_nm=loaded.torque_nm[i],
            bending_nm=loaded.bending_nm[i],
            stress_amplitude_mpa=amplitude_mpa[i],
            mean_stress_mpa=mean_mpa[i],
            endurance_limit_mpa=limit_mpa[i],
            factors={
                "k_sigma": loaded.k_sigma[i],
                "k_tau": loaded.k_tau[i],
                "k_a": loaded.k_a[i],
                "k_b": k_b[i],
                "k_d": loaded.k_d,
                "k_e": loaded.k_e,
            },
            safety_factors=ShaftSafetyFactors(
                **{name: 1 / used[i] if has_load[i] else None for name, used in utilisations.items()}
            ),
            failure_probability=probability[i] if has_load[i] else 0.0,
            minimum_diameter_mm=least_mm[i] if has_load[i] else None,
            passes=bool(utilisation[i] * shaft.required_safety_factor <= 1 + 1e-9),
        )
        for i, section in enumerate(sections)
    ]


def _overlooked(shaft: Shaft, checks: list[SectionCheck], at_marks: list[SectionCheck]) -> Iterator[Note]:
    """The weakest gear seat, bearing or shoulder that is not listed, if it is weaker than all that are."""
    listed_mm = [check.position_mm for check in checks if check.position_mm is not None]
    least_listed = min(check.safety_factors.least(shaft.criterion) for check in checks)
    weaker = [
        (factor, mark.name, mark.position_mm)
        for mark in at_marks
        if (factor := mark.safety_factors.least(shaft.criterion)) < least_listed
        and all(abs((mark.position_mm or 0) - position_mm) > SAME_PLACE_MM for position_mm in listed_mm)
    ]
    if weaker:
        factor, name, position_mm = min(weaker)
        yield Note(
            code=Code.WEAKER_SECTION,
            message=f"At {position_mm:g} mm ({name}) the safety factor is {words.safety_factor(factor)} even without a "
            "notch, which is less than at any listed section. Add it to sections.",
        )
