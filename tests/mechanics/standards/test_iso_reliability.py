"""A failure probability by ISO against a plain integration that shares no code with gearlife."""

from math import acos, asin, atan, cos, log, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from scipy import stats

import gearlife
from tests import field_like


def top_drive_pinion_pitting():
    """Module 5, 37 and 111 teeth at 12 degrees, shifts of 0.4 and -0.4, 110 mm wide, class 7, 600 rpm, 1500 hours."""
    z, x, beta, alpha_n = np.array([37, 111]), np.array([0.4, -0.4]), radians(12), radians(20)
    alpha, beta_b = atan(tan(alpha_n) / cos(beta)), asin(sin(beta) * cos(alpha_n))
    d = 5 * z / cos(beta)
    d_b, d_a, d_f = d * cos(alpha), d + 10 * (1 + x), d - 10 * (1.25 - x)
    eps_a = sum(z[i] * (tan(acos(d_b[i] / d_a[i])) - tan(alpha)) for i in range(2)) / (2 * pi)
    eps_g = eps_a + 110 * sin(beta) / (5 * pi)
    z_n = z / cos(beta_b) ** 2 / cos(beta)
    flexibility = 0.04723 + 0.15551 / z_n[0] + 0.25791 / z_n[1] - 0.00635 * x[0] - 0.11654 * x[0] / z_n[0]
    flexibility += -0.00193 * x[1] - 0.24188 * x[1] / z_n[1] + 0.00529 * x[0] ** 2 + 0.00182 * x[1] ** 2
    single = 0.8 * 0.975 * cos(beta) / flexibility
    c_gamma = single * (0.75 * eps_a + 0.25)
    mass = 1 / sum(d_b**2 / (pi / 8 * 7.83e-6 * ((d_a + d_f) / 2) ** 4))
    speed_ratio = 600 / (30_000 / (37 * pi) * sqrt(c_gamma / mass))
    pitch_um, form_um = 0.925 * 15 * cos(alpha), 0.925 * 16

    # Loads below 0.3 of the top one cannot pit. The heavy regime is a beta law with exponents 6.8 and 2.
    share, error_um = np.meshgrid(np.linspace(0.3, 1, 701), np.linspace(-60, 60, 241))
    weight = stats.beta.pdf(share, 6.8, 2) * 0.001 * stats.norm.pdf(error_um, 0, 7.5) * 0.5
    w = 2000 * 16_000 * share / d[0] / 110
    w_m = w + speed_ratio * (single * (0.32 * pitch_um + 0.57 / (eps_g - 0.3) * form_um) + w * 0.096 / (eps_g - 1.56))
    f_bx = np.abs(1.33 * 0.023 * w_m * (110 / d[0]) ** 2 + 12 * share + error_um)
    f_bx = np.maximum(f_bx, np.maximum(0.005 * w_m, 9))
    w_h = w_m + (f_bx - np.minimum(0.15 * f_bx, 6)) * 0.85 * c_gamma / 2
    k_alpha = np.maximum(0.9 + 0.4 * sqrt(2 * (eps_g - 1) / eps_g) * c_gamma * form_um / w_h, 1)
    z_h = sqrt(2 * cos(beta_b) / (cos(alpha) * sin(alpha)))
    stress_mpa = z_h * 189.8117 * np.sqrt(1.2 / eps_a / cos(beta) * w_h * k_alpha / d[0] * 4 / 3)

    rz10 = 4.8 * (10 / (d[0] / 2 * sin(alpha) * 3 / 4)) ** (1 / 3)
    film = (0.91 + 0.36 / (1.2 + 134 / 220) ** 2) * (0.93 + 0.14 / sqrt(0.8 + 3200 / (pi * d[0]))) * (3 / rz10) ** 0.08
    strength_mpa = 1500 * film * 0.85 ** (log(5.4e7 / 5e7) / log(200))
    return (weight * stats.norm.cdf(np.log(stress_mpa / strength_mpa) / 0.036 - 2.326)).sum()


def test_top_drive_pinion_pitting():
    result = gearlife.assess(gearlife.parse_case(field_like.top_drive() | {"analysis": {"standard": "iso"}}))
    assert (result.most_likely_failure.gear, result.most_likely_failure.mode) == ("pinion", "pitting")
    assert result.modes[0].failure_probability == pytest.approx(top_drive_pinion_pitting(), rel=0.1)
