"""MATLAB's MAT-files: versions 5 to 7 through scipy, and 7.3 through h5py."""

import math
import re
import struct
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from typing import IO, Any

import numpy as np

from gearlife.errors import InputError
from gearlife.io.files.layout import TableOptions
from gearlife.io.files.opening import check_expansion, check_size, choose_part, damage_explained, size_of
from gearlife.io.files.recordings.channels import Channel, Values, library, not_read, table_of
from gearlife.io.files.table import MAX_COLUMNS, Table

MAX_MAT_BYTES = 512 * 2**20
"""Unpacked. Up to version 7 a file is held in memory whole."""

_MATRIX, _COMPRESSED = 14, 15
_PLAIN_ELEMENTS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_SPARSE, _OPAQUE = 5, 17
# By class: cell, struct, object, sparse, function. The others have four.
_PLAIN_PARTS = {1: 3, 2: 5, 3: 6, _SPARSE: 6, 16: 3}
_MOST_PARTS = 1_000_000
_VALUE_FIELD = re.compile(r"(?i)\.(values?|data|y)$")


@contextmanager
def open_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    with ExitStack() as stack:
        with damage_explained("MATLAB file"):
            is_hdf5, size = stream.read(516).endswith(b"\x89HDF"), size_of(stream)
            arrays = _hdf5_arrays(stream, size, stack) if is_hdf5 else _arrays(stream, size)
            by_length, left = _by_length(arrays)
        # Variables of one length make a table, which goes by the name of its first.
        wide = {channels[0].name: channels for channels in by_length if len(channels) > 1}
        tables = wide or {channels[0].name: channels for channels in by_length}
        if options.sheet is not None:
            tables = {channel.name: channels for channels in by_length for channel in channels}
        chosen = tables[choose_part(tables, options.sheet, "variable")] if tables else []
        others = [channel.name for channels in by_length if channels is not chosen for channel in channels]
        notes = not_read(others, "as their length differs") + not_read(
            left, "as they are objects such as a table, which writetable saves as CSV, or no plain vectors"
        )
        yield table_of(chosen, options, "MATLAB", notes)


def _arrays(stream: IO[bytes], size: int) -> dict[str, Any]:
    from scipy.io import loadmat

    check_size(size, MAX_MAT_BYTES, "save it with -v7.3")
    data = memoryview(stream.read())
    _Elements("<" if bytes(data[126:128]) == b"IM" else ">", size).check(data[128:])
    stream.seek(0)
    variables = loadmat(stream, simplify_cells=True)  # type: ignore[arg-type]
    return dict(pair for name, value in variables.items() if name[:2] != "__" for pair in _flattened(name, value))


class _Elements:
    """scipy trusts the types and sizes that a file declares, and can crash or take all memory on wrong ones."""

    def __init__(self, order: str, packed_bytes: int) -> None:
        self._order, self._packed_bytes = order, packed_bytes
        self._unpacked_bytes = self._count = 0

    def check(self, data: memoryview, depth: int = 0) -> None:
        for kind, content in self._parts(data):
            if kind == _COMPRESSED and not depth:
                self.check(self._unpacked(content), 1)
            elif kind != _MATRIX:
                raise ValueError
            elif content:
                self._check_array(content, depth)

    def _check_array(self, data: memoryview, depth: int) -> None:
        """An array is its flags, shape and name, further plain parts by its class, and then any arrays in it."""
        parts, (flags,) = self._parts(data), struct.unpack_from(f"{self._order}I", data, 8)
        array_class, is_complex = flags & 0xFF, bool(flags & 0x800)
        plain = list(islice(parts, count := _PLAIN_PARTS.get(array_class, 4) + is_complex))
        if len(plain) < count or len(plain[0][1]) != 8 or any(kind not in _PLAIN_ELEMENTS for kind, _ in plain):
            raise ValueError
        if array_class not in (_SPARSE, _OPAQUE):
            shape = np.frombuffer(plain[1][1], f"{self._order}u4").tolist()
            if len(shape) < 2 or math.prod(shape) > len(data):
                raise InputError("holds a damaged array; save it again")
        for kind, content in parts:
            if kind != _MATRIX or depth > 32:
                raise ValueError
            if content:
                self._check_array(content, depth + 1)

    def _parts(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at < len(data):
            kind, length = struct.unpack_from(f"{self._order}II", data, at)
            kind, length, start = (kind & 0xFFFF, kind >> 16, at + 4) if kind >> 16 else (kind, length, at + 8)
            self._count += 1
            if self._count > _MOST_PARTS:
                raise InputError("holds too many separate arrays; save each channel as one vector")
            if start + length > len(data):
                raise ValueError
            yield kind, data[start : start + length]
            at = start + length if kind == _COMPRESSED else at + (start + length - at + 7) // 8 * 8

    def _unpacked(self, packed: memoryview) -> memoryview:
        unpacker, content = zlib.decompressobj(), bytearray()
        for at in range(0, len(packed), 2**14):
            content += unpacker.decompress(packed[at : at + 2**14])
            check_expansion(self._unpacked_bytes + len(content), self._packed_bytes, MAX_MAT_BYTES)
        self._unpacked_bytes += len(content)
        return memoryview(content)


def _flattened(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, list) and value and all(isinstance(entry, dict) for entry in value):
        for number, entry in enumerate(value, start=1):
            yield from _flattened(f"{name}{number}", entry)
    elif isinstance(value, dict):
        for key, entry in value.items():
            yield from _flattened(f"{name}.{key}", entry)
    else:
        yield name, value


def _hdf5_arrays(stream: IO[bytes], size: int, stack: ExitStack) -> dict[str, Any]:
    h5py = library("h5py", "MATLAB 7.3")
    arrays: dict[str, Any] = {}

    def add(path: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and not path.startswith("#") and "MATLAB_empty" not in item.attrs:
            check_expansion(item.nbytes, size, 32 * MAX_MAT_BYTES)
            check_expansion(math.prod(item.chunks or [1]) * item.dtype.itemsize, size, MAX_MAT_BYTES)
            kind, name = bytes(item.attrs.get("MATLAB_class", b"")), path.replace("/", ".")
            # HDF5 lets an array lie in another file, which is not ours to open.
            if item.external or item.is_virtual or not re.fullmatch(rb"double|single|u?int\d+|logical|char", kind):
                arrays[name] = None
            else:
                arrays[name] = item if kind != b"char" else "".join(map(chr, item[:200, :1].ravel()))

    stack.enter_context(h5py.File(stream, "r")).visititems(add)
    return arrays


def _by_length(arrays: dict[str, Any]) -> tuple[list[list[Channel]], list[str]]:
    """Single numbers and texts are no columns, but a text may be the name or unit of one."""
    texts = {path.lower(): value for path, value in arrays.items() if isinstance(value, str)}
    stems = {path: _VALUE_FIELD.sub("", path) for path in arrays}
    last_words = Counter(stem.rpartition(".")[2] for stem in stems.values())
    by_length: dict[int, list[Channel]] = defaultdict(list)
    left = []
    for path, array in arrays.items():
        if isinstance(array, str | int | float):
            continue
        plain = hasattr(array, "nbytes") and not array.dtype.names and array.ndim in (1, 2)
        if not plain or not (array.dtype.kind in "fiubU" or all(isinstance(cell, str) for cell in array)):
            left.append(path)
            continue
        stem, shape = stems[path], array.shape
        last = stem.rpartition(".")[2]
        name = _text_beside(texts, stem, ".label", ".name") or (last if last_words[last] == 1 else stem)
        unit = _text_beside(texts, stem, ".unit", ".units", "_unit", "_units", "unit")
        width = min(shape) if len(shape) == 2 else 1
        for column in range(min(width, MAX_COLUMNS + 1) if max(shape) > 1 else 0):
            title = name if width == 1 else f"{name}_{column + 1}"
            by_length[max(shape)].append(Channel(title, unit, max(shape), partial(_slice, array, column)))
    return list(by_length.values()), left


def _text_beside(texts: dict[str, str], stem: str, *endings: str) -> str:
    return next(filter(None, (texts.get(stem.lower() + ending) for ending in endings)), "")


def _slice(array: Any, column: int, start: int, stop: int) -> Values:
    """Samples run along the longer side."""
    if array.ndim == 1:
        return np.asarray(array[start:stop])
    rows, columns = array.shape
    down = rows > columns or (rows == columns and isinstance(array, np.ndarray))
    return np.asarray(array[start:stop, column] if down else array[column, start:stop])
