"""No analysis counts on two gears or on six modes: they follow the gearbox's own list."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from gearlife import assess, case_report, parse_case, parse_fleet, rate, screen
from gearlife.estimator.kernel import Kernel
from gearlife.population import gearbox as building
from gearlife.population import stages
from tests.builders import NO_INPUT_SCATTER, case_dict

CASE = case_dict(**NO_INPUT_SCATTER, load__torque_nm=5200, analysis__samples=1024, analysis__method="interference")


@pytest.fixture
def odd_gearboxes(monkeypatch):
    """Three like wheels, and five modes in another order."""
    part, modes = stages._part, building._modes_of
    monkeypatch.setattr(stages, "_part", lambda *of: replace(part(*of), count=3 if of[2] == "wheel" else 1))
    monkeypatch.setattr(building, "_modes_of", lambda *of: list(modes(*of))[-2::-1])


def closed_form(result):
    """With only material scatter, a mode survives with Phi(ln S / s), to the power of its number of parts."""
    safety = [mode.safety_factor for mode in rate(parse_case(CASE)).modes]
    scatter, counts = np.array([(m.strength_scatter, 3 if m.gear == "wheel" else 1) for m in result.modes]).T
    return stats.norm.cdf(np.log(safety) / scatter) ** counts


@pytest.mark.usefixtures("odd_gearboxes")
def test_an_assessment_and_its_report_follow_the_modes():
    result = assess(parse_case(CASE))
    survival = closed_form(result)
    assert [mode.mode for mode in result.modes] == ["deep_contact", "bending", "bending", "pitting", "pitting"]
    assert [mode.reliability for mode in result.modes] == pytest.approx(survival, rel=1e-9)
    assert result.system.reliability == pytest.approx(survival.prod(), rel=1e-9)
    assert 0.01 < result.modes[3].failure_probability < 0.99
    at_life = result.curves.hours.index(CASE["life_hours"])
    assert result.modes[3].curve[at_life + 1] < result.modes[3].reliability < result.modes[3].curve[at_life - 1]
    assert "wheel deep contact" not in case_report(parse_case(CASE), result)


@pytest.mark.usefixtures("odd_gearboxes")
def test_a_fleet_follows_the_modes():
    fleet = {"templates": {"a": CASE}, "gearboxes": [{"id": "new"}], "horizon_hours": CASE["life_hours"]}
    (gearbox,), result = screen(parse_fleet(fleet), workers=1).gearboxes, assess(parse_case(CASE))
    assert gearbox.risk == pytest.approx(1 - closed_form(result).prod(), rel=1e-6)
    assert [mode.in_words() for mode in gearbox.modes] == [mode.in_words() for mode in result.modes]
    assert [mode.risk / gearbox.risk for mode in gearbox.modes] == pytest.approx(
        [mode.share for mode in result.modes], abs=0.02
    )


@pytest.mark.parametrize("count", [1, 4])
def test_the_kernel_of_like_parts_is_that_of_the_weakest(count):
    kernel, margins = Kernel(0.1, count), np.array([-0.1, 0.05, 0.2])
    weakest = np.random.default_rng(1).normal(0, 0.1, (count, 200_000)).min(axis=0)
    probability = kernel.failure_probability(margins)
    assert probability == pytest.approx((margins[:, None] + weakest < 0).mean(axis=1), abs=0.004)
    assert kernel.margin_failing(probability) == pytest.approx(margins)
    assert kernel.margin_surviving(kernel.log_survival(margins)) == pytest.approx(margins)
