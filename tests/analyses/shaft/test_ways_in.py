"""The library and the command give one answer."""

import json

import pytest

import gearlife
from gearlife.examples import example_text
from tests.service.rig import run_gearlife


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "shaft.yaml"
    path.write_text(example_text("shaft").replace("name: pinion", "name: '[bold]pinion[/]'"), encoding="utf-8")
    return path


def test_the_command_prints_the_librarys_answer(file):
    check = gearlife.check_shaft(gearlife.load_shaft(file))
    assert check.warnings == []
    assert json.loads(run_gearlife("shaft", file, "--json").stdout) == check.model_dump(mode="json")
    table = run_gearlife("shaft", file).stdout
    assert "meets the required 1.5" in table
    assert "[bold]pinion[/]" in table


def test_a_fault_names_the_file_and_the_key(file):
    file.write_text(file.read_text(encoding="utf-8").replace("position_mm: 215", "position_mm: 315"), encoding="utf-8")
    with pytest.raises(gearlife.InputError, match="250 mm long") as refusal:
        gearlife.load_shaft(file)
    assert (refusal.value.source, refusal.value.key) == (str(file), "sections.4.position_mm")
