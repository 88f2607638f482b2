"""Partial sums: all that is kept of a chunk's units. They add up, so memory does not grow with the sample."""

import io
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Literal, TypeAlias, cast

import numpy as np

from gearlife.arrays import Array
from gearlife.case.analysis import MethodName
from gearlife.estimator.histogram import Histogram

Role: TypeAlias = Literal["pilot", "main", "damage_check", "interference_check"]
CHECKS: dict[Role, MethodName] = {"damage_check": "damage", "interference_check": "interference"}
"""The roles that sample by the method which the case does not use."""


@dataclass(frozen=True)
class Detail:
    """Sums for densities and depth profiles, at the required life. A long job takes them from its first units only.

    `histograms` has ln(stress), ln(median strength) and the margin without material scatter, for each mode in turn.
    `by_depth` has a row for each deep contact mode: a sum for each depth, and last the same units' sum for any depth.
    """

    histograms: tuple[Histogram, ...]
    by_depth: Array

    def __add__(self, other: "Detail") -> "Detail":
        pairs = zip(self.histograms, other.histograms, strict=True)
        return Detail(tuple(mine + theirs for mine, theirs in pairs), self.by_depth + other.by_depth)

    def of_mode(self, index: int) -> tuple[Histogram, ...]:
        return self.histograms[3 * index : 3 * index + 3]


@dataclass(frozen=True)
class Sums:
    """Weighted sums of unit probabilities, with a row for each mode; all but `first` end with one for the system.

    `surviving` is by time. `weights` is each replicate's sum of weights, and `units` the plain number of them.
    """

    by_replicate: Array
    surviving: Array
    first: Array
    counted: Array
    largest: Array
    weights: Array
    units: Array
    clipped: Array

    def __add__(self, other: "Sums") -> "Sums":
        added = {name: mine + getattr(other, name) for name, mine in vars(self).items()}
        return Sums(**{**added, "largest": np.maximum(self.largest, other.largest)})


@dataclass(frozen=True)
class Partial:
    """The sums of one or more chunks of one role."""

    role: Role
    sums: Sums
    detail: Detail | None

    def __add__(self, other: "Partial") -> "Partial":
        detail = self.detail + other.detail if self.detail and other.detail else self.detail or other.detail
        return Partial(self.role, self.sums + other.sums, detail)

    @property
    def units(self) -> int:
        return int(self.sums.units)

    @property
    def failure_probability(self) -> float:
        """Of the system."""
        return float(self.mean(self.sums.by_replicate[-1].sum()))

    @property
    def clipped_share(self) -> float:
        return float(self.mean(self.sums.clipped))

    def mean(self, sums: Array) -> Array:
        """The probabilities that some of `self.sums` stand for."""
        return np.asarray(np.minimum(sums / self.sums.weights.sum(), 1))

    def to_bytes(self) -> bytes:
        """Exact, and free of pickles. Only the same version of gearlife may read it back."""
        arrays = {"role": np.array(self.role), **vars(self.sums)}
        if self.detail:
            histograms = self.detail.histograms
            arrays["by_depth"] = self.detail.by_depth
            arrays["firsts"] = np.array([histogram.first for histogram in histograms])
            arrays["ends"] = np.cumsum([len(histogram.counts) for histogram in histograms])
            arrays["counts"] = np.concatenate([histogram.counts for histogram in histograms])
        buffer = io.BytesIO()
        np.savez(buffer, allow_pickle=False, **arrays)
        return buffer.getvalue()

    @staticmethod
    def from_bytes(data: bytes) -> "Partial":
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            detail = None
            if "by_depth" in arrays:
                counts = np.split(arrays["counts"], arrays["ends"][:-1])
                detail = Detail(tuple(map(Histogram, arrays["firsts"].tolist(), counts)), arrays["by_depth"])
            sums = Sums(*(arrays[field.name] for field in fields(Sums)))
            return Partial(cast(Role, arrays["role"].item()), sums, detail)


def by_role(partials: Iterable[Partial]) -> dict[Role, Partial]:
    """Adds from left to right, so that adding as they come gives the very same bits."""
    totals: dict[Role, Partial] = {}
    for partial in partials:
        totals[partial.role] = totals[partial.role] + partial if partial.role in totals else partial
    return totals
