"""Margins, ln(median strength / stress), against time. Each method is one module and one line of the table."""

from collections.abc import Callable

from gearlife.arrays import Array
from gearlife.case.analysis import MethodName
from gearlife.population.draw import Units
from gearlife.population.gearbox import Gearbox
from gearlife.population.margins.damage import damage_margins
from gearlife.population.margins.interference import interference_margins
from gearlife.population.margins.mode_margins import ModeMargins

METHODS: dict[MethodName, Callable[[Gearbox, Units, Array], list[ModeMargins]]] = {
    "interference": interference_margins,
    "damage": damage_margins,
}
"""Each takes rising hours, all above 0, and gives the margins of `gearbox.modes`."""
