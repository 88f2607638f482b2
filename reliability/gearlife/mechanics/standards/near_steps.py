"""Warnings where an input lies beside a step in a standard. Messages continue the words "Stage 1: ".

A size that is written as the very end of a range belongs to that range, and gets no warning: drawings are full of them.
"""

from collections.abc import Iterator, Sequence

from gearlife.mechanics.gears.geometry import Mesh
from gearlife.result.codes import Code
from gearlife.result.parts import Note

NEAR_SIZE = 0.002
"""Tables have many ranges, so a wider margin would warn of many ordinary gears."""


def step_note(words: str) -> Note:
    return Note(
        code=Code.NEAR_STEP,
        message=f"{words} A very small change can therefore change the answer greatly: compare both sides of the step.",
    )


def end_just_below(value: float, ends: Sequence[float], margin: float) -> float | None:
    """The end of a range that the value has only just passed."""
    return next((end for end in ends if end < value <= end * (1 + margin)), None)


def size_range_warnings(
    mesh: Mesh, tables: str, modules_mm: Sequence[float], diameters_mm: Sequence[float], widths_mm: Sequence[float]
) -> Iterator[Note]:
    """The sequences are the upper ends of the tables' ranges."""
    sizes = [("the module", mesh.module_mm, modules_mm)]
    for name, gear in zip(mesh.names, mesh.gears, strict=True):
        sizes.append((f"the {name}'s reference diameter", gear.reference_diameter_mm, diameters_mm))
        sizes.append((f"the {name}'s face width", gear.face_width_mm, widths_mm))
    for words, size_mm, ends_mm in sizes:
        if end_mm := end_just_below(size_mm, ends_mm, NEAR_SIZE):
            yield step_note(f"{words} is {size_mm:.6g} mm, and {tables} allow larger errors above {end_mm:g} mm.")
