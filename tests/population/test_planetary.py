"""Planetary stages and idlers, against closed forms, plain pairs and slow sums."""

import numpy as np
import pytest
from scipy import optimize, stats

from gearlife import InputError, assess, compare, parse_case, parse_fleet, rate, screen
from gearlife.analyses.assessment import outline
from gearlife.mechanics.gears.planetary import force_per_pin_error_n_um, planet_load_factors, uncompensated
from gearlife.population.checks import checks_of
from gearlife.population.draw import dimensions_of, draw_units
from gearlife.population.gearbox import gearbox_of
from gearlife.population.sampling import failure_probabilities, margins_at_life
from tests.builders import GEAR, PLANETARY, STAGE, WITH_IDLER, case_dict, planetary_dict

LAYER = {"surface_hardness_hv": 700, "core_hardness_hv": 350, "case_depth_mm": 1.0}
FACTORS = {"k_v": 1.05, "k_h_beta": 1.2, "k_h_alpha": 1.0}
NO_TOLERANCES = {f"1.{gear}.{key}": value for gear in ("sun", "planet") for key, value in LAYER.items()} | {
    "1.ring.surface_hardness_hb": 310,
    "1.sun_planet.misalignment.manufacturing_um": 5,
    "1.planet_ring.misalignment.manufacturing_um": 5,
    "analysis.samples": 256,
}
PINS = {"pin_error_um": {"min": -25, "max": 25}, "pin_stiffness_n_per_um": 800}


def planetary(**keys):
    return parse_case(planetary_dict(**keys))


def by_name(modes):
    return {(mode.gear, mode.mode): mode for mode in modes}


def spectrum(*rows):
    return {"load.spectrum": [{"torque_nm": torque, "share": share} for torque, share in rows]}


@pytest.mark.parametrize("fixed", ["ring", "carrier", "sun"])
def test_speeds_torques_and_cycles_follow_willis(fixed):
    """n_s + k n_r = (1 + k) n_c and T_s : T_r = 1 : k, solved as a linear system."""
    k, fast = 90 / 24, "ring" if fixed == "sun" else "sun"
    members = ["sun", "ring", "carrier"]
    speeds = np.linalg.solve(
        [[1, k, -(1 + k)], np.eye(3)[members.index(fixed)], np.eye(3)[members.index(fast)]], [0, 0, 500]
    )
    on_carrier, sun_nm = abs(speeds[0] - speeds[2]), 4000 / (k if fixed == "sun" else 1)
    rating = rate(planetary(**{"1.fixed": fixed}))
    stage, modes = rating.stages[0], by_name(rating.modes)
    (slow,) = set(members) - {fixed, fast}
    assert (stage.ratio, stage.fast_gear) == (pytest.approx(500 / abs(speeds[members.index(slow)])), fast)
    assert [mesh.tangential_force_n for mesh in stage.meshes] == pytest.approx([2000 * sun_nm / (3 * 120)] * 2)
    assert [mesh.pitch_speed_m_s for mesh in stage.meshes] == pytest.approx([np.pi * 120 * on_carrier / 60_000] * 2)
    per_minute = [modes[gear, "pitting"].factors["cycles"] / (60 * 2000) for gear in ("sun", "planet", "ring")]
    assert per_minute == pytest.approx([3 * on_carrier, on_carrier * 24 / 33, 3 * on_carrier / k])


def test_the_next_stage_gets_the_torque_of_the_slow_shaft():
    data = planetary_dict()
    rating = rate(
        parse_case(data | {"stages": [STAGE, PLANETARY, STAGE], "load": {"torque_nm": 200, "speed_rpm": 1500}})
    )
    gains = np.cumprod([1, 67 / 21, 1 + 90 / 24])
    assert [stage.pinion_torque_nm for stage in rating.stages] == pytest.approx(200 * gains)
    assert [stage.pinion_speed_rpm for stage in rating.stages] == pytest.approx(1500 / gains)
    assert len({(mode.stage, mode.gear, mode.mode) for mode in rating.modes}) == len(rating.modes) == 6 + 8 + 6


def test_a_star_stage_has_the_sun_mesh_of_the_same_pair_at_its_share():
    star = planetary(**{"1.fixed": "carrier", "1.load_sharing.factor": 1, "1.sun_planet.factors": FACTORS})
    pair = {
        "module_mm": 5,
        "accuracy_grade": 6,
        "pinion": PLANETARY["sun"],
        "wheel": PLANETARY["planet"],
        "factors": FACTORS,
    }
    plain = parse_case(case_dict(stages=[pair], load__torque_nm=4000 / 3, analysis__standard="iso"))
    assert [mode.stress_mpa for mode in rate(star).stages[0].meshes[0].modes] == pytest.approx(
        [mode.stress_mpa for mode in rate(plain).modes]
    )


@pytest.mark.parametrize("method", ["interference", "damage"])
def test_with_only_material_scatter_the_planets_count_to_their_power(method):
    case = planetary(**NO_TOLERANCES | {"analysis.method": method, "load.torque_nm": 6000})
    result = assess(case)
    shifts = [0 if mode.mode == "deep_contact" else 2.326 for mode in result.modes]
    survival = np.array(
        [
            stats.norm.cdf(np.log(rated.safety_factor) / mode.strength_scatter + shift)
            ** (3 if mode.gear == "planet" else 1)
            for rated, mode, shift in zip(rate(case).modes, result.modes, shifts, strict=True)
        ]
    )
    assert [mode.failure_probability for mode in result.modes] == pytest.approx(1 - survival, rel=1e-6, abs=1e-14)
    assert result.system.reliability == pytest.approx(survival.prod())
    assert by_name(result.modes)["planet", "pitting"].failure_probability > 1e-6
    assert {mode.gear: mode.count for mode in result.modes} == {"sun": 1, "planet": 3, "ring": 1}


def test_a_fleet_of_new_gearboxes_agrees_with_the_assessment():
    data = planetary_dict(**{"load.torque_nm": 5000, "analysis.below_knee": "standard", "analysis.samples": 2048})
    fleet = screen(parse_fleet({"templates": {"a": data}, "gearboxes": [{"id": "1"}], "horizon_hours": 2000}))
    assert fleet.gearboxes[0].risk == pytest.approx(outline(parse_case(data)).system.failure_probability, rel=0.05)
    assert {spare.gear for spare in fleet.expected_failures.spares} == {"sun", "planet", "ring"}


def test_both_meshes_take_the_larger_dynamic_factor():
    first, second = (mesh.modes[0].factors["k_v"] for mesh in rate(planetary()).stages[0].meshes)
    alone = [
        rate(planetary(**{f"1.{other}.factors.k_v": 1})).stages[0].meshes[index].modes[0].factors["k_v"]
        for index, other in enumerate(["planet_ring", "sun_planet"])
    ]
    assert first == second == max(alone) > min(alone)


def test_a_force_curve_is_against_the_suns_torque_in_both_meshes():
    curve = {"force": {"torque_nm": [0, 8000], "um": [0, 40]}, "manufacturing_um": 0}
    rated = [
        [
            mesh.modes[0].stress_mpa
            for mesh in rate(
                planetary(**dict.fromkeys(["1.sun_planet.misalignment", "1.planet_ring.misalignment"], each))
            )
            .stages[0]
            .meshes
        ]
        for each in (curve, curve | {"force": 20})
    ]
    assert rated[0] == pytest.approx(rated[1])


def test_a_planets_flanks_swap_their_mates_and_its_root_sums_both_directions():
    """A plain Miner's sum on ISO's curves, from the stresses of each mesh at one torque."""
    steady = rate(planetary(**NO_TOLERANCES | {"load.torque_nm": 9000, "life_hours": 100}))
    sun_mesh, ring_mesh = (by_name(mesh.modes) for mesh in steady.stages[0].meshes)
    both = by_name(rate(planetary(**NO_TOLERANCES | spectrum((9000, 3), (-9000, 1)) | {"life_hours": 100})).modes)
    assert both["planet", "bending"].spectrum_safety_factor == pytest.approx(
        by_name(steady.modes)["planet", "bending"].safety_factor, rel=2e-3
    )
    assert both["planet", "bending"].factors["y_a"] == pytest.approx(0.7)

    def sum_at(factor):
        total = 0
        for rated, share in ((sun_mesh["planet", "pitting"], 0.75), (ring_mesh["planet", "pitting"], 0.25)):
            knee_mpa = rated.strength_mpa / rated.factors["z_n"]
            over_knee = factor * rated.stress_mpa / knee_mpa
            slope = np.log(500) / np.log(1.6 * 1500 / knee_mpa) if over_knee > 1 else np.log(200) / -np.log(0.85)
            total += share * rated.factors["cycles"] / 5e7 * over_knee**slope * (over_knee > 0.85)
        return total

    expected = optimize.brentq(lambda factor: sum_at(factor) - 1, 0.3, 3)
    assert both["planet", "pitting"].spectrum_safety_factor == pytest.approx(expected, rel=2e-3)
    assert expected > sun_mesh["planet", "pitting"].safety_factor


@pytest.mark.parametrize(("planets", "floating"), [(3, False), (4, True), (5, False), (5, True)])
def test_pin_errors_load_the_planets_as_static_equilibrium_does(planets, floating):
    """Equal springs. The carrier turns, and a floating sun moves, until the extra forces balance."""
    errors, angles = np.random.default_rng(1).normal(0, 10, planets), 2 * np.pi * np.arange(planets) / planets
    motions = np.c_[np.ones(planets), np.cos(angles), np.sin(angles)][:, : 3 if floating else 1]
    left = errors - motions @ np.linalg.lstsq(motions, errors)[0]
    assert uncompensated(planets, floating) @ errors == pytest.approx(left)


def test_the_springs_of_a_planet_are_in_series():
    meshes = gearbox_of(planetary()).stages[0].meshes
    geometry, cos_20 = [mesh.geometry for mesh in meshes], np.cos(np.radians(20))
    # With rigid teeth the pin alone gives way, and its force is twice the tangential force of one mesh.
    assert force_per_pin_error_n_um(geometry, [1e12, 1e12], 800) == pytest.approx(400)
    # With a rigid pin, an error closes each mesh by its cosine along the line of action.
    assert force_per_pin_error_n_um(geometry, [15, 15], 1e15) == pytest.approx(15 * 60 * cos_20**2)


def test_the_uneven_part_falls_with_the_torque_and_never_vanishes():
    extra_n = np.array([[300.0], [-100.0], [-200.0]])
    factors = planet_load_factors(extra_n, np.array([1000.0, -1000.0, 1e6]))
    assert pytest.approx(np.array([[1.3, 0.9, 0.8], [0.7, 1.1, 1.2], [1.08, 0.9999, 0.9998]])) == factors.T


@pytest.mark.parametrize("method", ["interference", "damage"])
def test_with_pin_errors_each_planet_keeps_its_load_and_the_sun_meets_them_all(method):
    keys = {"1.load_sharing": PINS, "analysis.method": method, "load.torque_nm": 8000, "life_hours": 100}
    gearbox = gearbox_of(planetary(**NO_TOLERANCES | keys))
    points = np.random.default_rng(3).random((dimensions_of(gearbox), 5))
    ours = failure_probabilities(gearbox, margins_at_life(gearbox, points))
    checks = checks_of(gearbox, draw_units(gearbox, points), np.array([8000.0]), np.array([500.0]))
    (sun, planet), (of_sun,), of_planet = gearbox.modes[:2], checks[0].values(), list(checks[1].values())

    def margins(mode, check):
        return np.log(check.strength.strength_mpa(mode.cycles_per_hour * 100) / check.stress_mpa)

    weaker_flank = np.min([[margins(planet, check) for check in mesh] for mesh in of_planet], axis=0)
    assert ours[1] == pytest.approx(1 - stats.norm.cdf(weaker_flank / 0.036 + 2.326).prod(axis=0), rel=1e-6)
    slope = of_sun[0].strength.slope
    in_turn = -np.log(np.mean([np.exp(-slope * margins(sun, check)) for check in of_sun], axis=0)) / slope
    assert ours[0] == pytest.approx(stats.norm.sf(in_turn / 0.036 + 2.326), rel=1e-6)
    assert np.ptp(weaker_flank, axis=0).min() > 0.01


def test_a_wider_pin_tolerance_fails_more_often():
    def failure(um):
        sharing = PINS | {"pin_error_um": {"min": -um, "max": um}}
        return outline(planetary(**NO_TOLERANCES | {"1.load_sharing": sharing})).system.failure_probability

    assert failure(5) < failure(25) < failure(60)


@pytest.mark.parametrize(("standard", "left"), [("iso", 0.7), ("gost", 0.75)])
@pytest.mark.parametrize("idler_teeth", [17, 29, 80])
def test_an_idler_has_the_stresses_of_its_two_pairs_and_a_weaker_root(standard, left, idler_teeth):
    common = {"factors": FACTORS, "misalignment": {}}
    idler = GEAR | {"teeth": idler_teeth, "profile_shift": 0.2}
    rating = rate(parse_case(case_dict(stages=[WITH_IDLER | common | {"idler": idler}], analysis__standard=standard)))
    stage, roots = rating.stages[0], []
    assert stage.ratio == pytest.approx(67 / 21)
    for mesh, mate in zip(stage.meshes, ("pinion", "wheel"), strict=True):
        (first, small), (second, large) = sorted(
            {mate: STAGE[mate], "idler": idler}.items(), key=lambda each: each[1]["teeth"]
        )
        size = small["teeth"] / 21
        load = {"torque_nm": 2400 * size, "speed_rpm": 500 / size}
        pair = STAGE | common | {"pinion": small, "wheel": large}
        plain = by_name(rate(parse_case(case_dict(stages=[pair], load=load, analysis__standard=standard))).modes)
        for mode in mesh.modes:
            twin = plain[{first: "pinion", second: "wheel"}[mode.gear], mode.mode]
            weakened = left if (mode.gear, mode.mode) == ("idler", "bending") else 1
            assert (mode.stress_mpa, mode.strength_mpa) == pytest.approx(
                (twin.stress_mpa, weakened * twin.strength_mpa)
            )
        roots.append(by_name(mesh.modes)["idler", "bending"].safety_factor)
    assert by_name(rating.modes)["idler", "bending"].safety_factor == min(roots)


def test_an_internal_gear_takes_iso_unless_the_case_names_another_standard():
    case = planetary()
    assert case.analysis.standard == "iso"
    assert "standard_for_internal" in [note.code for note in rate(case).assumptions]
    assert parse_case(case.model_dump(exclude_defaults=True)) == case
    with pytest.raises(InputError, match="iso"):
        planetary(**{"analysis.standard": "gost"})
    comparison = compare(case, probabilities=False)
    assert (set(comparison.ratings), set(comparison.refusals)) == ({"iso", "iso-2006"}, {"gost", "agma"})


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        ({"1.planets": 6}, "planets", "do not fit"),
        ({"1.planets": 2}, "load_sharing.factor", "is missing"),
        ({"1.ring.teeth": 84}, "", "ring"),
        ({"1.ring.teeth": 102}, "", "ring"),
        ({"1.load_sharing": {"pin_error_um": {"min": -5, "max": 5}}}, "load_sharing.pin_stiffness_n_per_um", "rigid"),
        ({"1.load_sharing": PINS | {"pin_error_um": 20}}, "load_sharing.pin_error_um", "min: -20"),
        ({"1.load_sharing": PINS | {"factor": 1.1}}, "load_sharing.factor", "keep one"),
        ({"1.load_sharing.factor": 0.9}, "load_sharing.factor", "give 1"),
        ({"1.misalignment.force": 3}, "misalignment", "sun_planet"),
        ({"1.planet_ring.misalignment.manufacturing_um": 1e5}, "planet_ring.misalignment.manufacturing_um", "um"),
        ({"1.sun.internal": True}, "sun.internal", "only a wheel or a ring"),
        ({"1.sun.reversed_bending_factor": 0.8}, "sun.reversed_bending_factor", "planet or an idler"),
        ({"1.pin": {"diameter_mm": 200, "span_mm": 70}}, "pin.diameter_mm", "root diameter"),
        ({"1.fixed": "planet"}, "fixed", "carrier"),
    ],
)
def test_an_impossible_set_is_refused_by_name(keys, key, words):
    with pytest.raises(InputError, match=words) as refusal:
        planetary(**keys)
    assert refusal.value.key.startswith(f"stages.1.{key}")


def test_unequal_spacing_is_only_warned_of():
    def warned(planets):
        return "unequal_spacing" in [note.code for note in rate(planetary(**{"1.planets": planets})).warnings]

    assert (warned(3), warned(4)) == (False, True)


def test_the_first_stage_of_the_nrel_5_mw_gearbox_as_a_case():
    """KISSsoft's report of 2017 (ISO 6336:2006), from the torque on the carrier. The hardened layers are ours."""
    steel = GEAR | {"face_width_mm": 491, "case_depth_mm": 5, "contact_limit_mpa": 1500, "bending_limit_mpa": 860}
    ring = PLANETARY["ring"] | {"face_width_mm": 491, "surface_hardness_hb": 240, "yield_strength_mpa": 1000}
    ring |= {"contact_limit_mpa": 700, "bending_limit_mpa": 580, "flank_roughness_ra_um": 8 / 6}
    ring |= {"rack": {"root_radius": 0.3}, "cutter": {"teeth": 36}}
    keys = {
        "life_hours": 175_200,
        "load": {"torque_nm": 3_945_990.316, "speed_rpm": 12.1, "shaft": "slow", "application_factor": 1.25},
        "analysis": {"standard": "iso-2006", "case_depth_factor": "none"},
        "1.module_mm": 45,
        "1.center_distance_mm": 863,
        "1.sun": steel | {"teeth": 19, "profile_shift": 0.617, "tip_diameter_mm": 978.808},
        "1.planet": steel | {"teeth": 17, "profile_shift": 0.80213, "tip_diameter_mm": 905.470},
        "1.ring": ring | {"teeth": 56, "profile_shift": -0.50131, "tip_diameter_mm": 2475.118},
        "1.sun_planet.factors": {"k_h_beta": 1.15, "k_v": 1.005363},
        "1.planet_ring.factors": {"k_h_beta": 1.15, "k_v": 1.05},
    }
    (stage,) = rate(planetary(**keys)).stages
    ours = [(mode.stress_mpa, mode.strength_mpa) for mesh in stage.meshes for mode in mesh.modes[:4]]
    sun_mesh = [(996.13, 1368.61), (1002.73, 1410.69), (175.9, 586.11), (168.9, 419.35)]
    ring_mesh = [(758.46, 1368.95), (758.46, 727.36), (154.5, 419.35), (153.89, 429.14)]
    assert np.array(ours) == pytest.approx(np.array(sun_mesh + ring_mesh), rel=1e-3)
    assert (stage.pinion_torque_nm, stage.tangential_force_n) == pytest.approx((999_650.9, 779_454.877), rel=1e-6)
