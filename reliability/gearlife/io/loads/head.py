"""The first rows of a load file, by which its columns are judged."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from gearlife.arrays import Array
from gearlife.errors import InputError
from gearlife.io.loads.source import Column


class Head:
    """Gives each column's first values. `rows` keeps those of one machine."""

    def __init__(self, preview: Callable[[Column], Array], rows: NDArray[np.bool_] | None = None) -> None:
        self._preview = preview
        self._rows = rows
        self._seen: dict[tuple[int, str, bool], Array | InputError] = {}

    def of_rows(self, rows: NDArray[np.bool_]) -> "Head":
        return Head(self.values, rows) if rows.any() else self

    def values(self, column: Column) -> Array:
        if column.key not in self._seen:
            try:
                values = self._preview(column)
                self._seen[column.key] = values if self._rows is None else values[self._rows]
            except InputError as error:
                self._seen[column.key] = error
        found = self._seen[column.key]
        if isinstance(found, InputError):
            raise found.with_traceback(None)
        return found

    def numbers(self, *columns: Column) -> Array:
        """The rows in which all these columns have a value. A column with a garbled cell has none."""
        try:
            values = np.array([self.values(column) for column in columns])
        except InputError:
            return np.empty((len(columns), 0))
        return values[:, (np.abs(values) < 1e30).all(axis=0)]
