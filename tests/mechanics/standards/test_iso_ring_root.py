"""The 2019 root of an internal gear against one that is cut on the spot, by rolling the shaper cutter."""

from math import atan2, cos, hypot, log, pi, sin

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from gearlife.mechanics.gears.geometry import mesh_of
from gearlife.mechanics.gears.shaper import shaper_of
from gearlife.mechanics.standards.iso.root_form import ring_root_form
from tests.mechanics.gears.test_internal_geometry import ALPHA, half_angle
from tests.mechanics.meshes import Meshed, hard, ring, stage_of
from tests.mechanics.standards.test_iso_root_form import direction


def polar(radius, angle):
    return radius * np.array([sin(angle), cos(angle)])


def cutting_distance(z, x, z_0, x_0):
    """At which the cutter's tooth fills the ring's space on the rolling circles."""

    def play(distance):
        per_tooth = distance / (z - z_0)
        return z * half_angle(z, -x, z * per_tooth) - z_0 * half_angle(z_0, x_0, z_0 * per_tooth)

    return brentq(play, (z - z_0) / 2 * cos(ALPHA) + 1e-9, z)


def rounding_angle(z_0, x_0, radius, rounding):
    """Where a circle about a point at this radius touches the cutter's flank from inside."""

    def gap(angle):
        def distance(r):
            return hypot(*(polar(r, half_angle(z_0, x_0, r)) - polar(radius, angle)))

        return minimize_scalar(distance, bounds=(radius, radius + 1), options={"xatol": 1e-9}).fun - rounding

    return brentq(gap, -0.01, half_angle(z_0, x_0, radius))


@pytest.mark.parametrize(
    ("z", "x", "cut_x", "z_0", "x_0", "rounding"),
    [
        (56, -0.5, -0.52, 36, 0, 0.3),
        (70, 0, 0, 25, 0.1, 0.2),
        (120, -0.3, -0.3, 40, 0, 0.25),
        (90, 0.3, 0.25, 20, -0.2, 0.1),
        (200, -0.8, -0.8, 60, 0.3, 0.15),
    ],
)
def test_root_form_is_that_of_the_cut_ring(z, x, cut_x, z_0, x_0, rounding):
    gear = ring(z, profile_shift=x, cutter={"teeth": z_0, "profile_shift": x_0, "tip_radius": rounding})
    mesh = mesh_of(stage_of(hard(24, profile_shift=0.3), gear, module_mm=1))
    form = ring_root_form(mesh, shaper_of(mesh, gear), cut_x, 2019)

    radius = z / 2 + 1.25 - x - cutting_distance(z, x, z_0, x_0) - rounding
    angle, distance = rounding_angle(z_0, x_0, radius, rounding), cutting_distance(z, cut_x, z_0, x_0)

    def path(turn):
        """Of the rounding's centre, seen from the ring, whose tooth lies on the y axis."""
        behind = -turn * z_0 / z - pi / z
        return polar(distance, behind) + polar(radius, turn + angle + behind)

    turns = -angle + np.linspace(0, 0.8, 200)

    def outward(turn):
        along_x, along_y = direction(path, turn)
        return np.array([-along_y, along_x])

    def fillet(turn):
        return path(turn) + rounding * outward(turn)

    def tilt(turn):
        """Of the fillet's normal from the tooth's middle: 30 degrees where the tangent has 60."""
        return atan2(*outward(turn)) - pi / 6

    past = next(i for i, turn in enumerate(turns) if tilt(turn) > 0)
    turn = brentq(tilt, turns[past - 1], turns[past])
    a, b, c = (fillet(turn + each) for each in (-2e-4, 0, 2e-4))
    twice_area = abs((b - a)[0] * (c - a)[1] - (b - a)[1] * (c - a)[0])

    def flank(r):
        return polar(r, half_angle(z, -cut_x, r) - pi / z)

    # Single contact begins one base pitch before the pinion's tip leaves.
    roll = mesh.line_of_action_mm + mesh.gears.pinion.tip_roll_mm - mesh.base_pitch_mm
    load_radius = hypot(roll, z / 2 * cos(ALPHA))
    (load_x, load_y), (along_x, along_y) = flank(load_radius), direction(flank, load_radius)

    assert form.chord == pytest.approx(-2 * b[0], rel=1e-5)
    assert form.arm == pytest.approx(b[1] - load_y - load_x * along_x / along_y, rel=1e-5)
    assert form.load_angle == pytest.approx(atan2(-along_x, along_y), rel=1e-5)
    circle = hypot(*(b - a)) * hypot(*(c - b)) * hypot(*(c - a)) / (2 * twice_area)
    assert form.fillet_radius == pytest.approx(circle, rel=1e-3)


def test_a_cutter_without_room_is_fully_rounded():
    meshed = Meshed(hard(25), ring(80, cutter={"teeth": 20, "tip_radius": 0.5}))
    shaper = shaper_of(meshed.mesh, meshed.stage.wheel)
    assert rounding_angle(20, 0, 11.25 - shaper.tip_radius, shaper.tip_radius) == pytest.approx(0, abs=1e-7)
    assert f"{shaper.tip_radius:.3f} is used" in meshed.said("cutter")


@pytest.mark.parametrize(("rim_mm", "y_b"), [(None, 1), (17.5, 1), (500, 1), (10, 1.15 * log(8.324 / 2))])
def test_a_thin_ring_has_its_own_rim_factor(rim_mm, y_b):
    assert Meshed(hard(25), ring(80, rim_thickness_mm=rim_mm)).factor("y_b", 1) == pytest.approx(y_b)


@pytest.mark.parametrize(
    ("standard", "helix_deg", "words"),
    [("iso", 0, "by the 2019 edition."), ("iso-2006", 10, "with helical teeth."), ("iso-2006", 0, "not covered.")],
)
def test_what_no_published_stress_covers_is_said(standard, helix_deg, words):
    assert Meshed(hard(25), ring(80), standard, helix_angle_deg=helix_deg).said("internal_mesh").endswith(words)
