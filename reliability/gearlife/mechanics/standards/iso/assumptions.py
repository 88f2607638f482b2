"""What we assume under ISO 6336 where a case is silent."""

from collections.abc import Iterator

from gearlife.arrays import Array, Pair
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.shaper import shaper_of
from gearlife.mechanics.standards.interface import MeshSetting
from gearlife.mechanics.standards.iso import Edition, contact, face_load
from gearlife.mechanics.standards.iso.materials import (
    CASE_HARDENED,
    SLIP_LAYER_YIELDS_MPA,
    SOFT_CORED,
    Y_ST,
    YIELD_MPA_PER_HV,
    IsoMaterial,
    yield_strength_mpa,
)
from gearlife.mechanics.standards.iso.tolerances import IsoTolerances
from gearlife.mechanics.standards.tooth_root import STIFF_RING_MODULES
from gearlife.result.codes import Code
from gearlife.result.parts import Note


def of_limits(
    stage: Stage,
    names: Pair[str],
    materials: Pair[IsoMaterial],
    contact_limits_mpa: Pair[Array],
    bending_limits_mpa: Pair[Array],
) -> Iterator[Note]:
    for name, gear, material, contact_mpa, bending_mpa in zip(
        names, stage.gears, materials, contact_limits_mpa, bending_limits_mpa, strict=True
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
            own_class += " It follows each sampled gear's hardness." * gear.is_through_hardened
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
        message=f"the life factors fall until 1e10 cycles, to {stage.pinion.life_factor_floor:g} for the "
        f"{names.pinion} and {stage.wheel.life_factor_floor:g} for the {names.wheel}, and stay there. No pitting is "
        "permitted.",
    )


def of_mesh(
    stage: Stage,
    mesh: Mesh,
    setting: MeshSetting,
    tolerances: Pair[IsoTolerances],
    viscosity_cst: float,
    edition: Edition,
) -> Iterator[Note]:
    (pinion, wheel), names = tolerances, mesh.names
    yield Note(
        code=Code.TOLERANCES,
        message=f"ISO 1328-1:{1995 if edition == 2006 else 2013} tolerances of {names.pinion} and {names.wheel}: "
        f"helix slope {pinion.helix_slope_um:g} and {wheel.helix_slope_um:g} um, pitch {pinion.pitch_um:g} and "
        f"{wheel.pitch_um:g} um, profile form {pinion.profile_form_um:g} and {wheel.profile_form_um:g} um.",
    )
    makes = stage.gears.map(_make)
    made = "each gear has {0}" if makes.pinion == makes.wheel else "the {2} has {0}; the {3} has {1}"
    yield Note(
        code=Code.MANUFACTURE,
        message=f"{made.format(*makes, *names)}. Roots are as the {'tools cut' if mesh.is_internal else 'rack cuts'} "
        f"them, without a grinding notch. The oil has {viscosity_cst:g} cSt at 40 °C.",
    )
    if stage.factors.k_h_beta is None:
        modification = stage.misalignment.helix_modification
        b_1, b_2 = face_load.SHARES_LEFT[modification]
        yield Note(
            code=Code.FACE_LOAD,
            message=f"helix_modification is {modification} (B1 = {b_1:g}, B2 = {b_2:g}). " + _deflection(mesh, setting),
        )
    if edition == 2019 and not mesh.is_spur:
        yield Note(
            code=Code.FLANK_MODIFICATION,
            message=f"f_ZCa is {contact.modification_factor(stage, edition):g}. It is 1.2 for unmodified flanks, "
            "1.07 with tip_relief_um on both gears, and 1 with optimized_flanks.",
        )


def of_setting(stage: Stage, mesh: Mesh, setting: MeshSetting) -> Iterator[Note]:
    if stage.factors.k_v is not None:
        return
    if setting.kind == "idler":
        masses = "all three gears of the idler's train"
    elif setting.kind == "planet_ring" and setting.ring_turns:
        masses = f"the turning {mesh.names.wheel}, shared by {setting.planets} planets"
    else:
        return
    yield Note(
        code=Code.REDUCED_MASS,
        message=f"K_v counts the mass of {masses}. No published figure confirms that formula; give factors.k_v if you "
        "know it.",
    )


def of_ring(ring: Gear, mesh: Mesh, edition: Edition) -> Iterator[Note]:
    if not mesh.is_internal:
        return
    name, shaper = mesh.names.wheel, shaper_of(mesh, ring)
    if edition == 2006:
        radius = shaper.stated_tip_radius
        effect = "The 2006 edition can make its fillet too round, so check the root by the 2019 edition too."
    else:
        radius = shaper.tip_radius
        effect = "A sharper tip raises the root stress greatly, so give the real cutter if it differs."
    yield Note(
        code=Code.CUTTER,
        message=f"the {name} is cut by a shaper cutter with {shaper.teeth} teeth, a shift of {shaper.profile_shift:g} "
        f"and a tip radius of {radius:.3g} modules. {effect}",
    )
    unconfirmed = ["by the 2019 edition"] * (edition != 2006) + ["with helical teeth"] * (not mesh.is_spur)
    yield Note(
        code=Code.INTERNAL_MESH,
        message=f"the {name} is an internal gear, with its shift in ISO's sign and Z_D = 1. Bending of its rim between "
        "bolts, trimming of its tips by the cutter and radial assembly are not covered."
        + f" No published stress confirms the rating of an internal gear {' or '.join(unconfirmed)}."
        * bool(unconfirmed),
    )


def of_through_hardening(stage: Stage, mesh: Mesh, layers: Pair[Layer]) -> Iterator[Note]:
    for side, (name, gear, layer) in enumerate(zip(mesh.names, stage.gears, layers, strict=True)):
        if not gear.is_through_hardened:
            continue
        mate = mesh.names[1 - side]
        if not stage.gears[1 - side].is_through_hardened:
            gain = f"gains Z_W from the hard {mate}, by its own hardness and the roughness of both flanks"
        elif side == mesh.smaller or mesh.is_internal:
            gain = f"gains nothing from the {mate} (Z_W = 1)"
        else:
            gain = f"gains Z_W only where the {mate} is at least 1.2 times as hard, which no published figure confirms"
        yield Note(
            code=Code.WORK_HARDENING,
            message=f"the {name}'s flank {gain}. Its default scatter of strength is that of case-hardened steel, as we "
            "found no data for through-hardened steel.",
        )
        yield_mpa, (least_mpa, *_) = yield_strength_mpa(gear, layer), SLIP_LAYER_YIELDS_MPA
        if gear.yield_strength_mpa is None or yield_mpa < least_mpa:
            source = "" if gear.yield_strength_mpa else f", our estimate of {YIELD_MPA_PER_HV} times its mean HV"
            yield Note(
                code=Code.YIELD_STRENGTH,
                message=f"the {name}'s yield_strength_mpa is {yield_mpa:.0f}{source}. It sets only the root's notch "
                "sensitivity" + f", which past the knee is that for {least_mpa} MPa" * (yield_mpa < least_mpa) + ".",
            )


def _deflection(mesh: Mesh, setting: MeshSetting) -> str:
    if not setting.is_planetary:
        return (
            f"The {mesh.names.pinion}'s own bending and twist count as at mid-span; shafts, bearings and housing count "
            "only through misalignment.force or misalignment.shafts."
        )
    twist = f"the {mesh.names.pinion}'s twist counts, and " if setting.kind == "sun_planet" else ""
    pin = (
        "bends as a beam clamped at both ends"
        if setting.pin_mm
        else "is taken as rigid (f_pin = 0), as no pin is given"
    )
    return (
        f"Between the {mesh.names.pinion} and the {mesh.names.wheel}, {twist}the planet's pin {pin}. The carrier's "
        "wind-up and the bearings count only through misalignment.force."
    )


def _make(gear: Gear) -> str:
    solid = f"a rim taken as {STIFF_RING_MODULES} modules thick" if gear.internal else "a solid blank"
    blank = solid if gear.rim_thickness_mm is None else f"a rim of {gear.rim_thickness_mm:g} mm"
    return (
        f"{blank}, flanks of Ra {gear.flank_roughness_ra_um:g} um, roots of Rz {gear.root_roughness_rz_um:g} um and "
        f"a thickness allowance of {gear.thickness_allowance_mm:g} mm"
    )
