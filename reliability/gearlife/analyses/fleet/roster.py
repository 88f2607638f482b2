"""Which case each gearbox of a fleet is, and which gearboxes are the same one."""

import json
from dataclasses import dataclass
from typing import Any

from gearlife.case.fleet import MAX_HOURS, Fleet, FleetGearbox, fleet_curve
from gearlife.case.keys import with_keys
from gearlife.errors import InputError
from gearlife.result.fleet import Rejected


@dataclass(frozen=True)
class Roster:
    """Gearboxes by their index in the fleet.

    Each of `designs` lists the gearboxes that differ only in hours, one for each age. `stand_in` gives, for every
    gearbox that is not rejected, the one in `designs` with the same case and age.
    """

    designs: list[list[int]]
    stand_in: dict[int, int]
    rejected: list[Rejected]


def roster_of(fleet: Fleet) -> Roster:
    ages: dict[str, dict[float, int]] = {}
    first_with_id: dict[str, int] = {}
    stand_in, rejected = {}, []
    for index, gearbox in enumerate(fleet.gearboxes):
        try:
            if (first := first_with_id.setdefault(gearbox.id, index)) != index and gearbox.id.strip():
                raise InputError(f"repeats that of row {row_of(fleet, first)}; give each gearbox its own", "id")
            _check(fleet, gearbox)
            design = json.dumps(
                [template_of(fleet, gearbox), gearbox.spectrum, sorted(gearbox.set.items())], default=repr
            )
            stand_in[index] = ages.setdefault(design, {}).setdefault(gearbox.hours, index)
        except InputError as error:
            rejected.append(rejection(fleet, index, str(error)))
    return Roster([list(design.values()) for design in ages.values()], stand_in, rejected)


def row_of(fleet: Fleet, index: int) -> int:
    return fleet.gearboxes[index].row or index + 1


def rejection(fleet: Fleet, index: int, message: str) -> Rejected:
    return Rejected(row=row_of(fleet, index), id=fleet.gearboxes[index].id, message=message)


def template_of(fleet: Fleet, gearbox: FleetGearbox) -> str:
    name = gearbox.template or (next(iter(fleet.templates)) if len(fleet.templates) == 1 else "default")
    if name not in fleet.templates:
        fault = f"{name!r} is not among the templates" if gearbox.template else "is missing"
        raise InputError(f"{fault}; use one of {', '.join(list(fleet.templates)[:20])}", "template")
    return name


class Cases:
    """Each gearbox's case as raw data, which the check of a case may yet refuse."""

    def __init__(self, fleet: Fleet) -> None:
        self._fleet = fleet
        self._templates: dict[str, dict[str, Any]] = {}

    def template(self, index: int) -> dict[str, Any]:
        name = template_of(self._fleet, self._fleet.gearboxes[index])
        if name not in self._templates:
            self._templates[name] = self._fleet.templates[name].model_dump(exclude_none=True)
        return self._templates[name]

    def defaulted(self, index: int) -> list[str]:
        """The keys of `analysis` that neither its template nor its row states."""
        gearbox = self._fleet.gearboxes[index]
        keys = self._fleet.defaulted.get(template_of(self._fleet, gearbox), ())
        return [key for key in keys if f"analysis.{key}" not in gearbox.set and "analysis" not in gearbox.set]

    def of(self, index: int) -> dict[str, Any]:
        gearbox, data = self._fleet.gearboxes[index], self.template(index)
        if "analysis.method" in gearbox.set and "below_knee" in self.defaulted(index):
            data = with_keys(
                data, {"analysis.below_knee": fleet_curve(str(gearbox.set["analysis.method"]).strip().lower())}
            )
        if "standard" in self.defaulted(index):
            data = data | {"analysis": {key: value for key, value in data["analysis"].items() if key != "standard"}}
        if gearbox.spectrum is None:
            return with_keys(data, gearbox.set)
        shared = self._fleet.spectra[gearbox.spectrum]
        return with_keys(data, {"load.spectrum": shared.spectrum, "load.origin": shared.origin} | gearbox.set)


def _check(fleet: Fleet, gearbox: FleetGearbox) -> None:
    if not gearbox.id.strip():
        raise InputError("is empty; give each gearbox one", "id")
    if not 0 <= gearbox.hours <= MAX_HOURS:
        raise InputError(f"is {gearbox.hours:g}; give the hours run so far, from 0 to {MAX_HOURS:.0f}", "hours")
    if gearbox.spectrum is not None and gearbox.spectrum not in fleet.spectra:
        raise InputError(f"{gearbox.spectrum!r} is not among the fleet's spectra; add it there", "spectrum")
