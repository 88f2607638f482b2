import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife.errors import InputError
from gearlife.io.loads.clock import Clock


def durations(times, cuts=(), max_step=None):
    clock = Clock(max_step)
    pieces = [clock.advance(piece[None])[1] for piece in np.split(np.array(times, dtype=float), cuts)]
    return np.concatenate([*pieces, clock.advance(np.empty((1, 0)), last=True)[1]]).tolist()


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ([0, 1, 4, 5], [1, 3, 1, 1]),
        ([0, 1, 2, 500, 501], [1, 1, 1, 1, 1]),
        ([0, 1, 2, 500, 900, 901, 902, 903], [1] * 8),
        ([0, 0, 1, 1, 2, 2], [0.5] * 6),
        ([0, 2, 4, 0, 2, 4], [2] * 6),
        ([30, 20, 10, 0], [10] * 4),
        ([0, 1, 2, 3, 63, 123, 183, 243], [1, 1, 1, 60, 60, 60, 60, 60]),
    ],
    ids=["uneven", "gap", "two gaps", "coarse clock", "restart", "newest first", "change of rate"],
)
def test_how_long_rows_last(times, expected):
    assert durations(times) == expected


def test_a_stated_longest_step():
    assert durations([0, 1, 2, 500, 501], max_step=600) == [1, 1, 498, 1, 1]
    assert durations([0, 1, 2, 5, 6], max_step=2) == [1] * 5


@given(st.lists(st.sampled_from([0, 1, 1, 1, 2, 90]), max_size=60), st.lists(st.integers(0, 60), max_size=5))
def test_pieces_do_not_change_the_durations(steps, cuts):
    times = np.cumsum([0, 1, *steps])
    assert durations(times, sorted(cuts)) == durations(times)


def series(times):
    return "Time [s],Torque [Nm],Speed [rpm]\n" + "".join(f"{time},1000,600\n" for time in times)


def test_an_hour_at_600_rpm_is_36000_revolutions_as_a_series_and_as_one_row(read):
    for found in (read(series(range(3600))), read("Torque [Nm],Speed [rpm],Duration [h]\n1000,600,1\n")):
        assert found.summary.revolutions == pytest.approx(36_000)
        assert [tuple(row.model_dump().values()) for row in found.spectrum] == [(1000, 600, pytest.approx(1))]


def test_gaps_are_reported(read):
    summary = read(series([*range(50), *range(1000, 1050)])).summary
    assert summary.hours == pytest.approx(100 / 3600)
    assert "left out: 1, of 950 s" in summary.warnings[0].message


@pytest.mark.parametrize(
    ("times", "words"), [(np.random.default_rng(0).permutation(200), "sort the rows"), ([5] * 200, "does not advance")]
)
def test_a_clock_that_is_none(read, times, words):
    with pytest.raises(InputError, match=words):
        read(series(times))


def test_a_record_in_many_blocks_keeps_its_damage(read, monkeypatch):
    monkeypatch.setattr("gearlife.io.files.text_table._HEAD_CHARACTERS", 20_000)
    monkeypatch.setattr("gearlife.io.files.text_table._BLOCK_BYTES", 20_000)
    monkeypatch.setattr("gearlife.io.files.text_table._FAR_IN_CELLS", 5000)
    monkeypatch.setattr("gearlife.io.loads.record._THIN_AT_ROWS", 3000)
    random = np.random.default_rng(0)
    steps, torque = random.integers(1, 4, 20_000), random.normal(400, 500, 20_000).round(2)
    steps[-6:] = 1
    lines = map("{};{}\n".format, np.cumsum(steps) - steps, torque)
    found = read("Time [s];Torque [Nm]\n" + "".join(lines).replace(".", ","), speed_rpm=60)
    assert found.summary.rows_read == 20_000
    assert found.summary.revolutions == pytest.approx(steps.sum())
    assert (found.spectrum[0].torque_nm, found.spectrum[-1].torque_nm) == (torque.max(), torque.min())
    for exponent in (3, 9, 50):
        damage = sum(3600 * row.share * abs(row.torque_nm) ** exponent for row in found.spectrum)
        assert damage == pytest.approx(np.sum(steps * np.abs(torque) ** exponent), rel=0.01)


@pytest.mark.parametrize("line", ["{},{}.5,{}\n", "{};{},5;{};\n", "  {}  {}.5  {}\n", '"2024-01-05 {}",{}.5,{}\n'])
@pytest.mark.parametrize("odd", ["", "NaN", "OVER", "1,2,3", "7.5", "7,5", "True", "1e999"])
def test_the_fast_parser_of_long_files_agrees_with_the_careful_one(read, monkeypatch, line, odd):
    monkeypatch.setattr("gearlife.io.files.text_table._SMALLEST_BLOCK", 300)
    times = [f"10:{n // 60:02}:{n % 60:02}" if "2024" in line else n for n in range(140)]
    lines = [line.format(time, 100 + n, 600 + n) for n, time in enumerate(times)]
    lines[70] = lines[70].replace("670", odd)
    separator = " " if " {} " in line else line[line.index("}") + 1 + ("2024" in line)]
    text = separator.join(["Time[s]", "Torque[Nm]", "Speed[rpm]\n"]) + "".join(lines)

    def outcome(far_in_cells):
        monkeypatch.setattr("gearlife.io.files.text_table._FAR_IN_CELLS", far_in_cells)
        try:
            return read(text)
        except InputError as error:
            assert "row 72" in error.message
            return error.message

    assert outcome(0) == outcome(10**9)


@pytest.mark.parametrize(
    ("unit", "hours"), [("mm:ss", 1.5), ("min:s", 1.5), ("h:mm", 90), ("hh:mm", 90), ("hh:mm:ss", 90)]
)
def test_the_heading_says_whether_a_duration_starts_with_minutes(read, unit, hours):
    text = f"Torque [Nm],Speed [rpm],Duration [{unit}]\n100,900,75:30\n200,900,12:00\n300,900,2:30\n"
    assert read(text).summary.hours == pytest.approx(hours)
