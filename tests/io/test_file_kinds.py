"""A file given to the wrong reader is sent to the right command."""

from itertools import permutations

import pytest

from gearlife import InputError, load_case, load_contact, load_shaft
from gearlife.examples import example_text

KINDS = {"run": (load_case, "conveyor"), "contact": (load_contact, "roller"), "shaft": (load_shaft, "shaft")}


@pytest.mark.parametrize(("used", "right"), list(permutations(KINDS, 2)))
def test_another_kind_of_file_names_its_command(used, right, tmp_path):
    path = tmp_path / "input.yaml"
    path.write_text(example_text(KINDS[right][1]), encoding="utf-8")
    with pytest.raises(InputError, match=f"input.yaml.*use `gearlife {right}`"):
        KINDS[used][0](path)


@pytest.mark.parametrize("used", KINDS)
def test_a_table_names_the_commands_that_take_one(used, tmp_path):
    path = tmp_path / "fleet.CSV"
    path.write_text(example_text("fleet"), encoding="utf-8")
    with pytest.raises(InputError, match=r"fleet\.CSV: is a table.*`gearlife fleet`"):
        KINDS[used][0](path)


def test_one_stray_key_is_only_an_unknown_key(tmp_path):
    path = tmp_path / "shaft.yaml"
    path.write_text(example_text("shaft") + "life_hours: 5000\n", encoding="utf-8")
    with pytest.raises(InputError, match="life_hours: is not a known key"):
        load_shaft(path)
