"""Invented tables whose rows are not what they seem: sums, other machines, or qualified by an unused column."""

import numpy as np
import pytest

from gearlife import InputError

BINS = [("idle", 250, 1480, 1000), ("run", 900, 1450, 6000), ("heavy", 1400, 1420, 2500), ("peak", 2100, 1380, 500)]
HEADER = "Case,M [Nm],n [rpm],Duration [h]"


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def warnings(spectrum):
    return " ".join(note.message for note in spectrum.summary.warnings)


@pytest.mark.parametrize(
    "rows",
    [
        [*BINS, ("Razem", 4650, 5730, 10_000)],
        [("Toplam", 4650, 5730, 10_000), *BINS],
        [*BINS, ("Razem", "", "", 10_000)],
        [*BINS, ("Lägsta", 250, 1380, 500), ("Högsta", 2100, 1480, 6000), ("Medel", 1163, 1433, 2500)],
        [*BINS[:2], ("Součet", 1150, 2930, 7000), *BINS[2:], ("Součet", 3500, 2800, 3000)],
    ],
)
def test_a_case_called_peak_counts_in_the_totals(read, rows):
    summary = read(table(HEADER, rows)).summary
    assert (summary.rows_read, summary.mean_torque_nm) == (4, pytest.approx(1020))


@pytest.mark.parametrize("length", [10, 4000])
def test_subtotals_of_the_time_alone_are_found_at_any_length(read, length):
    sections = np.random.default_rng(1).integers(10, 900, (3, length, 3))
    rows = [row for part in sections for row in (*part, (*part[:, :2].mean(axis=0).round(), part[:, 2].sum()))]
    found = read(table("M [Nm],n [rpm],Duration [h]", rows))
    assert f"row {length + 2}" in warnings(found)


def test_a_long_record_may_end_with_sums(read):
    rows = [*((second, 900 + second % 7, 1450) for second in range(12_000)), ("", 10_836_000, 17_400_000)]
    assert read(table("t [s],M [Nm],n [rpm]", rows)).summary.torque_nm.max == 906


@pytest.mark.parametrize("length", [5, 6000])
@pytest.mark.parametrize(
    ("heading", "names", "is_pooled"),
    [
        ("Urządzenie", ("P-101", "P-102"), True),
        ("Laite", (1, 2), True),
        ("Kohde", ("Gearbox north", "Gearbox south"), True),
        ("Vaihe", ("Step 1", "Step 2"), False),
        ("Shift", ("A", "B"), False),
        ("Tila", ("lifting", "lowering"), False),
    ],
)
def test_machines_in_blocks_under_any_heading(read, heading, names, is_pooled, length):
    rows = [(names[second // length], second, 900 + second % 7, 980) for second in range(2 * length)]
    assert ("pooled" in warnings(read(table(f"{heading},t [s],M [Nm],n [rpm]", rows)))) == is_pooled


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Direction", ["fwd", "fwd", "rev", "fwd"], "minus sign"),
        ("Quality", ["Good", "Bad", "Good", "Good"], "marked 'Bad'"),
        ("Events per day", [10, 4, 100, 7], "how often"),
    ],
)
def test_an_unused_column_that_qualifies_the_rows_is_named(read, heading, cells, words):
    rows = [(*row, cell) for row, cell in zip(BINS, cells, strict=True)]
    assert words in warnings(read(table(f"{HEADER},{heading}", rows)))


def test_a_column_of_differing_units_is_a_question(read):
    with pytest.raises(InputError, match="different units"):
        read("M [Nm],n [rpm],Duration,Unit\n250,980,60,min\n900,980,6,h\n1400,980,20,min")


def test_percentages_do_not_pass_for_factors(read):
    text = "Torque of rated,n [rpm],Share\n25,980,40\n90,980,60"
    with pytest.raises(InputError, match="give % or factor"):
        read(text, nominal_torque_nm=1000)
    assert read(text, nominal_torque_nm=1000, torque_unit="%").summary.torque_nm.max == pytest.approx(900)
    assert "only 0.9 %" in warnings(read("Torque [%],n [rpm],Share\n0.25,980,40\n0.9,980,60", nominal_torque_nm=1000))


@pytest.mark.parametrize("form", ["{}{:02}", "{}{:02}00", "240131{}{:02}00"])
def test_a_time_of_day_without_colons_gives_even_steps(read, form):
    rows = [(form.format(10 + step // 6, step % 6 * 10), 2000 if step % 6 == 5 else 800, 980) for step in range(36)]
    assert read(table("Time,M [Nm],n [rpm]", rows)).summary.mean_torque_nm == pytest.approx(1000)


def test_durations_of_many_hours_pass_no_midnight(read):
    text = table("M [Nm],n [rpm],Laufzeit", [(torque, speed, f"{hours}:00") for _, torque, speed, hours in BINS])
    assert read(text).summary.hours == pytest.approx(10_000)


def test_reactive_power_is_no_rival(read):
    text = "t [s],Active power [kW],Reactive power [kvar],n [rpm]\n0,100,9,1000\n1,100,8,1000"
    assert read(text).summary.torque_nm.max == pytest.approx(954.93, rel=1e-5)


def test_the_last_row_takes_its_turn_of_uneven_steps(read):
    rows = [(10 * (row // 2) + 9 * (row % 2), 1000 + 1000 * (row % 2), 980) for row in range(12)]
    assert read(table("t [s],M [Nm],n [rpm]", rows)).summary.mean_torque_nm == pytest.approx(1100)
