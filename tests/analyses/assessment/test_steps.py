"""The three steps give the same numbers however they are run."""

from dataclasses import replace

import pytest

from gearlife import Case, assess, parse_case
from gearlife.analyses.assessment import ASSESSING, Chunk, Partial, work
from gearlife.analyses.assessment.assessing import outline
from tests.builders import NO_MATERIAL_SCATTER, case_dict

plan, evaluate, combine = ASSESSING.plan, ASSESSING.evaluate, ASSESSING.combine

VARIABLE = {"load__torque_nm": {"min": 1500, "max": 3600}}


def case(**overrides):
    return parse_case(case_dict(**overrides))


def as_workers_do(original):
    stored, partials = Case.model_validate_json(original.model_dump_json()), []
    while chunks := [Chunk.model_validate_json(chunk.model_dump_json()) for chunk in plan(stored, partials)]:
        finished = {index: evaluate(stored, chunks[index]).to_bytes() for index in reversed(range(len(chunks)))}
        partials += [Partial.from_bytes(finished[index]) for index in range(len(chunks))]
    return combine(stored, partials)


@pytest.mark.parametrize(
    "overrides",
    [
        {"analysis__samples": 32_768, **VARIABLE},
        {"analysis__samples": 1024, **VARIABLE, **NO_MATERIAL_SCATTER},
        {"analysis": {"samples": 256, "tolerance": 0.004}},
    ],
    ids=["chunks", "pilot", "rounds"],
)
def test_stored_and_reordered_chunks_give_the_same_bits(overrides):
    assert as_workers_do(case(**overrides)) == assess(case(**overrides))


def test_the_seed_changes_the_sample_and_not_the_answer():
    first, second = (outline(case(analysis={"samples": 1024, "seed": seed})).system for seed in (0, 1))
    assert first.failure_probability != second.failure_probability
    assert first.failure_probability == pytest.approx(second.failure_probability, rel=0.03)


def test_an_outline_is_the_assessment_at_the_required_life():
    varied = case(analysis__samples=1024, **VARIABLE)
    result, brief = assess(varied), outline(varied)
    assert brief.system.interval == pytest.approx(result.system.interval)
    assert list(brief.shares.values()) == pytest.approx([mode.share for mode in result.modes], abs=0.005)


@pytest.mark.parametrize("overrides", [{}, {"analysis__method": "damage", **VARIABLE}])
@pytest.mark.parametrize("samples", [256, 16_384, 2**20])
def test_chunks_tile_the_sample(overrides, samples):
    chunks = [chunk for chunk in plan(case(analysis__samples=samples, **overrides), []) if chunk.role == "main"]
    assert sum(chunk.progress for chunk in chunks) == pytest.approx(1)
    starts, stops = zip(*(chunk.points for chunk in chunks), strict=True)
    assert (*starts, samples // 16) == (0, *stops)


def test_a_tolerance_doubles_the_sample_until_it_is_met():
    result = assess(case(analysis={"samples": 256, "tolerance": 0.004}))

    def error(system):
        return (system.interval[1] - system.interval[0]) / 2 / system.failure_probability

    assert error(result.system) <= 0.004 < error(outline(case(analysis__samples=256)).system)
    at_once = outline(case(analysis__samples=result.analysis.samples)).system
    assert result.system.failure_probability == pytest.approx(at_once.failure_probability, rel=1e-9)


def test_progress_rises_to_one_and_work_follows_the_samples():
    seen = []
    assess(case(analysis__samples=32_768), progress=seen.append)
    assert seen == [0.5, 1.0]
    assert (work(case()), work(case(analysis__samples=2**20))) == (1, 64)


def test_other_processes_give_the_same_bits():
    case = parse_case(case_dict(**VARIABLE, analysis__samples=256))
    assert replace(ASSESSING, fewest_chunks_to_share=0).run(case, workers=2) == assess(case)
