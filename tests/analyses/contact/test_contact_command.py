import json

import pytest
from typer.testing import CliRunner

from gearlife import InputError
from gearlife.examples import example_text
from gearlife_api.cli.app import app


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


@pytest.fixture
def roller(tmp_path):
    (tmp_path / "roller.yaml").write_text(example_text("roller").replace("Test roller", "'[bold] $x^$'"))
    return tmp_path / "roller.yaml"


def test_table_json_and_plot_show_the_same_figures(roller, tmp_path):
    answer = json.loads(run("contact", roller, "--json", "--plot", tmp_path / "roller.svg"))
    assert [method["method"] for method in answer["methods"]] == [
        "korotkin",
        "gost",
        "balashov",
        "golofast",
        "iso-6336-4",
    ]
    table, plot = run("contact", roller), (tmp_path / "roller.svg").read_text(encoding="utf-8")
    for method in answer["methods"]:
        assert f"{method['safety_factor']:.3f}" in table
        assert f": {method['safety_factor']:.2f}" in plot
    assert "[bold] $x^$" in table


def test_a_nitrided_contact_has_a_table_and_a_plot(tmp_path):
    keys = {"pressure_mpa": 1200, "radius_mm": 10, "surface_hardness_hv": 800, "core_hardness_hv": 300}
    (tmp_path / "tooth.json").write_text(json.dumps(keys | {"treatment": "nitrided", "case_depth_mm": 0.4}))
    table = run("contact", tmp_path / "tooth.json", "--plot", tmp_path / "tooth.svg")
    assert table.startswith("By GOST 21354-87 the pressure is below the endurance limit")
    assert "Korotkin" not in (tmp_path / "tooth.svg").read_text(encoding="utf-8")


def test_traverse_speaks_of_its_own_flags(tmp_path):
    (tmp_path / "lab.csv").write_text("depth,HV\n100,720\n500,680\n900,580\n1200,490\n1600,390\n")
    with pytest.raises(InputError, match="set --depth-unit to um"):
        run("traverse", tmp_path / "lab.csv")
    with pytest.raises(InputError, match="give --core-hardness-hv"):
        run("traverse", tmp_path / "lab.csv", "--depth-unit", "um")
    table = run("traverse", tmp_path / "lab.csv", "--depth-unit", "um", "--core-hardness-hv", 340)
    assert table.startswith("Measured case depth 1.000 mm")
