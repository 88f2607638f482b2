import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife.errors import InputError
from gearlife.io.files.numbers import NumberColumn, parse_number
from gearlife.io.files.timestamps import TimestampColumn


def column(*cells, stated=None, of_table=None):
    return NumberColumn("'T'", stated, of_table).read(cells, range(2, 2 + len(cells))).tolist()


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1.234.567", 1234567),
        ("1\xa0234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("12,34,567.5", 1234567.5),
        ("−5", -5),
        ("1.5D+03", 1500),
        ("1,5E-2", 0.015),
        ("25 %", 0.25),
    ],
)
def test_spellings(cell, number):
    assert parse_number(cell) == number


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_the_ambiguous_is_named(cell):
    with pytest.raises(InputError, match=r"could be 1\.234 or 1234"):
        parse_number(cell)
    assert {parse_number(cell, "point"), parse_number(cell, "comma")} == {1.234, 1234}


@pytest.mark.parametrize("cell", ["1,2,3", "12 Nm", "1 2", "(5)", "", "nan", "1e999", "5-", "1.2.3"])
def test_what_is_no_number(cell):
    with pytest.raises(InputError):
        parse_number(cell)


@given(st.integers(-(10**12), 10**12), st.sampled_from([",.", ".,", " ,", " .", "'."]))
def test_formatted_numbers_come_back(hundredths, marks):
    cell = f"{hundredths / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert column(cell) == [hundredths / 100]


def test_a_column_settles_its_own_ambiguous_cells():
    assert column("1.234", "0.5", of_table="comma") == [1.234, 0.5]
    assert column("1.234", "0,5", of_table="point") == [1234, 0.5]
    assert column("1.234", "950", of_table="comma") == [1234, 950]


def test_mixed_marks_name_row_and_column():
    with pytest.raises(InputError, match=r"row 3, column 'T': '2\.5' does not fit the decimal comma"):
        column("1,5", "2.5")
    with pytest.raises(InputError, match="percentage"):
        column("25%", "75")


def test_marks_for_no_value():
    assert all(map(math.isnan, column("", " ", "NaN", "n/a", "#DIV/0!", "-", "*****", "Bad", "-1.#IND", "ERR 17")))


def seconds(*blocks):
    reader = TimestampColumn("'t'")
    return [value for block in blocks for value in reader.read(block, range(len(block))).tolist()]


@pytest.mark.parametrize(
    "cells",
    [
        ("2024-02-01 23:59:00", "2024-02-01T23:59:30.5", "2024-02-02 00:01"),
        ("2024-02-01T23:59:00Z", "2024-02-01T23:59:30.5Z", "2024-02-02T00:01:00Z"),
        ("2024-02-01T23:59:00+01:00", "2024-02-01T23:59:30.5+01:00", "2024-02-02T01:01:00+02:00"),
        ("01.02.2024 23:59", "01.02.2024 23:59:30,5", "02.02.2024 0:01"),
        ("01/02/2024 23:59", "01/02/2024 23:59:30.5", "02/02/2024 00:01"),
        ("2/1/24 11:59 PM", "2/1/24 11:59:30.5 PM", "2/2/24 12:01 AM"),
        ("01-Feb-2024 23:59:00", "01-Feb-2024 23:59:30.5", "02-Feb-2024 00:01:00"),
        ("23:59:00", "23:59:30.5", "00:01:00"),
    ],
)
def test_times_across_midnight_and_across_blocks(cells):
    assert seconds(cells) == seconds(cells[:1], cells[1:2], cells[2:]) == [0, 30.5, 120]


def test_day_and_month_are_not_guessed():
    with pytest.raises(InputError, match="which number is the day"):
        seconds(["01/02/2024", "05/04/2024"])
