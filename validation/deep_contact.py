"""Deep contact against three rollers, seven bench gears and GOST's charts.

`python -m validation.deep_contact` prints the table of the bench gears in docs/deep-contact.md.
"""

import sys
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from gearlife.analyses.contact.rating import rate_contact
from gearlife.io.reading import parse_contact
from gearlife.mechanics.deep_contact.gost_nitrided import a_phi
from gearlife.result.contact import METHOD_WORDS, ContactRating, MethodRating
from validation.printed import MISSED, ROUNDED_STEPS, printed_rows
from validation.row import Row

TOPIC = "Deep contact"
LEBEDEV = "Lebedev 2021, table 1"
RUDENKO = "Rudenko, Valko, Sandomirski 2025"
CHARTS = "GOST 21354-87, figure 29, as digitised by others"


class Roller(NamedTuple):
    name: str
    pressure_mpa: float
    radius_mm: float
    total_case_depth_mm: float
    surface_hardness_hv: float
    core_hardness_hv: float
    actual: float
    gost: float
    korotkin: float
    balashov: float
    golofast: float


class BenchGear(NamedTuple):
    """A gear that ran out has no spall. `computed_hours` is the authors' own life, at one half width."""

    number: int
    module_mm: float
    pressure_mpa: float
    radius_mm: float
    total_case_depth_mm: float
    case_depth_mm: float
    surface_hardness_hv: float
    core_hardness_hv: float
    case_depth_hardness_hv: float
    half_width_mm: float
    cycles: float
    spall_mm: float | None
    hours: float
    computed_hours: float


ROLLERS = (
    Roller("SD-30", 1766, 7.5, 3.2, 795, 260, 1.519, 1.562, 0.971, 0.829, 0.484),
    Roller("SA-120", 1766, 30, 2.5, 840, 290, 0.836, 1.251, 0.925, 0.925, 0.482),
    Roller("SV-120", 1864, 30, 3.0, 860, 290, 1.323, 1.288, 1.005, 0.876, 0.632),
)
BENCH_GEARS = (
    BenchGear(1, 6.5, 2280, 12.8, 1.7, 0.95, 780, 295, 600, 0.5, 2.1e6, 0.6, 250, 259),
    BenchGear(2, 4.5, 1500, 12.7, 1.6, 1.0, 700, 400, 550, 0.33, 15e6, 0.3, 300, 258),
    BenchGear(3, 4.5, 1500, 12.7, 2.0, 1.5, 800, 485, 550, 0.33, 17e6, None, 340, 1280),
    BenchGear(4, 10, 1690, 23.5, 2.9, 1.7, 680, 505, 600, 0.69, 4.4e6, 0.6, 244, 268),
    BenchGear(5, 10, 1690, 23.5, 2.9, 1.1, 729, 520, 650, 0.69, 7.3e6, 0.7, 407, 418),
    BenchGear(6, 10, 1690, 23.5, 4.0, 2.4, 732, 490, 600, 0.69, 10.7e6, 0.6, 600, 609),
    BenchGear(7, 10, 1690, 23.5, 2.9, 1.8, 767, 403, 600, 0.69, 12.5e6, None, 700, 885),
)
A_PHI_CHART = {0: 5.2, 1: 5.59, 2: 6.97, 4: 9.22, 5.9: 10.98}
# By the surface's hardness over the core's, and phi.
MU_T_CHART = {(1.8, 2): 0.939, (1.8, 6): 0.739, (2.2, 2): 0.976, (2.2, 6): 0.839, (2.6, 6): 0.941}
# The precision that we assume of a point digitised from a printed chart, and of one gear's result on a test bench.
CHART_READING, BENCH_RESULT = 0.02, 0.1


@cache
def roller_rating(roller: Roller) -> ContactRating:
    keys = ("pressure_mpa", "radius_mm", "total_case_depth_mm", "surface_hardness_hv", "core_hardness_hv")
    return rate_contact(parse_contact({"treatment": "carburized", **{key: getattr(roller, key) for key in keys}}))


@cache
def bench_rating(gear: BenchGear) -> ContactRating:
    """At the cycles that the gear ran. Its tooth thickness is not published, so an unshifted tooth's stands in."""
    keys = (*BenchGear._fields[2:9], "cycles")
    rest = {
        "treatment": "carburized",
        "hardness_profile": "korotkin",
        "tooth_thickness_mm": np.pi / 2 * gear.module_mm,
        "speed_rpm": gear.cycles / gear.hours / 60,
    }
    return rate_contact(parse_contact({key: getattr(gear, key) for key in keys} | rest))


def nitrided_mu_t(hardness_ratio: float, phi: float) -> float:
    core_hv, radius_mm = 300, 5
    contact = {
        "treatment": "nitrided",
        "pressure_mpa": 1500,
        "radius_mm": radius_mm,
        "core_hardness_hv": core_hv,
        "surface_hardness_hv": hardness_ratio * core_hv,
        "total_case_depth_mm": phi * radius_mm * core_hv / 1e4,
    }
    return by_method(rate_contact(parse_contact(contact)))["gost"].factors["mu_t"]


def by_method(rating: ContactRating) -> dict[str, MethodRating]:
    return {method.method: method for method in rating.methods}


def rows() -> list[Row]:
    return [*_roller_rows(), *_chart_rows(), *_bench_rows()]


def _roller_rows() -> list[Row]:
    carburized = "By the standard's carburized method. The paper prints the nitrided one."
    expectations = {
        "gost": (MISSED, "Ours, by the standard's carburized method, is up to 0.8 % lower. The cause is not known."),
        "balashov": (),
        "korotkin": (MISSED, "The paper gives neither its constants, its cycles nor its hardness profile."),
        "golofast": (MISSED, "The formulas as printed do not give the table, and no other source was found."),
    }
    figures = []
    for method, expectation in expectations.items():
        for roller in ROLLERS:
            ours = by_method(roller_rating(roller))[method].safety_factor
            quantity = f"roller {roller.name}, safety factor by {METHOD_WORDS[method]}"
            held = (ROUNDED_STEPS, carburized) if (method, roller.name) == ("gost", "SD-30") else expectation
            figures.append((quantity, str(getattr(roller, method)), ours, *held))
    for roller in ROLLERS:
        remark = "The paper does not define it, and none of its methods gives it."
        figures.append((f'roller {roller.name}, "actual" safety factor', str(roller.actual), None, MISSED, remark))
    return printed_rows(TOPIC, LEBEDEV, figures)


def _chart_rows() -> Iterator[Row]:
    remark = "Read off a chart. Ours is computed from the stress field, with nothing fitted."
    missed = {(2.6, 6): "Ours is lower than the reading of the chart, and the cause is not known."}
    for phi, published in A_PHI_CHART.items():
        yield Row(TOPIC, CHARTS, f"A_phi at phi = {phi}", published, a_phi(phi).item(), CHART_READING, remark)
    for (ratio, phi), published in MU_T_CHART.items():
        quantity = f"mu_T at phi = {phi}, surface {ratio} times the core"
        ours, why = nitrided_mu_t(ratio, phi), missed.get((ratio, phi))
        yield Row(TOPIC, CHARTS, quantity, published, ours, CHART_READING, why or remark, reproduced=not why)


def _bench_rows() -> Iterator[Row]:
    for gear in {gear.module_mm: gear for gear in reversed(BENCH_GEARS)}.values():
        quantity = f"bench gear {gear.number}, half width of the contact, mm"
        yield from printed_rows(TOPIC, RUDENKO, [(quantity, str(gear.half_width_mm), bench_rating(gear).half_width_mm)])
    spalled = [gear for gear in BENCH_GEARS if gear.spall_mm]
    for gear in spalled:
        remark = "By Korotkin. His exponent of 20 turns a small error in stress into a large one in life."
        quantity, ours = f"bench gear {gear.number}, cycles to spalling", bench_rating(gear).spalling.life_cycles
        yield Row(TOPIC, RUDENKO, quantity, gear.cycles, ours, BENCH_RESULT, remark, reproduced=False)
    for gear in spalled:
        remark = "By Korotkin, whose weakest point lies above the floor of the spall."
        quantity, ours = f"bench gear {gear.number}, depth of the spall, mm", bench_rating(gear).spalling.depth_mm
        yield Row(TOPIC, RUDENKO, quantity, gear.spall_mm, ours, BENCH_RESULT, remark, reproduced=False)
    for gear in BENCH_GEARS:
        remark = "Not a validation: the authors' model is unpublished, and ours is fitted to these seven figures."
        ours = bench_rating(gear).spalling.bench_fit_cycles * gear.hours / gear.cycles
        quantity = f"bench gear {gear.number}, the authors' computed life, hours"
        yield from printed_rows(TOPIC, RUDENKO, [(quantity, str(gear.computed_hours), ours, MISSED, remark)])


def bench_table() -> str:
    """In Markdown. Each method's cell is its safety factor at the cycles run, and its critical depth in mm."""
    lines = [["Gear", "Cycles run, millions", "Spall, mm", *METHOD_WORDS.values(), "Korotkin's life, millions"]]
    lines.append(["---"] * len(lines[0]))
    for gear in BENCH_GEARS:
        rating = bench_rating(gear)
        test = [str(gear.number), f"{gear.cycles / 1e6:g}", str(gear.spall_mm or "none")]
        methods = [f"{method.safety_factor:.2f} ({method.critical_depth_mm:.1f})" for method in rating.methods]
        life = rating.spalling.life_cycles
        lines.append([*test, *methods, "unlimited" if life is None else f"{float(f'{life / 1e6:.2g}'):g}"])
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


if __name__ == "__main__":
    sys.stdout.write(bench_table())
