"""The short form of the fault run: each of the eight faults once."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks import service_faults


def run(folder, postgres):
    return service_faults.run(folder, postgres, job_count=24, fault_count=8, seed=0)


def assert_unharmed(tally):
    assert len(tally.faults) == 8
    assert (tally.accepted, tally.lost, tally.doubled, tally.changed) == (24, 0, 0, 0)


@pytest.fixture(scope="module")
def on_sqlite(tmp_path_factory):
    """A run mostly waits for leases to end, so this one goes on behind the other."""
    with ThreadPoolExecutor(1) as background:
        yield background.submit(run, tmp_path_factory.mktemp("faults"), None)


@pytest.mark.usefixtures("on_sqlite")
@pytest.mark.slow
def test_no_job_is_lost_doubled_or_changed_on_postgresql(tmp_path, request):
    assert_unharmed(run(tmp_path, request.getfixturevalue("postgres")))


@pytest.mark.slow
def test_no_job_is_lost_doubled_or_changed_on_sqlite(on_sqlite):
    assert_unharmed(on_sqlite.result())
