"""What each kind of stage consists of. Errors have their keys relative to the stage."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import hypot

from gearlife.arrays import Pair
from gearlife.case.distributions import Moments
from gearlife.case.gear import Gear
from gearlife.case.model import Case
from gearlife.case.planetary import PlanetaryStage, PlanetMesh
from gearlife.case.stage import Stage, Toothing
from gearlife.errors import InputError, under_key
from gearlife.mechanics.deep_contact import deep_contact_method
from gearlife.mechanics.gears import planetary
from gearlife.mechanics.gears.feasibility import refuse_impossible
from gearlife.mechanics.gears.geometry import GearShape, Mesh, mesh_of
from gearlife.mechanics.standards import STANDARDS
from gearlife.mechanics.standards.interface import MeshSetting
from gearlife.population.heat_treatment import LayerLaws, hardness_laws
from gearlife.population.laws import checked_law
from gearlife.population.load_sharing import PinErrors, Sharing, SharingFactor
from gearlife.population.misalignment import stated_force
from gearlife.population.parts import Drive, MeshModel, Part, StageModel
from gearlife.result.codes import Code
from gearlife.result.parts import GearName, Note


def stage_model(case: Case, number: int, reduction: float) -> StageModel:
    """`reduction` is the speed of the gearbox's fast shaft over that of this stage's."""
    stage = case.stages[number - 1]
    if isinstance(stage, PlanetaryStage):
        return _planetary(case, number, stage, reduction)
    if stage.idler:
        return _with_idler(case, number, stage, reduction)
    geometry = _geometry(stage, Pair("pinion", "wheel"))
    pinion, wheel = parts = Pair(
        _part(case, number, "pinion", stage.pinion, geometry.gears[0]),
        _part(case, number, "wheel", stage.wheel, geometry.gears[1]),
    )
    mesh = _mesh_model(case, stage, geometry, parts, Drive(reduction, reduction, reduction), MeshSetting())
    return StageModel(number, geometry.ratio, "pinion", (mesh,), {pinion: reduction, wheel: reduction * geometry.ratio})


def _with_idler(case: Case, number: int, stage: Stage, reduction: float) -> StageModel:
    gears, pairs = stage.named_gears, {}
    order: tuple[tuple[GearName, GearName], ...] = (("pinion", "idler"), ("idler", "wheel"))
    for names in order:
        small, large = sorted(names, key=lambda name: gears[name].teeth)
        pair = stage.model_copy(update={"pinion": gears[small], "idler": None, "wheel": gears[large]})
        pairs["_".join(names)] = pair, _geometry(pair, Pair(small, large))
    shapes = {name: shape for _, mesh in pairs.values() for name, shape in zip(mesh.names, mesh.gears, strict=True)}
    parts = {str(name): _part(case, number, name, gear, shapes[name]) for name, gear in gears.items()}
    parts["idler"] = replace(parts["idler"], two_sided=True)
    setting = MeshSetting("idler", train=tuple((part.shape, part.drawing) for part in parts.values()))
    meshes = []
    for name, (pair, geometry) in pairs.items():
        # The tangential force is the same in both meshes, so a gear's torque goes as its teeth.
        size = pair.pinion.teeth / stage.pinion.teeth
        drive = Drive(reduction * size, reduction * size, reduction, "pinion", 1 / size)
        mesh = _mesh_model(case, pair, geometry, geometry.names.map(parts.__getitem__), drive, setting)
        meshes.append(replace(mesh, name=name))
    turns = {part: reduction * part.drawing.teeth / stage.pinion.teeth for part in parts.values()}
    both = Note(
        code=Code.UNTESTED_ARRANGEMENT,
        message="both meshes of the idler take the stage's misalignment and factors, each with a manufacturing error "
        "of its own. Its shafts cannot be described. No published rating of an idler has been reproduced.",
    )
    return StageModel(number, stage.wheel.teeth / stage.pinion.teeth, "pinion", tuple(meshes), turns, (both,))


def _planetary(case: Case, number: int, stage: PlanetaryStage, reduction: float) -> StageModel:
    count, ring_drawing = stage.planets, stage.ring.model_copy(update={"internal": True})
    outer_pair = _pair(stage, stage.sun, stage.planet, stage.sun_planet)
    outer = _geometry(outer_pair, Pair("sun", "planet"))
    inner_pair = _pair(stage, stage.planet, ring_drawing, stage.planet_ring)
    inner_pair = inner_pair.model_copy(update={"center_distance_mm": outer.center_distance_mm})
    inner = _geometry(inner_pair, Pair("planet", "ring"))
    sun = _part(case, number, "sun", stage.sun, outer.gears[0])
    planet = replace(_part(case, number, "planet", stage.planet, outer.gears[1]), count=count, two_sided=True)
    ring = _part(case, number, "ring", ring_drawing, inner.gears[1])
    _refuse_misfit(stage, outer.center_distance_mm, planet.shape)

    motion = planetary.kinematics_of(stage.fixed, stage.sun.teeth, stage.ring.teeth)
    sun_gain, sun_reduction = reduction * motion.sun_torque / count, reduction / motion.sun_speed_on_carrier
    size = stage.planet.teeth / stage.sun.teeth
    pin_mm = (stage.pin.diameter_mm, stage.pin.span_mm) if stage.pin else None
    setting = MeshSetting("sun_planet", planets=count, ring_turns=stage.fixed != "ring", pin_mm=pin_mm)
    with _keys_of_mesh("sun_planet"):
        drive = Drive(sun_gain, sun_reduction, reduction, "sun", count)
        first = _mesh_model(case, outer_pair, outer, Pair(sun, planet), drive, setting)
    with _keys_of_mesh("planet_ring"):
        drive = Drive(sun_gain * size, sun_reduction * size, reduction, "sun", count / size)
        second = _mesh_model(case, inner_pair, inner, Pair(planet, ring), drive, replace(setting, kind="planet_ring"))
    with under_key("load_sharing"):
        sharing = _sharing(stage, Pair(first, second))
    meshes = tuple(
        replace(mesh, name=name, key=f"{mesh.key}.{name}", sharing=sharing)
        for mesh, name in ((first, "sun_planet"), (second, "planet_ring"))
    )
    turns = {
        sun: sun_reduction / count,
        planet: sun_reduction * size,
        ring: sun_reduction * stage.ring.teeth / stage.sun.teeth / count,
    }
    assumptions = (*_planetary_assumptions(stage, motion.ratio), Note(code=Code.K_GAMMA, message=sharing.in_words))
    fast_gear: GearName = "ring" if stage.fixed == "sun" else "sun"
    return StageModel(number, motion.ratio, fast_gear, meshes, turns, assumptions, tuple(_planetary_warnings(stage)))


def _pair(stage: PlanetaryStage, first: Gear, second: Gear, mesh: PlanetMesh) -> Stage:
    """Not checked as a stage of the case is, since a sun may be larger than its planets."""
    shared = {key: getattr(stage, key) for key in Toothing.model_fields}
    return Stage.model_construct(**shared, pinion=first, wheel=second, **vars(mesh))


@contextmanager
def _keys_of_mesh(block: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise (error.under(block) if error.key.partition(".")[0] in PlanetMesh.model_fields else error) from None


def _refuse_misfit(stage: PlanetaryStage, center_distance_mm: float, planet: GearShape) -> None:
    if (gap_mm := planetary.neighbour_gap_mm(center_distance_mm, planet.tip_diameter_mm, stage.planets)) <= 0:
        raise InputError(
            f"{stage.planets} planets do not fit around the sun: their tips overlap by {-gap_mm:.1f} mm. Use fewer "
            "planets, or smaller ones",
            "planets",
        )
    if stage.pin and stage.pin.diameter_mm >= planet.root_diameter_mm:
        raise InputError(
            f"must be below the planet's root diameter of {planet.root_diameter_mm:.1f} mm", "pin.diameter_mm"
        )
    if stage.pin and stage.pin.span_mm < planet.face_width_mm:
        raise InputError(f"must be at least the planet's face width of {planet.face_width_mm:g} mm", "pin.span_mm")


def _sharing(stage: PlanetaryStage, meshes: Pair[MeshModel]) -> Sharing:
    given, key, planets = stage.load_sharing, f"{meshes[0].key}.load_sharing", stage.planets
    if given.pin_error_um is not None and given.pin_stiffness_n_per_um:
        force_n_um = planetary.force_per_pin_error_n_um(
            meshes.map(lambda mesh: mesh.geometry),
            meshes.map(lambda mesh: mesh.rater.mesh_stiffness),
            given.pin_stiffness_n_per_um,
        )
        return PinErrors(
            key, planets, checked_law("pin_error_um", given.pin_error_um, -1e4, 1e4, "um"), given.floating, force_n_um
        )
    factor = planetary.USUAL_LOAD_SHARING.get(planets) if given.factor is None else given.factor
    if factor is None:
        raise InputError(f"is missing; there is a default for 3 to 7 planets, and this stage has {planets}", "factor")
    return SharingFactor(
        key, planets, checked_law("factor", factor, 1 - 1e-9, max(planets, 2)), given.factor is not None
    )


def _planetary_assumptions(stage: PlanetaryStage, ratio: float) -> Iterator[Note]:
    fast, slow = {"ring": ("sun", "carrier"), "carrier": ("sun", "ring"), "sun": ("ring", "carrier")}[stage.fixed]
    yield Note(
        code=Code.PLANETARY_STAGE,
        message=f"the {stage.fixed} is fixed, so the {fast} turns {ratio:.4g} times as fast as the {slow}. The "
        "planets share their hardness and misalignment, and each has its own material scatter. A planet's row stands "
        "for any planet and either flank. Both meshes take the larger of their computed dynamic factors. The shafts "
        "and the carrier cannot be described: give the carrier's wind-up as misalignment.force of each mesh.",
    )
    if stage.fixed != "ring":
        yield Note(
            code=Code.UNTESTED_ARRANGEMENT,
            message=f"no published rating of a stage with the {stage.fixed} fixed has been reproduced. Its speeds and "
            "torques follow from the same equation as those of a stage with the ring fixed, which has been.",
        )


def _planetary_warnings(stage: PlanetaryStage) -> Iterator[Note]:
    if (teeth := stage.sun.teeth + stage.ring.teeth) % stage.planets:
        yield Note(
            code=Code.UNEQUAL_SPACING,
            message=f"the sun and the ring have {teeth} teeth together, which is no multiple of {stage.planets}, so "
            "the planets cannot be assembled at equal angles. They are rated as if they were: check the teeth.",
        )


def _geometry(pair: Stage, names: Pair[str]) -> Mesh:
    geometry = mesh_of(pair, names)
    refuse_impossible(pair, geometry)
    return geometry


def _part(case: Case, stage: int, name: GearName, gear: Gear, shape: GearShape) -> Part:
    with under_key(name):
        laws = hardness_laws(gear)
        if not isinstance(laws, LayerLaws):
            return Part(stage, name, gear, shape, laws, None)
        if (depth_mm := laws.case_depth_mm.mean) >= shape.pitch_thickness_mm / 2:
            raise InputError(
                f"{depth_mm:g} mm hardens a tooth {shape.pitch_thickness_mm:.2f} mm thick right through, which a case "
                "does not do; check the depth and the module",
                "case_depth_mm",
            )
    deep_contact = deep_contact_method(case.analysis.deep_contact, gear.treatment, case.analysis.korotkin)
    return Part(stage, name, gear, shape, laws, deep_contact)


def _mesh_model(
    case: Case, pair: Stage, geometry: Mesh, parts: Pair[Part], drive: Drive, setting: MeshSetting
) -> MeshModel:
    rater = STANDARDS[case.analysis.standard](
        case, pair, geometry, parts.map(lambda part: part.laws.mean_layer()), setting
    )
    manufacturing = pair.misalignment.manufacturing_um
    if manufacturing is None:
        manufacturing = Moments(distribution="normal", mean=0, sd=hypot(*rater.lead_tolerances_um) / 3)
    law = checked_law("misalignment.manufacturing_um", manufacturing, -1e4, 1e4, "um")
    number = parts[0].stage
    return MeshModel(
        number, None, f"stages.{number}", pair, geometry, rater, parts, law, drive, stated_force(pair.misalignment)
    )
