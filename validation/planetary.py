"""Planetary meshes, internal gears and through-hardened steel by ISO 6336: a commercial program's figures.

G. Reboucas rated the first stages of the NREL 5 MW and DTU 10 MW reference gearboxes with KISSsoft, and published a
report and the saved models (github.com/gfsReboucas/Drivetrain, @NREL_5MW/stage_01 and @DTU_10MW/stage_01).
"""

from dataclasses import dataclass, replace
from math import degrees

import numpy as np

from gearlife.arrays import Pair
from gearlife.case.gear import Gear
from gearlife.case.model import Case
from gearlife.case.stage import FixedFactors, Stage
from gearlife.mechanics.gears import feasibility
from gearlife.mechanics.gears.geometry import mesh_of
from gearlife.mechanics.gears.reversal import IDLER_LOSS, reversal_factor
from gearlife.mechanics.gears.shaper import shaper_of
from gearlife.mechanics.standards import STANDARDS
from gearlife.mechanics.standards.interface import Duty, MeshSetting
from gearlife.mechanics.standards.iso import bending, dynamics, face_load, materials
from gearlife.population.heat_treatment import hardness_laws
from validation.iso import LAYER
from validation.printed import MISSED, ROUNDED_STEPS, printed_rows, rounding_of
from validation.row import Row

TOPIC = "ISO 6336, planetary"
NAMES = ("sun", "planet", "ring")
MESHES = ("sun_planet", "planet_ring")
LIFE_HOURS = 175_200


@dataclass(frozen=True)
class PlanetarySet:
    """A stage with a fixed ring. `load_factor` is K_A K_gamma."""

    stage: dict
    gears: tuple[dict, dict, dict]
    planets: int
    carrier_rpm: float
    edition: int
    carrier_torque_nm: float = 3_945_990.316
    load_factor: float = 1.1
    pin_mm: tuple[float, float] | None = None


class RatedMesh:
    """One mesh of such a stage, in the hands of ISO's rater."""

    def __init__(self, gearset, kind, manufacturing_um=None, **fixed):
        first = MESHES.index(kind)
        self.edition, self.names = gearset.edition, Pair(*NAMES[first : first + 2])
        self.gears = Pair(*map(Gear.model_validate, gearset.gears[first : first + 2]))
        stage = Stage.model_construct(**gearset.stage, **self.gears._asdict(), factors=FixedFactors(**fixed))
        self.stage, self.mesh = stage, mesh_of(stage, self.names)
        feasibility.refuse_impossible(stage, self.mesh)
        self.layers = self.gears.map(lambda gear: hardness_laws(gear).mean_layer())
        self.setting = MeshSetting(kind, gearset.planets, pin_mm=gearset.pin_mm)
        standard = STANDARDS["iso-2006" if gearset.edition == 2006 else "iso"]
        self.rater = standard(Case.model_construct(oil_viscosity_cst=220), stage, self.mesh, self.layers, self.setting)

        teeth = dict(zip(NAMES, (gear["teeth"] for gear in gearset.gears), strict=True))
        rpm = {name: gearset.carrier_rpm * teeth["ring"] / teeth[name] for name in NAMES}
        self.cycles = self.names.map(lambda name: 60 * LIFE_HOURS * rpm[name] * (name == "planet" or gearset.planets))
        nm_per_tooth = gearset.carrier_torque_nm / (teeth["sun"] + teeth["ring"]) / gearset.planets
        load = (nm_per_tooth * self.gears.pinion.teeth, rpm[self.names.pinion], gearset.load_factor, 0)
        manufacturing = None if manufacturing_um is None else np.array([manufacturing_um], dtype=float)
        self.duty = Duty(*np.array(load, dtype=float)[:, None], manufacturing)
        self.flanks, self.roots = (checks := self.rater.check(self.layers, self.duty)).pitting, checks.bending

    def root(self, side):
        gear, mesh = self.gears[side], self.mesh
        material = materials.material_of(gear, self.layers[side])
        return bending.root_of(mesh, mesh.gears[side], mesh.virtual_teeth[side], gear, material, self.edition)

    def root_strength_mpa(self, side):
        y_m = reversal_factor(IDLER_LOSS, float(self.names[side] == "planet"))
        return y_m * self.roots[side].strength.strength_mpa(self.cycles[side])

    def figure(self, symbol, side):
        flank, root, form, module_mm = self.flanks[side], self.roots[side], self.root(side).form, self.mesh.module_mm
        flank_mpa = flank.strength.strength_mpa(self.cycles[side])
        figures = {
            "sigma_H": flank.stress_mpa,
            "sigma_HG": flank_mpa,
            "S_H": flank_mpa / flank.stress_mpa,
            "sigma_F": root.stress_mpa,
            "sigma_FG": self.root_strength_mpa(side),
            "S_F": self.root_strength_mpa(side) / root.stress_mpa,
            "s_Fn": form.chord * module_mm,
            "rho_F": form.fillet_radius * module_mm,
            "h_Fe": form.arm * module_mm,
            "alpha_Fen, deg": degrees(form.load_angle),
            "Y_deltarelT": root.factors["y_delta"],
        }
        return figures[symbol] if symbol in figures else (root.factors | flank.factors)[symbol.lower()]

    def figures(self, published):
        """`published` maps a symbol to its text for the mesh, or to those of both gears, of which one may be None."""
        for symbol, texts in published.items():
            if isinstance(texts, str):
                yield self.row(symbol, texts, self.figure(symbol, 0))
                continue
            for side, text in enumerate(texts):
                if text:
                    quantity = f"{symbol}, {self.names[side]} against {self.names[1 - side]}"
                    yield quantity, text, self.figure(symbol, side), _held_to(text)

    def row(self, quantity, text, ours):
        return f"{quantity}, {'-'.join(self.names)}", text, ours, _held_to(text)


def _held_to(text):
    return max(rounding_of(text), ROUNDED_STEPS)


def _gears(shared, ring, **columns):
    """The ring is carburized unless its own keys name a treatment."""
    own = ({}, {}, ring | {"internal": True})
    return tuple(
        ({} if "treatment" in own[i] else LAYER) | shared | {key: values[i] for key, values in columns.items()} | own[i]
        for i in range(3)
    )


def _soft_ring(hardness_hb, yield_mpa):
    return {
        "treatment": "through_hardened",
        "surface_hardness_hb": hardness_hb,
        "yield_strength_mpa": yield_mpa,
        "contact_limit_mpa": 700,
        "bending_limit_mpa": 580,
        "flank_roughness_ra_um": 8 / 6,
    }


_NREL_STAGE = {"module_mm": 45, "center_distance_mm": 863, "accuracy_grade": 6}
_NREL_GEAR = {"face_width_mm": 491, "web_thickness_mm": 491 / 4, "bending_limit_mpa": 860}
_NREL_COLUMNS = {"teeth": (19, 17, 56), "rim_thickness_mm": (157.85, 157.85, 158.31)}
_NREL_RING = {"rack": {"root_radius": 0.3}, "cutter": {"teeth": 36}}

# The report cuts the roots at the nominal shifts, so it gets no thickness allowances.
NREL_2006 = PlanetarySet(
    _NREL_STAGE,
    _gears(
        _NREL_GEAR,
        _NREL_RING | _soft_ring(240, 1000),
        **_NREL_COLUMNS,
        profile_shift=(0.617, 0.8021342559, -0.5013089106),
        tip_diameter_mm=(978.808, 905.470083, 2475.117802),
    ),
    planets=3,
    carrier_rpm=12.1,
    edition=2006,
    load_factor=1.25 * 1.1,
)


def _nrel_2019(ring, planet_tip_mm, allowances_mm):
    gears = _gears(
        _NREL_GEAR,
        ring,
        **_NREL_COLUMNS,
        profile_shift=(0.6171342559, 0.802, -0.5011746547),
        tip_diameter_mm=(978.820083, planet_tip_mm, 2475.105719),
        thickness_allowance_mm=allowances_mm,
    )
    return PlanetarySet(_NREL_STAGE, gears, planets=3, carrier_rpm=12.1, edition=2019, pin_mm=(382.5, 638.3))


NREL_2019 = _nrel_2019(_NREL_RING, 905.458, (-0.255, -0.255, -0.59))
NREL_2019_ROUNDED = _nrel_2019({"cutter": {"teeth": 36}}, 927.18, (-0.255, -0.266, -0.426))

# The torque and the grade enter none of the figures. The roughness is inferred from Z_R.
DTU_2006 = PlanetarySet(
    {"module_mm": 30, "helix_angle_deg": 8, "center_distance_mm": 877.033, "accuracy_grade": 6},
    _gears(
        {"face_width_mm": 800},
        _soft_ring(210, 900) | {"cutter": {"teeth": 29}},
        teeth=(26, 31, 89),
        profile_shift=(0.2702202131, 0.2093411531, -0.1591),
        tip_diameter_mm=(862.3667194, 1010.188112, 2645.785619),
        rack=({}, {"root_radius": 0.25}, {}),
    ),
    planets=5,
    carrier_rpm=9.6,
    edition=2006,
)

_REPORT = {
    "sun_planet": {
        "sigma_H": ("996.13", "1002.73"),
        "sigma_HG": ("1368.61", "1410.69"),
        "S_H": ("1.37", "1.41"),
        "sigma_F": ("175.90", "168.90"),
        "sigma_FG": ("586.11", "419.35"),
        "S_F": ("3.33", "2.48"),
        "K_v": "1.005363",
    },
    "planet_ring": {
        "sigma_H": ("758.46", "758.46"),
        "sigma_HG": ("1368.95", "727.36"),
        "S_H": ("1.80", "0.96"),
        "sigma_F": ("154.50", "153.89"),
        "sigma_FG": ("419.35", "429.14"),
        "S_F": ("2.71", "2.79"),
        "Z_W": (None, "1.13529"),
        "s_Fn": (None, "129.40"),
        "rho_F": (None, "22.24"),
        "h_Fe": ("49.5282", "78.4038"),
        "alpha_Fen, deg": (None, "19.59"),
        "Y_deltarelT": (None, "1.002596"),
    },
}


def _report_rows():
    """The report fixes K_Hbeta in both meshes, and K_v in the ring's."""
    sun, ring = RatedMesh(NREL_2006, MESHES[0], k_h_beta=1.15), RatedMesh(NREL_2006, MESHES[1], k_h_beta=1.15, k_v=1.05)
    figures = []
    for rated, stiffness, mass in ((sun, "13.426", "0.6606"), (ring, "16.063", "2.4597")):
        figures += [
            *rated.figures(_REPORT[rated.setting.kind]),
            rated.row("c_gammaalpha", stiffness, rated.rater.mesh_stiffness),
            rated.row("m_red in kg/mm", mass, dynamics.reduced_mass_kg_mm(rated.mesh, rated.gears, rated.setting)),
        ]
    shapes, active_mm = ring.mesh.gears, feasibility.active_root_diameters_mm(ring.mesh)
    form_mm = [feasibility.root_form_diameter_mm(ring.mesh, *each) for each in zip(ring.gears, shapes, strict=True)]
    figures += [
        ring.row("eps_alpha", "1.278", ring.mesh.transverse_contact_ratio),
        ("active root diameter, planet against ring", "749.170", active_mm[0]),
        ("active root diameter, ring", "2594.369", active_mm[1]),
        ("root form diameter, planet", "748.795", form_mm[0]),
        ("root form diameter, ring", "2662.682", form_mm[1]),
        ("tip clearance, planet against ring", "23.074", feasibility.tip_clearance_mm(ring.mesh, *shapes)),
        ("tip clearance, ring", "12.213", feasibility.tip_clearance_mm(ring.mesh, *reversed(shapes))),
        ("tip thickness, ring", "38.407", shapes.wheel.tip_thickness_mm, ROUNDED_STEPS),
    ]
    source = "KISSsoft 03/2017 (program), stage 1 of the NREL 5 MW gearbox by the 2006 edition, with a 240 HB ring"
    return printed_rows(TOPIC, source, figures)


def _face_load_figures(kind, k_v, f_h_beta_5_um, f_sh, k_h_beta):
    """The model has the tolerances of 1995, which our 2006 edition takes; both editions share these formulas."""
    rated = RatedMesh(replace(NREL_2019, edition=2006), kind, manufacturing_um=-f_h_beta_5_um, k_v=k_v)
    load_n_mm = rated.mesh.tangential_force_n(rated.duty.torque_nm) * NREL_2019.load_factor * k_v / 491
    inferred = "The model does not state its contact pattern. We infer a favourable one, which takes off f_Hbeta5."
    return [
        rated.row("f_sh in um", f_sh, face_load.own_deflection_um_mm_n(rated.mesh, rated.setting) * load_n_mm),
        (*rated.row("K_Hbeta", k_h_beta, rated.figure("k_h_beta", 0)), inferred),
    ]


def _model_2019_rows():
    sun, ring = (RatedMesh(NREL_2019, kind) for kind in MESHES)
    rounded = RatedMesh(NREL_2019_ROUNDED, "planet_ring")
    shaper = shaper_of(ring.mesh, ring.gears.wheel)
    full_radius = shaper_of(rounded.mesh, rounded.gears.wheel).tip_radius
    sharper = "Our full rounding is slightly sharper, which is the cautious side. The cause is unknown."
    figures = [
        *sun.figures({"h_Fe": ("65.24067", "65.67096"), "Y_deltarelT": ("1.0025744", "1.0047243")}),
        *ring.figures({"h_Fe": ("49.94074", "78.93522"), "Y_deltarelT": (None, "1.0191729"), "Z_R": "1.0368875"}),
        ("the cutter's addendum / m_n", "1.3133736", shaper.outer_radius - shaper.teeth / 2, ROUNDED_STEPS),
        *_face_load_figures("sun_planet", 1.005363387, 15, "43.70286", "1.120664"),
        *_face_load_figures("planet_ring", 1.05, 17, "7.31128", "1.037978"),
    ]
    variant = [
        *rounded.figures({"h_Fe": ("49.95881", "71.52982"), "Y_deltarelT": (None, "1.0137589")}),
        ("the cutter's tip radius / m_n", "0.3552368", full_radius, MISSED, sharper),
    ]
    source = "KISSsoft 2020 (saved model), that stage by the 2019 edition, with "
    return [
        *printed_rows(TOPIC, source + "a carburized ring", figures),
        *printed_rows(TOPIC, source + "longer planet tips and a fully rounded cutter", variant),
    ]


def _helical_rows():
    sun, ring = (RatedMesh(DTU_2006, kind) for kind in MESHES)
    figures = [
        *sun.figures({"h_Fe": ("32.06710", "34.42170"), "Y_deltarelT": ("0.9978249", "1.0023466")}),
        *sun.figures({"Z_L": "1.020000", "Z_v": "0.958327", "Z_R": "1.019067"}),
        *ring.figures({"h_Fe": ("24.04998", "34.60849"), "Y_deltarelT": (None, "1.0027807")}),
        *ring.figures({"Z_L": "1.037776", "Z_v": "0.910711", "Z_R": "1.047340", "Z_W": (None, "1.152941")}),
    ]
    source = "KISSsoft 03/2017 (saved model), the helical stage 1 of the DTU 10 MW gearbox, with a 210 HB ring"
    return printed_rows(TOPIC, source, figures)


def rows() -> list[Row]:
    return [*_report_rows(), *_model_2019_rows(), *_helical_rows()]
