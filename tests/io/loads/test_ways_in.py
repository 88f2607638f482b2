"""The command, the route and a case give the library's spectrum."""

import json
import subprocess
import sys

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient
from typer.testing import CliRunner

import gearlife
from gearlife.errors import InputError
from gearlife_api.cli.app import app
from gearlife_api.refusals import refusal
from gearlife_api.routes import spectra
from tests.builders import case_dict

RECORD = "Zeit [s];[bold]Welle;Turm [kNm]\n0;1,5;9\n1;2,5;9\n3;;9\n"
OPTIONS = {"torque_column": "[bold]Welle", "torque_unit": "kNm", "speed_rpm": "60"}
FLAGS = [word for key, value in OPTIONS.items() for word in (f"--{key.replace('_', '-')}", value)]


@pytest.fixture
def record(tmp_path):
    (path := tmp_path / "run.csv").write_text(RECORD)
    return path


@pytest.fixture(scope="module")
def client():
    app = FastAPI()
    app.include_router(spectra.router)
    app.add_exception_handler(InputError, lambda request, error: refusal(error))
    return TestClient(app)


def command(*words):
    program = "from gearlife_api.cli.app import main; main()"
    return subprocess.run([sys.executable, "-c", program, "spectrum", *words], capture_output=True, text=True)


def test_the_command(record):
    expected = gearlife.read_spectrum([record, record], weights=[1, 3], **OPTIONS).model_dump(mode="json")
    assert json.loads(command(record, record, "--weight", "1", "--weight", "3", *FLAGS, "--json").stdout) == expected
    table = command(record, *FLAGS).stdout
    assert "torque from '[bold]Welle' in kN m" in table
    assert ["2,500", "60", "66.7", "66.7"] in [line.split() for line in table.splitlines()]


def test_the_command_names_its_own_flags(record):
    run = command(record)
    assert (run.returncode, run.stdout) == (2, "")
    assert "run.csv: --speed-rpm: is missing" in run.stderr
    assert "set --speed-column" in run.stderr


@pytest.mark.parametrize("place", ["data", "params"])
def test_an_upload(client, record, place):
    answer = client.post("/v1/spectra", files={"file": ("run.csv", RECORD)}, **{place: OPTIONS | {"sheet": ""}})
    assert answer.json() == gearlife.read_spectrum(record, **OPTIONS).model_dump(mode="json")


def test_the_columns_of_an_upload(client):
    found = client.post("/v1/spectra/columns", files={"file": ("run.csv", RECORD)}).json()
    assert [(column["name"], column["unit"]) for column in found["columns"]] == [
        ("Zeit [s]", "s"),
        ("[bold]Welle", None),
        ("Turm [kNm]", "kN m"),
    ]
    assert (found["candidates"]["torque"], found["candidates"]["time"]) == ([3], [1])


def test_refused_uploads_name_the_field_and_open_no_path(client, record):
    upload = {"file": ("run.csv", RECORD)}
    for request, field in (
        ({"data": {"file": str(record)} | OPTIONS}, "file"),
        ({"json": {"path": str(record)}}, "file"),
        ({"files": upload, "data": {"path": str(record)}}, "path"),
        ({"files": {"file": (str(record), "")}}, "file"),
        ({"files": upload, "data": {"speed_rpm": "NaN"}}, "speed_rpm"),
        ({"files": upload, "data": {"speed_rpm": "1"}, "params": {"speed_rpm": "2"}}, "speed_rpm"),
        ({"files": upload, "data": {"torque_column": "2"}}, "torque_unit"),
    ):
        answer = client.post("/v1/spectra", **request)
        assert (answer.status_code, answer.json()["field"]) == (422, field)


def test_one_load_in_three_spellings_gives_one_rating(tmp_path):
    def stresses(text, **load):
        (tmp_path / "load.csv").write_text(text)
        (tmp_path / "case.json").write_text(json.dumps(case_dict() | {"load": {"file": "load.csv", **load}}))
        return [mode.stress_mpa for mode in gearlife.rate(gearlife.load_case(tmp_path / "case.json")).modes]

    on_the_pinion = stresses("Torque [kN m],rpm\n41.237,1164\n")
    assert stresses("Torque [kN m],rpm\n4000,12\n", ratio=97) == pytest.approx(on_the_pinion, rel=1e-5)
    assert stresses('Torque [N m],rpm\n"4,000,000",12\n', ratio=97) == pytest.approx(on_the_pinion, rel=1e-5)


FARM = (
    "Säule,Time [s],Power [kW],Speed [rpm],Oil\nA,0,90,980,60\nB,0,70,950,61\nB,1,-1,950,61\nB,2,0.5,30,62\n"
    "B,3,-2,950,60\nB,4,60,900,60\n"
).encode("cp850")


def test_every_way_in_takes_the_row_options_and_accounts_for_the_columns(client, tmp_path):
    (path := tmp_path / "farm.csv").write_bytes(FARM)
    options = {"encoding": "cp850", "where": {"Säule": "B"}, "no_data": [-1, -2], "idle_rpm": 50}
    found = gearlife.read_spectrum(path, **options)
    assert [row.speed_rpm for row in found.spectrum] == [950, 900, 0]
    flags = ("--encoding", "cp850", "--where", "Säule=B", "--no-data", "-1", "--no-data", "-2", "--idle-rpm", "50")
    assert json.loads(CliRunner().invoke(app, ["spectrum", str(path), *flags, "--json"]).stdout) == (
        expected := found.model_dump(mode="json")
    )
    form = options | {"where": "Säule=B"}
    assert client.post("/v1/spectra", files={"file": ("farm.csv", FARM)}, data=form).json() == expected
    case = case_dict() | {"load": {"file": {"path": "farm.csv", **options}}}
    (tmp_path / "case.json").write_text(json.dumps(case))
    notes = gearlife.rate(gearlife.load_case(tmp_path / "case.json")).assumptions
    assert any("'Oil': not used" in note.message and "1 row below 50 rpm" in note.message for note in notes)
