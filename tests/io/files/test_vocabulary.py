import math

import pytest

from gearlife.io.files.vocabulary import mentions, parse_unit, says_only, split_unit


@pytest.mark.parametrize(
    ("concept", "headings"),
    [
        ("torque", ["LSShftTq", "Wellendrehmoment 2", "Крутящий момент", "Couple", "PAR", "输入扭矩", "ﾄﾙｸ"]),
        ("share", ["Zeitanteil", "DURÉE", "Duree", "Duración", "时间占比", "Ｓｈａｒｅ"]),
        ("hardness", ["Härte", "Ha\u0308rte", "Твёрдость", "Микротвердость", "硬さ"]),
    ],
)
def test_words_in_any_language_case_and_width(concept, headings):
    assert [heading for heading in headings if not mentions(heading, concept)] == []


def test_a_word_is_not_found_inside_another():
    assert not mentions("Parameter", "torque")
    assert not mentions("Summit 3", "total")
    assert says_only("Total:", "total")
    assert not says_only("Total Energies", "total")


@pytest.mark.parametrize(
    ("heading", "name", "unit"),
    [
        ("扭矩（N·m）", "扭矩", "N m"),
        ("トルク【N・m】", "トルク", "N m"),
        ("转速r/min", "转速", "rpm"),
        ("Drehzahl in min⁻¹", "Drehzahl", "rpm"),
        ("Tiefe/µm", "Tiefe", "um"),
        ("Härte HV0,5", "Härte", "HV"),
        ("Torque [kNm] (A)", "Torque (A)", "kN m"),
    ],
)
def test_a_heading_and_its_unit(heading, name, unit):
    found, written = split_unit(heading)
    assert (found, parse_unit(written).name) == (name, unit)


def test_factors_follow_from_the_definitions():
    """NIST Special Publication 811, appendix B."""
    pound_n, foot_m = 0.45359237 * 9.80665, 0.3048
    expected = {"lb-ft": pound_n * foot_m, "kip in": 1e3 * pound_n * foot_m / 12, "hp": 550 * pound_n * foot_m}
    expected |= {"CV": 75 * 9.80665, "rad/s": 30 / math.pi}
    assert {unit: parse_unit(unit).factor for unit in expected} == pytest.approx(expected, rel=1e-14)
