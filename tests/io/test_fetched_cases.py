"""The fetched case files run unchanged, and describe the gearboxes whose figures the other tests hold."""

import pytest

from gearlife import assess, load_case, parse_case, rate
from tests import field_like


@pytest.mark.parametrize("name", ["top_drive", "excavator", "tractor"])
def test_a_field_like_file_holds_our_case(shared, name):
    from_file = load_case(shared / f"cases/{name}.yaml")
    assert from_file == parse_case(getattr(field_like, name)() | {"name": from_file.name})


def test_the_turbines_record_gives_what_our_spectrum_of_it_gives(shared):
    cases = load_case(shared / "cases/wind_turbine.yaml"), parse_case(field_like.wind_turbine())
    from_file, ours = ([mode.failure_probability for mode in assess(case).modes] for case in cases)
    assert from_file[:2] + from_file[4:] == pytest.approx(ours[:2] + ours[4:], rel=0.005, abs=1e-9)
    # The record reverses by 0.3 % of its top torque, and our spectrum does not. That weakens a root by 0.1 %.
    assert all(
        without < reversing < 1.03 * without for reversing, without in zip(from_file[2:4], ours[2:4], strict=True)
    )


def test_the_file_of_iso_tr_6336_30_gives_the_published_safety_factors(shared):
    modes = rate(load_case(shared / "cases/iso_tr_6336_30_example_1.yaml")).modes
    assert [mode.safety_factor for mode in modes[:2]] == pytest.approx([1.02853, 1.08696], rel=1e-4)
