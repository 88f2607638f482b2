"""The commands that talk to a service."""

import json
import os
import subprocess

import pytest

from gearlife import assess, load_case
from tests.builders import case_dict
from tests.service import cases
from tests.service.rig import GEARLIFE, environment, free_port, run_gearlife


@pytest.fixture
def case_file(tmp_path):
    file = tmp_path / "case.json"
    file.write_text(json.dumps(case_dict(name="[bold]Mill[/x]", analysis__samples=256)))
    return file


def complaints_about_a_closed_pipe(*arguments, **settings):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        env = environment(**settings) | {"PYTHONUNBUFFERED": ""}
        return subprocess.run([GEARLIFE, *arguments], env=env, stdout=pipe, stderr=subprocess.PIPE).stderr


def test_submit_and_wait_prints_what_run_prints(service, case_file):
    served = run_gearlife("submit", case_file, "--wait", "--url", service.url)
    assert (served.returncode, served.stderr) == (0, "")
    assert served.stdout == run_gearlife("run", case_file).stdout != ""


def test_a_job_is_submitted_listed_fetched_and_deleted(service, client, case_file):
    job_id = run_gearlife("submit", case_file, url=service.url).stdout.strip()
    report = case_file.with_name("report.html")
    result = json.loads(run_gearlife("result", job_id, "--wait", "--json", "--report", report, url=service.url).stdout)
    assert "[bold]Mill[/x]" in report.read_text()
    assert result == client.result(job_id).model_dump(mode="json")
    piped = case_file.with_name("piped.html")
    assert complaints_about_a_closed_pipe("result", job_id, "--report", piped, url=service.url) == b""
    assert piped.read_text() == report.read_text()
    assert complaints_about_a_closed_pipe("status", job_id, "--json", url=service.url) == b""
    listed = run_gearlife("jobs", "--status", "succeeded", "--limit", 1, url=service.url).stdout
    assert job_id in listed
    assert "[bold]Mill[/x]" in listed
    assert run_gearlife("delete", job_id, url=service.url).returncode == 0
    gone = run_gearlife("status", job_id, url=service.url)
    assert (gone.returncode, gone.stdout) == (2, "")
    assert "no such job" in gone.stderr


def test_cancel(service, client):
    job = client.submit(cases.long())
    assert json.loads(run_gearlife("cancel", job.id, "--json", url=service.url).stdout)["status"] == "cancelled"
    assert "cancelled" in run_gearlife("status", job.id, url=service.url).stdout


def test_a_running_service_is_backed_up_and_restored(service, client, tmp_path):
    client.submit(cases.quick())
    assert run_gearlife("backup", tmp_path / "jobs.backup", "--data-dir", service.data_dir).returncode == 0
    restored = run_gearlife("restore", tmp_path / "jobs.backup", "--data-dir", tmp_path / "new")
    assert restored.stdout.startswith(f"Restored {len(list(client.jobs()))} job")


def test_a_failed_job_ends_the_command_with_its_reason(service, client):
    failed = run_gearlife("result", client.submit(cases.quick(name="raises")).id, "--wait", url=service.url)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "no teeth left" in failed.stderr


@pytest.mark.parametrize(
    ("arguments", "settings", "words"),
    [
        (["worker"], {}, "set GEARLIFE_BROKER_URL"),
        (["worker"], {"data_dir": ""}, "set GEARLIFE_DATABASE_URL"),
        (["api"], {"broker_url": "amqp://user:secret@localhost"}, "set GEARLIFE_BROKER_URL"),
        (["serve"], {"lease_seconds": "soon"}, "GEARLIFE_LEASE_SECONDS"),
        (["serve", "--host", "0.0.0.0"], {}, "gearlife key add"),
        (["key", "list"], {"database_url": f"postgresql://u:secret@127.0.0.1:{free_port()}/d"}, "cannot open"),
        (["backup", "unused"], {}, "holds no store"),
    ],
)
def test_a_bad_set_up_is_one_message(tmp_path, arguments, settings, words):
    refused = run_gearlife(*arguments, **{"data_dir": tmp_path} | settings)
    assert refused.returncode == 2
    assert words in " ".join(refused.stderr.split())
    assert "Traceback" not in refused.stderr
    assert "secret" not in refused.stderr


@pytest.mark.slow
def test_the_measured_wind_turbine_load_runs_through_the_queue(service, shared):
    printed = run_gearlife("submit", shared / "cases/wind_turbine.yaml", "--wait", url=service.url).stdout
    assert printed.splitlines()[1].startswith("Most likely failure: pinion pitting")


def test_an_openfast_binary_runs_by_iso_and_damage(service, shared, tmp_path):
    """An invented last stage of a 5 MW turbine, behind planetary stages of 24.5 to 1."""
    record = {"path": str(shared / "loads/fast_5MW_Test1.outb"), "torque_column": "RotTorq", "speed_column": "RotSpeed"}
    turbine = case_dict(
        life_hours=175_200,
        load={"file": record, "shaft": "slow", "ratio": 24.5},
        stage__module_mm=10,
        stage__misalignment={},
        wheel__teeth=83,
        gears__face_width_mm=190,
        gears__case_depth_mm={"min": 1.4, "max": 2.0},
        analysis={"standard": "iso", "method": "damage", "samples": 1024},
    )
    (path := tmp_path / "turbine.json").write_text(json.dumps(turbine))
    served = json.loads(run_gearlife("submit", path, "--wait", "--json", url=service.url).stdout)
    assert served == assess(load_case(path)).model_dump(mode="json")
    assert served["system"]["resolved"]
    assert max(level["torque_nm"] for level in served["modes"][0]["damage_by_load"]) == pytest.approx(
        3239.79e3, rel=1e-5
    )
