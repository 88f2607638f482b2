"""ISO 6336: the standard's own example, a commercial program's report, and a published comparison."""

from math import pi

from gearlife import parse_case, rate
from gearlife.mechanics.gears.geometry import mesh_of
from gearlife.mechanics.standards.iso import stiffness
from gearlife.mechanics.standards.iso.root_form import root_form
from validation.printed import MISSED, ROUNDED_STEPS, printed_rows
from validation.row import Row

TOPIC = "ISO 6336"
GEARS = ("pinion", "wheel")

# No source gives a hardened layer. This one is invented, and enters none of the figures.
LAYER = {"treatment": "carburized", "surface_hardness_hv": 700, "core_hardness_hv": 340, "case_depth_mm": 2.2}


def tr_example(standard="iso-2006"):
    """ISO/TR 6336-30:2017, example 1, as transcribed by G. Reboucas (github.com/gfsReboucas/Drivetrain)."""
    gear = LAYER | {
        "face_width_mm": 100,
        "rack": {"dedendum": 1.4, "root_radius": 0.39},
        "tip_relief_um": 70,
        "flank_roughness_ra_um": 1.0,
    }
    stage = {
        "module_mm": 8,
        "helix_angle_deg": 15.8,
        "center_distance_mm": 500,
        "accuracy_grade": 5,
        "pinion": gear | {"teeth": 17, "profile_shift": 0.145, "tip_diameter_mm": 159.66},
        "wheel": gear | {"teeth": 103, "tip_diameter_mm": 872.35},
    }
    return parse_case(
        {
            "life_hours": 50_000,
            "oil_viscosity_cst": 320,
            "stages": [stage],
            "load": {"torque_nm": 9000, "speed_rpm": 360},
            "analysis": {"standard": standard},
        }
    )


def turbine_stage():
    """The fast stage of the NREL 5 MW reference gearbox, as KISSsoft 03/2017 rated it by ISO 6336:2006 for
    G. Reboucas (github.com/gfsReboucas/Drivetrain, @NREL_5MW/stage_03.rtf).
    """
    gear = LAYER | {
        "face_width_mm": 360,
        "flank_roughness_ra_um": 0.8,  # Rz 4.8
        "bending_limit_mpa": 860,
        "rim_thickness_mm": 70,
        "web_thickness_mm": 90,
    }
    stage = {
        "module_mm": 14,
        "helix_angle_deg": 10,
        "center_distance_mm": 861,
        "accuracy_grade": 6,
        "pinion": gear | {"teeth": 24, "profile_shift": 0.48, "tip_diameter_mm": 380.747},
        "wheel": gear | {"teeth": 95, "profile_shift": 0.6691, "tip_diameter_mm": 1395.376},
        "factors": {"k_h_beta": 1.15},
    }
    return parse_case(
        {
            "life_hours": 175_200,
            "stages": [stage],
            "load": {"torque_nm": 40_953, "speed_rpm": 1165.9, "application_factor": 1.25},
            "analysis": {"standard": "iso-2006", "case_depth_factor": "none"},
        }
    )


def compared_gear(standard, gear=None, **stage):
    """Gear 1 of table 2 in Lebedev, Syzrantsev and Nakhatakyan 2024, who give every standard the same limit."""
    gear = LAYER | {"case_depth_mm": 1, "face_width_mm": 90, "flank_roughness_ra_um": 2} | (gear or {})
    stage |= {"module_mm": 5, "accuracy_grade": 6, "pinion": gear | {"teeth": 36}, "wheel": gear | {"teeth": 72}}
    load = {"torque_nm": 2850, "speed_rpm": 418.88 * 30 / pi}
    case = {"life_hours": 3000, "oil_viscosity_cst": 320, "stages": [stage], "load": load}
    return rate(parse_case(case | {"analysis": {"standard": standard}})).modes[:2]


def both(quantity, texts, ours, *rest):
    return [(f"{quantity}, {gear}", text, value, *rest) for gear, text, value in zip(GEARS, texts, ours, strict=True)]


def _tr_rows():
    case = tr_example()
    mesh, (*flanks, root, _, _, _) = mesh_of(case.stages[0]), rate(case).modes
    factors = flanks[0].factors
    exact = {"Z_H": "2.39533", "Z_E": "189.81170", "Z_beta": "1.01944", "Z_L": "1.04739", "Z_v": "0.96911"}
    figures = [
        *both("sigma_H", ("1301.35343", "1301.35343"), [each.stress_mpa for each in flanks], ROUNDED_STEPS),
        *both("sigma_HG", ("1338.48050", "1414.52551"), [each.strength_mpa for each in flanks], ROUNDED_STEPS),
        *both("S_H", ("1.02853", "1.08696"), [each.safety_factor for each in flanks], ROUNDED_STEPS),
        ("K_v", "1.003", factors["k_v"]),
        ("K_Hbeta", "1.16", factors["k_h_beta"]),
        ("K_Halpha", "1.000", factors["k_h_alpha"]),
        ("K_Fbeta", "1.12803", root.factors["k_f_beta"], ROUNDED_STEPS),
        ("K_Falpha", "1.000", root.factors["k_f_alpha"]),
        ("Z_eps", "0.803", factors["z_eps"]),
        ("Z_B", "1.000", factors["z_bd"]),
        *((name, text, factors[name.lower()], 1e-5) for name, text in (exact | {"Z_R": "0.96599"}).items()),
        *both("Z_NT", ("0.910", "0.962"), [each.factors["z_n"] for each in flanks]),
        *both("z_n", ("18.905", "114.543"), mesh.virtual_teeth),
        ("c'_th", "17.85584", stiffness.theoretical_stiffness(mesh), 1e-4),
        ("c'", "12.37047", stiffness.single_stiffness(mesh, case.stages[0].gears), 1e-4),
    ]
    return printed_rows(TOPIC, "ISO/TR 6336-30:2017, example 1, as transcribed by G. Reboucas", figures)


def _turbine_rows():
    case = turbine_stage()
    mesh, modes = mesh_of(case.stages[0]), rate(case).modes
    flanks, roots = modes[:2], modes[2:4]
    forms = [
        root_form(mesh, shape, z_n, shape.profile_shift)
        for shape, z_n in zip(mesh.gears, mesh.virtual_teeth, strict=True)
    ]
    to_report = 1.069 / flanks[0].factors["k_h_alpha"]
    arm = "The report's bending arm is longer, although it loads the same diameter. A numerically cut tooth gives ours."
    run_in = "The report runs in by the pitch deviation alone."
    figures = [
        *both("s_Fn / m_n", ("2.227", "2.340"), [form.chord for form in forms]),
        *both("rho_F / m_n", ("0.425", "0.385"), [form.fillet_radius for form in forms]),
        *both("h_Fe / m_n", ("1.004", "1.151"), [form.arm for form in forms], MISSED, arm),
        *both("Y_F", ("1.18", "1.24"), [each.factors["y_f"] for each in roots]),
        ("Y_S, pinion", "2.28", roots[0].factors["y_s"], MISSED, arm),
        ("Y_S, wheel", "2.35", roots[1].factors["y_s"]),
        ("resonance ratio", "0.410", flanks[0].factors["resonance_ratio"]),
        ("K_v", "1.092", flanks[0].factors["k_v"]),
        ("K_Fbeta", "1.136", roots[0].factors["k_f_beta"], ROUNDED_STEPS),
        ("K_Halpha", "1.069", flanks[0].factors["k_h_alpha"], MISSED, run_in),
        ("K_Falpha", "1.069", roots[0].factors["k_f_alpha"], MISSED, run_in),
        *both("sigma_HG", ("1338.30", "1387.31"), [each.strength_mpa for each in flanks], 1e-4),
        *both("sigma_FG", ("637.15", "654.72"), [each.strength_mpa for each in roots], 1e-4),
        ("sigma_H with the report's K_alpha", "739.61", flanks[0].stress_mpa * to_report**0.5, ROUNDED_STEPS),
        *both(
            "sigma_F with the report's K_alpha",
            ("195.64", "211.85"),
            [each.stress_mpa * to_report for each in roots],
            ROUNDED_STEPS,
        ),
    ]
    return printed_rows(TOPIC, "KISSsoft 03/2017 (program), the fast stage of the NREL 5 MW gearbox", figures)


def _comparison_rows():
    limits = {"contact_limit_mpa": 1380, "life_factor_floor": 1}
    pinion, wheel = compared_gear("iso", limits, factors={"k_v": 1.79, "k_h_beta": 1.23, "k_h_alpha": 1})
    free = compared_gear("iso", limits)[0]
    slower = compared_gear("iso", limits, factors={"k_v": 1.79})[0]
    unknown = "The paper gives neither its steps nor its blanks and shafts for this gear."
    figures = [
        ("Z_R", "0.91", pinion.factors["z_r"]),
        (
            "Z_v",
            "1.03",
            pinion.factors["z_v"],
            MISSED,
            "ISO's formula gives 1.039, which the paper may have cut off instead of rounding.",
        ),
        ("Z_L", "0.93", pinion.factors["z_l"], MISSED, "ISO's formula gives this for gear 3's 46 cSt, not for 320."),
        (
            "sigma_H with the paper's K factors",
            "1070",
            wheel.stress_mpa,
            MISSED,
            "The paper's Z_E must be 194, not 190.",
        ),
        ("K_v", "1.79", free.factors["k_v"], MISSED, unknown),
        ("K_Hbeta with the paper's K_v", "1.23", slower.factors["k_h_beta"], MISSED, unknown),
    ]
    return printed_rows(TOPIC, "Lebedev, Syzrantsev, Nakhatakyan 2024, table 2, gear 1 by ISO", figures)


def rows() -> list[Row]:
    return [*_tr_rows(), *_turbine_rows(), *_comparison_rows()]
