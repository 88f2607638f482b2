"""The invented stage in the hands of one rater."""

import numpy as np

from gearlife.case.model import Case
from gearlife.mechanics.gears.feasibility import refuse_impossible
from gearlife.mechanics.gears.geometry import mesh_of
from gearlife.mechanics.standards import STANDARDS
from gearlife.mechanics.standards.interface import Duty
from gearlife.population.heat_treatment import layer_laws
from tests.builders import case_dict

SPUR = {"stage__helix_angle_deg": 0}
INDUCTION = {"gears__treatment": "induction_hardened", "gears__surface_hardness_hv": 560}
NITRIDED = {"gears__treatment": "nitrided", "gears__case_depth_mm": 0.4}


class Rated:
    """The invented stage under one standard, without the rest of the program."""

    def __init__(self, **overrides):
        case = Case.model_validate(case_dict(**{"analysis__standard": "iso", **overrides}))
        stage = case.stages[0]
        self.mesh = mesh_of(stage)
        refuse_impossible(stage, self.mesh)
        self.layers = stage.gears.map(lambda gear: layer_laws(gear).mean_layer())
        self.rater = STANDARDS[case.analysis.standard](case, stage, self.mesh, self.layers)

    def duty(self, torque_nm=2400, speed_rpm=500, force_um=0, manufacturing_um=None, k_a=1):
        values = (torque_nm, speed_rpm, k_a, force_um, manufacturing_um)
        return Duty(*(None if value is None else np.atleast_1d(value).astype(float) for value in values))

    def check(self, **duty):
        return self.rater.check(self.layers, self.duty(**duty))

    def factors(self, gear=0, **duty):
        checks = self.check(**duty)
        return {
            name: np.squeeze(value)
            for name, value in (checks.bending[gear].factors | checks.pitting[gear].factors).items()
        }

    def warnings(self, **duty):
        return {note.code: note.message for note in self.rater.warnings(self.layers, self.duty(**duty))}
