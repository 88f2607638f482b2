"""The method that a case takes where it states none, and the digest that ties a result to its case."""

import pytest

from gearlife import Case, Fleet, InputError, Result, assess, case_report, parse_case, parse_fleet, screen
from gearlife.case.keys import with_keys
from gearlife.case.model import digest_of
from tests.builders import case_dict
from tests.verdict_cases import INTERFERENCE, rows, spur, spur_dict, steady

SPECTRUM = rows((900, 3), (1500, 1))


def test_the_method_follows_the_load_unless_it_is_stated():
    varied, constant = spur(**SPECTRUM), spur(**steady({"min": 900, "max": 1500}))
    assert (varied.analysis.method, constant.analysis.method) == ("damage", "interference")
    assert constant.model_copy(update={"load": varied.load}).analysis.method == "damage"
    assert Case(**vars(varied) | {"load": constant.load}).analysis.method == "interference"
    assert (
        spur(**steady(900), **INTERFERENCE).model_copy(update={"load": varied.load}).analysis.method == "interference"
    )


@pytest.mark.parametrize("load", [SPECTRUM, steady(900)], ids=["spectrum", "torque"])
@pytest.mark.parametrize("analysis", [{}, {"method": "damage"}, {"method": "interference"}], ids=str)
@pytest.mark.parametrize("leave_out", ["exclude_none", "exclude_defaults", "exclude_unset"])
def test_every_dump_gives_the_method_again(load, analysis, leave_out):
    case = parse_case(case_dict(**load, analysis=analysis))
    assert parse_case(case.model_dump(mode="json", **{leave_out: True})) == case
    assert case.model_dump()["analysis"]["method"] == case.analysis.method


def test_the_digest_is_pinned_and_ignores_defaults():
    data = case_dict(**SPECTRUM)
    stated = with_keys(data, {"analysis.method": "damage", "oil_viscosity_cst": 220, "stages.1.pressure_angle_deg": 20})
    assert (
        digest_of(parse_case(data))
        == digest_of(parse_case(stated))
        == "ad86f949856b5ce89f635306c4caa51c17825b70780a43945e25be8b8f1eb9a5"
    )


def test_a_report_refuses_the_result_of_another_case():
    result = assess(spur(**steady(1500)))
    with pytest.raises(InputError, match="has changed since this result"):
        case_report(spur(**steady(1500), stage__module_mm=6), result)


def test_a_result_without_a_digest_is_matched_by_its_own_method(monkeypatch):
    monkeypatch.setattr("gearlife.report.style.figure_bytes", lambda *_: b"")
    stored = Result.model_validate(assess(spur(**SPECTRUM, **INTERFERENCE)).model_dump(exclude={"case_digest"}))
    assert "method: interference" in case_report(spur(**SPECTRUM), stored)
    with pytest.raises(InputError, match=r"analysis\.method"):
        case_report(spur(**SPECTRUM, analysis__method="damage"), stored)


@pytest.mark.parametrize(
    ("keys", "differences"),
    [
        (steady(1500), ["analysis.method damage where `gearlife run` takes interference", "below_knee haibach"]),
        (SPECTRUM, ["takes analysis.below_knee haibach where `gearlife run` takes standard."]),
        (SPECTRUM | {"analysis__below_knee": "haibach"}, []),
    ],
)
def test_a_fleet_says_where_its_defaults_differ_from_a_single_assessment(keys, differences):
    fleet = parse_fleet({"templates": {"a": spur_dict(**keys)}, "gearboxes": [{"id": "1"}]})
    stored = Fleet.model_validate_json(fleet.model_dump_json())
    said = "".join(note.message for note in screen(stored).assumptions if note.code == "differs_from_run")
    assert bool(said) == bool(differences)
    assert all(difference in said for difference in differences)


def test_a_curve_that_was_not_stated_follows_a_rows_method():
    def risk(keys, row):
        gearboxes = [{"id": "1", "hours": 5000, "set": row}]
        return (
            screen(parse_fleet({"templates": {"a": spur_dict(**steady(2500), **keys)}, "gearboxes": gearboxes}))
            .gearboxes[0]
            .risk
        )

    assert (
        risk(INTERFERENCE, {"analysis.method": "damage"})
        == risk({}, {})
        != risk({"analysis__below_knee": "standard"}, {})
    )
