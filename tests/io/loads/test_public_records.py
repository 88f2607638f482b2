"""Records from MHKiT-Python (BSD-3-Clause) and NREL's pCrunch (Apache-2.0)."""

import numpy as np
import pytest

from gearlife.errors import InputError
from gearlife.io.loads import read_spectrum, resolve_loads

AOC = {"torque_column": "LSShftTq", "speed_column": "RotSpeed"}
FIELD = "field_turbine_10min_means.csv"


@pytest.mark.parametrize(
    ("name", "options", "rows", "torque_knm", "speed_rpm"),
    [
        (
            FIELD,
            {"torque_column": "LSSDW_Tq", "torque_unit": "kN m", "speed_rpm": 16.5},
            331,
            (-3.05529, 428.999, 976.354),
            16.5,
        ),
        ("openfast_AOC_WSt.out", AOC, 601, (-10.46, 2.51968, 5.881), 61.0277),
        ("openfast_AOC_WSt.outb", AOC, 601, (-10.46, 2.51968, 5.881), 61.0277),
        ("fast_5MW_Test1.outb", AOC | {"torque_column": "RotTorq"}, 6001, (987.291, 1933.62, 3239.79), 9.33685),
    ],
)
def test_known_figures(shared, name, options, rows, torque_knm, speed_rpm):
    found = read_spectrum(shared / "loads" / name, **options)
    summary = found.summary
    assert (summary.rows_read, summary.rows_skipped, summary.warnings) == (rows, 0, ())
    assert list(summary.torque_nm.model_dump().values()) == pytest.approx(1000 * np.array(torque_knm), rel=1e-4)
    speeds, shares = np.array([(row.speed_rpm, row.share) for row in found.spectrum]).T
    assert (summary.speed_rpm.mean, np.average(speeds, weights=shares)) == pytest.approx([speed_rpm] * 2, rel=1e-5)
    assert len(found.spectrum) <= 150


@pytest.mark.parametrize("name", ["openfast_AOC_WSt.out", "openfast_AOC_WSt.outb"])
def test_both_directions_keep_the_damage_that_numpy_finds_in_the_text(shared, name):
    speed, torque = np.loadtxt(shared / "loads/openfast_AOC_WSt.out", skiprows=8, usecols=(10, 22), unpack=True)
    spectrum = read_spectrum(shared / "loads" / name, **AOC).spectrum
    assert sum(row.share for row in spectrum if row.torque_nm < 0) * 3600 / 0.05 == pytest.approx(133)
    for sign in (1, -1):
        for exponent in (3, 6.6, 8.7, 20, 50):
            exact = np.sum(speed * 0.05 / 3600 * np.maximum(sign * torque, 0) ** exponent)
            ours = sum(row.speed_rpm * row.share * max(sign * row.torque_nm / 1000, 0) ** exponent for row in spectrum)
            assert ours == pytest.approx(exact, rel=0.01)


def test_neither_the_tower_torque_nor_a_unit_is_guessed(shared):
    with pytest.raises(InputError, match="name one of 'LSSDW_Tq', 'TTTq'"):
        read_spectrum(shared / "loads" / FIELD, speed_rpm=16.5)
    with pytest.raises(InputError, match="has no unit"):
        read_spectrum(shared / "loads" / FIELD, speed_rpm=16.5, torque_column="LSSDW_Tq")


def test_the_candidates_among_many_channels_include_the_shaft_torque(shared):
    with pytest.raises(InputError, match="'RotTorq' in kN·m"):
        read_spectrum(shared / "loads/fast_5MW_Test1.outb")


def test_one_export_gives_eight_turbines_and_names_the_ninth(shared):
    """Marge Wind Farm, from the test data of wind-up (BSD-3-Clause, Renewable Energy Systems Limited)."""
    file = {"path": "scada_nine_turbines.parquet", "power_unit": "kW"}
    loads = [{"file": file | {"where": f"TurbineName=MRG_T0{number}"}} for number in range(1, 10)]
    found = resolve_loads(loads, shared / "loads")
    assert "'TurbineName' is 'MRG_T05'" in found.pop(4).message
    peaks = [max(abs(row["torque_nm"]) for row in load["spectrum"]) for load in found]
    assert peaks[4] == pytest.approx(11_712.6, rel=1e-5)
    assert max(peaks) < 13_000
