"""Each format is written here by its own library, and must give what the same numbers give as CSV."""

import bz2
import datetime
import functools
import gzip
import io
import lzma
import struct
import sys
import tempfile
import zipfile
import zlib
from pathlib import Path

import asammdf
import h5py
import nptdms
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from scipy.io import savemat

from gearlife.case.load_file import FileOptions
from gearlife.errors import InputError
from gearlife.io import read_spectrum_stream, table_from
from gearlife.io.files.tables import TableOptions

ROWS = 60
TIME_S = np.arange(ROWS) / 4
TORQUE_KNM = np.random.default_rng(1).uniform(1, 2, ROWS).round(2)
SPEED_RPM = np.random.default_rng(2).uniform(900, 1000, ROWS).round()
CSV = "Time [s],Torque [kNm],Speed [rpm]\n" + "".join(map("{},{},{}\n".format, TIME_S, TORQUE_KNM, SPEED_RPM))
WAVEFORM = {"wf_increment": 0.25, "wf_start_offset": 0.0}


@pytest.fixture(autouse=True)
def short_blocks(monkeypatch):
    monkeypatch.setattr("gearlife.io.files.recordings.channels._HEAD_ROWS", 10)
    monkeypatch.setattr("gearlife.io.files.recordings.channels._BLOCK_ROWS", 7)
    monkeypatch.setattr("gearlife.io.files.recordings.parquet._BATCH_ROWS", 5)


def spectrum(data, **options):
    """From the kind of file that an upload is."""
    with tempfile.SpooledTemporaryFile() as stream:
        stream.write(data)
        return read_spectrum_stream(stream, "record", FileOptions(**options))


def cells(data, **options):
    with table_from(io.BytesIO(data), TableOptions(**options)) as table:
        return table, [row.cells for row in table.rows()]


def saved(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def parquet(columns=None, units=("s", "kNm", "rpm"), **options):
    table = pa.table(columns or {"Time": TIME_S, "Torque": TORQUE_KNM, "Speed": SPEED_RPM})
    if not columns:
        table = table.cast(pa.schema(f.with_metadata({"unit": u}) for f, u in zip(table.schema, units, strict=True)))
    return saved(lambda stream: pq.write_table(table, stream, row_group_size=250, **options))


def mdf(*groups, version="4.10"):
    torque = asammdf.Signal((TORQUE_KNM * 100).round(), TIME_S, "kNm", "Torque", conversion={"a": 0.01, "b": 0})
    with asammdf.MDF(version=version) as file, tempfile.TemporaryDirectory() as folder:
        for group in groups or [[torque, asammdf.Signal(SPEED_RPM, TIME_S, "rpm", "Speed")]]:
            file.append(group)
        return file.save(Path(folder, "record")).read_bytes()


def tdms(*groups):
    def write(stream):
        with nptdms.TdmsWriter(stream) as writer:
            for part in (slice(0, 40), slice(40, None)):
                writer.write_segment(
                    nptdms.ChannelObject(group, name, values[part], WAVEFORM | {"unit_string": unit})
                    for group in groups or ["Run"]
                    for name, values, unit in (("Torque", TORQUE_KNM, "kNm"), ("Speed", SPEED_RPM, "rpm"))
                )

    return saved(write)


def matlab(variables=None):
    torque = {"values": TORQUE_KNM, "unit": "kNm"}
    variables = variables or {"run": {"time_s": TIME_S, "torque": torque, "speed_rpm": SPEED_RPM}, "rate": 4}
    return saved(lambda stream: savemat(stream, variables, do_compression=True))


def matlab_73():
    def write(stream):
        with h5py.File(stream, "w", userblock_size=512) as file:
            for name, values in (("time_s", TIME_S), ("torque_knm", TORQUE_KNM), ("speed_rpm", SPEED_RPM)):
                file.create_dataset(name, data=[values], compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")

    return b"MATLAB 7.3 MAT-file".ljust(512) + saved(write)[512:]


def labview(x_columns="One", decimal="."):
    lines = ["LabVIEW Measurement\t", "Separator\tTab", "Decimal_Separator\t.", "***End_of_Header***\t"]
    for start in (0, 40):
        gap = "\t" * (x_columns == "Multi")
        lines += ["", f"Y_Unit_Label\tkNm\t{gap}rpm", f"X0\t{TIME_S[start]}\t{gap}0", f"Delta_X\t0.25\t{gap}0.25"]
        lines += ["***End_of_Header***", "X_Value\tTorque\t" + "X_Value\t" * bool(gap) + "Speed\tComment"]
        for time, torque, speed in np.transpose([TIME_S, TORQUE_KNM, SPEED_RPM])[start : start + 40]:
            lines += [f"{'' if x_columns == 'No' else time}\t{torque}\t" + f"{time}\t" * bool(gap) + f"{speed}"]
    return "\r\n".join(lines).replace(".", decimal).encode()


def zipped(files):
    def write(stream):
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)

    return saved(write)


@functools.cache
def as_csv():
    return spectrum(CSV.encode())


WRITERS = {
    "parquet": parquet,
    "mdf 4": mdf,
    "mdf 3": lambda: mdf(version="3.30"),
    "tdms": tdms,
    "matlab": matlab,
    "matlab 7.3": matlab_73,
    "labview": labview,
    "labview with no time": lambda: labview("No", ","),
    "labview with a time for each": lambda: labview("Multi"),
    "gzip": lambda: gzip.compress(CSV.encode()),
    "bzip2": lambda: bz2.compress(CSV.encode()),
    "xz": lambda: lzma.compress(CSV.encode()),
    "zip": lambda: zipped({"run/a.csv": CSV, "__MACOSX/run/._a.csv": "x"}),
    "zipped tdms": lambda: zipped({"a.tdms": tdms()}),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_format_gives_what_csv_gives(name):
    found, expected = spectrum(WRITERS[name]()), as_csv()
    rows = [[(row.torque_nm, row.speed_rpm, row.share) for row in each.spectrum] for each in (found, expected)]
    np.testing.assert_allclose(*rows)
    assert found.summary.hours == pytest.approx(15 / 3600)
    assert found.summary.torque_nm.max == pytest.approx(1000 * TORQUE_KNM.max())
    assert not found.summary.warnings


@pytest.mark.parametrize("name", ["parquet", "mdf 4", "tdms", "matlab", "matlab 7.3", "gzip", "zip"])
def test_a_file_cut_short_is_refused_or_says_so(name):
    data = WRITERS[name]()
    try:
        said = " ".join(note.message for note in spectrum(data[: len(data) * 9 // 10]).summary.warnings)
    except InputError as error:
        said = error.message
    assert "not a readable" in said or "breaks off" in said


@pytest.mark.parametrize(("name", "module"), [("parquet", "pyarrow"), ("mdf 4", "asammdf"), ("tdms", "nptdms")])
def test_without_the_extra_the_message_says_what_to_install(name, module, monkeypatch):
    data = WRITERS[name]()
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=r"pip install 'gearlife\[formats\]'"):
        spectrum(data)


def test_parquet_keeps_text_dates_and_gaps():
    start = datetime.datetime(2024, 3, 31, tzinfo=datetime.UTC)
    columns = {"id": ["007", None], "at": [start, None], "ran": [datetime.timedelta(hours=30), None], "n": [None, 3]}
    table, rows = cells(parquet(columns | {"peaks": [[1], [2]]}), header_has="id")
    assert rows == [("007", "2024-03-31T00:00:00", "108000", ""), ("", "", "", "3")]
    assert table.units == ("", "", "s", "")
    assert "'peaks'" in table.notes[0].message


def test_rows_of_one_machine_far_into_a_parquet_file(monkeypatch):
    monkeypatch.setattr("gearlife.io.loads.formats.table._HEAD_ROWS", 10)
    columns = {"machine": ["A", "B"] * 300, "torque_nm": [100.0, 900.0] * 300, "speed_rpm": [1000] * 600}
    summary = spectrum(parquet(columns), where={"machine": "B"}).summary
    assert (summary.rows_read, summary.torque_nm.min) == (300, 900)


def test_the_torque_keeps_its_own_clock_among_faster_and_slower_channels():
    slow_s, burst_s = np.arange(0.1, 15, 1), np.linspace(2, 3, 200)
    data = mdf(
        [asammdf.Signal(np.sin(burst_s), burst_s, "g", "Vibration")],
        [asammdf.Signal(1000 + slow_s, slow_s, "rpm", "Speed")],
        [asammdf.Signal(TORQUE_KNM, TIME_S, "kNm", "Torque")],
    )
    summary = spectrum(data).summary
    held = [1000 + max(slow_s[slow_s <= time], default=0.1) for time in TIME_S]
    assert summary.rows_read == ROWS
    assert summary.revolutions == pytest.approx(sum(held) / 60 / 4)
    assert summary.torque_nm.max == pytest.approx(1000 * TORQUE_KNM.max())


def test_samples_that_mdf_marks_invalid_have_no_value():
    torque = asammdf.Signal(np.array([5.0, 9e9, 7]), TIME_S[:3], "Nm", "Torque", invalidation_bits=np.arange(3) == 1)
    assert cells(mdf([torque]))[1] == [("0", "5"), ("0.25", ""), ("0.5", "7")]


@pytest.mark.parametrize(
    ("write", "part"),
    [
        (lambda: tdms("Run 1", "Run 2"), "Run 2"),
        (lambda: zipped({"a.csv": "x", "b.csv": CSV}), "b.csv"),
        (lambda: matlab({"a": np.ones((9, 2)), "torque_knm": TORQUE_KNM, "speed_rpm": SPEED_RPM}), "torque_knm"),
    ],
)
def test_several_tables_need_a_name(write, part):
    with pytest.raises(InputError, match=f"name one of .*'{part}'") as caught:
        spectrum(write())
    assert caught.value.key == "sheet"
    assert spectrum(write(), sheet=part).summary.rows_read == ROWS


def matlab_with_a_huge_cell_array():
    plain = saved(lambda stream: savemat(stream, {"c": np.array([1.0, "a"], dtype=object)}))
    packed = zlib.compress(plain[128:].replace(struct.pack("<2i", 1, 2), struct.pack("<2i", 40_000, 40_000), 1))
    return plain[:128] + struct.pack("<2I", 15, len(packed)) + packed


@pytest.mark.parametrize(
    ("write", "words"),
    [
        (lambda: gzip.compress(b"1,2\n" * 2**20), "200 times its size"),
        (lambda: zipped({"a.csv": b"1,2\n" * 2**20}), "200 times its size"),
        (lambda: saved(lambda stream: pq.write_table(pa.table({"a": np.zeros(2**20)}), stream)), "200 times its size"),
        (lambda: matlab({"a": np.zeros(2**19)}), "200 times its size"),
        (matlab_with_a_huge_cell_array, "damaged array"),
        (lambda: zipped({"a.zip": zipped({"a.csv": CSV})}), "unpack it first"),
        (lambda: gzip.compress(gzip.compress(gzip.compress(CSV.encode()))), "unpack it first"),
    ],
)
def test_limits(write, words, monkeypatch):
    monkeypatch.setattr("gearlife.io.files.opening._FREE_EXPANSION_BYTES", 2**10)
    with pytest.raises(InputError, match=words):
        spectrum(write())
