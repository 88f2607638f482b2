"""Tooth root strength (ISO 6336-3, method B). The deep tooth factor Y_DT is taken as 1."""

from dataclasses import dataclass
from math import cos, radians, sqrt

from gearlife.case.gear import Gear
from gearlife.mechanics.gears.geometry import GearShape, Mesh
from gearlife.mechanics.gears.shaper import shaper_of
from gearlife.mechanics.standards.iso import Edition
from gearlife.mechanics.standards.iso.materials import IsoMaterial
from gearlife.mechanics.standards.iso.root_form import RootForm, ring_root_form, root_form, virtual_contact_ratio
from gearlife.mechanics.standards.tooth_root import generating_shift, rim_factor

KNEE_CYCLES = 3e6
NOTCH_RANGE = (1, 8)
ROUGHEST_ROOT_UM = 40


@dataclass(frozen=True)
class Root:
    """Everything about one gear's root that depends on neither load nor hardness.

    `static_factor` is the static strength over that at the knee.
    """

    form: RootForm
    face_width_mm: float
    y_f: float
    y_s: float
    y_beta: float
    y_b: float
    y_delta: float
    y_r: float
    y_x: float
    static_factor: float


def root_of(mesh: Mesh, shape: GearShape, z_n: float, gear: Gear, material: IsoMaterial, edition: Edition) -> Root:
    x_e = generating_shift(mesh, shape, gear.thickness_allowance_mm)
    form = (
        ring_root_form(mesh, shaper_of(mesh, gear), x_e, edition)
        if shape.is_internal
        else root_form(mesh, shape, z_n, x_e)
    )
    y_s = stress_correction_factor(form)
    y_delta = notch_sensitivity_factor(form, material)
    y_r = surface_factor(gear.root_roughness_rz_um, material)
    y_x = size_factor(mesh.module_mm, material)
    per_y_s, offset = material.static_notch_line
    return Root(
        form=form,
        # A wider gear's overhang helps its root for one module at each end.
        face_width_mm=min(shape.face_width_mm, mesh.face_width_mm + 2 * mesh.module_mm),
        y_f=form_factor(mesh, form, edition),
        y_s=y_s,
        y_beta=helix_factor(mesh, edition),
        y_b=rim_factor(shape, gear.rim_thickness_mm, mesh.module_mm),
        y_delta=y_delta,
        y_r=y_r,
        y_x=y_x,
        static_factor=material.static_y_nt * (per_y_s * y_s + offset) / (y_delta * y_r * y_x),
    )


def form_factor(mesh: Mesh, form: RootForm, edition: Edition) -> float:
    """Y_F. Since 2019 it includes the load distribution factor f_eps."""
    y_f = 6 * form.arm * cos(form.load_angle) / (form.chord**2 * cos(mesh.pressure_angle))
    if edition == 2006:
        return y_f
    eps_alpha_n, eps_beta = virtual_contact_ratio(mesh), min(mesh.overlap_ratio, 1)
    pairs_in_contact = 1 if eps_alpha_n < 2 else 2
    return y_f * sqrt((1 - eps_beta) / pairs_in_contact + eps_beta / eps_alpha_n)


def stress_correction_factor(form: RootForm) -> float:
    """Y_S."""
    chord_over_arm = form.chord / form.arm
    return float((1.2 + 0.13 * chord_over_arm) * form.notch_parameter ** (1 / (1.21 + 2.3 / chord_over_arm)))


def helix_factor(mesh: Mesh, edition: Edition) -> float:
    """Y_beta."""
    beta = min(mesh.helix_angle, radians(30))
    y_beta = 1 - min(mesh.overlap_ratio, 1) * beta / radians(120)
    return y_beta if edition == 2006 else y_beta / cos(beta) ** 3


def notch_sensitivity_factor(form: RootForm, material: IsoMaterial) -> float:
    """Y_deltarelT."""
    gradient_per_mm = 0.2 * (1 + 2 * min(form.notch_parameter, NOTCH_RANGE[1]))
    return (1 + sqrt(material.slip_layer_mm * gradient_per_mm)) / (1 + sqrt(material.slip_layer_mm * 1.2))


def surface_factor(root_rz_um: float, material: IsoMaterial) -> float:
    """Y_RrelT."""
    a, b, exponent = material.root_surface_law
    return material.smooth_root_factor if root_rz_um < 1 else float(a - b * (root_rz_um + 1) ** exponent)


def size_factor(module_mm: float, material: IsoMaterial) -> float:
    """Y_X."""
    at_zero, per_mm, least = material.size_line
    return min(max(at_zero - per_mm * module_mm, least), 1)
