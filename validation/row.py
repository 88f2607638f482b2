"""One line of the validation table."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """A published figure and ours, which is None where we have no figure at all.

    The relative `tolerance` follows from how precise the source is, never from how close we come. A row that is not
    `reproduced` is an expected failure at that tolerance, and its `remark` says why.
    """

    topic: str
    source: str
    quantity: str
    published: float
    ours: float | None
    tolerance: float
    remark: str = ""
    reproduced: bool = True
