"""Bad input, limits and other origins, against a real `gearlife serve`."""

import http.client
import json
import subprocess
import sys
from pathlib import Path

import pytest

from gearlife_api.routes.cases import MAX_CASE_BYTES
from tests.builders import STAGE, case_dict


def problem(answer, status):
    assert (answer.status_code, answer.headers["content-type"]) == (status, "application/problem+json")
    assert answer.json()["status"] == status
    return answer.json()


@pytest.mark.parametrize("path", ["/v1/jobs", "/v1/ratings"])
@pytest.mark.parametrize(
    ("overrides", "field"),
    [
        ({"life_hour": 1}, "life_hour"),
        ({"stage__module_mm": -1}, "stages.1.module_mm"),
        ({"pinion__core_hardness_hv": 790}, "stages.1.pinion.core_hardness_hv"),
        ({"load": {"spectrum": []}}, "load.spectrum"),
        ({"load": {"file": {"path": "load.csv"}}}, "load.file"),
        ({"life_hours": float("nan")}, "life_hours"),
        ({"name": "a\0b"}, "name"),
        ({"stages": [STAGE] * 9}, "stages"),
        ({"analysis__samples": 2**26 + 1}, "analysis.samples"),
        ({"load__torque_nm": {"samples": [1] * 100_001}}, "load.torque_nm.samples"),
        ({"load": {"spectrum": [{"torque_nm": 1, "speed_rpm": 1, "share": 1}] * 20_001}}, "load.spectrum"),
    ],
)
def test_a_bad_case_is_refused_by_its_key(service, path, overrides, field):
    refusal = problem(service.http.post(path, content=json.dumps(case_dict(**overrides))), 422)
    assert refusal["field"] == refusal["errors"][0]["field"] == field
    assert field in refusal["detail"]


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"null",
        b"[1]",
        b"{",
        b"\xff\xfe\x00",
        b'{"name": "a", "name": "b"}',
        b'{"\\ud800": 1}',
        json.dumps(case_dict(name="\ud800")).encode(),
        b'{"life_hours": ' + b"9" * 5000 + b"}",
        b"[" * 100_000,
    ],
    ids=lambda body: ascii(body[:20]),
)
def test_a_body_that_is_no_case_is_refused(service, body):
    assert problem(service.http.post("/v1/jobs", content=body), 422)["detail"]


def test_a_case_in_another_format_is_told_to_be_json(service):
    as_yaml = {"content": "life_hours: 1", "headers": {"Content-Type": "application/yaml"}}
    for options in (as_yaml, {"files": {"file": json.dumps(case_dict())}}):
        assert problem(service.http.post("/v1/jobs", **options), 422)["field"] == "Content-Type"
    assert service.http.post("/v1/ratings", **as_yaml | {"content": json.dumps(case_dict())}).status_code == 200


def test_too_much_work_is_refused(service):
    refusal = problem(service.http.post("/v1/jobs", json=case_dict(stages=[STAGE] * 2, analysis__samples=2**26)), 422)
    assert "at most 5,000" in refusal["detail"]


@pytest.mark.parametrize("path", ["/v1/jobs", "/v1/ratings", "/v1/spectra"])
def test_a_body_that_is_declared_too_large_is_refused_unread(service, path):
    connection = http.client.HTTPConnection("127.0.0.1", service.port, timeout=30)
    connection.request("POST", path, headers={"Content-Length": str(2**40)})
    assert connection.getresponse().status == 413
    connection.close()


@pytest.mark.parametrize("load", [{"spectrum": [{}] * 100_001}, {"torque_nm": {"samples": [1] * 1_000_001}}])
def test_a_small_body_of_very_many_values_is_refused_undecoded(service, load):
    problem(service.http.post("/v1/jobs", json=case_dict(load=load)), 413)


def test_a_streamed_body_is_cut_off_at_the_limit(service):
    problem(service.http.post("/v1/jobs", content=iter([b" " * MAX_CASE_BYTES, b"{}"])), 413)
    problem(service.http.post("/v1/jobs", content=iter([b" " * (MAX_CASE_BYTES - 2), b"{}"])), 422)


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/v1/jobs/%00", 404),
        ("GET", "/nowhere", 404),
        ("GET", "/v1/jobs?limit=501", 422),
        ("GET", "/v1/jobs?cursor=99999999999999999999", 422),
        ("GET", "/v1/jobs?kind=%00", 422),
        ("GET", "/v1/jobs?status=done", 422),
    ],
)
def test_other_errors_are_problems_too(service, method, path, status):
    problem(service.http.request(method, path), status)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.example"},
        {"Host": "localhost.elsewhere.example"},
        {"Host": "["},
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "script"},
    ],
)
def test_a_page_of_another_origin_is_refused(service, headers):
    problem(service.http.get("/v1/jobs", headers=headers), 403)
    problem(service.http.post("/v1/jobs", json=case_dict(), headers=headers), 403)


def test_a_wrong_method_is_told_the_right_ones(service):
    answer = service.http.put("/v1/jobs")
    problem(answer, 405)
    assert answer.headers["allow"] == "GET, POST"


def test_our_own_page_and_links_to_it_are_let_in(service):
    for headers in (
        {"Origin": service.url, "Sec-Fetch-Site": "same-origin"},
        {"Host": "localhost:8000", "Origin": "http://localhost:8000"},
        {"Host": "[::1]:8000"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"},
    ):
        assert service.http.get("/docs", headers=headers).status_code == 200


def test_a_wrong_key_is_refused_even_where_none_is_needed(service):
    answer = service.http.get("/v1/jobs", headers={"Authorization": "Bearer glk_wrong"})
    problem(answer, 401)
    assert answer.headers["www-authenticate"] == "Bearer"


@pytest.mark.slow
def test_the_openapi_document_is_true_and_no_request_gives_a_500(service, client, tmp_path):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{service.url}/openapi.json", "--checks", checks]
    options = ["--phases", "examples,fuzzing", "--max-examples", "8", "--seed", "1", "--generation-database", "none"]
    # A report is drawn on request, which takes long on a busy machine.
    options += ["--request-timeout", "60"]
    run = subprocess.run([*command, *options], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
