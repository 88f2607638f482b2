"""Invented meshes of any kind, without the stage that would hold them."""

import numpy as np

from gearlife.arrays import Pair
from gearlife.case.gear import Gear
from gearlife.case.model import Case
from gearlife.case.problems import validated
from gearlife.case.stage import Stage
from gearlife.mechanics.gears.feasibility import geometry_warnings, refuse_impossible
from gearlife.mechanics.gears.geometry import mesh_of
from gearlife.mechanics.standards import STANDARDS
from gearlife.mechanics.standards.interface import LONE_PAIR, Duty
from gearlife.population.heat_treatment import hardness_laws

NAMES = Pair("planet", "ring")


def hard(teeth, **keys):
    layer = {"treatment": "carburized", "surface_hardness_hv": 700, "core_hardness_hv": 350, "case_depth_mm": 1}
    return validated(Gear, {"teeth": teeth, "face_width_mm": 60} | layer | keys)


def soft(teeth, hardness_hb=285, **keys):
    steel = {"treatment": "through_hardened", "surface_hardness_hb": hardness_hb}
    return validated(Gear, {"teeth": teeth, "face_width_mm": 60} | steel | keys)


def ring(teeth, **keys):
    return hard(teeth, internal=True, **keys)


def stage_of(first, second, **keys):
    return Stage.model_construct(**{"module_mm": 5, "accuracy_grade": 7} | keys, pinion=first, wheel=second)


def duty(torque_nm=1000, speed_rpm=500, k_v=None):
    torque_nm, speed_rpm = np.atleast_1d(1.0 * np.asarray(torque_nm)), np.atleast_1d(1.0 * np.asarray(speed_rpm))
    return Duty(torque_nm, speed_rpm, np.ones(1), np.zeros(1), None, k_v)


class Meshed:
    def __init__(self, first, second, standard="iso", setting=LONE_PAIR, names=NAMES, **keys):
        self.stage = stage_of(first, second, **keys)
        self.mesh = mesh_of(self.stage, names)
        refuse_impossible(self.stage, self.mesh)
        self.layers = self.stage.gears.map(lambda gear: hardness_laws(gear).mean_layer())
        case = Case.model_construct(oil_viscosity_cst=220)
        self.rater = STANDARDS[standard](case, self.stage, self.mesh, self.layers, setting)

    def check(self, **load):
        return self.rater.check(self.layers, duty(**load))

    def factor(self, name, side=0, **load):
        checks = self.check(**load)
        return np.squeeze((checks.bending[side].factors | checks.pitting[side].factors)[name])

    def notes(self, **load):
        return [
            *geometry_warnings(self.stage, self.mesh),
            *self.rater.assumptions(self.layers),
            *self.rater.warnings(self.layers, duty(**load)),
        ]

    def said(self, code):
        return " ".join(note.message for note in self.notes() if note.code == code)
