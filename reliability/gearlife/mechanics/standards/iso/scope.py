"""Where ISO 6336 applies."""

from collections.abc import Iterator
from dataclasses import replace
from math import hypot, isclose

import numpy as np

from gearlife.arrays import Array, Pair
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import PAIR_NAMES, Mesh
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.shaper import shaper_of
from gearlife.mechanics.standards.interface import Duty, MeshSetting
from gearlife.mechanics.standards.iso import Edition, bending, contact, dynamics, face_load, materials, stiffness
from gearlife.mechanics.standards.iso.load_factors import Loading, LoadModel
from gearlife.mechanics.standards.iso.root_form import RootForm, virtual_contact_ratio
from gearlife.mechanics.standards.iso.tolerances import RANGE_ENDS_1995_MM, IsoTolerances, tolerances_2013
from gearlife.mechanics.standards.near_steps import NEAR_SIZE, size_range_warnings, step_note
from gearlife.mechanics.standards.tooth_root import refuse_thin_roots
from gearlife.mechanics.standards.unused_keys import unused_key_warnings
from gearlife.result.codes import Code
from gearlife.result.parts import Note

LARGEST_CONTACT_RATIO = 2.5

# Towards zero load the mesh softens until any speed is a resonance, and yet such a level does no damage.
NOTABLE_SHARE_OF_TOP_LOAD = 0.1

_NEAR_STEP = 0.02
# A smaller jump in the load on a flank or a root cannot move a failure probability tenfold.
_NOTABLE_JUMP = 0.02


def refuse_outside(stage: Stage, mesh: Mesh, setting: MeshSetting) -> None:
    eps_alpha = mesh.transverse_contact_ratio
    if eps_alpha > LARGEST_CONTACT_RATIO or (eps_alpha >= 2 and mesh.overlap_ratio < 1):
        if mesh.is_internal:
            raise _long_ring_tips(mesh)
        raise InputError(
            f"gives, with these tips, a transverse contact ratio of {eps_alpha:.2f}. gearlife rates by ISO 6336 below "
            f"2, or up to {LARGEST_CONTACT_RATIO} with an overlap ratio of 1 or more; check the angle and the tip "
            "diameters, or use another analysis.standard",
            "pressure_angle_deg",
        )
    refuse_thin_roots(stage, mesh)
    if setting.is_planetary and setting.pin_mm:
        _refuse_unfit_pin(mesh, setting.kind == "sun_planet", *setting.pin_mm)


def _long_ring_tips(mesh: Mesh) -> InputError:
    """A ring of full addendum easily passes the limit, and no other standard can take it."""
    ring, eps_alpha = mesh.gears.wheel, mesh.transverse_contact_ratio
    limit = 2 if mesh.overlap_ratio < 1 else LARGEST_CONTACT_RATIO
    roll_mm = ring.tip_roll_mm + (eps_alpha - limit + 0.01) * mesh.base_pitch_mm
    return InputError(
        f"is {ring.tip_diameter_mm:.3f}, which gives a transverse contact ratio of {eps_alpha:.2f}, and gearlife rates "
        f"this mesh below {limit}. Give the drawing's tip diameters; to rate it with shorter tips, give at least "
        f"{hypot(2 * roll_mm, ring.base_diameter_mm):.3f} mm",
        f"{mesh.names.wheel}.tip_diameter_mm",
    )


def _refuse_unfit_pin(mesh: Mesh, side: int, diameter_mm: float, span_mm: float) -> None:
    planet, name = mesh.gears[side], mesh.names[side]
    if diameter_mm >= planet.root_diameter_mm:
        raise InputError(
            f"is {diameter_mm:g}, and the pin must fit inside the {name}'s root circle of "
            f"{planet.root_diameter_mm:.1f} mm; correct it",
            "pin.diameter_mm",
        )
    if span_mm < planet.face_width_mm:
        raise InputError(
            f"is {span_mm:g}, which is less than the {name}'s face width of {planet.face_width_mm:g} mm; give the "
            "distance between the carrier's cheeks",
            "pin.span_mm",
        )


def mesh_warnings(stage: Stage, mesh: Mesh, tolerances: Pair[IsoTolerances], edition: Edition) -> Iterator[Note]:
    x_1, x_2 = (stage.gears[side].profile_shift for side in (mesh.smaller, 1 - mesh.smaller))
    whose = (
        "" if mesh.names == PAIR_NAMES else f" of the {mesh.names[mesh.smaller]} and the {mesh.names[1 - mesh.smaller]}"
    )
    misalignment = stage.misalignment
    if not 15 <= stage.pressure_angle_deg <= 25:
        yield Note(
            code=Code.PRESSURE_ANGLE_RANGE,
            message=f"ISO 6336 covers pressure angles of 15 to 25 degrees, not {stage.pressure_angle_deg:g}.",
        )
    if stage.helix_angle_deg > 30:
        yield Note(
            code=Code.HELIX_RANGE,
            message=f"ISO 6336 covers helix angles up to 30 degrees, not {stage.helix_angle_deg:g}.",
        )
    if x_1 < x_2 or not -0.5 <= round(x_1 + x_2, 9) <= 2:
        yield Note(
            code=Code.STIFFNESS_RANGE,
            message="ISO's tooth stiffness, on which the load factors rest, is fitted to pinions shifted at least as "
            f"much as their wheels, with a sum of -0.5 to 2. The shifts{whose} are {x_1:g} and {x_2:g}.",
        )
    if not all(tolerance.in_range for tolerance in tolerances):
        yield Note(
            code=Code.TOLERANCE_FIT, message="this grade or size is beyond ISO 1328-1, whose formulas are carried on."
        )
    if misalignment.lead_correction_um and face_load.SHARES_LEFT[misalignment.helix_modification][0] == 0.1:
        yield Note(
            code=Code.CORRECTION_COUNTED_TWICE,
            message=f"helix_modification {misalignment.helix_modification} already takes away 90 % of the "
            f"{mesh.names.pinion}'s own deflection. Give as lead_correction_um only the part that offsets "
            "misalignment.force.",
        )
    if misalignment.helix_modification != "none" and stage.factors.k_h_beta is not None:
        yield Note(code=Code.UNUSED_KEYS, message="factors.k_h_beta is fixed, so helix_modification has no effect.")
    if stage.optimized_flanks and (edition == 2006 or mesh.is_spur):
        yield Note(code=Code.UNUSED_KEYS, message="optimized_flanks counts only for helical gears by the 2019 edition.")
    yield from unused_key_warnings(stage, mesh.names, "ISO")
    if mesh.is_internal and edition != 2006:
        yield from _cutter_warnings(stage.wheel, mesh)
    if edition == 2006:
        yield from size_range_warnings(mesh, "the tables of ISO 1328-1:1995", *RANGE_ENDS_1995_MM)
    elif mesh.overlap_ratio < 1 and isclose(eps_alpha_n := virtual_contact_ratio(mesh), 2, rel_tol=_NEAR_STEP):
        yield step_note(
            f"the virtual contact ratio is {eps_alpha_n:.3f}, and ISO's root stress is up to 41 % higher below 2 "
            "(f_eps)."
        )


def _cutter_warnings(ring: Gear, mesh: Mesh) -> Iterator[Note]:
    shaper = shaper_of(mesh, ring)
    if shaper.tip_radius < shaper.stated_tip_radius - 0.005:
        yield Note(
            code=Code.CUTTER,
            message=f"the tips of the {mesh.names.wheel}'s cutter have no room for a radius of "
            f"{shaper.stated_tip_radius:.3g} modules; the full rounding of {shaper.tip_radius:.3f} is used. Give the "
            "real cutter if you know it.",
        )


def rounding_warnings(
    stage: Stage,
    mesh: Mesh,
    setting: MeshSetting,
    tolerances: Pair[IsoTolerances],
    duty: Duty,
    contact_limits_mpa: Pair[Array],
) -> Iterator[Note]:
    """Where slightly larger gears get a tolerance of ISO 1328-1:2013 that is rounded up, and their load jumps."""
    growth = 1 + NEAR_SIZE
    larger = mesh.gears.map(
        lambda gear: replace(
            gear, reference_diameter_mm=gear.reference_diameter_mm * growth, face_width_mm=gear.face_width_mm * growth
        )
    )
    coarser = larger.map(lambda gear: tolerances_2013(gear, mesh.module_mm * growth, stage.accuracy_grade))
    if coarser == tolerances:
        return
    loadings = (LoadModel(stage, mesh, each, setting).under(duty, contact_limits_mpa) for each in (tolerances, coarser))
    now, then = (
        np.array(
            [
                np.max(each.load_n_mm * each.k_v * k)
                for k in (each.k_h_beta * each.k_h_alpha, each.k_f_beta * each.k_f_alpha)
            ]
        )
        for each in loadings
    )
    if (jump := float((then / now).max()) - 1) > _NOTABLE_JUMP:
        yield step_note(
            f"ISO 1328-1 rounds its tolerances, and gears {100 * NEAR_SIZE:g} % larger get the next value, with load "
            f"factors that are {100 * jump:.0f} % higher."
        )


def film_warnings(viscosity_cst: float, rz10_um: float, speeds_m_s: Array) -> Iterator[Note]:
    # The top speed decides: every record of a machine that starts and stops passes through slow levels.
    for code, factor, quantity, value, (low, high), unit in (
        (Code.VISCOSITY_RANGE, "Z_L", "the oil's viscosity", viscosity_cst, contact.VISCOSITY_RANGE_CST, "cSt"),
        (Code.SPEED_RANGE, "Z_v", "the top pitch speed", float(speeds_m_s.max()), contact.SPEED_RANGE_M_S, "m/s"),
        (Code.FLANK_ROUGHNESS_RANGE, "Z_R", "the flanks' relative Rz10", rz10_um, contact.ROUGHNESS_RANGE_UM, "um"),
    ):
        if not low <= value <= high:
            yield Note(code=code, message=f"{quantity} is {value:.3g} {unit}; ISO's {factor} covers {low} to {high}.")


def material_warnings(name: str, gear: Gear, layer: Layer, material: materials.IsoMaterial) -> Iterator[Note]:
    surface_hv, core_hv, (low_hv, high_hv) = layer.surface_hv.item(), layer.core_hv.item(), material.surface_range_hv
    if None in (gear.contact_limit_mpa, gear.bending_limit_mpa) and not low_hv <= round(surface_hv) <= high_hv:
        yield Note(
            code=Code.HARDNESS_RANGE,
            message=f"the {name}'s surface has {surface_hv:.0f} HV, and ISO's limits for this steel hold from {low_hv} "
            f"to {high_hv}.{' They may be too high for it.' if surface_hv < low_hv else ''} "
            f"{'Check the key steel, or give' if gear.is_through_hardened else 'Give'} contact_limit_mpa and "
            "bending_limit_mpa if you have them.",
        )
    if gear.is_through_hardened:
        return
    needs_core = material is materials.SOFT_CORED and gear.bending_limit_mpa is None and gear.material_quality != "ML"
    least_core_hv = materials.HARD_CORE_HV if gear.material_quality == "ME" else materials.SOFTEST_CORE_HV
    if needs_core and round(core_hv) < least_core_hv:
        yield Note(
            code=Code.CORE_HARDNESS_RANGE,
            message=f"the {name}'s core has {core_hv:.0f} HV, and the bending limit of quality {gear.material_quality} "
            f"needs {least_core_hv:.0f}. Give bending_limit_mpa, or a lower material_quality.",
        )
    yield from _step_warnings(name, gear, layer)


def _step_warnings(name: str, gear: Gear, layer: Layer) -> Iterator[Note]:
    """ISO's limits jump from one class of steel to the next."""
    core_hv, surface_hv, nitriding_hv = (
        layer.core_hv.item(),
        layer.surface_hv.item(),
        materials.NITRIDING_STEEL.surface_range_hv[0],
    )
    by_core = layer.treatment in ("carburized", "carbonitrided") and gear.material_quality == "MQ"
    if by_core and gear.bending_limit_mpa is None and isclose(core_hv, materials.HARD_CORE_HV, rel_tol=_NEAR_STEP):
        yield Note(
            code=Code.NEAR_STEP,
            message=f"the {name}'s core has {core_hv:.0f} HV, and ISO's bending limit is 15 % lower below 30 HRC "
            f"({materials.HARD_CORE_HV:.0f} HV). The safety factor takes the class of the mean core, so it changes "
            "greatly with that hardness. So does the failure probability, unless the case gives the core's tolerance.",
        )
    given = None not in (gear.contact_limit_mpa, gear.bending_limit_mpa)
    if layer.treatment == "nitrided" and not given and isclose(surface_hv, nitriding_hv, rel_tol=_NEAR_STEP):
        yield Note(
            code=Code.NEAR_STEP,
            message=f"the {name}'s surface has {surface_hv:.0f} HV. From {nitriding_hv} HV we take it for a nitriding "
            "steel (NT), and below that for a through-hardening one (NV), whose limits are up to 20 % lower. If that "
            "is the wrong steel, give contact_limit_mpa and bending_limit_mpa.",
        )


def root_warnings(name: str, gear: Gear, form: RootForm) -> Iterator[Note]:
    low, high = bending.NOTCH_RANGE
    if not low <= form.notch_parameter < high:
        yield Note(
            code=Code.NOTCH_RANGE,
            message=f"the {name}'s root has a notch parameter q_s of {form.notch_parameter:.2f}; ISO's Y_S "
            f"covers {low} to {high}. Check {'cutter.tip_radius' if gear.internal else 'rack.root_radius'}.",
        )
    if gear.root_roughness_rz_um > bending.ROUGHEST_ROOT_UM:
        yield Note(
            code=Code.ROOT_ROUGHNESS_RANGE,
            message=f"the {name}'s root has Rz {gear.root_roughness_rz_um:g} um; ISO's Y_RrelT covers up to "
            f"{bending.ROUGHEST_ROOT_UM}.",
        )


def load_warnings(stage: Stage, mesh: Mesh, loading: Loading) -> Iterator[Note]:
    load_n_mm, ratio, onset, k_h_beta = np.broadcast_arrays(
        loading.load_n_mm, loading.resonance_ratio, loading.resonance_onset, loading.k_h_beta
    )
    top = load_n_mm.argmax()
    if load_n_mm.flat[top] < stiffness.FULL_LOAD_N_MM:
        yield Note(
            code=Code.LIGHT_LOAD,
            message=f"the load is at most {load_n_mm.flat[top]:.3g} N for each mm of face. Below "
            f"{stiffness.FULL_LOAD_N_MM} ISO's load factors are rough, and the teeth may rattle.",
        )
    if stage.factors.k_h_beta is None and k_h_beta.flat[top] > 2:
        yield Note(
            code=Code.PARTIAL_CONTACT,
            message=f"K_Hbeta is {k_h_beta.flat[top]:.2f} at the top load, so part of the face carries nothing, and "
            "ISO's method C is rough there. A finer grade, crowning or a lead correction lowers it.",
        )
    if stage.factors.k_v is not None:
        return
    notable = load_n_mm >= NOTABLE_SHARE_OF_TOP_LOAD * load_n_mm.flat[top]
    fast, almost = ratio[notable & (ratio > onset)], ratio[notable & (ratio > onset * (1 - _NEAR_STEP))]
    if not fast.size:
        if almost.size:
            yield Note(
                code=Code.NEAR_RESONANCE,
                message=f"the {mesh.names.pinion} runs at up to {almost.max():.2f} times the mesh resonance speed. The "
                "lower, subcritical K_v is used; it jumps at a slightly higher speed or with more inertia.",
            )
        return
    if (near := fast[fast < dynamics.SUPERCRITICAL_RATIO]).size:
        yield Note(
            code=Code.RESONANCE,
            message=f"the {mesh.names.pinion} runs at {near[np.abs(near - 1).argmin()]:.2f} times the mesh resonance "
            "speed. K_v is a rough estimate there; measure or simulate it, and give factors.k_v.",
        )
    else:
        yield Note(
            code=Code.SUPERCRITICAL,
            message=f"the {mesh.names.pinion} runs at up to {fast.max():.2f} times the mesh resonance speed. Passing "
            "through the resonance under load is not counted, nor are the resonances of shafts.",
        )
