"""What a shaft's check assumes, and where it leaves the range of its formulas."""

from collections.abc import Iterator, Sequence

from gearlife.case.shaft import Shaft
from gearlife.mechanics.shafts import fatigue
from gearlife.mechanics.shafts.beam import STEEL_MODULUS_MPA
from gearlife.result.codes import Code
from gearlife.result.parts import Note
from gearlife.result.shaft import SectionCheck

_HOT_C = 250
_MOST_NAMED = 5


def assumptions(shaft: Shaft) -> Iterator[Note]:
    yield Note(
        code=Code.STEADY_TORQUE,
        message="The shaft turns under a steady torque: bending reverses with every turn, and torsion is the mean "
        "stress. Shocks, torque that swings or reverses, and axial stress are not counted.",
    )
    yield Note(
        code=Code.ENDURANCE_LIMIT,
        message=f"The endurance limit is estimated from the ultimate strength, for {shaft.temperature_c:g} °C and a "
        f"reliability of {shaft.target_reliability:.12g}. Hardening, coatings, corrosion and fretting are not counted.",
    )
    yield Note(
        code=Code.SHAFT_PROBABILITY,
        message=f"A failure probability is that of fatigue in unlimited running, by the {shaft.criterion} criterion, "
        f"if the endurance limit alone scatters, with an sd of {fatigue.ENDURANCE_SCATTER * 100:g} %. It has not been "
        "validated against failures; below about 1e-5, read it only as small.",
    )
    advice = " That leaves no reserve; 1.5 to 2 is usual." if shaft.required_safety_factor == 1 else ""
    yield Note(
        code=Code.MINIMUM_DIAMETER,
        message=f"The least diameter gives the required_safety_factor of {shaft.required_safety_factor:g} by that "
        f"criterion and against yield, with the same bore and notch factors.{advice}",
    )
    if shaft.layout is not None:
        rigid = any(bearing.stiffness_n_um is None for bearing in shaft.layout.bearings)
        yield Note(
            code=Code.SHAFT_LAYOUT,
            message="Each gear loads the shaft at one point, and the bearings let it tilt. Weights and side loads "
            f"from a coupling, belt or chain are not counted. Tilts are for E = {STEEL_MODULUS_MPA:g} MPa"
            f"{', and rigid bearings where no stiffness is given' if rigid else ''}.",
        )


def open_directions(keys: Sequence[str]) -> Iterator[Note]:
    if keys:
        yield Note(
            code=Code.SHAFT_DIRECTION_UNSTATED,
            message="The layout leaves directions open that change the answer, so each figure is the worst that it "
            f"can be. To settle them, give: {', '.join(keys)}.",
        )


def warnings(shaft: Shaft, checks: Sequence[SectionCheck]) -> Iterator[Note]:
    yield from (Note(code=Code.FILE_IN_DOUBT, message=message) for message in shaft.file_warnings)
    if names := _named([check for check in checks if (check.safety_factors.static or 1) < 1]):
        yield Note(
            code=Code.SHAFT_YIELDS,
            message=f"The steel yields at {names}. The failure probability is of fatigue only and does not count that.",
        )
    if not shaft.sections:
        yield Note(
            code=Code.NO_NOTCH_FACTOR,
            message="No sections are listed, so gears, bearings and shoulders are checked without a notch. A keyway "
            "or shoulder can halve a safety factor: list them under sections, with k_sigma and k_tau.",
        )
    elif names := _named(
        [
            check
            for section, check in zip(shaft.sections, checks, strict=True)
            if (section.k_sigma is None and check.bending_nm) or (section.k_tau is None and check.torque_nm)
        ]
    ):
        yield Note(
            code=Code.NO_NOTCH_FACTOR,
            message=f"k_sigma or k_tau is missing at {names}, and taken as 1. A keyway or shoulder has about 2.",
        )
    low_mm, high_mm = fatigue.SIZE_RANGE_MM
    if names := _named(
        [
            check
            for check in checks
            if not low_mm <= check.diameter_mm <= high_mm or (check.minimum_diameter_mm or 0) > high_mm
        ]
    ):
        yield Note(
            code=Code.SIZE_RANGE,
            message=f"The size factor is fitted to {low_mm:g}..{high_mm:g} mm. The diameter or the least diameter is "
            f"beyond that at {names}.",
        )
    if shaft.temperature_c > _HOT_C:
        yield Note(
            code=Code.TEMPERATURE_RANGE,
            message=f"At {shaft.temperature_c:g} °C only the endurance limit is lowered. The static strengths are "
            "taken as given, and creep is not counted.",
        )
    if shaft.temperature_c < 0:
        yield Note(
            code=Code.TEMPERATURE_RANGE,
            message="The endurance limit is taken as at 20 °C. Brittle fracture in the cold is not checked.",
        )


def _named(checks: Sequence[SectionCheck]) -> str:
    more = f" and {len(checks) - _MOST_NAMED} more" if len(checks) > _MOST_NAMED else ""
    return ", ".join(check.name for check in checks[:_MOST_NAMED]) + more
