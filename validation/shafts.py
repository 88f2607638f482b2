"""The worked example of Syromyatnikov et al. 2019: a keyed gearbox shaft."""

from gearlife.analyses.shaft.check import check_shaft
from gearlife.io.shaft_reading import parse_shaft
from gearlife.mechanics.shafts.fatigue import reliability_factor
from validation.printed import MISSED, ROUNDED_STEPS, printed_rows
from validation.row import Row

SOURCE = "Syromyatnikov et al. 2019"
EXAMPLE = {
    "ultimate_strength_mpa": 900,
    "yield_strength_mpa": 650,
    "finish": "machined",
    "temperature_c": 100,
    "sections": [{"diameter_mm": 50, "torque_nm": 1380, "bending_nm": [290, 280], "k_sigma": 2.2, "k_tau": 2.05}],
}
_ROUNDED = "The paper has 10.32 for 32/pi = 10.19, and rounds the margin on the mean stress from 4.508 to 4.5."


def rows() -> list[Row]:
    (section,) = check_shaft(parse_shaft(EXAMPLE)).sections
    safety = section.safety_factors
    # Without bending, Goodman's factor is the margin on the mean stress, which the paper's first estimate sets to 4.5.
    # Yield is put at the ultimate strength so that it does not set the size.
    torsion_alone = {
        **EXAMPLE,
        "yield_strength_mpa": 900,
        "required_safety_factor": 4.5,
        "sections": [{**EXAMPLE["sections"][0], "bending_nm": 0}],
    }
    first_estimate_mm = check_shaft(parse_shaft(torsion_alone)).sections[0].minimum_diameter_mm
    figures = [
        ("surface factor k_a", "0.7435", section.factors["k_a"], 1e-4),
        ("size factor k_b", "0.8159", section.factors["k_b"], 1e-4),
        ("reliability factor k_e at 99 %", "0.814", section.factors["k_e"], ROUNDED_STEPS),
        ("reliability factor k_e at 99.999 %", "0.659", reliability_factor(0.99999), ROUNDED_STEPS),
        ("endurance limit, MPa", "226.6", section.endurance_limit_mpa, 3e-4),
        ("stress amplitude, MPa", "72.26", section.stress_amplitude_mpa, 3e-4),
        ("mean stress, MPa", "199.6", section.mean_stress_mpa, 3e-4),
        ("safety factor by Goodman", "1.834", safety.goodman, MISSED, _ROUNDED),
        ("safety factor by Gerber", "2.291", safety.gerber, MISSED, _ROUNDED),
        ("static safety factor", "3.062", safety.static, 3e-4),
        (
            "first estimate of the diameter, mm",
            "49.93",
            first_estimate_mm,
            ROUNDED_STEPS,
            "The paper has 8.8 for 8.821.",
        ),
    ]
    return printed_rows("Shafts", SOURCE, figures)
