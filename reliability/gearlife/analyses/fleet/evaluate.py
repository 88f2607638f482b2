"""Step two: from a chunk's gearboxes to their tallies."""

import zlib
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import log2
from typing import Any

import numpy as np

from gearlife.analyses.fleet.case_notes import case_notes
from gearlife.analyses.fleet.partial import CountedFailure, FleetChunk, FleetPartial, FleetTask, Noted, Sampled
from gearlife.analyses.fleet.points import blocks_of
from gearlife.analyses.fleet.roster import Cases
from gearlife.analyses.fleet.tally import Tally
from gearlife.analyses.fleet.window import LEAST_SCATTER, window_hours, window_of
from gearlife.case.fleet import Fleet
from gearlife.case.model import Case
from gearlife.case.problems import validated
from gearlife.errors import InputError
from gearlife.estimator.kernel import Kernel
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.population.sampling import block_size, sample_at

DEFAULT_TOLERANCE = 0.03

_BLOCK_MARGINS = 2**21


@dataclass(frozen=True)
class Order:
    """A task with all that it needs, so that another process can do it without the whole fleet."""

    task: FleetTask
    case: dict[str, Any] | InputError
    hours: list[float]
    horizon_hours: float


def evaluate(fleet: Fleet, chunk: FleetChunk) -> FleetPartial:
    return detached(fleet, chunk)()


def detached(fleet: Fleet, chunk: FleetChunk) -> Callable[[], FleetPartial]:
    return partial(_fill, _orders_of(fleet, chunk))


def _orders_of(fleet: Fleet, chunk: FleetChunk) -> list[Order]:
    cases, orders = Cases(fleet), []
    for task in chunk.tasks:
        case: dict[str, Any] | InputError
        try:
            case = cases.of(task.gearboxes[0])
        except InputError as error:
            case = error
        orders.append(Order(task, case, [fleet.gearboxes[i].hours for i in task.gearboxes], fleet.horizon_hours))
    return orders


def _fill(orders: list[Order]) -> FleetPartial:
    sampled = []
    mode_lists: dict[tuple[CountedFailure, ...], int] = {}
    refused: dict[int, str] = {}
    noted: dict[tuple[bool, str, int], list[int]] = defaultdict(list)
    for order in orders:
        task = order.task
        try:
            if isinstance(order.case, InputError):
                raise order.case
            gearbox = gearbox_of(validated(Case, order.case))
            notes = case_notes(gearbox) if task.round == task.replicates[0] == 0 else {}
            modes = tuple(CountedFailure(**vars(mode.failure), count=mode.count) for mode in gearbox.modes)
            mode_list = mode_lists.setdefault(modes, len(mode_lists))
            sampled.append(_sample(gearbox, order, mode_list))
        except InputError as error:
            refused |= dict.fromkeys(task.gearboxes, str(error))
            continue
        for (is_warning, code), messages in notes.items():
            noted[is_warning, code, zlib.crc32("".join(messages).encode())] += task.gearboxes
    return FleetPartial(
        sampled=tuple(sampled),
        mode_lists=tuple(mode_lists),
        refused=refused,
        noted=tuple(
            Noted(is_warning=is_warning, code=code, wording=wording, gearboxes=tuple(gearboxes))
            for (is_warning, code, wording), gearboxes in noted.items()
        ),
    )


def _sample(gearbox: Gearbox, order: Order, mode_list: int) -> Sampled:
    """Stresses and strengths are computed once, for the times of every age together."""
    analysis, task = gearbox.case.analysis, order.task
    windows = [window_hours(hours, order.horizon_hours, gearbox.one_cycle_hours) for hours in order.hours]
    times = np.unique(np.concatenate(windows))
    places = [np.searchsorted(times, window) for window in windows]
    kernel = Kernel.stacked([mode.kernel for mode in gearbox.modes], LEAST_SCATTER)
    size = min(block_size(gearbox), 1 << int(log2(_BLOCK_MARGINS / len(times) / len(gearbox.modes))))

    totals: list[Tally] = []
    for block in blocks_of(gearbox, order.horizon_hours, task.round, range(*task.replicates), size):
        sample = sample_at(gearbox, block.points, times)
        units, margins = sample.units, sample.margins
        if np.isnan(margins).any():
            raise InputError("the formulas give no number for some of its units; check the values in its row")
        tallies = [
            Tally.of(block, window_of(margins[place], kernel, units.scatter_points, hours == 0), units.clipped)
            for hours, place in zip(order.hours, places, strict=True)
        ]
        totals = [total + tally for total, tally in zip(totals, tallies, strict=True)] if totals else tallies
    return Sampled(
        task=task,
        mode_list=mode_list,
        tallies=np.array([tally.logs for tally in totals], "<f8").tobytes(),
        tolerance=analysis.tolerance or DEFAULT_TOLERANCE,
        counted=any(mode.scatter < LEAST_SCATTER for mode in gearbox.modes),
    )
