"""`run`, `rate` and `example`, as real processes."""

import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from gearlife import assess, load_case
from tests.builders import case_dict

GEARLIFE = str(Path(sys.executable).with_name("gearlife"))


def gearlife(*arguments):
    return subprocess.run([GEARLIFE, *map(str, arguments)], capture_output=True, text=True, check=False)


@pytest.fixture
def case_file(tmp_path):
    def write(**overrides):
        path = tmp_path / "case.yaml"
        path.write_text(yaml.safe_dump(case_dict(**{"analysis__samples": 256, **overrides})))
        return path

    return write


def test_run_leads_with_the_verdict_and_keeps_a_name_as_text(case_file):
    done = gearlife("run", case_file(name="[bold red]:smile: drive[/x]", load__torque_nm=3600))
    verdict, first, not_covered, _, title, *rest = done.stdout.splitlines()
    assert (done.returncode, done.stderr) == (0, "")
    assert verdict.startswith("Reliability at 2000 h is 0.")
    assert verdict.endswith("misses the target of 0.99.")
    assert first.startswith("Most likely failure: pinion pitting")
    assert not_covered.startswith("Not covered: ")
    assert title.startswith("[bold red]:smile: drive[/x] (GOST 21354-87")
    assert sum(line.startswith(("pinion ", "wheel ")) for line in rest) == 6
    assert "Assumptions" in rest


def test_json_is_the_librarys_result(case_file):
    path = case_file()
    assert json.loads(gearlife("run", path, "--json").stdout) == assess(load_case(path)).model_dump(mode="json")


def test_an_example_is_rated_as_printed(tmp_path):
    assert "conveyor" in gearlife("example").stdout
    (tmp_path / "case.yaml").write_text(gearlife("example", "conveyor").stdout)
    modes = json.loads(gearlife("rate", tmp_path / "case.yaml", "--json").stdout)["modes"]
    least = min(mode["spectrum_safety_factor"] for mode in modes)
    assert gearlife("rate", tmp_path / "case.yaml").stdout.startswith(f"Least safety factor: {least:.2f}, for pinion")


def test_bad_input_is_one_message_and_status_2(case_file, tmp_path):
    (tmp_path / "load.csv").write_text("torque,speed\n1,2\n")
    no_column = {"file": {"path": "load.csv", "torque_column": "Tq", "torque_unit": "N m"}, "speed_rpm": 5}
    for overrides, words in [
        ({"stage__module_mm": -5}, "stages.1.module_mm: is -5; it must be at least 0.2"),
        ({"load": no_column}, "load.file.torque_column"),
        ({"load": {**no_column, "file": {"path": "absent.csv"}}}, "absent.csv"),
    ]:
        done = gearlife("run", case_file(**overrides), "--json")
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
        assert "case.yaml" in done.stderr
        assert words in done.stderr
    assert "choose one of" in gearlife("example", "../__init__").stderr


def test_long_work_shows_progress_on_a_terminal(case_file):
    ours, theirs = pty.openpty()
    command = [GEARLIFE, "run", case_file(analysis__samples=65_536), "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=theirs, env={**os.environ, "TERM": "xterm"}
    ) as process:
        printed = process.stdout.read()
    shown = os.read(ours, 65_536)
    os.close(ours)
    os.close(theirs)
    assert b"Sampling" in shown
    assert json.loads(printed)["analysis"]["samples"] == 65_536


def test_help_loads_nothing_heavy():
    code = "import sys, gearlife_api.cli.app; print(*{name.partition('.')[0] for name in sys.modules})"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "scipy", "pandas", "sklearn", "matplotlib", "celery", "fastapi", "sqlalchemy"} & set(loaded)
