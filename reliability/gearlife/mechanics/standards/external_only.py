"""The refusal that the standards for external gears share."""

from gearlife.errors import InputError
from gearlife.mechanics.gears.geometry import Mesh
from gearlife.mechanics.standards.interface import MeshSetting


def refuse_internal(mesh: Mesh, setting: MeshSetting, standard: str) -> None:
    """A sun's mesh is refused for its ring, since these standards know neither its masses nor its deflection."""
    if mesh.is_internal or setting.is_planetary:
        name = mesh.names.wheel if mesh.is_internal else "ring"
        raise InputError(
            f"the {name} is an internal gear, which gearlife cannot rate by {standard}; set analysis.standard to iso",
            name if setting.is_planetary else f"{name}.internal",
        )
