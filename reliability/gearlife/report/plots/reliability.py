"""Reliability against time, and what fails first."""

from math import ceil, floor, log10
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from gearlife.arrays import Array
from gearlife.report import style, typeset
from gearlife.result import words
from gearlife.result.assessment import Estimate, Result
from gearlife.result.labels import Labels
from gearlife.result.parts import NEGLIGIBLE_FAILURE

# A reliability is stored as 1 - F, which keeps three digits of F down to here.
LEAST_PROBABILITY = 1e-12
MOST_PROBABILITY = 0.999
UNRESOLVED_ALPHA = 0.3


def weibull_height(failure_probability: ArrayLike) -> Array:
    """ln(-ln(1 - F)), on which a Weibull law is a straight line over log time. 0 and 1 land just off the paper."""
    return np.asarray(np.log(-np.log1p(-np.clip(failure_probability, LEAST_PROBABILITY / 1000, MOST_PROBABILITY))))


def curves_figure(result: Result) -> Figure:
    """A panel for each stage, each with the whole gearbox's curve."""
    labels = Labels.of(result.modes)
    stages = labels.stages
    columns = min(stages, 2)
    rows = ceil(stages / columns)
    figure, panels = style.new_figure(rows, columns, height_mm=22 + rows * (88 if rows < 2 else 70 if rows < 3 else 52))
    hours, ticks = np.array(result.curves.hours), _probability_ticks(result)
    for stage, axes in enumerate(panels, start=1):
        if stage > stages:
            axes.remove()
            continue
        # The leading mode's curve all but lies on the gearbox's, and must show against it.
        system_line = {"color": style.SILVER, "linewidth": 4.5, "solid_capstyle": "butt"}
        _draw_curve(axes, hours, result.curves.system, result.system, "whole gearbox", system_line)
        for index, mode in enumerate(mode for mode in result.modes if mode.stage == stage):
            line = style.mode_line(mode) | {"markevery": (index + 1, 8)}
            _draw_curve(axes, hours, mode.curve, mode, style.legend_label(mode, result.modes), line)
        _draw_target(axes, result)
        style.log_axis(axes, "x", hours[0], hours[-1], most_ticks=8 if columns < 2 else 4)
        axes.set_xlabel("Running time, h")
        _weibull_paper(axes, ticks, left=(stage - 1) % columns == 0, right=stage % columns == 0)
        style.set_title(axes, labels.stage(stage))
        if 1 - result.curves.system[-1] < ticks[0]:
            style.note_inside(axes, "Every curve lies below the scale")
    system, *_, target = panels[0].get_legend_handles_labels()[0]
    gears = {mode.gear for mode in result.modes}
    style.legend_below(figure, 4 if len(gears) == 2 else 3, [system, target, *style.mode_handles(result.modes)])
    return figure


def _draw_curve(
    axes: Axes, hours: Array, reliability: list[float], at_life: Estimate, label: str, line: dict[str, Any]
) -> None:
    failure = 1 - np.array(reliability)
    height = weibull_height(failure)
    if not at_life.resolved:
        axes.add_line(Line2D(hours, height, alpha=UNRESOLVED_ALPHA, **line))
        height = np.where(failure > at_life.interval[1], height, np.nan)
    axes.add_line(Line2D(hours, height, label=label, **line))


def _draw_target(axes: Axes, result: Result) -> None:
    height = weibull_height(1 - result.target_reliability).item()
    axes.axvline(result.life_hours, color=style.GREY, linewidth=0.7, linestyle=":")
    axes.axhline(height, color=style.GREY, linewidth=0.7, linestyle=":")
    label = typeset.figures(f"target: {words.exact(result.target_reliability)} at {words.exact(result.life_hours)} h")
    marker: dict[str, Any] = {
        "markersize": 6,
        "markerfacecolor": "white",
        "markeredgecolor": style.INK,
        "markeredgewidth": 1.2,
    }
    axes.plot(result.life_hours, height, "D", label=label, zorder=5, **marker)


def _probability_ticks(result: Result) -> list[float]:
    """From well below the target, and below each resolved figure that matters at all, to above every curve."""
    target = 1 - result.target_reliability
    lowest = target / 1000
    for estimate, room in ((result.system, 100), *((mode, 3) for mode in result.modes)):
        if estimate.resolved and estimate.failure_probability >= NEGLIGIBLE_FAILURE:
            lowest = min(lowest, max(estimate.failure_probability / room, NEGLIGIBLE_FAILURE))
    highest = max(target, 1 - result.curves.system[-1])
    first = floor(log10(max(lowest, LEAST_PROBABILITY)) + 1e-9)
    ticks = [*(10.0**power for power in range(first, 0)), 0.5, 0.9, MOST_PROBABILITY]
    return ticks[: max(sum(tick < 1.2 * highest for tick in ticks) + 1, 2)]


def _weibull_paper(axes: Axes, ticks: list[float], left: bool, right: bool) -> None:
    heights = weibull_height(ticks)
    axes.set_yticks(heights, [typeset.number(tick) if left else "" for tick in ticks])
    axes.set_ylim(heights[0], heights[-1] + 0.3)
    if left:
        axes.set_ylabel("Failure probability")
    if right:
        mirror = axes.secondary_yaxis("right")
        style.style_scale(mirror)
        mirror.set_yticks(heights, [f"{1 - tick:.12f}".rstrip("0") for tick in ticks])
        mirror.set_ylabel("Reliability")


def shares_figure(result: Result) -> Figure:
    """With several stages, only the modes that come first in one failure of 200 or more."""
    labels = Labels.of(result.modes)
    least_share = 0.005 if labels.names_stages else 0
    modes = sorted((mode for mode in result.modes if mode.share >= least_share), key=lambda mode: -mode.share)
    figure, (axes,) = style.new_figure(height_mm=13 + 4.6 * len(modes))
    for row, mode in enumerate(modes):
        bar = axes.barh(row, 100 * mode.share, 0.65, **style.mode_bar(mode))
        axes.bar_label(bar, [typeset.figures(words.percent(mode.share))], padding=3, size=style.TEXT_PT - 0.5)
    axes.set_yticks(range(len(modes)), [labels.failure(mode) for mode in modes])
    axes.set(xlim=(0, 108), ylim=(len(modes) - 0.4, -0.6), xlabel="Share of the failures within the required life, %")
    axes.grid(False, axis="y")
    return figure
