"""One contact against depth: the hardness, the stresses and every method's safety factor."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gearlife.mechanics.deep_contact.stress_field import stress_field
from gearlife.report.style import GREY, INK, OTHER_COLOURS, TEXT_PT, log_axis, new_figure, set_title
from gearlife.result import words
from gearlife.result.contact import METHOD_WORDS, ContactRating

_LINES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))
_MARKERS = "osD^v"


def contact_figure(rating: ContactRating) -> Figure:
    figure, (safety, hardness, stresses, field) = new_figure(2, 2, height_mm=150)
    title = f"{rating.name[:70]}: {rating.pressure_mpa:g} MPa, {rating.cycles_in_words} cycles"
    figure.suptitle(title, fontsize=TEXT_PT + 1, fontweight="bold", color=INK, parse_math=False)
    _safety(safety, rating)
    _hardness(hardness, rating)
    _stresses(stresses, rating)
    _field(field, rating)
    for axes in (safety, hardness, stresses):
        axes.set_xlabel("Depth, mm")
        axes.set_xlim(0, rating.depths.depth_mm[-1])
        axes.legend(fontsize=TEXT_PT - 1.5, framealpha=0.85, edgecolor="none", handlelength=3)
    return figure


def _safety(axes: Axes, rating: ContactRating) -> None:
    set_title(axes, "Safety factor; a marker is the least")
    least = []
    for method, colour, line, marker in zip(rating.methods, OTHER_COLOURS, _LINES, _MARKERS, strict=True):
        if method.safety_factor is None or method.critical_depth_mm is None:
            continue
        least.append(method.safety_factor)
        doubt = " (not reproduced)" if method.method == "golofast" else ""
        axes.plot(
            rating.depths.depth_mm,
            np.array(method.curve, dtype=float),
            label=f"{METHOD_WORDS[method.method]}: {words.safety_factor(method.safety_factor)}{doubt}",
            color=colour,
            linestyle=line,
            linewidth=1.3,
            marker=marker,
            markersize=4,
            markevery=[rating.depths.depth_mm.index(method.critical_depth_mm)],
        )
    axes.axhline(1, color=GREY, linewidth=0.8)
    log_axis(axes, "y", min(0.8 * min(least), 0.9), max(4 * max(least), 2.1))


def _hardness(axes: Axes, rating: ContactRating) -> None:
    set_title(axes, "Hardness, HV")
    depths = rating.depths
    axes.plot(depths.depth_mm, depths.hardness_hv, color=INK, linewidth=1.3, label=f"{rating.hardness_profile} profile")
    axes.axvline(rating.case_depth_mm, color=GREY, linestyle="--", linewidth=0.8, label="case depth")
    if rating.traverses:
        parts = rating.traverses.parts
        depth_mm = np.concatenate([part.depth_mm for part in parts])
        hardness_hv = np.concatenate([part.hardness_hv for part in parts])
        axes.plot(depth_mm, hardness_hv, "o", color=OTHER_COLOURS[1], markersize=2.5, label="measured")


def _stresses(axes: Axes, rating: ContactRating) -> None:
    set_title(axes, "Stresses under the middle, MPa")
    depths = rating.depths
    curves = {
        "von Mises": depths.von_mises_mpa,
        "σx, along the line": depths.sigma_x_mpa,
        "σy, rolling": depths.sigma_y_mpa,
        "σz, normal": depths.sigma_z_mpa,
    }
    for (label, stress_mpa), colour, line in zip(curves.items(), OTHER_COLOURS, _LINES, strict=False):
        axes.plot(depths.depth_mm, stress_mpa, label=label, color=colour, linestyle=line, linewidth=1.3)


def _field(axes: Axes, rating: ContactRating) -> None:
    set_title(axes, "Von Mises stress, MPa")
    offset, depth = np.meshgrid(np.linspace(-2.5, 2.5, 121), np.linspace(0, 4, 97))
    stress_mpa = stress_field(offset, depth, rating.pressure_mpa).von_mises
    bands = axes.contourf(offset * rating.half_width_mm, depth * rating.half_width_mm, stress_mpa, 10, cmap="cividis")
    axes.figure.colorbar(bands, ax=axes).ax.tick_params(labelsize=TEXT_PT - 0.5)
    axes.axhline(rating.case_depth_mm, color="white", linestyle="--", linewidth=0.8)
    axes.set(xlabel="Along the rolling direction, mm", ylabel="Depth, mm", ylim=(4 * rating.half_width_mm, 0))
    axes.grid(False)
