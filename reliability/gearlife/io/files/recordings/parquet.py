"""Apache Parquet, through pyarrow."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np

from gearlife.io.files.archives import MAX_UNPACKED_FILE_BYTES
from gearlife.io.files.layout import TableOptions
from gearlife.io.files.opening import check_expansion, damage_explained, refuse_sheet, size_of
from gearlife.io.files.recordings.channels import Channel, Values, library, not_read, table_of
from gearlife.io.files.table import Table

MAX_COLUMN_CHUNK_BYTES = 512 * 2**20

_BATCH_ROWS = 2**14


@contextmanager
def open_table(stream: IO[bytes], options: TableOptions) -> Iterator[Table]:
    refuse_sheet(options.sheet)
    arrow, parquet = library("pyarrow", "Parquet"), library("pyarrow.parquet", "Parquet")
    size = size_of(stream)
    with damage_explained("Parquet file"):
        metadata = parquet.read_metadata(stream)
        groups = [metadata.row_group(at) for at in range(metadata.num_row_groups)]
        counts = [group.num_rows for group in groups]
        chunks = [group.column(at).total_uncompressed_size for group in groups for at in range(group.num_columns)]
        # A run of equal values takes no room, so the rows count too.
        check_expansion(max(sum(chunks), 2 * sum(counts)), size, 4 * MAX_UNPACKED_FILE_BYTES)
        check_expansion(max(chunks, default=0), size, MAX_COLUMN_CHUNK_BYTES)
        # As dictionaries, a long text that every row repeats is held once.
        texts = [column.path for column in metadata.schema if column.physical_type == "BYTE_ARRAY"]
        file = parquet.ParquetFile(
            stream, metadata=metadata, read_dictionary=texts, buffer_size=2**16, pre_buffer=False
        )
        nested = [column.name for column in file.schema_arrow if arrow.types.is_nested(column.type)]
        channels = [
            Channel(
                "" if column.name.startswith("__index_level_") else column.name,
                "s" if arrow.types.is_duration(column.type) else _unit(column),
                sum(counts),
                _Column(arrow, file, column.name, counts).read,
            )
            for column in file.schema_arrow
            if column.name not in nested
        ]
    yield table_of(channels, options, "Parquet", not_read(nested, "as their cells hold lists or structures"))


def _unit(column: Any) -> str:
    found = (value for key, value in (column.metadata or {}).items() if key.lower() in (b"unit", b"units"))
    return str(next(found, b"").decode(errors="replace"))


class _Column:
    """Parquet can only be read forward from the start of a row group."""

    def __init__(self, arrow: Any, file: Any, name: str, counts: list[int]) -> None:
        self._arrow, self._file, self._name = arrow, file, name
        self._group_starts = np.cumsum([0, *counts])
        self._batches: Iterator[Any] | None = None
        self._batch: Any = ()
        self._at = 0

    def read(self, start: int, stop: int) -> Values:
        group = int(np.searchsorted(self._group_starts, start, "right")) - 1
        if self._batches is None or not self._group_starts[group] - len(self._batch) <= self._at <= start:
            self._batches, self._batch, self._at = self._from(group), (), int(self._group_starts[group])
        parts = []
        while True:
            if (end := self._at + len(self._batch)) > start:
                parts.append(self._plain(self._batch[max(0, start - self._at) : stop - self._at]))
            if end >= stop:
                return np.concatenate(parts)
            self._at, self._batch = end, next(self._batches)

    def _from(self, first_group: int) -> Iterator[Any]:
        for group in range(first_group, len(self._group_starts) - 1):
            for batch in self._file.iter_batches(_BATCH_ROWS, [group], [self._name], use_threads=False):
                yield batch.column(self._name)

    def _plain(self, array: Any) -> Values:
        types = self._arrow.types
        if types.is_dictionary(array.type):
            used = array.indices.dictionary_encode(null_encoding="encode")
            return self._plain(array.dictionary.take(used.dictionary))[used.indices.to_numpy()]  # type: ignore[no-any-return]
        values: Values = (array.cast("float64") if types.is_decimal(array.type) else array).to_numpy(
            zero_copy_only=False
        )
        return values / np.timedelta64(1, "s") if types.is_duration(array.type) else values
