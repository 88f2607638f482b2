"""Invented readings, beside columns and blocks that are no parts."""

import numpy as np
import pytest
from openpyxl import Workbook

from gearlife import InputError
from gearlife.io.traverses.lab_file import read_lab_file
from gearlife.io.traverses.options import LabOptions

MM = [0.1, 0.3, 0.6, 0.9, 1.2, 1.6, 2.2, 3.0]
A = np.array([715, 700, 655, 575, 485, 392, 344, 342])
B, C = np.array([745, 722, 690, 603, 516, 417, 364, 369]), np.array([695, 672, 636, 551, 455, 370, 326, 317])
MEAN = ((A + B + C) / 3).round()


def read(tmp_path, header, *columns, below=""):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    (tmp_path / "lab.csv").write_text("\n".join([header, *rows, below]), encoding="utf-8")
    return read_lab_file(tmp_path / "lab.csv", LabOptions())[0]


@pytest.mark.parametrize(
    ("header", "columns", "parts"),
    [
        ("mm,P1,P2,P3,Lägsta,Högsta,Medel", (MM, A, B, C, C, B, MEAN), [A, B, C]),
        ("mm,P1,P2,Śr,P3", (MM, A, B, (A + B) / 2, C), [A, B, C]),
        ("mm,B,C,D", (MM, A, B, C), [A, B, C]),
        ("mm,A,d1", (MM, A, (4306 / A**0.5).round()), [A]),
        ("Tiefe,MW,Stabw", (MM, A, [9, 8, 12, 14, 11, 7, 5, 6]), [A]),
        ("mm,Measured HV,Fitted HV", (MM, A, A + np.arange(8)), [A]),
        ("Part,mm,HV", (np.repeat(["A", "B", "C", "Mean"], 8), MM * 4, [*A, *B, *C, *MEAN]), [A, B, C]),
        ("Tiefe,Härte HV1,,\nmm,1,2,Ø", (MM, A, B, (A + B) / 2), [A, B]),
    ],
)
def test_only_parts_are_read(tmp_path, header, columns, parts):
    assert [part["hardness_hv"] for part in read(tmp_path, header, *columns)] == [list(part) for part in parts]


@pytest.mark.parametrize(("header", "below"), [("深度(mm),努氏硬度", ""), ("mm,Hardness", "All values are Knoop,")])
def test_knoop_is_refused_wherever_it_is_named(tmp_path, header, below):
    with pytest.raises(InputError, match="in Knoop"):
        read(tmp_path, header, MM, A, below=below)


@pytest.mark.parametrize(
    ("header", "columns", "words"),
    [("mm,Flank HV,Root HV", (A, C), "tooth's root"), ("mm,HV", (np.where(A == 575, 999, A),), "999 HV at 0.9 mm")],
)
def test_doubtful_readings_are_named(tmp_path, header, columns, words):
    assert words in read(tmp_path, header, MM, *columns)[0]["origin"]["warnings"][0]


def test_a_merged_heading_spans_columns_that_only_lower_rows_fill(tmp_path):
    book = Workbook()
    for row in (["Tiefe", "Härte HV1"], ["mm", 1, 2], *zip(MM, A.tolist(), B.tolist(), strict=True)):
        book.active.append(row)
    book.active.merge_cells("B1:C1")
    book.save(tmp_path / "lab.xlsx")
    parts = read_lab_file(tmp_path / "lab.xlsx", LabOptions())[0]
    assert [part["hardness_hv"] for part in parts] == [list(A), list(B)]


def test_a_part_that_equals_the_mean_of_those_before_it_is_not_left_out_in_silence(tmp_path):
    parts = read(tmp_path, "mm,P1,P2,P3,P4", MM, A, B, (A + B) / 2, C)
    assert "equals the mean of other columns" in parts[0]["origin"]["warnings"][0]
