"""A load given by its power acts as the torque T = P / omega."""

import math

import pytest

from gearlife import Case, InputError, assess, case_report, parse_case, rate, sweep
from gearlife.analyses.advice.inputs import uncertain_inputs
from gearlife.case.keys import with_keys
from gearlife.population.gearbox import gearbox_of
from tests.builders import case_dict

KW_PER_NM = 500 * 2 * math.pi / 60 / 1000
POWER = {"min": 2000 * KW_PER_NM, "max": 2800 * KW_PER_NM}


def case_of(load, **more):
    return parse_case(case_dict(load={"speed_rpm": 500} | load, analysis__samples=256, **more))


def failures(case):
    return [mode.failure_probability for mode in assess(case).modes]


@pytest.mark.parametrize("method", ["interference", "damage"])
def test_an_uncertain_power_acts_as_its_torque(method):
    by_power = case_of({"power_kw": POWER}, analysis__method=method)
    by_torque = case_of({"torque_nm": {"min": 2000, "max": 2800}}, analysis__method=method)
    assert failures(by_power) == pytest.approx(failures(by_torque), rel=1e-6, abs=0)


def test_power_is_the_same_on_either_shaft():
    slow = case_of({"power_kw": 100, "speed_rpm": -500 * 21 / 67, "shaft": "slow"})
    assert rate(slow).stages[0].pinion_torque_nm == pytest.approx(100 / KW_PER_NM)


def test_each_row_of_a_spectrum_has_its_own_speed_and_form():
    rows = [{"power_kw": 2400 * KW_PER_NM, "share": 1}, {"power_kw": -500 * KW_PER_NM, "speed_rpm": 250, "share": 2}]
    rows += [{"torque_nm": 900, "share": 3}, {"power_kw": 0, "speed_rpm": 0, "share": 1}]
    case = case_of({"spectrum": rows})
    assert [case.load.torque_of(row) for row in case.load.spectrum] == pytest.approx([2400, -1000, 900, 0])
    assert gearbox_of(case).load.levels.torque_nm == pytest.approx([900, -1000, 2400])
    assert Case.model_validate_json(case.model_dump_json()) == case
    assert case.model_dump()["load"]["spectrum"][2] == {"torque_nm": 900, "speed_rpm": None, "share": 3}


@pytest.mark.parametrize(
    ("load", "key", "words"),
    [
        ({"power_kw": 5, "torque_nm": 5}, "load.torque_nm", "together with power_kw"),
        ({"power_kw": 5, "speed_rpm": 0}, "load.speed_rpm", "at which power_kw acts"),
        ({"power_kw": 0}, "load.power_kw", "no torque"),
        ({"spectrum": [{"power_kw": 5, "speed_rpm": 0, "share": 1}]}, "load.spectrum.1.power_kw", "speed of 0"),
        ({"spectrum": [{"power_kw": 5, "torque_nm": 5, "share": 1}]}, "load.spectrum.1.torque_nm", "keep one"),
        ({"spectrum": [{"power_hp": 5, "share": 1}]}, "load.spectrum.1.power_hp", "convert"),
    ],
)
def test_a_power_that_gives_no_one_torque_is_refused(load, key, words):
    with pytest.raises(InputError, match=words) as raised:
        case_of(load)
    assert raised.value.key == key


def test_keys_sweeps_advice_and_the_report_know_the_power():
    assert with_keys(case_dict(), {"load.power_kw": 90})["load"] == {"speed_rpm": 500, "power_kw": 90}
    rows = case_dict(load={"spectrum": [{"torque_nm": 1, "share": 1}]})
    assert with_keys(rows, {"load.spectrum.1.power_kw": 9})["load"]["spectrum"] == [{"power_kw": 9, "share": 1}]
    case = case_of({"power_kw": {"min": 100, "max": 140}})
    assert sweep(case, "load.power_kw", [60]).points[0].set == {"load.power_kw": {"min": 50, "max": 70}}
    with pytest.raises(InputError, match=r"sweep load\.power_kw"):
        sweep(case, "load.torque_nm", [2000])
    assert uncertain_inputs(gearbox_of(case))[0].key == "load.power_kw"
    assert "<dt>Power, kW</dt><dd>100 to 140, at 500 rpm" in case_report(case, assess(case))
