import numpy as np
import pytest

from gearlife.io.files.summaries import cumulative_steps, summary_columns, summary_rows

BINS = [[250, 1480, 1000], [900, 1450, 6000], [1400, 1420, 2500], [2100, 1380, 500]]
NAN = np.nan


def found(rows, labels=()):
    return [(line.index, line.kind, line.sure) for line in summary_rows(np.array(rows, dtype=float), labels)]


@pytest.mark.parametrize(
    ("rows", "labels", "expected"),
    [
        (BINS, [], []),
        ([*BINS, [4650, 5730, 10000]], [], [(4, "total", True)]),
        ([[4650, 5730, 10000], *BINS], [], [(0, "total", True)]),
        ([*BINS, [NAN, NAN, 10000]], [], [(4, "total", False)]),
        ([*BINS, [NAN, NAN, 10000]], [*"abcd", "Fleet total"], [(4, "total", True)]),
        ([*BINS, [2100, 1480, 6000], [1162, 1432, 2500]], [], [(4, "extreme", False), (5, "mean", True)]),
        ([*BINS, [2100, 1480, 6000]], [*"abcd", "最大值"], [(4, "extreme", True)]),
        ([*BINS, [3000, 1300, 5]], [*"abcd", "max"], [(4, "extreme", False)]),
        ([[1], [4], [5], [7], [2], [9], [14]], [], [(2, "total", False), (5, "total", False), (6, "total", False)]),
    ],
)
def test_rows(rows, labels, expected):
    assert found(rows, labels) == expected


def test_random_tables_have_no_sure_summary():
    random = np.random.default_rng(0)
    for _ in range(100):
        assert not any(sure for *_, sure in found(random.integers(1, 3000, (random.integers(1, 12), 3))))


def test_columns():
    parts = np.array([[715, 745, 691], [655, 690, 640], [485, 470, 461], [344, 374, 320]], dtype=float)
    table = np.column_stack([parts, parts.mean(axis=1).round(), parts.std(axis=1, ddof=1).round(1), [550] * 4])
    assert [(line.index, line.kind) for line in summary_columns(table)] == [(3, "mean"), (4, "spread"), (5, "limit")]
    assert summary_columns(parts) == []


def test_cumulative_shares():
    assert cumulative_steps(np.array([5.0, 30, 90, 100]), 100).tolist() == [5, 25, 60, 10]
    assert cumulative_steps(np.array([100.0, 90, 30, 5])).tolist() == [10, 60, 25, 5]
    assert cumulative_steps(np.array([5.0, 10, 25, 60]), 100) is None
    assert cumulative_steps(np.array([10.0, 60, 25, 5])) is None
