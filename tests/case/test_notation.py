"""Values as drawings write them, the usual names, and hints that are safe to follow."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife import InputError, load_case, parse_case
from gearlife.case.keys import check_key
from gearlife.case.notation import written_value
from tests.builders import case_dict


def with_rockwell(value):
    return case_dict(pinion__surface_hardness_hv=None, pinion__surface_hardness_hrc=value)


def refusal(**overrides):
    with pytest.raises(InputError) as raised:
        parse_case(case_dict(**overrides))
    return raised.value.message


@pytest.mark.parametrize(
    "text",
    [
        "58-62",
        "58 - 62 HRC",
        "58–62",
        "58—62hrc",
        "58..62",
        "58...62",
        "58…62 HRC",
        "58~62",
        "５８～６２",
        "58÷62",
        "HRC 58-62",
        "HRC58~62",
        "58 to 62",
        "58 HRC - 62 HRC",
        "von 58 bis 62",
        "от 58 до 62 HRCэ",
        "60±2",
        "60 ± 2 HRC",
        "60 HRC ±2",
        "60+/-2",
        "60 +- 2",
        "58+4",
        "58 +4/-0",
        "58 +4/0",
        "61 +1/-3",
        "61 -3/+1",
        "59+3-1 HRC",
        "58,0-62,0",
        "58-62 (HRC)",
    ],
)
def test_a_drawings_range_is_a_tolerance(text):
    assert parse_case(with_rockwell(text)) == parse_case(with_rockwell({"min": 58, "max": 62}))


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("pinion__case_depth_mm", "0.8+0.4 mm", {"min": 0.8, "max": 1.2}),
        ("pinion__case_depth_mm", "0,7-1,1 мм", {"min": 0.7, "max": 1.1}),
        ("pinion__case_depth_mm", "0.9±0.2", {"min": 0.7, "max": 1.1}),
        ("pinion__case_depth_mm", {"min": "0.7 mm", "max": "1.1 mm"}, {"min": 0.7, "max": 1.1}),
        ("pinion__surface_hardness_hv", "650-750 HV0.3", {"min": 650, "max": 750}),
        ("pinion__surface_hardness_hv", "700 HV 10", 700),
        ("stage__misalignment__manufacturing_um", "±8 µm", {"min": -8, "max": 8}),
        ("stage__misalignment__manufacturing_um", "−8…−2", {"min": -8, "max": -2}),
        ("stage__misalignment__manufacturing_um", "-8-2", {"min": -8, "max": 2}),
        ("stage__misalignment__manufacturing_um", "1e-3", 0.001),
        ("load__torque_nm", "2000 N·m ± 10 %", {"min": 1800, "max": 2200}),
        ("load__speed_rpm", "500 min-1", 500),
        ("load__speed_rpm", "500 1/min", 500),
        ("stage__helix_angle_deg", "16°", 16),
        ("life_hours", "2000 h", 2000),
    ],
)
def test_a_value_may_carry_its_keys_unit(key, text, value):
    assert parse_case(case_dict(**{key: text})) == parse_case(case_dict(**{key: value}))


@given(low=st.integers(-9999, 9999), width=st.integers(0, 9999), mark=st.sampled_from(["-", " – ", "..", "...", "~"]))
def test_any_range_reads_back(low, width, mark):
    limits = {"min": low / 100, "max": (low + width) / 100}
    assert written_value("manufacturing_um", f"{limits['min']:g}{mark}{limits['max']:g} um") == limits


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("pinion__surface_hardness_hv", "58-62 HRC", "in HRC, but this key is in HV; give it as surface_hardness_hrc"),
        ("pinion__core_hardness_hv", "280-320 HB", "in HB, but this key is in HV; convert"),
        ("pinion__core_hardness_hv", "300 HV 400", "is in HV 400"),
        ("pinion__case_depth_mm", "0.03-0.04 in", "in in, but this key is in mm"),
        ("pinion__case_depth_mm", "800 µm - 1.2 mm", "but this key is in mm"),
        ("pinion__case_depth_mm", {"min": "0.03 in", "max": 1}, "but this key is in mm"),
        ("pinion__case_depth_mm", "1.2-0.4", "runs downwards"),
        ("pinion__case_depth_mm", "≥ 0.8", "give both limits"),
        ("pinion__case_depth_mm", "0.8 mm min", "give both limits"),
        ("pinion__case_depth_mm", [0.8, 1.2], "or a tolerance as {min"),
        ("pinion__case_depth_mm", "0.8/1.2", "or a tolerance as {min"),
        ("pinion__case_depth_mm", {"nominal": 1, "tolerance": 0.2}, "give a tolerance as {min"),
        ("pinion__total_case_depth_mm", "1.6-2.0", "takes one number"),
        ("load__torque_nm", "2.4 kN m", "in kN m, but this key is in N m"),
        ("load__torque_nm", "120 kW", "give it as power_kw"),
        ("load__torque_nm", "1.100-1.300", "could be 1.1 or 1100"),
        ("load__torque_nm", "1,100-1,300", "could be 1.1 or 1100"),
        ("life_hours", "5 years", "convert it to hours"),
        ("target_reliability", "99 %", "as a fraction"),
    ],
)
def test_another_unit_or_a_doubt_is_refused_by_name(key, value, words):
    assert words in refusal(**{key: value})


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("load__torque_knm", "convert the value from knm, and give it as torque_nm (in N m)"),
        ("load__power_hp", "convert the value from hp, and give it as power_kw"),
        ("load__speed_rad_s", "convert the value from rad s"),
        ("load__gear_ratio", "check that it is the same quantity"),
        ("load__severity_percent", "check that it is the same quantity"),
        ("life_years", "convert the value from years"),
        ("pinion__case_depth_um", "convert the value from um"),
        ("pinion__core_hardness_hb", "convert the value from hb"),
        ("pinion__flank_roughness_rz_um", "convert the value from rz"),
        ("pinion__surface_hardness", "use surface_hardness_hv (in HV) or surface_hardness_hrc (in HRC)"),
        ("pinion__case_depth_min_mm", "both limits under the one key case_depth_mm"),
        ("pinion__root_diameter_mm", "check that it is the same quantity"),
    ],
)
def test_a_hint_never_changes_what_a_value_means(key, words):
    message = refusal(**{key: 1})
    assert words in message
    assert "did you mean" not in message


def test_a_dotted_key_gets_the_same_care():
    with pytest.raises(InputError, match=r"convert the value from in, .* stages\.2\.wheel\.case_depth_mm"):
        check_key("stages.2.wheel.case_depth_in")
    assert refusal(load__torque=1).endswith("did you mean torque_nm? It is in N m")


@pytest.mark.parametrize(
    ("key", "name", "spellings"),
    [
        ("analysis__standard", "iso", ["ISO 6336", "iso6336", "ISO 6336:2019", "DIN ISO 6336-2:2019"]),
        ("analysis__standard", "iso-2006", ["ISO 6336:2006", "ISO 6336-3 (2006)", "iso_2006"]),
        ("analysis__standard", "gost", ["GOST 21354-87", "ГОСТ 21354–87", "GOST 21354"]),
        ("analysis__standard", "agma", ["ANSI/AGMA 2101-D04", "AGMA 2001"]),
        ("gears__treatment", "carburized", ["case_hardened", "Case-carburised", "carburising", "einsatzgehärtet"]),
        ("gears__treatment", "nitrided", ["gas nitrided", "Nitriding", "азотирование"]),
        ("gears__treatment", "induction_hardened", ["induction", "ТВЧ"]),
    ],
)
def test_the_usual_names(key, name, spellings):
    assert {parse_case(case_dict(**{key: each})) for each in spellings} == {parse_case(case_dict(**{key: name}))}


@pytest.mark.parametrize(
    ("key", "name"),
    [("analysis__standard", name) for name in ("ISO 6336:1996", "DIN 3990", "GOST 21354-75", "ISO 10300")]
    + [("gears__treatment", name) for name in ("nitrocarburized", "hardened", "through_hardened_steel")],
)
def test_another_edition_or_process_is_not_taken_for_ours(key, name):
    assert "; use '" in refusal(**{key: name})


def test_the_fetched_case_with_a_drawings_range(shared):
    stage = load_case(shared / "trials/case/range_as_on_a_drawing.yaml").stages[0]
    assert [(gear.surface_hardness_hrc.min, gear.surface_hardness_hrc.max) for gear in stage.gears] == [(58, 62)] * 2
