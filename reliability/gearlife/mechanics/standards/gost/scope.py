"""Where GOST 21354-87 applies, and what we assume where a case is silent."""

from collections.abc import Iterator
from math import isclose

from gearlife.arrays import Array, Pair
from gearlife.case.gear import Gear, Rack
from gearlife.case.stage import Stage
from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.hardness import LOWEST_HRC, rockwell_from_vickers, vickers_from_rockwell
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.standards.gost import bending, contact, dynamics
from gearlife.mechanics.standards.gost.tolerances import COARSEST_GRADE, FINEST_GRADE, RANGE_ENDS_MM, GostTolerances
from gearlife.mechanics.standards.interface import Duty
from gearlife.mechanics.standards.near_steps import end_just_below, size_range_warnings, step_note
from gearlife.mechanics.standards.unused_keys import unused_key_warnings
from gearlife.result.codes import Code
from gearlife.result.parts import Note

# Y_X is a straight line that reaches zero at 8400 mm.
LARGEST_DIAMETER_MM = 4000
_NEAR_ROUGHNESS = 0.02
_NEAR_OVERLAP = 0.01
_NEAR_HARDNESS = 0.02


def has_tip_relief(stage: Stage) -> bool:
    return any(gear.tip_relief_um > 0 for gear in stage.gears)


def _a_wheel(mesh: Mesh) -> str:
    return f"{'an' if mesh.names.wheel[0] in 'aeiou' else 'a'} {mesh.names.wheel}"


def refuse_outside(stage: Stage, mesh: Mesh) -> None:
    if stage.accuracy_grade > COARSEST_GRADE:
        raise InputError(f"GOST 21354-87 has no data beyond grade {COARSEST_GRADE}; use a finer one", "accuracy_grade")
    if (diameter_mm := mesh.gears.wheel.reference_diameter_mm) > LARGEST_DIAMETER_MM:
        raise InputError(
            f"makes {_a_wheel(mesh)} of {diameter_mm:.0f} mm, and GOST's size factors do not hold above "
            f"{LARGEST_DIAMETER_MM} mm; check the teeth and the module, or use another analysis.standard",
            f"{mesh.names.wheel}.teeth",
        )
    if mesh.transverse_contact_ratio > 3:
        raise InputError(
            "gives a transverse contact ratio above 3, beyond GOST's formulas; raise it", "pressure_angle_deg"
        )


def assumptions(
    stage: Stage,
    names: Pair[str],
    tolerances: Pair[GostTolerances],
    contact_limits_mpa: Pair[Array],
    bending_limits_mpa: Pair[Array],
) -> Iterator[Note]:
    pinion, wheel = tolerances
    yield Note(
        code=Code.TOLERANCES,
        message=f"GOST 1643-81 tolerances of {names.pinion} and {names.wheel}: lead {pinion.lead_um:.3g} and "
        f"{wheel.lead_um:.3g} um, base pitch {pinion.base_pitch_um:.3g} and {wheel.base_pitch_um:.3g} um.",
    )
    for name, gear, contact_mpa, bending_mpa in zip(
        names, stage.gears, contact_limits_mpa, bending_limits_mpa, strict=True
    ):
        if gear.contact_limit_mpa is None:
            basis = (
                "is fixed:" if gear.treatment == "nitrided" else "follows each unit's surface hardness; at the mean,"
            )
            yield Note(
                code=Code.CONTACT_LIMIT, message=f"the {name}'s contact limit {basis} {contact_mpa.item():.0f} MPa."
            )
        if gear.bending_limit_mpa is None:
            yield Note(
                code=Code.BENDING_LIMIT,
                message=f"the {name}'s bending limit is {bending_mpa.item():.0f} MPa, GOST's for common "
                f"{gear.treatment.replace('_', '-')} steels."
                + " It follows each sampled gear's hardness."
                * gear.is_through_hardened,
            )
    make = "blanks are forged, roots neither ground, polished nor peened (Y_z = Y_g = Y_d = Y_R = 1)"
    if any(gear.is_cast for gear in stage.gears):
        make = (
            f"a cast blank has Y_z = {bending.CAST_BLANK_FACTOR} and any other is forged, roots are neither ground, "
            "polished nor peened (Y_g = Y_d = Y_R = 1)"
        )
    yield Note(
        code=Code.MANUFACTURE,
        message=f"{make}, and the {names.pinion}'s twist adds to the misalignment (K_k = 0.14). The rougher flank has "
        f"Ra {max(gear.flank_roughness_ra_um for gear in stage.gears):g} um. The oil does not count (Z_L = 1).",
    )
    if has_tip_relief(stage) and stage.helix_angle_deg == 0:
        yield Note(
            code=Code.TIP_RELIEF,
            message="the tip relief is taken to suit the load. GOST lowers the dynamic load by about 30 % for any "
            "relief, whatever its size.",
        )
    yield Note(
        code=Code.LIFE_FACTOR_FLOOR,
        message="by GOST's curves the contact strength stops falling at 0.75 of its limit, and the bending strength "
        "at its limit (4e6 cycles).",
    )


def through_hardened_assumptions(names: Pair[str], layers: Pair[Layer]) -> Iterator[Note]:
    soft = [name for name, layer in zip(names, layers, strict=True) if contact.is_soft(layer)]
    if any(layer.treatment == "through_hardened" for layer in layers):
        flanks = (
            f"the {' and the '.join(soft)} {'has' if len(soft) == 1 else 'have'} at most" if soft else "both exceed"
        )
        yield Note(
            code=Code.THROUGH_HARDENED,
            message=f"the pair takes GOST's load factors for {'soft' if soft else 'hard'} flanks, as {flanks} "
            f"{contact.HARDEST_SOFT_FLANK_HV} HV on average. No published GOST example with a through-hardened gear "
            "was available to check this rating.",
        )


def warnings(
    stage: Stage, mesh: Mesh, tolerances: Pair[GostTolerances], layers: Pair[Layer], duty: Duty
) -> Iterator[Note]:
    width_ratio = mesh.face_width_mm / mesh.gears.pinion.reference_diameter_mm
    speed_m_s = float(mesh.pitch_speed_m_s(duty.speed_rpm).max())
    standard_rack = stage.pressure_angle_deg == 20 and all(gear.rack == Rack() for gear in stage.gears)
    ranges = (
        (stage.module_mm < 1, Code.MODULE_RANGE, f"GOST covers modules from 1 mm, not {stage.module_mm:g}."),
        (speed_m_s > 25, Code.SPEED_RANGE, f"the pitch speed reaches {speed_m_s:.1f} m/s; GOST covers up to 25."),
        (
            not standard_rack,
            Code.RACK_RANGE,
            "GOST's root and stiffness formulas are for the standard 20 degree rack, and do not see this one.",
        ),
        (
            width_ratio > 1.3 and stage.factors.k_h_beta is None,
            Code.WIDTH_RANGE,
            f"the face is {width_ratio:.2f} {mesh.names.pinion} diameters wide; GOST's K_Hbeta holds up to 1.3.",
        ),
        (
            0 < mesh.overlap_ratio < 0.9,
            Code.LOW_OVERLAP,
            f"the overlap ratio is {mesh.overlap_ratio:.2f}, yet GOST gives every helical pair the same low dynamic "
            "load. Rate it as a spur pair too.",
        ),
        (
            stage.accuracy_grade < FINEST_GRADE,
            Code.GRADE_RANGE,
            f"GOST has no data finer than grade {FINEST_GRADE}, which stands in for grade {stage.accuracy_grade}.",
        ),
        (
            not all(tolerance.tabulated for tolerance in tolerances),
            Code.TOLERANCE_FIT,
            "this grade or size is beyond our tolerance tables. A smooth fit stands in, and can be 20 % off.",
        ),
        (
            any(gear.root_roughness_rz_um > 40 for gear in stage.gears),
            Code.ROOT_ROUGHNESS_RANGE,
            "GOST's bending limits hold for roots up to Rz 40 um; a rougher root is weaker than rated.",
        ),
        (
            mesh.gears.wheel.reference_diameter_mm > 1600,
            Code.SIZE_RANGE,
            f"GOST's size factors are straight lines, carried here to {_a_wheel(mesh)} of more than 1600 mm.",
        ),
    )
    yield from (Note(code=code, message=message) for applies, code, message in ranges if applies)
    yield from unused_key_warnings(stage, mesh.names, "GOST")
    yield from _hardness_warnings(stage, mesh.names, layers)
    yield from _step_warnings(stage, mesh)
    if stage.factors.k_v is None:
        yield from _resonance_warnings(mesh, duty.speed_rpm)


def _step_warnings(stage: Stage, mesh: Mesh) -> Iterator[Note]:
    yield from size_range_warnings(mesh, "GOST's tables", *RANGE_ENDS_MM)
    ra_um = max(gear.flank_roughness_ra_um for gear in stage.gears)
    if end_um := end_just_below(ra_um, contact.ROUGHNESS_CLASSES_RA_UM, _NEAR_ROUGHNESS):
        yield step_note(f"the rougher flank has Ra {ra_um:g} um, and GOST's Z_R is 5 % lower above Ra {end_um:g} um.")
    if abs(mesh.overlap_ratio - 1) <= _NEAR_OVERLAP:
        below, above = bending.helical_contact_ratio_factors(mesh)
        yield step_note(
            f"the overlap ratio is {mesh.overlap_ratio:.4f}, and GOST's root stress is {100 * (below / above - 1):.0f} "
            "% higher below 1 (Y_eps)."
        )


def _tempered_warnings(name: str, gear: Gear, layer: Layer) -> Iterator[Note]:
    hardness_hb, (low, high) = contact.surface_hb(layer).item(), contact.TEMPERED_RANGE_HB
    if None in (gear.contact_limit_mpa, gear.bending_limit_mpa) and not low <= round(hardness_hb) <= high:
        yield Note(
            code=Code.HARDNESS_RANGE,
            message=f"the {name} has {hardness_hb:.0f} HB, and GOST's limits for tempered steel hold from {low} to "
            f"{high}, where they stop rising. Give contact_limit_mpa and bending_limit_mpa if you have them.",
        )
    if isclose(layer.surface_hv.item(), contact.HARDEST_SOFT_FLANK_HV, rel_tol=_NEAR_HARDNESS):
        yield step_note(
            f"the {name} has {layer.surface_hv.item():.0f} HV, and GOST takes higher load factors where both flanks "
            f"are above {contact.HARDEST_SOFT_FLANK_HV} HV."
        )


def _hardness_warnings(stage: Stage, names: Pair[str], layers: Pair[Layer]) -> Iterator[Note]:
    for name, gear, layer in zip(names, stage.gears, layers, strict=True):
        if gear.is_through_hardened:
            yield from _tempered_warnings(name, gear, layer)
        elif gear.contact_limit_mpa is None:
            low, high = contact.LIMIT_RANGE_HRC[gear.treatment]
            hrc = rockwell_from_vickers(layer.surface_hv).item()
            if not low <= round(hrc, 1) <= high:
                yield Note(
                    code=Code.HARDNESS_RANGE,
                    message=f"the {name}'s surface has {hrc:.1f} HRC, and GOST's contact limit for this treatment is "
                    f"known from {low} to {high}. Give contact_limit_mpa if you have it.",
                )
        too_soft = layer.core_hv.item() < vickers_from_rockwell(LOWEST_HRC)
        if gear.treatment == "nitrided" and gear.bending_limit_mpa is None and too_soft:
            yield Note(
                code=Code.HARDNESS_RANGE,
                message=f"the {name}'s core is softer than {LOWEST_HRC} HRC, but gets that hardness's bending limit. "
                "Give bending_limit_mpa if you have it.",
            )


def _resonance_warnings(mesh: Mesh, speed_rpm: Array) -> Iterator[Note]:
    resonance_rpm = dynamics.resonance_speed_rpm(mesh)
    top_ratio = float(speed_rpm.max()) / resonance_rpm
    where = (
        f"the {mesh.names.pinion} runs at up to {top_ratio:.2f} times the mesh resonance, estimated at "
        f"{resonance_rpm:.0f} rpm"
    )
    if dynamics.is_past_subcritical(mesh, speed_rpm).any():
        borrowed = ", with coefficients from ISO 6336-1" if mesh.total_contact_ratio > 2 else ""
        yield Note(
            code=Code.RESONANCE,
            message=f"{where}. K_v is a rough estimate there{borrowed}; measure or simulate it, and give factors.k_v.",
        )
    elif (
        top_ratio >= dynamics.RESONANCE_ONSET
        or not dynamics.is_clear_of_resonance(mesh, mesh.pitch_speed_m_s(speed_rpm)).all()
    ):
        yield Note(
            code=Code.NEAR_RESONANCE,
            message=f"{where}, and GOST's two tests for resonance disagree. The lower, subcritical K_v is used; "
            "it jumps at a slightly higher speed or with more inertia.",
        )
