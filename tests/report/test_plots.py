"""What the plots draw, and that they are the same every time."""

import re
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import numpy as np
import pytest

from gearlife import InputError, assess, parse_case
from gearlife.population.gearbox import gearbox_of
from gearlife.report import style
from gearlife.report.page import STYLE
from gearlife.report.plots.load import load_figure
from gearlife.report.plots.reliability import curves_figure, shares_figure, weibull_height
from tests.builders import case_dict

SPECTRUM = [{"torque_nm": 9000, "speed_rpm": 100, "share": 1}, {"torque_nm": 4000, "speed_rpm": 200, "share": 3}]


@pytest.fixture(scope="module")
def assessed():
    case = parse_case(case_dict(load={"shaft": "slow", "spectrum": SPECTRUM}, analysis__samples=4096))
    return case, assess(case)


def test_a_weibull_law_is_straight_on_the_paper_with_its_shape_as_slope():
    hours = np.geomspace(0.1, 1000, 9)
    heights = weibull_height(-np.expm1(-((hours / 800) ** 2.5)))
    assert np.diff(heights) / np.diff(np.log(hours)) == pytest.approx(2.5)


def test_a_curve_reads_true_against_the_printed_scale(assessed):
    _, result = assessed
    (axes,) = curves_figure(result).axes
    ticks = {label.get_text(): label.get_position()[1] for label in axes.get_yticklabels()}
    mirrored = {label.get_text(): label.get_position()[1] for label in axes.child_axes[0].get_yticklabels()}
    lines = {line.get_label(): line for line in axes.lines}
    assert ticks["0.01"] == mirrored["0.99"] == pytest.approx(lines["target: 0.99 at 2000 h"].get_ydata()[0])
    for label, estimate in (("whole gearbox", result.system), ("wheel tooth breakage", result.modes[3])):
        height = np.interp(2000, *lines[label].get_data())
        assert np.exp(height - ticks["0.01"]) == pytest.approx(np.log(estimate.reliability) / np.log(0.99))


def test_an_unresolved_curve_is_only_faint_below_its_bound(assessed):
    _, result = assessed
    bound = result.modes[0].failure_probability
    unresolved = result.modes[0].model_copy(update={"resolved": False, "interval": (0, 1.0001 * bound)})
    (axes,) = curves_figure(result.model_copy(update={"modes": [unresolved, *result.modes[1:]]})).axes
    hours, heights = next(line for line in axes.lines if line.get_label() == "pinion pitting").get_data()
    assert (np.isnan(heights) == (hours <= 2000)).all()


def test_the_spectrum_is_on_the_shaft_that_the_case_names(assessed):
    case, result = assessed
    revolutions, torque_nm = load_figure(gearbox_of(case), result.modes[:1]).axes[0].lines[0].get_data()
    # 500 h at 100 rpm, and then 1500 h at 200 rpm.
    assert revolutions[1:3] == pytest.approx([3e6, 3e6 + 18e6])
    assert torque_nm[1:3] == pytest.approx([9000, 4000])


def test_a_mode_has_one_colour_in_plots_and_in_tables():
    assert dict(re.findall(r"\.(\w+) \{ --mode: (#\w+)", STYLE)) == style.MODE_COLOURS


def test_threads_draw_the_same_bytes_and_leave_the_settings_alone(assessed):
    def drawn(plot):
        return style.figure_bytes(plot(assessed[1]), "svg")

    settings = dict.copy(matplotlib.rcParams)
    with ThreadPoolExecutor(4) as pool:
        at_once = list(pool.map(drawn, [curves_figure, shares_figure] * 2))
    assert at_once == [drawn(curves_figure), drawn(shares_figure)] * 2
    assert dict.copy(matplotlib.rcParams) == settings
    assert set(re.findall(rb'(?:url\(|href=")#([\w-]+)', at_once[0])) <= set(re.findall(rb'id="([^"]+)', at_once[0]))


@pytest.mark.parametrize(("name", "start"), [("a.svg", b"<?xml"), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_the_suffix_picks_the_format(name, start, tmp_path):
    style.save_figure(style.new_figure(height_mm=20, width_mm=30)[0], tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    with pytest.raises(InputError, match=r"must end in \.svg or \.png or \.pdf"):
        style.save_figure(style.new_figure()[0], tmp_path / "a.docx")
