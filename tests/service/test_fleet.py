import io
import json

import pytest
import yaml
from openpyxl import load_workbook

from gearlife import load_fleet, parse_fleet, screen
from gearlife_api.client import JobFailedError
from tests.analyses.fleet.fleets import template, write_fleet
from tests.service import cases, rig

TABLE = "id,hours,site,load.severity\n007,9000,A,1.3\n=1+1,500,B,\nC,100,A,1.1\nbad,1,A,-1\nworse,x,A,\n"


def generated(count):
    rows = [{"id": str(number), "hours": 5000, "set": {"load.severity": 1.2 + number / 1e4}} for number in range(count)]
    return parse_fleet({"templates": {"t": template()}, "gearboxes": rows})


def upload(service, table=TABLE, **fields):
    files = [("table", ("plant.csv", table)), ("template", ("case.yaml", yaml.safe_dump(template())))]
    files.append(("template", ("heavy.json", json.dumps(template(load__torque_nm=2000)))))
    return service.http.post("/v1/fleets/upload", files=files, data=fields)


def test_the_service_gives_what_this_process_gives(service, tmp_path):
    table, case = write_fleet(tmp_path, TABLE)
    ran = rig.run_gearlife("fleet", table, "--template", case, "--by", "site", "--url", service.url, "--json")
    assert ran.returncode == 1, ran.stderr
    assert json.loads(ran.stdout) == screen(load_fleet(table, case, by=["site"])).model_dump(mode="json")


def test_an_uploaded_table_is_screened_paged_and_downloaded(service, client):
    job = client.wait(upload(service, horizon_hours="4000", sheet="").json()["id"])
    whole = client.fleet_result(job.id)
    assert (job.kind, job.name, job.progress, whole.horizon_hours) == ("fleet", "plant", 1, 4000)
    assert [row.row for row in whole.rejected] == [5, 6]

    first = service.http.get(f"/v1/fleets/{job.id}", params={"limit": 2, "by": "site"}).json()
    last = service.http.get(f"/v1/fleets/{job.id}", params={"offset": first["next_offset"]}).json()
    assert first["gearboxes"] + last["gearboxes"] == whole.model_dump(mode="json")["gearboxes"]
    assert (first["screened"], len(first["gearboxes"]), last["next_offset"]) == (3, 2, None)
    assert [count["gearboxes"] for count in first["expected_failures"]["by_label"]["site"]] == [2, 1]
    assert service.http.get(f"/v1/fleets/{job.id}", params={"by": "plant"}).status_code == 422

    assert "'=1+1" in service.http.get(f"/v1/fleets/{job.id}/ranking.csv").text
    book = load_workbook(io.BytesIO(service.http.get(f"/v1/fleets/{job.id}/ranking.xlsx").content))
    assert [row[1] for row in book["Ranking"].values] == ["id", *(box.id for box in whole.gearboxes)]


def test_an_upload_names_only_uploaded_templates_and_load_files(service, client, tmp_path):
    _, on_disk = write_fleet(tmp_path, "torque_nm,speed_rpm\n1000,500\n1100,500\n")
    on_disk = on_disk.rename(tmp_path / "private.yaml")
    table = f"id,template,load.file.path\nA,cases/heavy.json,\nB,{on_disk},\nC,,{tmp_path / 'fleet.csv'}\n"
    result = client.fleet_result(client.wait(upload(service, table).json()["id"]).id)
    assert [(box.id, box.template) for box in result.gearboxes] == [("A", "heavy.json")]
    assert "was not uploaded" in result.rejected[0].message
    assert "a path is not opened here" in result.rejected[1].message


def test_refusals_name_the_field(service):
    faulty = {"templates": {"t": template(pinion__teeth=2)}, "gearboxes": [{"id": "A"}]}
    answers = {
        "templates.t.stages.1.pinion.teeth": service.http.post("/v1/fleets", json=faulty),
        "table.column load.severty": upload(service, "id,load.severty\nA,1\n"),
        "horizon_hours": upload(service, horizon_hours="-1"),
        "table": service.http.post("/v1/fleets/upload", data={"table": "fleet.csv"}),
    }
    for field, answer in answers.items():
        assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, field)


@pytest.mark.slow
def test_a_single_case_does_not_wait_for_a_fleet_which_can_be_cancelled(service, client):
    fleet = client.submit_fleet(generated(4000))
    rig.until(lambda: client.status(fleet.id).progress > 0)
    single = client.wait(client.submit(cases.quick()).id)
    assert client.status(fleet.id).progress < 0.3
    assert service.http.get(f"/v1/fleets/{fleet.id}").status_code == 409
    assert service.http.get(f"/v1/fleets/{single.id}/ranking.csv").status_code == 404
    client.cancel(fleet.id)
    with pytest.raises(JobFailedError, match="cancelled"):
        client.wait(fleet.id)


@pytest.mark.slow
def test_a_fleet_outlives_the_killing_of_the_whole_service(tmp_path):
    fleet = generated(130)
    with rig.serve(tmp_path, lease_seconds=1) as server, server.client() as client:
        job = client.submit_fleet(fleet)
        rig.until(lambda: client.status(job.id).progress > 0)
        assert client.status(job.id).status == "running"
        server.kill()
        server.start()
        result = client.fleet_result(client.wait(job.id).id)
    risks = {gearbox.id: gearbox.risk for gearbox in result.gearboxes}
    assert list(risks) == [gearbox.id for gearbox in reversed(fleet.gearboxes)]
    some = screen(fleet.model_copy(update={"gearboxes": fleet.gearboxes[::25]}))
    assert all(risks[gearbox.id] == gearbox.risk for gearbox in some.gearboxes)


def test_an_upload_takes_own_headings_and_load_files_and_keeps_the_readers_warnings(service, client):
    export = "Machine,Torque [Nm],Speed [rpm]\n" + "T1,900,500\nT2,1900,500\nT1,-999,500\n" * 2
    table = "Nr,Stunden,Ort,Filter\nA,41.000,Łódź,Machine=T1\nB,900,Łódź,Machine=T2\nC,5,Łódź,Machine=T3\n"
    case = json.dumps(template(load={"file": "logs/export.csv"}))
    files = {
        "table": ("t.csv", table.encode("cp1250")),
        "template": ("c.json", case),
        "load_file": ("export.csv", export),
    }
    fields = {"column": ["Nr=id", "Stunden=hours", "Filter=load.file.where"], "encoding": "cp1250", "no_data": "-999"}
    job = service.http.post("/v1/fleets/upload", files=files, data=fields).json()
    result = client.fleet_result(client.wait(job["id"]).id)
    assert [(box.id, box.labels["Ort"]) for box in result.gearboxes] == [("B", "Łódź"), ("A", "Łódź")]
    assert [column.use for column in result.columns] == ["id", "hours", "label", "load.file.where"]
    assert "41.000" in result.warnings[0].message
    assert [(row.id, "(in export.csv)" in row.message) for row in result.rejected] == [("C", True)]
    assert "Columns of the table" in service.http.get(f"/v1/jobs/{job['id']}/report").text
