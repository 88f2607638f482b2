"""The load factors of ISO 6336-1, each from those before it: K_v, then K_beta, then K_alpha."""

from dataclasses import dataclass
from math import cos

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.standards import formulas
from gearlife.mechanics.standards.formulas import fixed_or
from gearlife.mechanics.standards.interface import Duty
from gearlife.mechanics.standards.iso import dynamics, face_load, stiffness
from gearlife.mechanics.standards.iso.tolerances import IsoTolerances


@dataclass(frozen=True)
class Loading:
    """One stage under one duty. `load_n_mm` is F_t K_A / b, and `misalignment_um` is F_betax."""

    load_n_mm: Array
    resonance_ratio: Array
    resonance_onset: Array
    misalignment_um: Array
    k_v: Array
    k_h_beta: Array
    k_f_beta: Array
    k_h_alpha: Array
    k_f_alpha: Array


class LoadModel:
    """What the load factors need of a stage, worked out once."""

    def __init__(self, stage: Stage, mesh: Mesh, tolerances: Pair[IsoTolerances]) -> None:
        self._stage, self._mesh = stage, mesh
        self.slope_tolerances_um = tolerances.map(lambda each: each.helix_slope_um)
        base_pitch_um = max(each.pitch_um for each in tolerances) * cos(mesh.transverse_pressure_angle)
        form_um = max(each.profile_form_um for each in tolerances)
        self._pitch_error_um = base_pitch_um - formulas.running_in_allowance_um(base_pitch_um)
        self._form_error_um = form_um - formulas.running_in_allowance_um(form_um)
        self._single_stiffness = stiffness.single_stiffness(mesh, stage.gears)
        self._reduced_mass = dynamics.reduced_mass_kg_mm(mesh, stage.gears)
        self._root_exponent = face_load.root_exponent(mesh)
        eps_alpha, eps_gamma = mesh.transverse_contact_ratio, mesh.total_contact_ratio
        self._k_h_alpha_cap = eps_gamma / (eps_alpha * formulas.contact_ratio_factor(mesh) ** 2)
        self._k_f_alpha_cap = eps_gamma / (0.25 * eps_alpha + 0.75)

    def under(self, duty: Duty, contact_limits_mpa: Pair[Array]) -> Loading:
        mesh, fixed, eps_gamma = self._mesh, self._stage.factors, self._mesh.total_contact_ratio
        load_n_mm = mesh.tangential_force_n(duty.torque_nm) * duty.application_factor / mesh.face_width_mm
        fullness = stiffness.load_fullness(load_n_mm)
        single = self._single_stiffness * np.sqrt(np.sqrt(fullness))
        c_gamma = formulas.mesh_stiffness(mesh, single)

        ratio = duty.speed_rpm / dynamics.resonance_speed_rpm(mesh.gears.pinion.teeth, c_gamma, self._reduced_mass)
        onset = dynamics.resonance_onset(fullness)
        per_um = single / load_n_mm
        b_p, b_f = per_um * self._pitch_error_um, per_um * self._form_error_um
        b_k = self._relief_term(per_um, contact_limits_mpa)
        k_v = fixed_or(fixed.k_v, dynamics.dynamic_factor(eps_gamma, ratio, onset, b_p, b_f, b_k))

        mean_n_mm = load_n_mm * k_v
        misalignment_um = face_load.initial_misalignment_um(
            mesh, self._stage.misalignment.helix_modification, self.slope_tolerances_um, duty, mean_n_mm
        )
        c_gamma_beta = stiffness.FACE_OVER_TRANSVERSE * c_gamma
        k_h_beta = fixed_or(fixed.k_h_beta, face_load.face_load_factor(misalignment_um, c_gamma_beta, mean_n_mm))
        k_f_beta = fixed_or(fixed.k_f_beta, k_h_beta**self._root_exponent)

        error_over_deflection = c_gamma * max(self._pitch_error_um, self._form_error_um) / (mean_n_mm * k_h_beta)
        # Flank and root share one factor and differ only in its cap, so a fixed K_Halpha holds for the root too.
        k_alpha = formulas.transverse_load_factor(eps_gamma, error_over_deflection, np.inf)
        k_h_alpha = fixed_or(fixed.k_h_alpha, np.minimum(k_alpha, self._k_h_alpha_cap))
        k_f_alpha = fixed_or(fixed.k_f_alpha or fixed.k_h_alpha, np.minimum(k_alpha, self._k_f_alpha_cap))
        return Loading(load_n_mm, ratio, onset, misalignment_um, k_v, k_h_beta, k_f_beta, k_h_alpha, k_f_alpha)

    def _relief_term(self, per_um: Array, contact_limits_mpa: Pair[Array]) -> Values:
        """B_k."""
        if self._stage.accuracy_grade > dynamics.COARSEST_GRADE_WITH_RELIEF:
            return 1.0
        run_in_um = sum(contact_limits_mpa.map(formulas.running_in_relief_um)) / 2
        return np.asarray(np.abs(1 - per_um * np.maximum(tip_relief_um(self._stage), run_in_um)))


def tip_relief_um(stage: Stage) -> float:
    """C_a of the pair. Each gear's relief eases only one end of the path of contact, so the smaller counts."""
    return min(gear.tip_relief_um for gear in stage.gears)
