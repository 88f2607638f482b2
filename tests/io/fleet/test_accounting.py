"""No row or column of a fleet table is passed over in silence, and a clean table raises no alarm."""

import pytest
import yaml

from gearlife import InputError, load_fleet, screen
from gearlife.case.fleet import Fleet
from gearlife.io.loads import case_block
from tests.analyses.fleet.fleets import template, write_fleet

DEPTH = "stages.1.pinion.case_depth_mm"


def read(tmp_path, text, **options):
    return load_fleet(*write_fleet(tmp_path, text), **options)


def hours_of(fleet):
    return {box.id: box.hours for box in fleet.gearboxes}


@pytest.mark.parametrize(
    "rows",
    [
        "{}Fleet total,61000",
        "{}合计,61000",
        "{}Razem,61000",
        "Summe,61000\n{}",
        "{}Total (filtered),61000\nMoyenne,30500\nMax,41000",
        "{}Exported on 2024-03-01,",
        "North pit,\n{}* hours as of May,",
        "{}id,hours",
        "{}Total 2024,99000",
        "{}Total1,61000\nTotal2,0",
    ],
)
def test_totals_titles_and_footnotes_are_rejected_by_name(tmp_path, rows):
    fleet = read(tmp_path, "id,hours\n" + rows.format("A1,41000\nA2,20000\n"))
    assert hours_of(fleet) == {"A1": 41000, "A2": 20000}
    assert [row.id for row in fleet.rejected] == [row.split(",")[0] for row in rows.format("").split("\n") if row]


def test_subtotals_and_a_numbered_total_are_rejected(tmp_path):
    assert [row.id for row in read(tmp_path, "id,site,hours\n1,N,100\n2,S,250\n3,Total,350\n").rejected] == ["3"]
    fleet = read(tmp_path, "id,hours\nA1,410\nA2,200\nKopalnia,610\nB1,330\nB2,150\nB3,70\nPort,550\nOgółem,1160\n")
    assert [row.id for row in fleet.rejected] == ["Kopalnia", "Port", "Ogółem"]


@pytest.mark.parametrize(
    "rows",
    [
        "A1,1000\nA2,2000\nA3,3000",
        "SD-01,1000\nSUM-02,2500\nMAX-03,700",
        "Peak crusher,5000\nMain hoist,3100\nLong range belt,900",
        "1,8760\n2,8760\n3,8760\n4,0",
        "A1,41.125\nA2,2000.5",
        "A,\nB,",
    ],
)
def test_ordinary_gearboxes_raise_no_alarm(tmp_path, rows):
    fleet = read(tmp_path, f"id,hours\n{rows}\n")
    assert (len(fleet.gearboxes), fleet.rejected, fleet.warnings) == (rows.count("\n") + 1, (), ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,hours\nNorth,410\nSouth,200\nRazem,610\n", "Razem (row 4): This may be a row of totals"),
        ("id,hours\nNorth,410\nSouth,200\nAll sites total,9000\n", "may be a row of totals"),
        ("Hours in thousands\n\nid,hours\nA1,41\n", "If it scales the hours"),
        ("id,hours\nA1,410\nA2,200\nŚrednia,305\n", "may be a mean"),
        ("id,hours\nA1,410\nA2,200\n\nSite,Count\nNorth,2\n", "row 5 may start another table"),
        (
            "id,load.severity\nA1,1.1\nA2,\nPrinted on 3 May 2024,\n",
            "Printed on 3 May 2024 (row 4): The row holds only",
        ),
        ("id,hours,load.severity\nA1,41.000,1.3\nA2,950,1\n", "A1 (row 2): In hours, 41.000 is read as 41"),
    ],
)
def test_a_doubtful_row_is_named_in_the_result_of_a_stored_fleet(tmp_path, text, words):
    stored = Fleet.model_validate_json(read(tmp_path, text).model_dump_json())
    assert words in screen(stored).warnings[0].message


def test_a_stated_decimal_mark_settles_the_thousands(tmp_path):
    for decimal, hours in (("point", 41), ("comma", 41000)):
        fleet = read(tmp_path, "id,hours\nA1,41.000\n", decimal=decimal)
        assert (hours_of(fleet), fleet.warnings) == ({"A1": hours}, ())


@pytest.mark.parametrize(
    "text",
    [
        "id,Hours (h),load.severity [%]\nA,41500,125",
        "id,hours [1000 h],load.severity [-]\nA,41.5,1.25",
        "id,hours,load.severity\n,[10³ h],[%]\nA,41.5,125 %",
        "id;hours;load.severity\n-;тыс. ч;-\nA;41,5;1,25",
        "id,Hours x1000,load.severity\nA,41.5,1.25",
        "id,hours,load.severity\n,-,-\nA,41500,1.25",
        "id,khours,load.severity\nA,41.5,1.25",
        "id,hours,load.severity\nUnit,h,\nA,41 500 h,1.25",
        "ID,ｈｏｕｒｓ（ｈ）,load.severity\nA,41500:00,1.25",
    ],
)
def test_units_in_headings_rows_and_cells(tmp_path, text):
    fleet = read(tmp_path, text)
    assert [(box.hours, box.set) for box in fleet.gearboxes] == [(41500, {"load.severity": 1.25})]
    assert (fleet.rejected, fleet.warnings) == ((), ())


def test_a_cell_holds_a_drawings_range_and_no_other_unit(tmp_path):
    cells = ["0,7-1,1", "0.7..1.1 mm", "0.9±0.2", "0.03-0.04 in", "900 µm"]
    fleet = read(
        tmp_path, f"id;hours;{DEPTH}\n" + "".join(f"G{n};9;{c}\n" for n, c in enumerate(cells)) + "H;3 years;1"
    )
    assert [box.set[DEPTH] for box in fleet.gearboxes] == [{"min": 0.7, "max": 1.1}] * 3
    for row, unit in zip(fleet.rejected, ("in", "μm", "years"), strict=True):
        assert f"is in {unit}, but this key is in" in row.message


def test_one_cells_unit_is_not_that_of_its_column(tmp_path):
    fleet = read(tmp_path, "id,Depth\nA,0.9\nB,900 µm\nC,0.8\n", column={"Depth": DEPTH})
    assert ([box.set[DEPTH] for box in fleet.gearboxes], len(fleet.rejected)) == ([0.9, 0.8], 1)


OWN = "Asset No,Site,Operating hours,Load factor,Torque [kN m]\nG-01,North,41000,0.8,1.2-1.4\nG-02,Süd,12000,1.2,1.5\n"


def test_own_headings_stand_for_keys_and_their_units_are_converted(tmp_path):
    column = ["asset no=id", "Operating hours=hours", "4=load.severity", "Torque=load.torque_nm"]
    fleet = read(tmp_path, OWN, column=column)
    assert hours_of(fleet) == {"G-01": 41000, "G-02": 12000}
    assert fleet.gearboxes[0].set == {"load.severity": 0.8, "load.torque_nm": {"min": 1200, "max": 1400}}
    assert [use.use for use in screen(fleet).columns] == ["id", "label", "hours", "load.severity", "load.torque_nm"]
    assert fleet.columns[4].in_words() == "load.torque_nm in N m (as you gave it, converted from kN m)"


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        (OWN, {}, "--column 'Asset No=id'"),
        (OWN, {"Asset No": "id", "Age": "hours"}, "'Age' is not a column"),
        (OWN, {"Asset No": "id", "Site": "huors"}, "did you mean hours"),
        (OWN, {"Asset No": "id", "Site": "id"}, "is both column 1 and 2"),
        (OWN, ["Asset No"], "HEADING=KEY"),
        ("id,Age (years)\nA,3\n", {"Age": "hours"}, "convert it to hours"),
        ("id,Days in service\nA,3\n", {"Days in service": "hours"}, "convert the column"),
        ("id,Surface HRC\nA,60\n", {"Surface HRC": "stages.1.wheel.surface_hardness_hv"}, "wheel.surface_hardness_hrc"),
        ("id,hours\n,years\nA,3\n", {}, "is in years"),
        (f"id,{DEPTH}\n,in\nA,0.03\n", {}, "is in in, but this key is in mm"),
    ],
)
def test_a_column_in_doubt_is_a_question(tmp_path, text, column, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text, column=column)


def test_a_label_that_could_be_an_input_is_a_warning(tmp_path):
    doubtful = {"Betriebsstunden": (900, 70), "Load factor": (1, 1), "Współczynnik": (0.8, 1.15), "扭矩": (900, 950)}
    doubtful |= {"power_kw": (75, 90), "n [1/min]": (980, 1480), "Core HRC": ("32-40", "30-38")}
    plain = {"Year": (2011, 2019), "Rated power kW": (75, 90), "Hours per day": (8, 16), "Speed class": ("low", "high")}
    plain |= {"Serial": (48211, 48977), "Installed": ("2019-05-01", "2020-01-12"), "Severity": (1, 2)}
    labels = doubtful | plain
    rows = [",".join([f"G{n}", "100", *(str(cells[n]) for cells in labels.values())]) for n in (0, 1)]
    result = screen(read(tmp_path, "\n".join([f"id,hours,{','.join(labels)}", *rows]), column={"Severity": "label"}))
    warned = [note.message for note in result.warnings if note.code == "label_like_key"]
    assert [message.split("'")[1] for message in warned] == list(doubtful)
    assert "stages.1.pinion.core_hardness_hrc (in HRC)" in warned[-1]


def test_the_encoding_of_the_table_does_not_garble_a_template_in_utf8(tmp_path):
    table, case = write_fleet(tmp_path, "")
    table.write_text("id,site\nA,Łódź\n", encoding="cp1250")
    case.write_text(yaml.safe_dump(template(name="Förderer"), allow_unicode=True), encoding="utf-8")
    fleet = load_fleet(table, case, encoding="cp1250")
    assert (fleet.gearboxes[0].labels, fleet.templates["case.yaml"].name) == ({"site": "Łódź"}, "Förderer")
    assert fleet.warnings == ()


def test_each_gearbox_takes_its_rows_of_one_export_which_is_read_once(tmp_path, monkeypatch):
    rows = [f"{name},{state},{torque},500" for name, size in (("T1", 900), ("T2", 1400)) for state, torque in
            (("run", size), ("run", -999), ("test", 5000), ("run", size))]  # fmt: skip
    (tmp_path / "export.csv").write_text("\n".join(["Machine,State,Torque [Nm],Speed [rpm]", *rows]))
    readings, read_selections = [], case_block.read_selections
    monkeypatch.setattr(case_block, "read_selections", lambda *given: readings.append(1) or read_selections(*given))
    text = "id,load.file.where\nA,Machine=T1\nB,Machine=T2\nC,Machine=T3\n"
    paths = write_fleet(tmp_path, text, load={"file": {"path": "export.csv", "where": "State=run"}})
    fleet = load_fleet(*paths, no_data=-999)
    torques = [{row.torque_nm for row in fleet.spectra[box.spectrum].spectrum} for box in fleet.gearboxes]
    assert (torques, len(readings)) == ([{900}, {1400}], 1)
    assert [(row.id, "T3" in row.message) for row in fleet.rejected] == [("C", True)]


def test_an_option_for_load_files_needs_one(tmp_path):
    with pytest.raises(InputError, match="idle_rpm: is for load files"):
        read(tmp_path, "id\nA\n", idle_rpm=5)


TWO = {"A1": 41000, "A2": 20000}


@pytest.mark.parametrize(
    ("name", "hours", "rejected", "sites"),
    [
        ("total_row.csv", TWO, 1, None),
        ("total_row_zh.csv", TWO, 1, None),
        ("footnote.csv", TWO, 1, None),
        ("section_titles.xlsx", TWO, 2, None),
        ("blank_hours.csv", {"YOUNG": 2000}, 1, None),
        ("merged_severity.xlsx", TWO, 0, ["Quarry"] * 2),
        ("hours_hh_mm.xlsx", TWO, 0, None),
        ("unit_row_hours.csv", TWO, 0, None),
        ("gbk.csv", TWO, 0, ["一号矿", "港口"]),
        ("gbk_short.csv", TWO, 0, ["A区"] * 2),
        ("windows_1250.csv", TWO, 0, ["Łódź"] * 2),
    ],
)
def test_the_fetched_trials(shared, name, hours, rejected, sites):
    fleet = load_fleet(shared / "trials/fleet" / name, shared / "trials/fleet/template.json")
    assert (hours_of(fleet), len(fleet.rejected)) == (hours, rejected)
    if sites and [box.labels["site"] for box in fleet.gearboxes] != sites:
        assert [note.code for note in fleet.warnings] == ["file_encoding"]
    if name.startswith("merged"):
        assert fleet.gearboxes[1].set == {"load.severity": 1.3}


def test_the_fetched_trials_that_leave_a_doubt(shared):
    folder = shared / "trials/fleet"
    assert "41.000" in load_fleet(folder / "thousands_dot.csv", folder / "template.json").warnings[0].message
    with pytest.raises(InputError, match="is in in"):
        load_fleet(folder / "unit_row_inches.csv", folder / "template.json")
    column = {"Asset No": "id", "Operating hours": "hours"}
    result = screen(load_fleet(folder / "own_headings.csv", folder / "template.json", column=column))
    assert result.warnings[0].message.startswith("'Load factor' is only a label")


def test_the_public_export_of_nine_turbines_is_a_fleet_of_eight(shared, tmp_path):
    file = {"path": str(shared / "loads/scada_nine_turbines.parquet"), "speed_column": "GenRpmMean"}
    file |= {"power_column": "ActivePowerMean", "power_unit": "kW"}
    text = "id,hours,load.file.where\n" + "".join(f"T0{n},9000,TurbineName=MRG_T0{n}\n" for n in range(1, 10))
    fleet = load_fleet(*write_fleet(tmp_path, text, load={"file": file}))
    assert (len(fleet.gearboxes), [row.id for row in fleet.rejected]) == (8, ["T05"])
    sixth = next(fleet.spectra[box.spectrum] for box in fleet.gearboxes if box.id == "T06")
    assert max(row.torque_nm for row in sixth.spectrum) == pytest.approx(11712.6, rel=1e-3)


def test_totals_are_found_in_a_long_table(tmp_path):
    lines = ["id,hours"]
    for site in ("Kopalnia", "Port", "Huta"):
        hours = [1000 + number * 37 % 9000 for number in range(len(lines), len(lines) + 700)]
        lines += [f"{site},{sum(hours)}", *(f"G-{len(lines) + at},{its}" for at, its in enumerate(hours))]
    assert [row.id for row in read(tmp_path, "\n".join(lines)).rejected] == ["Kopalnia", "Port", "Huta"]
    plain = [line for line in lines if line.startswith(("id", "G-"))]
    assert read(tmp_path, "\n".join([*plain[:1100], ",123456"])).gearboxes[0].id == "G-1"


@pytest.mark.parametrize("row", ["Rows exported:,2", "A3,999999", "Design life,100000"])
def test_a_count_or_a_code_under_the_hours_is_named(tmp_path, row):
    [warning] = read(tmp_path, f"id,hours\nA1,41000\nA2,20000\n{row}").warnings
    assert "a count or a code" in warning.message
