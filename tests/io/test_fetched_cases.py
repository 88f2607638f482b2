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
    assert from_file == pytest.approx(ours, rel=0.005, abs=1e-9)


def test_the_file_of_iso_tr_6336_30_gives_the_published_safety_factors(shared):
    modes = rate(load_case(shared / "cases/iso_tr_6336_30_example_1.yaml")).modes
    assert [mode.safety_factor for mode in modes[:2]] == pytest.approx([1.02853, 1.08696], rel=1e-4)
