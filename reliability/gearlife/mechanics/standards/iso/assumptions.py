"""What we assume under ISO 6336 where a case is silent."""

from collections.abc import Iterator

from gearlife.arrays import Array, Pair
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.standards.iso import Edition, contact, face_load
from gearlife.mechanics.standards.iso.materials import CASE_HARDENED, SOFT_CORED, Y_ST, IsoMaterial
from gearlife.mechanics.standards.iso.tolerances import IsoTolerances
from gearlife.result.codes import Code
from gearlife.result.parts import Note


def of_limits(
    stage: Stage, materials: Pair[IsoMaterial], contact_limits_mpa: Pair[Array], bending_limits_mpa: Pair[Array]
) -> Iterator[Note]:
    for name, gear, material, contact_mpa, bending_mpa in zip(
        Pair._fields, stage.gears, materials, contact_limits_mpa, bending_limits_mpa, strict=True
    ):
        source = f"for ISO 6336-5's quality {gear.material_quality} of {material.name}"
        if gear.contact_limit_mpa is None:
            follows = material.sigma_h_lim[gear.material_quality].mpa_per_hv > 0
            yield Note(
                code=Code.CONTACT_LIMIT,
                message=f"the {name}'s contact limit is {contact_mpa.item():.0f} MPa, {source}. It "
                f"{'follows' if follows else 'does not follow'} each unit's surface hardness.",
            )
        if gear.bending_limit_mpa is None:
            by_core = material in (CASE_HARDENED, SOFT_CORED) and gear.material_quality == "MQ"
            own_class = " Each sampled gear takes the class of its own core hardness." if by_core else ""
            yield Note(
                code=Code.BENDING_LIMIT,
                message=f"the {name}'s bending limit is {bending_mpa.item():.0f} MPa (sigma_Flim "
                f"{bending_mpa.item() / Y_ST:.0f}), {source}.{own_class}",
            )
            if gear.shot_peened:
                yield Note(
                    code=Code.PEENING,
                    message=f"peening narrows the {name}'s bending scatter and leaves its limit as it is. Give "
                    "bending_limit_mpa to take credit for a higher one.",
                )
    yield Note(
        code=Code.LIFE_FACTOR_FLOOR,
        message=f"the life factors fall until 1e10 cycles, to {stage.pinion.life_factor_floor:g} for the pinion and "
        f"{stage.wheel.life_factor_floor:g} for the wheel, and stay there. No pitting is permitted.",
    )


def of_mesh(
    stage: Stage, mesh: Mesh, tolerances: Pair[IsoTolerances], viscosity_cst: float, edition: Edition
) -> Iterator[Note]:
    pinion, wheel = tolerances
    yield Note(
        code=Code.TOLERANCES,
        message=f"ISO 1328-1:{1995 if edition == 2006 else 2013} tolerances of pinion and wheel: helix slope "
        f"{pinion.helix_slope_um:g} and {wheel.helix_slope_um:g} um, pitch {pinion.pitch_um:g} and "
        f"{wheel.pitch_um:g} um, profile form {pinion.profile_form_um:g} and {wheel.profile_form_um:g} um.",
    )
    makes = stage.gears.map(_make)
    made = "each gear has {0}" if makes.pinion == makes.wheel else "the pinion has {0}; the wheel has {1}"
    yield Note(
        code=Code.MANUFACTURE,
        message=f"{made.format(*makes)}. Roots are as the rack cuts them, without a grinding notch. The oil has "
        f"{viscosity_cst:g} cSt at 40 °C.",
    )
    if stage.factors.k_h_beta is None:
        modification = stage.misalignment.helix_modification
        b_1, b_2 = face_load.SHARES_LEFT[modification]
        yield Note(
            code=Code.FACE_LOAD,
            message=f"helix_modification is {modification} (B1 = {b_1:g}, B2 = {b_2:g}). The pinion's own bending "
            "and twist count as at mid-span; shafts, bearings and housing count only through "
            "misalignment.force or misalignment.shafts.",
        )
    if edition == 2019 and not mesh.is_spur:
        yield Note(
            code=Code.FLANK_MODIFICATION,
            message=f"f_ZCa is {contact.modification_factor(stage, edition):g}. It is 1.2 for unmodified flanks, "
            "1.07 with tip_relief_um on both gears, and 1 with optimized_flanks.",
        )


def _make(gear: Gear) -> str:
    blank = "a solid blank" if gear.rim_thickness_mm is None else f"a rim of {gear.rim_thickness_mm:g} mm"
    return (
        f"{blank}, flanks of Ra {gear.flank_roughness_ra_um:g} um, roots of Rz {gear.root_roughness_rz_um:g} um and "
        f"a thickness allowance of {gear.thickness_allowance_mm:g} mm"
    )
