"""An invented gearbox for tests to vary."""

import copy

from gearlife.case.keys import with_keys

GEAR = {
    "face_width_mm": 60,
    "treatment": "carburized",
    "surface_hardness_hv": {"min": 650, "max": 750},
    "core_hardness_hv": {"min": 300, "max": 400},
    "case_depth_mm": {"min": 0.8, "max": 1.2},
}
STAGE = {
    "module_mm": 5,
    "helix_angle_deg": 16,
    "accuracy_grade": 7,
    "pinion": {"teeth": 21, "profile_shift": 0.3, **GEAR},
    "wheel": {"teeth": 67, **GEAR},
    "misalignment": {"force": {"torque_nm": [0, 3000], "um": [0, 10]}},
}
CASE = {
    "name": "Invented test stage",
    "life_hours": 2000,
    "stages": [STAGE],
    "load": {"torque_nm": 2400, "speed_rpm": 500},
}


def case_dict(**overrides):
    """The case, with keys overridden: `life_hours=10`, `pinion__teeth=19`, `load__severity=2`, `stage__module_mm=4`.

    `stage`, `pinion` and `wheel` stand for those of the first stage, and `gears` for both. None removes a key.
    """
    case = copy.deepcopy(CASE)
    stage = case["stages"][0]
    for name in ("pinion", "wheel"):
        stage[name] = copy.deepcopy(stage[name])
    roots = {"stage": [stage], "pinion": [stage["pinion"]], "wheel": [stage["wheel"]]}
    roots["gears"] = roots["pinion"] + roots["wheel"]
    for path, value in overrides.items():
        *parents, key = path.split("__")
        for block in roots[parents.pop(0)] if parents and parents[0] in roots else [case]:
            for parent in parents:
                block = block.setdefault(parent, {})
            if value is None:
                block.pop(key, None)
            else:
                block[key] = copy.deepcopy(value)
    return case


NO_INPUT_SCATTER = {
    "gears__surface_hardness_hv": 700,
    "gears__core_hardness_hv": 350,
    "gears__case_depth_mm": 1.0,
    "stage__misalignment__manufacturing_um": 8,
}
NO_MATERIAL_SCATTER = {"analysis__strength_scatter": {"pitting": 0, "bending": 0, "deep_contact": 0}}

PLANETARY = {
    "type": "planetary",
    "planets": 3,
    "module_mm": 5,
    "accuracy_grade": 6,
    "sun": {"teeth": 24, **GEAR},
    "planet": {"teeth": 33, **GEAR},
    "ring": {
        "teeth": 90,
        "face_width_mm": 60,
        "treatment": "through_hardened",
        "surface_hardness_hb": {"min": 290, "max": 330},
    },
}
WITH_IDLER = {**STAGE, "idler": {"teeth": 29, **GEAR}}


def planetary_dict(**keys):
    """A case of one invented planetary stage, with dotted keys of the case set; `1.` stands for `stages.1.`."""
    case = {"life_hours": 2000, "stages": [PLANETARY], "load": {"torque_nm": 4000, "speed_rpm": 500}}
    return copy.deepcopy(
        with_keys(case, {f"stages.{key}" if key[0].isdigit() else key: value for key, value in keys.items()})
    )
