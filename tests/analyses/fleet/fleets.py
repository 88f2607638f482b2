"""Invented fleets for tests."""

import yaml

from gearlife import parse_fleet, screen
from tests.builders import case_dict

HAIBACH = {"analysis__method": "damage", "analysis__below_knee": "haibach"}


def template(**overrides):
    return case_dict(**{"load__torque_nm": 1400} | overrides)


def screened(gearboxes, case=None, **options):
    """The result for gearboxes given as (hours, set), whose ids count from 0."""
    rows = [{"id": str(number), "hours": hours, "set": keys} for number, (hours, keys) in enumerate(gearboxes)]
    return screen(parse_fleet({"templates": {"t": case or template()}, "gearboxes": rows, **options}), workers=1)


def in_order(result):
    return sorted(result.gearboxes, key=lambda gearbox: int(gearbox.id))


def write_fleet(folder, text, **overrides):
    """The paths of a table and of its template."""
    (folder / "fleet.csv").write_bytes(text.encode())
    (folder / "case.yaml").write_text(yaml.safe_dump(template(**overrides)))
    return folder / "fleet.csv", folder / "case.yaml"
