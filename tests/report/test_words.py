"""Figures in words: no more digits than the interval supports, and bounds that stay bounds."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife import assess, parse_case
from gearlife.report import typeset
from gearlife.result import words
from gearlife.result.assessment import DamageShare, Estimate
from tests.builders import case_dict


def estimate(probability, low, high, resolved=True):
    return Estimate(
        reliability=1 - probability, failure_probability=probability, interval=(low, high), resolved=resolved
    )


@given(st.floats(-11, -0.31), st.floats(-6, -0.1))
def test_only_the_last_printed_digit_is_in_doubt_and_the_printed_interval_covers(log_probability, log_error):
    probability, half_width = 10**log_probability, 10 ** (log_probability + log_error)
    ours = estimate(probability, probability - half_width, probability + half_width)
    printed = Decimal(words.probability(ours))
    last_place = 10.0 ** printed.as_tuple().exponent
    assert half_width < 10.001 * last_place
    assert abs(float(printed) - probability) <= 0.501 * last_place
    low, high = map(float, words.interval(ours).split(".."))
    assert low <= ours.interval[0] * (1 + 1e-9)
    assert high >= ours.interval[1] * (1 - 1e-9)


def test_nothing_is_rounded_to_the_safe_side_of_a_limit():
    bound = estimate(1e-7, 0, 1.81e-4, resolved=False)
    assert (words.probability(bound), words.reliability(bound)) == ("< 1.9e-4", "above 0.99981")
    assert words.reliability(estimate(1e-15, 9e-16, 2e-15)) == "above 0.999999999"
    assert [words.safety_factor(value) for value in (0.9999, 1, 0.456)] == ["0.99", "1.00", "0.46"]


def test_the_damage_source_counts_every_speed_at_the_torque_that_it_names():
    result = assess(parse_case(case_dict(analysis__samples=256)))
    levels = [
        DamageShare(torque_nm=torque_nm, speed_rpm=speed_rpm, cycle_share=cycles, damage_share=damage)
        for torque_nm, speed_rpm, cycles, damage in ((1219, 10, 0.1, 0.85), (1219, 20, 0.2, 0.1), (600, 10, 0.7, 0.05))
    ]
    modes = [mode.model_copy(update={"damage_by_load": levels}) for mode in result.modes]
    assert words.damage_source(result.model_copy(update={"modes": modes})).startswith(
        "Torques of 1210 N m and above make 30 % of the cycles and 95 % of the damage"
    )


@pytest.mark.parametrize(
    ("text", "printed"),
    [("9.60e-8..0.00110", "9.60×10⁻⁸ – 0.00110"), ("0.9999862", "0.9999862"), ("at 20000 h", "at 20\u202f000 h")],
)
def test_typesetting_changes_no_digit(text, printed):
    assert typeset.figures(text) == printed


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (0, "0"),
        (-0.0, "0"),
        (-12.5, "−12.5"),
        (1e-5, "10⁻⁵"),
        (2.1e7, "2.1×10⁷"),
        (999_999.9, "10⁶"),
        (11e-9, "1.1×10⁻⁸"),
    ],
)
def test_numbers(value, printed):
    assert typeset.number(value) == printed


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [((0.996,), "0.99"), ((1.004,), "1.00"), ((0.9996, 3), "0.999"), ((1.4999, 3, 1.5), "1.499"), ((1.256,), "1.26")],
)
def test_a_safety_factor_is_never_rounded_up_to_the_required_one(arguments, shown):
    assert words.safety_factor(*arguments) == shown
