"""docs/validation.md shows today's figures."""

import pytest

from validation import all_rows
from validation.document import PATH, document, stale_lines
from validation.row import Row


def test_the_page_is_current():
    assert stale_lines(PATH.read_text(encoding="utf-8"), document(all_rows())) == [], "run: python -m validation"


def page(published=1.25, ours=1.234549999, tolerance=0.02, remark="", reproduced=True, count=1):
    return document([Row("Topic", "Source", "gear 1", published, ours, tolerance, remark, reproduced)] * count)


def test_noise_that_turns_the_last_digit_is_not_stale():
    assert page() != page(ours=1.234550001)
    assert stale_lines(page(), page(ours=1.234550001)) == []


@pytest.mark.parametrize(
    "change",
    [{"ours": 1.2348}, {"ours": None}, {"published": 1.26}, {"tolerance": 0.03}, {"remark": "Why."}, {"count": 2}],
)
def test_any_other_change_is_stale(change):
    assert stale_lines(page(), page(**change))


def test_a_miss_is_marked_and_explained():
    text = page(reproduced=False, remark="The inputs are lost.")
    assert "| gear 1 | 1.25 | 1.2345 | -1.24 | **not reproduced** | [1] |" in text
    assert "- [1] *Source: gear 1.* The inputs are lost." in text
