"""The root form against a tooth that is cut on the spot, by rolling the rack through a blank."""

from math import acos, atan2, cos, hypot, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from scipy.optimize import brentq

from gearlife.case.stage import Stage
from gearlife.mechanics.gears.geometry import mesh_of
from gearlife.mechanics.standards.iso.root_form import root_form
from gearlife.mechanics.standards.tooth_root import generating_shift
from tests.builders import case_dict


def rolled(point, roll, pitch_radius):
    """Where a point of the rack lies on the gear, whose tooth points up, once the gear has turned by `roll`."""
    x, y = point[0] - pitch_radius * roll, point[1] + pitch_radius
    return np.array([x * cos(roll) + y * sin(roll), -x * sin(roll) + y * cos(roll)])


def direction(curve, at, step=1e-4):
    along = curve(at + step) - curve(at - step)
    return along / hypot(*along)


def cut_fillet(teeth, shift, alpha, dedendum, rounding):
    """The point of the fillet at 30 degrees to the tooth's middle, and its radius of curvature there."""
    # The rack's rounding touches both its tip line and its flank, which crosses the datum line at pi / 4.
    centre = (pi / 4 + (dedendum - rounding) * tan(alpha) + rounding / cos(alpha), shift - dedendum + rounding)

    def path(roll):
        return rolled(centre, roll, teeth / 2)

    def fillet(roll):
        x, y = direction(path, roll)
        return min((path(roll) + side * rounding * np.array([-y, x]) for side in (1, -1)), key=lambda p: hypot(*p))

    def slope(roll):
        x, y = direction(path, roll)
        return atan2(abs(x), abs(y))

    deepest = centre[0] / (teeth / 2)
    # The rounding's centre loops if it runs inside the pitch circle, so the flank's side of the path changes.
    rolls = deepest - np.sign(centre[1]) * np.linspace(0, 4 * abs(centre[1]) / (teeth / 2), 200)
    past = next(i for i, roll in enumerate(rolls) if slope(roll) < pi / 6)
    roll = brentq(lambda roll: slope(roll) - pi / 6, rolls[past - 1], rolls[past])
    step = 0.01 * abs(roll - deepest)
    a, b, c = (fillet(roll + each) for each in (-step, 0, step))
    twice_area = abs((b - a)[0] * (c - a)[1] - (b - a)[1] * (c - a)[0])
    return b, hypot(*(b - a)) * hypot(*(c - b)) * hypot(*(c - a)) / (2 * twice_area)


def load_line(teeth, shift, alpha, radius):
    """Where the flank's normal at this radius crosses the tooth's middle, and its angle."""

    def flank(roll):
        # The rack's straight flank cuts where its normal passes through the pitch point.
        along = (pi / 4 + shift * tan(alpha) - teeth / 2 * roll) * cos(alpha)
        return rolled((teeth / 2 * roll + along * cos(alpha), along * sin(alpha)), roll, teeth / 2)

    at_base = (pi / 4 + shift * tan(alpha)) / (teeth / 2) + tan(alpha)
    roll = brentq(lambda roll: hypot(*flank(roll)) - radius, at_base - 2, at_base)
    (x, y), (along_x, along_y) = flank(roll), direction(flank, roll)
    return y + x * along_x / along_y, acos(abs(along_y))


@pytest.mark.parametrize(
    ("teeth", "shift", "angle_deg", "dedendum", "rounding", "allowance_mm"),
    [
        (18, 0, 20, 1.25, 0.38, 0),
        (14, 0.5, 20, 1.25, 0.25, 0),
        (25, 0.2, 20, 1.4, 0.39, -0.3),
        (60, -0.4, 20, 1.25, 0.1, 0),
        (40, 1.0, 20, 1.25, 0.38, 0),
        (21, 0.1, 25, 1.25, 0.3, -0.1),
        (45, 0.6, 15, 1.3, 0.45, 0),
    ],
)
def test_root_form_is_that_of_the_cut_tooth(teeth, shift, angle_deg, dedendum, rounding, allowance_mm):
    drawing = case_dict(
        stage__helix_angle_deg=0,
        stage__pressure_angle_deg=angle_deg,
        pinion__teeth=teeth,
        pinion__profile_shift=shift,
        pinion__rack={"dedendum": dedendum, "root_radius": rounding},
    )
    mesh = mesh_of(Stage.model_validate(drawing["stages"][0]))
    pinion, wheel = mesh.gears
    form = root_form(mesh, pinion, teeth, generating_shift(mesh, pinion, allowance_mm))

    alpha, module_mm = radians(angle_deg), mesh.module_mm
    # Each mm that the rack goes deeper takes tan(alpha) mm from both flanks.
    cut_shift = shift + allowance_mm / module_mm / 2 / tan(alpha)
    (half_chord, root_height), fillet_radius = cut_fillet(teeth, cut_shift, alpha, dedendum, rounding)
    # Single contact ends one base pitch after the wheel's tip has entered.
    roll_mm = mesh.line_of_action_mm - wheel.tip_roll_mm + mesh.base_pitch_mm
    load_radius = sqrt(roll_mm**2 + pinion.base_diameter_mm**2 / 4) / module_mm
    load_height, load_angle = load_line(teeth, cut_shift, alpha, load_radius)

    assert form.chord == pytest.approx(2 * half_chord, rel=1e-5)
    assert form.arm == pytest.approx(load_height - root_height, rel=1e-5)
    assert form.load_angle == pytest.approx(load_angle, rel=1e-5)
    assert form.fillet_radius == pytest.approx(fillet_radius, rel=1e-3)
