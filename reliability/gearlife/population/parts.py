"""What a gearbox is made of: parts that can fail, the meshes that load them, and each part's ways to fail."""

from dataclasses import dataclass

from gearlife.arrays import Array, Pair
from gearlife.case.gear import Gear
from gearlife.case.stage import Stage
from gearlife.estimator.kernel import Kernel
from gearlife.mechanics.deep_contact.interface import DeepContactMethod
from gearlife.mechanics.gears.geometry import GearShape, Mesh
from gearlife.mechanics.standards.interface import StageRater
from gearlife.population.heat_treatment import LayerLaws
from gearlife.population.laws import Law
from gearlife.population.misalignment import ForceMisalignment
from gearlife.result.parts import Failure, GearName


@dataclass(frozen=True, eq=False)
class Part:
    """A gear, of which the gearbox has `count` alike. Stages count from 1."""

    stage: int
    name: GearName
    drawing: Gear
    shape: GearShape
    laws: LayerLaws
    deep_contact: DeepContactMethod
    count: int = 1

    @property
    def key(self) -> str:
        """Its block in the case."""
        return f"stages.{self.stage}.{self.name}"

    def is_shallow(self, depth_mm: float) -> bool:
        """Whether the depth lies in the upper half of the mean case."""
        return depth_mm <= self.laws.case_depth_mm.mean / 2


@dataclass(frozen=True, eq=False)
class MeshModel:
    """Two parts in mesh, in the order of the standard's gears 1 and 2. Its torque and speed are those of gear 1.

    `reduction` is the fast shaft's speed over that gear's. A rating takes `rated_manufacturing_um`, where None stands
    for the standard's design value.
    """

    stage: int
    drawing: Stage
    geometry: Mesh
    rater: StageRater
    parts: Pair[Part]
    manufacturing_um: Law
    reduction: float
    force: ForceMisalignment
    rated_manufacturing_um: float | None = None

    @property
    def key(self) -> str:
        """The block of the case that holds its `misalignment` and `factors`."""
        return f"stages.{self.stage}"

    @property
    def layers(self) -> Pair[LayerLaws]:
        return self.parts.map(lambda part: part.laws)

    def force_misalignment_um(self, torque_nm: Array) -> Array:
        """Misalignment from deflection, net of the lead correction."""
        return self.force.um(torque_nm) - self.drawing.misalignment.lead_correction_um


@dataclass(frozen=True, eq=False)
class Mode:
    """One way for a part to fail, under the load of one mesh.

    `scatter` is the sd of ln(strength), and `median_shift` is ln(median / the standard's limit).
    """

    failure: Failure
    label: str
    part: Part
    mesh: MeshModel
    cycles_per_hour: float
    scatter: float
    median_shift: float

    @property
    def side(self) -> int:
        """The part's place in the mesh."""
        return self.mesh.parts.index(self.part)

    @property
    def count(self) -> int:
        """How many such parts there are."""
        return self.part.count

    @property
    def kernel(self) -> Kernel:
        """Turns a unit's margin into its probability of surviving this mode, in all the parts alike."""
        return Kernel(self.scatter, self.count)
