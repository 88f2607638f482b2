import subprocess
import sys

import pytest

from gearlife.case.load import Load
from gearlife.errors import InputError
from gearlife.io.loads import resolve_load


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "loads").mkdir()
    (tmp_path / "loads/calm.csv").write_text("Torque [Nm],Duration [h]\n100,3\n200,1\n")
    (tmp_path / "loads/storm.csv").write_text("Time [min],Torque [kNm],rpm\n0,0.9,50\n30,0.9,50\n")
    (tmp_path / "loads/bare.csv").write_text("500\n")
    return tmp_path


def rows_of(load, folder):
    return [tuple(row.model_dump().values()) for row in Load(**resolve_load(load, folder)).spectrum]


@pytest.mark.parametrize("file", ["loads/calm.csv", "loads\\calm.csv", {"path": "loads/calm.csv"}, ["loads/calm.csv"]])
def test_forms_of_file(folder, file):
    assert rows_of({"file": file, "speed_rpm": 60}, folder) == [(100, 60, 3), (200, 60, 1)]


def test_the_rest_of_the_block_stays_and_no_folder_is_stored(folder):
    load = resolve_load({"file": str(folder / "loads/calm.csv"), "speed_rpm": 60, "shaft": "slow"}, folder)
    assert load["shaft"] == "slow"
    assert load["origin"] == {
        "description": "calm.csv: torque from 'Torque [Nm]' in N m, speed 60 rpm, share from 'Duration [h]' in h, "
        "2 rows read",
        "warnings": [],
    }


def test_files_count_by_weight_or_else_by_their_own_length(folder):
    files = [{"path": "loads/calm.csv", "speed_rpm": 60}, {"path": "loads/storm.csv"}]
    assert rows_of({"file": files}, folder) == [(100, 60, 3), (200, 60, 1), (900, 50, 1)]
    weighted = [file | {"weight": weight} for file, weight in zip(files, (80, 20), strict=True)]
    assert rows_of({"file": weighted}, folder) == [(100, 60, 60), (200, 60, 20), (900, 50, 20)]


BARE = {"path": "loads/bare.csv", "torque_unit": "Nm", "speed_rpm": 60}


@pytest.mark.parametrize(
    ("load", "key", "words"),
    [
        ({"file": "none.csv"}, "file.path", "none.csv: there is no such file"),
        ({"file": "loads"}, "file.path", "is a folder"),
        ({"file": {"torque_unit": "Nm"}}, "file.path", "is missing"),
        ({"file": []}, "file", "names 0 files"),
        ({"file": 5}, "file", "give a block"),
        ({"file": "loads/calm.csv"}, "speed_rpm", "calm.csv"),
        ({"file": "loads/calm.csv", "speed_rpm": float("nan")}, "speed_rpm", "finite"),
        ({"file": "loads/calm.csv", "torque_nm": 5}, "torque_nm", "together with file"),
        ({"file": BARE | {"torque_column": "T"}}, "file.torque_column", "bare.csv"),
        ({"file": [BARE, "loads/bare.csv"]}, "file.2.torque_unit", "has no unit"),
        ({"file": [BARE, "loads/storm.csv"]}, "file.weight", "does not say how long"),
        ({"file": [BARE | {"weight": 1}, "loads/storm.csv"]}, "file.weight", "missing for storm.csv"),
    ],
)
def test_errors_name_the_key(folder, load, key, words):
    with pytest.raises(InputError) as caught:
        resolve_load(load, folder)
    assert (caught.value.key, words in caught.value.message) == (key, True)


def test_signs_of_torque_and_speed(tmp_path):
    (tmp_path / "a.csv").write_text("Nm,rpm,share\n1000,100,1\n-1000,100,1\n1000,-100,1\n1000,0,1\n")
    assert rows_of({"file": "a.csv"}, tmp_path) == [(1000, 100, 1), (-1000, 100, 1), (1000, 100, 1), (1000, 0, 1)]


def test_a_csv_needs_neither_pandas_nor_openpyxl(folder):
    program = (
        "import sys, gearlife.io.files.documents, gearlife.io.loads\n"
        "gearlife.io.loads.read_spectrum(sys.argv[1])\n"
        "sys.exit(bool({'pandas', 'openpyxl'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", program, folder / "loads/storm.csv"], check=True)
