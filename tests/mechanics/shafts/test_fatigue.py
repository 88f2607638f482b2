"""The criteria, the probability and the least diameter. validation/shafts.py holds the paper's printed figures."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife.analyses.shaft.check import check_shaft
from gearlife.errors import InputError
from gearlife.io.shaft_reading import parse_shaft
from validation.shafts import EXAMPLE

CRITERIA = ("soderberg", "goodman", "gerber", "asme")


def checked(section=None, **keys):
    return check_shaft(parse_shaft({**EXAMPLE, **keys, "sections": [{**EXAMPLE["sections"][0], **(section or {})}]}))


def one(section=None, **keys):
    return checked(section, **keys).sections[0]


def test_the_papers_example_with_exact_constants():
    """Recomputed with 32/pi and no rounding. These are not the printed 1.834 and 2.291, which we do not reproduce."""
    section = one()
    safety = section.safety_factors
    assert section.endurance_limit_mpa == pytest.approx(226.6, abs=0.05)
    assert (safety.goodman, safety.gerber, safety.static) == pytest.approx((1.849, 2.312, 3.061), abs=6e-4)


@given(st.floats(10, 3000), st.floats(10, 3000))
def test_each_factor_puts_the_stresses_on_its_line(torque_nm, bending_nm):
    """Equations 3 to 6 of Syromyatnikov et al. 2019."""
    section = one({"torque_nm": torque_nm, "bending_nm": bending_nm})
    n, a, m = (
        section.safety_factors,
        section.stress_amplitude_mpa / section.endurance_limit_mpa,
        section.mean_stress_mpa,
    )
    assert n.soderberg * (a + m / 650) == pytest.approx(1)
    assert n.goodman * (a + m / 900) == pytest.approx(1)
    assert n.gerber * a + (n.gerber * m / 900) ** 2 == pytest.approx(1)
    assert (n.asme * a) ** 2 + (n.asme * m / 650) ** 2 == pytest.approx(1)


@pytest.mark.parametrize("criterion", CRITERIA)
@pytest.mark.parametrize("bore_mm", [0, 30])
def test_at_the_least_diameter_the_target_is_just_met(criterion, bore_mm):
    section, keys = {"bending_nm": 2500, "bore_mm": bore_mm}, {"criterion": criterion, "target_reliability": 0.999}
    sized = one({**section, "diameter_mm": one(section, **keys).minimum_diameter_mm}, **keys)
    assert getattr(sized.safety_factors, criterion) == pytest.approx(1)
    assert sized.failure_probability == pytest.approx(0.001, rel=1e-6)
    assert sized.passes
    assert not one({**section, "diameter_mm": sized.diameter_mm - 0.01}, **keys).passes


def test_yield_sets_the_diameter_where_torsion_leads():
    least_mm = one({"bending_nm": 0}, required_safety_factor=2).minimum_diameter_mm
    assert least_mm == pytest.approx((2 * np.sqrt(3) * 16 * 2.05 * 1380e3 / (np.pi * 650)) ** (1 / 3))


def test_the_probability_agrees_with_a_count():
    section = one({"diameter_mm": 39}, target_reliability=0.5)
    limits_mpa = np.random.default_rng(1).normal(1, 0.08, 200_000) * section.endurance_limit_mpa
    failed = section.stress_amplitude_mpa / limits_mpa + section.mean_stress_mpa / 900 > 1
    assert 0.05 < section.failure_probability == pytest.approx(failed.mean(), rel=0.02)
    assert one({"diameter_mm": 39}).failure_probability == pytest.approx(section.failure_probability)


def test_a_bore_raises_the_stress_by_the_section_modulus():
    assert one({"bore_mm": 25}).mean_stress_mpa == pytest.approx(one().mean_stress_mpa * 16 / 15)


def test_signs_of_moments_do_not_matter():
    assert one({"torque_nm": -1380, "bending_nm": [-290, 280]}) == one()


def test_a_section_without_load_has_no_factors():
    section = one({"torque_nm": 0, "bending_nm": 0})
    assert set(section.safety_factors.model_dump().values()) == {None}
    assert (section.minimum_diameter_mm, section.failure_probability, section.passes) == (None, 0, True)


def test_torsion_beyond_the_ultimate_strength_fails_for_certain():
    assert one({"diameter_mm": 20, "bending_nm": 0}).failure_probability == 1


@given(st.sampled_from(CRITERIA), st.floats(1, 5000), st.floats(-1e9, 1e9), st.floats(-1e9, 1e9), st.floats(0, 0.97))
def test_any_accepted_section_has_a_finite_answer(criterion, diameter_mm, torque_nm, bending_nm, bore_share):
    sizes = {"diameter_mm": diameter_mm, "bore_mm": bore_share * diameter_mm}
    section = one({**sizes, "torque_nm": torque_nm, "bending_nm": bending_nm}, criterion=criterion)
    assert 0 <= section.failure_probability <= 1
    assert section.passes == ((section.minimum_diameter_mm or 0) <= diameter_mm)


@pytest.mark.parametrize(
    ("section", "keys", "codes"),
    [
        ({}, {}, []),
        ({"diameter_mm": 32}, {}, ["shaft_yields"]),
        ({"diameter_mm": 300}, {}, ["size_range"]),
        ({"k_tau": None}, {}, ["no_notch_factor"]),
        ({"k_tau": None, "torque_nm": 0}, {}, []),
        ({}, {"temperature_c": 400}, ["temperature_range"]),
        ({}, {"temperature_c": -40}, ["temperature_range"]),
    ],
)
def test_warnings(section, keys, codes):
    assert [note.code for note in checked(section, **keys).warnings] == codes


@pytest.mark.parametrize(
    ("section", "keys", "key", "words"),
    [
        ({}, {"yield_strength_mpa": 950}, "yield_strength_mpa", "swapped"),
        ({}, {"finish": "polished"}, "finish", "ground"),
        ({}, {"target_reliability": 99}, "target_reliability", "below 1"),
        ({"bending_nm": [1, 2, 3]}, {}, "sections.1.bending_nm", "two planes"),
        ({"bending_nm": float("nan")}, {}, "sections.1.bending_nm", "finite"),
        ({"bending_nm": None}, {}, "sections.1.bending_nm", "missing"),
        ({"bore_mm": 50}, {}, "sections.1.bore_mm", "no wall"),
        ({"position_mm": 5}, {}, "sections.1.diameter_mm", "keep one"),
        ({"k_sigm": 2}, {}, "sections.1.k_sigm", "k_sigma"),
    ],
)
def test_refusals(section, keys, key, words):
    with pytest.raises(InputError, match=words) as refusal:
        checked(section, **keys)
    assert refusal.value.key == key
