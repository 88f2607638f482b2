"""The right values for faults that the random cases have found."""

from math import asin, cos, degrees, pi, radians

import numpy as np
import pytest

from gearlife import rate
from gearlife.analyses.advice.duty_knobs import more_torque
from gearlife.analyses.assessment.assessing import outline
from gearlife.result.codes import Code
from tests.builders import NO_INPUT_SCATTER, NO_MATERIAL_SCATTER, case_dict
from tests.properties.random_cases import gearbox, margins

BENDING = slice(2, 4)
ISO = {"analysis__standard": "iso"}
GOST_STEP = {"analysis__case_depth_factor": "gost_step"}


def under(*rows, **overrides):
    spectrum = [dict(zip(("torque_nm", "speed_rpm", "share"), row, strict=True)) for row in rows]
    return gearbox(case_dict(load={"spectrum": spectrum}, **overrides))


def test_a_harmless_peak_does_not_hide_a_full_reversal():
    """ISO 6336-5 leaves 0.7 of the limit."""
    one_way = under((600, 500, 1), (0, 500, 1), **ISO)
    both_ways = under((600, 500, 1), (-600, 500, 1), (1200, 500, 1e-9), **ISO)
    assert np.exp(margins(both_ways) - margins(one_way))[0, BENDING] == pytest.approx(0.7, abs=1e-3)


def test_a_root_under_reversal_never_gains_with_age():
    box = under((900, 40, 1), (-2700, 20, 5e-4))
    assert np.diff(margins(box, np.geomspace(1e-3, 1e6, 60))[:, BENDING], axis=0).max() < 1e-9


def test_a_peak_keeps_its_own_slope_beside_rows_at_another_speed():
    """ISO's Z_v tilts the curve, and the sum takes one slope for all rows."""
    whole = under((3000, 2, 1), (6000, 1500, 0.1), **ISO, **NO_INPUT_SCATTER)
    alone = under((6000, 1500, 0.1), (0, 2, 1), **ISO, **NO_INPUT_SCATTER)
    assert (margins(whole) <= margins(alone) + 1e-9).all()


def test_a_damage_check_that_only_counts_grows_until_it_shows_something():
    """No failure among n gearboxes bounds the probability at 3 / n."""
    torque_nm = {"distribution": "uniform", "min": 100, "max": 500}
    case = gearbox(case_dict(load__torque_nm=torque_nm, target_reliability=0.999, **NO_MATERIAL_SCATTER)).case
    figures = outline(case)
    assert figures.judged(0.999).verdict == "met"
    assert figures.damage_check.interval[1] == pytest.approx(3 / 4096, rel=0.01)


def test_the_top_torque_of_advice_may_be_at_standstill():
    box = under((1000, 500, 1), (3000, 0, 1))
    (knob,) = more_torque(box, [])
    assert "from 3000 to 3300 N m" in knob.move({"load": {"severity": 1}}, 10).words


def step_warnings(overrides):
    warnings = rate(gearbox(case_dict(**overrides)).case).warnings
    return " ".join(note.message for note in warnings if note.code in (Code.NEAR_STEP, Code.NEAR_RESONANCE))


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"wheel__flank_roughness_ra_um": 1.26}, "Z_R is 5 % lower above Ra 1.25"),
        ({"gears__face_width_mm": 100.1}, "face width is 100.1 mm, and GOST's tables allow larger errors above 100"),
        ({"stage__module_mm": 6.305}, "above 6.3 mm"),
        ({"stage__module_mm": 125.1 / 21 * cos(radians(16))}, "pinion's reference diameter is 125.1 mm"),
        ({"stage__helix_angle_deg": degrees(asin(1.001 * pi * 5 / 60))}, "overlap ratio is 1.0010"),
        ({"gears__face_width_mm": 80.1, "analysis__standard": "iso-2006"}, "1995 allow larger errors above 80 mm"),
        # For a module of 5 mm, 0.28 m - 0.007 m^2 - 0.2 is 1.025 mm.
        ({"gears__case_depth_mm": 1.02, **GOST_STEP}, "process notes end at 1.025 mm"),
        ({"gears__core_hardness_hv": 447, **GOST_STEP}, "process notes end at 45 HRC"),
    ],
)
def test_a_step_nearby_is_named(overrides, words):
    assert words in step_warnings(overrides)


@pytest.mark.parametrize(
    "overrides",
    [
        {},
        ISO,
        {"gears__flank_roughness_ra_um": 1.25},
        {"gears__flank_roughness_ra_um": 2.5},
        {"gears__face_width_mm": 100},
        {"gears__face_width_mm": 80, "stage__module_mm": 6, "analysis__standard": "iso-2006"},
        {"gears__core_hardness_hv": None, "gears__core_hardness_hrc": 30, **GOST_STEP},
        {"gears__case_depth_mm": {"min": 0.825, "max": 1.225}, **GOST_STEP},
    ],
)
def test_a_round_value_or_a_real_tolerance_gets_no_such_warning(overrides):
    assert not step_warnings(overrides)


def test_the_onset_of_resonance_is_named_from_below():
    """At full load ISO's subcritical zone ends at 0.85 of the resonance speed."""
    ratio = rate(gearbox(case_dict(**ISO)).case).modes[0].factors["resonance_ratio"]
    assert "0.84 times" in step_warnings({"load__speed_rpm": 500 / ratio * 0.84, **ISO})
    assert not step_warnings({"load__speed_rpm": 500 / ratio * 0.8, **ISO})
