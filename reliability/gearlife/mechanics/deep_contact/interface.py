"""What a deep contact method must answer to serve in the Monte Carlo."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from gearlife.arrays import Array
from gearlife.mechanics.deep_contact.hertz import LineContact
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.standards.interface import Check
from gearlife.result.codes import Code
from gearlife.result.parts import Note


class DeepContactMethod(Protocol):
    @property
    def scatter(self) -> float:
        """The default sd of ln(strength), about a limit that is the median."""

    def check(self, contact: LineContact, layer: Layer) -> Check:
        """The stress is the pressure, and the strength is the pressure times the least safety factor over depth."""

    def at_depth(self, contact: LineContact, layer: Layer, depth_mm: Array) -> tuple[Array, Array]:
        """The method's own local stress and its limit, in MPa, before the life factor."""

    def assumptions(self) -> Iterable[Note]: ...

    def warnings(self, name: str, layer: Layer, radius_mm: float) -> Iterable[Note]:
        """For the mean layer of the gear so named. Messages continue the words "Stage 1: "."""


def induction_warnings(name: str, layer: Layer) -> Iterator[Note]:
    """No method is meant for induction-hardened steel."""
    if layer.treatment == "induction_hardened":
        yield Note(
            code=Code.DEEP_CONTACT_TREATMENT,
            message=f"the {name} is induction-hardened, but its deep contact strength and case-depth factor use "
            "laws for carburized steel.",
        )
