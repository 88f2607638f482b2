"""Seeded random cases, all invented. GEARLIFE_PROPERTY_CASES sets how many each property is tried on."""

import os
import random
from functools import cache

import numpy as np

from gearlife import Case, InputError
from gearlife.case.keys import with_keys
from gearlife.case.problems import validated
from gearlife.population.draw import dimensions_of
from gearlife.population.gearbox import gearbox_of
from gearlife.population.sampling import failure_probabilities, sample_at

UNITS = 32
LOADS = ("constant", "distribution", "spectrum")

# The ranges of the mean surface HV, core HV and case depth in modules.
_LAYERS = {
    "carburized": ((620, 780), (270, 440), (0.08, 0.28)),
    "carbonitrided": ((620, 780), (270, 440), (0.08, 0.2)),
    "nitrided": ((560, 850), (240, 350), (0.05, 0.12)),
    "induction_hardened": ((480, 650), (200, 320), (0.15, 0.35)),
}
_MODULES_MM = (1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10, 12, 16)


def seeds(usual):
    return range(int(os.environ.get("GEARLIFE_PROPERTY_CASES", usual)))


def gearbox(data, values=None):
    return gearbox_of(validated(Case, with_keys(data, values or {})))


def margins(box, hours=None):
    """(times, modes, units), of the same sampled gearboxes for every variant of a case."""
    points = np.random.default_rng(0).random((dimensions_of(box), UNITS))
    return sample_at(box, points, np.atleast_1d(box.case.life_hours if hours is None else hours)).margins


def failure_probability(box):
    return float((1 - (1 - failure_probabilities(box, margins(box)[0])).prod(axis=0)).mean())


@cache
def random_case(seed, load=None, standard=None):
    """Most are loaded to where the answer is in doubt, and the rest lightly or far above the static limit."""
    rng = random.Random(f"{seed} {load} {standard}")
    while True:
        data = _case(rng, load or rng.choice(LOADS), standard or rng.choice(["gost", "gost", "iso", "iso", "iso-2006"]))
        try:
            data = loaded_to(data, rng.uniform(-1, 5))
            return with_torques_times(data, rng.choice([1, 1, 1, 1, 1, 1, 0.2, 2, 8]), digits=3)
        except InputError:
            continue


def loaded_to(data, score):
    """With torques at which the weakest of the sampled gears is about so many sd of its scatter from failure."""
    for _ in range(3):
        box = gearbox(data)
        spare = [
            (least - score * mode.scatter) * (1 if mode.failure.mode == "bending" else 2)
            for mode, least in zip(box.modes, margins(box)[0].min(axis=1), strict=True)
        ]
        data = with_torques_times(data, float(np.exp(np.clip(min(spare), -1.5, 3))))
    return data


def with_torques_times(data, factor, digits=12):
    def scaled(value):
        if isinstance(value, dict):
            return value | {key: scaled(value[key]) for key in value.keys() & {"mean", "sd", "min", "max", "scale"}}
        return float(f"{value * factor:.{digits}g}")

    if "spectrum" in data["load"]:
        rows = [row | {"torque_nm": scaled(row["torque_nm"])} for row in data["load"]["spectrum"]]
        return with_keys(data, {"load.spectrum": rows})
    return with_keys(data, {"load.torque_nm": scaled(data["load"]["torque_nm"])})


def _case(rng, load, standard):
    is_round, module_mm = rng.random() < 0.6, rng.choice(_MODULES_MM)
    stages = [_stage(rng, is_round, module_mm)]
    if rng.random() < 0.25:
        stages.append(_stage(rng, is_round, module_mm * 1.5))
    # From 0.01 to 40 m/s on a pinion of 25 teeth.
    speed_rpm = float(f"{10 ** rng.choice([rng.uniform(-2, 0), *[rng.uniform(0, 1.6)] * 2]) * 764 / module_mm:.2g}")
    return {
        "life_hours": float(f"{10 ** rng.uniform(0.5, 5.2):.2g}"),
        "target_reliability": rng.choice([0.9, 0.99, 0.99, 0.999]),
        "oil_viscosity_cst": rng.choice([68, 220, 460]),
        "stages": stages,
        "load": {
            **_load(rng, load, 20 * module_mm**3, speed_rpm),
            "application_factor": rng.choice([1, 1, 1.25]),
            "severity": rng.choice([1, 1, {"distribution": "lognormal", "mean": 1, "sd": 0.1}]),
        },
        "analysis": {
            "standard": standard,
            "deep_contact": rng.choice(["korotkin", "korotkin", "gost"]),
            "case_depth_factor": rng.choice(["profile", "profile", "gost_step", "none"]),
        },
    }


def _load(rng, kind, torque_nm, speed_rpm):
    if kind == "constant":
        return {"torque_nm": rng.choice([1, 1, 1, -1]) * torque_nm, "speed_rpm": speed_rpm}
    if kind == "distribution":
        moments = {"mean": torque_nm, "sd": torque_nm * rng.choice([0.05, 0.2, 0.5])}
        distributions = [
            {"distribution": rng.choice(["normal", "lognormal", "gamma"]), **moments},
            {"distribution": "weibull", "shape": rng.choice([1.5, 3]), "scale": torque_nm},
            {"distribution": "uniform", "min": rng.choice([-1, -0.5, 0.3]) * torque_nm, "max": torque_nm},
            {"distribution": "regime", "regime": rng.choice(["heavy", "light"]), "max": torque_nm},
        ]
        return {"torque_nm": rng.choice(distributions), "speed_rpm": speed_rpm}

    def row(size, share, speeds=(1, 1, 1, 0.5, 0.1, 0.01, 2)):
        sign = rng.choice([1, 1, 1, -1])
        return {"torque_nm": sign * size * torque_nm, "speed_rpm": rng.choice(speeds) * speed_rpm, "share": share}

    rows = [row(rng.choice([1, rng.uniform(0.1, 1)]), rng.uniform(1, 60)) for _ in range(rng.randint(1, 4))]
    rows += [row(rng.uniform(1, 3.5), 10 ** rng.uniform(-8, 0)) for _ in range(rng.randint(0, 2))]
    rows += [row(rng.uniform(0, 4), 10 ** rng.uniform(-3, 1), speeds=[0]) for _ in range(rng.random() < 0.3)]
    return {"spectrum": rows}


def _stage(rng, is_round, module_mm):
    module_mm *= 1 if is_round else rng.uniform(0.9, 1.1)
    teeth, width_mm = rng.randint(17, 40), module_mm * rng.uniform(8, 22)
    width_mm = round(width_mm, -1) if is_round else width_mm
    treatments = rng.choices(list(_LAYERS), k=2) if rng.random() < 0.3 else [rng.choice(list(_LAYERS))] * 2
    misalignment = {"force": rng.choice([0, 0, 5, -10, 25])}
    if rng.random() < 0.5:
        misalignment["manufacturing_um"] = rng.choice([0, 8, {"distribution": "normal", "mean": 3, "sd": 6}])
    return {
        "module_mm": module_mm,
        "helix_angle_deg": rng.choice([0, rng.choice([8, 12, 15, 20, 30]) if is_round else rng.uniform(5, 30)]),
        "accuracy_grade": rng.randint(5, 9),
        "misalignment": misalignment,
        "pinion": {
            "teeth": teeth,
            "face_width_mm": width_mm + rng.choice([0, 5]),
            "profile_shift": rng.choice([0, 0.2, 0.4]),
            **_gear(rng, is_round, module_mm, treatments[0]),
        },
        "wheel": {
            "teeth": int(teeth * rng.uniform(1, 5)),
            "face_width_mm": width_mm,
            **_gear(rng, is_round, module_mm, treatments[1]),
        },
    }


def _gear(rng, is_round, module_mm, treatment):
    def stated(low, high, step, half_width):
        mean = rng.uniform(low, high)
        mean = max(round(mean / step), 1) * step if is_round else mean
        return rng.choice([mean, {"min": mean * (1 - half_width), "max": mean * (1 + half_width)}])

    surface_hv, core_hv, depth_modules = _LAYERS[treatment]
    gear = {
        "treatment": treatment,
        "case_depth_mm": stated(*(module_mm * each for each in depth_modules), 0.1, 0.2),
        "flank_roughness_ra_um": rng.choice([0.4, 0.8, 1.25, 1.6, 2.5, 3.2]),
        "root_roughness_rz_um": rng.choice([1, 10, 20, 40]),
        "tip_relief_um": rng.choice([0, 0, 20]),
    }
    if treatment.startswith("carb") and rng.random() < 0.5:
        return gear | {"surface_hardness_hrc": stated(57, 62, 1, 0.035), "core_hardness_hrc": stated(27, 45, 5, 0.15)}
    return gear | {"surface_hardness_hv": stated(*surface_hv, 50, 0.06), "core_hardness_hv": stated(*core_hv, 10, 0.12)}
