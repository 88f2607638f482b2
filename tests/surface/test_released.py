"""Programs and pickles of each release work today. `write.py` wrote the files in `released/` with that release."""

import json
import pickle
import pkgutil
import subprocess
import sys
import zipfile

import pytest

from gearlife.result.codes import RETIRED, Code
from tests.surface import compare, describe
from tests.surface.write import RELEASED

# Fields of answers, as `Object.field`, that are null only for inputs which earlier releases refused.
# Null only in a planetary stage, which no earlier release accepted.
NOW_NULLABLE = frozenset({"StageGeometry.pinion", "StageGeometry.wheel"})

pytestmark = pytest.mark.parametrize("version", sorted(file.stem for file in RELEASED.glob("*.json")))


@pytest.fixture
def release(version):
    return json.loads((RELEASED / f"{version}.json").read_text(encoding="utf-8"))


def in_a_new_process(program, *arguments, text=""):
    command = [sys.executable, "-P", "-W", "error", "-c", program, *arguments]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_names_members_and_parameters_remain(release):
    assert list(compare.lost_names(release)) == []


def test_commands_settings_routes_and_json_fields_remain(release):
    assert list(compare.lost_interfaces(release, describe.interfaces(), NOW_NULLABLE)) == []


def test_each_note_code_is_in_use_or_retired(release):
    assert list(compare.lost_codes(release["codes"], set(Code), RETIRED)) == []


def test_each_way_to_import_gives_the_same_object(release):
    ways = [
        "from {module} import {name} as found",
        "import {module}; found = {module}.{name}",
        "found = importlib.import_module('{module}').{name}",
        "found = pickle.loads(b'c{module}\\n{name}\\n.')",
    ]
    lines = ["import importlib, pickle, sys"]
    for number, path in enumerate(sorted(release["names"], reverse=True)):
        module, name = path.split(":")
        thing = pkgutil.resolve_name(path)
        today = f"sys.modules['{thing.__module__}'].{thing.__name__}" if callable(thing) else repr(thing)
        # The ways take turns at being the first to import a module.
        for way in ways[number % 4 :] + ways[: number % 4]:
            lines += [way.format(module=module, name=name), f"assert found == {today}, {path!r}"]
    in_a_new_process("import sys; exec(sys.stdin.read())", text="\n".join(lines))


def holds(new, old):
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    return len(new) == len(old) and all(map(holds, new, old)) if isinstance(old, list) else new == old


def test_pickled_models_open_whole_in_a_new_process(version):
    program = """
import json, pickle, sys, zipfile
archive = zipfile.ZipFile(sys.argv[1])
names = [name for name in archive.namelist() if name.endswith(".json")]
models = {name: pickle.loads(archive.read(name.replace(".json", ".pickle"))) for name in names}
print(json.dumps({name: model.model_dump(mode="json") for name, model in models.items()}))
"""
    dumps = json.loads(in_a_new_process(program, RELEASED / f"{version}.zip"))
    assert len(dumps) >= 16
    with zipfile.ZipFile(RELEASED / f"{version}.zip") as archive:
        for name, dump in dumps.items():
            written = archive.read(name)
            assert holds(dump, json.loads(written)), name
            model = pickle.loads(archive.read(name.replace(".json", ".pickle")))
            if name != "Settings.json":  # Settings would read the environment.
                assert model == type(model).model_validate_json(written), name


def test_other_pickles_open_and_work(version):
    with zipfile.ZipFile(RELEASED / f"{version}.zip") as archive:
        definitions, error, field, case, contact, rating = (
            pickle.loads(archive.read(f"{name}.pickle"))
            for name in ("definitions", "InputError", "StressField", "Case", "Contact", "Rating")
        )
    assert all(thing is pkgutil.resolve_name(home) for home, thing in definitions.items())
    named = {home.partition(":")[2]: thing for home, thing in definitions.items()}
    assert (str(error), error.others[0].key) == ("case.yaml: life_hours: is wrong", "load")
    assert field.von_mises == pytest.approx(named["subsurface_stress"](contact, 0, [0.1, 0.3]).von_mises)
    assert [mode.in_words() for mode in named["rate"](case).modes] == [mode.in_words() for mode in rating.modes]
