"""The cost of an assessment: beside bare Sobol points, by damage, for more samples or levels, and for three stages.

python -m benchmarks.assessment
"""

import tracemalloc
from functools import partial
from math import prod

import numpy as np
from scipy import special
from scipy.stats import qmc

from benchmarks.timing import median_seconds, report
from gearlife import assess, parse_case
from gearlife.case.keys import with_keys
from gearlife.examples import example_case
from gearlife.population.draw import dimensions_of
from gearlife.population.gearbox import gearbox_of

CONVEYOR = example_case("conveyor").model_dump(exclude_defaults=True)


def conveyor(values):
    return parse_case(with_keys(CONVEYOR, values))


def by_damage(levels):
    rows = [{"torque_nm": torque, "share": 1} for torque in np.linspace(400, 1600, levels)]
    return conveyor({"load": {"speed_rpm": 980, "spectrum": rows}, "analysis.method": "damage"})


def three_stages_beside_one(method):
    """The wind example, and its parallel stage alone under the same torque."""
    case = example_case("wind")
    whole = with_keys(case.model_dump(exclude_defaults=True), {"analysis": {"standard": "iso", "method": method}})
    later_stages = prod(stage.ratio for stage in gearbox_of(case).stages[1:])
    alone = with_keys(whole, {"stages": whole["stages"][:1], "load.ratio": later_stages})
    return median_seconds(*(partial(assess, parse_case(each)) for each in (whole, alone)), repeats=3)


def peak_mib(case):
    tracemalloc.start()
    assess(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main():
    default, constant = conveyor({}), conveyor({"load.torque_nm": 1300})
    dimensions = dimensions_of(gearbox_of(default))
    ours, points = median_seconds(
        lambda: assess(default),
        lambda: special.ndtri(qmc.Sobol(dimensions, rng=0).random(default.analysis.samples)),
        repeats=15,
    )
    report(f"default result, beside its {dimensions} x 16,384 Sobol normals", ours, points, "target 40, aim 10")

    usual, tenfold = by_damage(64), by_damage(640)
    levels, one_torque = median_seconds(lambda: assess(usual), lambda: assess(constant), repeats=5)
    report("damage with 64 levels, beside one constant torque", levels, one_torque, "target 16")
    report("640 levels, beside 64", median_seconds(lambda: assess(tenfold), repeats=1)[0], levels, "target 11")

    for method in ("damage", "interference"):
        report(f"a wind gearbox by {method}, beside its parallel stage", *three_stages_beside_one(method), "target 5")

    # Ten times the samples rounds up to 16 times.
    large = conveyor({"analysis.samples": 16 * default.analysis.samples})
    report("16 times the samples", median_seconds(lambda: assess(large), repeats=3)[0], ours, "target 17.6")
    print(f"peak memory: {peak_mib(large):.1f} MiB for 16 times the samples, beside {peak_mib(default):.1f} MiB")


if __name__ == "__main__":
    main()
