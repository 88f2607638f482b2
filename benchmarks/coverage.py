"""How often the 95 % intervals hold the true failure probability, over seeds.

    python -m benchmarks.coverage

The true value is that of a sample 64 times as large, with another seed.
"""

import numpy as np

from benchmarks.assessment import conveyor
from gearlife.analyses.assessment.assessing import outline

SEEDS, SAMPLES = 200, 16_384
CASES = {
    "conveyor": {},
    "by ISO": {"analysis.standard": "iso", "load.severity": 1.15},
    "constant torque": {"load.torque_nm": 1400},
    "overloaded": {"load.severity": 1.6},
}


def estimates(values, samples, seed):
    figures = outline(conveyor({**values, "analysis.samples": samples, "analysis.seed": seed}))
    return [*figures.modes.values(), figures.system]


def main():
    for name, values in CASES.items():
        truth = np.array([each.failure_probability for each in estimates(values, 64 * SAMPLES, SEEDS)])
        runs = np.array([[each.interval for each in estimates(values, SAMPLES, seed)] for seed in range(SEEDS)])
        held = ((runs[..., 0] <= truth) & (truth <= runs[..., 1])).mean(axis=0)
        *modes, system = held
        print(f"{name}: system {truth[-1]:.2g}, held by {system:.1%}; modes {min(modes):.1%} to {max(modes):.1%}")


if __name__ == "__main__":
    main()
