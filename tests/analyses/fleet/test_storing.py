import math

import pytest

from gearlife import Fleet, parse_fleet, screen
from tests.analyses.fleet.fleets import template


@pytest.mark.parametrize(
    "severity", [math.nan, math.inf, {"distribution": "normal", "mean": 1, "sd": 0.1, "max": math.nan}]
)
def test_a_value_that_json_cannot_hold_is_still_rejected_after_storing(severity):
    gearboxes = [{"id": "A", "set": {"load.severity": severity}}]
    stored = parse_fleet({"templates": {"t": template()}, "gearboxes": gearboxes}).model_dump_json()
    (row,) = screen(Fleet.model_validate_json(stored)).rejected
    assert row.message.startswith("load.severity")
