import copy

import pytest

from gearlife import InputError, parse_case
from gearlife.case.keys import check_key, value_at, with_keys
from tests.builders import case_dict

DEPTH = "stages.1.pinion.case_depth_mm"


def test_a_key_is_set_in_a_copy_even_where_yaml_shares_a_block():
    data = case_dict()
    data["stages"][0]["wheel"]["case_depth_mm"] = data["stages"][0]["pinion"]["case_depth_mm"]
    before = copy.deepcopy(data)
    changed = with_keys(data, {f"{DEPTH}.max": 1.5, "analysis.seed": 3})
    assert data == before
    assert value_at(changed, DEPTH) == {"min": 0.8, "max": 1.5}
    assert value_at(changed, "stages.1.wheel.case_depth_mm.max") == 1.2
    assert parse_case(changed).analysis.seed == 3
    assert value_at(data, "analysis.seed") is value_at(data, "stages.2.module_mm") is None


def test_one_form_drops_its_rivals():
    rows = [{"torque_nm": 900, "share": 1}]
    changed = with_keys(case_dict(), {"stages.1.wheel.core_hardness_hrc": 35, "load.spectrum": rows})
    assert changed["load"] == {"speed_rpm": 500, "spectrum": rows}
    assert "core_hardness_hv" not in changed["stages"][0]["wheel"]
    back = with_keys(changed, {"stages.1.wheel.core_hardness_hv": 300, "load.torque_nm": 5})
    assert back["load"] == {"speed_rpm": 500, "torque_nm": 5}
    assert "core_hardness_hrc" not in back["stages"][0]["wheel"]


def test_rivals_given_together_are_refused():
    both = {"stages.1.wheel.core_hardness_hrc": 35, "stages.1.wheel.core_hardness_hv": 300}
    with pytest.raises(InputError, match="keep one"):
        parse_case(with_keys(case_dict(), both))
    with pytest.raises(InputError, match="keep one"):
        with_keys(case_dict(), {DEPTH: 1.0, f"{DEPTH}.max": 1.1})


def test_a_new_law_is_not_cut_off_by_the_old_tolerance():
    law = {"distribution": "normal", "mean": 0.5, "sd": 0.2}
    for names in (list(law), list(law)[::-1]):
        assert value_at(with_keys(case_dict(), {f"{DEPTH}.{name}": law[name] for name in names}), DEPTH) == law
    uniform = with_keys(case_dict(), {f"{DEPTH}.distribution": "uniform"})
    assert value_at(uniform, DEPTH) == {"distribution": "uniform", "min": 0.8, "max": 1.2}


@pytest.mark.parametrize(
    ("key", "mend"),
    [
        ("load.severty", "did you mean load.severity"),
        ("stages.2.pinon.teeth", "did you mean stages.2.pinion.teeth"),
        ("case_depth_mm", f"did you mean {DEPTH}"),
        ("load.file.pth", "did you mean load.file.path"),
        ("stages.0.module_mm", "counted from 1"),
        ("stages.².module_mm", "counted from 1"),
        ("", "not a known key"),
    ],
)
def test_an_unknown_key_is_named_with_its_mend(key, mend):
    with pytest.raises(InputError, match=mend) as caught:
        check_key(key)
    assert caught.value.key == key


def test_a_stage_that_the_case_lacks_is_refused():
    with pytest.raises(InputError, match="has 1 under stages"):
        with_keys(case_dict(), {"stages.2.module_mm": 4})
