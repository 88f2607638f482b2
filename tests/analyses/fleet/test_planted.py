"""Generated fleets: the ranking, the groups and the counts."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gearlife import parse_case, parse_fleet, screen
from gearlife.analyses.fleet.counts import count_probabilities
from gearlife.case.keys import with_keys
from gearlife.population.draw import dimensions_of, draw_units
from gearlife.population.gearbox import gearbox_of
from gearlife.population.margins import METHODS
from tests.analyses.fleet.fleets import HAIBACH, screened, template

CASE = template(**HAIBACH)
FAULTS = {
    "overload": ({"load.severity": 1.8}, "pinion", "pitting"),
    "misaligned": ({"stages.1.misalignment.manufacturing_um": 42}, "pinion", "pitting"),
    "thin": ({"stages.1.wheel.case_depth_mm": 0.15, "stages.1.wheel.core_hardness_hv": 200}, "wheel", "deep_contact"),
    "weak": ({"stages.1.pinion.bending_limit_mpa": 250}, "pinion", "bending"),
}


@pytest.fixture(scope="module")
def rows():
    random = np.random.default_rng(5)
    kinds = ["sound"] * 40 + [*FAULTS] * 4
    return [
        {
            "id": f"{kind}-{number}",
            "hours": float(random.integers(2000, 6000)),
            "labels": {"site": "AB"[number % 2], "batch": "B7" if kind == "weak" else f"B{number % 3}"},
            "set": {"load.severity": float(random.choice([0.95, 1, 1.05]))} | FAULTS.get(kind, [{}])[0],
        }
        for number, kind in enumerate(kinds)
    ]


@pytest.fixture(scope="module")
def result(rows):
    return screen(parse_fleet({"templates": {"t": CASE}, "gearboxes": rows, "by": ["Site"]}), workers=1)


def test_planted_faults_lead_the_ranking_with_their_modes(result):
    for gearbox in result.gearboxes[:16]:
        failure = gearbox.most_likely_failure
        assert (failure.gear, failure.mode) == FAULTS[gearbox.id.split("-")[0]][1:]
    assert [gearbox.rank for gearbox in result.gearboxes] == list(range(1, 57))


def test_groups_are_the_planted_modes_and_name_their_causes(result):
    by_mode = {group.most_likely_failure.mode: group for group in result.groups}
    assert len(result.groups) == 3
    assert {mode: group.size for mode, group in by_mode.items()} == {"pitting": 48, "deep_contact": 4, "bending": 4}
    assert "stages.1.wheel.case_depth_mm is lower (median 0.15 against 1)" in by_mode["deep_contact"].traits
    limit, batch = by_mode["bending"].traits
    assert limit.startswith("stages.1.pinion.bending_limit_mpa is given (median 250)")
    assert batch == "batch is B7 (all of them, against none of the others)"
    assert {box.group for box in result.gearboxes if box.id.startswith("weak")} == {by_mode["bending"].group}
    assert [group.mean_risk for group in result.groups] == sorted((g.mean_risk for g in result.groups), reverse=True)


@pytest.mark.parametrize("spread", [0, 0.2])
def test_a_uniform_fleet_has_no_groups(spread):
    random = np.random.default_rng(2)
    uniform = screened(
        [(random.uniform(0, 60_000), {"load.severity": 1.1 + spread * random.random()}) for _ in range(24)]
    )
    assert uniform.groups == []
    assert {gearbox.group for gearbox in uniform.gearboxes} == {None}


def test_the_sums_agree(result):
    expected = result.expected_failures
    for parts in (expected.by_mode, expected.spares, expected.by_label["site"]):
        assert sum(part.total for part in parts) == pytest.approx(expected.total)
    site = next(count for count in expected.by_label["site"] if count.value == "A")
    assert site.total == pytest.approx(sum(box.risk for box in result.gearboxes if box.labels["site"] == "A"))
    assert site.gearboxes == 28


def test_simulated_counts_fall_inside_the_interval_as_often_as_it_claims(rows, result):
    """Each gearbox is made again and again, with plain random numbers; those that survive its hours run on."""
    random, fleets = np.random.default_rng(3), 1500
    counts, surviving = np.zeros(fleets), {box.id: box.reliability_so_far for box in result.gearboxes}
    for row in rows:
        gearbox = gearbox_of(parse_case(with_keys(CASE, row["set"])))
        units = draw_units(gearbox, random.random((dimensions_of(gearbox), 512)))
        modes = METHODS["damage"](gearbox, units, np.array([row["hours"], row["hours"] + 8760]))
        made = random.integers(units.count, size=int(2 * fleets / surviving[row["id"]]))
        left = [
            m.margins[:, made] + random.normal(0, of.scatter, len(made))
            for m, of in zip(modes, gearbox.modes, strict=True)
        ]
        now, then = np.min(left, axis=0) > 0
        counts += ~then[now][:fleets]
    expected = result.expected_failures
    low, high = expected.interval
    assert counts.mean() == pytest.approx(expected.total, rel=0.05)
    assert np.mean((low <= counts) & (counts <= high)) > 0.94
    # Counts are whole, so the interval covers more than 95 %; but it is no wider than it must be.
    assert np.mean((low < counts) & (counts < high)) < 0.95


@given(st.lists(st.just(0.0) | st.floats(1e-30, 1), min_size=1, max_size=70))
def test_the_law_of_the_count_is_poisson_binomial(risks):
    expected = stats.poisson_binom.pmf(np.arange(len(risks) + 1), risks)
    assert count_probabilities(risks) == pytest.approx(expected, abs=1e-12)


def test_the_stock_covers_95_percent():
    result = screened([(5000, {"load.severity": 1.5})] * 300)
    spare = result.expected_failures.spares[0]
    law = stats.binom(300, spare.total / 300)
    assert spare.total > 5
    assert (spare.stock, *spare.interval) == (law.ppf(0.95), *law.interval(0.95))
