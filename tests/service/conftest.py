import shutil
from contextlib import closing
from pathlib import Path

import pytest

from gearlife_workers.store.database import Database
from gearlife_workers.store.opening import migrate
from tests.service import rig

SABOTAGE = {"PYTHONPATH": str(Path(__file__).with_name("sabotage"))}


def _need(program, is_installed):
    if not is_installed:
        pytest.skip(f"{program} is not installed")


@pytest.fixture(scope="session")
def postgres():
    _need("PostgreSQL", rig.postgres_programs())
    with rig.Postgres() as server:
        yield server


@pytest.fixture(scope="session")
def system_redis():
    _need("Redis", shutil.which("redis-server") and shutil.which("redis-cli"))


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """That of a new database with no tables."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/jobs.db"
    return request.getfixturevalue("postgres").empty_schema()


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as opened:
        migrate(opened)
        yield opened


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """A `gearlife serve` with two workers, for tests that do it no harm."""
    folder = tmp_path_factory.mktemp("service")
    with rig.serve(folder, workers=2, extra_environment=SABOTAGE, max_job_work=5000, log_level="debug") as server:
        server.data_dir = folder / "data"
        yield server.await_workers(2)


@pytest.fixture
def client(service):
    """A client of `service`. The jobs that a test leaves unfinished are cancelled."""
    with service.client() as opened:
        yield opened
        for status in ("queued", "running"):
            for job in opened.jobs(status=status):
                service.http.post(f"/v1/jobs/{job.id}/cancel")
