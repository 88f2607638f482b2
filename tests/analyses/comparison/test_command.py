"""`gearlife compare`."""

import json

import pytest
from typer.testing import CliRunner

from gearlife_api.cli.app import app
from tests.builders import case_dict


@pytest.fixture
def run(tmp_path):
    def run(*flags, **overrides):
        path = tmp_path / "case.json"
        path.write_text(json.dumps(case_dict(analysis__samples=256, **overrides)))
        return CliRunner().invoke(app, ["compare", str(path), *flags])

    return run


def test_the_tables_hold_the_figures_of_the_json(run):
    ratings, text = json.loads(run("--json").stdout)["ratings"], run(name="[bold]A").stdout
    assert list(ratings) == ["gost", "iso", "agma"]
    for rating in ratings.values():
        for mode in rating["modes"][:4]:
            assert f"{mode['stress_mpa']:.1f}" in text and f"{mode['strength_mpa']:.1f}" in text
            assert all(f"{value:.3f}" in text for value in mode["factors"].values() if value < 10)
    assert "[bold]A" in text and "any of them" in text and "cannot take force misalignment" in text


def test_a_sweep_is_plotted_though_a_standard_refuses(run, tmp_path):
    flags = ("--sweep", "face-width", "--to", "1200", "--points", "3", "--plot", str(tmp_path / "sweep.svg"))
    text = run(*flags, "--no-probabilities", stage__accuracy_grade=12).stdout
    assert "GOST 21354-87 cannot rate this case" in text and "refused" in text
    assert "AGMA 2101" in (tmp_path / "sweep.svg").read_text()


@pytest.mark.parametrize(
    ("key", "flags"), [("--plot", ["--plot", "a.svg"]), ("--from", ["--sweep", "speed", "--from", "0"])]
)
def test_a_bad_flag_is_named_as_typed(run, key, flags):
    assert run(*flags).exception.key == key
