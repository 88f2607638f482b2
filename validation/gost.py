"""GOST 21354-87: two independent programs, the standard's own example at second hand, and a published comparison."""

from math import degrees, pi

import numpy as np

from gearlife import parse_case, rate
from gearlife.arrays import Pair
from gearlife.mechanics.gears.geometry import Mesh, mesh_of
from gearlife.mechanics.standards import formulas
from gearlife.mechanics.standards.gost import bending, contact, dynamics, load_sharing
from validation.printed import MISSED, printed_rows
from validation.row import Row

TOPIC = "GOST 21354-87"


def _case(module, teeth, helix, width, grade, torque, speed, hours, shifts=(0, 0), gears=({}, {}), **stage):
    """The hardness and depth here are ours, and enter no figure below unless a caller sets them."""
    steel = {
        "treatment": "carburized",
        "surface_hardness_hv": 700,
        "core_hardness_hv": 350,
        "case_depth_mm": module / 6,
    }
    pinion, wheel = (
        {"teeth": z, "profile_shift": x, "face_width_mm": width, **steel, **own}
        for z, x, own in zip(teeth, shifts, gears, strict=True)
    )
    stage |= {"module_mm": module, "helix_angle_deg": helix, "accuracy_grade": grade, "pinion": pinion, "wheel": wheel}
    load = {"torque_nm": torque, "speed_rpm": speed}
    return parse_case({"life_hours": hours, "stages": [stage], "load": load, "analysis": {"case_depth_factor": "none"}})


def _chain(mesh: Mesh, grade, torque, speed, k_h_beta, k_f_beta, base_pitch, running_in):
    """The formula functions in the standard's order, for a source that gives K_beta and the pitch errors."""
    force, v = mesh.tangential_force_n(torque), mesh.pitch_speed_m_s(speed)
    load = force / mesh.face_width_mm
    w_hv, w_fv = (dynamics.dynamic_load_n_mm(mesh, grade, d, v) for d in dynamics.tooth_form_constants(mesh, False))
    k_hv, k_fv = 1 + w_hv / load, 1 + w_fv / load
    z_v = load_sharing.virtual_teeth(mesh)
    shifts = mesh.gears.map(lambda gear: gear.profile_shift)
    stiffness = load_sharing.single_stiffness(z_v, shifts)
    k_h_alpha = load_sharing.contact_transverse_factor(mesh, stiffness, base_pitch, running_in, load * k_hv * k_h_beta)
    k_f_alpha = load_sharing.root_transverse_factor(mesh, stiffness, base_pitch, load * k_fv * k_f_beta)
    y_fs = [bending.form_factor(z, x) for z, x in zip(z_v, shifts, strict=True)]
    return {
        "F_t": force,
        "w_Hv": w_hv,
        "w_Fv": w_fv,
        "K_Hv": k_hv,
        "K_Fv": k_fv,
        "K_Halpha": k_h_alpha,
        "K_Falpha": k_f_alpha,
        "Y_FS": y_fs,
        "Z_v": contact.speed_factor(v),
        "sigma_H": formulas.pitch_pressure_mpa(mesh, contact.Z_E_STEEL, force * k_hv * k_h_beta * k_h_alpha),
        "sigma_F": [bending.root_stress_mpa(mesh, y, force * k_fv * k_f_beta * k_f_alpha) for y in y_fs],
    }


def _z_n(brinell, cycles):
    return contact.contact_curve(np.ones(1), contact.knee_cycles(brinell)).strength_mpa(cycles)


def _drivelab():
    mesh = mesh_of(_case(5, (32, 64), 16.25, 60, 7, 1970, 1500, 1000).stages[0])
    ours = _chain(mesh, 7, 1970, 1500, 1.14, 1.12, Pair(19, 19), 2.1)
    z_n = [_z_n(590.0, 9e7), _z_n(470.0, 4.5e7)]
    flank = contact.roughness_factor(2) * ours["Z_v"] / 1.2
    y_x = [bending.size_factor(gear.reference_diameter_mm) * bending.gradient_factor(5) for gear in mesh.gears]
    resonance = [dynamics.high_speed_dynamic_factor(1.4, np.array(ratio), 0.6, 0.3, 0.85) for ratio in (1.0, 2.0)]
    figures = [
        ("eps_alpha", "1.6322", mesh.transverse_contact_ratio),
        ("eps_beta", "1.0689", mesh.overlap_ratio),
        *((name, value, ours[name]) for name, value in [("F_t", "23641"), ("w_Hv", "31.02"), ("w_Fv", "46.54")]),
        *((name, value, ours[name]) for name, value in [("K_Hv", "1.0787"), ("K_Fv", "1.1181"), ("K_Falpha", "1.149")]),
        ("Z_N, pinion", "1.0491", z_n[0]),
        ("Z_N, wheel", "1.0952", z_n[1]),
        ("Y_FS, pinion", "3.835", ours["Y_FS"][0]),
        ("Y_FS, wheel", "3.6525", ours["Y_FS"][1]),
        ("sigma_H", "764.41", ours["sigma_H"]),
        ("sigma_HP, pinion", "1165.49", contact.contact_limit_mpa("carbonitrided", "653.0") * z_n[0] * flank),
        ("sigma_HP, wheel", "957.66", contact.contact_limit_mpa("induction_hardened", "513.0") * z_n[1] * flank),
        ("sigma_F, pinion", "227.85", ours["sigma_F"][0]),
        ("sigma_F, wheel", "217.01", ours["sigma_F"][1]),
        ("sigma_FP, pinion", "606.67", 1000 * y_x[0] * 0.95 / 1.55),
        ("sigma_FP, wheel", "347.41", bending.bending_limit_mpa("induction_hardened", "300.0") * y_x[1] * 1.05 / 1.7),
        ("c'", "18.045671791", load_sharing.single_stiffness(Pair(25, 50), Pair(0.3, -0.15))),
        ("K_v at resonance", "2.059", resonance[0]),
        ("K_v above resonance", "1.173", resonance[1]),
    ]
    return printed_rows(TOPIC, "DriveLab (program), the gear of appendix 11", [(*figure, 2e-4) for figure in figures])


def _zpcil():
    tips = ({"tip_diameter_mm": 308.788}, {"tip_diameter_mm": 387.015})
    case = _case(6, (42, 54), 30, 80, 8, 10000, 2100, 1000, (0.5, 0.091), tips, center_distance_mm=336)
    mesh = mesh_of(case.stages[0])
    ours = _chain(
        mesh, 8, 10000, 2100, 1.017, 1.021, Pair(27.061, 27.726), formulas.RunningIn(None, np.ones(1)).profile_um(27.4)
    )
    brinell = 0.118508 * 56**2 + 0.440352 * 56 + 149.565  # the program's own conversion
    z_n = [_z_n(brinell, 1.26e8), _z_n(brinell, 1.26e8 * 42 / 54)]
    allowable = contact.contact_limit_mpa("carburized", "613.0") * ours["Z_v"] * z_n[0] / 1.2
    per_y_fs = ours["sigma_F"][0] / ours["K_Falpha"] / ours["Y_FS"][0]
    cap = "The program caps K_Halpha and K_Falpha at 1 here, where the standard gives 1.008 and 1.06."
    form = "The program has a polynomial of its own for Y_FS."
    figures = [
        ("alpha_tw", "24.1558", degrees(mesh.working_pressure_angle), 1e-5),
        ("eps_alpha", "1.333", mesh.transverse_contact_ratio),
        ("Z_H", "2.152", formulas.zone_factor(mesh)),
        ("Z_eps", "0.866", formulas.contact_ratio_factor(mesh)),
        ("K_Hv", "1.147", ours["K_Hv"]),
        ("K_Fv", "1.220", ours["K_Fv"]),
        ("Z_N, pinion", "0.994", z_n[0]),
        ("Z_N, wheel", "1.021", z_n[1]),
        ("Z_v", "1.100", ours["Z_v"]),
        ("sigma_HP, pinion", "1173", allowable),
        ("Y_delta", "0.948", bending.gradient_factor(6)),
        ("Y_X, pinion", "1.014", bending.size_factor(mesh.gears.pinion.reference_diameter_mm)),
        ("sigma_H", "876", ours["sigma_H"], MISSED, cap),
        ("sigma_H with the program's K_Halpha", "876", ours["sigma_H"] / ours["K_Halpha"] ** 0.5),
        ("sigma_F, pinion", "323", ours["sigma_F"][0], MISSED, cap),
        ("Y_FS, pinion", "3.446", ours["Y_FS"][0], MISSED, form),
        ("Y_FS, wheel", "3.633", ours["Y_FS"][1], MISSED, form),
        ("sigma_F with the program's K_Falpha and Y_FS, pinion", "323", 3.446 * per_y_fs),
        ("sigma_F with the program's K_Falpha and Y_FS, wheel", "340", 3.633 * per_y_fs),
    ]
    return printed_rows(TOPIC, "ZPCIL (program), a shifted helical pair", figures)


def _printed_example():
    pinion = {"treatment": "carbonitrided", "surface_hardness_hv": 653, "flank_roughness_ra_um": 2}
    wheel = {"treatment": "induction_hardened", "surface_hardness_hv": 513, "core_hardness_hv": 300}
    pitting, _, root, *_ = rate(_case(5, (32, 64), 16.25, 60, 7, 1970, 1500, 1000, gears=(pinion, wheel))).modes
    misprint = "The print carries a misprinted F_t (25635 for 23635 N); the two errors nearly cancel in sigma_H."
    figures = [
        ("Z_H", "2.41", pitting.factors["z_h"]),
        ("K_Hv", "1.08", pitting.factors["k_v"]),
        ("K_Fv", "1.12", root.factors["k_v"]),
        ("Z_N, pinion", "1.05", pitting.factors["z_n"]),
        ("Y_FS, pinion", "3.83", root.factors["y_fs"]),
        ("sigma_H", "784", pitting.stress_mpa, MISSED, misprint),
        (
            "K_Hbeta",
            "1.14",
            pitting.factors["k_h_beta"],
            MISSED,
            "Sources differ on this formula; ours is the cautious one.",
        ),
        (
            "sigma_F, pinion",
            "218",
            root.stress_mpa,
            MISSED,
            "The print copies K_Halpha for K_Falpha, against its own rule.",
        ),
    ]
    return printed_rows(TOPIC, "GOST 21354-87, appendix 11, quoted second-hand", figures)


def _lebedev():
    rough = {"flank_roughness_ra_um": 2, "contact_limit_mpa": 1380}
    fixed = {"factors": {"k_v": 2.15}, "misalignment": {"manufacturing_um": 6}, "gears": (rough, rough)}
    gear = (5, (36, 72), 0, 90, 6, 2850, 418.88 * 30 / pi, 3000)
    pinion, wheel, *_ = rate(_case(*gear, **fixed)).modes
    free = rate(_case(*gear)).modes[0]
    rounded = "The paper rounds Z_N, Z_R and Z_v to two decimals first."
    zones = "The paper takes the gear as resonant; at 0.78 of the resonance speed we do not, and warn."
    figures = [
        (
            "K_Hbeta, with the paper's K_Hv",
            "1.10",
            pinion.factors["k_h_beta"],
            MISSED,
            "Just past the printed rounding. The paper does not show its steps.",
        ),
        ("sigma_HP, pinion", "1324", pinion.strength_mpa, 0.005, rounded),
        ("sigma_HP, wheel", "1382", wheel.strength_mpa, 0.005, rounded),
        ("sigma_H, with the paper's K_Hv", "1105", pinion.stress_mpa, MISSED, "The paper's Z_E must be 194, not 190."),
        ("K_Hv", "2.15", free.factors["k_v"], MISSED, zones),
    ]
    return printed_rows(TOPIC, "Lebedev, Syzrantsev, Nakhatakyan 2024, table 2, gear 1", figures)


def rows() -> list[Row]:
    return [*_drivelab(), *_zpcil(), *_printed_example(), *_lebedev()]
