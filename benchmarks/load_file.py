"""Time and peak memory of reading a long load record, against a plain `pandas.read_csv` of the same file.

    python -m benchmarks.load_file [--rows 10000000] [--style plain|european|timestamps]

Each reading runs in a process of its own, and is timed in processor seconds after its imports, pandas among them.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

TIME_TARGET = 3.0
MEMORY_GROWTH_TARGET = 1.5

_PIECE_ROWS = 100_000
_MEASURE = """
import json, resource, sys, time
{imports}
start = time.process_time()
{reading}
seconds = time.process_time() - start
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(json.dumps([seconds, peak]))
"""


def write_record(path: Path, rows: int, style: str) -> None:
    """An invented record at 100 Hz: a wandering load with noise and reversals, at a speed that follows it."""
    random = np.random.default_rng(0)
    with path.open("w") as file:
        for start in range(0, rows, _PIECE_ROWS):
            steps = np.arange(start, min(start + _PIECE_ROWS, rows))
            level = 0.5 + 0.3 * np.sin(steps / 7e3) + 0.2 * np.sin(steps / 910)
            torque = 4000 * level + random.normal(0, 300, len(steps))
            speed = 900 + 700 * level + random.normal(0, 20, len(steps))
            if style == "timestamps":
                times = (np.datetime64("2024-01-01") + steps * np.timedelta64(10, "ms")).astype(str).tolist()
            else:
                times = [f"{step / 100:.2f}" for step in steps.tolist()]
            text = "".join(map("{},{:.2f},{:.1f}\n".format, times, torque.tolist(), speed.tolist()))
            text = "Time [s],Torque [Nm],Speed [rpm]\n" * (start == 0) + text
            file.write(text.replace(",", ";").replace(".", ",") if style == "european" else text)


def measure(imports: str, reading: str, path: Path) -> tuple[float, float]:
    program = _MEASURE.format(imports=imports, reading=reading)
    run = subprocess.run([sys.executable, "-c", program, str(path)], check=True, stdout=subprocess.PIPE)
    seconds, peak_mib = json.loads(run.stdout)
    return seconds, peak_mib


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--style", choices=("plain", "european", "timestamps"), default="plain")
    arguments = parser.parse_args()
    ours = ("import pandas; from gearlife.io.loads import read_spectrum", "read_spectrum(sys.argv[1])")
    dialect = ", sep=';', decimal=','" if arguments.style == "european" else ""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "record.csv"
        write_record(path, arguments.rows // 10, arguments.style)
        _, tenth_mib = measure(*ours, path)
        write_record(path, arguments.rows, arguments.style)
        print(f"{arguments.rows:,} rows, {path.stat().st_size / 2**20:.0f} MiB")
        pandas_s, pandas_mib = measure("import pandas", f"pandas.read_csv(sys.argv[1]{dialect})", path)
        our_s, our_mib = measure(*ours, path)
    print(f"pandas.read_csv  {pandas_s:6.2f} s  {pandas_mib:5.0f} MiB")
    print(f"read_spectrum    {our_s:6.2f} s  {our_mib:5.0f} MiB ({tenth_mib:.0f} MiB for a tenth of the rows)")
    print(f"time over pandas: {our_s / pandas_s:.2f} (target {TIME_TARGET})")
    print(f"memory for ten times the rows: {our_mib / tenth_mib:.2f} times (target {MEMORY_GROWTH_TARGET})")
    if our_s > TIME_TARGET * pandas_s or our_mib > MEMORY_GROWTH_TARGET * tenth_mib:
        sys.exit("a target is missed")


if __name__ == "__main__":
    main()
