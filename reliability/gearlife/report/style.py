"""The look that every plot shares, and a figure's bytes.

Routes draw in threads, so nothing here touches pyplot or rcParams. Nor does any label use mathtext, whose parser is
shared between threads: write µ and ² as they are, and pass users' text with `parse_math=False`.
"""

import io
import re
from collections.abc import Iterable, Sequence
from math import ceil, floor, log10
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, NullLocator

from gearlife.report import typeset
from gearlife.report.output import FIGURE_SUFFIXES, refuse_unwritable, write_file
from gearlife.result.parts import MODE_WORDS, Failure, GearName, ModeName

if TYPE_CHECKING:
    from matplotlib.axes._secondary_axes import SecondaryAxis

# Okabe and Ito's palette. Markers and line styles repeat what the colours say, for a grey print.
MODE_COLOURS: dict[ModeName, str] = {"pitting": "#0072B2", "bending": "#D55E00", "deep_contact": "#009E73"}
MODE_MARKERS: dict[ModeName, str] = {"pitting": "o", "bending": "s", "deep_contact": "^"}


class _GearLook(NamedTuple):
    line: str
    hatch: str | None
    marker_fill: Literal["full", "bottom", "none"]


_FIRST, _BETWEEN, _LAST = (
    _GearLook("-", None, "full"),
    _GearLook(":", ".....", "bottom"),
    _GearLook("--", "//////", "none"),
)
_GEAR_LOOKS: dict[GearName, _GearLook] = {
    "pinion": _FIRST,
    "sun": _FIRST,
    "idler": _BETWEEN,
    "planet": _BETWEEN,
    "wheel": _LAST,
    "ring": _LAST,
}
INK = "#1A1A1A"
GREY = "#707070"
SILVER = "#A9B0B8"
PALE = "#C9CED4"
OTHER_COLOURS = (INK, "#E69F00", "#CC79A7", "#56B4E9", GREY)
"""For series that are not modes."""

TEXT_PT = 8
PAGE_WIDTH_MM = 180

_MM_PER_INCH = 25.4
_NO_DATES: dict[str, dict[str, Any]] = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "png": {"Software": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
_RANDOM_SVG_ID = re.compile(rb'(?<=[#"])[a-zA-Z][0-9a-f]{10}(?=[")])')


def new_figure(
    rows: int = 1, columns: int = 1, *, height_mm: float = 80, width_mm: float = PAGE_WIDTH_MM, **subplots: Any
) -> tuple[Figure, list[Axes]]:
    """A figure and its axes, row by row. Further keywords go to `Figure.subplots`."""
    figure = Figure((width_mm / _MM_PER_INCH, height_mm / _MM_PER_INCH), layout="constrained", facecolor="white")
    panels = list(figure.subplots(rows, columns, squeeze=False, **subplots).flat)
    for axes in panels:
        style_axes(axes)
    return figure, panels


def style_axes(axes: Axes) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#E6E8EB", linewidth=0.6)
    axes.set_axisbelow(True)
    # A "1e6" in the corner is easily missed, and collides with the title.
    axes.ticklabel_format(style="plain", useOffset=False)
    style_scale(axes)


def style_scale(axes: "Axes | SecondaryAxis") -> None:
    axes.spines[:].set_color(GREY)
    axes.tick_params(labelsize=TEXT_PT - 0.5, color=GREY, labelcolor=INK, length=2.5, pad=2)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set(fontsize=TEXT_PT, color=INK, parse_math=False)
        axis.offsetText.set(fontsize=TEXT_PT - 0.5)


def set_title(axes: Axes, title: str) -> None:
    axes.set_title(title, loc="left", y=1, pad=4, fontsize=TEXT_PT, fontweight="bold", color=INK, parse_math=False)


def mode_line(failure: Failure) -> dict[str, Any]:
    """Keywords for `Axes.plot`: the colour and marker tell the mode, and the line the gear."""
    colour, look = MODE_COLOURS[failure.mode], _GEAR_LOOKS[failure.gear]
    return {
        "color": colour,
        "linestyle": look.line,
        "linewidth": 1.3,
        "marker": MODE_MARKERS[failure.mode],
        "markersize": 4.5 if look is _BETWEEN else 3.5,
        "markerfacecolor": "white" if look.marker_fill == "none" else colour,
        "markerfacecoloralt": "white",
        "fillstyle": "bottom" if look.marker_fill == "bottom" else "full",
    }


def mode_bar(failure: Failure) -> dict[str, Any]:
    """Keywords for `Axes.bar`: the colour tells the mode, and the hatch the gear."""
    colour, hatch = MODE_COLOURS[failure.mode], _GEAR_LOOKS[failure.gear].hatch
    return {"facecolor": "white" if hatch else colour, "edgecolor": colour, "linewidth": 0.5, "hatch": hatch}


def legend_label(failure: Failure, drawn: Iterable[Failure]) -> str:
    """Gears of different kinds of stage can share a look, and then share a label: "pinion or sun pitting"."""
    gears = {each.gear for each in drawn if each.mode == failure.mode}
    alike = (gear for gear, look in _GEAR_LOOKS.items() if gear in gears and look == _GEAR_LOOKS[failure.gear])
    return f"{' or '.join(alike)} {MODE_WORDS[failure.mode]}"


def mode_handles(failures: Sequence[Failure]) -> list[Line2D]:
    """For a legend that serves the panels of all stages."""
    return [Line2D([], [], label=legend_label(each, failures), **mode_line(each)) for each in in_legend_order(failures)]


def in_legend_order(failures: Iterable[Failure]) -> list[Failure]:
    return sorted(failures, key=lambda each: (list(MODE_WORDS).index(each.mode), list(_GEAR_LOOKS).index(each.gear)))


def note_inside(axes: Axes, text: str) -> None:
    """Says why a panel has nothing to show."""
    box = {"facecolor": "white", "edgecolor": "none", "pad": 2}
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", size=TEXT_PT, color=GREY, bbox=box)


def legend_below(figure: Figure, columns: int = 3, handles: Iterable[Artist] | None = None) -> None:
    """One legend under all the axes, with each label once."""
    if handles is None:
        handles = (handle for axes in figure.axes for handle in axes.get_legend_handles_labels()[0])
    by_label = {str(handle.get_label()): handle for handle in handles}
    legend = figure.legend(
        list(by_label.values()),
        list(by_label),
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=TEXT_PT - 0.5,
        labelcolor=INK,
        handlelength=2.8,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def tick_label(value: float, _position: float) -> str:
    return typeset.number(value)


def log_axis(axes: Axes, which: Literal["x", "y"], low: float, high: float, most_ticks: int = 8) -> None:
    """A logarithmic axis from `low` to `high`, with plain labels at the powers of ten."""
    axis: Axis = getattr(axes, f"{which}axis")
    axes.set(**{f"{which}scale": "log"})
    axes.set(**{f"{which}lim": (low, high)})
    first, last = ceil(log10(low) - 1e-9), floor(log10(high) + 1e-9)
    ticks = [10.0**power for power in range(last, first - 1, -max(ceil((last - first + 1) / most_ticks), 1))]
    if len(ticks) < 3:
        ticks = [step * 10.0**power for power in range(first - 1, last + 1) for step in (1, 2, 5)]
    axis.set_major_locator(FixedLocator(sorted(ticks)))
    axis.set_major_formatter(tick_label)
    axis.set_minor_locator(NullLocator())


def figure_bytes(figure: Figure, file_format: str, dots_per_inch: int = 200) -> bytes:
    """As `svg`, `png` or `pdf`. The same figure gives the same bytes."""
    file = io.BytesIO()
    figure.savefig(file, format=file_format, dpi=dots_per_inch, metadata=_NO_DATES[file_format])
    if file_format != "svg":
        return file.getvalue()
    # matplotlib salts the ids of clip paths and markers at random, unless a global setting says otherwise.
    ids: dict[bytes, bytes] = {}
    return _RANDOM_SVG_ID.sub(lambda found: ids.setdefault(found[0], b"i%d" % len(ids)), file.getvalue())


def save_figure(figure: Figure, path: Path) -> None:
    """The suffix picks the format. Raises `InputError` for another suffix, or a path that cannot be written."""
    refuse_unwritable(path, FIGURE_SUFFIXES)
    write_file(path, figure_bytes(figure, path.suffix.lower()[1:]))
