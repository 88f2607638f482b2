"""The three field cases of the paper whose method gearlife follows (doi:10.17816/0321-4443-625954)."""

from validation.printed import MISSED, printed_rows
from validation.row import Row

SOURCE = "Lebedev, Syzrantsev 2024"
RELIABILITIES = {
    "top drive of a drilling rig, wheel tooth breakage": 0.85013,
    "travel reducer of an EKG-5A excavator, pinion pitting": 0.85525,
    "tractor gearbox, pinion deep contact": 0.725,
    "tractor gearbox, wheel deep contact": 0.8166,
}


def rows() -> list[Row]:
    remark = "The paper gives no geometry, torque or hardness, so we have no figure."
    figures = [(f"reliability: {name}", str(value), None, MISSED, remark) for name, value in RELIABILITIES.items()]
    return printed_rows("Field cases", SOURCE, figures)
