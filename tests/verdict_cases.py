"""An invented spur pair without tolerances, whose probabilities can be worked by hand from its rating."""

from gearlife import parse_case
from tests.builders import case_dict

SPUR = {
    "life_hours": 20_000,
    "stage__helix_angle_deg": 0,
    "stage__accuracy_grade": 6,
    "stage__misalignment": {"manufacturing_um": 10},
    "pinion__teeth": 23,
    "wheel__teeth": 71,
    "gears__surface_hardness_hv": 700,
    "gears__core_hardness_hv": 350,
    "gears__case_depth_mm": 1.0,
    "analysis__case_depth_factor": "none",
    "analysis__samples": 256,
}
ISO = {"analysis__standard": "iso"}
INTERFERENCE = {"analysis__method": "interference"}


def rows(*levels, speed_rpm=1000):
    """Each level is (torque, share), or (torque, share, speed)."""
    keys = ("torque_nm", "share", "speed_rpm")
    return {"load": {"speed_rpm": speed_rpm, "spectrum": [dict(zip(keys, row, strict=False)) for row in levels]}}


def steady(torque_nm, speed_rpm=1000):
    return {"load": {"torque_nm": torque_nm, "speed_rpm": speed_rpm}}


def spur_dict(**overrides):
    return case_dict(**SPUR | overrides)


def spur(**overrides):
    return parse_case(spur_dict(**overrides))


def codes(notes):
    return [note.code for note in notes]
