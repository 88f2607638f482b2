"""Stress against strength: their densities, and their course below the flank."""

from collections.abc import Sequence
from math import ceil, log10

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from gearlife.report import style
from gearlife.report.plots.reliability import LEAST_PROBABILITY, UNRESOLVED_ALPHA
from gearlife.result.assessment import ModeResult
from gearlife.result.parts import MODE_WORDS

# A stress that hardly varies is a spike, beside which the strength would look flat.
_TALLEST_PEAK_RATIO = 8
_STRENGTH_ALPHA = 0.25
_DECADES_OVER_DEPTH = 6


def densities_figure(modes: Sequence[ModeResult]) -> Figure:
    """One stage: a row for each part, and a column for each kind of mode."""
    gears, kinds = (list(dict.fromkeys(names)) for names in zip(*((m.gear, m.mode) for m in modes), strict=True))
    figure, panels = style.new_figure(len(gears), len(kinds), height_mm=20 + 38 * len(gears), sharex="col")
    by_place = {gears.index(mode.gear) * len(kinds) + kinds.index(mode.mode): mode for mode in modes}
    for place, axes in enumerate(panels):
        if place in by_place:
            _draw_densities(axes, by_place[place])
        else:
            axes.set_axis_off()
    for column in range(len(kinds)):
        lowest = panels[max(place for place in by_place if place % len(kinds) == column)]
        lowest.set_xlabel("Stress or strength, MPa")
        lowest.tick_params(labelbottom=True)
    for axes in panels[:: len(kinds)]:
        axes.set_ylabel("Density, 10⁻³/MPa")
    strengths = [
        Patch(facecolor=(colour, _STRENGTH_ALPHA), edgecolor=colour, label=f"strength, {MODE_WORDS[mode]}")
        for mode, colour in style.MODE_COLOURS.items()
        if mode in kinds
    ]
    stress = Patch(facecolor=(style.PALE, 0.5), edgecolor=style.GREY, label="stress")
    style.legend_below(figure, 3, [stress, Patch(color=style.INK, label="overlap"), *strengths])
    return figure


def _draw_densities(axes: Axes, mode: ModeResult) -> None:
    mpa, colour = mode.densities.mpa, style.MODE_COLOURS[mode.mode]
    stress, strength = 1000 * np.array(mode.densities.stress), 1000 * np.array(mode.densities.strength)
    axes.fill_between(mpa, stress, facecolor=(style.PALE, 0.5), edgecolor=style.GREY, linewidth=0.9)
    axes.fill_between(mpa, strength, facecolor=(colour, _STRENGTH_ALPHA), edgecolor=colour, linewidth=0.9)
    axes.fill_between(mpa, np.minimum(stress, strength), facecolor=style.INK, linewidth=0)
    lower_peak, higher_peak = sorted([stress.max(), strength.max()])
    axes.set_ylim(0, 1.06 * min(higher_peak, _TALLEST_PEAK_RATIO * lower_peak))
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    axes.xaxis.set_major_formatter(style.tick_label)
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    style.set_title(axes, mode.in_words(False).capitalize())


def depth_figure(modes: Sequence[ModeResult]) -> Figure:
    """One stage's deep contact modes: hardness, stress and strength, and failure probability."""
    figure, (hardness, stress, probability) = style.new_figure(1, 3, height_mm=58, sharex=True)
    colour, highest, deepest_mm = style.MODE_COLOURS["deep_contact"], 0.0, 0.0
    for mode in modes:
        if (profile := mode.depth_profile) is None:
            continue
        line = style.mode_line(mode)
        line.update(markevery=np.equal(profile.depth_mm, mode.critical_depth_mm or 0.0), markersize=5)
        hardness.plot(profile.depth_mm, profile.hardness_hv, label=mode.gear, **line)
        stress.plot(profile.depth_mm, profile.strength_mpa, **line)
        stress.plot(profile.depth_mm, profile.stress_mpa, color=style.GREY, linestyle=line["linestyle"], linewidth=1.3)
        shown = np.maximum(profile.failure_probability, 1e-300)
        probability.plot(profile.depth_mm, shown, alpha=1 if mode.resolved else UNRESOLVED_ALPHA, **line)
        highest, deepest_mm = max(highest, shown.max()), max(deepest_mm, profile.depth_mm[-1])

    top = 10.0 ** ceil(log10(max(1.2 * highest, 100 * LEAST_PROBABILITY)))
    bottom = max(min(top, 1) / 10**_DECADES_OVER_DEPTH, LEAST_PROBABILITY)
    style.log_axis(probability, "y", bottom, min(top, 1.6))
    if highest < bottom:
        style.note_inside(probability, "Below the scale\nat every depth")
    stress.set_ylim(bottom=0)
    for axes, title, unit in (
        (hardness, "Hardness", "Hardness, HV"),
        (stress, "Stress and strength", "Stress or strength, MPa"),
        (probability, "Failure probability", "Probability"),
    ):
        style.set_title(axes, title)
        axes.set(xlabel="Depth below the flank, mm", ylabel=unit, xlim=(0, deepest_mm))
    keys = [Line2D([], [], color=style.GREY, label="stress"), Line2D([], [], color=colour, label="strength")]
    stress.legend(handles=keys, frameon=False, fontsize=style.TEXT_PT - 0.5, loc="best", handlelength=1.4)
    style.legend_below(figure, len(modes), hardness.get_legend_handles_labels()[0])
    return figure
