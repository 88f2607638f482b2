"""The example of ISO/TR 6336-30 beyond its published figures, which are in validation/iso.py."""

import pytest

import gearlife
from validation.iso import tr_example


def modes_of(rating, mode):
    return [each for each in rating.modes if each.mode == mode]


def test_a_stated_limit_and_another_layer_give_the_published_pitting():
    """The example states its contact limit, and gives no case depth."""
    data = tr_example().model_dump(mode="json", exclude_unset=True)
    for gear in ("pinion", "wheel"):
        data["stages"][0][gear] |= {"contact_limit_mpa": 1500, "case_depth_mm": 1.2}
    pitting = modes_of(gearlife.rate(gearlife.parse_case(data)), "pitting")
    found = [figure for mode in pitting for figure in (mode.stress_mpa, mode.strength_mpa)]
    assert found == pytest.approx([1301.35, 1338.48, 1301.35, 1414.53], rel=1e-4)


def test_2019_edition_against_2006_by_hand():
    """eps_alphan = 1.5495 / cos^2(14.825 deg) = 1.658, so f_eps = 0.7766, and 1 / cos^3(15.8 deg) = 1.1225."""
    old, new = (gearlife.rate(tr_example(standard)) for standard in ("iso-2006", "iso"))
    old_root, new_root = (modes_of(rating, "bending")[0].factors for rating in (old, new))
    assert new_root["y_f"] / old_root["y_f"] == pytest.approx(0.7766, rel=3e-4)
    assert new_root["y_beta"] / old_root["y_beta"] == pytest.approx(1.1225, rel=1e-4)
    assert modes_of(new, "pitting")[0].factors["z_bd"] == pytest.approx(1.07**0.5)
