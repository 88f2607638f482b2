"""Whatever advice claims for a random case is checked apart from it, on other sampled gearboxes."""

import re

import pytest

from gearlife import Case, advise
from gearlife.analyses.assessment.assessing import outline
from gearlife.case.keys import value_at, with_keys
from gearlife.case.problems import validated
from tests.properties.random_cases import LOADS, gearbox, loaded_to, random_case, seeds

HARDEST_HV = 800  # 64 HRC
# The words name the quantity that these follow, and a side effect gives their values.
FOLLOWERS = ("total_case_depth_mm", "center_distance_mm", "tip_diameter_mm")
VERBS = {
    "case_depth_mm": "case",
    "surface_hardness": "surface hardness",
    "core_hardness": "core hardness",
    "manufacturing_um": "manufacturing misalignment",
    "accuracy_grade": "grade",
    "flank_roughness_ra_um": "ra ",
    "lead_correction_um": "lead correction",
    "profile_shift": "profile shift",
    "face_width_mm": "face",
    "module_mm": "module",
    "severity": "every torque",
    "life_hours": "the gears",
}


@pytest.mark.parametrize("seed", seeds(2))
@pytest.mark.slow
def test_advice_on_a_random_case(seed):
    data = loaded_to(random_case(seed, LOADS[seed % 3]), (0.3, 3.5, 1.2, -0.5)[seed % 4])
    data = with_keys(data, {"analysis.samples": 1024})
    advice = advise(validated(Case, data))
    assert advice.changes or advice.reserves or advice.idle_levers or advice.verdict == "undecided"
    for change in [*advice.changes, *advice.reserves]:
        check_surfaces(data, change)
        check_words(data, change)
        if change.reaches_target:
            check_target(data, change)


def check_target(data, change):
    changed = with_keys(data, change.set)
    assert change.gear_sets * changed["life_hours"] >= data["life_hours"]
    is_distribution = isinstance(data["load"].get("torque_nm"), dict)
    for method in ["damage", "interference"] if is_distribution else ["damage" if "spectrum" in data["load"] else None]:
        values = {"analysis.seed": 1, "analysis.samples": 2048} | ({"analysis.method": method} if method else {})
        system = outline(validated(Case, with_keys(changed, values)), to_judge=False).system
        # Two intervals of 95 % miss each other now and then, so the lower end gets a tenth more room.
        least = 1 - (1 - (system.interval[0] or system.failure_probability)) ** change.gear_sets
        assert least <= 1.1 * (1 - data["target_reliability"]), (change.action, method)


def check_surfaces(data, change):
    for old, new in zip(gearbox(data).parts, gearbox(data, change.set).parts, strict=True):
        old_top_hv, new_top_hv = (part.laws.surface.vickers(part.laws.surface.law.high) for part in (old, new))
        assert new.laws.surface.mean_hv >= old.laws.surface.mean_hv - 1e-3, change.action
        # A drawing that is already past the limit may keep or narrow its own tolerance.
        assert new_top_hv <= max(HARDEST_HV, old_top_hv) + 1e-3, change.action


def check_words(data, change):
    said = [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?", change.action.replace("..", " "))]
    for key, value in change.set.items():
        if key.endswith(FOLLOWERS) or value == (value_at(data, key) or 0):
            continue
        assert next(words for part, words in VERBS.items() if part in key) in change.action.lower(), key
        if len(data["stages"]) > 1 and key.startswith("stages"):
            assert f"stage {key.split('.')[1]}" in change.action
        if key == "load.severity":
            percent = 100 * (gearbox(data, change.set).severity.mean / gearbox(data).severity.mean - 1)
            assert f"{'Raise' if percent > 0 else 'Cut'} every torque by {abs(percent):.0f} %" in change.action
            continue
        for number in value.values() if isinstance(value, dict) else [value]:
            assert isinstance(number, str) or pytest.approx(number, rel=1e-5) in said, (key, change.action)
