"""Levers and sweeps on planetary stages, idlers, internal wheels and through-hardened gears."""

import pytest
from scipy import special

from gearlife import InputError, parse_case, rate, sweep
from gearlife.analyses.advice import wording
from gearlife.analyses.advice.inputs import uncertain_inputs
from gearlife.analyses.advice.knob import NotApplicableError, Place
from gearlife.analyses.advice.levers import LEVERS, RESERVES
from gearlife.analyses.advice.probe import probe_of
from gearlife.analyses.advice.variants import Original
from gearlife.analyses.assessment.assessing import outline
from gearlife.case.keys import with_keys
from tests.analyses.advice.rerun import changed
from tests.builders import PLANETARY, WITH_IDLER, case_dict, planetary_dict

PINS = {"1.load_sharing": {"pin_error_um": {"min": -60, "max": 60}, "pin_stiffness_n_per_um": 2000}}
ALIGNMENT = {"force": 15, "manufacturing_um": {"min": -20, "max": 20}}
# 120 teeth on sun and ring. Seven planets would fit, but not at equal angles.
SMALL_PLANETS = {"1.sun.teeth": 38, "1.planet.teeth": 22, "1.ring.teeth": 82, "1.ring.tip_diameter_mm": 403}
DETAILED = {
    "1.pin": {"diameter_mm": 70, "span_mm": 66},
    "1.center_distance_mm": 142.5,
    "1.ring.tip_diameter_mm": 443,
    "1.ring.rim_thickness_mm": 30,
    "1.ring.surface_hardness_hb": "240-280 HB",
    "1.sun_planet.misalignment": ALIGNMENT,
    "1.planet_ring.misalignment": ALIGNMENT,
}
SOFT = {"teeth": 67, "face_width_mm": 60, "treatment": "through_hardened", "surface_hardness_hb": 260}
ARRANGEMENTS = {
    "ring fixed": planetary_dict(**DETAILED),
    "sun fixed, pins": planetary_dict(**DETAILED | PINS | {"1.fixed": "sun"}),
    "carrier fixed": planetary_dict(**SMALL_PLANETS | {"1.fixed": "carrier", "1.load_sharing.factor": "1.1..1.3"}),
    "idler": case_dict(stage__idler=WITH_IDLER["idler"], stage__misalignment=ALIGNMENT),
    "internal wheel": case_dict(wheel__internal=True, wheel__profile_shift=-0.3),
    "soft wheel": case_dict(stage__wheel=SOFT),
}


def knobs_of(data, code, *gears, levers=LEVERS):
    original = Original(parse_case(data))
    places = [Place(1, gear) for gear in gears or original.case.stages[0].named_gears]
    return original, levers[code].knobs(original.gearbox, places)


def turned(data, code, *steps):
    original, knobs = knobs_of(data, code)
    return original.turned(knobs, steps)


@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_every_knob_gives_a_case_that_its_set_gives_again(name):
    data, valid = ARRANGEMENTS[name], set()
    for levers, code in [(table, code) for table in (LEVERS, RESERVES) for code in table]:
        try:
            original, knobs = knobs_of(data, code, levers=levers)
        except NotApplicableError:
            continue
        for knob in knobs:
            variant = original.turned([knob], [1 if knob.highest else -1])
            if isinstance(variant, str):
                assert "could not be rated" not in variant
                continue
            valid.add(code)
            assert changed(data, variant.values).stages == variant.gearbox.case.stages
    assert valid >= {"face_width", "module", "accuracy_grade", "flank_roughness", "torque", "life"}


def test_the_pin_follows_the_face_and_the_module():
    wider = turned(ARRANGEMENTS["ring fixed"], "face_width", 10)
    assert wording.action(wider) == "Widen the face of all three gears from 60 to 70 mm."
    assert wider.values["stages.1.pin.span_mm"] == 76
    assert turned(ARRANGEMENTS["ring fixed"], "module", 2).values == {
        "stages.1.module_mm": 6,
        "stages.1.center_distance_mm": 171,
        "stages.1.ring.tip_diameter_mm": 531.6,
        "stages.1.ring.rim_thickness_mm": 36,
        "stages.1.pin.diameter_mm": 84,
    }


def test_a_shift_leaves_both_meshes_without_play_at_their_centre_distance():
    shifts = {"1.sun.profile_shift": -0.2, "1.planet.profile_shift": 0.2, "1.ring.profile_shift": -0.2}
    variant = turned(planetary_dict(**DETAILED | shifts | {"1.ring.tip_diameter_mm": 446}), "profile_shift", 4)
    assert not isinstance(variant, str), variant
    assert [part.shape.profile_shift for part in variant.gearbox.parts] == [0, 0, 0]
    assert [mesh.geometry.tight_center_distance_mm for mesh in variant.gearbox.meshes] == pytest.approx([142.5] * 2)
    assert variant.values["stages.1.ring.tip_diameter_mm"] == 444


def test_planets_have_a_correction_for_each_mesh_and_an_idler_has_one():
    assert wording.action(turned(ARRANGEMENTS["ring fixed"], "lead_correction", 5, 5)) == (
        "Grind a lead correction of 5 um in the sun-planet mesh; grind a lead correction of 5 um in the planet-ring "
        "mesh."
    )
    assert turned(ARRANGEMENTS["idler"], "lead_correction", 5).values == {"stages.1.misalignment.lead_correction_um": 5}


def test_two_of_three_gears_are_named():
    assert wording.action(turned(planetary_dict(), "case_depth", 1, 1)).startswith("Deepen the sun's and the planet's")


@pytest.mark.parametrize("code", ["case_depth", "surface_hardness", "core_hardness", "case_depth_tolerance"])
def test_a_through_hardened_gear_has_no_lever_for_a_case(code):
    with pytest.raises(NotApplicableError, match="no case"):
        knobs_of(planetary_dict(), code, "ring")


@pytest.mark.parametrize(
    ("keys", "hardest"),
    [
        ({"surface_hardness_hb": 260}, 340),
        ({"surface_hardness_hv": 260}, 360),
        ({"surface_hardness_hv": 260, "material_quality": "ME"}, 390),
        ({"surface_hardness_hb": 160, "steel": "carbon"}, 190),
    ],
)
def test_hardness_ends_with_the_steels_range_in_iso_6336_5(keys, hardest):
    data = planetary_dict(**{f"1.ring.{key}": value for key, value in keys.items()})
    original, (knob,) = knobs_of(data, "through_hardness")
    assert original.turned([knob], [knob.highest]).values == {f"stages.1.ring.{next(iter(keys))}": hardest}


def test_only_numbers_of_planets_that_can_be_assembled_are_tried():
    original, (knob,) = knobs_of(planetary_dict(**SMALL_PLANETS), "planets")
    variants = [original.turned([knob], [steps]) for steps in range(1, knob.highest + 1)]
    assert [variant.values for variant in variants] == [{"stages.1.planets": count} for count in (4, 5, 6)]
    assert wording.action(variants[0]) == "Use 4 planets instead of 3, which takes K_gamma from 1.1 to 1.25."
    # Of 114 teeth, 6 planets could stand at equal angles, but their tips overlap.
    with pytest.raises(NotApplicableError, match="114 teeth"):
        knobs_of(planetary_dict(), "planets")


def test_a_stated_factor_rises_with_the_planets_and_never_falls_below_the_best():
    data = planetary_dict(**SMALL_PLANETS | {"1.load_sharing.factor": 1.2})
    assert turned(data, "planets", 1).values["stages.1.load_sharing.factor"] == 1.35
    for planets, best in ((3, 1.08), (5, 1.12), (6, 1.16)):
        original, (knob,) = knobs_of(with_keys(data, {"stages.1.planets": planets}), "load_sharing")
        assert original.turned([knob], [knob.highest]).values == {"stages.1.load_sharing.factor": best}


def test_the_search_sees_tighter_pins_and_more_of_them_as_an_assessment_does():
    data = planetary_dict(**SMALL_PLANETS | PINS | {"load.torque_nm": 6000, "analysis.samples": 1024})
    probe, tighter = probe_of(parse_case(data)), turned(data, "pin_tolerance", 20)
    assert tighter.values == {"stages.1.load_sharing.pin_error_um": {"min": -40, "max": 40}}
    for variant in (tighter, turned(data, "planets", 1)):
        assessed = outline(variant.gearbox.case).system.failure_probability
        # The search's few units were picked for the case as given. A confirmation corrects what they leave.
        assert 0.5 < special.expit(probe.log_odds(variant.gearbox)) / assessed < 2
        assert probe.log_odds(variant.gearbox) < probe.log_odds(Original(parse_case(data)).gearbox) - 0.5
    with pytest.raises(NotApplicableError, match="see the pin tolerance"):
        knobs_of(data, "load_sharing")


def test_the_new_inputs_are_named_and_all_pins_are_one_input():
    inputs = {each.label: each for each in uncertain_inputs(Original(parse_case(planetary_dict(**PINS))).gearbox)}
    assert {"ring hardness", "sun case depth", "planet-ring manufacturing misalignment"} <= set(inputs)
    assert len(inputs["pin position error"].coordinates) == PLANETARY["planets"]


def test_a_sweep_of_the_pin_error_widens_its_tolerance():
    case = parse_case(planetary_dict(**PINS | {"load.torque_nm": 5000, "analysis.samples": 256}))
    found = sweep(case, key := "stages.1.load_sharing.pin_error_um", [10, 100])
    tight, loose = found.points
    assert (found.given_value, loose.set) == (60, {key: {"min": -100, "max": 100}})
    assert loose.system.failure_probability > 2 * tight.system.failure_probability


def test_a_sweep_of_the_planets_refuses_too_many_and_warns_of_unequal_angles():
    case = parse_case(planetary_dict(**{"1.load_sharing.factor": 1.1, "analysis.samples": 256}))
    found = sweep(case, "stages.1.planets", [4, 6])
    assert "unequal_spacing" in {note.code for note in found.points[0].warnings}
    assert "do not fit" in found.points[1].refused
    assert "k_gamma" in {note.code for note in found.warnings} - {note.code for note in rate(case).warnings}


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("pinion.case_depth_mm", "no pinion; name one of its gears: sun, planet, ring"),
        ("ring.case_depth_mm", "has no case"),
        ("ring.surface_hardness_hv", "sweep stages.1.ring.surface_hardness_hb"),
        ("load_sharing.factor", "sweep stages.1.load_sharing.pin_error_um"),
    ],
)
def test_a_sweep_of_a_key_that_the_stage_lacks_names_the_right_one(key, words):
    with pytest.raises(InputError, match=words):
        sweep(parse_case(planetary_dict(**PINS)), f"stages.1.{key}", [1.1])
