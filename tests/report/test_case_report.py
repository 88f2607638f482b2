"""The report on one gearbox, read as a browser would."""

import base64
import csv
import hashlib
import io
from xml.etree import ElementTree

import pytest

from gearlife import InputError, advise, assess, load_case, parse_case, rate
from gearlife.case.distributions import Tolerance
from gearlife.examples import example_case
from gearlife.report import advice_report, case_report, curves_csv, typeset
from gearlife.report.case_text import case_yaml
from gearlife.report.cross_checks import check_words
from gearlife.report.factors import factor_rows
from gearlife.result import words
from tests.builders import NO_INPUT_SCATTER, NO_MATERIAL_SCATTER, STAGE, case_dict
from tests.report.reading import HOSTILE, Page, content_of

SPECTRUM = [
    {"torque_nm": 3600, "speed_rpm": 200, "share": 1},
    {"torque_nm": 2800, "speed_rpm": 400, "share": 2},
    {"torque_nm": -900, "speed_rpm": 1000, "share": 1},
]


def shown(text):
    return " ".join(typeset.figures(text).split())


def report_on(**overrides):
    case = parse_case(case_dict(**{"analysis__samples": 256} | overrides))
    result = assess(case)
    return case, result, Page(case_report(case, result))


@pytest.fixture
def undrawn(monkeypatch):
    """For a test of the words alone: the plots are made, but drawing them takes most of a report's time."""
    monkeypatch.setattr("gearlife.report.style.figure_bytes", lambda *_: b"")


@pytest.fixture(scope="module")
def ordinary():
    load = {"spectrum": SPECTRUM, "origin": {"description": HOSTILE, "warnings": [HOSTILE]}}
    case = parse_case(case_dict(name=HOSTILE, load=load, analysis={"samples": 1024, "seed": 5}))
    result, advice = assess(case), advise(case)
    return case, result, advice, Page(case_report(case, result, advice))


def test_it_opens_with_the_verdict_and_tabulates_the_results_own_figures(ordinary):
    _, result, _, page = ordinary
    assert shown(f"{words.verdict(result)} {words.first_failure(result)}") in page.prose[:300]
    _, *modes, system = page.rows["mode-table"]
    for row, mode in zip(modes, result.modes, strict=True):
        figures = (words.interval(mode), words.percent(mode.share), f"{mode.spectrum_safety_factor:.2f}")
        figures += (words.damage_sum(mode.damage_sum), f"{mode.static_safety_factor:.2f}")
        lives = (words.hours(mode.b1_hours), words.hours(mode.b10_hours))
        probability = words.probability(mode) if mode.resolved else "unresolved"
        assert row == [mode.in_words(False), *map(shown, (probability, *figures, *lives))]
    assert system[:3] == ["Whole gearbox", words.probability(result.system), shown(words.interval(result.system))]
    for note in (*result.warnings, *result.assumptions):
        assert note.message in page.prose
    assert (
        f"interference method the whole gearbox's failure probability is {words.probability(result.interference_check)}"
        in page.prose
    )


def test_users_text_stays_text_and_the_file_needs_nothing_else(ordinary):
    page = ordinary[-1]
    page.assert_self_contained()
    assert page.texts["h1"] == HOSTILE
    assert page.texts["title"].startswith(HOSTILE)
    assert len(page.all("img")) == 7
    for image in page.all("img"):
        assert ElementTree.fromstring(content_of(image["src"])).tag.endswith("svg")
    digest = base64.b64encode(hashlib.sha256(page.texts["style"].encode()).digest()).decode()
    (policy,) = (meta["content"] for meta in page.all("meta") if "http-equiv" in meta)
    assert policy.startswith(f"default-src 'none'; img-src data:; style-src 'sha256-{digest}';")


def test_the_printed_input_gives_the_same_result_again(ordinary, tmp_path):
    case, result, _, page = ordinary
    assert page.download("case.yaml").decode() == page.texts["pre"]
    (tmp_path / "case.yaml").write_bytes(page.download("case.yaml"))
    assert load_case(tmp_path / "case.yaml") == case
    assert assess(load_case(tmp_path / "case.yaml")) == result


@pytest.mark.parametrize("name", ["1e3", "0o17", "no", "null", "inf", " a: b #c ", "Привод\n№\t7", "${HOME}", "\u2028"])
def test_any_name_and_any_number_survive_the_printed_input(name, tmp_path):
    case = parse_case(case_dict(name=name, life_hours=0.1 + 0.2, load__severity={"samples": [1e-7, 1, 1 / 3, 2.5]}))
    (tmp_path / "case.yaml").write_text(case_yaml(case), encoding="utf-8")
    assert load_case(tmp_path / "case.yaml") == case


@pytest.mark.parametrize("name", ["hoist", "mixer", "pump", "reducer", "wind"])
def test_the_examples_survive_the_printed_input(name, tmp_path):
    (tmp_path / "case.yaml").write_text(case_yaml(example_case(name)), encoding="utf-8")
    assert load_case(tmp_path / "case.yaml") == example_case(name)


def test_the_rating_factors_and_load_levels_are_there(ordinary):
    case, _, _, page = ordinary
    pinion, wheel = rate(case).modes[:2]
    assert ["face load", "KHβ", *(f"{gear.factors['k_h_beta']:.3f}" for gear in (pinion, wheel))] in page.rows["rating"]
    assert ["strength, MPa", f"{pinion.strength_mpa:.1f}", f"{wheel.strength_mpa:.1f}"] in page.rows["rating"]
    assert ["surface hardness", "650 to 750 HV", "650 to 750 HV"] in page.rows["rating"]
    assert not [row for row in page.rows["rating"] if "_" in row[0]], "a factor has no name"
    # Revolutions are speed times time: 200, 800 and 1000 of 2000.
    levels = [row[:3] for row in page.rows["level-table"][1:]]
    assert levels == [["3600", "200", "10 %"], ["2800", "400", "40 %"], ["−900", "1000", "50 %"]]


def test_the_advice_is_shown_in_the_report_and_alone(ordinary):
    case, _, advice, page = ordinary
    alone = Page(advice_report(case, advice))
    alone.assert_self_contained()
    assert shown(advice.summary[0]) in alone.prose
    assert advice.changes
    for each in (page, alone):
        for row, change in zip(each.rows["advice"][1:], advice.changes, strict=True):
            assert row[1].startswith(change.action)
            assert all(key in row[1] for key in change.set)
            assert row[2:] == [words.reliability(change), "met" if change.reaches_target else "not met"]


def test_the_curves_are_the_results_own_numbers(ordinary):
    _, result, _, page = ordinary
    assert page.download("curves.csv").decode() == curves_csv(result)
    rows = list(csv.DictReader(io.StringIO(curves_csv(result))))
    assert [float(row["hours"]) for row in rows] == result.curves.hours
    assert [float(row["system"]) for row in rows] == result.curves.system
    assert [float(row["stage_1_wheel_bending"]) for row in rows] == result.modes[3].curve
    assert len(rows[0]) == 8


def test_a_result_of_another_case_is_refused(ordinary):
    case, result, advice, _ = ordinary
    with pytest.raises(InputError, match=r"life_hours: is 10, but 2000\.0 in the result"):
        case_report(case.model_copy(update={"life_hours": 10}), result)
    with pytest.raises(InputError, match="name: "):
        case_report(case, result, advice.model_copy(update={"name": "Another"}))


def test_a_stored_result_opens_where_this_version_refuses_its_case(ordinary, undrawn):
    case, result, *_ = ordinary
    old = result.model_copy(update={"analysis": result.analysis.model_copy(update={"version": "0.0.1"})})
    old = old.model_copy(update={"case_digest": None})
    refused = case.load.model_copy(update={"application_factor": Tolerance(min=100, max=200)})
    page = Page(case_report(case.model_copy(update={"load": refused}), old))
    page.assert_self_contained()
    assert "gearlife 0.0.1 computed this result" in page.prose
    assert "This version refuses the case (load.application_factor" in page.prose
    assert len(page.rows["mode-table"]) == 8


def test_a_smoothed_estimate_beyond_its_samples_is_shown_as_a_bound(ordinary):
    mode = ordinary[1].modes[0]

    def without_scatter(probability):
        checks = mode.cross_checks.model_copy(update={"no_material_scatter": probability})
        return check_words(mode.model_copy(update={"cross_checks": checks}), 16_384).no_material_scatter

    # The rule of three: no failure in n bounds the probability at 3/n, which is 1.83e-4.
    assert without_scatter(1e-30) == "< 1.9e-4"
    # A count of 0.01234 in 16,384 is good to 0.0017.
    assert without_scatter(0.01234) == "0.012"


def test_a_gross_overload_of_two_stages_by_iso_and_damage(undrawn):
    analysis = {"analysis__standard": "iso", "analysis__method": "damage"}
    law = {"distribution": "normal", "mean": 20_000, "sd": 9000}
    _, _, page = report_on(stages=[STAGE, STAGE], load__torque_nm=law, **analysis)
    assert "is below 0.001: misses the target" in page.prose
    assert page.rows["mode-table"][7][0] == "stage 2 pinion pitting"
    assert len(page.rows["mode-table"]) == len(page.rows["check-table"]) + 1 == 14
    assert len(page.all("img")) == 8
    assert not [row for row in page.rows["rating"] if "_" in row[0]], "a factor has no name"


def test_a_hundredth_of_the_load_with_no_scatter_at_all_claims_only_a_bound():
    _, _, page = report_on(load__torque_nm=24, **NO_INPUT_SCATTER | NO_MATERIAL_SCATTER)
    page.assert_self_contained()
    # 256 samples without a failure leave 1 - 0.05^(1/256) = 0.0116.
    assert "is above 0.988: the sample is too small to judge the target of 0.99" in page.prose
    assert {tuple(row[1:4]) for row in page.rows["mode-table"][1:-1]} == {("unresolved", "0 – 0.012", "–")}
    assert "There is one load level" in page.prose


def test_every_factor_of_gosts_deep_contact_methods_has_a_name():
    nitrided = {"pinion__treatment": "nitrided", "pinion__case_depth_mm": 0.5, "analysis__deep_contact": "gost"}
    rows = factor_rows("gost", rate(parse_case(case_dict(**nitrided))).modes[4:])
    assert not [row.name for row in rows if "_" in row.name or row.name == "phi"]
    assert {row.values.index("–") for row in rows if "–" in row.values} == {0, 1}


def test_a_met_target_does_not_hide_that_the_damage_method_misses_it(undrawn):
    peak = [{"torque_nm": 7000, "share": 0.003}, {"torque_nm": 1000, "share": 1}]
    _, result, page = report_on(load__torque_nm=None, load__spectrum=peak, analysis={"method": "interference"})
    assert result.verdict == "undecided"
    assert "is undecided: if every gearbox meets the whole range of loads" in page.prose[:400]


def test_a_met_target_does_not_hide_a_failed_rating(undrawn):
    _, result, page = report_on(load__torque_nm=2900, analysis__standard="iso", target_reliability=0.1)
    assert result.verdict == "met"
    assert "The deterministic rating is not passed" in page.prose[:500]
