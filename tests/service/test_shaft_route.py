"""POST /v1/shafts, on a real service."""

from gearlife.analyses.shaft.check import check_shaft
from gearlife.io.shaft_reading import parse_shaft
from validation.shafts import EXAMPLE


def test_a_shaft_is_checked_at_once(service):
    answer = service.http.post("/v1/shafts", json=EXAMPLE)
    assert answer.json() == check_shaft(parse_shaft(EXAMPLE)).model_dump(mode="json")


def test_a_fault_names_its_key(service):
    answer = service.http.post("/v1/shafts", json={**EXAMPLE, "yield_strength_mpa": 950})
    assert answer.status_code == 422
    assert "yield_strength_mpa" in answer.text
