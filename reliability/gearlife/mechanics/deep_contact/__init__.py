"""Deep contact fatigue.

A method that gives a probability is one module behind `interface.DeepContactMethod`, and one line of the table here.
The methods that only rate one contact are listed in `gearlife.analyses.contact.methods`.
"""

from collections.abc import Callable

from gearlife.case.analysis import DeepContactName, KorotkinConstants
from gearlife.case.heat_treatment import Treatment
from gearlife.mechanics.deep_contact.gost_carburized import GostCarburized
from gearlife.mechanics.deep_contact.gost_nitrided import GostNitrided
from gearlife.mechanics.deep_contact.interface import DeepContactMethod
from gearlife.mechanics.deep_contact.korotkin import Korotkin

DEEP_CONTACT_METHODS: dict[DeepContactName, Callable[[KorotkinConstants], DeepContactMethod]] = {
    "korotkin": Korotkin,
    "gost": lambda constants: GostCarburized(),
}


def deep_contact_method(name: DeepContactName, treatment: Treatment, constants: KorotkinConstants) -> DeepContactMethod:
    """The method so named, except that only one method covers a nitrided layer."""
    return GostNitrided() if treatment == "nitrided" else DEEP_CONTACT_METHODS[name](constants)
