"""AGMA 2101 and 908: two textbook examples, the tables and a chart of Y_J, and a published comparison."""

from dataclasses import replace
from math import cos, pi, sqrt

import numpy as np

from gearlife import parse_case, rate
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import mesh_of
from gearlife.mechanics.standards.agma import geometry_factors, load_factors, strength
from gearlife.mechanics.standards.tooth_root import generating_shift
from validation.iso import LAYER, both, compared_gear
from validation.printed import MISSED, printed_rows
from validation.row import Row

TOPIC = "AGMA 2101"
INCH_MM, POUND_N, HORSEPOWER_W = 25.4, 4.448222, 745.6999
PSI_MPA = POUND_N / INCH_MM**2

# By pressure angle: the tool's addendum and tip radius, then the teeth of pinion and wheel with their Y_J.
# fmt: off
SPUR_TABLES = {
    20: ((1.25, 0.25), [
        (21, 21, "0.33", "0.33"), (21, 26, "0.33", "0.35"), (21, 35, "0.34", "0.37"), (21, 55, "0.34", "0.40"),
        (21, 135, "0.35", "0.43"), (26, 26, "0.35", "0.35"), (26, 35, "0.36", "0.38"), (26, 55, "0.37", "0.41"),
        (26, 135, "0.38", "0.44"), (35, 35, "0.39", "0.39"), (35, 55, "0.40", "0.42"), (35, 135, "0.41", "0.45"),
        (55, 55, "0.43", "0.43"), (55, 135, "0.45", "0.47"), (135, 135, "0.49", "0.49"),
    ]),
    25: ((1.35, 0.27), [
        (14, 14, "0.33", "0.33"), (14, 55, "0.34", "0.47"), (14, 135, "0.35", "0.51"), (17, 17, "0.36", "0.36"),
        (17, 35, "0.37", "0.45"), (21, 21, "0.39", "0.39"), (21, 55, "0.41", "0.49"), (26, 26, "0.43", "0.43"),
        (26, 135, "0.45", "0.53"), (35, 35, "0.46", "0.46"), (35, 55, "0.47", "0.50"), (55, 55, "0.51", "0.51"),
        (55, 135, "0.53", "0.56"), (135, 135, "0.57", "0.57"),
    ]),
}
# fmt: on
HELICAL_CHART = {20: "0.506", 30: "0.554", 60: "0.615", 150: "0.656"}
THINNING_MODULES = 0.024
# The pressure angle, the teeth and the mate's teeth of the entries that we miss by up to 0.0063.
PAST_THE_ROUNDING = {(20, 135, 55), (25, 55, 14), (25, 21, 21), (25, 135, 26), (25, 35, 35)}


def _shigley_rows():
    """Its gears are through-hardened. The layer here is invented, and enters none of the figures."""
    gear = LAYER | {"face_width_mm": 1.5 * INCH_MM, "case_depth_mm": 0.5}
    stage = {
        "module_mm": INCH_MM / 10,
        "accuracy_grade": 17 - 6,
        "pinion": gear | {"teeth": 17, "agma": {"size_factor": 1.043}},
        "wheel": gear | {"teeth": 52, "agma": {"size_factor": 1.052}},
        "agma": {"reliability": 0.9},
    }
    load = {"torque_nm": 4 * HORSEPOWER_W / (1800 * pi / 30), "speed_rpm": 1800}
    case = parse_case(
        {"life_hours": 1e8 / (60 * 1800), "stages": [stage], "load": load, "analysis": {"standard": "agma"}}
    )
    rating, mesh = rate(case), mesh_of(case.stages[0])
    flanks, roots, factors = rating.modes[:2], rating.modes[2:4], rating.modes[0].factors
    at_pitch = geometry_factors.pitting_geometry_factor_at(mesh, mesh.line_of_action_mm / (1 + mesh.ratio))
    to_book = 2300 * sqrt(PSI_MPA) / factors["z_e"] * sqrt(factors["z_i"] / 0.121)
    root_psi = [each.stress_mpa / PSI_MPA * each.factors["y_j"] / j for each, j in zip(roots, (0.3, 0.4), strict=True)]
    pitch = "The book takes I at the pitch point; AGMA 908 takes it at the lowest point of single contact."
    chart = "The book reads J off a chart, for a tool that our source omits. Ours is for that of AGMA's tables."
    soft = "These are for through-hardened steel, which gearlife does not rate."
    figures = [
        ("V, ft/min", "801.1", rating.stages[0].pitch_speed_m_s * 60_000 / (12 * INCH_MM)),
        ("W_t, lbf", "164.8", rating.stages[0].tangential_force_n / POUND_N),
        ("K_v", "1.377", factors["k_v"]),
        ("K_m", "1.22", factors["k_h_beta"]),
        ("K_R", "0.85", factors["y_z"]),
        *both("Y_N", ("0.977", "0.996"), [each.factors["y_n"] for each in roots]),
        *both("Z_N", ("0.948", "0.973"), [each.factors["z_n"] for each in flanks]),
        ("I at the pitch point", "0.121", at_pitch),
        *both("root stress with the book's J and K_s, psi", ("6417", "4854"), root_psi, 2e-4),
        *both(
            "contact stress with the book's I, C_p and K_s, psi",
            ("70360", "70660"),
            [each.stress_mpa / PSI_MPA * to_book for each in flanks],
            2e-4,
        ),
        ("I", "0.121", factors["z_i"], MISSED, pitch),
        ("contact stress, pinion, psi", "70360", flanks[0].stress_mpa / PSI_MPA, MISSED, pitch),
        *both(
            "J",
            ("0.30", "0.40"),
            [_y_j(mesh_of(_stage(17, 52)), z, SPUR_TABLES[20][0]) for z in (17, 52)],
            MISSED,
            chart,
        ),
        *both(
            "K_s", ("1.043", "1.052"), (None, None), MISSED, "The book's own formula; AGMA has none, so it is an input."
        ),
        *both("S_t, psi", ("31350", "28260"), (None, None), MISSED, soft),
        *both("S_c, psi", ("106400", "93500"), (None, None), MISSED, soft),
        ("C_H", "1.005", None, MISSED, soft),
    ]
    return printed_rows(TOPIC, "Shigley, example 14-4, as transcribed in the pydome project", figures)


def _mott_rows():
    width_mm, diameter_mm = 2.427 * INCH_MM, 1.553 * INCH_MM
    alignment = {"open": "0.287", "commercial": "0.165", "precision": "0.098", "extra_precision": "0.062"}
    y_n = strength.bending_curve(np.ones(1), "carburized", False).strength_mpa(np.array([2.4e8, 8e7]))
    figures = [
        ("C_pf", "0.149", load_factors.pinion_proportion_factor(width_mm, diameter_mm)),
        *(
            (f"C_ma, {name.replace('_', ' ')}", text, load_factors.mesh_alignment_factor(width_mm, name))
            for name, text in alignment.items()
        ),
        ("K_m", "1.31", load_factors.load_distribution_factor(_stage(21, 21), width_mm, diameter_mm)),
        ("K_v", "1.14", load_factors.dynamic_factor(17 - 7, 163 * 12 * INCH_MM / 60_000)),
        *both("Y_N", ("0.96", "0.98"), y_n),
    ]
    return printed_rows(TOPIC, "Mott, a design sheet for helical gears", figures)


def _stage(teeth, mate_teeth, **stage):
    gear = LAYER | {"face_width_mm": 30}
    pinion, wheel = (gear | {"teeth": z} for z in sorted((teeth, mate_teeth)))
    return Stage.model_validate({"module_mm": 1, "accuracy_grade": 6, "pinion": pinion, "wheel": wheel, **stage})


def _y_j(mesh, teeth, tool):
    gear, mate = mesh.gears if mesh.gears.pinion.teeth == teeth else reversed(mesh.gears)
    # A case would cut the tool's radius down to the full fillet, which is a little less for two of these tools.
    gear = replace(gear, rack_dedendum=tool[0], rack_root_radius=tool[1])
    shift = generating_shift(mesh, gear, -THINNING_MODULES)
    return geometry_factors.bending_geometry_factor(
        mesh, geometry_factors.critical_section(mesh, gear, mate, shift, False)
    )


def _table_rows():
    tool_data = "Off by 0.005 to 0.0063, just past the printed rounding. The table's tool and backlash are from memory."
    figures = []
    for angle, (tool, table) in SPUR_TABLES.items():
        for z_1, z_2, j_1, j_2 in table:
            mesh = mesh_of(_stage(z_1, z_2, pressure_angle_deg=angle))
            for teeth, mate, text in dict.fromkeys([(z_1, z_2, j_1), (z_2, z_1, j_2)]):
                figure = (f"J at {angle}°, {teeth} teeth against {mate}", text, _y_j(mesh, teeth, tool))
                is_off = (angle, teeth, mate) in PAST_THE_ROUNDING
                figures.append((*figure, MISSED, tool_data) if is_off else figure)
    return printed_rows(TOPIC, "AGMA 908-B89, spur tables, from a textbook's copy", figures)


def _chart_rows():
    remark = "Read off a chart, with its m_N = p_N / (0.95 Z); its tool and backlash are from memory."
    figures = []
    for teeth, text in HELICAL_CHART.items():
        mesh = mesh_of(_stage(teeth, 75, helix_angle_deg=15))
        chart_m_n = cos(mesh.base_helix_angle) / (0.95 * mesh.transverse_contact_ratio)
        ours = _y_j(mesh, teeth, (1.355, 0.4276)) * geometry_factors.load_sharing_ratio(mesh) / chart_m_n
        figures.append((f"J at a helix of 15°, {teeth} teeth against 75", text, ours, 0.012, remark))
    return printed_rows(TOPIC, "Shigley's chart of helical J, as digitised in the pygritbx project", figures)


def _comparison_rows():
    gear = {"agma": {"contact_allowable_mpa": 1380}}
    flanks = compared_gear("agma", gear, agma={"critical_service": True})
    fixed = compared_gear("agma", gear, factors={"k_v": 1, "k_h_beta": 1.24})[0]
    form = "Inferred from a damaged table. The paper keeps Z_eps and the pitch point, where AGMA 908 has neither."
    figures = [
        *both("Z_N", ("0.79", "0.82"), [each.factors["z_n"] for each in flanks]),
        *both(
            "sigma_HP",
            ("1090", "1132"),
            [each.strength_mpa for each in flanks],
            0.005,
            "The paper rounds Z_N to two digits first.",
        ),
        ("K_v", "1.00", flanks[0].factors["k_v"], MISSED, "No curve of AGMA's gives 1 at this gear's 37.7 m/s."),
        ("K_H, taken as for commercial gearing", "1.24", flanks[0].factors["k_h_beta"]),
        ("sigma_H with the paper's K factors", "803", fixed.stress_mpa, MISSED, form),
    ]
    return printed_rows(TOPIC, "Lebedev, Syzrantsev, Nakhatakyan 2024, table 2, gear 1 by AGMA", figures)


def rows() -> list[Row]:
    return [*_shigley_rows(), *_mott_rows(), *_table_rows(), *_chart_rows(), *_comparison_rows()]
