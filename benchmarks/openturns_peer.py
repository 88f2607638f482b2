"""All six failure probabilities to 1 % rms error, beside OpenTURNS.

    python -m benchmarks.openturns_peer

OpenTURNS gets gearlife's own vectorised formulas, for one mode at a time and only that mode's inputs. Each algorithm
runs on each mode with several seeds, and its rms error is measured against a large plain sample that shares neither
side's estimator. Sampling time is then scaled to 1 % by the square of that error, and the cheapest algorithm counts.
"""

import time

import numpy as np
import openturns as ot
from scipy import special

from benchmarks.timing import median_seconds
from gearlife import parse_case
from gearlife.analyses.assessment.assessing import outline
from gearlife.case.keys import with_keys
from gearlife.examples import example_case
from gearlife.mechanics.gears.case_depth import CASE_DEPTH_RULES
from gearlife.population.checks import check_of, duty_of
from gearlife.population.draw import dimensions_of, draw_units
from gearlife.population.gearbox import gearbox_of
from gearlife.population.margins.interference import interference_margins

TARGET_ERROR = 0.01
SEEDS, OUR_SEEDS = 8, 24
REFERENCE_UNITS, BLOCK = 2**22, 2**12
CONVEYOR = example_case("conveyor").model_dump(exclude_defaults=True)
CASES = {
    "heavy regime": {
        "life_hours": 700,
        "stages.1.wheel.teeth": 41,
        "load.torque_nm": {"distribution": "regime", "regime": "heavy", "max": 2300},
    },
    "normal torque": {
        "life_hours": 2000,
        "stages.1.wheel.teeth": 41,
        "load.torque_nm": {"distribution": "normal", "mean": 1400, "sd": 220},
    },
}
# Coordinates: torque, misalignment, then surface, core and case depth of the pinion and of the wheel.
INPUTS = {"pitting": lambda g: [0, 3, 4, 7], "other": lambda g: [0, 3, 4, 7, 5 + 3 * g, 6 + 3 * g]}


def margin(gearbox, mode, points):
    """ln(median strength / stress) of one mode, computing nothing that it does not need."""
    units, mesh = draw_units(gearbox, points), mode.meshes[0]
    rated = mesh.rater.check(units.layers_in(mesh), duty_of(mesh, units, *gearbox.load.draw(units.load_points)))
    layer, module_mm = units.layers[mode.part], mesh.geometry.module_mm
    y_case = CASE_DEPTH_RULES["profile"](layer, module_mm) if mode.failure.mode == "bending" else None
    check = check_of(mode, mesh, layer, rated, y_case)
    return np.log(check.strength.strength_mpa(mode.cycles_per_hour * gearbox.case.life_hours) / check.stress_mpa)


def reference(gearbox):
    """Pseudo-random units, with torque and misalignment drawn 1.5 times as wide and weighted back."""
    random, sums = np.random.default_rng(1), np.zeros((2, len(gearbox.modes)))
    for _ in range(REFERENCE_UNITS // BLOCK):
        scores = random.standard_normal((dimensions_of(gearbox), BLOCK))
        weights = 1.5**2 * np.exp(-(1.5**2 - 1) / 2 * (scores[[0, 3]] ** 2).sum(axis=0))
        scores[[0, 3]] *= 1.5
        points = special.ndtr(scores.clip(-8, 8))
        terms = np.array([special.ndtr(-margin(gearbox, m, points) / m.scatter) for m in gearbox.modes]) * weights
        sums += terms.sum(axis=1), (terms**2).sum(axis=1)
    mean, square = sums / REFERENCE_UNITS
    return mean, np.sqrt((square - mean**2) / REFERENCE_UNITS) / mean


def event_of(gearbox, mode):
    used = INPUTS.get(mode.failure.mode, INPUTS["other"])(gearbox.parts.index(mode.part))

    def limit_state(sample):
        scores = np.asarray(sample).T
        points = np.full((dimensions_of(gearbox), scores.shape[1]), 0.5)
        points[used] = special.ndtr(scores[:-1].clip(-8, 8))
        return (margin(gearbox, mode, points) + mode.scatter * scores[-1])[:, None]

    function = ot.PythonFunction(len(used) + 1, 1, func_sample=limit_state)
    # The formulas read tables, so a difference over a tiny step would see only their rounding.
    function.setGradient(ot.CenteredFiniteDifferenceGradient(0.02, function.getEvaluation()))
    vector = ot.CompositeRandomVector(function, ot.RandomVector(ot.Normal(len(used) + 1)))
    return ot.ThresholdEvent(vector, ot.Less(), 0.0)


def simulate(algorithm, blocks):
    algorithm.setBlockSize(BLOCK)
    algorithm.setMaximumOuterSampling(blocks)
    algorithm.setMaximumCoefficientOfVariation(0)
    started = time.perf_counter()
    algorithm.run()
    return time.perf_counter() - started, algorithm.getResult().getProbabilityEstimate()


def form_and_importance(event):
    started = time.perf_counter()
    solver = ot.AbdoRackwitz()
    # The design point only centres the sampling, so a rough one will do.
    for setter in ("Absolute", "Relative", "Residual", "Constraint"):
        getattr(solver, f"setMaximum{setter}Error")(0.02)
    solver.setStartingPoint([0.1] * event.getAntecedent().getDimension())
    form = ot.FORM(solver, event)
    form.run()
    return time.perf_counter() - started, *simulate(ot.PostAnalyticalImportanceSampling(form.getResult()), 8)


def subset(event):
    return 0.0, *simulate(ot.SubsetSampling(event), 2)


def monte_carlo(event):
    return 0.0, *simulate(ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment()), 8)


def peer_seconds(algorithm, event, truth):
    """The time to reach the target, or infinity where the algorithm fails or sees no failure."""
    runs = []
    for seed in range(SEEDS):
        ot.RandomGenerator.SetSeed(seed)
        try:
            runs.append(algorithm(event))
        except RuntimeError:
            return np.inf
    set_up, sampling, estimates = np.array(runs).T
    error = np.sqrt(np.mean((estimates / truth - 1) ** 2))
    return np.median(set_up) + np.median(sampling) * (error / TARGET_ERROR) ** 2 if estimates.all() else np.inf


def our_seconds(data, truth):
    """Really run, with the fewest samples at which the worst mode meets the target; and the formulas' part of it."""
    for samples in 2 ** np.arange(10, 21):
        cases = [parse_case({**data, "analysis": {"samples": int(samples), "seed": s}}) for s in range(OUR_SEEDS)]
        estimates = [[mode.failure_probability for mode in outline(case).modes.values()] for case in cases]
        error = np.sqrt(np.mean((np.array(estimates) / truth - 1) ** 2, axis=0)).max()
        if error <= TARGET_ERROR:
            break
    gearbox, life = gearbox_of(cases[0]), np.array([cases[0].life_hours])
    units = draw_units(gearbox, np.random.default_rng(0).random((dimensions_of(gearbox), samples)))
    times = median_seconds(lambda: outline(cases[0]), lambda: interference_margins(gearbox, units, life))
    return *times, samples, error


def main():
    ot.Log.Show(ot.Log.NONE)
    for name, values in CASES.items():
        data = with_keys(CONVEYOR, values)
        gearbox = gearbox_of(parse_case(data))
        truth, reference_error = reference(gearbox)
        print(f"{name} (reference good to {100 * reference_error.max():.2f} %)")
        theirs = 0.0
        for mode, probability in zip(gearbox.modes, truth, strict=True):
            event = event_of(gearbox, mode)
            costs = {
                each.__name__: peer_seconds(each, event, probability)
                for each in (form_and_importance, subset, monte_carlo)
            }
            theirs += min(costs.values())
            listed = ", ".join(f"{algorithm} {seconds:.2f} s" for algorithm, seconds in costs.items())
            print(f"  {mode.failure.in_words(with_stage=False)}, {probability:.2e}: {listed}")
        ours, formulas, samples, error = our_seconds(data, truth)
        print(f"  gearlife: {1000 * ours:.0f} ms for {samples} samples, worst rms error {100 * error:.2f} %")
        print(f"  the formulas alone: {1000 * formulas:.0f} ms, which caps the ratio at {theirs / formulas:.0f}")
        print(f"  OpenTURNS at its best: {theirs:.2f} s, {theirs / ours:.0f} times as long (target 100)")


if __name__ == "__main__":
    main()
