"""docker-compose.yml without a Docker engine: its schema, and its own commands and settings run as processes.

Only addresses are changed: each host becomes loopback, and each port a free one. PostgreSQL is started by the rig,
since the file leaves that to the image.
"""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
import yaml

from gearlife_api.client import Client
from tests.builders import case_dict
from tests.service import cases
from tests.service.rig import Program, environment, free_port, until

ROOT = Path(__file__).parents[2]
COMPOSE = ROOT / "docker-compose.yml"
REDIS_PASSWORD = "0f3a9c51d7e2b864"


def test_the_file_follows_the_compose_schema():
    checker = Path(sys.executable).with_name("check-jsonschema")
    check = subprocess.run([checker, "--builtin-schema", "vendor.compose-spec", COMPOSE], capture_output=True)
    assert check.returncode == 0, check.stdout


def test_the_file_is_safe_by_default():
    services = yaml.safe_load(COMPOSE.read_text())["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["api"]
    assert all("healthcheck" in service and "container_name" not in service for service in services.values())
    assert all(service.get("user") == name for name, service in services.items() if "image" in service)
    assert set(re.findall(r"\$\{\w+PASSWORD(..)", COMPOSE.read_text())) == {":?"}
    assert re.findall(r"PASSWORD=(.*)", (ROOT / ".env.example").read_text()) == ["", ""]

    dockerfile = (ROOT / "Dockerfile").read_text()
    assert re.findall(r"(?m)^USER (.*)", dockerfile) == ["10001"]
    assert json.loads(re.search(r"(?m)^CMD (.*)", dockerfile)[1]) == services["api"]["command"]
    for source in " ".join(re.findall(r"(?m)^COPY (.*) \S+$", dockerfile)).split():
        assert (ROOT / source).exists()
        assert f"!{source}" in (ROOT / ".dockerignore").read_text().splitlines()


def as_processes(variables, ports):
    def interpolate(match):
        name, operator, fallback = match.groups()
        return variables[name] if operator == "?" else variables.get(name, fallback)

    text = re.sub(r"\$\{(\w+):([?-])([^}]*)\}", interpolate, COMPOSE.read_text()).replace("$$", "$")
    text = re.sub(r"(?<=@)(postgres|redis)(?=:)|0\.0\.0\.0", "127.0.0.1", text)
    text = text.replace("redis-server -", "redis-server - --bind 127.0.0.1")
    return yaml.safe_load(re.sub(rf"\b({'|'.join(ports)})\b", lambda match: str(ports[match[0]]), text))["services"]


@pytest.fixture(scope="module")
def stack(postgres, system_redis, tmp_path_factory):
    folder = tmp_path_factory.mktemp("compose")
    ports = {"8000": free_port(), "6379": free_port(), "5432": postgres.port}
    variables = {"POSTGRES_PASSWORD": postgres.password, "REDIS_PASSWORD": REDIS_PASSWORD}
    services = as_processes(variables | {"GEARLIFE_LOG_LEVEL": "debug"}, ports)
    postgres.new_database(services["postgres"]["environment"]["POSTGRES_DB"])
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def options(name):
        settings = {key: value or "" for key, value in services[name]["environment"].items()}
        return {"env": environment() | settings | {"PATH": path}, "cwd": folder}

    def run(name, *command):
        return subprocess.run(command, capture_output=True, text=True, **options(name))

    def is_healthy(name):
        form, *command = services[name]["healthcheck"]["test"]
        return run(name, *(["sh", "-c"] if form == "CMD-SHELL" else []), *command).returncode == 0

    assert not is_healthy("redis")
    assert not is_healthy("worker")
    assert "gearlife key add" in run("api", *services["api"]["command"]).stderr
    keys = [run("api", "gearlife", "key", "add", name).stdout.strip() for name in ("first", "second")]
    url = f"http://127.0.0.1:{ports['8000']}"
    with ExitStack() as running:
        programs = [
            running.enter_context(Program(services[name]["command"], folder / f"{number}.log", **options(name)))
            for number, name in enumerate(["redis", "api", "worker", "worker"])
        ]
        for name in services:
            until(lambda name=name: is_healthy(name))
        yield SimpleNamespace(
            http=running.enter_context(httpx.Client(base_url=url, trust_env=False, timeout=60)),
            clients=[running.enter_context(Client(url, key)) for key in keys],
            keys=keys,
            programs=programs,
            run=run,
        )


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


@pytest.mark.slow
def test_a_job_spreads_over_the_workers(stack):
    client = stack.clients[0]
    until(lambda: stack.http.get("/ready").json()["workers"] == 2)
    job = client.wait(client.submit(cases.of_several_chunks()).id)
    assert client.result(job.id) == cases.result_of_several_chunks()
    for worker in stack.programs[2:]:
        assert any(line.get("job_id") == job.id and "position" in line for line in worker.records())


@pytest.mark.slow
def test_strangers_stay_out_and_a_key_sees_only_its_own_jobs(stack):
    job = stack.clients[0].submit(cases.quick())
    for path, operations in stack.http.get("/openapi.json").json()["paths"].items():
        for method in operations if path.startswith(("/v1", "/metrics")) else ():
            address = path.format(job_id=job.id)
            assert stack.http.request(method, address).status_code == 401
            if address != path:
                assert stack.http.request(method, address, headers=bearer(stack.keys[1])).status_code == 404
    assert list(stack.clients[1].jobs()) == []
    assert stack.clients[0].wait(job.id).status == "succeeded"
    assert stack.http.get("/v1/jobs", headers=bearer(stack.keys[0]) | {"Host": "gears.example"}).status_code == 200

    assert stack.run("api", "gearlife", "key", "revoke", "second").returncode == 0
    assert stack.http.get("/v1/jobs", headers=bearer(stack.keys[1])).status_code == 401
    listed = json.loads(stack.run("api", "gearlife", "key", "list", "--json").stdout)["keys"]
    assert [(key["name"], bool(key["revoked_at"])) for key in listed] == [("first", False), ("second", True)]


@pytest.mark.slow
def test_outages_delay_or_refuse_jobs_and_leak_no_secret(stack, postgres):
    client, broker = stack.clients[0], stack.programs[0]
    broker.signal(signal.SIGSTOP)
    job = client.submit(cases.quick())
    broker.kill()
    until(lambda: stack.http.get("/ready").json()["status"] == "degraded")
    assert client.status(job.id).status == "queued"

    postgres.kill()
    try:
        assert stack.http.post("/v1/jobs", json=case_dict(), headers=bearer(stack.keys[0])).status_code == 503
        assert (stack.http.get("/ready").status_code, stack.http.get("/health").status_code) == (503, 200)
    finally:
        postgres.start()
        broker.start()
    assert client.wait(job.id, timeout=90).status == "succeeded"

    logs = "".join(program.log.read_text() for program in stack.programs)
    assert "the broker is unavailable" in logs
    assert not [secret for secret in (REDIS_PASSWORD, postgres.password, *stack.keys) if secret in logs]
