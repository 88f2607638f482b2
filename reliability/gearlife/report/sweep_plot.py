"""The plot of a sweep: each mode's failure probability against the input."""

from math import floor, log10, nan

from matplotlib.figure import Figure

from gearlife.report import style
from gearlife.result.advice import Sweep
from gearlife.result.assessment import Estimate
from gearlife.result.labels import Labels

# Modes this many decades below the allowed failure probability decide nothing.
_DECADES_BELOW_TARGET = 4


def sweep_figure(sweep: Sweep, *, log_values: bool = False) -> Figure:
    """One panel for each stage. A line breaks where a value was refused or the sample could not resolve it."""
    modes = next(point.modes for point in sweep.points if point.modes)
    labels = Labels.of(modes)
    stages, values, allowed = labels.stages, [point.value for point in sweep.points], 1 - sweep.target_reliability
    system = [_plotted(point.system) for point in sweep.points]
    bottom = _bottom(sweep)
    warned = [(point.value, y) for point, y in zip(sweep.points, system, strict=True) if point.warnings]

    figure, panels = style.new_figure(stages, height_mm=35 + 65 * stages, sharex=True)
    for stage, axes in enumerate(panels, start=1):
        for index, mode in enumerate(modes):
            if mode.stage == stage:
                curve = [_plotted(point.modes[index] if point.modes else None) for point in sweep.points]
                axes.plot(values, curve, label=style.legend_label(mode, modes), **style.mode_line(mode))
        axes.plot(values, system, color=style.INK, linewidth=1.8, marker=".", label="any failure of the gearbox")
        axes.axhline(allowed, color=style.GREY, linewidth=1, linestyle=":", label="most that the target allows")
        if sweep.given_value is not None and min(values) <= sweep.given_value <= max(values):
            axes.axvline(sweep.given_value, color=style.SILVER, linewidth=1, label="as given")
        if warned:
            axes.plot(*zip(*warned, strict=True), "x", color=style.INK, markersize=8, label="with a new warning")
        style.log_axis(axes, "y", bottom, 1.3)
        if log_values and min(values) < max(values):
            style.log_axis(axes, "x", min(values) / 1.05, max(values) * 1.05)
        within = "the life" if "life_hours" in (sweep.key, *sweep.also) else f"{sweep.life_hours:g} h"
        axes.set_ylabel(f"Failure probability within {within}")
        name = " ".join(sweep.name.split())[:80]
        style.set_title(axes, name + labels.stage(stage, ": stage {}"))
    panels[-1].set_xlabel("\n".join([sweep.key, *sweep.also]))
    style.legend_below(figure, 3, [*style.mode_handles(modes), *panels[0].get_legend_handles_labels()[0]])
    return figure


def _bottom(sweep: Sweep) -> float:
    """A power of ten below the target and the whole gearbox's curve, and below the modes that matter."""
    allowed = 1 - sweep.target_reliability
    system = (_plotted(point.system) for point in sweep.points)
    modes = (_plotted(mode) for point in sweep.points for mode in point.modes)
    shown = [allowed, *(y for y in system if y > 0), *(y for y in modes if y > allowed / 10**_DECADES_BELOW_TARGET)]
    return 10.0 ** floor(log10(max(min(shown) / 1.5, 1e-12)))


def _plotted(estimate: Estimate | None) -> float:
    return estimate.failure_probability if estimate and estimate.resolved and estimate.failure_probability else nan
