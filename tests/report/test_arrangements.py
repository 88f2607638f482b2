"""Planetary stages, idlers and through-hardened gears in the report, the plots and the terminal."""

from typing import get_args

import pytest

from gearlife import assess, case_report, parse_case, rate, sweep
from gearlife.examples import example_case
from gearlife.report import factor_rows, style
from gearlife.result import words
from gearlife.result.codes import Code
from gearlife.result.parts import Failure, GearName
from gearlife_api.cli.advice_view import show_sweep
from gearlife_api.cli.rating_view import show_rating
from tests.builders import PLANETARY, STAGE, WITH_IDLER, case_dict, planetary_dict
from tests.report.reading import Page

SOFT = {"face_width_mm": 60, "treatment": "through_hardened", "surface_hardness_hb": 300}


def report_of(data):
    case = parse_case(data | {"analysis": {"samples": 256}})
    page = Page(case_report(case, assess(case)))
    page.assert_self_contained()
    return page, rate(case)


def test_the_report_rates_both_meshes_of_a_planetary_stage():
    page, rating = report_of(planetary_dict(**{"1.fixed": "sun", "1.load_sharing.factor": 1.2}))
    rows = page.rows["rating"]
    assert ["surface hardness", "650 to 750 HV", "650 to 750 HV", "290 to 330 HB"] in rows
    assert ["top ring torque, N m", "4000"] in rows
    assert rows.count(["load sharing", "Kγ", "1.200", "1.200"]) == 4
    stresses = [cell for row in rows if row[0] == "stress, MPa" for cell in row[1:]]
    assert stresses == [f"{mode.stress_mpa:.1f}" for mesh in rating.stages[0].meshes for mode in mesh.modes]
    assert "any of the 3 planets" in page.prose


def test_a_gearbox_without_a_hardened_layer_has_no_depth_section():
    soft = STAGE | {"pinion": SOFT | {"teeth": 21}, "wheel": SOFT | {"teeth": 90, "internal": True}}
    page, _ = report_of(case_dict(stages=[soft], load__torque_nm=600))
    assert "depth" not in [heading["id"] for heading in page.all("h2")]
    assert ["Gear", "pinion", "wheel, internal"] in page.rows["rating"]
    assert "deep contact" not in page.texts["figcaption"].lower()


def test_the_terminal_lists_a_gear_in_each_of_its_meshes(capsys):
    rating = rate(parse_case(case_dict(stages=[WITH_IDLER, PLANETARY | {"fixed": "sun"}], load__torque_nm=900)))
    show_rating(rating)
    lines = capsys.readouterr().out.splitlines()
    for gear, stage in zip(("idler", "planet"), rating.stages, strict=True):
        modes = [mode for mesh in stage.meshes for mode in mesh.modes if (mode.gear, mode.mode) == (gear, "pitting")]
        shown = [line.split()[2] for line in lines if line.startswith(f"{gear} pitting")]
        assert shown == [f"{mode.stress_mpa:.1f}" for mode in modes] and len(set(shown)) == 2
    assert any("rpm on the ring" in line for line in lines) and "K_gamma is 1.100" in " ".join(" ".join(lines).split())


def test_a_sweep_of_three_gears_shows_every_mode_over_two_tables(capsys):
    swept = sweep(parse_case(planetary_dict(**{"analysis.samples": 256})), "load.torque_nm", [9000])
    show_sweep(swept)
    first, second = (line.split() for line in capsys.readouterr().out.splitlines() if line.startswith("9000"))
    assert " ".join(first[1:] + second[1:]).endswith(" ".join(map(words.probability, swept.points[0].modes)))


@pytest.mark.parametrize("gears", [("pinion", "idler", "wheel"), ("sun", "planet", "ring")])
def test_a_stages_gears_differ_without_colour(gears):
    failures = [Failure(stage=1, gear=gear, mode="pitting") for gear in gears]
    lines = [style.mode_line(failure) for failure in failures]
    assert len({line["linestyle"] for line in lines}) == 3
    assert len({(line["fillstyle"], line["markerfacecolor"]) for line in lines}) == 3
    assert len({style.mode_bar(failure)["hatch"] for failure in failures}) == 3


def test_gears_that_look_alike_share_their_label():
    failures = [Failure(stage=1, gear=gear, mode="pitting") for gear in get_args(GearName)]
    labels = {style.legend_label(failure, failures) for failure in failures}
    assert labels == {"pinion or sun pitting", "idler or planet pitting", "wheel or ring pitting"}


@pytest.mark.parametrize(("name", "unavoidable"), [("pump", set()), ("wind", {Code.STIFFNESS_RANGE})])
def test_the_examples_rate_cleanly_and_every_factor_has_a_name(name, unavoidable):
    rating = rate(example_case(name))
    assert {note.code for note in rating.warnings} == unavoidable
    assert not [row.name for row in factor_rows(rating.standard, rating.modes) if "_" in row.name]


def test_the_wind_example_has_the_published_speeds_and_contact_ratios():
    """From the KISSsoft reports that the example names."""
    stages = rate(example_case("wind")).stages
    assert [stage.pinion_speed_rpm for stage in stages] == pytest.approx([1165.9, 294.5, 47.8], abs=0.05)
    ratios = [mesh.transverse_contact_ratio for stage in stages for mesh in stage.meshes or [stage]]
    assert ratios == pytest.approx([1.463, 1.370, 1.618, 1.115, 1.278], abs=5e-4)
