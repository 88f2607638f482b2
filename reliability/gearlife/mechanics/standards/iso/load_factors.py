"""The load factors of ISO 6336-1, each from those before it: K_v, then K_beta, then K_alpha."""

from dataclasses import dataclass
from math import cos

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.standards import formulas
from gearlife.mechanics.standards.formulas import fixed_or
from gearlife.mechanics.standards.interface import Duty, MeshSetting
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


@dataclass(frozen=True)
class _State:
    """What comes before K_v. The errors are those that running in leaves."""

    load_n_mm: Array
    single_stiffness: Array
    c_gamma: Array
    resonance_ratio: Array
    resonance_onset: Array
    flanks: Pair[formulas.RunningIn]
    pitch_error_um: Array
    form_error_um: Array


class LoadModel:
    """What the load factors need of a stage, worked out once."""

    def __init__(self, stage: Stage, mesh: Mesh, tolerances: Pair[IsoTolerances], setting: MeshSetting) -> None:
        self._stage, self._mesh = stage, mesh
        self.slope_tolerances_um = tolerances.map(lambda each: each.helix_slope_um)
        self._base_pitch_um = max(each.pitch_um for each in tolerances) * cos(mesh.transverse_pressure_angle)
        self._form_um = max(each.profile_form_um for each in tolerances)
        self._deflection_um_mm_n = face_load.own_deflection_um_mm_n(mesh, setting)
        self._single_stiffness = stiffness.single_stiffness(mesh, stage.gears)
        self._reduced_mass = dynamics.reduced_mass_kg_mm(mesh, stage.gears, setting)
        self._root_exponent = face_load.root_exponent(mesh)
        eps_alpha, eps_gamma = mesh.transverse_contact_ratio, mesh.total_contact_ratio
        self._k_h_alpha_cap = eps_gamma / (eps_alpha * formulas.contact_ratio_factor(mesh) ** 2)
        self._k_f_alpha_cap = eps_gamma / (0.25 * eps_alpha + 0.75)

    def under(self, duty: Duty, contact_limits_mpa: Pair[Array]) -> Loading:
        fixed, eps_gamma = self._stage.factors, self._mesh.total_contact_ratio
        state = self._state(duty, contact_limits_mpa)
        load_n_mm, c_gamma = state.load_n_mm, state.c_gamma
        k_v = fixed_or(fixed.k_v, self._dynamic_factor(state, contact_limits_mpa) if duty.k_v is None else duty.k_v)

        mean_n_mm = load_n_mm * k_v
        modification = self._stage.misalignment.helix_modification
        misalignment_um = face_load.initial_misalignment_um(
            self._deflection_um_mm_n, modification, self.slope_tolerances_um, duty, mean_n_mm
        )
        c_gamma_beta = stiffness.FACE_OVER_TRANSVERSE * c_gamma
        k_h_beta = fixed_or(
            fixed.k_h_beta, face_load.face_load_factor(misalignment_um, state.flanks, c_gamma_beta, mean_n_mm)
        )
        k_f_beta = fixed_or(fixed.k_f_beta, k_h_beta**self._root_exponent)

        error_over_deflection = c_gamma * np.maximum(state.pitch_error_um, state.form_error_um) / (mean_n_mm * k_h_beta)
        # Flank and root share one factor and differ only in its cap, so a fixed K_Halpha holds for the root too.
        k_alpha = formulas.transverse_load_factor(eps_gamma, error_over_deflection, np.inf)
        k_h_alpha = fixed_or(fixed.k_h_alpha, np.minimum(k_alpha, self._k_h_alpha_cap))
        k_f_alpha = fixed_or(fixed.k_f_alpha or fixed.k_h_alpha, np.minimum(k_alpha, self._k_f_alpha_cap))
        ratio, onset = state.resonance_ratio, state.resonance_onset
        return Loading(load_n_mm, ratio, onset, misalignment_um, k_v, k_h_beta, k_f_beta, k_h_alpha, k_f_alpha)

    def dynamic_factor(self, duty: Duty, contact_limits_mpa: Pair[Array]) -> Array:
        """This mesh's own K_v, without the factors that follow it."""
        return self._dynamic_factor(self._state(duty, contact_limits_mpa), contact_limits_mpa)

    def _state(self, duty: Duty, contact_limits_mpa: Pair[Array]) -> _State:
        mesh = self._mesh
        load_n_mm = mesh.tangential_force_n(duty.torque_nm) * duty.application_factor / mesh.face_width_mm
        fullness = stiffness.load_fullness(load_n_mm)
        single = self._single_stiffness * np.sqrt(np.sqrt(fullness))
        c_gamma = formulas.mesh_stiffness(mesh, single)
        ratio = duty.speed_rpm / dynamics.resonance_speed_rpm(mesh.gears.pinion.teeth, c_gamma, self._reduced_mass)
        flanks = formulas.running_in_of(self._stage.gears, contact_limits_mpa, mesh.pitch_speed_m_s(duty.speed_rpm))

        def left_um(error_um: float) -> Array:
            return error_um - formulas.mean_running_in_um(flanks, lambda flank: flank.profile_um(error_um))

        errors_um = left_um(self._base_pitch_um), left_um(self._form_um)
        return _State(load_n_mm, single, c_gamma, ratio, dynamics.resonance_onset(fullness), flanks, *errors_um)

    def _dynamic_factor(self, state: _State, contact_limits_mpa: Pair[Array]) -> Array:
        per_um = state.single_stiffness / state.load_n_mm
        return dynamics.dynamic_factor(
            self._mesh.total_contact_ratio,
            state.resonance_ratio,
            state.resonance_onset,
            b_p=per_um * state.pitch_error_um,
            b_f=per_um * state.form_error_um,
            b_k=self._relief_term(per_um, contact_limits_mpa),
        )

    def _relief_term(self, per_um: Array, contact_limits_mpa: Pair[Array]) -> Values:
        """B_k."""
        if self._stage.accuracy_grade > dynamics.COARSEST_GRADE_WITH_RELIEF:
            return 1.0
        run_in_um = sum(contact_limits_mpa.map(formulas.running_in_relief_um)) / 2
        return np.asarray(np.abs(1 - per_um * np.maximum(tip_relief_um(self._stage), run_in_um)))


def tip_relief_um(stage: Stage) -> float:
    """C_a of the pair. Each gear's relief eases only one end of the path of contact, so the smaller counts."""
    return min(gear.tip_relief_um for gear in stage.gears)
