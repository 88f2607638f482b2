"""One record and one spectrum, as people and programs save them."""

import datetime
import io
import math

import openpyxl
import pytest

from gearlife.errors import InputError

HEADER = "Time [s],Torque [Nm],Speed [rpm]\n"
DATA = "0,1200.5,600\n1,-300.25,650\n3,800,700\n4,1200.5,600\n"
CLEAN = HEADER + DATA
# The rows last 1, 2, 1 and 1 s.
EXPECTED = [1200.5, 600, 2 / 3600, 800, 700, 1 / 3600, -300.25, 650, 2 / 3600]
EUROPEAN = DATA.replace(",", ";").replace(".", ",")
RUSSIAN = "Время, с;Момент, Н·м;Частота вращения, об/мин\n" + EUROPEAN
SPACED = DATA.replace(",", "   ")

FORMS = {
    "clean": CLEAN,
    "bom and crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN[:-1],
    "ctrl-z": CLEAN + "\x1a",
    "unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "cp1251": RUSSIAN.encode("cp1251"),
    "cp1252": ("Zeit (s);Drehmoment (N·m);Drehzahl (1/min)\n" + EUROPEAN).encode("cp1252"),
    "sep line": "sep=;\n" + RUSSIAN,
    "upper case": CLEAN.upper(),
    "snake case": "time_s,torque_nm,speed_rpm\n" + DATA,
    "camel case": "t/s,TorqueNm,n [min-1]\n" + DATA,
    "units row": "Time,Torque,Speed\ns,N m,rpm\n" + DATA,
    "logger": '"TOA5","Site 4","CR1000"\n"Time","Shaft","Rotor"\n"s","Nm","RPM"\n"","Avg","Smp"\n' + DATA,
    "titles": "Test 17, gearbox 2\nExported 2024-01-05\n\n" + CLEAN,
    "padded titles": "Test 17,,\nRate,100,\nChannels,2,\n,,\n" + CLEAN + ",,\n,,\n",
    "preamble": "Operator,Smith\nRate,100\n2024-01-05\n" + CLEAN,
    "comments": "# rig 2\n" + HEADER + "// start\n" + DATA.replace("\n3", "\n\n# 2,5000,600\n3"),
    "header as comment": "# rig 2\n# Time[s] Torque[Nm] Speed[rpm]\n" + SPACED,
    "repeated header": CLEAN.replace("\n3", "\n" + HEADER + "3"),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "header on two lines": '"Time\n[s]","Torque\n[Nm]","Speed\n[rpm]"\n' + DATA,
    "thousands": CLEAN.replace("1200.5", '"1,200.5"'),
    "thousands with points": RUSSIAN.replace("1200", "1.200"),
    "thousands with spaces": RUSSIAN.replace("1200", "1\xa0200"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "trailing separators": HEADER + DATA.replace("\n", ",\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "index column": "," + HEADER + "".join(f"{n},{line}\n" for n, line in enumerate(DATA.splitlines())),
    "grid frequency": HEADER.replace("\n", ",Frequency\n") + DATA.replace("\n", ",50\n"),
    "symbols": "t [s],M [Nm],n [rpm]\n" + DATA,
    "note column": HEADER.replace("\n", ",Note\n") + DATA.replace("650", '650,"brake; hard, twice"'),
    "white space": "Run 4 of 7\nTime [s] Shaft torque [N m] Speed [rpm]\n" + SPACED,
    "white space with commas": "Time Torque Speed\n(s) (N m) (rpm)\n" + SPACED.replace(".", ","),
    "rule line": "Time[s] Torque[Nm] Speed[rpm]\n------- ------ -----\n" + SPACED,
    "aligning tabs": HEADER.replace(",", "\t") + DATA.replace(",", "\t\t"),
    "total": CLEAN + "Total,2900.75,2550\n",
    "statistics": CLEAN + "\nMean,725,637\nMax,1200.5,700\n",
    "footer": CLEAN + "Exported by Logger 2.1\n",
    "broken off": CLEAN + "5,99",
    "timestamps": "Stamp,Torque [Nm],Speed [rpm]\n" + "".join(f"2024-01-05 10:00:0{x}\n" for x in DATA.split()),
    "date and time": "Date;Time;Torque [Nm];rpm\n" + "".join(f"05.01.2024;10:00:0{x}\n" for x in EUROPEAN.split()),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_result(rows, form):
    assert rows(FORMS[form]) == pytest.approx(EXPECTED)


def test_a_workbook_with_dates(rows):
    book = openpyxl.Workbook()
    book.active.append(["Rig 2"])
    book.active.append(["Time", "Torque [Nm]", "Speed [rpm]"])
    for second, *values in (map(float, line.split(",")) for line in DATA.split()):
        book.active.append([datetime.datetime(2024, 1, 5) + datetime.timedelta(seconds=second), *values])
    book.save(saved := io.BytesIO())
    assert rows(saved.getvalue(), name="load.xlsx") == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    "text",
    ["Torque [Nm]\n1200,5\n13,25\n", "Момент, Нм\n1200,5\n13,25\n", "Torque Nm\n1 200.5\n13.25\n", "1200.5\n\n13.25\n"],
)
def test_one_column(rows, text):
    assert rows(text, speed_rpm=60, torque_unit="Nm") == [1200.5, 60, 1, 13.25, 60, 1]


# Conversion factors: NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("units", "torque_nm"),
    [
        (["Nm", "N·m", "N.m", "N*m", "n-m", "Н·м", "N m"], 1),
        (["kNm", "kN-m", "kN·m", "KNM", "кН·м"], 1e3),
        (["MNm", "MN m"], 1e6),
        (["mNm", "Nmm"], 1e-3),
        (["lb-ft", "lbf ft", "ft·lbf", "ft-lbs"], 1.355818),
        (["lbf in", "in-lb"], 0.1129848),
        (["кгс·м"], 9.80665),
    ],
)
def test_units_of_torque(rows, units, torque_nm):
    for unit in units:
        for header in (f"Torque [{unit}]", f"Torque ({unit})", f"Torque_{unit}", f"Torque\n{unit}"):
            assert rows(f"{header}\n2\n", speed_rpm=60)[0] == pytest.approx(2 * torque_nm, rel=1e-6)


@pytest.mark.parametrize(("unit", "watts"), [("kW", 1e3), ("MW", 1e6), ("hp", 745.6999), ("л.с.", 735.4988)])
def test_power_over_angular_speed(rows, unit, watts):
    found = rows(f"P [{unit}];n [rad/s]\n10;20\n10;-40\n0;0\n")
    rpm = 30 / math.pi
    assert found == pytest.approx([watts / 2, 20 * rpm, 1, 0, 0, 1, -watts / 4, 40 * rpm, 1], rel=1e-6)


@pytest.mark.parametrize("heading", ["Share", "Duration [h]", "Time [%]", "Hours", "Time [h]", "%", "Frequency"])
def test_a_binned_spectrum_passes_unchanged(rows, heading):
    text = f"Case,Torque [Nm],Speed [rpm],{heading}\nidle,100,900,30\nmax,2000,600,5\nrated,1000,700,65\nTotal,,,100\n"
    assert rows(text) == [100, 900, 30, 2000, 600, 5, 1000, 700, 65]


def test_durations_written_as_times(rows):
    assert rows("Torque [Nm],Duration\n5,30:00:00\n6,0:30:00\n", speed_rpm=60) == [5, 60, 108_000, 6, 60, 1800]


def test_a_unit_that_is_not_understood_is_overridden_aloud(read):
    warnings = read("Torque [1000 Nm]\n5\n", torque_unit="kNm", speed_rpm=60).summary.warnings
    assert "read in kN m, though the file says '1000 Nm'" in warnings[0].message


def test_a_spectrum_by_revolutions(read):
    found = read("Torque [Nm];Speed [rpm];Load cycles\n1000;600;36000\n500;100;36000\n")
    assert [row.share for row in found.spectrum] == pytest.approx([1, 6])
    assert found.summary.revolutions == pytest.approx(72_000)


def test_kisssoft_spectrum_of_factors(rows):
    text, columns = "0.25 1.2 0.5\n0.75\t0.8\t1.0\n", {"share_column": 1, "speed_column": 3, "nominal_speed_rpm": 1500}
    assert rows(text, torque_column=2, nominal_torque_nm=500, **columns) == [600, 750, 0.25, 400, 1500, 0.75]
    # 75 kW at 1500 rpm is 477.465 N m.
    by_power = rows(text, power_column=2, nominal_power_kw=75, **columns)
    assert by_power == pytest.approx([477.465 * 2.4, 750, 0.25, 477.465 * 0.8, 1500, 0.75], rel=1e-6)


def test_kisssoft_measurement(rows):
    text = "// rig 2\n0;600;1200.5\n1;650;-300.25 // brake\n3;700;800\n4;600;1200.5\n"
    units = {"time_unit": "s", "speed_unit": "rpm", "torque_unit": "Nm"}
    assert rows(text, time_column=1, speed_column=2, torque_column=3, **units) == pytest.approx(EXPECTED)


@pytest.mark.parametrize("text", ["Torque [%]\n120\n", "Torque [%]\n120 %\n", "Torque\n120%\n", "Torque\n1.2\n"])
def test_percent_of_nominal(rows, text):
    assert rows(text, nominal_torque_nm=500, speed_rpm=60) == pytest.approx([600, 60, 1])


SPEED = {"speed_rpm": 60}


@pytest.mark.parametrize(
    ("text", "options", "key", "words"),
    [
        ("Torque\n5\n", SPEED, "torque_unit", "has no unit"),
        ("Torque [MNM]\n5\n", SPEED, "torque_unit", "ambiguous"),
        ("Torque [1000 Nm]\n5\n", SPEED, "torque_unit", "unknown"),
        ("Torque x1000 [Nm]\n5\n", SPEED, "torque_unit", "unknown"),
        ("Torque_HP\n5\n", SPEED, "torque_unit", "has no unit"),
        ("Torque [%]\n5\n", SPEED, "nominal_torque_nm", "relative"),
        ("Torque [kNm]\n5\n", SPEED | {"torque_unit": "Nm"}, "torque_unit", "the file gives"),
        ("Torque\n5\n", SPEED | {"torque_unit": "kW"}, "torque_unit", "not a unit of torque"),
        ("Torque [Nm]\n5\n", SPEED | {"nominal_torque_nm": 5}, "nominal_torque_nm", "remove it"),
        ("Torque [Nm]\n5\n", {}, "speed_rpm", "is missing"),
        ("Torque [Nm],Speed\n5,6\n", {}, "speed_unit", "has no unit"),
        ("Torque [Nm],Wind speed\n5,6\n", {}, "speed_rpm", "is missing"),
        ("A [Nm],B [Nm]\n5,6\n", SPEED, "torque_column", "'A [Nm]', 'B [Nm]'"),
        ("A [Nm],B [rpm],C [rpm]\n5,6,7\n", {}, "speed_column", "'B [rpm]', 'C [rpm]'"),
        ("T,T\n5,6\n", SPEED | {"torque_column": "t"}, "torque_column", "columns 1, 2"),
        (CLEAN, {"torque_column": "Torqe"}, "torque_column", "did you mean 'Torque [Nm]'"),
        (CLEAN, {"torque_colum": "a"}, "torque_colum", "did you mean torque_column"),
        (CLEAN, {"torque_column": "Speed"}, "torque_column", "a unit of speed"),
        (CLEAN, {"torque_column": 2, "power_column": 2}, "power_column", "either torque or power"),
        (DATA, SPEED, "torque_column", "no header"),
        ("Torque [Nm],Time [h]\n900,10\n500,70\n", SPEED, "time_column", "share_column"),
        ("Torque [Nm],Hours,Cycles\n900,70,5\n500,10,6\n", SPEED, "share_column", "cycles_column"),
        ("Torque [Nm],Share\n500,9\nca. 900,1\n700,3\n", SPEED, "", "row 3 lacks a number"),
        ("Torque [Nm],Share\n900,-1\n", SPEED, "", "row 2, the value of 'Share' is negative"),
        ("Torque [Nm];rpm\n1,200;60\n950;60\n", {}, "", "could be 1.2 or 1200"),
        ("12,5\n13,5\n", SPEED | {"torque_unit": "Nm"}, "", "one number or several columns"),
        ("Torque [Nm],rpm\n12,5,60\n13,5,60\n", {}, "", "decimal commas"),
        (CLEAN.replace("800", "8O0"), {}, "", "row 4, column 'Torque [Nm]': '8O0' is not a number"),
        (CLEAN.replace("800", "9.9e37"), {}, "", "too large"),
        (CLEAN + HEADER.replace("Nm", "kNm") + DATA, {"time_column": 1}, "", "row 6 starts another table"),
        ("Case;Torque [Nm];rpm\na;100;60\n\nCase;Torque [kNm];rpm\nb;1;60\nc;2;60\n", {}, "", "another table"),
        ("Time [s],Oil [C]\n0,20\n1,21\n", SPEED | {"torque_unit": "Nm"}, "torque_column", "no column looks like"),
        ("Torque [Nm],Time\n5,1:30\n6,0:30\n7,2:00\n", SPEED, "time_column", "share_column"),
        (HEADER, {}, "", "no column of numbers"),
        ("Torque [Nm],rpm\n5,0\n", {}, "", "never turn"),
    ],
)
def test_what_cannot_be_known_is_asked(read, text, options, key, words):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    assert words in caught.value.message
    assert caught.value.key == key


def test_the_answers_settle_it(rows):
    assert rows("Torque [Nm];rpm\n1,200;60\n", decimal=",")[0] == 1.2
    assert rows("Torque [Nm];rpm\n1,200;60\n", decimal="point")[0] == 1200
    assert rows("12,5\n", separator="none", torque_unit="Nm", **SPEED)[0] == 12.5
    assert rows("Torque [Nm],Time [h]\n900,10\n500,70\n", share_column="time", **SPEED) == [900, 60, 10, 500, 60, 70]
    assert rows(CLEAN, speed_column="none", time_column="none", **SPEED)[:3] == [1200.5, 60, 2]


def test_the_summary_says_what_was_taken_and_skipped(read):
    summary = read(CLEAN + "5,,600\n6,NaN,600\n7,100,n/a\n", speed_column=3).summary
    assert (summary.rows_read, summary.rows_skipped) == (4, 3)
    assert [(rows.reason, rows.rows, rows.first_row) for rows in summary.skipped] == [
        ("no number in 'Torque [Nm]'", 2, 6),
        ("no number in 'Speed [rpm]'", 1, 8),
    ]
    assert summary.torque_nm.model_dump() == {"min": -300.25, "mean": 2900.75 / 4, "max": 1200.5}
    columns = summary.files[0].columns
    assert (columns["torque"].name, columns["torque"].guessed, columns["speed"].guessed) == ("Torque [Nm]", True, False)
    assert summary.hours == pytest.approx(5 / 3600)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Torque [Nm]\n500\n-9999\n", "load_no_data_code"),
        ("Torque [Nm]\n" + "".join(f"{500 + n}\n" for n in range(40)) + "52000\n", "load_spike"),
        ("Torque [Nm],Osuus\n500,90\n900,30\n", "load_rows_equal"),
        ("Torque [Nm],Speed [rpm]\n500,90\n", "load_speed_choice"),
        ("Torque [Nm]\n500\nOVER\n", "load_rows_skipped"),
    ],
)
def test_warnings(read, text, code):
    assert [warning.code for warning in read(text, **SPEED).summary.warnings] == [code]
