"""The dynamic factor K_v (ISO 6336-1, clause 6, method B)."""

from math import pi, sin

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.gear import Gear
from gearlife.mechanics.gears.geometry import GearShape, Mesh
from gearlife.mechanics.standards import formulas
from gearlife.mechanics.standards.interface import LONE_PAIR, MeshSetting
from gearlife.mechanics.standards.tooth_root import STIFF_RING_MODULES

STEEL_DENSITY_KG_MM3 = 7.83e-6
SUPERCRITICAL_RATIO = 1.5
COARSEST_GRADE_WITH_RELIEF = 5  # for coarser ones B_k = 1


def reduced_mass_kg_mm(mesh: Mesh, gears: Pair[Gear], setting: MeshSetting = LONE_PAIR) -> float:
    """m_red: for each mm of face width, on the line of action. A sun or a turning ring serves all the planets."""
    if setting.kind == "idler":
        first, idler, last = (_mass_kg_mm(shape, gear, mesh.module_mm) for shape, gear in setting.train)
        return 2 / (1 / first + 2 / idler + 1 / last)
    m_1, m_2 = (_mass_kg_mm(shape, gear, mesh.module_mm) for shape, gear in zip(mesh.gears, gears, strict=True))
    if setting.kind == "planet_ring":
        return m_1 * m_2 / (setting.planets * m_1 + m_2) if setting.ring_turns else m_1
    return m_1 * m_2 / (m_1 + setting.planets * m_2)


def _mass_kg_mm(shape: GearShape, gear: Gear, module_mm: float) -> float:
    mean_mm = (shape.tip_diameter_mm + shape.root_diameter_mm) / 2
    solid_mm = STIFF_RING_MODULES * module_mm if shape.is_internal else shape.root_diameter_mm / 2
    back_mm = shape.root_diameter_mm - shape.sign * 2 * (gear.rim_thickness_mm or solid_mm)
    return pi / 8 * STEEL_DENSITY_KG_MM3 * abs(mean_mm**4 - back_mm**4) / shape.base_diameter_mm**2


def resonance_speed_rpm(pinion_teeth: int, c_gamma: Array, reduced_mass: float) -> Array:
    """n_E1."""
    return 30_000 / (pi * pinion_teeth) * np.sqrt(c_gamma / reduced_mass)


def resonance_onset(load_fullness: Array) -> Array:
    """N_S: the resonance ratio at which the subcritical zone ends."""
    return 0.5 + 0.35 * np.sqrt(load_fullness)


def dynamic_factor(eps_gamma: float, ratio: Array, onset: Array, b_p: Array, b_f: Array, b_k: Values) -> Array:
    """K_v at the resonance ratio N, in whichever zone that lies."""
    c_3 = 0.23 if eps_gamma <= 2 else 0.096 / (eps_gamma - 1.56)
    subcritical = 1 + ratio * (formulas.deviation_excitation(eps_gamma, b_p, b_f) + c_3 * b_k)
    is_subcritical = ratio <= onset
    if is_subcritical.all():
        return subcritical
    c_7 = 0.875 + 0.125 * sin(pi * (min(max(eps_gamma, 1.5), 2.5) - 2))
    faster = formulas.dynamic_factor_past_subcritical(
        ratio,
        formulas.resonant_dynamic_factor(eps_gamma, b_p, b_f, b_k),
        formulas.supercritical_dynamic_factor(eps_gamma, b_p, b_f, c_7),
    )
    return np.where(is_subcritical, subcritical, faster)
