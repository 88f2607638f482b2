import csv
import io
import json

import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

from gearlife import InputError, load_fleet, screen
from gearlife.examples import example_text
from gearlife.io.fleet.export import ranking_csv, ranking_xlsx
from gearlife_api.cli.app import app
from tests.analyses.fleet.fleets import write_fleet

ODD_TEXT = 'id,hours,=note,risk\n=1+1,9000,@SUM(A1),[/bold]\n007,10,"-2\x1b[0m",#N/A\nbad,x,,\n'


def fleet(table, template, *options):
    return CliRunner().invoke(app, ["fleet", str(table), "--template", str(template), *map(str, options)])


def test_the_example_runs_on_the_conveyor(tmp_path):
    for name, file in (("fleet", "fleet.csv"), ("conveyor", "case.yaml")):
        (tmp_path / file).write_text(example_text(name))
    ran = fleet(tmp_path / "fleet.csv", tmp_path / "case.yaml", "--by", "site", "--top", 3)
    assert ran.exit_code == 0, ran.output
    for words in ("20 gearboxes in the next 8760", "Inspect first (3 of 20)", "Spares", "Failures by site", "haibach"):
        assert words in ran.stdout
    assert "case_depth_mm is lower" in ran.stdout


def test_rejected_rows_give_status_1_and_still_every_output(tmp_path):
    paths = write_fleet(tmp_path, ODD_TEXT)
    ran = fleet(*paths, "--json", "--output", tmp_path / "out.CSV", "--report", tmp_path / "out.html")
    assert ran.exit_code == 1
    assert [box["id"] for box in json.loads(ran.stdout)["gearboxes"]] == ["=1+1", "007"]
    assert len((tmp_path / "out.CSV").read_text().splitlines()) == 3
    assert "=1+1" in (tmp_path / "out.html").read_text()
    shown = fleet(*paths, "--by", "risk").stdout
    assert "[/bold]" in shown
    assert "row 4 bad hours: 'x' is not a number" in shown


def test_a_table_of_bad_rows_gives_no_count(tmp_path):
    ran = fleet(*write_fleet(tmp_path, "id,hours\nA,-1\n"))
    assert (ran.exit_code, ran.stdout.splitlines()[0]) == (1, "No gearbox could be screened: every row was rejected.")


def test_the_table_is_not_overwritten(tmp_path):
    table, template = write_fleet(tmp_path, ODD_TEXT)
    assert isinstance(fleet(table, template, "--output", table).exception, InputError)
    assert table.read_text() == ODD_TEXT


@pytest.fixture
def result(tmp_path):
    return screen(load_fleet(*write_fleet(tmp_path, ODD_TEXT)))


def test_text_stays_text_in_a_workbook(result):
    book = load_workbook(io.BytesIO(ranking_xlsx(result)))
    header, first, second = book["Ranking"].values
    assert (first[1], second[1], header[-2:]) == ("=1+1", "007", ("=note", "risk (label)"))
    assert first[header.index("risk")] == pytest.approx(result.gearboxes[0].risk, rel=1e-12)
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value} == {"s", "n"}
    assert list(book["Rejected"].values)[1][:2] == (4, "bad")


def test_text_stays_text_in_a_csv_file(result):
    first, second = csv.DictReader(io.StringIO(ranking_csv(result).decode("utf-8-sig")))
    assert (first["id"], first["'=note"], second["id"], second["'=note"]) == ("'=1+1", "'@SUM(A1)", "007", "'-2 [0m")
    assert float(first["risk"]) == result.gearboxes[0].risk
