"""A contact made ready to compute with. Building it is the contact's full check."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from gearlife.arrays import Array
from gearlife.case.contact import Contact
from gearlife.case.heat_treatment import ProfileName
from gearlife.errors import InputError
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.gears.layer import HardnessProfile, Layer
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.mechanics.standards.formulas import contact_modulus_mpa
from gearlife.population.depth_profile import depth_of_interest_mm
from gearlife.population.heat_treatment import LayerLaws, layer_laws

YOUNGS_MODULUS_MPA = 210_000.0

_SCAN = np.linspace(0, 1, 1000) ** 2


@dataclass(frozen=True)
class Specimen:
    """The mean layer under the contact."""

    drawing: Contact
    laws: LayerLaws
    layer: Layer
    contact: LineContact

    @property
    def half_width_mm(self) -> float:
        return float(self.contact.half_width_mm.item())

    @cached_property
    def end_mm(self) -> float:
        return depth_of_interest_mm(self.contact, self.layer)

    @property
    def has_own_profile(self) -> bool:
        return bool(self.drawing.hardness_profile or self.drawing.hardness_traverses)

    def profile(self, unless_chosen: ProfileName) -> HardnessProfile:
        """The profile that the user named or measured, or else a method's own."""
        return profile_of(self.layer, None if self.has_own_profile else unless_chosen)

    def scan_mm(self, start_mm: float, end_mm: float) -> Array:
        """Depths that are densest near the start, with the end of the case, where a minimum can be sharp."""
        corners_mm = np.clip([self.layer.total_depth_mm, profile_of(self.layer).end_depth_mm], start_mm, end_mm)
        return np.sort(np.append(start_mm + (end_mm - start_mm) * _SCAN, corners_mm))

    def with_case_depth(self, depth_mm: float) -> Self:
        return replace(self, layer=self.laws.mean_layer(np.array([depth_mm])))


def specimen_of(drawing: Contact) -> Specimen:
    """Raises an `InputError` for a contact that cannot be rated."""
    laws = layer_laws(drawing)
    deepest_mm = drawing.tooth_thickness_mm / 2 if drawing.tooth_thickness_mm else np.inf
    modulus_mpa = contact_modulus_mpa(YOUNGS_MODULUS_MPA)
    contact = LineContact(np.array([drawing.pressure_mpa]), drawing.radius_mm, modulus_mpa, deepest_mm)
    if laws.case_depth_mm.mean >= deepest_mm:
        raise InputError(
            f"is {2 * deepest_mm:g} mm, and a case depth of {laws.case_depth_mm.mean:.3g} mm hardens such a tooth "
            "right through; check both",
            "tooth_thickness_mm",
        )
    if 2 * contact.half_width_mm.item() >= deepest_mm:
        raise InputError(
            f"is {2 * deepest_mm:g} mm, too thin for a contact {2 * contact.half_width_mm.item():.3g} mm wide; check "
            "it, and that radius_mm is the reduced radius",
            "tooth_thickness_mm",
        )
    return Specimen(drawing, laws, laws.mean_layer(), contact)
