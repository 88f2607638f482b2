import json

import pytest

from gearlife import advise, parse_case
from gearlife_api.client import JobFailedError
from tests.builders import case_dict
from tests.service.rig import run_gearlife, until

DATA = case_dict(load__torque_nm=3250, analysis__samples=512)


@pytest.mark.slow
def test_the_job_gives_the_advice_of_the_library_and_the_command_shows_it(service, client, tmp_path):
    (tmp_path / "case.json").write_text(json.dumps(DATA))

    done = run_gearlife("advise", tmp_path / "case.json", "--url", service.url, "--report", tmp_path / "advice.html")

    assert done.returncode == 0, done.stderr
    advice = client.advice(next(client.jobs(kind="advice")).id)
    assert advice == advise(parse_case(DATA))
    assert "combination" in [change.lever for change in advice.changes]
    for text in (" ".join(done.stdout.split()), (tmp_path / "advice.html").read_text(encoding="utf-8")):
        assert advice.changes[0].action.split(" from ")[0] in text


def test_the_job_shows_progress_and_can_be_cancelled(client):
    job = client.submit_advice(parse_case(DATA | {"stages": DATA["stages"] * 2}))

    until(lambda: 0 < client.status(job.id).progress < 1)
    client.cancel(job.id)

    with pytest.raises(JobFailedError, match="cancelled"):
        client.wait(job.id)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (case_dict(pinion__teeth=2), "stages.1.pinion.teeth"),
        (case_dict(load={"file": {"path": "load.csv"}, "speed_rpm": 1}), "load.file"),
        (case_dict(analysis__samples=2**24), "analysis.samples"),
    ],
)
def test_a_bad_case_is_refused_by_its_field(service, body, field):
    answer = service.http.post("/v1/advice", json=body)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, field)
