"""Meshes of planetary and idler stages: their masses, their shared K_v, their names, and who refuses them."""

import re
from math import pi

import numpy as np
import pytest

from gearlife import InputError
from gearlife.arrays import Pair
from gearlife.case.stage import FixedFactors, Misalignment
from gearlife.mechanics.standards.interface import MeshSetting
from tests.mechanics.meshes import Meshed, duty, hard, ring, soft

SUN_PLANET = Pair("sun", "planet")


@pytest.mark.parametrize("standard", ["iso", "iso-2006"])
@pytest.mark.parametrize("helix_deg", [0, 6, 20])
def test_either_gear_may_come_first(standard, helix_deg):
    gears = soft(21, 330, profile_shift=0.4), soft(50, 240, profile_shift=-0.1)
    keys = {"helix_angle_deg": helix_deg, "factors": FixedFactors(k_h_beta=1.2)}
    usual = Meshed(*gears, standard, **keys).check()
    turned = Meshed(*reversed(gears), standard, **keys).check(torque_nm=1000 * 50 / 21, speed_rpm=500 * 21 / 50)
    for one, other in zip(usual.pitting + usual.bending, turned.pitting[::-1] + turned.bending[::-1], strict=True):
        assert other.stress_mpa == pytest.approx(one.stress_mpa)
        assert other.strength.strength_mpa(1e6) == pytest.approx(one.strength.strength_mpa(1e6))


def mass_kg_mm(teeth, back_mm=0):
    """A steel disc or tube of module 5, from the middle of the teeth: its inertia over the base radius squared."""
    middle_mm = 5 * teeth + (1.25 if back_mm else -1.25)
    return abs(7.83e-6 * pi / 32 * (middle_mm**4 - back_mm**4)) / (5 * teeth / 2 * np.cos(np.radians(20))) ** 2


def resonant_mass_kg_mm(meshed):
    resonance_rad_s = 500 / meshed.factor("resonance_ratio") * meshed.mesh.gears.pinion.teeth * pi / 30
    return 1e6 * meshed.rater.mesh_stiffness / resonance_rad_s**2


@pytest.mark.parametrize(
    ("setting", "ring_share"),
    [(MeshSetting(), 1), (MeshSetting("planet_ring", 4), 0), (MeshSetting("planet_ring", 4, ring_turns=True), 4)],
)
def test_a_turning_ring_is_shared_by_its_planets(setting, ring_share):
    meshed = Meshed(hard(25), ring(80, rim_thickness_mm=30), setting=setting)
    expected = 1 / (1 / mass_kg_mm(25) + ring_share / mass_kg_mm(80, back_mm=412.5 + 60))
    assert resonant_mass_kg_mm(meshed) == pytest.approx(expected)
    assert bool(meshed.said("reduced_mass")) == setting.ring_turns


def test_an_idler_counts_all_three_gears():
    first, second = Meshed(hard(21), hard(30)), Meshed(hard(30), hard(70))
    shapes, gears = (*first.mesh.gears, second.mesh.gears.wheel), (*first.stage.gears, second.stage.wheel)
    meshed = Meshed(hard(21), hard(30), setting=MeshSetting("idler", train=tuple(zip(shapes, gears, strict=True))))
    assert resonant_mass_kg_mm(meshed) == pytest.approx(
        2 / (1 / mass_kg_mm(21) + 2 / mass_kg_mm(30) + 1 / mass_kg_mm(70))
    )
    assert "No published figure" in meshed.said("reduced_mass")


def test_a_given_k_v_replaces_the_computed_one_but_not_a_fixed_one():
    free, fixed = Meshed(hard(25), soft(80)), Meshed(hard(25), soft(80), factors=FixedFactors(k_v=1.3))
    load = {"torque_nm": [300, 1000, 1000], "speed_rpm": [500, 500, 20_000]}
    assert free.rater.dynamic_factor(free.layers, duty(**load)) == pytest.approx(free.factor("k_v", **load))
    assert fixed.rater.dynamic_factor(fixed.layers, duty()) is None
    for checks in (free.check(k_v=np.array([1.3])), fixed.check(k_v=np.array([2.0]))):
        assert checks.bending.wheel.stress_mpa == fixed.check().bending.wheel.stress_mpa


def test_a_pin_tilts_the_planet_and_its_absence_is_said():
    rigid, bent = (
        Meshed(hard(25), ring(80), setting=MeshSetting("planet_ring", 3, pin_mm=pin_mm)) for pin_mm in (None, (25, 90))
    )
    assert bent.factor("k_h_beta") > rigid.factor("k_h_beta")
    assert "f_pin = 0" in rigid.said("face_load")
    assert "f_pin = 0" not in bent.said("face_load")


@pytest.mark.parametrize(("pin_mm", "key"), [((115, 90), "pin.diameter_mm"), ((40, 59), "pin.span_mm")])
def test_a_pin_must_fit_its_planet(pin_mm, key):
    with pytest.raises(InputError) as caught:
        Meshed(hard(40), hard(25), setting=MeshSetting("sun_planet", 3, pin_mm=pin_mm), names=SUN_PLANET)
    assert caught.value.key == key


@pytest.mark.parametrize("standard", ["gost", "agma"])
def test_gost_and_agma_send_an_internal_gear_to_iso(standard):
    with pytest.raises(InputError, match=r"^wheel\.internal: .* iso$"):
        Meshed(hard(25), ring(80), standard, names=Pair("pinion", "wheel"))
    with pytest.raises(InputError, match=r"^ring: .* iso$"):
        Meshed(hard(30), hard(25), standard, MeshSetting("sun_planet", 3), SUN_PLANET)


@pytest.mark.parametrize("standard", ["iso", "iso-2006", "gost", "agma"])
def test_notes_use_the_names_of_the_mesh(standard):
    keys = {"face_width_mm": 200, "tip_relief_um": 10, "shot_peened": True, "agma": {"size_factor": 1.1}}
    misalignment = Misalignment(helix_modification="helix_correction", lead_correction_um=5)
    meshed = Meshed(hard(18, **keys), hard(330, **keys), standard, names=SUN_PLANET, misalignment=misalignment)
    messages = " ".join(note.message for note in meshed.notes(speed_rpm=30_000))
    assert re.findall(r"\b(?:pinion|wheel)\b", messages) == []
    assert re.search(r"ignores .*planet\.", messages)
