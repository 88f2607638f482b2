"""AGMA 2101-D04 applied to one stage."""

from collections.abc import Iterable
from math import cos

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.model import Case
from gearlife.case.stage import Stage
from gearlife.errors import under_key
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.reversal import IDLER_LOSS
from gearlife.mechanics.standards import formulas, tooth_root
from gearlife.mechanics.standards.agma import geometry_factors, load_factors, scope, strength
from gearlife.mechanics.standards.external_only import refuse_internal
from gearlife.mechanics.standards.formulas import fixed_or
from gearlife.mechanics.standards.interface import LONE_PAIR, Check, Duty, MeshSetting, StageChecks
from gearlife.mechanics.standards.iso.stiffness import single_stiffness
from gearlife.mechanics.standards.iso.tolerances import tolerances_2013
from gearlife.result.parts import Note

Z_E_STEEL = 190.0


class AgmaRater:
    contact_modulus_mpa = formulas.contact_modulus_mpa(206_000)
    # Nothing is sampled by AGMA, and it states no scatter.
    pitting_scatter = bending_scatter = Pair(0.0, 0.0)
    limit_below_median_sd = formulas.ONE_PERCENT_SD
    reversal_loss = Pair(IDLER_LOSS, IDLER_LOSS)

    def __init__(
        self, case: Case, stage: Stage, mesh: Mesh, mean_layers: Pair[Layer], setting: MeshSetting = LONE_PAIR
    ) -> None:
        refuse_internal(mesh, setting, "AGMA 2101")
        scope.refuse_outside(stage, mesh)
        self._stage, self._mesh = stage, mesh
        self._grade = max(stage.accuracy_grade, load_factors.FINEST_GRADE)
        self._materials = mean_layers.map(strength.material_of)
        self._diameter_mm = geometry_factors.operating_diameter_mm(mesh)
        self._z_i = geometry_factors.pitting_geometry_factor(mesh)
        self._y_j = Pair(*(self._bending_geometry_factor(i) for i in range(2)))
        self._y_z = strength.reliability_factor(stage.agma.reliability)
        # AGMA 2101 has no stiffness of its own.
        self.mesh_stiffness = float(formulas.mesh_stiffness(mesh, single_stiffness(mesh, stage.gears)))
        # AGMA has adopted the tolerances of ISO 1328-1.
        self.lead_tolerances_um = mesh.gears.map(
            lambda gear: tolerances_2013(gear, mesh.module_mm, stage.accuracy_grade).helix_slope_um
        )

    def dynamic_factor(self, layers: Pair[Layer], duty: Duty) -> None:
        return None

    def check(self, layers: Pair[Layer], duty: Duty) -> StageChecks:
        mesh, fixed, k_a = self._mesh, self._stage.factors, duty.application_factor
        own_k_v = load_factors.dynamic_factor(self._grade, self._speed_m_s(duty))
        k_v = fixed_or(fixed.k_v, own_k_v if duty.k_v is None else duty.k_v)
        k_h_beta = fixed.k_h_beta or load_factors.load_distribution_factor(
            self._stage, mesh.face_width_mm, self._diameter_mm
        )
        k_h_alpha = fixed.k_h_alpha or 1.0
        k_f_beta, k_f_alpha = fixed.k_f_beta or k_h_beta, fixed.k_f_alpha or k_h_alpha
        flank: dict[str, Values] = {"k_a": k_a, "k_v": k_v, "k_h_beta": k_h_beta, "k_h_alpha": k_h_alpha}
        root: dict[str, Values] = {"k_a": k_a, "k_v": k_v, "k_f_beta": k_f_beta, "k_f_alpha": k_f_alpha}

        flank_nm = duty.torque_nm * k_a * k_v * k_h_beta * k_h_alpha
        root_nm = duty.torque_nm * k_a * k_v * k_f_beta * k_f_alpha
        return StageChecks(
            # The deep contact methods were built on this pressure, and not on AGMA's at another point of the flank.
            formulas.pitch_pressure_mpa(mesh, Z_E_STEEL, mesh.tangential_force_n(flank_nm)),
            Pair(*(self._pitting(i, self._load_n_mm(flank_nm), flank) for i in range(2))),
            Pair(*(self._bending(i, self._load_n_mm(root_nm), root) for i in range(2))),
        )

    def assumptions(self, layers: Pair[Layer]) -> Iterable[Note]:
        return scope.assumptions(self._stage, self._mesh, self._materials, self._y_z)

    def warnings(self, layers: Pair[Layer], duty: Duty) -> Iterable[Note]:
        yield from scope.mesh_warnings(self._stage, self._mesh, self._grade, float(self._speed_m_s(duty).max()))
        for name, gear, layer, material in zip(
            self._mesh.names, self._stage.gears, layers, self._materials, strict=True
        ):
            yield from scope.material_warnings(name, gear, layer, material)

    def _speed_m_s(self, duty: Duty) -> Array:
        return np.pi * self._diameter_mm * duty.speed_rpm / 60_000

    def _load_n_mm(self, torque_nm: Array) -> Array:
        """For each mm of face, at the operating pitch circle."""
        return 2000 * torque_nm / (self._diameter_mm * self._mesh.face_width_mm)

    def _bending_geometry_factor(self, i: int) -> float:
        mesh, gears = self._mesh, self._mesh.gears
        shift = tooth_root.generating_shift(mesh, gears[i], self._stage.gears[i].thickness_allowance_mm)
        with under_key(mesh.names[i]):
            section = geometry_factors.critical_section(
                mesh, gears[i], gears[1 - i], shift, self._stage.agma.load_at_tip
            )
        return geometry_factors.bending_geometry_factor(mesh, section)

    def _pitting(self, i: int, load_n_mm: Array, load: dict[str, Values]) -> Check:
        gear = self._stage.gears[i]
        k_s, grade = gear.agma.size_factor, gear.agma.material_grade
        limit_mpa = fixed_or(gear.agma.contact_allowable_mpa, self._materials[i].contact_mpa(grade))
        derated_mpa = limit_mpa / self._y_z
        return Check(
            Z_E_STEEL * np.sqrt(load_n_mm * k_s / (self._diameter_mm * self._z_i)),
            strength.contact_curve(derated_mpa, gear.treatment, self._stage.agma.critical_service),
            {**load, "k_s": k_s, "z_e": Z_E_STEEL, "z_i": self._z_i, "limit_mpa": limit_mpa, "y_z": self._y_z},
            "z_n",
        )

    def _bending(self, i: int, load_n_mm: Array, load: dict[str, Values]) -> Check:
        mesh, gear = self._mesh, self._stage.gears[i]
        k_s, k_b = gear.agma.size_factor, tooth_root.rim_factor(mesh.gears[i], gear.rim_thickness_mm, mesh.module_mm)
        limit_mpa = fixed_or(gear.agma.bending_allowable_mpa, self._materials[i].bending_mpa(gear.agma.material_grade))
        derated_mpa = limit_mpa / self._y_z
        return Check(
            load_n_mm * k_s * k_b * cos(mesh.helix_angle) / (mesh.module_mm * self._y_j[i]),
            strength.bending_curve(derated_mpa, gear.treatment, self._stage.agma.critical_service),
            {**load, "k_s": k_s, "k_b": k_b, "y_j": self._y_j[i], "limit_mpa": limit_mpa, "y_z": self._y_z},
            "y_n",
            life_factor_at_knee=strength.Y_N_AT_KNEE,
        )
