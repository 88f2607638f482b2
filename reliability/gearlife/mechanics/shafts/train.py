"""The shafts of a whole gearbox, and the misalignment that they give each stage.

It is positive where it moves the load to the end of the pinion at which its torque enters or leaves. The pinion's own
twist does that too, and the standards count the twist and the sag within the face themselves.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan, cos, tan

import numpy as np

from gearlife.arrays import Array, Pair
from gearlife.case.shaft import ShaftBody, StageShafts
from gearlife.case.stage import Stage
from gearlife.errors import InputError, under_key
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.shafts.beam import Beam
from gearlife.mechanics.shafts.gear_loads import Neighbour, SeatedGear, tilt
from gearlife.mechanics.shafts.unstated import Unstated

_FIRST_STAGE_KEYS = ("pinion_shaft", "pinion_rotation", "driver")
_BOTH_FLANKS = "both flanks"
_KILONEWTON_METRE = 1000.0


@dataclass(frozen=True)
class MisalignmentRange:
    """Misalignment for 1 kN m on the pinion, over every arrangement that the case leaves open.

    `open_keys` would narrow it. `flanks_differ` says that a load on both flanks has widened it.
    """

    least_um: float
    most_um: float
    open_keys: list[str]
    flanks_differ: bool
    has_rigid_bearing: bool


class Train:
    """Making one raises an `InputError` where the stages' shafts do not fit together."""

    def __init__(self, stages: Sequence[Stage], meshes: Sequence[Mesh]) -> None:
        self._meshes = meshes
        self._stages: list[StageShafts] = []
        self._bodies: list[ShaftBody] = []
        for index, stage in enumerate(stages):
            with under_key(_key(index)):
                self._add(stage.misalignment.shafts, is_last=index == len(stages) - 1)

    def _add(self, shafts: StageShafts | None, is_last: bool) -> None:
        if shafts is None:
            raise InputError("is missing; stages load each other's shafts, so give shafts for all of them or for none")
        index = len(self._stages)
        if index == 0:
            if shafts.pinion_shaft is None:
                raise InputError("is missing; add it", "pinion_shaft")
            if shafts.turn_deg is not None:
                raise InputError("has no stage before it to turn from; give it from the second stage on", "turn_deg")
            self._bodies.append(shafts.pinion_shaft)
        else:
            self._refuse_unless_it_follows(shafts, index)
        if shafts.wheel_shaft.coupling is not None and not is_last:
            raise InputError("has no place here: this shaft carries the next pinion; remove it", "wheel_shaft.coupling")
        self._stages.append(shafts)
        self._bodies.append(shafts.wheel_shaft)
        for gear, name in enumerate(Pair._fields):
            self._bodies[index + gear].refuse_unless_it_fits(
                self._position_mm(index, gear), 2 * self._radius_mm(index, gear), f"{name}_position_mm"
            )

    def _refuse_unless_it_follows(self, shafts: StageShafts, index: int) -> None:
        for key in _FIRST_STAGE_KEYS:
            if getattr(shafts, key) is not None:
                raise InputError(
                    f"follows from stage {index}, whose wheel_shaft carries this pinion; give it in stage 1 only", key
                )
        faces_mm = self._meshes[index - 1].gears.wheel.face_width_mm + self._meshes[index].gears.pinion.face_width_mm
        if abs(shafts.pinion_position_mm - self._position_mm(index - 1, 1)) < faces_mm / 2 - 1e-6:
            raise InputError(
                f"overlaps the wheel of stage {index} on their shaft; the middles of their faces must be at least "
                f"{faces_mm / 2:g} mm apart",
                "pinion_position_mm",
            )

    def misalignment(self, index: int, both_flanks: bool) -> MisalignmentRange:
        """Of the stage at `index`, from both its shafts and every gear on them."""
        unstated, first = Unstated(), self._stages[0]
        if both_flanks:
            sense = unstated.sign(_BOTH_FLANKS, None, "")
        else:
            sense = unstated.sign(_key(0, "pinion_rotation"), first.pinion_rotation, "clockwise")
            sense = sense * unstated.sign(_key(0, "driver"), first.driver, "wheel")
        # A mesh twists both its gears the same way, and the two gears of a shaft balance each other.
        on_pinion_nm = _KILONEWTON_METRE * sense * (-1) ** index
        on_wheel_nm = on_pinion_nm * self._meshes[index].ratio

        before = after = None
        if index > 0:
            before = self._neighbour(self._seated(index - 1, 1, -on_pinion_nm, unstated), index, way=-1)
        if index + 1 < len(self._stages):
            after = self._neighbour(self._seated(index + 1, 0, -on_wheel_nm, unstated), index + 1, way=1)
        pinion, wheel = self._seated(index, 0, on_pinion_nm, unstated), self._seated(index, 1, on_wheel_nm, unstated)
        bodies = self._bodies[index : index + 2]
        opens_right = tilt(Beam(bodies[0]), pinion, before, unstated) + tilt(Beam(bodies[1]), wheel, after, unstated)

        if before is None:
            torque_at_left = unstated.sign(_key(0, "pinion_shaft.coupling"), bodies[0].coupling, "left")
        else:
            torque_at_left = np.sign([pinion.position_mm - before.gear.position_mm])
        um = 1000 * self._meshes[index].face_width_mm * opens_right * torque_at_left
        keys = unstated.that_move(um)
        return MisalignmentRange(
            float(um.min()),
            float(um.max()),
            sorted(key for key in keys if key != _BOTH_FLANKS),
            flanks_differ=_BOTH_FLANKS in keys,
            has_rigid_bearing=any(each.stiffness_n_um is None for body in bodies for each in body.bearings),
        )

    def _neighbour(self, gear: SeatedGear, later_index: int, way: int) -> Neighbour:
        """With the axes in a row, the mates of a shaft's two gears are on opposite sides of it."""
        turn_deg = self._stages[later_index].turn_deg
        return Neighbour(gear, None if turn_deg is None else 180 + way * turn_deg, _key(later_index, "turn_deg"))

    def _seated(self, index: int, gear: int, torque_nm: Array, unstated: Unstated) -> SeatedGear:
        mesh, radius_mm = self._meshes[index], self._radius_mm(index, gear)
        helix_angle = atan(tan(mesh.helix_angle) * 2 * radius_mm / mesh.gears[gear].reference_diameter_mm)
        hand = unstated.sign(_key(index, "pinion_hand"), self._stages[index].pinion_hand, "right") * (-1) ** gear
        position_mm = self._position_mm(index, gear)
        return SeatedGear(position_mm, radius_mm, mesh.working_pressure_angle, helix_angle, torque_nm, hand)

    def _position_mm(self, index: int, gear: int) -> float:
        return (self._stages[index].pinion_position_mm, self._stages[index].wheel_position_mm)[gear]

    def _radius_mm(self, index: int, gear: int) -> float:
        mesh = self._meshes[index]
        return mesh.gears[gear].base_diameter_mm / (2 * cos(mesh.working_pressure_angle))


def _key(index: int, name: str = "") -> str:
    return f"stages.{index + 1}.misalignment.shafts.{name}".rstrip(".")
