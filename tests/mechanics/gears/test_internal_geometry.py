"""An internal mesh against a pinion's tip that is traced through the ring's teeth, and the sets that are refused."""

import re
from math import cos, pi, radians, tan

import numpy as np
import pytest

from gearlife import InputError
from gearlife.case.stage import FixedFactors
from gearlife.mechanics.gears.feasibility import tip_to_tip_margin
from gearlife.mechanics.gears.geometry import mesh_of
from tests.mechanics.meshes import Meshed, hard, ring, soft, stage_of

ALPHA = radians(20)


def half_angle(teeth, shift, radius):
    """Of an external tooth, or of a ring's tooth space with the shift's sign turned. Lengths are in modules."""
    angle = np.arccos(teeth / 2 * cos(ALPHA) / radius)
    return (pi / 2 + 2 * shift * tan(ALPHA)) / teeth + tan(ALPHA) - ALPHA - np.tan(angle) + angle


def deepest_cut(z_1, x_1, z_2, x_2, distance):
    """The angle by which a corner of the pinion's tip enters the ring's teeth, from a centred start."""
    tip, turn = z_1 / 2 + 1 + x_1, np.linspace(-pi, pi, 100_001)
    corner = turn + half_angle(z_1, x_1, tip)
    x, y = tip * np.sin(corner), distance + tip * np.cos(corner)
    among_teeth = np.hypot(x, y) > z_2 / 2 - 1 - x_2
    off_middle = np.abs(np.arctan2(x, y) - turn * z_1 / z_2)[among_teeth]
    return (off_middle - half_angle(z_2, -x_2, np.hypot(x, y)[among_teeth])).max()


@pytest.mark.parametrize(
    ("z_1", "x_1", "z_2", "x_2"),
    [(z, 0, 60, 0) for z in (25, 51, 52, 53, 55)] + [(17, 0.8, 56, -0.5), (30, 0.2, 90, -0.7), (56, 0, 60, -0.4)],
)
def test_the_tip_touches_the_ring_and_enters_it_only_where_the_margin_says(z_1, x_1, z_2, x_2):
    mesh = mesh_of(stage_of(hard(z_1, profile_shift=x_1), ring(z_2, profile_shift=x_2), module_mm=1))
    cut = deepest_cut(z_1, x_1, z_2, x_2, mesh.center_distance_mm)
    assert cut == pytest.approx(max(-tip_to_tip_margin(mesh) / z_2, 0), abs=1e-5)


def test_plain_teeth_need_a_difference_of_nine():
    assert tip_to_tip_margin(mesh_of(stage_of(hard(51), ring(60)))) > 0
    with pytest.raises(InputError, match=r"ring\.teeth: .*collide"):
        Meshed(hard(52), ring(60))


def test_too_long_a_contact_is_refused_with_a_tip_diameter_that_fits():
    with pytest.raises(InputError, match=r"^ring\.tip_diameter_mm: .*ratio of 2\.05") as caught:
        Meshed(hard(51), ring(60))
    least_mm = float(re.search(r"at least ([\d.]+) mm", caught.value.message)[1])
    assert Meshed(hard(51), ring(60, tip_diameter_mm=least_mm)).mesh.transverse_contact_ratio == pytest.approx(2, 0.01)


def test_pitch_pressure_is_hertz_for_a_cylinder_in_a_groove():
    meshed = Meshed(hard(25), ring(75), factors=FixedFactors(k_v=1, k_h_beta=1, k_h_alpha=1))
    convex_mm, concave_mm = (5 * teeth / 2 * np.sin(ALPHA) for teeth in (25, 75))
    radius_mm = 1 / (1 / convex_mm - 1 / concave_mm)
    load_n_mm = 1e6 / (62.5 * cos(ALPHA)) / 60
    hertz_mpa = np.sqrt(load_n_mm * 206_000 / (2 * 0.91) / (pi * radius_mm))
    assert meshed.mesh.reduced_radius_mm == pytest.approx(radius_mm)
    assert meshed.check().pitch_pressure_mpa == pytest.approx(hertz_mpa * meshed.factor("z_eps"))


@pytest.mark.parametrize(("right", "fault"), [(-0.4, "jams"), (0.3, "backlash")])
def test_a_shift_of_the_wrong_sign_is_refused_with_the_right_one(right, fault):
    planet = hard(25, profile_shift=0.2)
    distance_mm = mesh_of(stage_of(planet, ring(120, profile_shift=right))).center_distance_mm
    with pytest.raises(InputError, match=rf"ring\.profile_shift: .*{fault}.*A shift of {right} fits.*sign"):
        Meshed(planet, ring(120, profile_shift=-right), center_distance_mm=distance_mm)


@pytest.mark.parametrize(
    ("first", "second", "keys", "key"),
    [
        (hard(25), ring(25), {}, "ring.teeth"),
        (ring(40), ring(80), {}, "planet.internal"),
        (hard(25), ring(80), {"center_distance_mm": 120}, "ring.teeth"),
        (hard(25), ring(60, profile_shift=1.5), {}, "ring.profile_shift"),
        (hard(18), ring(30), {}, "ring.tip_diameter_mm"),
        (hard(25), ring(80, tip_diameter_mm=420), {}, "ring.tip_diameter_mm"),
        (hard(25), ring(80, tip_diameter_mm=386), {}, "ring.tip_diameter_mm"),
        (hard(17), ring(60), {}, "ring.tip_diameter_mm"),
        (hard(25, tip_diameter_mm=138), ring(80), {}, "planet.tip_diameter_mm"),
        (hard(25), ring(80, cutter={"teeth": 80}), {}, "ring.cutter.teeth"),
        (hard(25), ring(80, cutter={"teeth": 70, "profile_shift": 0.5}), {}, "ring.cutter"),
        (hard(25), ring(80, rim_thickness_mm=8.75), {}, "ring.rim_thickness_mm"),
    ],
)
def test_impossible_sets_are_refused_by_name(first, second, keys, key):
    with pytest.raises(InputError) as caught:
        Meshed(first, second, **keys)
    assert caught.value.key == key


def test_play_and_contact_on_a_fillet_are_warned_of():
    assert "sign" in Meshed(hard(25), ring(80), center_distance_mm=136.5).said("loose_mesh")
    assert "the planet's root fillet" in Meshed(hard(25), ring(80)).said("fillet_contact")
    shortened = Meshed(hard(25), ring(80, tip_diameter_mm=392))
    assert not shortened.said("fillet_contact") + shortened.said("loose_mesh")


@pytest.mark.parametrize("standard", ["iso", "iso-2006"])
def test_any_internal_mesh_is_rated_or_refused(standard):
    random, rated = np.random.default_rng(15), 0
    for _ in range(150):
        teeth = int(random.integers(12, 60))
        cutter = {"teeth": int(random.integers(8, 50)), "profile_shift": random.uniform(-0.5, 0.5)}
        planet = hard(teeth, profile_shift=random.uniform(-0.3, 0.9))
        keys = {"profile_shift": random.uniform(-1.5, 0.5), "cutter": cutter if random.random() < 0.5 else None}
        wheel = soft(teeth + int(random.integers(1, 120)), internal=True, **keys)
        angles = {"helix_angle_deg": random.choice([0, 8, 30]), "pressure_angle_deg": random.choice([15, 20, 25])}
        try:
            meshed = Meshed(planet, wheel, standard, **angles)
        except InputError:
            continue
        rated, checks = rated + 1, meshed.check()
        assert 0.3 < checks.bending.wheel.stress_mpa / checks.bending.pinion.stress_mpa < 4
        assert 0 < checks.pitting.wheel.stress_mpa <= checks.pitting.pinion.stress_mpa < np.inf
        assert meshed.notes()
    assert rated > 50
