"""What a constant misalignment would have predicted."""

import pytest

from gearlife import assess, parse_case
from gearlife.examples import example_case
from gearlife.population.gearbox import gearbox_of
from gearlife.report.misalignment import compare_with_constants, misalignment_of
from tests.builders import STAGE, case_dict, planetary_dict

LOAD = {
    "speed_rpm": 500,
    "severity": 1.5,
    "spectrum": [{"torque_nm": 2400, "share": 1}, {"torque_nm": -800, "share": 3}],
}


def compared(case):
    gearbox = gearbox_of(case)
    stages = [misalignment_of(gearbox, stage) for stage in gearbox.meshes]
    return stages, compare_with_constants(case, stages)


def test_each_row_is_the_case_with_that_constant_written_in():
    def case(**misalignment):
        return parse_case(case_dict(load=LOAD, analysis__samples=256, stage__misalignment=misalignment))

    curve = case(force={"torque_nm": [0, 3000], "um": [0, 30]}, lead_correction_um=5)
    (stage,), comparison = compared(curve)
    # With the severity, the mean size of the torque is 1800 N m and the top one 3600.
    assert (*stage.mean, *stage.top) == pytest.approx((1800, 18 - 5, 3600, 36 - 5))
    expected = [curve, case(force=13), case(force=31), case()]
    assert [each.outline.system.failure_probability for each in comparison.predictions] == pytest.approx(
        [assess(each).system.failure_probability for each in expected], rel=1e-9
    )


def test_each_mesh_of_a_planetary_stage_is_held_at_its_own_constant_and_read_at_the_suns_torque():
    def case(outer, inner):
        forces = {"1.sun_planet.misalignment.force": outer, "1.planet_ring.misalignment.force": inner}
        return parse_case(planetary_dict(**forces, **{"analysis.samples": 256}))

    meshes, comparison = compared(case(*({"torque_nm": [0, 8000], "um": [0, um]} for um in (20, 60))))
    assert [figure for mesh in meshes for figure in mesh.top] == pytest.approx([4000, 10, 4000, 30])
    assert [each.outline.system.failure_probability for each in comparison.predictions[1:]] == pytest.approx(
        [assess(case(*um)).system.failure_probability for um in ((10, 30), (0, 0))], rel=1e-9
    )


def test_a_later_stage_is_read_at_its_own_pinions_torque():
    (_, second), _ = compared(parse_case(case_dict(stages=[STAGE, STAGE], load__torque_nm=600, analysis__samples=256)))
    assert second.top == pytest.approx((600 * 67 / 21, 2 * 67 / 21))


def test_a_misalignment_from_shafts_can_be_held_too():
    case = example_case("reducer")
    _, comparison = compared(case.model_copy(update={"analysis": case.analysis.model_copy(update={"samples": 256})}))
    probabilities = [each.outline.system.failure_probability for each in comparison.predictions]
    assert len(set(probabilities)) == len(probabilities) > 2


def test_the_work_is_bounded_whatever_the_case_asks_for():
    _, comparison = compared(parse_case(case_dict(analysis={"samples": 2**26, "tolerance": 1e-4})))
    assert comparison.samples == 16_384
    levels = [{"torque_nm": 1 + index / 5, "share": 1} for index in range(10_000)]
    assert (
        compared(parse_case(case_dict(load__torque_nm=None, load__spectrum=levels, analysis__method="damage")))[1]
        is None
    )
