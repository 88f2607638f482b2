"""Formulas that GOST 21354-87 and ISO 6336 have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from math import cos, pi, sqrt, tan

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.gear import Gear
from gearlife.mechanics.gears.geometry import Mesh

STEEL_POISSON_RATIO = 0.3
ONE_PERCENT_SD = 2.326


def contact_modulus_mpa(elastic_modulus_mpa: float) -> float:
    """E* for two gears of the same steel."""
    return elastic_modulus_mpa / (2 * (1 - STEEL_POISSON_RATIO**2))


def zone_factor(mesh: Mesh) -> float:
    """Z_H."""
    return sqrt(2 * cos(mesh.base_helix_angle) / tan(mesh.working_pressure_angle)) / cos(mesh.transverse_pressure_angle)


def contact_ratio_factor(mesh: Mesh) -> float:
    """Z_eps."""
    eps_alpha, eps_beta = mesh.transverse_contact_ratio, min(mesh.overlap_ratio, 1)
    return sqrt((4 - eps_alpha) * (1 - eps_beta) / 3 + eps_beta / eps_alpha)


def pitch_pressure_mpa(mesh: Mesh, z_e: float, force_n: Array) -> Array:
    """Z_E Z_H Z_eps sqrt(F (u + 1) / (b d1 u)), where F is the tangential force times its load factors."""
    section_mm2 = mesh.face_width_mm * mesh.gears.pinion.reference_diameter_mm * mesh.ratio / (mesh.ratio + mesh.sign)
    return z_e * zone_factor(mesh) * contact_ratio_factor(mesh) * np.sqrt(force_n / section_mm2)


def mesh_stiffness(mesh: Mesh, single_stiffness: Values) -> Array:
    """c_gamma from c', both in N/(mm um)."""
    return np.asarray(single_stiffness * (0.75 * mesh.transverse_contact_ratio + 0.25))


@dataclass(frozen=True)
class RunningIn:
    """How far one flank wears in. `soft_limit_mpa` is sigma_Hlim of a through-hardened flank, and None of any other."""

    soft_limit_mpa: Array | None
    speed_m_s: Array

    def profile_um(self, deviation_um: Values) -> Array:
        """y_alpha."""
        if self.soft_limit_mpa is None:
            return np.asarray(np.minimum(0.075 * deviation_um, 3))
        largest_um = np.where(self.speed_m_s <= 5, np.inf, np.where(self.speed_m_s <= 10, 80, 40))
        return np.asarray(160 / self.soft_limit_mpa * np.minimum(deviation_um, largest_um))

    def lead_um(self, misalignment_um: Array) -> Array:
        """ISO's y_beta."""
        if self.soft_limit_mpa is None:
            return np.minimum(0.15 * misalignment_um, 6)
        return np.minimum(2 * self.profile_um(misalignment_um), misalignment_um)


def running_in_of(gears: Pair[Gear], contact_limits_mpa: Pair[Array], speed_m_s: Array) -> Pair[RunningIn]:
    return Pair(
        *(
            RunningIn(limit_mpa if gear.is_through_hardened else None, speed_m_s)
            for gear, limit_mpa in zip(gears, contact_limits_mpa, strict=True)
        )
    )


def mean_running_in_um(flanks: Pair[RunningIn], allowance_um: Callable[[RunningIn], Array]) -> Array:
    """Of both flanks. Two hard ones are alike, which saves a pass over the sampled gearboxes."""
    if all(flank.soft_limit_mpa is None for flank in flanks):
        return allowance_um(flanks.pinion)
    return (allowance_um(flanks.pinion) + allowance_um(flanks.wheel)) / 2


def running_in_relief_um(contact_limit_mpa: Values) -> Array:
    """C_a: the tip relief that running in produces."""
    return np.asarray(1.5 + (contact_limit_mpa / 97 - 18.45) ** 2 / 18)


def deviation_excitation(eps_gamma: float, b_p: Values, b_f: Values) -> Array:
    """C_v1 B_p + C_v2 B_f: what pitch and profile deviations add to K_v, up to and in the main resonance."""
    c_2 = 0.34 if eps_gamma <= 2 else 0.57 / (eps_gamma - 0.3)
    return np.asarray(0.32 * b_p + c_2 * b_f)


def resonant_dynamic_factor(eps_gamma: float, b_p: Values, b_f: Values, b_k: Values) -> Array:
    """K_v in the main resonance zone."""
    c_4 = 0.90 if eps_gamma <= 2 else (0.57 - 0.05 * eps_gamma) / (eps_gamma - 1.44)
    return np.asarray(1 + deviation_excitation(eps_gamma, b_p, b_f) + c_4 * b_k)


def supercritical_dynamic_factor(eps_gamma: float, b_p: Values, b_f: Values, c_7: float) -> Array:
    """K_v at 1.5 times the resonance speed and above."""
    c_6 = 0.47 if eps_gamma <= 2 else 0.12 / (eps_gamma - 1.74)
    return np.asarray(0.47 * b_p + c_6 * b_f + c_7)


def dynamic_factor_past_subcritical(resonance_ratio: Array, resonant: Array, supercritical: Array) -> Array:
    """K_v: the resonant value up to N = 1.15, the supercritical one from 1.5, and linear between; at least 1."""
    resonant_part = np.clip((1.5 - resonance_ratio) / 0.35, 0, 1)
    return np.maximum(supercritical + (resonant - supercritical) * resonant_part, 1)


def transverse_load_factor(eps_gamma: float, pitch_error_over_deflection: Array, cap: float) -> Array:
    """K_Halpha or K_Falpha, from c_gamma (f_pb - y_alpha) / (load per unit width)."""
    a = 0.4 * pitch_error_over_deflection
    factor = eps_gamma / 2 * (0.9 + a) if eps_gamma <= 2 else 0.9 + a * sqrt(2 * (eps_gamma - 1) / eps_gamma)
    return np.maximum(np.minimum(factor, cap), 1)


def root_face_load_exponent(width_over_height: float) -> float:
    """N_F of K_Fbeta = K_Hbeta^N_F."""
    return width_over_height**2 / (width_over_height**2 + width_over_height + 1)


def elasticity_factor(contact_modulus: float) -> float:
    """Z_E, in sqrt(MPa)."""
    return sqrt(contact_modulus / pi)


def fixed_or(fixed: float | None, computed: Values) -> Array:
    """The case's own value for a factor or a limit, where it gives one."""
    return np.atleast_1d(np.asarray(computed if fixed is None else fixed, dtype=float))
