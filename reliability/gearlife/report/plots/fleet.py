"""A fleet's risks: by mode in the riskiest gearboxes, and over the whole ranking."""

from collections.abc import Sequence
from math import ceil, floor, log10
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.patches import Patch

from gearlife.report import style
from gearlife.result.fleet import GearboxRisk
from gearlife.result.parts import Failure

RISKIEST = 25
LEAST_RISK = 1e-9

_MOST_POINTS = 500
_LONGEST_ID = 24


def _kinds_in(gearboxes: Sequence[GearboxRisk]) -> list[Failure]:
    """Each gear and mode that any stage has."""
    found = dict.fromkeys((mode.gear, mode.mode) for gearbox in gearboxes for mode in gearbox.modes)
    return style.in_legend_order(Failure(stage=1, gear=gear, mode=mode) for gear, mode in found)


def riskiest_figure(gearboxes: Sequence[GearboxRisk]) -> Figure:
    """The top of the ranking, with each risk split by gear and mode over all stages."""
    top = [gearbox for gearbox in gearboxes[:RISKIEST] if gearbox.risk >= LEAST_RISK]
    figure, (axes,) = style.new_figure(height_mm=26 + 3.5 * len(top))
    rows, left = np.arange(len(top)), np.zeros(len(top))
    drawn = []
    for kind in _kinds_in(top):
        risks = np.array([sum(m.risk for m in g.modes if (m.gear, m.mode) == (kind.gear, kind.mode)) for g in top])
        # A sliver would show as its outline alone, in the colour of a mode that does not matter.
        seen = risks > top[0].risk / 1000
        axes.barh(rows[seen], risks[seen], 0.7, left[seen], **style.mode_bar(kind))
        left += risks
        if seen.any():
            drawn.append(kind)
    axes.set_yticks(rows, [_drawable_id(gearbox) for gearbox in top], parse_math=False)
    axes.set(xlim=(0, 1.02 * top[0].risk), ylim=(len(top) - 0.4, -0.6), xlabel="Risk of failing within the horizon")
    axes.xaxis.set_major_formatter(style.tick_label)
    axes.grid(False, axis="y")
    style.legend_below(
        figure, 3, [Patch(label=style.legend_label(kind, drawn), **style.mode_bar(kind)) for kind in drawn]
    )
    return figure


def _drawable_id(gearbox: GearboxRisk) -> str:
    """The rank stands in for an id that the plot's font cannot spell. A long id keeps both of its ends."""
    font, text = get_font(findfont(FontProperties())), " ".join(gearbox.id.split())
    if not all(ord(character) < 0x530 and font.get_char_index(ord(character)) for character in text):
        return f"rank {gearbox.rank}"
    return text if len(text) <= _LONGEST_ID else f"{text[: _LONGEST_ID // 2]}…{text[-_LONGEST_ID // 2 + 1 :]}"


def ranking_figure(gearboxes: Sequence[GearboxRisk]) -> Figure:
    """Risk against rank, and how much of the fleet's expected failures the top of the ranking holds."""
    figure, (by_rank, covered) = style.new_figure(1, 2, height_mm=66)
    risks = np.array([gearbox.risk for gearbox in gearboxes])
    ranks = np.arange(1, len(risks) + 1)
    if len(risks) > _MOST_POINTS:
        ranks = np.unique(np.geomspace(1, len(risks), _MOST_POINTS).round().astype(int))
    likely = [gearboxes[rank - 1].most_likely_failure for rank in ranks.tolist()]
    leading = {(first.gear, first.mode) for first in likely if first}
    kinds = [kind for kind in _kinds_in(gearboxes) if (kind.gear, kind.mode) in leading]
    for kind in kinds:
        ours = ranks[[bool(first and (first.gear, first.mode) == (kind.gear, kind.mode)) for first in likely]]
        points: dict[str, Any] = style.mode_line(kind) | {"linestyle": "", "markeredgewidth": 0.7}
        by_rank.plot(ours, risks[ours - 1], label=style.legend_label(kind, kinds), **points)
    highest = 10.0 ** ceil(log10(risks[0]))
    lowest = min(10.0 ** floor(log10(risks[risks >= LEAST_RISK].min())), highest / 10)
    style.log_axis(by_rank, "y", lowest / 1.3, 1.3 * highest)
    by_rank.set(xlabel="Rank", ylabel="Risk of failing within the horizon")
    style.set_title(by_rank, "Risk and most likely mode")

    covered.plot(ranks, 100 * np.cumsum(risks)[ranks - 1] / risks.sum(), color=style.INK, linewidth=1.5)
    covered.set(ylim=(0, 103), xlabel="Gearboxes, from the top of the ranking", ylabel="Share of expected failures, %")
    style.set_title(covered, "How far down the ranking to inspect")
    for axes in (by_rank, covered):
        style.log_axis(axes, "x", 0.8, 1.25 * len(risks))
    style.legend_below(figure, 3)
    return figure
