"""Rating standards. Each is one package behind `interface.StageRater`, and one line of the table here."""

from functools import partial
from typing import Protocol

from gearlife.arrays import Pair
from gearlife.case.analysis import StandardName
from gearlife.case.model import Case
from gearlife.case.stage import Stage
from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.standards.agma.rater import AgmaRater
from gearlife.mechanics.standards.gost.rater import GostRater
from gearlife.mechanics.standards.interface import LONE_PAIR, MeshSetting, StageRater
from gearlife.mechanics.standards.iso.rater import IsoRater


class RaterMaker(Protocol):
    def __call__(
        self, case: Case, stage: Stage, mesh: Mesh, mean_layers: Pair[Layer], setting: MeshSetting = LONE_PAIR
    ) -> StageRater: ...


STANDARDS: dict[StandardName, RaterMaker] = {
    "gost": GostRater,
    "iso": partial(IsoRater, edition=2019),
    "iso-2006": partial(IsoRater, edition=2006),
    "agma": AgmaRater,
}

# Their face load factor sees no misalignment, and they state no scatter of strength: there is nothing to sample.
EMPIRICAL_STANDARDS = frozenset({"agma"})


def refuse_to_sample(standard: StandardName) -> None:
    if standard in EMPIRICAL_STANDARDS:
        raise InputError(
            f"{standard} is for rating only, as it takes no misalignment and has no scatter of strength to sample; use "
            "gost or iso here, or see its safety factors with `gearlife rate` or `gearlife compare`",
            "analysis.standard",
        )
