"""A change of 0.1 % in one input moves the answer tenfold only at a step of a standard, and a warning names it."""

import random
from math import asin, cos, degrees, pi, radians

import numpy as np
import pytest

from gearlife import InputError
from gearlife.case.keys import value_at, with_keys
from gearlife.population.draw import mean_unit
from gearlife.population.notes import case_warnings
from gearlife.result.codes import Code
from tests.plain_checks import plain_checks
from tests.properties.random_cases import failure_probability, gearbox, loaded_to, random_case, seeds

# No target is set below this, so smaller probabilities count as equal.
FLOOR = 1e-7
STAGE, PINION, WHEEL = "stages.1", "stages.1.pinion", "stages.1.wheel"

# For the end of each key, what the warning of one of its steps must speak of.
STEP_WORDS = {
    "flank_roughness_ra_um": ["Ra "],
    "face_width_mm": ["face width", "overlap ratio", "rounds its tolerances"],
    "module_mm": ["module", "diameter", "overlap ratio", "rounds its tolerances", "case depth"],
    "helix_angle_deg": ["diameter", "overlap ratio", "rounds its tolerances", "virtual contact ratio"],
    "profile_shift": ["virtual contact ratio"],
    "case_depth_mm": ["case depth"],
    "core_hardness": ["core"],
    "surface_hardness": ["surface"],
}
MOVE_THE_RESONANCE = ("speed_rpm", "module_mm", "helix_angle_deg", "profile_shift", "torque_nm", "face_width_mm")


def names_a_step(box, key):
    words = [word for part, its_words in STEP_WORDS.items() if part in key for word in its_words]
    return any(
        (note.code == Code.NEAR_STEP and any(word in note.message for word in words))
        or (note.code in (Code.RESONANCE, Code.NEAR_RESONANCE) and key.endswith(MOVE_THE_RESONANCE))
        for note in case_warnings(box, mean_unit(box))
    )


def check_small_changes(data, keys):
    given = gearbox(data)
    before = max(failure_probability(given), FLOOR)
    for key in keys:
        for factor in (0.999, 1.001):
            try:
                changed = gearbox(data, {key: value_at(data, key) * factor})
            except InputError:
                continue
            after = max(failure_probability(changed), FLOOR)
            assert 0.1 < after / before < 10 or names_a_step(given, key) or names_a_step(changed, key), (key, factor)


def numbers_in(block, above=""):
    for name, value in block.items() if isinstance(block, dict) else enumerate(block, start=1):
        if isinstance(value, dict | list):
            yield from numbers_in(value, f"{above}{name}.")
        elif not isinstance(value, str) and value and name not in ("teeth", "accuracy_grade", "target_reliability"):
            yield f"{above}{name}"


@pytest.mark.parametrize("seed", seeds(8))
def test_some_inputs_of_a_random_case(seed):
    data = random_case(seed)
    check_small_changes(data, random.Random(seed).sample(list(numbers_in(data)), 6))


def both(key, value):
    return {f"{PINION}.{key}": value, f"{WHEEL}.{key}": value}


def on_roughness_class(rng, stage):
    return both("flank_roughness_ra_um", rng.choice([1.25, 2.5]))


def on_smooth_root(rng, stage):
    return both("root_roughness_rz_um", 1)


def on_full_overlap(rng, stage):
    sine = min(pi * stage["module_mm"] / stage["wheel"]["face_width_mm"], 1)
    return {f"{STAGE}.helix_angle_deg": degrees(asin(sine)) * rng.uniform(0.9995, 1.0005)}


def on_width_range(rng, stage):
    ends_mm = (20, 40, 80, 100, 160, 250, 400)
    return both("face_width_mm", min(ends_mm, key=lambda end: abs(end - stage["wheel"]["face_width_mm"])))


def on_module_range(rng, stage):
    return {f"{STAGE}.module_mm": min((2, 3.5, 3.55, 6, 6.3, 10, 16), key=lambda end: abs(end - stage["module_mm"]))}


def on_diameter_range(rng, stage):
    teeth = stage[rng.choice(["pinion", "wheel"])]["teeth"]
    end_mm = min((50, 125, 280, 400, 560, 800, 1000, 1600), key=lambda end: abs(end - teeth * stage["module_mm"]))
    cosine = cos(radians(stage["helix_angle_deg"]))
    return {f"{STAGE}.module_mm": end_mm / teeth * cosine * rng.uniform(0.9995, 1.0005)}


def on_core_class(rng, stage):
    layer = both("treatment", "carburized") | both("surface_hardness_hrc", 60)
    return both("core_hardness_hrc", rng.choice([30, 45])) | layer | {"analysis.case_depth_factor": "gost_step"}


def on_nitriding_steel(rng, stage):
    return both("surface_hardness_hv", 650) | both("treatment", "nitrided")


def on_process_depth(rng, stage):
    module_mm = stage["module_mm"]
    depth_mm = 0.28 * module_mm - 0.007 * module_mm**2 + rng.choice([-0.2, 0.2])
    layer = both("treatment", "carburized") | both("surface_hardness_hrc", 60) | both("core_hardness_hrc", 35)
    return both("case_depth_mm", depth_mm) | layer | {"analysis.case_depth_factor": "gost_step"}


STEPS = [
    on_roughness_class,
    on_smooth_root,
    on_full_overlap,
    on_width_range,
    on_module_range,
    on_diameter_range,
    on_core_class,
    on_nitriding_steel,
    on_process_depth,
]


@pytest.mark.parametrize("seed", seeds(9))
def test_an_input_on_a_known_step(seed):
    rng = random.Random(seed)
    for attempt in range(20):
        data = random_case(seed + 1000 * attempt, "constant")
        values = STEPS[seed % len(STEPS)](rng, data["stages"][0])
        try:
            data = loaded_to(with_keys(data, values), rng.uniform(3, 4.5))
        except InputError:
            continue
        return check_small_changes(data, [f"{STAGE}.module_mm", *(key for key in values if key in numbers_in(data))])
    pytest.fail("no valid case lies on this step")


def largest_jump(data, key, low, high):
    """Found by looking ever closer at the interval in which the stresses change least like in the others."""

    def factors(value):
        box = gearbox(data, {key: value})
        checks = plain_checks(box, mean_unit(box), *box.load.peak)
        return np.log([check.stress_mpa.item() for check in checks[:4]])

    grid = np.geomspace(low, high, 9)
    for _ in range(4):
        steps = np.diff([factors(float(value)) for value in grid], axis=0)
        at = np.abs(steps - np.median(steps, axis=0)).max(axis=1).argmax()
        grid = np.geomspace(grid[at], grid[at + 1], 9)
    return float(grid[4])


SEARCHES = [
    (f"{STAGE}.module_mm", 0.9, 1.1),
    (f"{WHEEL}.face_width_mm", 0.85, 1.15),
    ("load.speed_rpm", 1, 30),
    (f"{STAGE}.helix_angle_deg", 0.7, 1.4),
]


@pytest.mark.parametrize("seed", seeds(4))
def test_an_input_on_a_step_that_a_search_finds(seed):
    """Such as the onset of resonance, or where a tolerance is rounded up."""
    key, low, high = SEARCHES[seed % len(SEARCHES)]
    for attempt in range(20):
        data = random_case(seed + 1000 * attempt, "constant")
        try:
            if given := value_at(data, key):
                data = loaded_to(data, 4)
                data = with_keys(data, {key: largest_jump(data, key, given * low, given * high)})
                return check_small_changes(loaded_to(data, random.Random(seed).uniform(3, 4.5)), [key])
        except InputError:
            continue
    pytest.fail("no valid case to search")
