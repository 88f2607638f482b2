"""Nothing in a load table is passed over without being accounted for. All inputs are invented."""

import datetime
import math

import numpy as np
import pytest

from gearlife.errors import InputError
from gearlife.io.loads.channel import Carrier

BINS = [(250, 1480, 1000), (900, 1450, 6000), (1400, 1420, 2500), (2100, 1380, 500)]
HEADER = "Torque [Nm],Speed [rpm],Duration [h]"
CASES = [(name, *row) for name, row in zip("abcd", BINS, strict=True)]
SERIES = "Time [s],Torque [Nm],Speed [rpm]"
STEADY = [(second, 1000 + second * 7 % 11, 980) for second in range(40)]


def table(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def with_times(header, *columns):
    return table(header, [(*row[:2], *times) for row, *times in zip(BINS, *columns, strict=True)])


def stamp(minutes):
    return datetime.datetime(2024, 3, 31) + datetime.timedelta(minutes=minutes)


def codes(found):
    return [warning.code for warning in found.summary.warnings]


def assert_the_bins(found):
    time = sum(row.share for row in found.spectrum)
    rows = [(row.torque_nm, row.speed_rpm, 10_000 * row.share / time) for row in found.spectrum]
    assert np.array(rows) == pytest.approx(np.array(BINS))
    assert found.summary.mean_torque_nm == pytest.approx(1020)


@pytest.mark.parametrize(
    "text",
    [
        table("扭矩/N·m,转速/(r·min-1),运行时间/h", BINS),
        table("トルク【N・m】,回転数（min⁻¹）,時間", BINS),
        table("Couple en Nm,Vitesse (tr/min),Durée", BINS),
        table("토크 (N·m),회전수 (rpm),운전 (h)", BINS),
        with_times("M [Nm],n [rpm],Osuus", [0.1, 0.6, 0.25, 0.05]),
        with_times("M [Nm],n [rpm],Betriebszeit", ["1:00", "6:00", "2:30", "0:30"]),
        with_times("M [Nm],n [rpm],Exceedance [%]", [100, 90, 30, 5]),
        with_times("M [Nm],n [rpm],累计时间 [h]", [1000, 7000, 9500, 10000]),
        with_times("M [Nm],n [rpm],Hours,Share [%],Share so far", [2, 12, 5, 1], [10, 60, 25, 5], [10, 70, 95, 100]),
        with_times(HEADER + ",Revolutions", [row[2] for row in BINS], [60 * row[1] * row[2] for row in BINS]),
        table(HEADER + ",Oil [°C],Efficiency [%]", [(*row, 60 + n, 95 + n) for n, row in enumerate(BINS)]),
    ],
)
def test_columns_are_found_by_unit_and_content(read, text):
    assert_the_bins(found := read(text))
    assert codes(found) == []


@pytest.mark.parametrize(
    "rows",
    [
        [*CASES, ("总计", "", "", 10000)],
        [("Kaikki", 4650, 5730, 10000), *CASES],
        [*CASES, ("Yhteensä", 1020, 1442, 10000)],
        [*CASES, ("Equivalent", 1380, 1442, 10000)],
        [*CASES, ("Suurin", 2100, 1480, 6000), ("Keskiarvo", 1162.5, 1432.5, 2500)],
        [*CASES[:2], ("Väli", "", "", 7000), *CASES[2:], ("Väli", "", "", 3000), ("Kaikki", "", "", 10000)],
    ],
)
def test_summary_rows_are_left_out_and_named(read, rows):
    assert_the_bins(found := read(table("Case," + HEADER, rows)))
    [warning] = found.summary.warnings
    assert all(repr(row[0]) in warning.message for row in rows if row not in CASES)


@pytest.mark.parametrize(
    "rows",
    [
        [("a", 2000, 1000, 2000), ("b", 1500, 1000, 3000), ("c", 800, 1000, 5000)],
        [("a", 500, 1000, 20), ("b", 2000, 1000, 30), ("c", 800, 1000, 50)],
        [("leicht", 500, 1000, 100), ("mittel", 1000, 1000, 100), ("schwer", 1500, 1000, 100)],
        [*CASES, ("max", 3000, 1300, 1)],
    ],
)
def test_loads_that_resemble_summaries_stay(read, rows):
    found = read(table("Case," + HEADER, rows))
    assert (len(found.spectrum), codes(found)) == (len(rows), [])


def test_random_spectra_lose_no_row(read):
    random = np.random.default_rng(0)
    for _ in range(40):
        rows = random.integers(1, 30, (random.integers(2, 9), 3)) * [100, 50, 100]
        assert len(read(table(HEADER, rows), share_column=3).spectrum) == len(rows)


@pytest.mark.parametrize("count", [40, 400])
def test_falling_hours_are_no_clock(read, count):
    torque, hours = 100 + 10 * np.arange(count), 1e4 * np.exp(-8 * np.arange(count) / count)
    summary = read(table("M [Nm],Laufzeit [h]", zip(torque, hours, strict=True)), speed_rpm=60).summary
    assert (summary.hours, summary.mean_torque_nm) == pytest.approx((hours.sum(), np.average(torque, weights=hours)))


@pytest.mark.parametrize(
    ("text", "key", "words"),
    [
        (with_times("M [Nm],n [rpm],Share [%]", [10, 70, 95, 100]), "share_column", "cumulative"),
        (with_times("M [Nm],n [rpm],Time", ["0:30", "1:00", "2:30", "6:00"]), "time_column", "share_column"),
        (with_times("M [Nm],n [rpm],Duration", ["1 shift", "6 shifts", "2-3", "1-2"]), "", "Duration"),
        (table("M [Nm],n [rpm],Hours", [(3000 - n, 9, n + 1) for n in range(300)]), "time_column", "share_column"),
        (
            table(HEADER, [*((100 + n % 9, 60, 2) for n in range(20_000)), (108, 60, 40_000)]),
            "",
            "row 20002 has the sum",
        ),
        (table("Zeit [s],Abtriebsmoment [Nm],Antriebsdrehzahl [rpm]", STEADY), "speed_column", "different shafts"),
        (table("t [s],T2 [Nm],n1 [rpm]", STEADY), "speed_column", "different shafts"),
        (table("t [s],X [Nm],n [rpm],P [kW]", [(*row, 1) for row in STEADY]), "speed_column", "power_column"),
        (table("t [s],Biegemoment [Nm],n [rpm]", STEADY), "torque_column", "bending"),
    ],
)
def test_two_plausible_readings_are_a_question(read, text, key, words):
    with pytest.raises(InputError, match=words) as caught:
        read(text)
    assert caught.value.key == key


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (table("M [Nm],n [rpm],Aika", [(100 + n, 9, 1 + n * n % 17) for n in range(3000)]), ["load_rows_equal"]),
        (table("Case," + HEADER, [*CASES, ("Limit", 3000, 1500, 20000)]), ["load_summary_row"]),
        (table(HEADER, [*BINS, (1380, 1442, 10000)]), ["load_summary_row"]),
        (table(SERIES + ",Kesto [min]", [(*row, 1 + row[0] % 3) for row in STEADY]), ["load_column_unused"]),
        (table("t [s],Torque demand [Nm],n [rpm],X", [(*row, row[1]) for row in STEADY]), ["load_column_unused"]),
        (table(SERIES + ",P [kW]", [(*row, 1) for row in STEADY]), ["load_shafts_differ"]),
        (table(SERIES + ",P [kW]", [(*row, 110) for row in STEADY]), []),
        (table(SERIES + ",Runtime [h],Flow m3/h", [(*row, 5000, row[0] % 3) for row in STEADY]), []),
        (table("t [s],M [Nm],GenRpmMean,M sd [Nm],StopDuration", [(*row, 5, 0) for row in STEADY]), []),
        ("M [Nm],n [rpm],Timestamp\n5,9,45335.25\n6,9,45335.5\n9,9,45335.75\n", []),
        (table(SERIES, [*STEADY, (40, 1000, -4444)]), ["load_spike"]),
        (table(SERIES, [(n, 1000, -990 - n % 20) for n in range(100)]), []),
    ],
)
def test_doubts_are_warnings_and_clean_files_have_none(read, text, expected):
    assert codes(read(text)) == expected


def test_every_column_has_its_use(read):
    summary = read(table("Note," + SERIES + ",Oil [°C]", [("ok", *row, 60) for row in STEADY])).summary
    assert [(one.use, one.unit, one.reason) for one in summary.files[0].column_uses] == [
        ("unused", None, "text"),
        ("time", "s", ""),
        ("torque", "N m", ""),
        ("speed", "rpm", ""),
        ("unused", None, "another quantity"),
    ]


def test_slower_channels_are_carried_forward(read):
    rows = [(n, 1400 if n == 12 else 500, "" if n % 5 else 600 + n) for n in range(20)]
    found = read(table(SERIES, rows))
    assert (found.spectrum[0].torque_nm, found.spectrum[0].speed_rpm, codes(found)) == (1400, 610, [])
    assert found.summary.revolutions == pytest.approx(5 * (600 + 605 + 610 + 615) / 60)


def test_carrying_crosses_pieces_and_ends_in_an_outage():
    values = np.where(np.arange(200) % 4, np.nan, np.arange(200.0))
    values[100:180] = np.nan
    expected = np.where((np.arange(200) > 126) & (np.arange(200) < 180), np.nan, np.fmax.accumulate(values))
    for cuts in ([], [50, 110, 150, 190]):
        carrier = Carrier()
        filled = np.concatenate([carrier.filled(piece) for piece in np.split(values, cuts)])
        np.testing.assert_array_equal(filled, expected)


def test_codes_for_no_data(read):
    text = table(SERIES, [(0, 500, -999), (1, -999, 15), (2, -1100, 15), (3, 7, 15), (4, 600, 15)])
    found = read(text)
    assert (found.summary.speed_rpm.max, codes(found).count("load_no_data_code")) == (15, 2)
    assert [row.torque_nm for row in found.spectrum] == [600, 7, -999, -1100]
    found = read(text, no_data="-999; 7")
    assert ([row.torque_nm for row in found.spectrum], codes(found)) == ([600, -1100], ["load_rows_skipped"])
    assert read(text, no_data="none").summary.speed_rpm.max == 999


def torque_nm(power_kw, speed_rpm):
    return 1000 * power_kw / (speed_rpm * math.pi / 30)


@pytest.mark.parametrize("held_rows", [10, 1000])
def test_no_torque_from_power_at_idling_speed(read, monkeypatch, held_rows):
    """With few rows held, the first limit comes from idling alone, and the file is read again."""
    monkeypatch.setattr("gearlife.io.loads.reader._HELD_ROWS", held_rows)
    monkeypatch.setattr("gearlife.io.files.text_table._SMALLEST_BLOCK", 300)
    text = table("t [s],P [kW],n [rpm]", [(n, *((-0.6, 0.2) if n < 300 else (400, 1000))) for n in range(330)])
    summary = read(text).summary
    assert (summary.torque_nm.min, summary.torque_nm.max) == pytest.approx((0, torque_nm(400, 1000)))
    assert (summary.files[0].idle_rpm, summary.hours * 3600) == pytest.approx((100, 330), rel=0.03)
    assert read(text, idle_rpm=0).summary.torque_nm.min == pytest.approx(torque_nm(-0.6, 0.2))


def test_load_at_low_speed_is_kept_or_named(read):
    assert read("P [kW],n [rpm],Hours\n75,1480,900\n3,50,70\n").summary.torque_nm.max == pytest.approx(torque_nm(3, 50))
    assert codes(read("t [s],P [kW],n [rpm]\n0,9,90\n1,75,1480\n2,75,1480\n")) == ["load_idling"]
    assert read(table(SERIES, [*STEADY, (40, 1500, 0.2)]), idle_rpm=5).summary.torque_nm.max == 1500


def test_the_hour_that_summer_time_skips_is_left_out(read):
    found = read(table("Time,M [Nm],n [rpm]", [(stamp(10 * n + 60 * (n >= 12)), 1000, 980) for n in range(36)]))
    assert (found.summary.hours, codes(found)) == (pytest.approx(6), ["load_gaps"])
