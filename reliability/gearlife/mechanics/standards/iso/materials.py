"""Strength numbers of ISO 6336-5, and the constants of parts 2 and 3 that depend on the material.

The limits stand for 1 % failures.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from gearlife.arrays import Array
from gearlife.case.gear import Gear, MaterialQuality
from gearlife.case.heat_treatment import Steel
from gearlife.mechanics.gears.hardness import vickers_from_rockwell
from gearlife.mechanics.gears.layer import Layer

Y_ST = 2
ELASTIC_MODULUS_MPA = 206_000

# sd of ln(strength): engineering assumptions, not the standard's.
PITTING_SCATTER = 0.036
BENDING_SCATTER = 0.065
PEENED_BENDING_SCATTER = 0.036

HARD_CORE_HV = float(vickers_from_rockwell(30))
SOFTEST_CORE_HV = float(vickers_from_rockwell(25))


@dataclass(frozen=True)
class Limit:
    """B + A * HV, which stops rising at `top_hv`."""

    base_mpa: float
    mpa_per_hv: float = 0
    top_hv: float = 615

    def mpa(self, surface_hv: Array) -> Array:
        if not self.mpa_per_hv:
            return np.array([self.base_mpa], dtype=float)
        return self.base_mpa + self.mpa_per_hv * np.minimum(surface_hv, self.top_hv)


@dataclass(frozen=True)
class IsoMaterial:
    """One of ISO's classes of steel. The defaults are those of a case-hardened or induction-hardened one."""

    name: str
    surface_range_hv: tuple[float, float]
    sigma_h_lim: Mapping[MaterialQuality, Limit]
    sigma_f_lim: Mapping[MaterialQuality, Limit]
    contact_knee_cycles: float = 5e7
    static_z_nt: float = 1.6
    static_y_nt: float = 2.5
    static_root_cycles: float = 1e3
    # Y_X = a - b m_n, between c and 1.
    size_line: tuple[float, float, float] = (1.05, 0.01, 0.8)
    slip_layer_mm: float = 0.003
    # Y_deltarelT at the static limit = a Y_S + b.
    static_notch_line: tuple[float, float] = (0.44, 0.12)
    # Y_RrelT = a - b (Rz + 1)^c, and its value below Rz 1 um.
    root_surface_law: tuple[float, float, float] = (1.674, 0.529, 0.1)
    smooth_root_factor: float = 1.12


def _by_quality(ml_mpa: float, mq_mpa: float, me_mpa: float) -> dict[MaterialQuality, Limit]:
    return {"ML": Limit(ml_mpa), "MQ": Limit(mq_mpa), "ME": Limit(me_mpa)}


CASE_HARDENED = IsoMaterial(
    "case-hardened steel (Eh) with a core of 30 HRC or more",
    (660, 800),
    _by_quality(1300, 1500, 1650),
    _by_quality(312, 500, 525),
)
SOFT_CORED = replace(
    CASE_HARDENED, name="case-hardened steel (Eh) with a core below 30 HRC", sigma_f_lim=_by_quality(312, 425, 525)
)
INDUCTION_HARDENED = IsoMaterial(
    "induction-hardened steel (IF) with hardened roots",
    (500, 615),
    {"ML": Limit(602, 0.740), "MQ": Limit(882, 0.541), "ME": Limit(1013, 0.505)},
    {"ML": Limit(76, 0.305), "MQ": Limit(290, 0.138, top_hv=570), "ME": Limit(237, 0.271)},
)
NITRIDING_STEEL = IsoMaterial(
    "nitrided nitriding steel (NT)",
    (650, 900),
    _by_quality(1125, 1250, 1450),
    _by_quality(270, 420, 468),
    contact_knee_cycles=2e6,
    static_z_nt=1.3,
    static_y_nt=1.6,
    slip_layer_mm=0.1005,
    static_notch_line=(0.20, 0.60),
    # Sources give the exponent as 0.005 or 0.0058. The second gives the lower strength.
    root_surface_law=(4.299, 3.259, 0.0058),
    smooth_root_factor=1.025,
)
NITRIDED_THROUGH_HARDENING_STEEL = replace(
    NITRIDING_STEEL,
    name="nitrided through-hardening steel (NV)",
    surface_range_hv=(450, 650),
    sigma_h_lim=_by_quality(788, 998, 1217),
    sigma_f_lim=_by_quality(258, 363, 432),
)

_Line: TypeAlias = tuple[float, float]


def _through_hardened(
    name: str, range_hv: tuple[float, float], flank: tuple[_Line, ...], root: tuple[_Line, ...], me_top_hv: float = 0
) -> IsoMaterial:
    """Each line is (A, B) of A * HV + B, for ML, MQ and ME."""
    tops_hv: dict[MaterialQuality, float] = {"ML": range_hv[1], "MQ": range_hv[1], "ME": me_top_hv or range_hv[1]}
    sigma_h_lim, sigma_f_lim = (
        {quality: Limit(b, a, top_hv) for (quality, top_hv), (a, b) in zip(tops_hv.items(), lines, strict=True)}
        for lines in (flank, root)
    )
    return IsoMaterial(
        f"through-hardened {name} steel (V)",
        range_hv,
        sigma_h_lim,
        sigma_f_lim,
        static_root_cycles=1e4,
        size_line=(1.03, 0.006, 0.85),
    )


THROUGH_HARDENED: dict[Steel, IsoMaterial] = {
    "carbon": _through_hardened(
        "carbon", (135, 210), ((0.963, 283), (0.925, 360), (0.838, 432)), ((0.250, 108), (0.240, 163), (0.283, 202))
    ),
    "alloy": _through_hardened(
        "alloy", (200, 360), ((1.313, 188), (1.313, 373), (2.213, 260)), ((0.423, 104), (0.425, 187), (0.358, 231)), 390
    ),
    "cast_carbon": _through_hardened(
        "cast carbon",
        (130, 215),
        ((0.831, 300), (0.831, 300), (0.951, 345)),
        ((0.224, 117), (0.224, 117), (0.286, 167)),
    ),
    "cast_alloy": _through_hardened(
        "cast alloy", (200, 360), ((1.276, 298), (1.276, 298), (1.350, 356)), ((0.364, 161), (0.364, 161), (0.356, 186))
    ),
}
SLIP_LAYER_YIELDS_MPA, _SLIP_LAYERS_MM = (500, 600, 800, 1000), (0.0281, 0.0194, 0.0064, 0.0014)
YIELD_MPA_PER_HV = 2.4  # our estimate: three quarters of a tensile strength of 3.2 HV


def yield_strength_mpa(gear: Gear, mean_layer: Layer) -> float:
    return gear.yield_strength_mpa or YIELD_MPA_PER_HV * mean_layer.surface_hv.item()


def material_of(gear: Gear, mean_layer: Layer) -> IsoMaterial:
    """The kind of steel belongs to the drawing, so the means choose it."""
    if gear.is_through_hardened:
        steel, yield_mpa = THROUGH_HARDENED[gear.steel or "alloy"], yield_strength_mpa(gear, mean_layer)
        support = 0.82 * (300 / yield_mpa) ** 0.25
        return replace(
            steel,
            surface_range_hv=(steel.surface_range_hv[0], steel.sigma_h_lim[gear.material_quality].top_hv),
            slip_layer_mm=float(np.interp(yield_mpa, SLIP_LAYER_YIELDS_MPA, _SLIP_LAYERS_MM)),
            static_notch_line=(support / (1 + support), (1 - support) / (1 + support)),
        )
    # A mean that is written as the very boundary must not fall below it by rounding.
    surface_hv, core_hv = round(mean_layer.surface_hv.item(), 3), round(mean_layer.core_hv.item(), 3)
    if mean_layer.treatment == "induction_hardened":
        return INDUCTION_HARDENED
    if mean_layer.treatment == "nitrided":
        is_hard = surface_hv >= NITRIDING_STEEL.surface_range_hv[0]
        return NITRIDING_STEEL if is_hard else NITRIDED_THROUGH_HARDENING_STEEL
    return CASE_HARDENED if core_hv >= HARD_CORE_HV else SOFT_CORED


def sigma_f_lim_mpa(material: IsoMaterial, quality: MaterialQuality, layer: Layer) -> Array:
    """A case-hardened gear takes the limit for its own core hardness, whatever the mean of its batch is."""
    if material not in (CASE_HARDENED, SOFT_CORED):
        return material.sigma_f_lim[quality].mpa(layer.surface_hv)
    hard_mpa, soft_mpa = (each.sigma_f_lim[quality].mpa(layer.surface_hv) for each in (CASE_HARDENED, SOFT_CORED))
    return np.where(layer.core_hv.round(3) >= HARD_CORE_HV, hard_mpa, soft_mpa)
