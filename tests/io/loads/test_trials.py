"""Load files on which release 0.1.0 was wrong."""

import numpy as np
import pytest

from gearlife.errors import InputError
from gearlife.io.loads import read_spectrum

OPTIONS = {"percent_format.xlsx": {"nominal_torque_nm": 1000}, "header_in_comment.csv": {"power_column": "Power"}}
FOUR_BINS = (
    *("unit_in_cells.csv", "headers_de.csv", "headers_ja.csv", "headers_zh.csv", "symbol_row.csv", "gbk.csv"),
    *("full_width_brackets.csv", "merged_header.xlsx", "merged_speed.xlsx", "percent_format.xlsx", "big5.csv"),
    *("total_row_zh.csv", "max_and_mean_rows.csv", "sum_row.xlsx", "cumulative_share.csv"),
    *("durations_hh_mm.csv", "durations_hh_mm.xlsx"),
)


@pytest.fixture
def trial(shared):
    return lambda name: read_spectrum(shared / "trials/spectrum" / name, **OPTIONS.get(name, {}))


@pytest.mark.parametrize("name", FOUR_BINS)
def test_the_four_bins(trial, name):
    torque, time = np.transpose(sorted((row.torque_nm, row.share) for row in trial(name).spectrum))
    assert [*torque, *(100 * time / time.sum())] == pytest.approx([250, 900, 1400, 2100, 10, 60, 25, 5])


@pytest.mark.parametrize(
    ("name", "figures", "warning"),
    [
        ("runtime_200_bins.csv", {"hours": 155_055.3}, None),
        ("uneven_steps_zh.csv", {"mean": 1100}, None),
        *((f"clock_{form}.csv", {"hours": 6}, None) for form in ("with_zone", "zh", "compact")),
        ("clock_spring_jump.csv", {"hours": 6}, "summer time"),
        ("no_data_speed.csv", {"speed": 15}, "-999"),
        ("no_data_torque.csv", {}, "-999"),
        ("idling_power.csv", {"min": 0, "max": 1149.81}, None),
        ("two_machines.csv", {}, "set where"),
        ("slow_speed_channel.csv", {"max": 1800}, None),
        ("alternating_channels.csv", {"min": 500, "max": 600}, None),
        ("weighted_mean.csv", {"mean": 501.5}, None),
        ("header_in_comment.csv", {"min": 557_042, "max": 856_144}, None),
        ("segments.lvm", {"min": 40.5, "max": 45.5}, None),
    ],
)
def test_figures_and_warnings(trial, name, figures, warning):
    summary = trial(name).summary
    found = summary.torque_nm.model_dump() | {"mean": summary.mean_torque_nm, "hours": summary.hours}
    found["speed"] = summary.speed_rpm.max
    assert {key: found[key] for key in figures} == pytest.approx(figures, rel=1e-5)
    assert warning in summary.warnings[-1].message if warning else summary.warnings == ()


@pytest.mark.parametrize(
    ("name", "words"),
    [("formula_without_value.xlsx", "formula"), ("two_shafts.out", "different shafts"), ("blade_moment.out", "GenPwr")],
)
def test_questions(trial, name, words):
    with pytest.raises(InputError, match=words):
        trial(name)
