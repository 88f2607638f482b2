"""A deterministic rating in a terminal."""

from math import isclose

from rich.table import Table

from gearlife.result import Labels, ModeRating, Rating, words
from gearlife.result.rating import MeshGeometry, StageGeometry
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
        if meaning := words.two_sided_rows(rating.modes):
            console.print(meaning, soft_wrap=True)
        console.print()
    console.print(_mode_table(rating, labels))
    for stage in rating.stages:
        console.print(f"\n{_stage_words(stage)}")
        for mode in rating.modes:
            if mode.stage == stage.stage and not isclose(mode.pinion_speed_rpm, stage.pinion_speed_rpm):
                console.print(
                    f"For {mode.in_words(with_stage=False)}, {_torque(mode.pinion_torque_nm)} at "
                    f"{mode.pinion_speed_rpm:.5g} rpm is worse, and is what the table shows."
                )
    show_notes(console, rating.warnings, rating.assumptions)


def _torque(torque_nm: float) -> str:
    return f"{float(f'{torque_nm:.6g}'):.12g} N m"


def _stage_words(stage: StageGeometry) -> str:
    def geometry(mesh: MeshGeometry) -> str:
        return (
            f"centre distance {mesh.center_distance_mm:.3f} mm, contact ratios {mesh.transverse_contact_ratio:.3f} + "
            f"{mesh.overlap_ratio:.3f}"
        )

    *others, last = (f"{gear.tip_diameter_mm:.3f}" for gear in stage.gears.values())
    tips = f"tip diameters {', '.join(others)} and {last} mm"
    start = (
        f"Stage {stage.stage}: {_torque(stage.pinion_torque_nm)} at {stage.pinion_speed_rpm:.5g} rpm on the "
        f"{stage.fast_gear}, {stage.pitch_speed_m_s:.3g} m/s. Ratio {stage.ratio:.4g}"
    )
    if not stage.meshes:
        return f"{start}, {geometry(stage)}, {tips}."
    meshes = (f"{words.mesh(mesh.mesh).capitalize()}: {geometry(mesh)}." for mesh in stage.meshes)
    k_gamma = stage.meshes[0].modes[0].factors.get("k_gamma")
    sharing = f" The load sharing factor K_gamma is {k_gamma:.3f}." if k_gamma else ""
    return "\n".join([f"{start}, {tips}.{sharing}", *meshes])


def _mode_table(rating: Rating, labels: Labels) -> Table:
    """Where a stage has two meshes, the rows stand in a block for each mesh."""
    table = plain_table(
        "If the top torque\nacted for all cycles" if rating.variable_load else "Mode",
        "Stress\nMPa",
        "Strength\nMPa",
        "Safety\nfactor",
        *_LOAD_FACTORS,
    )

    def add_row(label: str, mode: ModeRating) -> None:
        factors = (
            next((f"{mode.factors[symbol]:.3f}" for symbol in symbols if symbol in mode.factors), "")
            for symbols in _LOAD_FACTORS.values()
        )
        figures = (f"{mode.stress_mpa:.1f}", f"{mode.strength_mpa:.1f}", words.safety_factor(mode.safety_factor, 3))
        table.add_row(label, *figures, *factors)

    if not any(stage.meshes for stage in rating.stages):
        for mode in rating.modes:
            add_row(labels.failure(mode), mode)
        return table
    for stage in rating.stages:
        blocks = {mesh.mesh.replace("_", "-"): mesh.modes for mesh in stage.meshes}
        for name, modes in (blocks or {"": [mode for mode in rating.modes if mode.stage == stage.stage]}).items():
            table.add_section()
            table.add_row(f"{labels.in_stage(stage.stage, name).strip().capitalize()}:", style="bold")
            for mode in modes:
                add_row(mode.in_words(with_stage=False).replace(" fatigue", ""), mode)
    return table
