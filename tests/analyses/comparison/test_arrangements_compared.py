"""Planetary stages, idlers and through-hardened gears by several standards."""

from math import prod

import pytest

from gearlife import compare, parse_case, rate
from tests.builders import WITH_IDLER, case_dict, planetary_dict

PIN = {"1.pin": {"diameter_mm": 70, "span_mm": 60}}
PINS = {"1.load_sharing": {"pin_error_um": {"min": -60, "max": 60}, "pin_stiffness_n_per_um": 2000}}
SOFT = {"teeth": 67, "face_width_mm": 60, "treatment": "through_hardened", "surface_hardness_hb": 260}


@pytest.mark.parametrize(
    ("data", "standards", "cause"),
    [
        (planetary_dict(**PINS), {"iso", "iso-2006"}, "load_sharing"),
        (case_dict(wheel__internal=True, wheel__profile_shift=-0.3), {"iso", "iso-2006"}, "single_pair"),
        (case_dict(stage__idler=WITH_IDLER["idler"]), {"gost", "iso", "agma"}, "single_pair"),
        (case_dict(stage__wheel=SOFT, gears__flank_roughness_ra_um=0.4), {"gost", "iso"}, "work_hardening"),
    ],
)
def test_the_standards_that_can_are_shown_and_their_causes_multiply_to_the_ratio(data, standards, cause):
    found = compare(parse_case(data), probabilities=False)
    assert set(found.ratings) == standards
    assert set(found.refusals) == {"gost", "agma"} - standards
    assert cause in {each.factor for difference in found.differences for each in difference.causes}
    for difference in found.differences:
        assert prod(each.ratio for each in difference.causes) == pytest.approx(difference.ratio, rel=1e-9)


def test_a_face_sweep_takes_all_three_gears_and_the_pin_along():
    found = compare(parse_case(planetary_dict(**PIN)), probabilities=False, sweep="face-width", last=80, points=2)
    wider = {f"1.{gear}.face_width_mm": 80 for gear in ("sun", "planet", "ring")} | {"1.pin.span_mm": 80}
    by_hand = rate(parse_case(planetary_dict(**PIN | wider))).modes
    assert found.sweep.points[-1].modes["iso"] == [mode for mode in by_hand if mode.mode != "deep_contact"]


@pytest.mark.parametrize(("quantity", "key", "value"), [("torque", "torque_nm", 6000), ("speed", "speed_rpm", 900)])
def test_with_the_sun_fixed_the_swept_load_is_the_rings(quantity, key, value):
    case = parse_case(planetary_dict(**{"1.fixed": "sun"}))
    swept = compare(case, probabilities=False, sweep=quantity, last=value, points=2).sweep
    by_hand = rate(parse_case(planetary_dict(**{"1.fixed": "sun", f"load.{key}": value}))).modes
    assert swept.quantity_in_words == f"ring {quantity}"
    assert swept.points[-1].modes["iso"][0].safety_factor == pytest.approx(by_hand[0].safety_factor)
