"""Applies a proposal to a case's own data, as a user would."""

import pytest

from gearlife import parse_case, rate
from gearlife.analyses.advice.variants import TOLERATED_WARNINGS
from gearlife.analyses.assessment.assessing import outline
from gearlife.case.keys import with_keys


def changed(data, values, folder=None):
    return parse_case(with_keys(data, values), folder=folder)


def by_lever(changes):
    return {change.lever: change for change in changes}


def assert_claims_hold(data, advice, folder=None):
    """Every proposal gives its figures again, its verdict follows from its interval, and it names new warnings."""
    allowed = 1 - advice.target_reliability
    warned = rate(parse_case(data, folder=folder)).warnings
    proposals = advice.changes + advice.reserves
    assert proposals
    for change in proposals:
        case = changed(data, change.model_dump(mode="json")["set"], folder)
        figures = outline(case)
        again, sets = figures.system, change.gear_sets
        assert sets * case.life_hours >= advice.life_hours
        if sets == 1:
            assert (again.reliability, again.interval) == (change.reliability, change.interval), change.action
            assert change.reaches_target == (figures.judged(advice.target_reliability).verdict == "met")
        assert change.reliability == pytest.approx(again.reliability**sets), change.action
        assert not change.reaches_target or change.interval[1] <= allowed
        for note in rate(case).warnings:
            if note not in warned:
                assert note.code in TOLERATED_WARNINGS | {each.code for each in warned}, change.action
                assert any(note.message in effect for effect in change.side_effects)
