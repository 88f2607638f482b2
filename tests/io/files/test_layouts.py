"""Text tables as people and loggers write them."""

import io
import re

import numpy as np
import pytest

import gearlife
from gearlife.errors import InputError
from gearlife.examples import example_text
from gearlife.io.files.documents import parse_document
from gearlife.io.files.tables import TableOptions, parse_number, table_from
from gearlife.io.files.timestamps import TimestampColumn, duration_s
from gearlife.io.loads.headings import looks_like_unit, read_heading

BINS = "250,1480,10\n900,1450,60\n"
HEADER = "Torque [Nm],Speed [rpm],Duration [h]\n"


def read(data, **options):
    data = data if isinstance(data, bytes) else data.encode()
    with table_from(io.BytesIO(data), TableOptions(is_unit=looks_like_unit, **options)) as table:
        return table, [row.cells for row in table.rows()]


@pytest.mark.parametrize(
    "text",
    [
        "Torque,Speed,Duration\nT,n,t\nNm,1/min,h\n" + BINS,
        "Torque,Speed,Duration\nNm,1/min,h\nT,n,t\n" + BINS,
        "[Nm],[rpm],[h]\nTorque,Speed,Duration\n" + BINS,
        HEADER + "M_t,n,q\n" + BINS,
        "Torque test [kNm],,\n" + HEADER + BINS,
        "Input,,Duration [h]\nTorque [Nm],Speed [rpm],\n" + BINS,
        '# Site 4\n# "Torque, mean (Nm)",Speed (rpm),Duration (h)\n' + BINS,
        "".join(f"note on channel {number}\n" for number in range(30)) + HEADER + BINS,
        "".join(f"Channel{number}.Gain,{number}\n" for number in range(1500)) + HEADER + BINS,
        "扭矩（N·m），转速（r/min），时长（h）\n２５０，１４８０，１０\n900,1450,60\n",
        "Torque;Speed;Duration\n250,0 Nm;1.480 U/min;10 h\n0,9 kNm;1.450 U/min;3.600 min\n",
        HEADER + "250,1480,600 min\n900,1450,60\n",
    ],
    ids=lambda text: ascii(text[:40]),
)
def test_forms_of_one_table(text):
    table, rows = read(text)
    assert [read_heading(*pair).unit.name for pair in zip(table.header, table.units, strict=True)] == [
        "N m",
        "rpm",
        "h",
    ]
    assert read_heading(table.header[0]).hint == "torque"
    np.testing.assert_allclose(
        [[parse_number(cell, table.decimal) for cell in row] for row in rows], [[250, 1480, 10], [900, 1450, 60]]
    )


def test_groups_tell_equal_names_apart():
    table, _ = read("Time,Generator,,Rotor,\n,Torque,Speed,Torque,Speed\n0,1,2,3,4\n")
    assert table.header == ("Time", "Generator Torque", "Generator Speed", "Rotor Torque", "Rotor Speed")


@pytest.mark.parametrize("text", [HEADER + "250 kW,1,1\n9 kW,1,1\n", "Torque,n\n250,1\n1 kNm,1\n900 Nm,1\n"])
def test_a_cell_in_a_unit_that_does_not_fit_is_no_number(text):
    with pytest.raises(InputError, match="is not a number"):
        parse_number(read(text)[1][1][0])


def test_row_names():
    assert read('"torque" "speed"\n"1" 900 1450\n"2" 950 1400\n')[0].header == ("", "torque", "speed")
    assert read("Torque;Speed;Hours\n1;1450;9;\n2;1400;5;\n")[0].header == ("Torque", "Speed", "Hours")
    with pytest.raises(InputError, match="give the first column a heading"):
        read("Torque;Speed;q\n1;1450;9;\n2;1400;5;\n")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("2024-03-31 01:50 CET", "2024-03-31 03:00 CEST"),
        ("2024/3/31 23:50:00 GMT+8", "2024/4/1 0:00:00 GMT+8"),
        ("2024年3月31日 上午11时50分", "2024年3月31日 下午12时00分"),
        ("2024/03/31(日) 午後11:50:00", "2024/04/01(月) 午前0:00:00"),
        ("2024. 3. 31. 오전 11:50:00", "2024. 3. 31. 오후 12:00:00"),
        ("20240331235000", "20240401000000"),
        ("202403312350", "202404010000"),
        ("20240331T235000Z", "20240401T000000Z"),
        ("31. Mär 2024 23:50", "1. Apr 2024 00:00"),
        ("30 juin 2024 23:50", "1 juil. 2024 00:00"),
        ("Sun Mar 31 23:50:00 2024", "Mon Apr  1 00:00:00 2024"),
        ("31.03.2024 23.50.00", "01.04.2024 00.00.00"),
    ],
)
def test_clocks_ten_minutes_apart(first, second):
    table, rows = read(f"Time;Torque\n{first};1\n{second};2\n")
    assert table.layout.kinds == ("timestamp", "number")
    assert TimestampColumn("").read([row[0] for row in rows], [2, 3]).tolist() == [0, 600]


@pytest.mark.parametrize(
    "cell", ["30:15", "1 day, 6:15:00", "30 h 15 min", "30h15", "PT30H15M", "30時間15分", "1815 min"]
)
def test_lengths_of_time(cell):
    assert duration_s(cell) == 30.25 * 3600


@pytest.mark.parametrize(
    ("codec", "site"),
    [
        ("gbk", "一号矿"),
        ("gbk", "A区"),
        ("big5", "台中廠"),
        ("cp1250", "Łódź"),
        ("cp1254", "Eskişehir"),
        ("cp1252", "40°C"),
    ],
)
def test_a_guessed_encoding_is_named(codec, site):
    table, rows = read(f"id,site\nA1,{site}\n".encode(codec), header_has="id")
    assert rows == [("A1", site)]
    assert site in table.notes[0].message


def test_a_stated_encoding():
    data = "id,site\nA1,Gdańsk\n".encode("cp1250")
    table, rows = read(data, header_has="id", encoding="Windows 1250")
    assert (rows, table.notes) == ([("A1", "Gdańsk")], [])
    for name, words in (("utf-8", "is not utf-8 text"), ("zip", "not a known encoding"), ("utf-16", "is not utf-16")):
        with pytest.raises(InputError, match=words):
            read(data, encoding=name)


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("life_hours: 20.000", True),
        ('life_hours: "20.000"', True),
        ("torque_nm: {mean: 1.475, sd: 100}", True),
        ('{"speed_rpm": 1.450}', True),
        ("cycles = 500.000", True),
        ("life_hours: 20.0000", False),
        ("module_mm: 3.175", False),
        ("torque_nm: 477.465", False),
        ("spectrum: [{torque_nm: 12.345}, {torque_nm: 13.4567}]", False),
    ],
)
def test_a_point_that_may_part_thousands(text, warns):
    assert ("file_warnings" in parse_document(text.encode(), "case", warn=True)) == warns


def test_the_warning_travels_with_the_case(tmp_path):
    text = re.sub(r"life_hours: \S+", "life_hours: 20.000", example_text("conveyor"))
    (path := tmp_path / "case.yaml").write_bytes(f"# 齿轮箱\n{text}".encode("gbk"))
    sent = gearlife.parse_case(gearlife.load_case(path).model_dump(mode="json"))
    (message,) = (note.message for note in gearlife.rate(sent).warnings if note.code == "file_in_doubt")
    assert "life_hours is written 20.000 and was read as 20" in message


@pytest.mark.parametrize("name", ["gbk.csv", "big5.csv", "merged_header.xlsx", "merged_speed.xlsx", "symbol_row.csv"])
def test_fetched_files_give_the_four_bins(shared, name):
    rows = gearlife.read_spectrum(shared / "trials" / "spectrum" / name).spectrum
    total = sum(row.share for row in rows)
    assert [(row.torque_nm, row.share / total) for row in rows] == [(250, 0.1), (900, 0.6), (1400, 0.25), (2100, 0.05)]
