"""Stress and strength for slow and obvious implementations."""

from gearlife.population.checks import checks_of, every_check


def plain_checks(gearbox, units, torque_nm, speed_rpm):
    """The one check of each mode, in a gearbox of plain pairs."""
    return [check for checks in checks_of(gearbox, units, torque_nm, speed_rpm) for check in every_check(checks)]
