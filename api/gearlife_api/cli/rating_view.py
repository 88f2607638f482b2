"""A deterministic rating in a terminal."""

from math import isclose

from rich.table import Table

from gearlife.result import Labels, Rating, words
from gearlife_api.cli.result_view import show_notes, spectrum_table
from gearlife_api.cli.terminal import plain_table, stdout

_LOAD_FACTORS = {
    "K_v": ("k_v",),
    "K_beta": ("k_h_beta", "k_f_beta"),
    "K_alpha": ("k_h_alpha", "k_f_alpha"),
    "Life\nfactor": ("z_n", "y_n", "z_lk"),
}


def show_rating(rating: Rating) -> None:
    console, labels = stdout(), Labels.of(rating.modes)
    factors = {labels.failure(mode): words.deciding_factor(mode, rating.variable_load) for mode in rating.modes}
    least = min(factors, key=factors.__getitem__)
    console.print(f"Least safety factor: {words.safety_factor(factors[least])}, for {least}.", style="bold")
    console.print(words.NOT_COVERED, soft_wrap=True)
    console.print(
        f"\n{rating.name} ({words.standard(rating.standard)}, {words.exact(rating.life_hours)} h)", soft_wrap=True
    )
    if rating.variable_load:
        console.print(spectrum_table(rating.modes, decimals=3))
        console.print()
    console.print(_mode_table(rating, labels))
    for stage in rating.stages:
        tips_mm = " and ".join(f"{gear.tip_diameter_mm:.3f}" for gear in stage.gears.values())
        console.print(
            f"\nStage {stage.stage}: {stage.pinion_torque_nm:.6g} N m at {stage.pinion_speed_rpm:.5g} rpm on the "
            f"{next(iter(stage.gears))}, {stage.pitch_speed_m_s:.3g} m/s. Ratio {stage.ratio:.4g}, centre distance "
            f"{stage.center_distance_mm:.3f} mm, contact ratios {stage.transverse_contact_ratio:.3f} + "
            f"{stage.overlap_ratio:.3f}, tip diameters {tips_mm} mm."
        )
        for mode in rating.modes:
            if mode.stage == stage.stage and not isclose(mode.pinion_speed_rpm, stage.pinion_speed_rpm):
                console.print(
                    f"For {mode.in_words(with_stage=False)}, {mode.pinion_torque_nm:.6g} N m at "
                    f"{mode.pinion_speed_rpm:.5g} rpm is worse, and is what the table shows."
                )
    show_notes(console, rating.warnings, rating.assumptions)


def _mode_table(rating: Rating, labels: Labels) -> Table:
    table = plain_table(
        "If the top torque\nacted for all cycles" if rating.variable_load else "Mode",
        "Stress\nMPa",
        "Strength\nMPa",
        "Safety\nfactor",
        *_LOAD_FACTORS,
    )
    for mode in rating.modes:
        factors = (
            next((f"{mode.factors[symbol]:.3f}" for symbol in symbols if symbol in mode.factors), "")
            for symbols in _LOAD_FACTORS.values()
        )
        figures = (f"{mode.stress_mpa:.1f}", f"{mode.strength_mpa:.1f}", words.safety_factor(mode.safety_factor, 3))
        table.add_row(labels.failure(mode), *figures, *factors)
    return table
