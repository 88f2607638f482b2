"""With fixed load factors, root stress is in proportion to torque, severity and K_A. If those are lognormal, the margin
is a sum of normal terms, and Var(E[failure | u]) is a bivariate normal integral whose correlation is the share of the
margin's variance in u."""

from itertools import permutations
from math import exp, expm1, log, pi, sqrt

import numpy as np
import pytest
from scipy import integrate, special

from gearlife import parse_case, rate
from gearlife.analyses.advice.sensitivity import sensitivities_of
from gearlife.analyses.assessment.assessing import outline
from gearlife.population.gearbox import gearbox_of
from gearlife.result.parts import Failure
from tests.builders import NO_INPUT_SCATTER, case_dict

WHEEL_BENDING = Failure(stage=1, gear="wheel", mode="bending")
PINION_BENDING = Failure(stage=1, gear="pinion", mode="bending")
SCATTER = "analysis.strength_scatter.bending"
RARE_OVERLOAD = [{"torque_nm": 1700, "share": 1}, {"torque_nm": 9000, "share": 2e-5}]
ONE_WEAK_ROOT = {
    **NO_INPUT_SCATTER,
    "stage__factors": dict.fromkeys(("k_v", "k_h_beta", "k_h_alpha", "k_f_beta", "k_f_alpha"), 1),
    "pinion__bending_limit_mpa": 2500,
    "wheel__bending_limit_mpa": 100,
}


def lognormal(median, log_sd):
    mean = median * exp(log_sd**2 / 2)
    return {"distribution": "lognormal", "mean": mean, "sd": mean * sqrt(expm1(log_sd**2))}


def linear_case(beta, sds):
    rating = rate(parse_case(case_dict(**ONE_WEAK_ROOT, load__torque_nm=100, load__application_factor=2)))
    torque_nm = 100 * exp(log(rating.modes[3].safety_factor) - beta * sqrt(sum(sd**2 for sd in sds.values())))
    return parse_case(
        case_dict(
            **ONE_WEAK_ROOT,
            load__torque_nm=lognormal(torque_nm, sds["load.torque_nm"]),
            load__severity=lognormal(1, sds["load.severity"]),
            load__application_factor=lognormal(2, sds["load.application_factor"]),
            analysis__strength_scatter={"pitting": 0, "bending": sds.get(SCATTER, 0), "deep_contact": 0},
        )
    )


def explained(beta, sds, keys):
    """Var(E[failure | keys]) / Var(failure), by Sheppard's integral."""
    correlation = sum(sds[key] ** 2 for key in keys) / sum(sd**2 for sd in sds.values())
    integral, _ = integrate.quad(
        lambda t: exp(-(beta**2) / (1 + np.sin(t))), 0, np.arcsin(min(correlation, 1)), epsabs=0
    )
    return integral / (2 * pi) / (special.ndtr(beta) * special.ndtr(-beta))


def shapley(beta, sds, key):
    befores = [order[: order.index(key)] for order in permutations(sds)]
    return np.mean([explained(beta, sds, [*before, key]) - explained(beta, sds, before) for before in befores])


@pytest.mark.parametrize(("beta", "scatter"), [(2.3, 0.1), (0.3, 0.1), (-2.5, 0.1), (5, 0.06), (2.3, 0), (4.5, 0)])
def test_all_three_indices_match_the_closed_form(beta, scatter):
    sds = {"load.torque_nm": 0.15, "load.severity": 0.08, "load.application_factor": 0.03}
    sds |= {SCATTER: scatter} if scatter else {}
    case = linear_case(beta, sds)
    if scatter and beta < 3:
        assert outline(case).system.failure_probability == pytest.approx(special.ndtr(-beta), rel=0.02)

    found = sensitivities_of(gearbox_of(case), WHEEL_BENDING)

    for sensitivities in (found.system, found.leading_mode):
        assert [each.input for each in sensitivities] == sorted(sds, key=sds.get, reverse=True)
        assert sum(each.share for each in sensitivities) == pytest.approx(1)
        for each in sensitivities:
            others = [key for key in sds if key != each.input]
            assert each.share == pytest.approx(shapley(beta, sds, each.input), abs=0.02)
            assert each.first_order == pytest.approx(explained(beta, sds, [each.input]), abs=0.03)
            assert each.total == pytest.approx(1 - explained(beta, sds, others), abs=0.03)


@pytest.mark.parametrize(
    ("cliff", "key"),
    [
        ({"pinion__case_depth_mm": {"distribution": "normal", "mean": 1, "sd": 0.23}}, "stages.1.pinion.case_depth_mm"),
        (
            {"load__torque_nm": None, "load__spectrum": RARE_OVERLOAD, "analysis__method": "interference"},
            "load.spectrum",
        ),
    ],
)
def test_a_rare_cliff_beside_a_gentle_slope_has_the_largest_share(cliff, key):
    case = parse_case(case_dict(**{"analysis__standard": "iso", "load__torque_nm": 1700} | cliff))
    largest = sensitivities_of(gearbox_of(case), Failure(stage=1, gear="pinion", mode="deep_contact")).system[0]
    assert (largest.input, largest.total) == (key, pytest.approx(1, abs=0.01))
    assert largest.share > 0.5


def test_a_mode_owes_nothing_to_the_inputs_of_other_modes():
    case = parse_case(case_dict(load__torque_nm=3500, analysis__strength_scatter={"pitting": 0.08}))
    found = sensitivities_of(gearbox_of(case), PINION_BENDING)
    system, mode = ({each.input: each for each in shares} for shares in (found.system, found.leading_mode))

    assert system["analysis.strength_scatter.pitting"].share > 0.1
    assert mode["analysis.strength_scatter.pitting"].share == mode["stages.1.wheel.case_depth_mm"].share == 0
    assert found.leading_mode[0].input == SCATTER
    assumed = {key for key, each in system.items() if each.assumed}
    assert assumed == {SCATTER, "analysis.strength_scatter.deep_contact", "stages.1.misalignment.manufacturing_um"}


def test_under_damage_the_torque_is_no_uncertain_input():
    spectrum = [{"torque_nm": 3500, "share": 1}, {"torque_nm": 2000, "share": 3}]
    for method, has_torque in (("interference", True), ("damage", False)):
        data = case_dict(**NO_INPUT_SCATTER, load={"spectrum": spectrum, "speed_rpm": 500}, analysis__method=method)
        found = sensitivities_of(gearbox_of(parse_case(data)), PINION_BENDING)
        assert found.system
        assert ("load.spectrum" in [each.input for each in found.system]) == has_torque
