"""K_v and K_H (AGMA 2101-D04, the empirical method). The curves were drawn in inches and feet a minute."""

import numpy as np

from gearlife.arrays import Array, Values
from gearlife.case.agma import Enclosure
from gearlife.case.stage import Stage

FINEST_GRADE, COARSEST_GRADE = 6, 12
WIDEST_FACE_MM = 1016
OFFSET_THAT_COUNTS = 0.175

_MM_PER_INCH = 25.4
_FEET_A_MINUTE_PER_M_S = 196.85
# Some textbooks print 0.0036 for the last constant term. 0.0380 gives Mott's figure, and the higher stress.
_MESH_ALIGNMENT: dict[Enclosure, tuple[float, float, float]] = {
    "open": (0.247, 0.0167, -0.765e-4),
    "commercial": (0.127, 0.0158, -0.930e-4),
    "precision": (0.0675, 0.0128, -0.926e-4),
    "extra_precision": (0.0380, 0.0102, -0.822e-4),
}


def dynamic_factor(grade: int, speed_m_s: Values) -> Array:
    """K_v, for the accuracy number A_v and the speed at the operating pitch circle."""
    b, c = _dynamic_constants(grade)
    return np.asarray((1 + np.sqrt(_FEET_A_MINUTE_PER_M_S * speed_m_s) / c) ** b)


def top_speed_m_s(grade: int) -> float:
    """Where the grade's curve of K_v ends."""
    return (_dynamic_constants(grade)[1] + 14 - grade) ** 2 / _FEET_A_MINUTE_PER_M_S


def _dynamic_constants(grade: int) -> tuple[float, float]:
    b = 0.25 * (grade - 5) ** (2 / 3)
    return b, 50 + 56 * (1 - b)


def pinion_proportion_factor(face_width_mm: float, diameter_mm: float) -> float:
    """K_Hpf."""
    inches, proportion = face_width_mm / _MM_PER_INCH, max(face_width_mm / (10 * diameter_mm), 0.05)
    if inches <= 1:
        return proportion - 0.025
    if inches <= 17:
        return proportion - 0.0375 + 0.0125 * inches
    return proportion - 0.1109 + 0.0207 * inches - 0.000228 * inches**2


def mesh_alignment_factor(face_width_mm: float, enclosure: Enclosure) -> float:
    """K_Hma."""
    inches, (a, b, c) = face_width_mm / _MM_PER_INCH, _MESH_ALIGNMENT[enclosure]
    return a + b * inches + c * inches**2


def has_modified_leads(stage: Stage) -> bool:
    return stage.misalignment.helix_modification not in ("none", "end_relief")


def load_distribution_factor(stage: Stage, face_width_mm: float, diameter_mm: float) -> float:
    """K_H = 1 + K_Hmc (K_Hpf K_Hpm + K_Hma K_He)."""
    k_mc = 0.8 if has_modified_leads(stage) else 1
    k_pm = 1.1 if stage.agma.pinion_offset >= OFFSET_THAT_COUNTS else 1
    k_e = 0.8 if stage.agma.adjusted else 1
    k_pf = pinion_proportion_factor(face_width_mm, diameter_mm)
    return 1 + k_mc * (k_pf * k_pm + mesh_alignment_factor(face_width_mm, stage.agma.enclosure) * k_e)
