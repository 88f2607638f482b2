"""From plain data to a checked fleet."""

from typing import Any

from gearlife.case.fleet import Fleet, label_named
from gearlife.case.model import Case
from gearlife.case.problems import validated
from gearlife.errors import InputError, under_key
from gearlife.population.gearbox import gearbox_of


def parse_fleet(data: Any) -> Fleet:
    """Checks a fleet given as dictionaries and lists, as `POST /v1/fleets` takes it. No file is opened.

    Raises `InputError` for a fault in its form, in a key or in a template. A gearbox whose values cannot be used is
    left for the screening to reject.
    """
    if isinstance(data, dict) and isinstance(data.get("templates"), dict):
        data = data | {"templates": {name: _template(name, case) for name, case in data["templates"].items()}}
    fleet = validated(Fleet, data)
    if not fleet.gearboxes and not fleet.rejected:
        raise InputError("is empty; give at least one gearbox", "gearboxes")
    if fleet.gearboxes and not fleet.templates:
        raise InputError("is empty; give at least one case", "templates")
    known = list(dict.fromkeys(label for gearbox in fleet.gearboxes for label in gearbox.labels))
    by = [label_named(name, known) for name in fleet.by] if fleet.gearboxes else []
    return fleet.model_copy(update={"by": tuple(dict.fromkeys(by))})


def _template(name: Any, data: Any) -> Case:
    with under_key(f"templates.{str(name)[:100]}"):
        case = validated(Case, data)
        gearbox_of(case)
    return case
