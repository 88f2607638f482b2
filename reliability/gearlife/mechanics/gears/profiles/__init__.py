"""Hardness profiles. Each is one module and one line of the table here."""

from collections.abc import Callable

from gearlife.case.heat_treatment import ProfileName, Treatment
from gearlife.mechanics.gears.layer import HardnessProfile, Layer
from gearlife.mechanics.gears.profiles.gost import GostProfile
from gearlife.mechanics.gears.profiles.korotkin import KorotkinProfile
from gearlife.mechanics.gears.profiles.lang import LangProfile
from gearlife.mechanics.gears.profiles.mackaldener import MackAldenerProfile
from gearlife.mechanics.gears.profiles.peaked import PeakedProfile
from gearlife.mechanics.gears.profiles.thomas import ThomasProfile

PROFILES: dict[ProfileName, Callable[[Layer], HardnessProfile]] = {
    "mackaldener": MackAldenerProfile,
    "korotkin": KorotkinProfile,
    "thomas": ThomasProfile,
    "lang": LangProfile,
    "gost": GostProfile,
}
ENDING_AT_TOTAL_DEPTH: frozenset[ProfileName] = frozenset({"mackaldener", "korotkin", "gost"})


def default_profile(treatment: Treatment) -> ProfileName:
    """The choice of Lebedev and Syzrantsev (2024); for a nitrided layer, the only one that is meant for it."""
    if treatment == "nitrided":
        return "gost"
    return "korotkin" if treatment == "carbonitrided" else "mackaldener"


def profile_of(layer: Layer, name: ProfileName | None = None) -> HardnessProfile:
    """The layer's own profile, or the one so named."""
    profile = PROFILES[name or layer.profile]
    return profile(layer) if layer.peak is None else PeakedProfile(layer, layer.peak, profile)
