import datetime

import pytest
import yaml
from openpyxl import Workbook

from gearlife import InputError, load_case, load_fleet, parse_fleet, screen
from gearlife.case.fleet import Fleet
from tests.analyses.fleet.fleets import in_order, screened, template, write_fleet

CLEAN = "id,hours,site,load.severity\n007,12000,Süd,1.25\n1e3,500.5,Nord,\n"


def entries(fleet):
    return [(box.id, box.hours, box.labels, box.set) for box in fleet.gearboxes]


EXPECTED = [("007", 12000, {"site": "Süd"}, {"load.severity": 1.25}), ("1e3", 500.5, {"site": "Nord"}, {})]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "\ufeffID;Hours;site;Load.Severity\r\n007;12.000;Süd;1,25\r\n1e3;500,5;Nord;\r\n;;;\r\n",
        "Fleet of the works\n\nid\thours\tsite\tload.severity\n007\t12 000\t Süd \t125 %\n\n1e3\t500.5\tNord\n",
        'id,hours,site,load.severity,\n"007","12,000",Süd,1.25,\n1e3,500.5,Nord,,\n',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, text):
    fleet = load_fleet(*write_fleet(tmp_path, text))
    assert (entries(fleet), fleet.rejected) == (EXPECTED, ())


def test_a_workbook_reads_like_its_csv(tmp_path):
    book = Workbook()
    for row in (["id", "hours", "site", "load.severity"], ["007", 12000, "Süd", 1.25], ["1e3", 500.5, "Nord"]):
        book.active.append(row)
    book.active.append([4711, 1, datetime.date(2020, 5, 1)])
    book.save(tmp_path / "fleet.xlsx")
    *same, last = entries(load_fleet(tmp_path / "fleet.xlsx", write_fleet(tmp_path, "")[1]))
    assert same == EXPECTED
    assert (last[0], last[2]["site"][:10]) == ("4711", "2020-05-01")


def test_ids_alone_are_a_fleet_of_new_gearboxes(tmp_path):
    result = screen(load_fleet(*write_fleet(tmp_path, "id\nPump 1\nPump 2\n")))
    assert [(box.id, box.hours) for box in result.gearboxes] == [("Pump 1", 0), ("Pump 2", 0)]


def test_the_result_names_the_gearboxes_whose_hours_are_empty(tmp_path):
    result = screen(load_fleet(*write_fleet(tmp_path, "id,hours,site\nA,100,x\nB,,x\n")))
    assert [note.message[:3] for note in result.assumptions if note.code == "taken_as_new"] == ["B: "]
    assert result.warnings[0].message.startswith("B (row 3): The hours are empty")


def test_cells_hold_words_flags_and_distributions(tmp_path):
    text = (
        "id,analysis.standard,stages.1.wheel.shot_peened,load.severity,stages.1.pinion.teeth\n"
        'A,ISO,Yes,"{min: 0.9, max: 1.7}",22\n'
    )
    keys = {"analysis.standard": "iso", "stages.1.wheel.shot_peened": True, "stages.1.pinion.teeth": 22}
    expected = screened([(0, keys | {"load.severity": {"min": 0.9, "max": 1.7}})])
    assert screen(load_fleet(*write_fleet(tmp_path, text))).gearboxes[0].risk == expected.gearboxes[0].risk


def test_bad_rows_are_named_and_the_rest_go_on(tmp_path):
    faults = {
        "A,5,,,": "id: repeats that of row 2",
        ",5,,,": "id: is empty",
        "C,old,,,": "hours: 'old' is not a number",
        "D,-1,,,": "hours: is -1",
        "E,1,-2,,": "load.severity: is -2",
        "F,1,#DIV/0!,,": "load.severity: '#DIV/0!' is not a number",
        "G,1,,4,": "stages.2.module_mm: the case has 1",
        "H,1,,,lost.yaml": "lost.yaml: there is no such file",
        "I,1,1,2,,,7": "the row has 7 cells",
        "Total,7,1,,": "looks like a row of totals",
        "J,2,-2,,": "load.severity: is -2",
    }
    text = "\n".join(["id,hours,load.severity,stages.2.module_mm,template", "A,1,,,", *faults, "Z,9,,,"])
    result = screen(load_fleet(*write_fleet(tmp_path, text)))
    assert {box.id for box in result.gearboxes} == {"A", "Z"}
    assert [(row.row, row.id) for row in result.rejected] == [(n, f.split(",")[0]) for n, f in enumerate(faults, 3)]
    for row, message in zip(result.rejected, faults.values(), strict=True):
        assert message in row.message


def test_a_number_in_doubt_is_refused_until_the_decimal_mark_is_given(tmp_path):
    paths = write_fleet(tmp_path, "id;hours;version\n1.5;12.000;2.1\n")
    assert "could be 12 or 12000" in load_fleet(*paths).rejected[0].message
    assert load_fleet(*paths, decimal="comma").gearboxes[0].hours == 12000
    assert screen(load_fleet(*paths)).expected_failures.interval == (0, 0)


@pytest.mark.parametrize(
    ("column", "mend"),
    [
        ("load.severty", "did you mean load.severity"),
        ("laod.severity", "did you mean load.severity"),
        ("load_severity", "did you mean load.severity"),
        ("Severity", "did you mean load.severity"),
        ("case_depth_mm", "did you mean stages.1.pinion.case_depth_mm"),
        ("stage.1.module_mm", "did you mean stages.1.module_mm"),
        ("stages[0].module_mm", "did you mean stages.1.module_mm"),
        ("huors", "did you mean hours"),
        ("Hours (days)", "convert it to hours"),
        ("stages.1.pinion.case_depth_mm [in]", "is in in, but this key is in mm"),
        ("load.torque_knm", "convert the value from knm"),
        ("templates", "did you mean template"),
        ("ID", "is both column 1 and 2"),
    ],
)
def test_a_column_that_looks_like_a_key_is_an_error(tmp_path, column, mend):
    with pytest.raises(InputError, match=mend) as caught:
        load_fleet(*write_fleet(tmp_path, f"id,{column}\nA,1\n"))
    assert (caught.value.key, caught.value.source) == (f"column {column}", str(tmp_path / "fleet.csv"))


def test_other_columns_are_labels_and_doubtful_ones_get_a_warning(tmp_path):
    labels = ["name", "Load", "Serial no.", "site.code", "last_inspection", "load class", "ratio", "Operating hours"]
    result = screen(load_fleet(*write_fleet(tmp_path, f"id,{','.join(labels)}\nA{',01' * len(labels)}\n")))
    assert result.gearboxes[0].labels == dict.fromkeys(labels, "01")
    warnings = {note.code: note.message for note in result.warnings}
    assert "'Operating hours' holds the hours run" in warnings["all_new"]
    assert "name it load.ratio" in warnings["label_like_key"]


def test_a_new_case_depth_under_the_templates_total_depth_gets_a_warning(tmp_path):
    text = "id,stages.1.pinion.case_depth_mm,stages.1.pinion.total_case_depth_mm\nA,0.3,\nB,0.3,0.48\nC,,\n"
    result = screen(load_fleet(*write_fleet(tmp_path, text, pinion__total_case_depth_mm=1.6)))
    assert [note.message[:3] for note in result.warnings if note.code == "total_depth_kept"] == ["A: "]
    assert [box.id for box in result.gearboxes[:2]] == ["B", "A"]


def test_templates_and_load_files_are_found_from_the_file_that_names_them(tmp_path):
    (tmp_path / "cases").mkdir()
    for path, torque in (("cases/duty.csv", 1.5), ("duty.csv", 1.9)):
        (tmp_path / path).write_text(f"M,other\n{torque},1\n{torque},2\n{torque},3\n")
    load = {"file": {"path": "duty.csv", "torque_column": "M", "torque_unit": "kN m"}, "speed_rpm": 500}
    (tmp_path / "cases/logged.yaml").write_text(yaml.safe_dump(template(load=load)))
    text = (
        "id,template,load.file.path,load.speed_rpm\n0,,,\n1,cases/logged.yaml,,\n2,cases\\logged.yaml,duty.csv,\n"
        "3,cases/logged.yaml,,900\n4,./case.yaml,,\n5,cases/logged.yaml,duty.csv,\n6,cases/logged.yaml,lost.csv,\n"
    )
    fleet = load_fleet(*write_fleet(tmp_path, text), by=["template"])
    result = screen(Fleet.model_validate_json(fleet.model_dump_json()))
    loads = [(1400, 500), (1500, 500), (1900, 500), (1500, 900), (1400, 500), (1900, 500)]
    expected = screened([(0, {"load.torque_nm": torque, "load.speed_rpm": speed}) for torque, speed in loads])
    assert [box.risk for box in in_order(result)] == pytest.approx([box.risk for box in in_order(expected)], rel=1e-4)
    assert len(fleet.spectra) == 2
    assert {used.template: used.gearboxes for used in result.templates} == {"case.yaml": 2, "cases/logged.yaml": 4}
    assert len(result.expected_failures.spares) == 4
    assert [count.gearboxes for count in result.expected_failures.by_label["template"]] == [4, 2]
    assert "lost.csv" in result.rejected[0].message


def test_a_case_serves_as_the_template(tmp_path):
    table, path = write_fleet(tmp_path, CLEAN)
    by_case, by_path = (screen(load_fleet(table, given)) for given in (load_case(path), path))
    assert [box.risk for box in by_case.gearboxes] == [box.risk for box in by_path.gearboxes]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("tag,hours\nA,1\n", {}, "no column named id"),
        ("id,hours\n", {}, "has no gearboxes"),
        (CLEAN, {"by": ["plant"]}, "use one of site, template"),
        (CLEAN, {"horizon_hours": 0}, "horizon_hours: is 0"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused(tmp_path, text, options, message):
    with pytest.raises(InputError, match=message):
        load_fleet(*write_fleet(tmp_path, text), **options)


def test_a_request_opens_no_file_and_its_bad_gearboxes_are_rejected(tmp_path):
    (tmp_path / "duty.csv").write_text("torque_nm,speed_rpm\n1000,500\n1100,500\n")
    rows = [
        {"id": 1, "set": {"load.file.path": str(tmp_path / "duty.csv")}},
        {"id": 1},
        {"id": "t", "template": "other"},
        {"id": "s", "spectrum": "other"},
        {"id": "w", "set": {"stages": 3}},
        {"id": "good", "labels": {"year": 2019}, "set": {"load.severity": None}},
    ]
    result = screen(parse_fleet({"templates": {"t": template()}, "gearboxes": rows}))
    assert [(box.id, box.labels) for box in result.gearboxes] == [("good", {"year": "2019"})]
    keys = [row.message.split(":")[0] for row in result.rejected]
    assert keys == ["load.file", "id", "template", "spectrum", "stages"]
    with pytest.raises(InputError, match=r"gearboxes\.1\.set\.load\.severty: .* did you mean load\.severity"):
        parse_fleet({"templates": {"t": template()}, "gearboxes": [{"id": "A", "set": {"load.severty": 1}}]})
