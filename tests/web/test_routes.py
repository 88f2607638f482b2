"""The page's routes, without a browser."""

import json
import re
from importlib.resources import files

import pytest

from gearlife import Case, parse_case
from gearlife.case.load_file import LoadFile
from gearlife.io.files.documents import parse_document
from gearlife_api.job_summary import SUMMARIES
from gearlife_workers.kinds import KINDS
from tests.builders import case_dict
from tests.service import cases


def test_the_policy_allows_nothing_inline_and_nothing_outside(site):
    for path in ("/", "/docs"):
        policy = dict(part.split(" ", 1) for part in site.http.get(path).headers["content-security-policy"].split("; "))
        assert (policy["default-src"], policy["script-src"], policy["connect-src"]) == ("'none'", "'self'", "'self'")
        assert not re.search(r"unsafe|http|\*", " ".join(policy.values()))


def test_a_request_reaches_only_the_pages_own_files(site):
    first = site.http.get("/static/case/draft.js")
    assert first.headers["content-type"].startswith("text/javascript")
    assert site.http.get("/static/case/draft.js", headers={"If-None-Match": first.headers["etag"]}).status_code == 304
    for name in ("..%2Fapp.py", "case/..%2Fmain.js", "case", "index.html", "%00", ""):
        assert site.http.get(f"/static/{name}").status_code == 404


def test_the_forms_own_words_name_keys_that_exist():
    schema = Case.model_json_schema()
    models = schema["$defs"] | {"Case": schema, "LoadFile": LoadFile.model_json_schema()}
    source = (files("gearlife_api") / "web" / "case" / "wording.js").read_text(encoding="utf-8")

    def table(name):
        return re.search(rf"const {name} = \{{(.*?)\}};", source, re.DOTALL)[1]

    in_sight = re.findall(r"(\w+): \[(.*?)\]", table("IN_SIGHT"), re.DOTALL)
    assert in_sight
    for model, keys in in_sight:
        assert set(re.findall(r"\w+", keys)) <= models[model]["properties"].keys()
    known = {key for model in models.values() for key in model["properties"]}
    for name in ("LABELS", "HINTS", "LEFT_OUT", "STAND_INS"):
        assert set(re.findall(r'(\w+): "', table(name))) <= known


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.yaml", "life_hours: 10\nload: {file: log.csv}".encode("utf-16")),
        ("a.TOML", b'life_hours = 10\r\n[load]\r\nfile = "log.csv"'),
        ("a.txt", b'\xef\xbb\xbf{"life_hours": 10, "load": {"file": "log.csv"}}'),
    ],
)
def test_a_draft_is_read_in_any_format_and_its_paths_stay_unopened(site, name, content):
    answer = site.http.post("/page/read", params={"name": name}, content=content)
    assert answer.json() == {"name": "a", "life_hours": 10, "load": {"file": "log.csv"}}


@pytest.mark.parametrize(
    "content", [b"", b"[1]", b"PK\x03\x04\x00", b"pressure_mpa: 1500", b"load: 1\nload: 2", b"load: " + b"[" * 5000]
)
def test_a_file_that_is_no_case_is_refused_by_name(site, content):
    answer = site.http.post("/page/read", params={"name": "mine.yaml"}, content=content)
    assert (answer.status_code, answer.json()["detail"][:10]) == (422, "mine.yaml:")


def test_aliases_cannot_blow_a_draft_up(site):
    content = f"name: &long {'x' * 100_000}\nload: [{', '.join(['*long'] * 1000)}]"
    assert site.http.post("/page/read", content=content).status_code == 422


def test_what_javascript_would_change_travels_as_text_and_comes_back_whole(site):
    assert site.http.post("/page/read", content=b"life_hours: .nan").json()["life_hours"] == "nan"
    data = case_dict(analysis__seed=2**53 + 1, name="1e3")
    draft = site.http.post("/page/read", content=json.dumps(data)).json()
    assert draft["analysis"]["seed"] == str(2**53 + 1)
    saved = site.http.post("/page/write", json=draft).content
    assert parse_case(parse_document(saved, "case.yaml")) == parse_case(data)


def test_any_json_is_written_or_refused(site):
    for body in ("null", "[]", '"\\u0000"', '{"a": NaN, "b": 1e999, "<<": 1e300}', "{"):
        assert site.http.post("/page/write", content=body).status_code in (200, 422)


def test_a_jobs_draft_is_its_case_and_long_lists_compare_by_content(site):
    client, summaries = site.client(), []
    for top_nm in (2000, 2001):
        rows = [{"torque_nm": top_nm - 100 * step, "share": 1} for step in range(12)]
        case = cases.quick(load={"spectrum": rows, "speed_rpm": 500})
        job = client.wait(client.submit(case).id)
        assert parse_case(site.http.get(f"/page/jobs/{job.id}/draft").json()) == case
        assert site.http.get(f"/page/jobs/{job.id}/draft/1").status_code == 404
        summaries.append(site.http.get(f"/page/jobs/{job.id}/summary").json()["inputs"])
    assert [key for key in summaries[0] if summaries[0][key] != summaries[1][key]] == ["load.spectrum"]


def test_a_fleet_has_a_summary_and_no_draft(site):
    fleet = {"templates": {"drive": case_dict(analysis__samples=256)}, "gearboxes": [{"id": "A"}, {"id": "B"}]}
    job = site.client().wait(site.http.post("/v1/fleets", json=fleet).json()["id"])
    summary = site.http.get(f"/page/jobs/{job.id}/summary").json()
    assert summary["tables"]["Fleet"]["Gearboxes"] == "2"
    assert summary["inputs"]["templates.drive.stages.1.pinion.teeth"] == "21"
    assert site.http.get(f"/page/jobs/{job.id}/draft").status_code == 404


def test_every_kind_of_job_can_be_compared():
    assert SUMMARIES.keys() == KINDS.keys()
