"""Shafts in a case, in place of misalignment.force."""

import copy
from itertools import product

import numpy as np
import pytest

from gearlife import InputError, assess, parse_case, rate
from gearlife.examples import example_case
from gearlife.population.gearbox import gearbox_of
from tests.builders import case_dict
from tests.mechanics.shafts import elements

BEARINGS = [{"position_mm": 0, "stiffness_n_um": 500}, {"position_mm": 300, "stiffness_n_um": 800}]
BODY = {"steps": [{"length_mm": 400, "diameter_mm": 80}], "bearings": BEARINGS}
UNBENDING = {"steps": [{"length_mm": 400, "diameter_mm": 330}], "bearings": [{"position_mm": 0}, {"position_mm": 300}]}


def single(pinion_mm=80, coupling="left", helix_deg=0, shafts=None, **overrides):
    """The wheel sits midway between rigid bearings, where a spur gear does not tilt."""
    described = {
        "pinion_shaft": {**BODY, "coupling": coupling},
        "wheel_shaft": UNBENDING,
        "pinion_position_mm": pinion_mm,
        "wheel_position_mm": 150,
        **(shafts or {}),
    }
    keys = {"stage__helix_angle_deg": helix_deg, "stage__misalignment": {"shafts": described}, **overrides}
    return case_dict(**keys)


def um_at(case, torque_nm=1000.0):
    stages = gearbox_of(parse_case(case)).meshes
    return [stage.force_misalignment_um(np.array([torque_nm])).item() for stage in stages]


def warnings_of(case):
    return {note.code: note.message for note in rate(parse_case(case)).warnings}


def random_train(seed, count=3):
    rng = np.random.default_rng(seed)
    case = case_dict(load__torque_nm=100, stage__misalignment=None, wheel__teeth=41)
    bodies, seats = [[make(rng) for _ in range(count + 1)] for make in (elements.random_body, elements.random_seats)]
    stage, case["stages"] = case["stages"][0], []
    for i in range(count):
        shafts = {
            "wheel_shaft": bodies[i + 1],
            "pinion_position_mm": seats[i][1],
            "wheel_position_mm": seats[i + 1][0],
            "pinion_hand": str(rng.choice(["left", "right"])),
        }
        if i == 0:
            shafts["pinion_shaft"] = {**bodies[0], "coupling": str(rng.choice(["left", "right"]))}
            shafts["pinion_rotation"] = str(rng.choice(list(elements.SPIN)))
            shafts["driver"] = str(rng.choice(["pinion", "wheel"]))
        else:
            shafts["turn_deg"] = rng.uniform(-180, 180)
        case["stages"].append({**stage, "helix_angle_deg": rng.uniform(8, 25), "misalignment": {"shafts": shafts}})
    return case


def shafts_of(case):
    return [stage["misalignment"]["shafts"] for stage in case["stages"]]


def by_finite_elements(case):
    """The whole gearbox in space, with 1 kN m on the fast shaft. A wheel takes its pinion's force, reversed."""
    stages, meshes = shafts_of(case), [mesh.geometry for mesh in gearbox_of(parse_case(case)).meshes]
    bodies = [stages[0]["pinion_shaft"], *(stage["wheel_shaft"] for stage in stages)]
    loads, forces, torques_nm = [[] for _ in bodies], [], [1000]
    spin, is_driven, angle_deg = elements.SPIN[stages[0]["pinion_rotation"]], stages[0]["driver"] == "wheel", 37
    for i, (stage, mesh) in enumerate(zip(stages, meshes, strict=True)):
        angle_deg += stage.get("turn_deg", 0)
        to_wheel, radius_mm = elements.towards(angle_deg), mesh.center_distance_mm / (1 + mesh.ratio)
        helix = np.arctan(np.tan(mesh.base_helix_angle) / np.cos(mesh.working_pressure_angle))
        hand = elements.SCREW[stage["pinion_hand"]]
        force = elements.tooth_force(
            to_wheel, radius_mm, torques_nm[i], mesh.working_pressure_angle, helix, hand, spin, is_driven
        )
        loads[i].append((stage["pinion_position_mm"], radius_mm * to_wheel, force))
        loads[i + 1].append((stage["wheel_position_mm"], -radius_mm * mesh.ratio * to_wheel, -force))
        forces.append(force)
        torques_nm.append(torques_nm[i] * mesh.ratio)
        spin = -spin
    solved = [elements.Solved(*pair) for pair in zip(bodies, loads, strict=True)]
    for i, (stage, force) in enumerate(zip(stages, forces, strict=True)):
        gap_at_right = solved[i].retreat_at_right(stage["pinion_position_mm"], force)
        gap_at_right += solved[i + 1].retreat_at_right(stage["wheel_position_mm"], -force)
        from_left = stages[i - 1]["wheel_position_mm"] < stage["pinion_position_mm"] if i else None
        torque_at_left = from_left if i else bodies[0]["coupling"] == "left"
        yield 1000 * 60 * gap_at_right * (1 if torque_at_left else -1) * 1000 / torques_nm[i]


def test_the_closed_form_and_its_sign():
    """A pinion near the left bearing sags to the right, which loads its left end. So does torque from the left."""
    force_n, rigidity = 1e6 / (52.5 * np.cos(np.radians(20))), 206_000 * np.pi * 80**4 / 64
    tilt = force_n * 80 * 220 * 140 / (3 * rigidity * 300) + (force_n * 80 / 800e3 - force_n * 220 / 500e3) / 300**2
    assert um_at(single()) == pytest.approx([60_000 * tilt])
    assert um_at(single(coupling="right")) == pytest.approx([-60_000 * tilt])
    on_rigid_bearings = single(shafts={"pinion_shaft": {**UNBENDING, "steps": BODY["steps"], "coupling": "left"}})
    assert um_at(on_rigid_bearings)[0] > 0


def test_a_pinion_at_mid_span_adds_nothing_to_what_the_standard_counts():
    shafts = {"pinion_shaft": {**UNBENDING, "steps": BODY["steps"]}}
    centred = single(150, shafts=shafts, analysis__standard="iso")
    without = case_dict(stage__helix_angle_deg=0, stage__misalignment=None, analysis__standard="iso")
    stresses = [[mode.stress_mpa for mode in rate(parse_case(case)).modes] for case in (centred, without)]
    assert stresses[0] == pytest.approx(stresses[1])
    assert "shaft_direction_unstated" not in warnings_of(centred)


def test_an_offset_pinion_is_near_isos_own_estimate():
    """ISO 6336-1's f_sh grows by 0.023 (F/b) K' (l s / d_1^2) (d_1 / d_sh)^4 (b / d_1)^2, with K' = 0.8."""
    shafts = {"pinion_shaft": {**UNBENDING, "steps": BODY["steps"], "coupling": "left"}}
    iso_um = 0.023 * (2e6 / 105 / 60) * 0.8 * 300 * 30 / 105**2 * (105 / 80) ** 4 * (60 / 105) ** 2
    assert um_at(single(120, shafts=shafts)) == pytest.approx([iso_um], rel=0.1)


@pytest.mark.parametrize("seed", range(8))
def test_three_stages_against_finite_elements(seed):
    case = random_train(seed)
    assert um_at(case) == pytest.approx(list(by_finite_elements(case)), abs=1e-5)


@pytest.mark.parametrize("standard", ["gost", "iso"])
@pytest.mark.parametrize("correction_um", [0, 25])
def test_open_directions_are_as_bad_as_the_worst_stated_ones(standard, correction_um):
    case = random_train(1, count=2)
    case["load"]["torque_nm"], case["analysis"] = 1500, {"standard": standard}
    for stage in case["stages"]:
        stage["misalignment"]["lead_correction_um"] = correction_um
    first, second = shafts_of(case)

    def stresses():
        return np.array([mode.stress_mpa for mode in rate(parse_case(case)).modes if mode.mode == "pitting"])

    worst = 0
    for first["driver"], first["pinion_shaft"]["coupling"] in product(["pinion", "wheel"], ["left", "right"]):
        worst = np.maximum(worst, stresses())
    del first["driver"], first["pinion_shaft"]["coupling"]
    assert stresses() == pytest.approx(worst)
    assert "stages.1.misalignment.shafts.driver" in warnings_of(case)["shaft_direction_unstated"]
    del second["turn_deg"]
    assert all(stresses() >= worst - 1e-9)


def test_an_open_turn_is_the_worst_of_all_angles():
    case, sizes = random_train(2, count=2), []
    second = shafts_of(case)[1]
    for second["turn_deg"] in range(0, 360, 20):
        sizes.append(np.abs(um_at(case)))
    del second["turn_deg"]
    assert np.abs(um_at(case)) == pytest.approx(np.max(sizes, axis=0), rel=0.02)
    assert warnings_of(case)["shaft_direction_unstated"].endswith("give stages.2.misalignment.shafts.turn_deg.")


def test_a_lone_spur_stage_needs_only_its_coupling():
    assert "shaft_direction_unstated" not in warnings_of(single())
    assert warnings_of(single(coupling=None))["shaft_direction_unstated"].endswith("pinion_shaft.coupling.")


def test_a_load_that_reverses_takes_the_worse_flank():
    def case(driver, *torques_nm):
        spectrum = [{"torque_nm": torque_nm, "share": 1} for torque_nm in torques_nm]
        shafts = {"pinion_hand": "right", "pinion_rotation": "cw", "driver": driver}
        return single(helix_deg=20, shafts=shafts, load={"spectrum": spectrum, "speed_rpm": 500})

    better, worse = sorted(["pinion", "wheel"], key=lambda driver: abs(um_at(case(driver, 2000))[0]))
    assert um_at(case(better, 2000, -1500)) == pytest.approx(um_at(case(worse, 2000)))
    assert "shaft_both_flanks" in warnings_of(case(better, 2000, -1500))
    assert um_at(case(better, -2000, 300)) == um_at(case(better, 2000)) != um_at(case(worse, 2000))


def test_shafts_assess_as_the_curve_that_they_give():
    keys = {"load__torque_nm": {"min": 1500, "max": 3000}, "load__application_factor": 1.25, "analysis__samples": 1024}
    with_shafts = single(380, stage__misalignment__lead_correction_um=5, **keys)
    with_curve = copy.deepcopy(with_shafts)
    curve = {"torque_nm": [0, 1000], "um": [0, 1.25 * um_at(single(380))[0]]}
    with_curve["stages"][0]["misalignment"] = {"force": curve, "lead_correction_um": 5}
    first, second = (assess(parse_case(case)).system.failure_probability for case in (with_shafts, with_curve))
    assert 0 < first == pytest.approx(second)


def test_the_notes_give_the_figure_and_what_it_rests_on():
    notes = {note.code: note.message for note in rate(parse_case(single())).assumptions}
    assert f"{um_at(single(), 2400)[0]:+.1f} um at a pinion torque of 2400 N m" in notes["shaft_misalignment"]
    assert "force_misalignment" not in notes
    assert "rigid_bearings" in warnings_of(single())
    assert "misalignment_unused" in warnings_of(single(stage__factors={"k_h_beta": 1.2}))


def test_the_example_states_everything_and_survives_being_stored():
    case = example_case("reducer")
    assert not [note for note in rate(case).warnings if note.code.startswith(("shaft", "rigid"))]
    assert parse_case(case.model_dump(mode="json")) == case


@pytest.mark.parametrize(
    ("stage", "change", "key"),
    [
        (1, {"pinion_shaft": None}, ".pinion_shaft"),
        (1, {"turn_deg": 0}, ".turn_deg"),
        (1, {"wheel_shaft": {**BODY, "coupling": "left"}}, ".wheel_shaft.coupling"),
        (1, {"wheel_position_mm": 401}, ".wheel_position_mm"),
        (1, {"pinion_shaft": UNBENDING}, ".pinion_position_mm"),
        (1, {"pinion_shaft": {**BODY, "steps": [{"length_mm": 400, "diameter_mm": 2}]}}, ""),
        (2, {"pinion_shaft": BODY}, ".pinion_shaft"),
        (2, {"driver": "pinion"}, ".driver"),
        (2, {"pinion_position_mm": 159}, ".pinion_position_mm"),
        (2, {"turn": 0}, ".turn"),
        (2, None, ""),
    ],
)
def test_refusals(stage, change, key):
    case = random_train(0, count=2)
    first, second = shafts_of(case)
    first["wheel_position_mm"], second["pinion_position_mm"] = 100, 160
    parse_case(case)
    misalignment = case["stages"][stage - 1]["misalignment"]
    misalignment["shafts"] = change and misalignment["shafts"] | change
    with pytest.raises(InputError) as refusal:
        parse_case(case)
    assert refusal.value.key == f"stages.{stage}.misalignment.shafts{key}"


def test_force_and_shafts_together_are_refused():
    with pytest.raises(InputError, match="keep one"):
        parse_case(single(stage__misalignment__force=5))
