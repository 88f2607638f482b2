"""Holds each published figure of the validation table to its tolerance. The rows name their sources."""

import pytest

from validation import all_rows
from validation.printed import ROUNDED_STEPS, rounding_of

ROWS = all_rows()


def name_of(row):
    return f"{row.source}: {row.quantity}"


def marked(row):
    return pytest.param(
        row, marks=pytest.mark.xfail(not row.reproduced, reason=row.remark, raises=AssertionError, strict=True)
    )


@pytest.mark.parametrize("row", [marked(row) for row in ROWS], ids=name_of)
def test_published_figure(row):
    assert row.ours == pytest.approx(row.published, rel=row.tolerance)


def test_a_miss_and_a_wide_tolerance_say_why():
    def is_wide(row):
        return row.tolerance > max(rounding_of(f"{row.published:.12g}"), ROUNDED_STEPS)

    assert [name_of(row) for row in ROWS if (is_wide(row) or not row.reproduced) and not row.remark] == []
