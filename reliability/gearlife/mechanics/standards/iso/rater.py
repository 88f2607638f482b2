"""ISO 6336 applied to one stage."""

from collections.abc import Iterable

import numpy as np

from gearlife.arrays import Array, Pair, Values
from gearlife.case.model import Case
from gearlife.case.stage import Stage
from gearlife.errors import under_key
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.gears.reversal import IDLER_LOSS
from gearlife.mechanics.standards import formulas
from gearlife.mechanics.standards.formulas import fixed_or
from gearlife.mechanics.standards.interface import LONE_PAIR, Check, Duty, MeshSetting, StageChecks
from gearlife.mechanics.standards.iso import Edition, assumptions, bending, contact, life, materials, scope, stiffness
from gearlife.mechanics.standards.iso.load_factors import Loading, LoadModel
from gearlife.mechanics.standards.iso.tolerances import tolerances_1995, tolerances_2013
from gearlife.mechanics.standards.iso.work_hardening import work_hardening_factors
from gearlife.result.parts import Note


class IsoRater:
    contact_modulus_mpa = formulas.contact_modulus_mpa(materials.ELASTIC_MODULUS_MPA)
    pitting_scatter = Pair(materials.PITTING_SCATTER, materials.PITTING_SCATTER)
    limit_below_median_sd = formulas.ONE_PERCENT_SD
    reversal_loss = Pair(IDLER_LOSS, IDLER_LOSS)

    def __init__(
        self,
        case: Case,
        stage: Stage,
        mesh: Mesh,
        mean_layers: Pair[Layer],
        setting: MeshSetting = LONE_PAIR,
        *,
        edition: Edition,
    ) -> None:
        scope.refuse_outside(stage, mesh, setting)
        self._stage, self._mesh, self._setting, self._edition = stage, mesh, setting, edition
        self._viscosity_cst = case.oil_viscosity_cst
        tolerances_of = tolerances_1995 if edition == 2006 else tolerances_2013
        self._tolerances = mesh.gears.map(lambda gear: tolerances_of(gear, mesh.module_mm, stage.accuracy_grade))
        self._materials = Pair(*map(materials.material_of, stage.gears, mean_layers))
        self._load_model = LoadModel(stage, mesh, self._tolerances, setting)
        self._roots = Pair(*(self._root(i) for i in range(2)))
        self._z_bd = contact.single_pair_factors(mesh, contact.modification_factor(stage, edition))
        self._rz10_um = contact.relative_roughness_um(stage, mesh)
        self._mesh_factors = {
            "z_e": formulas.elasticity_factor(self.contact_modulus_mpa),
            "z_h": formulas.zone_factor(mesh),
            "z_eps": formulas.contact_ratio_factor(mesh),
            "z_beta": contact.helix_factor(mesh),
        }
        self.mesh_stiffness = float(formulas.mesh_stiffness(mesh, stiffness.single_stiffness(mesh, stage.gears)))
        self.lead_tolerances_um = self._load_model.slope_tolerances_um
        self.bending_scatter = stage.gears.map(
            lambda gear: materials.PEENED_BENDING_SCATTER if gear.shot_peened else materials.BENDING_SCATTER
        )

    def dynamic_factor(self, layers: Pair[Layer], duty: Duty) -> Array | None:
        if self._stage.factors.k_v is not None:
            return None
        return self._load_model.dynamic_factor(duty, self._contact_limits_mpa(layers))

    def check(self, layers: Pair[Layer], duty: Duty) -> StageChecks:
        mesh = self._mesh
        limits_mpa = self._contact_limits_mpa(layers)
        load = self._load_model.under(duty, limits_mpa)
        force_n = load.load_n_mm * load.k_v * mesh.face_width_mm
        pressure_mpa = formulas.pitch_pressure_mpa(
            mesh, self._mesh_factors["z_e"] * self._mesh_factors["z_beta"], force_n * load.k_h_beta * load.k_h_alpha
        )
        root_force_n = force_n * load.k_f_beta * load.k_f_alpha

        softer_mpa = np.minimum(*limits_mpa)
        z_l = contact.lubricant_factor(softer_mpa, self._viscosity_cst)
        z_v = contact.speed_factor(softer_mpa, mesh.pitch_speed_m_s(duty.speed_rpm))
        z_r = contact.roughness_factor(softer_mpa, self._rz10_um)
        factors: dict[str, Values] = {
            "k_a": duty.application_factor,
            "k_v": load.k_v,
            "k_h_beta": load.k_h_beta,
            "k_h_alpha": load.k_h_alpha,
            "misalignment_um": load.misalignment_um,
            "resonance_ratio": load.resonance_ratio,
            **self._mesh_factors,
            "z_l": z_l,
            "z_v": z_v,
            "z_r": z_r,
            "z_x": 1.0,
        }
        film = z_l * z_r * z_v
        return StageChecks(
            pressure_mpa,
            Pair(*(self._pitting(i, layers, duty, limits_mpa[i], film, pressure_mpa, factors) for i in range(2))),
            Pair(*(self._bending(i, layers[i], root_force_n, duty, load) for i in range(2))),
        )

    def assumptions(self, layers: Pair[Layer]) -> Iterable[Note]:
        bending_limits_mpa = Pair(*(self._bending_limit_mpa(i, layers[i]) for i in range(2)))
        yield from assumptions.of_limits(
            self._stage, self._mesh.names, self._materials, self._contact_limits_mpa(layers), bending_limits_mpa
        )
        yield from assumptions.of_mesh(
            self._stage, self._mesh, self._setting, self._tolerances, self._viscosity_cst, self._edition
        )
        yield from assumptions.of_setting(self._stage, self._mesh, self._setting)
        yield from assumptions.of_ring(self._stage.wheel, self._mesh, self._edition)
        yield from assumptions.of_through_hardening(self._stage, self._mesh, layers)

    def warnings(self, layers: Pair[Layer], duty: Duty) -> Iterable[Note]:
        stage, mesh = self._stage, self._mesh
        yield from scope.mesh_warnings(stage, mesh, self._tolerances, self._edition)
        yield from scope.film_warnings(self._viscosity_cst, self._rz10_um, mesh.pitch_speed_m_s(duty.speed_rpm))
        for i, name in enumerate(mesh.names):
            yield from scope.material_warnings(name, stage.gears[i], layers[i], self._materials[i])
            yield from scope.root_warnings(name, stage.gears[i], self._roots[i].form)
        limits_mpa = self._contact_limits_mpa(layers)
        yield from scope.load_warnings(stage, mesh, self._load_model.under(duty, limits_mpa))
        if self._edition != 2006:
            yield from scope.rounding_warnings(stage, mesh, self._setting, self._tolerances, duty, limits_mpa)

    def _root(self, i: int) -> bending.Root:
        mesh, z_n = self._mesh, self._mesh.virtual_teeth[i]
        with under_key(mesh.names[i]):
            return bending.root_of(mesh, mesh.gears[i], z_n, self._stage.gears[i], self._materials[i], self._edition)

    def _contact_limits_mpa(self, layers: Pair[Layer]) -> Pair[Array]:
        return Pair(
            *(
                fixed_or(gear.contact_limit_mpa, material.sigma_h_lim[gear.material_quality].mpa(layer.surface_hv))
                for gear, material, layer in zip(self._stage.gears, self._materials, layers, strict=True)
            )
        )

    def _bending_limit_mpa(self, i: int, layer: Layer) -> Array:
        """sigma_FE."""
        gear = self._stage.gears[i]
        sigma_f_lim = materials.sigma_f_lim_mpa(self._materials[i], gear.material_quality, layer)
        return fixed_or(gear.bending_limit_mpa, materials.Y_ST * sigma_f_lim)

    def _pitting(
        self,
        i: int,
        layers: Pair[Layer],
        duty: Duty,
        limit_mpa: Array,
        film: Array,
        pressure_mpa: Array,
        factors: dict[str, Values],
    ) -> Check:
        material, floor = self._materials[i], self._stage.gears[i].life_factor_floor
        gears = self._stage.gears
        static_z_w: Values = 1.0
        if any(gear.is_through_hardened for gear in gears):
            speed_m_s = self._mesh.pitch_speed_m_s(duty.speed_rpm)
            z_w, static_z_w = work_hardening_factors(self._mesh, gears, layers, i, self._viscosity_cst, speed_m_s)
            film, factors = film * z_w, {**factors, "z_w": z_w}
        # The oil film counts in full at the knee, and not at all at the static limit.
        static_factor = material.static_z_nt * static_z_w / film
        curve = life.sn_curve(
            limit_mpa * film, material.contact_knee_cycles, static_factor, contact.STATIC_CYCLES, floor
        )
        z_bd = self._z_bd[i]
        return Check(
            z_bd * pressure_mpa,
            curve,
            {**factors, "z_bd": z_bd, "limit_mpa": limit_mpa},
            "z_n",
            test_gear_static_factor=material.static_z_nt,
        )

    def _bending(self, i: int, layer: Layer, force_n: Array, duty: Duty, load: Loading) -> Check:
        root, material, floor = self._roots[i], self._materials[i], self._stage.gears[i].life_factor_floor
        limit_mpa = self._bending_limit_mpa(i, layer)
        factors: dict[str, Values] = {
            "k_a": duty.application_factor,
            "k_v": load.k_v,
            "k_f_beta": load.k_f_beta,
            "k_f_alpha": load.k_f_alpha,
            "face_width_mm": root.face_width_mm,
            "y_f": root.y_f,
            "y_s": root.y_s,
            "y_beta": root.y_beta,
            "y_b": root.y_b,
            "limit_mpa": limit_mpa,
            "y_delta": root.y_delta,
            "y_r": root.y_r,
            "y_x": root.y_x,
        }
        mpa_per_n = root.y_f * root.y_s * root.y_beta * root.y_b / (root.face_width_mm * self._mesh.module_mm)
        knee_mpa = limit_mpa * (root.y_delta * root.y_r * root.y_x)
        curve = life.sn_curve(knee_mpa, bending.KNEE_CYCLES, root.static_factor, material.static_root_cycles, floor)
        return Check(force_n * mpa_per_n, curve, factors, "y_n", test_gear_static_factor=material.static_y_nt)
