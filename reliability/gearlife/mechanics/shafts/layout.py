"""A shaft file's layout under load. Where a direction is not stated, each figure is the largest that it can be."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import atan, cos, radians, tan

import numpy as np

from gearlife.arrays import Array
from gearlife.case.shaft import SAME_PLACE_MM, ShaftLayout
from gearlife.mechanics.shafts.beam import Beam, PointLoad, Vectors
from gearlife.mechanics.shafts.gear_loads import Neighbour, SeatedGear, tilt
from gearlife.mechanics.shafts.unstated import Unstated, largest
from gearlife.result.shaft import BearingLoad, GearLoad


@dataclass(frozen=True)
class LayoutLoads:
    """The moments at some places, and the loads on gears and bearings. `open_keys` would change them if stated."""

    bending_nm: Array
    torque_nm: Array
    gears: list[GearLoad]
    bearings: list[BearingLoad]
    open_keys: list[str]


def landmarks(layout: ShaftLayout) -> list[tuple[str, float]]:
    """The gears, bearings and shoulders, from left to right. The nominal stress is highest at one of them."""
    places = [(f"gear {number}", gear.position_mm) for number, gear in enumerate(layout.gears, start=1)]
    places += [(f"bearing {number}", each.position_mm) for number, each in enumerate(layout.bearings, start=1)]
    ends_mm = accumulate(step.length_mm for step in layout.steps)
    for (left, right), end_mm in zip(pairwise(layout.steps), ends_mm, strict=False):
        places.append((f"shoulder {left.diameter_mm:g}/{right.diameter_mm:g}", round(end_mm, 9)))
    return sorted(places, key=lambda place: place[1])


def layout_loads(layout: ShaftLayout, places_mm: Array) -> LayoutLoads:
    beam, unstated = Beam(layout), Unstated()
    gears = _seated_gears(layout, unstated)
    neighbours = _neighbours(layout, gears)

    def size_under_all_gears(effect: Callable[[PointLoad], Vectors]) -> Array:
        total = effect(gears[0].load)
        if other := neighbours[0]:
            total = total + unstated.turned(other.key, other.angle_deg, effect(other.gear.load), total)
        return np.abs(total)

    # The moment of a thrust makes a jump at its gear, and the section there must bear the higher side.
    bending_n_mm = np.maximum(
        size_under_all_gears(lambda load: beam.bending_n_mm(load, np.nextafter(places_mm, -np.inf))),
        size_under_all_gears(lambda load: beam.bending_n_mm(load, np.nextafter(places_mm, np.inf))),
    )
    torque_nm = layout.torque_nm * _carries_torque(layout, places_mm, unstated)
    reactions_n = size_under_all_gears(beam.reactions_n)
    tilts_mrad = [1000 * np.abs(tilt(beam, *pair, unstated)) for pair in zip(gears, neighbours, strict=True)]
    # Beyond the last load, the moments cancel only to rounding.
    bending_nm = np.round(bending_n_mm / 1000 / layout.torque_nm, 12) * layout.torque_nm
    return LayoutLoads(
        largest(bending_nm),
        largest(torque_nm),
        [_gear_load(gear, tilt_mrad) for gear, tilt_mrad in zip(gears, tilts_mrad, strict=True)],
        [
            BearingLoad(position_mm=bearing.position_mm, radial_force_n=force_n)
            for bearing, force_n in zip(layout.bearings, largest(reactions_n), strict=True)
        ],
        unstated.that_move(bending_nm, torque_nm, reactions_n, *tilts_mrad),
    )


def _seated_gears(layout: ShaftLayout, unstated: Unstated) -> list[SeatedGear]:
    first, last = layout.gears[0], layout.gears[-1]
    if first.role is None and last.role is not None:
        first_is_driven = unstated.sign("gears.2.role", last.role, "driving")
    else:
        first_is_driven = unstated.sign("gears.1.role", first.role, "driven")
    torque_nm = layout.torque_nm * unstated.sign("rotation", layout.rotation, "clockwise") * first_is_driven
    return [
        SeatedGear(
            gear.position_mm,
            gear.pitch_diameter_mm / 2,
            atan(tan(radians(gear.pressure_angle_deg)) / cos(radians(gear.helix_angle_deg))),
            radians(gear.helix_angle_deg),
            torque_nm if number == 1 else -torque_nm,
            unstated.sign(f"gears.{number}.hand", gear.hand, "right"),
        )
        for number, gear in enumerate(layout.gears, start=1)
    ]


def _neighbours(layout: ShaftLayout, gears: list[SeatedGear]) -> list[Neighbour | None]:
    if len(gears) == 1:
        return [None]
    first_deg, second_deg = (gear.mate_angle_deg for gear in layout.gears)
    if first_deg is None or second_deg is None:
        key = "mate_angle_deg of both gears"
        return [Neighbour(gears[1], None, key), Neighbour(gears[0], None, key)]
    return [Neighbour(gears[1], second_deg - first_deg, ""), Neighbour(gears[0], first_deg - second_deg, "")]


def _carries_torque(layout: ShaftLayout, places_mm: Array, unstated: Unstated) -> Array:
    first_mm, last_mm = layout.gears[0].position_mm, layout.gears[-1].position_mm
    if len(layout.gears) == 2:
        inside_mm = abs(last_mm - first_mm) / 2 - np.abs(places_mm - (first_mm + last_mm) / 2)
    else:
        inside_mm = unstated.sign("coupling", layout.coupling, "right") * (places_mm - first_mm)
    return np.asarray(inside_mm >= -SAME_PLACE_MM, float)


def _gear_load(gear: SeatedGear, tilt_mrad: Array) -> GearLoad:
    return GearLoad(
        position_mm=gear.position_mm,
        tangential_force_n=np.abs(gear.tangential_force_n).max(),
        radial_force_n=gear.radial_force_n.max(),
        axial_force_n=np.abs(gear.axial_force_n).max(),
        tilt_mrad=tilt_mrad.max(),
    )
