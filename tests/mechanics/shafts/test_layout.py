"""Moments, bearing loads and tilts of a shaft file's layout, against closed forms and finite elements."""

import copy
from itertools import product

import numpy as np
import pytest

from gearlife.analyses.shaft.check import check_shaft
from gearlife.errors import InputError
from gearlife.io.shaft_reading import parse_shaft
from tests.mechanics.shafts import elements

STEEL = {"ultimate_strength_mpa": 900, "yield_strength_mpa": 650, "finish": "machined"}
PLACES_MM = list(range(0, 401, 5))
RIGIDITY = 206_000 * np.pi * 50**4 / 64
FORCE_N = 2 * 500e3 / 100 / np.cos(np.radians(20))


def checked(layout, places_mm=()):
    sections = [{"position_mm": x, "k_sigma": 1, "k_tau": 1} for x in places_mm]
    return check_shaft(parse_shaft({**STEEL, "layout": layout, "sections": sections}))


def plain(gear_mm, bearings=({"position_mm": 0}, {"position_mm": 300}), **keys):
    gears = [{"position_mm": gear_mm, "pitch_diameter_mm": 100}]
    steps = [{"length_mm": 400, "diameter_mm": 50}]
    return {"steps": steps, "bearings": bearings, "torque_nm": 500, "coupling": "left", "gears": gears, **keys}


def random_layout(seed):
    rng = np.random.default_rng(seed)
    gears = [
        {
            "position_mm": x,
            "pitch_diameter_mm": rng.uniform(90, 300),
            "helix_angle_deg": rng.uniform(5, 30),
            "hand": str(rng.choice(["left", "right"])),
            "role": str(role),
            "mate_angle_deg": rng.uniform(-180, 180),
        }
        for x, role in zip(elements.random_seats(rng), rng.permutation(["driving", "driven"]), strict=True)
    ]
    rotation = str(rng.choice(list(elements.SPIN)))
    return {**elements.random_body(rng), "torque_nm": 800, "rotation": rotation, "gears": gears}


@pytest.mark.parametrize(("a", "k_left", "k_right"), [(80, 400, 900), (150, 400, 900), (220, 900, 300), (80, 0, 0)])
def test_one_load_between_elastic_bearings(a, k_left, k_right):
    bearings = [{"position_mm": x, "stiffness_n_um": k or None} for x, k in ((0, k_left), (300, k_right))]
    check, c = checked(plain(a, bearings), [a]), 300 - a
    left_n, right_n = FORCE_N * c / 300, FORCE_N * a / 300
    sinking_mm = (right_n / k_right - left_n / k_left) / 1000 if k_left else 0
    tilt = FORCE_N * a * c * (c - a) / (3 * RIGIDITY * 300) + sinking_mm / 300
    assert check.gears[0].tilt_mrad == pytest.approx(1000 * abs(tilt), rel=1e-12)
    assert [bearing.radial_force_n for bearing in check.bearings] == pytest.approx([left_n, right_n])
    assert check.sections[0].bending_nm == pytest.approx(left_n * a / 1000)


def test_an_overhung_gear():
    check = checked(plain(380), [300, 390])
    assert check.gears[0].tilt_mrad == pytest.approx(1000 * FORCE_N * 80 * (2 * 300 + 3 * 80) / (6 * RIGIDITY))
    assert [section.bending_nm for section in check.sections] == [pytest.approx(FORCE_N * 0.08), 0]


@pytest.mark.parametrize("seed", range(8))
def test_against_finite_elements(seed):
    layout, loads = random_layout(seed), []
    for gear in layout["gears"]:
        to_mate, radius_mm = elements.towards(gear["mate_angle_deg"]), gear["pitch_diameter_mm"] / 2
        helix = np.radians(gear["helix_angle_deg"])
        pressure = np.arctan(np.tan(np.radians(20)) / np.cos(helix))
        hand, spin = elements.SCREW[gear["hand"]], elements.SPIN[layout["rotation"]]
        force = elements.tooth_force(to_mate, radius_mm, 800, pressure, helix, hand, spin, gear["role"] == "driven")
        loads.append((gear["position_mm"], radius_mm * to_mate, force))
    places_mm = [*PLACES_MM[::4], *(x for x, _, _ in loads)]
    solved, check = elements.Solved(layout, loads, places_mm), checked(layout, places_mm)
    assert [s.bending_nm for s in check.sections] == pytest.approx(list(map(solved.bending_nm, places_mm)), abs=1e-3)
    assert [b.radial_force_n for b in check.bearings] == pytest.approx(solved.bearing_loads_n, rel=1e-6)
    for gear, (x, _, force) in zip(check.gears, loads, strict=True):
        assert gear.tilt_mrad == pytest.approx(1000 * abs(solved.retreat_at_right(x, force)), abs=1e-6)
        assert gear.axial_force_n == pytest.approx(abs(force[0]))
    assert "shaft_direction_unstated" not in [note.code for note in check.warnings]


def test_a_right_hand_driver_that_turns_clockwise_is_pushed_away_from_the_observer():
    """The right-hand rule for a driving gear. The thrust then adds to the radial force at the right-hand bearing."""
    layout = plain(150, rotation="clockwise")
    layout["gears"][0] |= {"helix_angle_deg": 30, "hand": "right", "role": "driving"}
    left, right = (bearing.radial_force_n for bearing in checked(layout).bearings)
    radial_n, of_thrust_n = 5000 * np.tan(np.radians(20)) / np.cos(np.radians(30)), 1e4 / np.sqrt(3) * 50 / 300
    assert (left, right) == pytest.approx(np.hypot(5000, [radial_n - of_thrust_n, radial_n + of_thrust_n]))


def test_open_directions_give_the_worst_of_every_arrangement():
    layout, worst = random_layout(3), 0
    first, second = layout["gears"]
    hands = ["left", "right"]
    for rotation, first["hand"], second["hand"], second["mate_angle_deg"] in product(
        elements.SPIN, hands, hands, range(0, 360, 30)
    ):
        check = checked({**layout, "rotation": rotation}, PLACES_MM[::10])
        worst = np.maximum(worst, [*(s.bending_nm for s in check.sections), *(g.tilt_mrad for g in check.gears)])
    del layout["rotation"], first["hand"], second["hand"], second["mate_angle_deg"]
    check = checked(layout, PLACES_MM[::10])
    found = np.array([*(s.bending_nm for s in check.sections), *(g.tilt_mrad for g in check.gears)])
    assert all(found >= worst - 1e-9)
    assert found == pytest.approx(worst, rel=0.04)
    assert "rotation, gears.1.hand, gears.2.hand, mate_angle_deg of both gears" in check.warnings[0].message


def test_either_gears_role_is_enough():
    layout = random_layout(5)
    for index in range(2):
        partly = copy.deepcopy(layout)
        del partly["gears"][index]["role"]
        assert checked(partly) == checked(layout)


def test_a_lone_spur_gear_needs_no_directions():
    assert checked(plain(100), [100]).warnings == []


@pytest.mark.parametrize(
    ("coupling", "torques"), [("left", [500, 500, 0]), ("right", [0, 500, 500]), (None, [500] * 3)]
)
def test_torque_runs_from_the_gear_to_the_coupling(coupling, torques):
    check = checked(plain(100, coupling=coupling), [50, 100, 350])
    assert [section.torque_nm for section in check.sections] == torques
    assert any("give: coupling" in note.message for note in check.warnings) == (coupling is None)


def test_torque_runs_between_two_gears():
    gears = [{"position_mm": x, "pitch_diameter_mm": 100} for x in (200, 100)]
    check = checked(plain(0, coupling=None, gears=gears), [99, 100, 150, 200, 201])
    assert [section.torque_nm for section in check.sections] == [0, 500, 500, 500, 0]


STEPPED = [{"length_mm": x, "diameter_mm": d} for x, d in ((60.1, 30), (60.2, 60), (279.7, 50))]


def test_without_sections_every_loaded_landmark_is_checked():
    check = checked(plain(100, steps=STEPPED))
    assert [(s.name, s.position_mm, s.diameter_mm) for s in check.sections] == [
        ("bearing 1", 0, 30),
        ("shoulder 30/60", 60.1, 30),
        ("gear 1", 100, 60),
        ("shoulder 60/50", 120.3, 50),
    ]
    assert [note.code for note in check.warnings] == ["no_notch_factor"]


def test_a_weaker_place_than_those_listed_is_pointed_out():
    (note,) = checked(plain(100, steps=STEPPED), [100]).warnings
    assert "At 60.1 mm (shoulder 30/60)" in note.message
    assert checked(plain(100, steps=STEPPED), [60.1]).warnings == []


TWO_DRIVERS = [{"position_mm": x, "pitch_diameter_mm": 100, "role": "driving"} for x in (100, 200)]


@pytest.mark.parametrize(
    ("layout", "key"),
    [
        (plain(401), "gears.1.position_mm"),
        (plain(100, [{"position_mm": 0}, {"position_mm": 500}]), "bearings.2.position_mm"),
        (plain(100, [{"position_mm": 9}, {"position_mm": 9}]), "bearings.2.position_mm"),
        (plain(100, [{"position_mm": x} for x in (0, 200, 400)]), "bearings"),
        (plain(100, [{"position_mm": x, "stiffness_n_um": 8e5} for x in (0, 300)]), "bearings.1.stiffness_n_um"),
        (plain(100, steps=[{"length_mm": 400, "diameter_mm": 120}]), "gears.1.position_mm"),
        (plain(0, gears=TWO_DRIVERS, coupling=None), "gears.2.role"),
        (plain(0, gears=[TWO_DRIVERS[0], {**TWO_DRIVERS[1], "role": "driven"}]), "coupling"),
    ],
)
def test_refusals(layout, key):
    with pytest.raises(InputError) as refusal:
        checked(layout)
    assert refusal.value.key == f"layout.{key}"
