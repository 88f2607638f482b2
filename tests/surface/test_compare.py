"""The check of the public surface fails for each kind of loss, and passes additions."""

import copy
import json

import pytest

from tests.surface import compare
from tests.surface.describe import definition
from tests.surface.write import RELEASED

RELEASE = json.loads((RELEASED / "0.1.0.json").read_text(encoding="utf-8"))


def test_a_name_that_is_gone_or_is_another_object_fails():
    names = {"gearlife.rating:grade": "gearlife:rate", "gearlife.gone:rate": "gearlife:rate"}
    release = {
        "names": names | {"gearlife:assess": "gearlife.rating:rate"},
        "definitions": {"gearlife:Case": {"name": None, "colour": None}, "gearlife:InputError": {"under": None}},
    }
    assert list(compare.lost_names(release)) == [
        "gearlife.rating:grade is gone",
        "gearlife.gone:rate is gone",
        "gearlife:assess is not gearlife.rating:rate",
        "gearlife:Case colour is gone",
        "gearlife:InputError under changed between an attribute and a method",
    ]


@pytest.mark.parametrize(
    ("today", "losses"),
    [
        (lambda a, b=1, new=0, *, c=2, newer=3, **others: 0, []),
        (lambda a=0, b=1, c=2, **options: 0, []),
        (lambda a, b=1, **options: 0, ["c is gone"]),
        (lambda a, b=1, *, c=2: 0, ["var_keyword is gone"]),
        (lambda a, new=0, b=1, *, c=2, **options: 0, ["b changed its position"]),
        (lambda a, *, b=1, c=2, **options: 0, ["b became keyword_only"]),
        (lambda a, /, b=1, *, c=2, **options: 0, ["a became positional_only"]),
        (lambda a, b, *, c=2, new, **options: 0, ["b became required", "new became required"]),
    ],
)
def test_parameters(today, losses):
    released = definition(lambda a, b=1, *, c=2, **options: 0)
    assert list(compare.lost_members(released, definition(today))) == [f"(): {loss}" for loss in losses]


def changed(path, change):
    """The release, with the entry at `path` replaced by `change(entry)`, or removed."""
    today = entry = copy.deepcopy(RELEASE)
    *parents, last = path.split("|")
    for parent in parents:
        entry = entry[parent]
    if change:
        entry[last] = change(entry[last])
    else:
        del entry[last]
    return today


def adding(item):
    return lambda entry: entry | item if isinstance(entry, dict) else [*entry, item]


@pytest.mark.parametrize(
    ("path", "change", "loss"),
    [
        ("inputs|gearlife key add", None, "gearlife key add is gone"),
        ("objects|gearlife run|fields|--json", None, "gearlife run.--json is gone"),
        ("objects|gearlife run|fields|argument 1", None, "gearlife run.argument 1 is gone"),
        ("objects|gearlife run|required", adding("--report"), "gearlife run.--report became required"),
        ("environment", lambda names: names[1:], "GEARLIFE_API_KEY is gone"),
        ("objects|Settings|fields|lease_seconds", None, "Settings.lease_seconds is gone"),
        ("inputs|POST /v1/jobs", None, "POST /v1/jobs is gone"),
        ("objects|GET /v1/jobs|fields|query cursor", None, "GET /v1/jobs.query cursor is gone"),
        ("objects|Gear|fields|profile_shift", None, "Gear.profile_shift is gone"),
        ("objects|Gear|required", adding("new"), "Gear.new became required"),
        ("objects|Analysis|fields|standard", lambda forms: forms[1:], "Analysis.standard lost {'is': 'gost'}"),
        ("objects|Job|fields|status", lambda forms: forms[1:], "Job.status lost {'is': 'queued'}"),
        ("objects|ModeRating|fields|stress_mpa", None, "ModeRating.stress_mpa is gone"),
        ("objects|ModeRating|fields|stress_mpa", lambda _: ["string"], "ModeRating.stress_mpa lost number"),
        ("objects|ModeRating|fields|stress_mpa", adding("null"), "ModeRating.stress_mpa became nullable"),
    ],
)
def test_a_loss_fails(path, change, loss):
    assert set(compare.lost_interfaces(RELEASE, changed(path, change))) == {loss}


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("inputs", adding({"gearlife new": []})),
        ("environment", adding("GEARLIFE_NEW")),
        ("objects|gearlife run|fields", adding({"--new": ["boolean"]})),
        ("objects|Gear|required", lambda _: []),
        ("objects|Analysis|fields|standard", adding({"is": "new"})),
        ("objects|ModeRating|fields", adding({"new": ["number", "null"]})),
        ("objects|ModeRating|fields|gear", lambda _: ["string"]),
    ],
)
def test_an_addition_passes(path, change):
    assert list(compare.lost_interfaces(RELEASE, changed(path, change))) == []


def test_a_field_may_turn_nullable_when_the_test_is_told():
    today = changed("objects|ModeRating|fields|stress_mpa", adding("null"))
    assert list(compare.lost_interfaces(RELEASE, today, {"ModeRating.stress_mpa"})) == []


def test_a_code_may_retire_but_not_vanish_or_return():
    assert list(
        compare.lost_codes(["kept", "retired", "lost", "back"], {"kept", "back", "new"}, {"retired", "back"})
    ) == [
        "lost is neither in Code nor in RETIRED",
        "back is retired, and may not be used again",
    ]
