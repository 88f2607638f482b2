"""The load: its spectrum, where the damage comes from, and the misalignment that it causes."""

from collections.abc import Sequence
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlife.arrays import Array
from gearlife.population.gearbox import Gearbox
from gearlife.report import style, typeset
from gearlife.report.misalignment import MeshMisalignment
from gearlife.result import words
from gearlife.result.assessment import ModeResult
from gearlife.result.labels import Labels

FEW_LEVELS = 8


def has_few_levels(mode: ModeResult) -> bool:
    """Few enough to show one by one."""
    return len(mode.damage_by_load or ()) <= FEW_LEVELS


def load_figure(gearbox: Gearbox, modes: Sequence[ModeResult]) -> Figure:
    """The spectrum as the case gives it, and the part that its levels have in the damage of `modes`."""
    figure, (spectrum, damage) = style.new_figure(1, 2, height_mm=70)
    _draw_spectrum(spectrum, gearbox)
    labelled = {f"damage, {gearbox.labels.failure(mode)}": mode for mode in modes}
    if has_few_levels(modes[0]):
        _draw_levels(damage, labelled)
    else:
        _draw_build_up(damage, labelled)
        damage.set_ylim(spectrum.get_ylim())
    style.set_title(spectrum, "Load spectrum")
    style.set_title(damage, "Where the damage comes from")
    style.legend_below(figure, 2, damage.get_legend_handles_labels()[0])
    return figure


def _draw_spectrum(axes: Axes, gearbox: Gearbox) -> None:
    load = gearbox.load
    torque_nm = load.levels.torque_nm * load.step_up
    revolutions = load.levels.share * 60 * gearbox.case.life_hours * load.mean_speed_rpm / load.step_up
    flanks = load.levels.flanks
    # A level that is run for less than a revolution would only stretch the axis.
    rarest = max(min(revolutions[on_flank][-1] for on_flank in flanks), 1)
    fewest = min(rarest / 3, revolutions.sum() / 1000)
    for on_flank, linestyle, label in zip(flanks, ("-", "--"), ("positive torque", "negative torque"), strict=False):
        size_nm, total = _from_the_top(torque_nm[on_flank], revolutions[on_flank])
        steps = np.r_[fewest / 2, total, total[-1]], np.r_[size_nm[0], size_nm, 0]
        axes.step(*steps, color=style.INK, linestyle=linestyle, linewidth=1.3, label=label)
    if len(flanks) > 1:
        axes.legend(frameon=False, fontsize=style.TEXT_PT - 0.5, loc="lower left")
    style.log_axis(axes, "x", fewest, 2 * revolutions.sum(), most_ticks=6)
    axes.set(xlabel="Revolutions at this torque or above", ylabel="Torque, N m")
    axes.yaxis.set_major_formatter(style.tick_label)
    axes.set_ylim(0, 1.06 * np.abs(torque_nm).max())


def _draw_levels(axes: Axes, labelled: dict[str, ModeResult]) -> None:
    levels = next(iter(labelled.values())).damage_by_load or []
    rows, height = np.arange(len(levels)), 0.8 / (len(labelled) + 1)
    top = rows + 0.4 - height / 2
    axes.barh(top, [100 * level.cycle_share for level in levels], height, color=style.SILVER, label="revolutions")
    for place, (label, mode) in enumerate(labelled.items(), start=1):
        shares = [100 * level.damage_share for level in mode.damage_by_load or ()]
        axes.barh(top - place * height, shares, height, label=label, **style.mode_bar(mode))
    axes.set_yticks(rows, [typeset.number(level.torque_nm, 5) for level in levels])
    axes.set(xlim=(0, 102), xlabel="Share that comes from this level, %", ylabel="Level's torque, N m")
    axes.grid(False, axis="y")


def _draw_build_up(axes: Axes, labelled: dict[str, ModeResult]) -> None:
    levels = next(iter(labelled.values())).damage_by_load or []
    torque_nm = np.array([level.torque_nm for level in levels])

    def draw(shares: list[float], **line: Any) -> None:
        size_nm, total = _from_the_top(torque_nm, np.array(shares))
        axes.step(100 * np.r_[0, total, total[-1]], np.r_[size_nm[0], size_nm, 0], **line)

    draw([level.cycle_share for level in levels], color=style.SILVER, linewidth=3, label="revolutions")
    for place, (label, mode) in enumerate(labelled.items()):
        line = style.mode_line(mode) | {"markevery": (0.05 + 0.08 * place, 0.25)}
        draw([level.damage_share for level in mode.damage_by_load or ()], label=label, **line)
    axes.set(xlim=(-2, 102), xlabel="Share that comes from this torque or above, %", ylabel="Torque, N m")
    axes.yaxis.set_major_formatter(style.tick_label)


def _from_the_top(torque_nm: Array, amount: Array) -> tuple[Array, Array]:
    order = np.argsort(-np.abs(torque_nm), kind="stable")
    return np.abs(torque_nm)[order], np.cumsum(amount[order])


def misalignment_figure(meshes: Sequence[MeshMisalignment]) -> Figure:
    columns = min(len(meshes), 3)
    rows = ceil(len(meshes) / columns)
    figure, panels = style.new_figure(rows, columns, height_mm=14 + 46 * rows)
    labels = Labels(meshes[-1].mesh.stage)
    for each, axes in zip(meshes, panels, strict=False):
        mesh = each.mesh
        _draw_misalignment(axes, each)
        axes.set(xlim=(0, each.torque_nm[-1]), xlabel=f"{mesh.drive.curve_gear.capitalize()} torque, N m")
        axes.xaxis.set_major_formatter(style.tick_label)
        axes.locator_params(axis="x", nbins=10 // columns)
        style.set_title(axes, labels.in_stage(mesh.stage, words.mesh(mesh.name) if mesh.name else "").capitalize())
    for axes in panels[::columns]:
        axes.set_ylabel("Misalignment, µm")
    for axes in panels[len(meshes) :]:
        axes.remove()
    style.legend_below(figure, 4)
    return figure


def _draw_misalignment(axes: Axes, each: MeshMisalignment) -> None:
    axes.plot(each.torque_nm, each.force_um, color=style.INK, linewidth=1.6, label="from deflection")
    low_um, high_um = (each.force_um + um for um in each.manufacturing_um)
    band: dict[str, Any] = {"facecolor": (style.PALE, 0.5), "edgecolor": style.SILVER, "linewidth": 0.8}
    axes.fill_between(each.torque_nm, low_um, high_um, label="with the manufacturing error", **band)
    constants = [("mean", each.mean, "D"), ("top", each.top, "v")][: 2 if each.torque_varies else 1]
    for (place, point, marker), colour in zip(constants, style.OTHER_COLOURS[1:], strict=False):
        if each.follows_torque:
            line: dict[str, Any] = {"color": colour, "linewidth": 1.1, "marker": marker, "markersize": 5}
            axes.plot([0, point.torque_nm], [point.um] * 2, "-.", markevery=[1], label=f"at the {place} torque", **line)
