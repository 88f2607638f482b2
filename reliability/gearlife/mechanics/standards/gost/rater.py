"""GOST 21354-87 applied to one stage."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import log

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.model import Case
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.reversal import gost_loss
from gearlife.mechanics.standards import formulas
from gearlife.mechanics.standards.external_only import refuse_internal
from gearlife.mechanics.standards.formulas import fixed_or
from gearlife.mechanics.standards.gost import bending, contact, dynamics, load_sharing, scope
from gearlife.mechanics.standards.gost.tolerances import FINEST_GRADE, tolerances_of
from gearlife.mechanics.standards.interface import LONE_PAIR, Check, Duty, MeshSetting, StageChecks
from gearlife.result.parts import Note


@dataclass(frozen=True)
class LoadFactors:
    """K_A, K_v, K_beta and K_alpha, for the flank or for the root."""

    application: Array
    dynamic: Array
    face: Array
    transverse: Array

    @property
    def product(self) -> Array:
        return self.application * self.dynamic * self.face * self.transverse


class GostRater:
    contact_modulus_mpa = formulas.contact_modulus_mpa(210_000)
    limit_below_median_sd = 0.0

    def __init__(
        self, case: Case, stage: Stage, mesh: Mesh, mean_layers: Pair[Layer], setting: MeshSetting = LONE_PAIR
    ) -> None:
        refuse_internal(mesh, setting, "GOST 21354-87")
        scope.refuse_outside(stage, mesh)
        self._stage, self._mesh = stage, mesh
        self._grade = max(stage.accuracy_grade, FINEST_GRADE)
        self._tolerances = mesh.gears.map(lambda gear: tolerances_of(gear, mesh.module_mm, self._grade))
        self._base_pitch_um = self._tolerances.map(lambda tolerance: tolerance.base_pitch_um)
        self._is_soft = mean_layers.map(contact.is_soft)
        self._z_v = load_sharing.virtual_teeth(mesh)
        self._stiffness = load_sharing.single_stiffness(self._z_v, mesh.gears.map(lambda gear: gear.profile_shift))
        self.mesh_stiffness = float(formulas.mesh_stiffness(mesh, self._stiffness))
        self.lead_tolerances_um = self._tolerances.map(lambda tolerance: tolerance.lead_um)
        self.reversal_loss = stage.gears.map(lambda gear: gost_loss(gear.treatment))
        self.pitting_scatter = stage.gears.map(
            lambda gear: contact.THROUGH_HARDENED_SCATTER if gear.is_through_hardened else contact.SCATTER
        )
        self.bending_scatter = stage.gears.map(
            lambda gear: log(bending.REQUIRED_SAFETY[gear.treatment]) / formulas.ONE_PERCENT_SD
        )

    def dynamic_factor(self, layers: Pair[Layer], duty: Duty) -> None:
        return None

    def check(self, layers: Pair[Layer], duty: Duty) -> StageChecks:
        force_n = self._mesh.tangential_force_n(duty.torque_nm)
        misalignment_um = self._misalignment_um(duty)
        limits_mpa = self._contact_limits_mpa(layers)
        flank, root = self._load_factors(layers, duty, misalignment_um, limits_mpa)
        pressure_mpa = formulas.pitch_pressure_mpa(self._mesh, contact.Z_E_STEEL, force_n * flank.product)
        flank_factors: dict[str, Values] = {
            "k_a": flank.application,
            "k_v": flank.dynamic,
            "k_h_beta": flank.face,
            "k_h_alpha": flank.transverse,
            "misalignment_um": misalignment_um,
            "z_e": contact.Z_E_STEEL,
            "z_h": formulas.zone_factor(self._mesh),
            "z_eps": formulas.contact_ratio_factor(self._mesh),
        }
        root_force_n = force_n * root.product
        return StageChecks(
            pressure_mpa,
            Pair(*(self._pitting(i, layers[i], limits_mpa[i], duty, pressure_mpa, flank_factors) for i in range(2))),
            Pair(*(self._bending(i, layers[i], root_force_n, root) for i in range(2))),
        )

    def assumptions(self, layers: Pair[Layer]) -> Iterable[Note]:
        bending_limits_mpa = Pair(*(self._bending_limit_mpa(i, layers[i]) for i in range(2)))
        yield from scope.assumptions(
            self._stage, self._mesh.names, self._tolerances, self._contact_limits_mpa(layers), bending_limits_mpa
        )
        yield from scope.through_hardened_assumptions(self._mesh.names, layers)

    def warnings(self, layers: Pair[Layer], duty: Duty) -> Iterable[Note]:
        return scope.warnings(self._stage, self._mesh, self._tolerances, layers, duty)

    def _contact_limits_mpa(self, layers: Pair[Layer]) -> Pair[Array]:
        return Pair(
            *(
                fixed_or(gear.contact_limit_mpa, contact.contact_limit_mpa(layer.treatment, layer.surface_hv))
                for gear, layer in zip(self._stage.gears, layers, strict=True)
            )
        )

    def _bending_limit_mpa(self, gear: int, layer: Layer) -> Array:
        given_mpa = self._stage.gears[gear].bending_limit_mpa
        return fixed_or(given_mpa, bending.bending_limit_mpa(layer.treatment, layer.core_hv))

    def _misalignment_um(self, duty: Duty) -> Array:
        """f0_kY."""
        if duty.manufacturing_um is None:
            design_um = load_sharing.design_misalignment_um(self.lead_tolerances_um, any(self._is_soft))
            return np.abs(duty.force_um) + design_um
        return np.abs(duty.force_um + duty.manufacturing_um)

    def _load_factors(
        self, layers: Pair[Layer], duty: Duty, misalignment_um: Array, contact_limits_mpa: Pair[Array]
    ) -> tuple[LoadFactors, LoadFactors]:
        mesh, fixed, k_a = self._mesh, self._stage.factors, duty.application_factor
        load_n_mm = mesh.tangential_force_n(duty.torque_nm) * k_a / mesh.face_width_mm
        speed_m_s = mesh.pitch_speed_m_s(duty.speed_rpm)
        pinion, wheel = formulas.running_in_of(self._stage.gears, contact_limits_mpa, speed_m_s)
        run_in_um = (pinion.profile_um(self._base_pitch_um.pinion) + wheel.profile_um(self._base_pitch_um.wheel)) / 2
        k_hv, k_fv = (
            fixed_or(fixed.k_v, k if duty.k_v is None else duty.k_v)
            for k in self._dynamic_factors(duty, load_n_mm, contact_limits_mpa, run_in_um)
        )

        softer_hv = np.minimum(layers.pinion.surface_hv, layers.wheel.surface_hv)
        k_hw = load_sharing.running_in_factor(softer_hv, speed_m_s)
        if fixed.k_h_beta is None:
            initial = load_sharing.initial_face_load_factor(mesh, self._stiffness, misalignment_um, load_n_mm * k_hv)
        else:
            # The root must see the same concentration that the case fixes for the flank.
            initial = 1 + (fixed.k_h_beta - 1) / k_hw
        k_h_beta = fixed_or(fixed.k_h_beta, 1 + (initial - 1) * k_hw)
        k_f_beta = fixed_or(fixed.k_f_beta, load_sharing.root_face_load_factor(mesh, initial))

        k_h_alpha = load_sharing.contact_transverse_factor(
            mesh, self._stiffness, self._base_pitch_um, run_in_um, load_n_mm * k_hv * k_h_beta, any(self._is_soft)
        )
        k_f_alpha = load_sharing.root_transverse_factor(
            mesh, self._stiffness, self._base_pitch_um, load_n_mm * k_fv * k_f_beta
        )
        return (
            LoadFactors(k_a, k_hv, k_h_beta, fixed_or(fixed.k_h_alpha, k_h_alpha)),
            LoadFactors(k_a, k_fv, k_f_beta, fixed_or(fixed.k_f_alpha, k_f_alpha)),
        )

    def _dynamic_factors(
        self, duty: Duty, load_n_mm: Array, contact_limits_mpa: Pair[Array], run_in_um: Array
    ) -> list[Array]:
        """K_Hv and K_Fv."""
        mesh = self._mesh
        speed_m_s = mesh.pitch_speed_m_s(duty.speed_rpm)
        subcritical = [
            1 + dynamics.dynamic_load_n_mm(mesh, self._grade, delta, speed_m_s) / load_n_mm
            for delta in dynamics.tooth_form_constants(mesh, scope.has_tip_relief(self._stage), any(self._is_soft))
        ]
        is_fast = dynamics.is_past_subcritical(mesh, duty.speed_rpm)
        if not is_fast.any():
            return subcritical

        per_um = self._stiffness / load_n_mm
        relief_um = sum(contact_limits_mpa.map(formulas.running_in_relief_um)) / 2
        fast = dynamics.high_speed_dynamic_factor(
            mesh.total_contact_ratio,
            duty.speed_rpm / dynamics.resonance_speed_rpm(mesh),
            b_p=per_um * (max(self._base_pitch_um) - run_in_um),
            b_f=per_um * (max(tolerance.profile_um for tolerance in self._tolerances) - run_in_um),
            # A relief larger than the deflection excites the mesh too, hence the absolute value, as in ISO 6336-1.
            b_k=np.abs(1 - per_um * duty.application_factor * relief_um),
        )
        return [np.where(is_fast, fast, factor) for factor in subcritical]

    def _pitting(
        self, gear: int, layer: Layer, limit_mpa: Array, duty: Duty, stress_mpa: Array, factors: dict[str, Values]
    ) -> Check:
        z_r = contact.roughness_factor(max(each.flank_roughness_ra_um for each in self._stage.gears))
        z_v = contact.speed_factor(self._mesh.pitch_speed_m_s(duty.speed_rpm), self._is_soft[gear])
        z_x = contact.size_factor(self._mesh.gears[gear].reference_diameter_mm)
        knee_cycles = contact.knee_cycles(contact.surface_hb(layer))
        # Nearly always every unit is at the cap, and one shared curve is far cheaper than one for each unit.
        if np.ptp(knee_cycles) == 0:
            knee_cycles = knee_cycles[:1]
        curve = contact.contact_curve(
            limit_mpa * z_v * (z_r * z_x), knee_cycles, self._stage.gears[gear].is_through_hardened
        )
        return Check(stress_mpa, curve, {**factors, "limit_mpa": limit_mpa, "z_r": z_r, "z_v": z_v, "z_x": z_x}, "z_n")

    def _bending(self, gear: int, layer: Layer, force_n: Array, load: LoadFactors) -> Check:
        mesh, shape = self._mesh, self._mesh.gears[gear]
        y_fs = bending.form_factor(self._z_v[gear], shape.profile_shift)
        y_delta, y_x = bending.gradient_factor(mesh.module_mm), bending.size_factor(shape.reference_diameter_mm)
        limit_mpa = self._bending_limit_mpa(gear, layer)
        factors: dict[str, Values] = {
            "k_a": load.application,
            "k_v": load.dynamic,
            "k_f_beta": load.face,
            "k_f_alpha": load.transverse,
            "y_fs": y_fs,
            "y_beta": bending.helix_factor(mesh),
            "y_eps": bending.contact_ratio_factor(mesh),
            "limit_mpa": limit_mpa,
            "y_delta": y_delta,
            "y_x": y_x,
        }
        drawing, y_z = self._stage.gears[gear], 1.0
        if drawing.is_cast:
            y_z = factors["y_blank"] = bending.CAST_BLANK_FACTOR
        curve = bending.bending_curve(limit_mpa * (y_delta * y_x * y_z), drawing.is_through_hardened)
        return Check(bending.root_stress_mpa(mesh, y_fs, force_n), curve, factors, "y_n")
