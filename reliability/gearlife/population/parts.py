"""What a gearbox is made of: parts that can fail, the meshes that load them, and each part's ways to fail."""

from collections.abc import Mapping
from dataclasses import dataclass

from gearlife.arrays import Array, Pair
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.estimator.kernel import Kernel
from gearlife.mechanics.deep_contact.interface import DeepContactMethod
from gearlife.mechanics.gears.geometry import GearShape, Mesh
from gearlife.mechanics.gears.layer import Layer
from gearlife.mechanics.standards.interface import StageRater
from gearlife.population.heat_treatment import LayerLaws, UniformLaws
from gearlife.population.laws import Law
from gearlife.population.load_sharing import Sharing
from gearlife.population.misalignment import ForceMisalignment
from gearlife.result.parts import Failure, GearName, Note


@dataclass(frozen=True, eq=False)
class Part:
    """A gear, of which the gearbox has `count` alike. Stages count from 1.

    A through-hardened gear has no `deep_contact`. A planet or an idler is `two_sided`: it has one mate on each flank.
    """

    stage: int
    name: GearName
    drawing: Gear
    shape: GearShape
    laws: LayerLaws | UniformLaws
    deep_contact: DeepContactMethod | None
    count: int = 1
    two_sided: bool = False

    @property
    def key(self) -> str:
        """Its block in the case."""
        return f"stages.{self.stage}.{self.name}"

    @property
    def case_depth_mm(self) -> float:
        """The mean; 0 for a through-hardened gear."""
        return self.laws.case_depth_mm.mean if isinstance(self.laws, LayerLaws) else 0.0

    def is_shallow(self, depth_mm: float) -> bool:
        """Whether the depth lies in the upper half of the mean case."""
        return depth_mm <= self.case_depth_mm / 2


@dataclass(frozen=True)
class Drive:
    """How a mesh's load follows from that of the gearbox's fast shaft.

    `torque_gain` is gear 1's torque in this one mesh over that shaft's. `speed_reduction` is that shaft's speed over
    gear 1's, relative to the carrier. `shaft_reduction` is its speed over that of the stage's own fast shaft. The
    case's force curve is against the torque of `curve_gear`, which is `curve_gain` times gear 1's.
    """

    torque_gain: float
    speed_reduction: float
    shaft_reduction: float
    curve_gear: GearName = "pinion"
    curve_gain: float = 1.0


@dataclass(frozen=True, eq=False)
class MeshModel:
    """Two parts in mesh, in the order of the standard's gears 1 and 2. Its torque and speed are those of gear 1.

    `drawing` is the pair as a standard sees it. `key` is the block of the case that holds its `misalignment` and
    `factors`. It has a `name` where its stage has two meshes. The meshes of a planetary stage have one `sharing`. A
    rating takes `rated_manufacturing_um`, where None stands for the standard's design value.
    """

    stage: int
    name: str | None
    key: str
    drawing: Stage
    geometry: Mesh
    rater: StageRater
    parts: Pair[Part]
    manufacturing_um: Law
    drive: Drive
    force: ForceMisalignment
    sharing: Sharing | None = None
    rated_manufacturing_um: float | None = None

    @property
    def whereabouts(self) -> str:
        """The words that tell it from the stage's other mesh, at the start of a note."""
        return f"in the {self.name.replace('_', '-')} mesh, " if self.name else ""

    @property
    def mean_layers(self) -> Pair[Layer]:
        return self.parts.map(lambda part: part.laws.mean_layer())

    def force_misalignment_um(self, torque_nm: Array) -> Array:
        """Misalignment from deflection, net of the lead correction."""
        return self.force.um(torque_nm * self.drive.curve_gain) - self.drawing.misalignment.lead_correction_um


@dataclass(frozen=True)
class StageModel:
    """A stage's meshes. `turns_per_cycle` gives each part's, in turns of the gearbox's fast shaft, in the parts' order.

    The notes are those of its arrangement, and continue the words "Stage 1: ".
    """

    number: int
    ratio: float
    fast_gear: GearName
    meshes: tuple[MeshModel, ...]
    turns_per_cycle: Mapping[Part, float]
    assumptions: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()


@dataclass(frozen=True, eq=False)
class Mode:
    """One way for a part to fail, under the load of its `meshes`.

    `scatter` is the sd of ln(strength), and `median_shift` is ln(median / the standard's limit).
    """

    failure: Failure
    label: str
    part: Part
    meshes: tuple[MeshModel, ...]
    cycles_per_hour: float
    scatter: float
    median_shift: float

    @property
    def count(self) -> int:
        """How many such parts there are."""
        return self.part.count

    @property
    def kernel(self) -> Kernel:
        """Turns a unit's margin into its probability of surviving this mode, in all the parts alike."""
        return Kernel(self.scatter, self.count)

    @property
    def reversal_loss(self) -> float:
        """The share of its strength that a full reversal takes from the root."""
        return self.meshes[0].rater.reversal_loss[self.meshes[0].parts.index(self.part)]

    @property
    def suffers_from_reversal(self) -> bool:
        """A two-sided root is loaded both ways whatever the torque does, and its strength allows for that already."""
        return self.failure.mode == "bending" and not self.part.two_sided
