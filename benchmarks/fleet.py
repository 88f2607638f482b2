"""Fleet screening against its targets.

python -m benchmarks.fleet [speed] [service] [growth]    (all three unless named; needs idle cores)

speed:   1000 different gearboxes take at most 100 assessments of the template, with risks above 1e-4 good to 5 %.
service: through a service they go at 80 % of that rate or more.
growth:  10,000 take ten times as long as 1000, and a worker's memory does not grow.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import joblib
import numpy as np

from gearlife import assess, parse_case, parse_fleet, screen
from gearlife.analyses.assessment.assessing import outline
from gearlife.case.keys import with_keys
from gearlife.examples import example_case
from tests.service.rig import serve

CHECKED = 25
TEMPLATE = with_keys(
    example_case("conveyor").model_dump(exclude_defaults=True),
    {"analysis.method": "damage", "analysis.below_knee": "haibach"},
)


def generated(count):
    random = np.random.default_rng(0)
    rows = [
        {
            "id": f"G{number}",
            "hours": random.uniform(0, 60_000),
            "labels": {"site": f"S{number % 7}"},
            "set": {
                "load.severity": random.lognormal(-0.15, 0.15),
                "stages.1.pinion.case_depth_mm": random.uniform(0.6, 1.1),
                "stages.1.pinion.surface_hardness_hrc": random.uniform(58, 62),
            },
        }
        for number in range(count)
    ]
    return parse_fleet({"templates": {"conveyor": TEMPLATE}, "gearboxes": rows})


def timed(action):
    started = time.perf_counter()
    answer = action()
    return time.perf_counter() - started, answer


def by_assessment(fleet, gearbox):
    """The risk from two assessments with another seed, and 32 times the samples of a first round."""
    data = with_keys(TEMPLATE, gearbox.set | {"analysis.seed": 99})
    ages = (gearbox.hours, gearbox.hours + fleet.horizon_hours)
    now, then = (outline(parse_case(data | {"life_hours": hours})).system for hours in ages)
    return (then.failure_probability - now.failure_probability) / now.reliability


def speed(fleet, seconds, result):
    case = parse_case(TEMPLATE)
    one = statistics.median(timed(lambda: assess(case))[0] for _ in range(5))
    print(f"1000 gearboxes: {seconds:.1f} s, or {seconds / one:.0f} assessments of {one:.2f} s (target 100)")
    ranked = [box for box in result.gearboxes if box.risk > 1e-4]
    given = {gearbox.id: gearbox for gearbox in fleet.gearboxes}
    checked = [ranked[place] for place in np.linspace(0, len(ranked) - 1, CHECKED).astype(int)]
    error = max(abs(box.risk / by_assessment(fleet, given[box.id]) - 1) for box in checked)
    widest = max((box.interval[1] - box.interval[0]) / 2 / box.risk for box in ranked)
    print(f"{len(ranked)} risks above 1e-4: the widest 95 % interval is +-{widest:.1%}")
    print(f"{CHECKED} of them, from the top to the bottom, differ from assessments by {error:.1%} at most (target 5 %)")


def through(server, fleet):
    """The seconds until the result is here, and the largest worker's MB while it samples and at any time."""
    workers = [child for child in server.children() if "gearlife_workers.worker" in child.cmdline()]
    seen = []

    def watch(progress):
        seen.append((progress, max(worker.memory_info().rss for worker in workers) / 2**20))

    with server.client() as client:
        seconds, _ = timed(
            lambda: client.fleet_result(client.wait(client.submit_fleet(fleet).id, on_progress=watch).id)
        )
    sampling = [size for progress, size in seen if 0.05 < progress < 0.8]
    return seconds, f"{sampling[0]:.0f} to {sampling[-1]:.0f} MB while sampling, {max(s for _, s in seen):.0f} at most"


def main():
    parts = sys.argv[1:] or ["speed", "service", "growth"]
    fleet = generated(1000)
    if {"speed", "service"} & set(parts):
        here, result = timed(lambda: screen(fleet))
    if "speed" in parts:
        speed(fleet, here, result)
    if not {"service", "growth"} & set(parts):
        return
    cores = joblib.cpu_count()
    with tempfile.TemporaryDirectory() as folder, serve(Path(folder), workers=cores) as server:
        seconds, memory = through(server.await_workers(cores), fleet)
        print(f"1000 through {cores} workers: {seconds:.1f} s; a worker holds {memory}")
        if "service" in parts:
            print(f"that is {here / seconds:.0%} of the rate in this process (target 80 %)")
        if "growth" in parts:
            longer, memory = through(server, generated(10_000))
            print(
                f"10,000: {longer:.0f} s, or {longer / seconds:.1f} times as long (target 10); a worker holds {memory}"
            )


if __name__ == "__main__":
    main()
