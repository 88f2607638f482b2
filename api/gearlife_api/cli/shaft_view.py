"""A shaft's check in a terminal: the verdict, safety, loads, then warnings and assumptions."""

from math import ceil, isinf

from rich.table import Table

from gearlife.result import ShaftCheck, words
from gearlife_api.cli.result_view import show_notes
from gearlife_api.cli.terminal import plain_table, stdout

_CRITERIA = {"soderberg": "Soderberg", "goodman": "Goodman", "gerber": "Gerber", "asme": "ASME", "static": "Static"}
_SMALLEST_PROBABILITY = 1e-9


def show_shaft(check: ShaftCheck) -> None:
    console = stdout()
    passes = all(section.passes for section in check.sections)
    console.print(_verdict(check, passes), style="bold green" if passes else "bold red", soft_wrap=True)
    for table in (_safety_table(check), _stress_table(check), *([_force_table(check)] if check.gears else [])):
        console.print()
        console.print(table)
    show_notes(console, check.warnings, check.assumptions)


def _verdict(check: ShaftCheck, passes: bool) -> str:
    weakest = min(check.sections, key=lambda section: section.safety_factors.least(check.criterion))
    factor = weakest.safety_factors.least(check.criterion)
    if isinf(factor):
        return f"{check.name}: no listed section carries a load."
    how = "against yield" if factor == weakest.safety_factors.static else f"by {_CRITERIA[check.criterion]}"
    return (
        f"{check.name}: the least safety factor is {_factor(check, factor)} ({weakest.name}, {how}), which "
        f"{'meets' if passes else 'misses'} the required {words.exact(check.required_safety_factor)}."
    )


def _factor(check: ShaftCheck, value: float | None) -> str:
    if value is None:
        return "-"
    return "> 999" if value > 999 else words.safety_factor(value, 3, check.required_safety_factor)


def _probability(value: float) -> str:
    return (
        words.small_number(value, 2)
        if value >= _SMALLEST_PROBABILITY
        else f"< {words.small_number(_SMALLEST_PROBABILITY, 1)}"
    )


def _safety_table(check: ShaftCheck) -> Table:
    table = plain_table("Section", *_CRITERIA.values(), "Failure\nprobability", "Least\nd, mm")
    for section in check.sections:
        least_mm = section.minimum_diameter_mm
        table.add_row(
            section.name,
            *(_factor(check, getattr(section.safety_factors, name)) for name in _CRITERIA),
            _probability(section.failure_probability),
            "-" if least_mm is None else f"{ceil(least_mm * 10 - 1e-6) / 10:.1f}",
            style=None if section.passes else "red",
        )
    return table


def _stress_table(check: ShaftCheck) -> Table:
    table = plain_table(
        "Section", "At\nmm", "d\nmm", "Torque\nN m", "Bending\nN m", "Amplitude\nMPa", "Mean\nMPa", "Endurance\nMPa"
    )
    for section in check.sections:
        table.add_row(
            section.name,
            "-" if section.position_mm is None else f"{section.position_mm:g}",
            f"{section.diameter_mm:g}",
            *(_size(moment) for moment in (section.torque_nm, section.bending_nm)),
            *(
                f"{stress:.1f}"
                for stress in (section.stress_amplitude_mpa, section.mean_stress_mpa, section.endurance_limit_mpa)
            ),
        )
    return table


def _force_table(check: ShaftCheck) -> Table:
    table = plain_table("Part", "At\nmm", "Radial\nN", "Tangential\nN", "Axial\nN", "Tilt\nmrad")
    for number, gear in enumerate(check.gears, start=1):
        forces_n = (gear.radial_force_n, gear.tangential_force_n, gear.axial_force_n)
        table.add_row(f"gear {number}", f"{gear.position_mm:g}", *map(_size, forces_n), f"{gear.tilt_mrad:.3f}")
    for number, bearing in enumerate(check.bearings, start=1):
        table.add_row(f"bearing {number}", f"{bearing.position_mm:g}", _size(bearing.radial_force_n))
    return table


def _size(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"
