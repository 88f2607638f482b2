"""Every reading here is invented."""

import json

import numpy as np
import pytest
from openpyxl import Workbook

from gearlife import InputError, assess, load_case, parse_case, rate
from gearlife.case.heat_treatment import HeatTreatment
from gearlife.case.problems import validated
from gearlife.io.traverses.lab_file import read_lab_file
from gearlife.io.traverses.options import LabOptions
from gearlife.io.traverses.survey_files import survey_traverses
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.population.heat_treatment import layer_laws
from tests.builders import case_dict

DEPTH_MM = [0.1, 0.3, 0.6, 0.9, 1.2, 1.6, 2.2, 3.0]
A = [720, 705, 660, 580, 490, 390, 341, 339]
B = [740, 730, 690, 620, 520, 420, 362, 358]
FINE_MM = np.arange(0.05, 3.2, 0.1)
NO_DRAWING = {f"pinion__{key}": None for key in ("surface_hardness_hv", "core_hardness_hv", "case_depth_mm")}


def laws(**keys):
    return layer_laws(validated(HeatTreatment, {"treatment": "carburized"} | keys))


def traverse(hardness_hv, depth_mm=DEPTH_MM, **more):
    return {"depth_mm": list(depth_mm), "hardness_hv": list(hardness_hv), **more}


def made_up(depth_mm=FINE_MM, noise_hv=0, **keys):
    drawing = {"surface_hardness_hv": 750, "core_hardness_hv": 320, "case_depth_mm": 1} | keys
    return traverse(profile_of(laws(**drawing).mean_layer()).hardness_hv(depth_mm) + noise_hv, depth_mm)


def surveyed(*traverses, **keys):
    return laws(hardness_traverses=traverses, **keys).survey.figures


def test_case_depth_is_interpolated_as_a_laboratory_does():
    survey = surveyed(traverse(A), traverse(B))
    assert [part.case_depth_mm for part in survey.parts] == pytest.approx([1.0, 1.11])
    assert (survey.case_depth_mm.mean, survey.case_depth_mm.sd) == pytest.approx((1.055, 0.11 / 2**0.5))
    assert [part.core_hardness_hv for part in survey.parts] == [340, 360]
    assert surveyed(traverse(A), case_depth_hardness_hv=620).case_depth_mm.mean == pytest.approx(0.75)


@pytest.mark.parametrize(
    "keys",
    [
        {"hardness_profile": "mackaldener"},
        {"hardness_profile": "korotkin", "total_case_depth_mm": 1.7},
        {"hardness_profile": "thomas"},
        {"hardness_profile": "lang", "surface_hardness_hv": 784},
        {"hardness_profile": "gost", "total_case_depth_mm": 1.9},
        {"hardness_profile": "gost", "treatment": "nitrided"},
    ],
)
def test_the_profile_that_made_the_readings_fits_best(keys):
    survey = surveyed(made_up(np.arange(0.05, 4, 0.1), **keys), treatment=keys.get("treatment", "carburized"))
    assert survey.profile == keys["hardness_profile"]
    assert survey.rms_error_hv < 1.5
    assert survey.surface_hardness_hv.mean == pytest.approx(keys.get("surface_hardness_hv", 750), abs=3)
    assert survey.case_depth_mm.mean == pytest.approx(1, abs=0.02)
    assert survey.fits[0].peak_depth_mm is None


def test_a_peak_below_the_surface_is_found():
    best = surveyed(made_up(surface_hardness_hv=680, peak_depth_mm=0.3, peak_hardness_hv=760)).fits[0]
    assert (best.peak_depth_mm, best.peak_hardness_hv) == pytest.approx((0.3, 760), rel=0.02)


def test_scatter_between_parts_survives_noisy_readings():
    random = np.random.default_rng(3)
    surface, core, depth = random.normal([[740], [330], [1]], [[20], [20], [0.1]], (3, 20))
    survey = surveyed(
        *(
            made_up(noise_hv=random.normal(0, 8, 32), surface_hardness_hv=s, core_hardness_hv=c, case_depth_mm=d)
            for s, c, d in zip(surface, core, depth, strict=True)
        )
    )
    found = (survey.surface_hardness_hv, survey.core_hardness_hv, survey.case_depth_mm)
    for spread, true in zip(found, (surface, core, depth), strict=True):
        assert spread.mean == pytest.approx(true.mean(), rel=0.015)
        assert spread.sd == pytest.approx(true.std(ddof=1), rel=0.2)
    assert survey.rms_error_hv == pytest.approx(8, rel=0.25)
    assert not survey.warnings


def test_one_soft_indent_does_not_end_the_case_and_is_reported():
    readings = made_up()
    readings["hardness_hv"][3] = 500
    survey = surveyed(readings)
    assert survey.case_depth_mm.mean == pytest.approx(1, abs=0.01)
    assert "at 0.35 mm" in survey.warnings[0].message


def test_a_traverse_that_stops_short_needs_the_core():
    short = traverse(A[:6], DEPTH_MM[:6])
    with pytest.raises(InputError, match="still falling") as refusal:
        surveyed(short)
    assert refusal.value.key == "hardness_traverses.1.depth_mm"
    assert surveyed(short, core_hardness_hv=330).core_hardness_hv.mean == 330
    assert surveyed(short | {"core_hardness_hv": 335}).core_hardness_hv.mean == 335


@pytest.mark.parametrize(
    ("hardness_hv", "words"),
    [
        (A[::-1], "does not fall"),
        ([700, 701, 699, 698, 700, 697, 698, 696], "no hardened layer"),
        ([hv - 200 for hv in A], "does not cross the 550 HV"),
        (A[:-1], "one for each"),
        ([62, 61, 58, 54, 48, 40, 35, 34], "at least 100"),
    ],
)
def test_unusable_traverse_is_refused(hardness_hv, words):
    with pytest.raises(InputError, match=words):
        surveyed(traverse(hardness_hv))


def test_traverses_in_a_case_act_as_the_drawing_that_they_describe():
    survey = surveyed(traverse(A), traverse(B))
    as_laws = {
        f"pinion__{key}": {"distribution": "normal", **getattr(survey, key).model_dump()}
        for key in ("surface_hardness_hv", "core_hardness_hv", "case_depth_mm")
    }
    as_laws |= {"pinion__hardness_profile": survey.profile}
    as_laws |= {"pinion__total_case_depth_mm": survey.fits[0].total_case_depth_mm}
    measured, drawn = (
        assess(parse_case(case_dict(analysis__samples=256, **keys)))
        for keys in (NO_DRAWING | {"pinion__hardness_traverses": [traverse(A), traverse(B)]}, as_laws)
    )
    assert [mode.failure_probability for mode in measured.modes] == pytest.approx(
        [mode.failure_probability for mode in drawn.modes], rel=1e-6, abs=0
    )
    assert "few_traverses" in {note.code for note in measured.warnings}


def test_a_key_beside_the_traverses_wins_and_stretches_their_profile():
    measured, deeper = (
        laws(hardness_traverses=traverse(A), **keys).mean_layer() for keys in ({}, {"case_depth_mm": 2})
    )
    assert deeper.total_depth_mm == pytest.approx(2 * measured.total_depth_mm)
    assert deeper.surface_hv == measured.surface_hv


def lines(template, *columns):
    return "".join(template.format(*row) + "\n" for row in zip(*columns, strict=True))


MEANS = [(a + b) / 2 for a, b in zip(A, B, strict=True)]
TENTHS = [round(10 * depth) for depth in DEPTH_MM]
MICRONS = [round(1000 * depth) for depth in DEPTH_MM]
LAYOUTS = {
    "a column for each part": "Depth (mm),Part A,Part B,Mean\n" + lines("{},{},{},500", DEPTH_MM, A, B),
    "one below another": "Sample,No.,Distance,d1 (µm),HV0.3,HRC\n"
    + lines("A,{},{},28.1,{},50", range(8), DEPTH_MM, A)
    + lines("B,{},{},28.1,{},50", range(8), DEPTH_MM, B),
    "named on the first row": "part,depth_mm,hardness_hv\n"
    + "".join(name + lines(",{},{}", DEPTH_MM, hv) for name, hv in (("A", A), ("B", B))),
    "depth last": "Part A,Part B,Depth\n" + lines("{},{},{}", A, B, DEPTH_MM),
    "no names at all": lines("{} {}", DEPTH_MM, A) + lines("{} {}", DEPTH_MM, B),
    "side by side": "z [µm],HV1,z [µm],HV1\n" + lines("{},{},{},{}", MICRONS, A, MICRONS, B),
    "German report": "Prüfbericht 17\n\nAbstand;Härte A;Härte B\nmm;HV1;HV1\n"
    + lines("{};{};{}", DEPTH_MM, A, B).replace(".", ",")
    + "\nCHD;1,0;1,11\n",
    "a mean without its name": "depth,hv_a,hv_b,hv\n" + lines("{},{},{},{}", DEPTH_MM, A, B, MEANS),
    "only the mean has the scale": "Depth,Z17,Z18,Mean HV,s\n" + lines("{},{},{},{},{}", DEPTH_MM, A, B, MEANS, TENTHS),
    "limit lines": "Depth mm,HV A,HV B,CHD 550 HV,HV min\n"
    + lines("{},{},{},550,{}", DEPTH_MM, A, B, range(650, 250, -50)),
    "numbered parts": "Hardness report\nDepth [mm],101,102\n" + lines("{},{},{}", DEPTH_MM, A, B),
    "numbers below a title": "Depth [mm],Hardness HV1,\n,1,2\n" + lines("{},{},{}", DEPTH_MM, A, B),
    "names below a title": "Depth [mm],Hardness HV1,\n,Part A,Part B\n" + lines("{},{},{}", DEPTH_MM, A, B),
    "a unit in some cells": "Depth [mm],A,B\n" + lines("{},{},{} HV", DEPTH_MM, A, B),
    "a unit in every cell": "Tiefe;A;B\n" + lines("{} µm;{} HV0,3;{} HV0,3", MICRONS, A, B),
    "tenths": "Depth (x0.1 mm),A,B\n" + lines("{},{},{}", TENTHS, A, B),
    "thousandths": "Abstand [1/1000 mm];A;B\n" + lines("{};{};{}", MICRONS, A, B),
    "centimetres": "depth (cm),A,B\n" + lines("{},{},{}", [tenth / 100 for tenth in TENTHS], A, B),
    "Chinese": "序号,距表面距离（mm）,试样1,试样2,平均值\n"
    + lines("{},{},{},{},{}", range(1, 9), DEPTH_MM, A, B, MEANS),
    "Polish, sorted by depth": "Poz.,Próbka,Głębokość [mm],Twardość\n"
    + lines("{0},a,{1},{2}\n{0},b,{1},{3}", range(1, 9), DEPTH_MM, A, B),
    "results beside": "Distance mm,A,B,CHD mm,Force gf\n" + lines("{},{},{},1.05,300", DEPTH_MM, A, B),
    "a mean row": "No,Depth mm,A,B\n" + lines("{},{},{},{}", range(1, 9), DEPTH_MM, A, B) + "Mean,1.2,528,555\n",
    "a tolerance band": "Tiefe mm;HV1 A;HV1 B;UG;OG\n"
    + lines("{};{};{};{};{}", DEPTH_MM, A, B, range(650, 250, -50), range(850, 450, -50)),
    "other figures": "Depth [mm/10],A HV,B HV,Time s,Stage X\n"
    + lines("{},{},{},{},{}", TENTHS, A, B, range(130, 370, 30), range(400, 408)),
    "a table of results below": "Depth mm,A,B\n"
    + lines("{},{},{}", DEPTH_MM, A, B)
    + "\nCHD mm,at HV,at HV\n1,550,550\n",
    "Russian": "Глубина, мкм;Твердость 1;Твердость 2\n" + lines("{};{};{}", MICRONS, A, B),
}


def read(tmp_path, text, **options):
    (tmp_path / "lab.csv").write_text(text, encoding="utf-8")
    return read_lab_file(tmp_path / "lab.csv", LabOptions(**options))[0]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_give_the_same_readings(tmp_path, layout):
    found = read(tmp_path, LAYOUTS[layout])
    assert [(part["depth_mm"], part["hardness_hv"]) for part in found] == [(DEPTH_MM, A), (DEPTH_MM, B)]
    assert found[0]["origin"]["warnings"] == []


@pytest.mark.parametrize("word", ["Base metal", "Kernhärte", "心部", "Núcleo"])
def test_the_core_in_other_words(tmp_path, word):
    (found,) = read(tmp_path, "Depth (mm),HV\n" + lines("{},{}", DEPTH_MM, A) + f"{word},300\n")
    assert found["core_hardness_hv"] == 300


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Depth (mm),HV\n" + lines("{},{}", DEPTH_MM, A) + "Rdzeń,300\n", "Row 10 ('Rdzeń') is left out"),
        ("Depth,HV\n" + lines("{:.4f},{}", [depth / 25.4 for depth in DEPTH_MM], A), "look like inches"),
        ("Units: inch\nDepth,HV\n" + lines("{},{}", DEPTH_MM, A), "The file names in"),
        ("Depth (cale),HV\n" + lines("{},{}", DEPTH_MM, A), "The file names 'cale'"),
        ("Core 300 HV\nDepth,HV\n" + lines("{},{}", DEPTH_MM, A), "above the header is not read"),
        ("Depth,HV\n" + lines("{},{}", TENTHS, A), "tenths of a mm"),
        ("Depth,A HV,B HRC\n" + lines("{},{},{}", DEPTH_MM, A, range(66, 50, -2)), "'B HRC' falls like a hardness"),
        (
            "Part,Place,Depth,HV\n"
            + "".join(lines(f"{part},{place},{{}},{{}}", DEPTH_MM, A) for part in "12" for place in ("flank", "root")),
            "'Place' also tells traverses apart",
        ),
    ],
    ids=lambda value: value[:14],
)
def test_a_doubt_about_a_file_reaches_the_survey_and_the_case(tmp_path, text, words):
    (tmp_path / "lab.csv").write_text(text, encoding="utf-8")
    assert words in survey_traverses(tmp_path / "lab.csv").warnings[0].message
    data = case_dict(pinion__hardness_file="lab.csv")
    stored = parse_case(data, folder=tmp_path).model_dump(mode="json")
    assert any(words in note.message for note in rate(parse_case(stored)).warnings)


def test_each_column_and_row_is_accounted_for(tmp_path):
    text = "Głębokość [µm];Średnia HV;SD HV;Uwagi\n" + lines("{};{};{};ok", MICRONS, A, TENTHS) + "CHD;1,0\n"
    (tmp_path / "lab.csv").write_text(text, encoding="cp1250")
    (file,) = survey_traverses(tmp_path / "lab.csv", encoding="cp1250").files
    assert [(use.name, use.in_words()) for use in file.columns] == [
        ("Głębokość [µm]", "depth in um"),
        ("Średnia HV", "hardness in HV"),
        ("SD HV", "not used (a measure of scatter)"),
        ("Uwagi", "not used"),
    ]
    assert file.rows_left_out == ["10 ('CHD')"]
    case = parse_case(case_dict(pinion__hardness_file={"path": "lab.csv", "encoding": "cp1250"}), folder=tmp_path)
    assert any(file.in_words() in note.message for note in rate(case).assumptions)


@pytest.mark.parametrize(
    ("name", "options", "depths_mm", "core_hv", "warns"),
    [
        ("mean_column.csv", {}, [0.983, 1.083, 0.903], 345, False),
        ("mean_and_sd.csv", {}, [0.983], 343, False),
        ("limit_column.csv", {}, [1], 340, False),
        ("numbered_parts.csv", {}, [0.983, 1.023], 349, False),
        ("unit_in_cells.csv", {}, [1, 1.067], 350, False),
        ("merged_header.xlsx", {}, [1, 1.067], 350, False),
        ("core_row.csv", {}, [1], 300, False),
        ("inches.csv", {"depth_unit": "in"}, [0.982], 343, False),
        ("inches.csv", {}, [0.0387], 343, True),
        ("scaled_depth.csv", {}, [1], 340, False),
    ],
)
def test_the_fetched_trials(shared, name, options, depths_mm, core_hv, warns):
    survey = survey_traverses(shared / "trials/traverse" / name, **options)
    assert [part.case_depth_mm for part in survey.parts] == pytest.approx(depths_mm, abs=1e-3)
    assert survey.core_hardness_hv.mean == pytest.approx(core_hv, abs=0.5)
    assert bool(survey.warnings) == warns


def test_the_fetched_knoop_readings_are_refused(shared):
    with pytest.raises(InputError, match="Knoop"):
        survey_traverses(shared / "trials/traverse/knoop_column.csv")


def test_inches_rockwell_gaps_and_a_row_for_the_core(tmp_path):
    text = "Depth (in),HRC\n0.01,60\n0.02,58\n0.025,\n0.03,55\n0.04,50\n0.05,45\nCore,35\n"
    (found,) = read(tmp_path, text)
    assert found["depth_mm"] == [0.254, 0.508, 0.762, 1.016, 1.27]
    assert (found["hardness_hv"], found["core_hardness_hv"]) == ([697, 653, 595, 513, 446], 345)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("depth,HV\n" + lines("{},{}", MICRONS, A), "set depth_unit"),
        ("depth (mm x 100),HV\n" + lines("{},{}", DEPTH_MM, A), "could multiply or divide"),
        ("depth,Hardness,Scale\n" + lines("{},{},HK0.5", DEPTH_MM, A), "row 2: the hardness is in Knoop"),
        ("depth,A\n" + lines("{},{} HK", DEPTH_MM, A), "Knoop"),
        ("depth,Knoop-Härte\n" + lines("{},{}", DEPTH_MM, A), "Knoop"),
        ("Method: Knoop\n\ndepth,Hardness\n" + lines("{},{}", DEPTH_MM, A), "by the notes in the file"),
        ("depth,HV\n" + lines("{},{}", DEPTH_MM, A) + "depth,HK\n" + lines("{},{}", DEPTH_MM, B), "other units"),
        ("depth,Min HV,Max HV\n" + lines("{},{},{}", DEPTH_MM, A, B), "limits or extremes"),
        ("depth,HK0.5\n" + lines("{},{}", DEPTH_MM, A), "not in HV or HRC"),
        ("x,y,HV\n" + lines("{0},{0},{1}", DEPTH_MM, A), "could be 'x' or 'y'"),
        ("a,b\n" + lines("{},{}", DEPTH_MM, A), "not clear"),
        ("depth,HV\n" + lines("{},{}", DEPTH_MM, A).replace("580", "58O"), "row 5: '58O' is not a number"),
        ("depth,HV\n" + lines("{},{}", DEPTH_MM, A).replace("0.9", ""), "row 5: has a hardness"),
        ("depth,HV\n" + lines("{},{}", DEPTH_MM, A).replace("3.0", ""), "row 9: has a hardness"),
        ("depth,HV\n" + lines("{},{}", DEPTH_MM[:3], A[:3]), "has 3 depths"),
        ("depth,HV\n" + "0.1,700\n" * 5000, "too large"),
    ],
    ids=lambda value: value[:14],
)
def test_unclear_file_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)


def test_a_case_reads_a_workbook_and_then_stands_alone(tmp_path):
    book = Workbook()
    for row in [["Hardness report"], [], ["Depth", "Gear 7", "Gear 8"], *zip(MICRONS, A, B, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "lab.xlsx")
    data = case_dict(**NO_DRAWING, pinion__hardness_file={"path": "lab.xlsx", "depth_unit": "µm"})
    (tmp_path / "case.json").write_text(json.dumps(data))

    case = load_case(tmp_path / "case.json")
    assert [part.name for part in case.stages[0].pinion.hardness_traverses] == ["Gear 7", "Gear 8"]
    assert rate(parse_case(case.model_dump(mode="json"))) == rate(case)
    assert survey_traverses(tmp_path / "lab.xlsx", depth_unit="um").case_depth_mm.mean == pytest.approx(1.055)
    with pytest.raises(InputError, match="a path is not opened"):
        parse_case(data)

    (tmp_path / "lab.xlsx").unlink()
    with pytest.raises(InputError, match=r"stages\.1\.pinion\.hardness_file: there is no such file.*lab\.xlsx"):
        load_case(tmp_path / "case.json")


def test_a_pause_in_the_fall_is_not_silently_taken_for_the_core():
    paused = traverse([720, 705, 660, 580, 490, 480, 476], [0.1, 0.3, 0.6, 0.9, 1.2, 1.3, 1.4])
    assert "traverse_core" in [note.code for note in surveyed(paused).warnings]
    assert surveyed(paused, core_hardness_hv=340).core_hardness_hv.mean == 340
    assert surveyed(traverse(A), core_hardness_hv=300).core_hardness_hv.mean == 340
    assert surveyed(traverse(A)).warnings == []


def test_a_surface_far_above_every_reading_is_called_a_guess():
    steep = traverse([900, 820, 620, 450, 350, 310, 300, 302], [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1])
    survey = surveyed(steep, treatment="nitrided")
    assert survey.surface_hardness_hv.mean > 950
    assert [note.code for note in survey.warnings] == ["traverse_surface"]
