"""The page in a real browser, against a real service. One file, so that one browser and one service do for all."""

import json
import math

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

import gearlife
from gearlife.examples import example_case, example_text
from gearlife.io.files.documents import parse_document, read_document
from gearlife.result import words
from tests.builders import case_dict
from tests.service import cases, rig

MARKUP = "<img src=x onerror=alert(1)>"
PHONE = (360, 740)
LOG = "Time [s];Motor torque [kNm];Brake torque [kNm];Speed [rpm]\n" + "".join(
    f"{second};{1.1 + 0.3 * math.sin(second / 7):.3f};9;{980 + second % 5}\n" for second in range(1500)
)


def upload_case(page, data):
    page.upload("case-file", "case.json", json.dumps(data))
    page.find("assess")


def quick_case(**overrides):
    return case_dict(analysis__samples=256, **overrides)


def refusals(page):
    """Takes the console's errors, which must all be the browser's own note of a 422."""
    errors = page.console()
    assert all("status of 422" in error for error in errors), errors
    return len(errors)


def fault_at(page, key):
    return page.wait(lambda: page.text(f'[data-key="{key}"] > .fault'))


def test_from_the_empty_page_to_the_report_of_a_case_with_a_load_file(page, site):
    page.click("example-conveyor")
    page.type("case.name", MARKUP)
    page.click("load-as-file")
    page.upload("case.load.file", f"{MARKUP}.csv", LOG)
    assert "choose one" in fault_at(page, "load.file.torque_column")
    page.choose("case.load.file.torque_column", "Brake torque [kNm]")
    page.await_text("9000 N m")
    # No pause follows the second choice: the case must not leave with the first one's spectrum.
    page.choose("case.load.file.torque_column", "Motor torque [kNm]")
    assert f"{MARKUP}.csv" in page.text()
    page.click("assess")
    report = page.report()

    by_hand = parse_document(example_text("conveyor").encode(), "conveyor.yaml") | {"name": MARKUP}
    by_hand["load"] = {"file": {"path": f"{MARKUP}.csv", "torque_column": "Motor torque"}}
    case = gearlife.parse_case(by_hand, folder=page.folder)
    assert gearlife.load_case(page.download("download-case")) == case
    result = gearlife.Result.model_validate_json(page.download("download-result").read_text())
    assert result == site.client().result(page.job_id())
    assert words.reliability(result.system) in report

    assert page.text("h1") == MARKUP and MARKUP in report and MARKUP in page.driver.title
    page.resize(*PHONE)
    assert not page.overflows()
    page.open("#/jobs")
    page.await_text(MARKUP, ".jobs")
    assert page.all("img") == [] and not page.overflows()


@pytest.mark.slow
def test_from_the_empty_page_to_the_report_of_a_fleet(page):
    page.resize(*PHONE)
    page.wait(lambda: page.all('.top a[href="#/fleet"]'))[0].click()
    page.click("screen")
    assert "choose the fleet's table" in fault_at(page, "table")
    page.click("example-fleet")
    assert page.value("source").startswith("Example")
    page.upload("table", "plant.csv", f"Tag,site,hours,load.severity\n{MARKUP},Mill,900,1.1\nB-2,Port,100,0.8\n")
    page.upload("templates", "drive.json", json.dumps(quick_case()))
    page.type("horizon_hours", 1234)
    page.type("by", "site")
    page.type("column", "Tag=id\n")
    assert not page.overflows()
    page.click("screen")
    assert MARKUP in page.report()
    result = json.loads(page.download("download-result").read_text())
    assert [gearbox["id"] for gearbox in result["gearboxes"]] == [MARKUP, "B-2"]
    assert (result["horizon_hours"], list(result["expected_failures"]["by_label"])) == (1234, ["site"])
    assert "B-2" in page.download("download-ranking").read_text(encoding="utf-8-sig")


def test_a_load_as_a_power_in_the_form(page):
    upload_case(page, quick_case())
    page.click("load-as-power_kw")
    page.type("case.load.power_kw", "100-140 kW")
    page.type("case.load.speed_rpm", 500)
    page.click("assess")
    assert "100 to 140, at 500 rpm" in page.report()


def test_a_parallel_stage_is_made_a_planetary_one_in_the_form(page):
    def shown(*keys):
        return [bool(page.all(f'[data-key="stages.1.{key}"]')) for key in keys]

    upload_case(page, quick_case())
    page.choose("case.stages.1.wheel.treatment", "Through-hardened")
    assert shown("wheel.surface_hardness_hb", "wheel.case_depth_mm", "pinion.steel") == [True, False, False]
    page.choose("case.stages.1.wheel.treatment", "Carburized")
    page.choose("case.stages.1.type", "Planetary")
    assert shown("pinion", "ring.cutter", "sun.cutter", "planet.reversed_bending_factor") == [False, True, False, True]
    page.choose("case.stages.1.type", "Parallel")
    assert gearlife.load_case(page.download("download-case")) == gearlife.parse_case(quick_case())

    page.choose("case.stages.1.type", "Planetary")
    page.type("case.stages.1.planets", 9)
    for gear, teeth in {"sun": 24, "planet": 33, "ring": 90}.items():
        page.choose(f"case.stages.1.{gear}.treatment", "Through-hardened")
        for key, value in {"teeth": teeth, "face_width_mm": 60, "surface_hardness_hb": 300}.items():
            if (gear, key) != ("ring", "surface_hardness_hb"):
                page.type(f"case.stages.1.{gear}.{key}", value)
    page.click("assess")
    assert "is missing" in fault_at(page, "stages.1.ring.surface_hardness_hb")
    page.type("case.stages.1.ring.surface_hardness_hb", 280)
    page.click("assess")
    assert "do not fit" in fault_at(page, "stages.1.planets")
    page.type("case.stages.1.planets", 3)
    page.click("assess")
    assert "Planet-ring mesh" in page.report() and refusals(page) == 2


def test_the_form_loses_no_key_and_survives_a_reload(page):
    data = parse_document(example_text("reducer").encode(), "reducer.yaml")
    traverse = {"depth_mm": [0.1, 0.4, 0.7, 1, 1.5, 2], "hardness_hv": [710, 660, 560, 450, 370, 350]}
    data["stages"][0]["wheel"] = data["stages"][0]["wheel"] | {"hardness_traverses": [traverse], "colour": [MARKUP]}
    data["stages"][1]["pinion"] = data["stages"][1]["pinion"] | {"treatment": "Carburised", "rack": 5}
    data["analysis"] = {"seed": 2**63 - 1}
    upload_case(page, data)
    page.type("case.stages.2.misalignment.lead_correction_um", "−1.5")
    page.driver.refresh()
    page.await_text(MARKUP)
    data["stages"][1]["misalignment"]["lead_correction_um"] = -1.5
    data["analysis"]["seed"] = str(2**63 - 1)
    assert read_document(page.download("download-case")) == data
    page.resize(*PHONE)
    page.driver.execute_script("for (const fold of document.querySelectorAll('details')) fold.open = true")
    assert not page.overflows()
    unnamed = """return [...document.querySelectorAll("main :is(input, select, textarea)")]
        .filter((control) => !control.labels.length && !control.ariaLabel).map((control) => control.id)"""
    assert page.driver.execute_script(unnamed) == []


def test_forms_scales_stages_and_undo(page):
    page.click("example-conveyor")
    pinion = "case.stages.1.pinion"
    page.choose(f"{pinion}.case_depth_mm-form", "Lognormal")
    assert page.value(f"{pinion}.case_depth_mm.min") == "", "a tolerance's limit must not cut the law off"
    page.type(f"{pinion}.case_depth_mm.mean", 0.9)
    page.type(f"{pinion}.case_depth_mm.sd", 0.1)
    page.choose(f"{pinion}.core_hardness_hrc-form", "Fixed value")
    page.type(f"{pinion}.core_hardness_hrc", 350)
    page.choose(f"{pinion}.core_hardness_hv-scale", "HV")
    page.choose(f"{pinion}.surface_hardness_hrc-form", "Measured values")
    page.type(f"{pinion}.surface_hardness_hrc.samples", "59, 60,5 61")
    page.await_text("60,5 is not a plain number")
    page.type(f"{pinion}.surface_hardness_hrc.samples", "59, 60.5 61")
    page.await_text("3 values, from 59 to 61")
    page.click("case.stages-add-entry")
    page.type("case.stages.2.module_mm", 7)
    page.all('[aria-label="Remove stage 1"]')[0].send_keys(Keys.ENTER)
    assert page.value("case.stages.1.module_mm") == "7"
    page.click("undo")
    first, second = gearlife.load_case(page.download("download-case")).stages
    assert first.pinion.model_dump(exclude_defaults=True) == {
        "teeth": 23,
        "profile_shift": 0.3,
        "face_width_mm": 72,
        "treatment": "carburized",
        "surface_hardness_hrc": {"samples": (59, 60.5, 61)},
        "core_hardness_hv": 350,
        "case_depth_mm": {"distribution": "lognormal", "mean": 0.9, "sd": 0.1},
    }
    assert first.wheel == example_case("conveyor").stages[0].wheel
    assert second == first.model_copy(update={"module_mm": 7})


def test_errors_stand_beside_their_fields_even_in_a_fold(page):
    page.upload("case-file", "broken.toml", "life_hours = 1,5")
    page.await_text("broken.toml: line 1", "[role=alert]")
    upload_case(page, quick_case(wheel__rack={"dedendum": 9}, wheel__teeht=3))
    page.type("case.stages.1.module_mm", "4,5")
    page.click("assess")
    assert "decimal point" in fault_at(page, "stages.1.module_mm")
    assert "did you mean teeth" in fault_at(page, "stages.1.wheel.teeht")
    assert "at most 2" in fault_at(page, "stages.1.wheel.rack.dedendum")
    assert page.find("case.stages.1.wheel.rack.dedendum").is_displayed()
    page.type("case.stages.1.module_mm", "4.5")
    assert page.find("case.stages.1.module_mm").get_attribute("aria-invalid") is None
    assert refusals(page) == 2


def test_a_case_that_names_a_load_file_asks_for_it(page):
    load = {"file": {"path": "logs/mill.csv", "torque_column": "T"}, "speed_rpm": 500}
    upload_case(page, quick_case(load=load))
    page.click("assess")
    assert "attach logs/mill.csv" in fault_at(page, "load.file")
    page.upload("case.load.file", "mill.csv", "T,U\n2,7\n2,7\n")
    assert "no unit" in fault_at(page, "load.file.torque_unit")
    page.type("case.load.file.torque_unit", "kN m")
    page.await_text("2000 N m")
    rows = gearlife.load_case(page.download("download-case")).load.spectrum
    assert [(row.torque_nm, row.speed_rpm) for row in rows] == [(2000, 500)]
    assert refusals(page) == 1


def test_by_keyboard_alone_a_job_is_submitted_and_cancelled(page, site):
    def press(*keys):
        ActionChains(page.driver).send_keys(*keys).perform()

    def tab_to(control_id):
        page.find(control_id)
        for _ in range(12):
            if page.driver.switch_to.active_element.get_attribute("id") == control_id:
                return
            press(Keys.TAB)
        pytest.fail(f"Tab does not reach {control_id}")

    tab_to("example-conveyor")
    press(Keys.ENTER)
    tab_to("case.life_hours")
    press("777")
    page.find("case.analysis-more").find_element("tag name", "summary").send_keys(Keys.ENTER)
    tab_to("case.analysis.samples")
    press(str(2**24), Keys.ENTER)
    page.await_text("Running")
    tab_to("cancel")
    press(Keys.SPACE)
    page.await_text("The job was cancelled")
    assert site.client().status(page.job_id()).status == "cancelled"
    assert site.http.get(f"/v1/jobs/{page.job_id()}/case").json()["life_hours"] == 777


@pytest.mark.slow
def test_advice_is_shown_applied_and_compared(page, site):
    upload_case(page, quick_case(name=MARKUP, load__torque_nm=3000))
    page.click("advise")
    assert "Design advice" in page.report()
    advice_id = page.job_id()
    advice = site.client().advice(advice_id)
    page.click("change-1")
    page.click("assess")
    changed_id = page.job_id()
    site.client().wait(changed_id)
    page.open("#/jobs")
    page.click(f"choose-{advice_id}")
    page.click(f"choose-{changed_id}")
    page.click("compare")
    page.await_text("Inputs that differ")
    rows = [row.split("\t") for row in page.text(".comparison tbody tr").splitlines()]
    change = advice.changes[0]
    assert ["Reliability", words.reliability(advice.system), words.reliability(change)] in rows
    assert page.text(".comparison code").splitlines() == list(change.set)
    page.resize(*PHONE)
    assert MARKUP in page.text("thead") and page.all("img") == [] and not page.overflows()


@pytest.mark.slow
def test_a_key_is_asked_for_and_stays_out_of_every_address(page, tmp_path):
    key = rig.run_gearlife("key", "add", "office", "--data-dir", tmp_path / "data").stdout.strip()
    with rig.serve(tmp_path, require_key="true") as keyed:
        job = keyed.await_workers(1).client(key).submit(cases.quick(name="Kept apart"))
        assert keyed.http.get(f"/page/jobs/{job.id}/draft").status_code == 401
        page.driver.get(f"{keyed.url}/#/jobs/{job.id}")
        page.await_text("This service needs a key", "dialog[open]")
        assert page.console() == []
        page.find("key").send_keys("mistyped", Keys.ENTER)
        page.await_text("does not know that key", "dialog[open]")
        assert ["status of 401" in error for error in page.console()] == [True]
        page.find("key").send_keys(f" {key} ", Keys.ENTER)
        assert "Kept apart" in page.report()
        addresses = page.driver.execute_script("return performance.getEntries().map((entry) => entry.name)")
        assert any(address.endswith("/report") for address in addresses)
        assert key not in " ".join([*addresses, page.driver.current_url, page.driver.page_source])


@pytest.mark.slow
def test_the_api_reference_works_offline(page):
    page.open("docs")
    page.wait(lambda: page.all("#operations-Monitoring-health button"))[0].send_keys(Keys.ENTER)
    page.wait(lambda: page.all(".try-out__btn"))[0].send_keys(Keys.ENTER)
    page.wait(lambda: page.all(".execute"))[0].send_keys(Keys.ENTER)
    page.await_text(gearlife.__version__, ".live-responses-table")
