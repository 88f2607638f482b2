import json

import pytest
from typer.testing import CliRunner

from gearlife import InputError, assess, parse_case, sweep
from gearlife.report.sweep_plot import sweep_figure
from gearlife_api.cli.app import app
from tests.analyses.advice.rerun import changed
from tests.builders import case_dict

DATA = case_dict(analysis__samples=512, gears__total_case_depth_mm=1.6)
DEPTH = "stages.1.pinion.case_depth_mm"


def test_a_point_is_the_assessment_of_the_case_with_its_tolerance_moved():
    result = sweep(parse_case(DATA), DEPTH, [0.4, 1.0])
    thin = result.points[0]
    again = assess(changed(DATA, thin.set))

    assert thin.set == {DEPTH: {"min": 0.2, "max": 0.6}, "stages.1.pinion.total_case_depth_mm": 0.64}
    assert result.given_value == 1
    assert [mode.failure_probability for mode in thin.modes] == [mode.failure_probability for mode in again.modes]
    assert result.points[1].system.reliability == assess(parse_case(DATA)).system.reliability


def test_refusals_and_new_warnings_belong_to_their_points_and_break_the_plot():
    widths = ["stages.1.pinion.face_width_mm", "stages.1.wheel.face_width_mm"]
    result = sweep(changed(DATA, {"load.severity": 2}), widths[0], [0, 60, 150], also=widths[1:])
    none, given, wide = result.points

    assert "face_width_mm" in none.refused
    assert (none.system, given.warnings, [note.code for note in wide.warnings]) == (None, [], ["width_range"])
    lines = {line.get_label(): list(line.get_ydata()) for line in sweep_figure(result).axes[0].lines}
    expected = [float("nan"), given.system.failure_probability, wide.system.failure_probability]
    assert lines["any failure of the gearbox"] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("key", "code"), [("stages.1.pinion.face_width_mm", "one_face_swept"), ("oil_viscosity_cst", "no_effect")]
)
def test_a_sweep_that_would_mislead_says_so(key, code):
    assert code in [note.code for note in sweep(parse_case(DATA), key, [70, 80]).warnings]


@pytest.mark.parametrize(
    ("key", "values", "mend"),
    [
        ("stages.1.pinion.case_dept_mm", [1], "did you mean stages.1.pinion.case_depth_mm"),
        ("stages.2.module_mm", [5], "the case has 1 under stages"),
        ("stages.1.pinion.treatment", [1], "takes no number"),
        ("stages.1.pinion.core_hardness_hrc", [35], "sweep stages.1.pinion.core_hardness_hv"),
        ("stages.1.misalignment.manufacturing_um", [5], "would take its scatter away"),
        ("stages.1.module_mm", [-1, -2], "no value of the sweep can be rated"),
        ("life_hours", [float("nan")], "finite"),
        ("life_hours", [], "1 to 201 values"),
    ],
)
def test_bad_input_names_its_mend(key, values, mend):
    with pytest.raises(InputError, match=mend):
        sweep(parse_case(DATA), key, values)


def test_a_speed_that_went_into_a_load_files_rows_is_not_said_to_have_no_effect(tmp_path):
    (tmp_path / "load.csv").write_text("torque_nm\n1500\n2600\n")
    case = parse_case(DATA | {"load": {"file": "load.csv", "speed_rpm": 500}}, folder=tmp_path)
    with pytest.raises(InputError, match="run the case at each speed"):
        sweep(case, "load.speed_rpm", [500, 1000])


def command(folder, *options):
    (folder / "case.json").write_text(json.dumps(DATA | {"name": "[red]$x^$"}))
    grades = ["stages.1.accuracy_grade", "--from", "6", "--to", "9"]
    return CliRunner().invoke(app, ["sweep", str(folder / "case.json"), *grades, *map(str, options)])


def test_the_command_rounds_whole_numbers(tmp_path):
    shown = command(tmp_path).stdout

    assert shown.startswith("[red]$x^$: against stages.1.accuracy_grade")
    assert [line.split()[0] for line in shown.splitlines() if line[:1].isdigit()] == ["6", "7", "8", "9"]


def test_the_plot_is_written_even_if_the_reader_of_the_table_has_gone(tmp_path, monkeypatch):
    def closed_pipe(result):
        raise BrokenPipeError

    monkeypatch.setattr("gearlife_api.cli.advice_view.show_sweep", closed_pipe)

    assert command(tmp_path, "--plot", tmp_path / "grades.png").exit_code != 0
    assert (tmp_path / "grades.png").read_bytes().startswith(b"\x89PNG")
