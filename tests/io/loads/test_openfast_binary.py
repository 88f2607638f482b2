import struct

import numpy as np
import pytest

from gearlife.errors import InputError

VALUES = np.array([[1.5, 12.0], [-0.25, 13.0], [2.0, 14.0]])


def outb(version):
    """Three steps of 0.5 s, laid out as OpenFAST's WrBinFAST writes them."""
    length = 14 if version == 4 else 10
    data = struct.pack("<h", version) + (struct.pack("<h", length) if version == 4 else b"") + struct.pack("<ii", 2, 3)
    data += struct.pack("<dd", *((1000, -7) if version == 1 else (5, 0.5)))
    data += b"" if version == 3 else struct.pack("<4f", 400, 100, -30, 9)
    data += struct.pack("<i", 3) + b"run"
    words = ("Time", "RotTorq", "RotSpeed", "(s)", "(kN·m)", "(rpm)")
    data += b"".join(word.ljust(length).encode("latin-1") for word in words)
    data += struct.pack("<3i", 4993, 5493, 5993) if version == 1 else b""
    return data + (VALUES.astype("<f8") if version == 3 else (VALUES * [400, 100] + [-30, 9]).astype("<i2")).tobytes()


@pytest.mark.parametrize("version", [1, 2, 3, 4])
@pytest.mark.parametrize("name", ["run.OUTB", "upload"])
def test_every_format(rows, version, name):
    step = 0.5 / 3600
    assert rows(outb(version), name=name) == pytest.approx([2000, 14, step, 1500, 12, step, -250, 13, step])


def test_a_file_cut_off_anywhere_is_refused(read):
    for length in range(0, len(outb(1)), 5):
        with pytest.raises(InputError, match="not a whole OpenFAST"):
            read(outb(1)[:length], name="run.outb")


def test_false_sizes_are_refused_before_any_reading(read):
    for sizes in ((2**31 - 1, 3), (2, 2**31 - 1), (-1, 3)):
        with pytest.raises(InputError, match="not a whole OpenFAST"):
            read(outb(2)[:2] + struct.pack("<ii", *sizes) + outb(2)[10:])
