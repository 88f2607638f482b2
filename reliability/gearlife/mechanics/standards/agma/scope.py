"""Where AGMA 2101-D04 applies, and what we assume where a case is silent."""

from collections.abc import Iterator

from gearlife.arrays import Pair
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.hardness import rockwell_from_vickers
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.standards.agma import load_factors
from gearlife.mechanics.standards.agma.geometry_factors import is_conventional_helical, operating_diameter_mm
from gearlife.mechanics.standards.agma.strength import AgmaMaterial
from gearlife.mechanics.standards.tooth_root import refuse_thin_roots
from gearlife.mechanics.standards.unused_keys import unused_key_warnings
from gearlife.result.codes import Code
from gearlife.result.parts import Note

WIDEST_FACE_DIAMETERS = 2
OVERHUNG_OFFSET = 0.5
# Our own guess at the grade from which pitch errors may exceed the teeth's deflection.
_COARSE_GRADE = 10


def refuse_outside(stage: Stage, mesh: Mesh) -> None:
    for name, gear in zip(mesh.names, stage.gears, strict=True):
        if gear.is_through_hardened:
            raise InputError(
                "is through_hardened, for which gearlife has no allowable stresses by AGMA 2101; set "
                "analysis.standard to iso or gost",
                f"{name}.treatment",
            )
    if mesh.transverse_contact_ratio >= 2 and not is_conventional_helical(mesh):
        raise InputError(
            f"gives, with these tips, a transverse contact ratio of {mesh.transverse_contact_ratio:.2f}, and AGMA 908 "
            "needs a point of single contact; check the angle and the tip diameters, or use another analysis.standard",
            "pressure_angle_deg",
        )
    if mesh.face_width_mm > load_factors.WIDEST_FACE_MM and stage.factors.k_h_beta is None:
        raise InputError(
            f"is missing, and AGMA's K_H ends at a face width of {load_factors.WIDEST_FACE_MM} mm; give it, or use "
            "another analysis.standard",
            "factors.k_h_beta",
        )
    pinion, wheel = mesh.gears
    if mesh.center_distance_mm + (pinion.tip_diameter_mm - wheel.tip_diameter_mm) / 2 <= pinion.base_diameter_mm:
        raise InputError(
            "puts the middle of the working depth inside the base circle, where AGMA 908 cannot rate it; raise it",
            f"{mesh.names.pinion}.profile_shift",
        )
    refuse_thin_roots(stage, mesh)


def assumptions(stage: Stage, mesh: Mesh, materials: Pair[AgmaMaterial], y_z: float) -> Iterator[Note]:
    options = stage.agma
    for name, gear, material in zip(mesh.names, stage.gears, materials, strict=True):
        grade = gear.agma.material_grade
        for code, kind, given_mpa, default_mpa in (
            (Code.CONTACT_LIMIT, "contact", gear.agma.contact_allowable_mpa, material.contact_mpa(grade)),
            (Code.BENDING_LIMIT, "bending", gear.agma.bending_allowable_mpa, material.bending_mpa(grade)),
        ):
            if given_mpa is None:
                yield Note(
                    code=code,
                    message=f"the {name}'s allowable {kind} stress is {default_mpa:.0f} MPa, for AGMA's grade {grade} "
                    f"of {material.name}.",
                )
    if stage.factors.k_v is None:
        yield Note(
            code=Code.TOLERANCES,
            message=f"accuracy_grade {stage.accuracy_grade} is read as AGMA's A_v, in which lower is finer; the older "
            f"quality number Q_v would be {17 - stage.accuracy_grade}. K_v sees neither load nor resonance.",
        )
    if stage.factors.k_h_beta is None:
        yield Note(
            code=Code.FACE_LOAD,
            message=f"AGMA's K_H is empirical and cannot take force misalignment. It stands for "
            f"{options.enclosure.replace('_', '-')} gearing, {'' if options.adjusted else 'not '}adjusted at assembly, "
            f"with {'' if load_factors.has_modified_leads(stage) else 'un'}modified leads and the {mesh.names.pinion} "
            f"{options.pinion_offset:g} spans from mid-span.",
        )
    if not is_conventional_helical(mesh):
        place = "the tip" if options.load_at_tip else "the highest point of single contact, as accurate teeth share it"
        yield Note(code=Code.LOAD_POINT, message=f"the root is rated with the load at {place} (agma.load_at_tip).")
    yield Note(
        code=Code.MANUFACTURE,
        message=f"K_s is {stage.pinion.agma.size_factor:g} and {stage.wheel.agma.size_factor:g}, and the thickness "
        f"allowances are {stage.pinion.thickness_allowance_mm:g} and {stage.wheel.thickness_allowance_mm:g} mm. The "
        f"oil stays below 120 °C, and Y_theta = Z_R = Z_W = 1. Y_Z is {y_z:.3g}, for a reliability of "
        f"{options.reliability:g} (agma.reliability).",
    )
    yield Note(
        code=Code.LIFE_FACTOR_FLOOR,
        message=f"Z_N and Y_N follow the {'lower' if options.critical_service else 'upper'} edge of AGMA's bands "
        "(agma.critical_service), and go on falling past 1e10 cycles, where its charts end.",
    )


def mesh_warnings(stage: Stage, mesh: Mesh, grade: int, speed_m_s: float) -> Iterator[Note]:
    misalignment, options = stage.misalignment, stage.agma
    computes_k_v, computes_k_h = stage.factors.k_v is None, stage.factors.k_h_beta is None
    width_ratio, top_m_s = mesh.face_width_mm / operating_diameter_mm(mesh), load_factors.top_speed_m_s(grade)
    misaligned = misalignment.has_force or misalignment.manufacturing_um is not None or misalignment.lead_correction_um
    ranges = (
        (
            computes_k_h and misaligned,
            Code.MISALIGNMENT_IGNORED,
            "AGMA cannot take force misalignment, whether given or from the shafts, nor a manufacturing misalignment "
            "or a lead correction in um: they have no effect. Rate by GOST or ISO, or give factors.k_h_beta.",
        ),
        (
            computes_k_h and width_ratio > WIDEST_FACE_DIAMETERS,
            Code.WIDTH_RANGE,
            f"the face is {width_ratio:.2f} {mesh.names.pinion} diameters wide; AGMA's K_H holds up to "
            f"{WIDEST_FACE_DIAMETERS}.",
        ),
        (
            computes_k_h and options.pinion_offset > OVERHUNG_OFFSET,
            Code.OVERHUNG,
            f"the {mesh.names.pinion} is overhung, and AGMA's K_H holds only between bearings. Give factors.k_h_beta.",
        ),
        (
            computes_k_v and speed_m_s > top_m_s,
            Code.SPEED_RANGE,
            f"the pitch speed reaches {speed_m_s:.1f} m/s; AGMA's K_v for this grade ends at {top_m_s:.1f}.",
        ),
        (
            computes_k_v and stage.accuracy_grade < grade,
            Code.GRADE_RANGE,
            f"AGMA has no curve of K_v finer than grade {grade}, which stands in for grade {stage.accuracy_grade}.",
        ),
        (
            grade >= _COARSE_GRADE and not options.load_at_tip and not is_conventional_helical(mesh),
            Code.LOAD_SHARING,
            f"teeth of grade {grade} may be too coarse to share the load, and their roots are then weaker than rated. "
            "Rate them with agma.load_at_tip too.",
        ),
        (
            mesh.transverse_contact_ratio > 2,
            Code.CONTACT_RATIO_RANGE,
            f"the transverse contact ratio is {mesh.transverse_contact_ratio:.2f}; AGMA 908 covers up to 2.",
        ),
    )
    yield from (Note(code=code, message=message) for applies, code, message in ranges if applies)
    yield from unused_key_warnings(stage, mesh.names, "AGMA")


def material_warnings(name: str, gear: Gear, layer: Layer, material: AgmaMaterial) -> Iterator[Note]:
    own, grade = gear.agma, gear.agma.material_grade
    defaults = [
        (kind, limit_mpa, by_grade)
        for kind, given_mpa, limit_mpa, by_grade in (
            ("contact", own.contact_allowable_mpa, gear.contact_limit_mpa, material.contact_ksi),
            ("bending", own.bending_allowable_mpa, gear.bending_limit_mpa, material.bending_ksi),
        )
        if given_mpa is None
    ]
    for kind, limit_mpa, by_grade in defaults:
        if limit_mpa is not None:
            yield Note(
                code=Code.ALLOWABLE_SCALE,
                message=f"the {name}'s {kind}_limit_mpa is on another scale than AGMA's, whose default stands in. Give "
                f"agma.{kind}_allowable_mpa for this steel.",
            )
        if grade > len(by_grade):
            yield Note(
                code=Code.MATERIAL_GRADE_RANGE,
                message=f"AGMA has no allowable {kind} stress of grade {grade} for the {name}'s steel, so that of "
                f"grade {len(by_grade)} is used.",
            )
    hrc = round(rockwell_from_vickers(layer.surface_hv).item(), 1)
    if defaults and hrc < material.least_hrc(grade):
        yield Note(
            code=Code.HARDNESS_RANGE,
            message=f"the {name}'s surface has {hrc:.1f} HRC, and AGMA's grade {grade} of this steel needs "
            f"{material.least_hrc(grade):g}. Give a lower agma.material_grade, or your own allowables.",
        )
    if defaults and gear.treatment == "carbonitrided":
        yield Note(
            code=Code.TREATMENT_RANGE,
            message=f"AGMA lists no carbonitrided steel, so the {name} takes the allowables of carburized steel.",
        )
