"""POST /v1/contacts, on a real service."""

from gearlife.analyses.contact.rating import rate_contact
from gearlife.examples import example_text
from gearlife.io.files.documents import parse_document
from gearlife.io.reading import parse_contact

ROLLER = parse_document(example_text("roller").encode(), "roller.yaml")


def test_a_contact_is_rated_at_once(service):
    answer = service.http.post("/v1/contacts", json=ROLLER)
    assert answer.json() == rate_contact(parse_contact(ROLLER)).model_dump(mode="json")


def test_a_laboratory_file_is_not_opened(service, tmp_path):
    (tmp_path / "lab.csv").write_text("depth,HV\n0.1,720\n0.5,680\n0.9,580\n1.2,490\n2,340\n3,340\n")
    body = {key: value for key, value in ROLLER.items() if key != "hardness_traverses"}
    answer = service.http.post("/v1/contacts", json=body | {"hardness_file": str(tmp_path / "lab.csv")})
    assert answer.status_code == 422
    assert "hardness_file" in answer.text
