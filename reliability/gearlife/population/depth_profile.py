"""Deep contact against depth, at the rating's load."""

from dataclasses import dataclass

import numpy as np

from gearlife.arrays import Array
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.mechanics.standards.interface import Check
from gearlife.population.checks import contact_of
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.parts import MeshModel, Mode

PROFILE_DEPTHS = 30


@dataclass(frozen=True)
class RatedDepths:
    """The mean unit over depth. One of the depths is `critical_mm`, where its safety factor is least."""

    depth_mm: Array
    hardness_hv: Array
    stress_mpa: Array
    strength_mpa: Array
    critical_mm: float


def depth_of_interest_mm(contact: LineContact, layer: Layer) -> float:
    """Past the end of the case and the peak of the stress, but not past the middle of the tooth."""
    end_mm = max(profile_of(layer).end_depth_mm.item(), layer.total_depth_mm.item())
    return float(min(max(1.4 * end_mm, 3 * contact.half_width_mm.item()), contact.deepest_mm))


def rated_depths(gearbox: Gearbox, unit: Units, mode: Mode, mesh: MeshModel, check: Check) -> RatedDepths:
    layer, method, contact = (
        unit.layers[mode.part],
        mode.part.deep_contact,
        contact_of(mesh, mode.part, check.stress_mpa),
    )
    assert method is not None
    profile = profile_of(layer)
    end_mm = depth_of_interest_mm(contact, layer)

    # Both grids are densest near the surface, where the stress changes fastest.
    fine_mm = end_mm * np.linspace(0, 1, 600) ** 2
    stress_mpa, limit_mpa = method.at_depth(contact, layer, fine_mm)
    critical_mm = float(fine_mm[np.argmax(stress_mpa / limit_mpa)])
    depth_mm = end_mm * np.linspace(0, 1, PROFILE_DEPTHS) ** 1.6
    depth_mm[np.argmin(np.abs(depth_mm - critical_mm))] = critical_mm

    stress_mpa, limit_mpa = method.at_depth(contact, layer, depth_mm)
    life_factor = check.life_factor(mode.cycles_per_hour * gearbox.case.life_hours)
    return RatedDepths(depth_mm, profile.hardness_hv(depth_mm), stress_mpa, limit_mpa * life_factor, critical_mm)


def margin_over_least(units: Units, mode: Mode, mesh: MeshModel, pressure_mpa: Array, depth_mm: Array) -> Array:
    """(depths, units): how much more margin each depth has than the unit's worst."""
    layer, method, contact = units.layers[mode.part], mode.part.deep_contact, contact_of(mesh, mode.part, pressure_mpa)
    assert method is not None
    safety = []
    for depth in depth_mm[:, None]:
        stress_mpa, limit_mpa = method.at_depth(contact, layer, depth)
        safety.append(limit_mpa / stress_mpa)
    margins = np.log(safety)
    return np.asarray(margins - margins.min(axis=0))
