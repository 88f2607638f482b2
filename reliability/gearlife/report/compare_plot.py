"""A comparison's sweep: load factors, stresses and safety factors by each standard."""

from collections.abc import Callable
from math import nan
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from gearlife.report.style import GREY, OTHER_COLOURS, legend_below, new_figure, set_title
from gearlife.result import words
from gearlife.result.comparison import ComparisonSweep
from gearlife.result.parts import ModeName
from gearlife.result.rating import ModeRating

_LOOKS: dict[str, dict[str, Any]] = {
    standard: {"color": colour, "marker": marker}
    for standard, colour, marker in zip(("gost", "iso", "agma", "iso-2006"), OTHER_COLOURS, "os^D", strict=False)
}


class _Panel(NamedTuple):
    title: str
    mode: ModeName
    figure: Callable[[list[ModeRating]], float]


_PANELS = (
    _Panel("Dynamic factor Kv, flank", "pitting", lambda gears: max(gear.factors["k_v"] for gear in gears)),
    _Panel("Contact stress, MPa", "pitting", lambda gears: max(gear.stress_mpa for gear in gears)),
    _Panel("Safety factor, pitting", "pitting", lambda gears: min(gear.safety_factor for gear in gears)),
    _Panel("Face load factor KHβ", "pitting", lambda gears: max(gear.factors["k_h_beta"] for gear in gears)),
    _Panel("Root stress, MPa", "bending", lambda gears: max(gear.stress_mpa for gear in gears)),
    _Panel("Safety factor, tooth breakage", "bending", lambda gears: min(gear.safety_factor for gear in gears)),
)


def comparison_figure(sweep: ComparisonSweep) -> Figure:
    """Each figure is that of the worst gear. A line breaks where its standard refuses."""
    figure, panels = new_figure(2, 3, height_mm=120, sharex=True)
    values = [point.value for point in sweep.points]
    for axes, panel in zip(panels, _PANELS, strict=True):
        set_title(axes, panel.title)
        for standard in dict.fromkeys(standard for point in sweep.points for standard in point.modes):
            gears = (
                [mode for mode in point.modes.get(standard, ()) if mode.mode == panel.mode] for point in sweep.points
            )
            figures = [panel.figure(pair) if pair else nan for pair in gears]
            look: dict[str, Any] = {"linewidth": 1.3, "markersize": 3, "markevery": len(values) // 20 + 1}
            axes.plot(values, figures, label=words.standard(standard), **look, **_LOOKS[standard])
        if values[0] <= sweep.given_value <= values[-1]:
            axes.axvline(sweep.given_value, color=GREY, linestyle=":", linewidth=1, label="the case as given")
    for axes in panels[3:]:
        axes.set_xlabel(f"Stage {sweep.stage} {sweep.quantity_in_words}, {sweep.unit}")
    legend_below(figure, columns=5)
    return figure
