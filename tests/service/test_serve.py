"""The life of `gearlife serve`: starting, stopping, being killed, and running out of room."""

import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from gearlife_api.client import JobFailedError
from tests.builders import case_dict
from tests.service import cases
from tests.service.conftest import SABOTAGE
from tests.service.rig import environment, is_alive, run_gearlife, serve, until


def broker_of(service):
    (broker,) = (child for child in service.children() if "valkey" in child.name())
    return broker


def test_a_second_serve_names_the_folder_or_the_port_that_is_taken(service, tmp_path):
    same_folder = run_gearlife("serve", "--port", 0, "--data-dir", service.data_dir)
    assert same_folder.returncode == 2
    assert "another `gearlife serve` is already using" in same_folder.stderr
    same_port = run_gearlife("serve", "--port", service.port, "--data-dir", tmp_path)
    assert same_port.returncode == 2
    assert f"port {service.port} is already in use" in same_port.stderr
    assert service.http.get("/ready").json()["status"] == "ready"


def test_the_data_and_the_broker_are_private(service):
    for path in (service.data_dir, *service.data_dir.glob("*.db"), *service.data_dir.glob("*.conf")):
        assert path.stat().st_mode & 0o077 == 0, path
    assert broker_of(service).net_connections("inet") == []
    options = dict(line.split(" ", 1) for line in (service.data_dir / "gearlife-broker.conf").read_text().splitlines())
    assert Path(options["unixsocket"]).stat().st_mode & 0o077 == 0
    assert options["requirepass"] not in service.log.read_text() + str([c.cmdline() for c in service.children()])


def test_jobs_outlive_a_kill_and_ctrl_c_leaves_no_process(tmp_path):
    folder = tmp_path / "a folder, 100% odd?"
    folder.mkdir()
    with serve(folder, lease_seconds=2) as service, service.client() as client:
        finished = client.wait(client.submit(cases.quick()).id)
        result = client.result(finished.id)
        interrupted = client.submit(cases.of_several_chunks())
        until(lambda: client.status(interrupted.id).progress > 0)
        orphans = service.children()
        service.process.kill()
        service.process.wait()

        service.start()
        assert client.result(finished.id) == result
        client.wait(interrupted.id)
        assert client.result(interrupted.id) == cases.result_of_several_chunks()
        assert len(orphans) == 2
        assert not any(map(is_alive, orphans))

        broker_of(service).kill()
        busy = client.submit(cases.long())
        until(lambda: client.status(busy.id).status == "running")
        children = service.children()
        service.signal(signal.SIGINT)
        assert service.process.wait(30) == 0
        assert not any(map(is_alive, children))
        assert "\nTraceback" not in service.log.read_text()
        assert service.records()[-1]["message"] == "worker stopped"


@pytest.mark.slow
def test_jobs_that_misbehave_cost_only_themselves(tmp_path):
    options = {"lease_seconds": 1, "max_attempts": 2}
    with serve(tmp_path, extra_environment=SABOTAGE, **options) as service, service.client() as client:
        slow = client.wait(client.submit(cases.quick(name="outlasts its lease")).id)
        assert not any("lease ran out" in line["message"] for line in service.records()), slow

        hung = client.submit(cases.quick(name="hangs"))
        until(lambda: any(line.get("job_id") == hung.id and "chunks" in line for line in service.records()))
        poison, innocent = client.submit(cases.quick(name="kills its worker")), client.submit(cases.quick())
        client.cancel(hung.id)
        with pytest.raises(JobFailedError, match="died or hung in each of 2 attempts"):
            client.wait(poison.id, timeout=90)
        assert client.wait(innocent.id, timeout=90).status == "succeeded"

        service.signal(signal.SIGHUP)  # As a terminal does that is closed.
        assert service.process.wait(30) == 0
        assert service.records()[-1]["message"] == "worker stopped"


@pytest.mark.slow
def test_a_step_that_hangs_fails_its_job(tmp_path):
    options = {"lease_seconds": 1, "max_attempts": 1, "max_step_seconds": 1}
    with serve(tmp_path, extra_environment=SABOTAGE, **options) as service, service.client() as client:
        with pytest.raises(JobFailedError, match="died or hung"):
            client.wait(client.submit(cases.quick(name="hangs")).id, timeout=90)
        assert "ran past GEARLIFE_MAX_STEP_SECONDS" in service.log.read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="limits another process's file size, as only Linux can")
@pytest.mark.slow
def test_no_room_is_refused_and_never_accepted(tmp_path):
    with serve(tmp_path, workers=0, max_queued_jobs=2) as service:
        service.await_workers(0)
        assert service.http.get("/ready").json()["status"] == "degraded"
        large = case_dict(load={"spectrum": [{"torque_nm": n, "speed_rpm": 9, "share": 1} for n in range(2000)]})
        process, database = psutil.Process(service.process.pid), tmp_path / "data" / "gearlife.db"

        process.rlimit(psutil.RLIMIT_FSIZE, (database.stat().st_size, psutil.RLIM_INFINITY))
        assert service.http.post("/v1/jobs", json=large).status_code == 503
        assert service.http.get("/v1/jobs").json()["jobs"] == []
        process.rlimit(psutil.RLIMIT_FSIZE, (psutil.RLIM_INFINITY, psutil.RLIM_INFINITY))

        answers = [service.http.post("/v1/jobs", json=large) for _ in range(3)]
        assert [answer.status_code for answer in answers] == [202, 202, 429]
        assert int(answers[2].headers["retry-after"]) > 0


@pytest.mark.slow
def test_the_example_of_make_run(tmp_path):
    script = Path(__file__).parents[2] / "examples" / "through_the_service.py"
    run = subprocess.run(
        [sys.executable, script], env=environment(api_key="for another"), capture_output=True, cwd=tmp_path
    )
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"pitting" in run.stdout
    assert "pinion pitting" in (tmp_path / "report.html").read_text()
