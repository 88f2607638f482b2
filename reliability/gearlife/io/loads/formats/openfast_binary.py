"""OpenFAST and FAST binary output (.outb), formats 1 to 4."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.case.load_file import FileOptions
from gearlife.errors import InputError
from gearlife.io.files.table import MAX_COLUMNS
from gearlife.io.loads.source import Column, Piece, Skips

_PACKED_WITH_TIME, _PACKED, _UNPACKED, _PACKED_WITH_NAME_LENGTH = 1, 2, 3, 4
_PIECE_VALUES = 2**19


def recognises(name: str, head: bytes) -> bool:
    return name.lower().endswith(".outb") or head[:2] in (b"\1\0", b"\2\0", b"\3\0", b"\4\0")


def open_source(stream: IO[bytes], options: FileOptions) -> nullcontext["_Output"]:
    return nullcontext(_Output(stream))


def _damaged(finding: str) -> InputError:
    return InputError(f"is not a whole OpenFAST binary file: {finding}; copy it again, or use the text output")


class _Output:
    sheet = None

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._size = stream.seek(0, 2)
        stream.seek(0)
        self._version = self._integer("<i2")
        if self._version not in (_PACKED_WITH_TIME, _PACKED, _UNPACKED, _PACKED_WITH_NAME_LENGTH):
            raise _damaged(f"its format number is {self._version}, not 1 to 4")
        self.format = f"OpenFAST binary, format {self._version}"
        name_length = self._integer("<i2") if self._version == _PACKED_WITH_NAME_LENGTH else 10
        self._channels, self._steps = self._integer("<i4"), self._integer("<i4")
        if not (0 < self._channels <= MAX_COLUMNS and 0 < name_length <= 200 and self._steps >= 0):
            raise _damaged(f"it claims {self._channels} channels and {self._steps} steps")
        self._time = self._read("<f8", 2)
        self._scales, self._offsets = np.ones(self._channels), np.zeros(self._channels)
        if self._version != _UNPACKED:
            self._scales, self._offsets = self._read("<f4", self._channels), self._read("<f4", self._channels)
        description_length = self._integer("<i4")
        if not 0 <= description_length <= self._size:
            raise _damaged("its description runs past its end")
        stream.seek(description_length, 1)
        names, units = (self._words(name_length) for _ in range(2))
        self.columns = [Column(0, names[0], units[0], "timestamp")]
        self.columns += [Column(index, names[index], units[index]) for index in range(1, self._channels + 1)]
        self._value_type = np.dtype("<f8" if self._version == _UNPACKED else "<i2")
        self._times_at = stream.tell()
        self._values_at = self._times_at + 4 * self._steps * (self._version == _PACKED_WITH_TIME)
        expected = self._values_at + self._steps * self._channels * self._value_type.itemsize
        if self._size < expected:
            raise _damaged(f"it has {self._size:,} bytes of the {expected:,} that it declares")

    def _read(self, dtype: Any, count: int) -> NDArray[Any]:
        length = np.dtype(dtype).itemsize * count
        data = self._stream.read(length)
        if len(data) < length:
            raise _damaged("it ends early")
        return np.frombuffer(data, dtype)

    def _integer(self, dtype: str) -> int:
        return int(self._read(dtype, 1)[0])

    def _words(self, length: int) -> list[str]:
        return [word.decode("latin-1").strip() for word in self._read(f"S{length}", self._channels + 1)]

    def preview(self, column: Column) -> Array:
        return self._piece([column], 0, min(self._steps, 100)).values[0]

    def pieces(self, columns: Sequence[Column], skips: Skips) -> Iterator[Piece]:
        length = _PIECE_VALUES // (self._channels + 1)
        for start in range(0, self._steps, length):
            yield self._piece(columns, start, min(length, self._steps - start))

    def _piece(self, columns: Sequence[Column], start: int, steps: int) -> Piece:
        with np.errstate(all="ignore"):
            if self._version == _PACKED_WITH_TIME:
                self._stream.seek(self._times_at + 4 * start)
                time_s = (self._read("<i4", steps) - self._time[1]) / self._time[0]
            else:
                time_s = self._time[0] + self._time[1] * np.arange(start, start + steps)
            self._stream.seek(self._values_at + start * self._channels * self._value_type.itemsize)
            packed = self._read(self._value_type, steps * self._channels).reshape(steps, self._channels)
            values = [self._channel(packed, column.index - 1) if column.index else time_s for column in columns]
        return Piece(range(start + 1, start + steps + 1), values)

    def _channel(self, packed: NDArray[Any], channel: int) -> Array:
        values: Array = packed[:, channel].astype(float)
        return (values - float(self._offsets[channel])) / float(self._scales[channel])
