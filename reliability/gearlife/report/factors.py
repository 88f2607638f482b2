"""A rating's factors under their printed symbols and names."""

from collections.abc import Sequence
from typing import NamedTuple

from gearlife.report import typeset
from gearlife.result.rating import ModeRating


class FactorRow(NamedTuple):
    """`letter` and `subscript` make the symbol. There is a value for each gear."""

    name: str
    letter: str
    subscript: str
    values: list[str]


_FACTORS = {
    "k_a": ("application", "K", "A"),
    "k_gamma": ("load sharing", "K", "γ"),
    "k_v": ("dynamic", "K", "v"),
    "k_h_beta": ("face load", "K", "Hβ"),
    "k_h_alpha": ("transverse load", "K", "Hα"),
    "k_f_beta": ("face load", "K", "Fβ"),
    "k_f_alpha": ("transverse load", "K", "Fα"),
    "z_e": ("elasticity, √MPa", "Z", "E"),
    "z_h": ("zone", "Z", "H"),
    "z_eps": ("contact ratio", "Z", "ε"),
    "z_beta": ("helix angle", "Z", "β"),
    "z_bd": ("single pair", "Z", "B,D"),
    "z_l": ("lubricant", "Z", "L"),
    "z_v": ("velocity", "Z", "v"),
    "z_r": ("roughness", "Z", "R"),
    "z_x": ("size", "Z", "X"),
    "z_w": ("work hardening", "Z", "W"),
    "z_n": ("life", "Z", "N"),
    "z_nt": ("test gear's life", "Z", "NT"),
    "y_nt": ("test gear's life", "Y", "NT"),
    "z_lk": ("life", "Z", "LK"),
    "y_f": ("form", "Y", "F"),
    "y_s": ("stress correction", "Y", "S"),
    "y_fs": ("form and notch", "Y", "FS"),
    "y_beta": ("helix angle", "Y", "β"),
    "y_eps": ("contact ratio", "Y", "ε"),
    "y_b": ("rim thickness", "Y", "B"),
    "y_delta": ("notch sensitivity", "Y", "δ"),
    "y_r": ("roughness", "Y", "R"),
    "y_x": ("size", "Y", "X"),
    "y_blank": ("cast blank", "Y", "Z"),
    "y_case": ("case depth", "Y", "case"),
    "y_a": ("reversal", "Y", "A"),
    "y_n": ("life", "Y", "N"),
    "k_s": ("size", "K", "s"),
    "k_b": ("rim thickness", "K", "B"),
    "z_i": ("geometry", "Z", "I"),
    "y_j": ("geometry", "Y", "J"),
    "y_z": ("reliability", "Y", "Z"),
    "cycles": ("cycles, 10⁶", "N", ""),
    "limit_mpa": ("limit, MPa", "σ", "lim"),
    "misalignment_um": ("misalignment, µm", "", ""),
    "resonance_ratio": ("resonance ratio", "", ""),
    "face_width_mm": ("face width, mm", "b", ""),
    "half_width_mm": ("half width, mm", "b", "H"),
    "case_limit_mpa": ("limit in the case, MPa", "", ""),
    "boundary_limit_mpa": ("limit at the core, MPa", "", ""),
    "phi": ("layer parameter", "φ", ""),
    "a_phi": ("layer factor", "A", "φ"),
    "mu_t": ("hardness profile", "μ", "T"),
    "total_case_depth_mm": ("total case, mm", "h", "t"),
}
_ISO_FACTORS = {
    "y_a": ("reversal", "Y", "M"),
    "y_delta": ("notch sensitivity", "Y", "δrelT"),
    "y_r": ("roughness", "Y", "RrelT"),
}


def factor_rows(standard: str, gears: Sequence[ModeRating]) -> list[FactorRow]:
    """A factor that has no name here is shown under its key."""
    names = _FACTORS | _ISO_FACTORS if standard.startswith("iso") else _FACTORS
    return [
        FactorRow(*names.get(key, (key, "", "")), [_shown(key, gear.factors.get(key)) for gear in gears])
        for key in dict.fromkeys(key for gear in gears for key in gear.factors)
    ]


def _shown(key: str, value: float | None) -> str:
    if value is None:
        return "–"
    if key == "cycles":
        return typeset.number(value / 1e6, 4)
    return f"{value:.3f}" if abs(value) < 10 else typeset.number(value, 4)
