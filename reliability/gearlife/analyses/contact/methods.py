"""Every deep contact method on one contact. Each is one function here and one line of the table."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from gearlife.arrays import Array
from gearlife.case.analysis import DeepContactName
from gearlife.mechanics.deep_contact import balashov, deep_contact_method, flank_fracture
from gearlife.mechanics.deep_contact.golofast import golofast_utilisation
from gearlife.mechanics.deep_contact.gost_carburized import BELOW_HALF_WIDTH_MM, REQUIRED_SAFETY_FACTOR
from gearlife.mechanics.gears.layer import HardnessProfile
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.mechanics.gears.profiles.shape import CASE_DEPTH_HARDNESS_HV
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.population.layer_notes import PROFILE_MISS_HV
from gearlife.population.specimen import Specimen
from gearlife.result.codes import Code
from gearlife.result.parts import Note

_LEAST_UTILISATION = 1e-6
_ISO_RANGES = {"pressure": (500, 3000, "MPa"), "radius": (5, 150, "mm"), "depth at 550 HV": (0.3, 4.5, "mm")}


@dataclass(frozen=True)
class Scan:
    """The safety factor at each depth that a method examines. `life` is the S-N curve of the worst one."""

    depth_mm: Array
    safety: Array
    factors: Mapping[str, float] = field(default_factory=dict)
    life: SNCurve | None = None
    assumptions: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()

    @property
    def safety_factor(self) -> float:
        return float(self.safety.min())

    @property
    def critical_depth_mm(self) -> float:
        return float(self.depth_mm[self.safety.argmin()])


@dataclass(frozen=True)
class Method:
    """`scan` gives None for a treatment that the method does not cover.

    A method with no `required_safety_factor` is unfit to choose a case depth by.
    """

    scan: Callable[[Specimen], Scan | None]
    required_safety_factor: float | None
    evidence: str
    nitrided_evidence: str = "It does not cover nitrided layers."


def _with_life(specimen: Specimen, name: DeepContactName, depth_mm: Array) -> Scan:
    """A method of the Monte Carlo, on a finer grid of depths."""
    contact, layer, cycles = specimen.contact, specimen.layer, specimen.drawing.cycles
    method = deep_contact_method(name, layer.treatment, specimen.drawing.korotkin)
    check = method.check(contact, layer)
    stress_mpa, limit_mpa = method.at_depth(contact, layer, depth_mm)
    safety, life_factor = limit_mpa / stress_mpa, check.life_factor(cycles).item()
    least_limit_mpa = safety.min() * specimen.drawing.pressure_mpa
    factors = {symbol: np.asarray(value).item() for symbol, value in check.factors.items()}
    return Scan(
        depth_mm,
        safety * life_factor,
        factors | {"limit_mpa": least_limit_mpa, check.life_factor_symbol: life_factor},
        check.strength.scaled(least_limit_mpa / factors["limit_mpa"]),
        tuple(method.assumptions()),
        tuple(method.warnings("part", layer, contact.radius_mm)),
    )


def _korotkin(specimen: Specimen) -> Scan | None:
    if specimen.layer.treatment == "nitrided":
        return None
    return _with_life(specimen, "korotkin", specimen.scan_mm(0, specimen.end_mm))


def _gost(specimen: Specimen) -> Scan:
    # The standard checks its two depths whatever the tooth's thickness.
    checked_mm = [specimen.half_width_mm + BELOW_HALF_WIDTH_MM, specimen.layer.total_depth_mm.item()]
    return _with_life(specimen, "gost", np.sort(np.append(specimen.scan_mm(0, specimen.end_mm), checked_mm)))


def _balashov(specimen: Specimen) -> Scan:
    contact = specimen.contact
    safety = balashov.balashov_safety_factor(contact.pressure_mpa, specimen.layer.core_hv)
    return Scan(balashov.DEPTH * contact.half_width_mm, safety)


def _golofast(specimen: Specimen) -> Scan:
    depth_mm = specimen.scan_mm(0, specimen.end_mm)
    utilisation = golofast_utilisation(specimen.contact, depth_mm, specimen.profile("gost").hardness_hv(depth_mm))
    warning = Note(
        code=Code.GOLOFAST_NOT_REPRODUCED,
        message="Golofast's figure is not to be relied on: the formulas as published give three to six times the "
        "safety factors that were published with them.",
    )
    return Scan(depth_mm, 1 / np.maximum(utilisation, _LEAST_UTILISATION), warnings=(warning,))


def _iso(specimen: Specimen) -> Scan | None:
    layer, thickness_mm = specimen.layer, specimen.drawing.tooth_thickness_mm
    if layer.treatment == "nitrided":
        return None
    core_hv, chd_mm = layer.core_hv.item(), _depth_at_550_hv_mm(specimen)
    # Lang's curve is drawn against the depth at 550 HV, whatever hardness the drawing measures at.
    at_550_hv = replace(layer, case_depth_mm=np.array([chd_mm]))
    profile = profile_of(layer) if specimen.has_own_profile else profile_of(at_550_hv, "lang")
    end_mm = thickness_mm / 2 if thickness_mm else max(specimen.end_mm, 1.2 * profile.end_depth_mm.item())
    depth_mm = specimen.scan_mm(specimen.half_width_mm, end_mm)
    k_material = flank_fracture.material_factor(core_hv, thickness_mm or flank_fracture.NEUTRAL_THICKNESS_MM)
    exposure = flank_fracture.material_exposure(
        specimen.contact,
        depth_mm,
        profile.hardness_hv(depth_mm),
        peak_hv=(layer.peak.hardness_hv if layer.peak else layer.surface_hv).item(),
        core_hv=core_hv,
        chd_mm=chd_mm,
        k_material=k_material,
    ).a_ff
    assumption = Note(
        code=Code.ISO_6336_4,
        message="ISO/TS 6336-4 rates tooth flank fracture, a deeper crack than spalling, from one half width down. Its "
        "safety factor here is 0.8 over the material exposure: the document reports fractures from 0.8, and sets no "
        "limit and no life. It uses Lang's residual stress, and his profile unless one is named or measured."
        + ("" if thickness_mm else " Without tooth_thickness_mm, K_material is that of a tooth 27 mm thick."),
    )
    return Scan(
        depth_mm,
        flank_fracture.FRACTURES_FROM_EXPOSURE / exposure,
        {"a_ff_max": exposure.max(), "k_material": k_material, "chd_mm": chd_mm},
        assumptions=(assumption,),
        warnings=tuple(_iso_warnings(specimen, profile, chd_mm, rises_to_the_end=exposure[-1] == exposure.max())),
    )


def _depth_at_550_hv_mm(specimen: Specimen) -> float:
    """CHD. A case depth at another hardness is converted along the profile, where that crosses 550 HV."""
    layer = specimen.layer
    crosses = layer.core_hv.item() < CASE_DEPTH_HARDNESS_HV < layer.surface_hv.item()
    if layer.case_depth_hv.item() == CASE_DEPTH_HARDNESS_HV or not crosses:
        return float(layer.case_depth_mm.item())
    # With one depth given, the layer's own profile passes through it; with both, only Korotkin's is sure to.
    profile = profile_of(layer) if specimen.drawing.total_case_depth_mm is None else specimen.profile("korotkin")
    depth_mm = specimen.scan_mm(layer.peak.depth_mm.item() if layer.peak else 0, profile.end_depth_mm.item())
    return float(np.interp(-CASE_DEPTH_HARDNESS_HV, -profile.hardness_hv(depth_mm), depth_mm))


def _iso_warnings(
    specimen: Specimen, profile: HardnessProfile, chd_mm: float, rises_to_the_end: bool
) -> Iterator[Note]:
    layer, values = specimen.layer, (specimen.drawing.pressure_mpa, specimen.drawing.radius_mm, chd_mm)
    outside = [
        f"a {name} of {low:g} to {high:g} {unit}"
        for value, (name, (low, high, unit)) in zip(values, _ISO_RANGES.items(), strict=True)
        if not low <= value <= high
    ]
    outside += ["carburized steel"] * (layer.treatment != "carburized")
    if layer.core_hv.item() < flank_fracture.SOFTEST_CORE_HV:
        outside.append(f"a core of {flank_fracture.SOFTEST_CORE_HV:g} HV or more")
    if outside:
        yield Note(code=Code.ISO_6336_4_RANGE, message=f"ISO/TS 6336-4 is meant only for {', and '.join(outside)}.")
    if rises_to_the_end:
        yield Note(
            code=Code.ISO_6336_4_DEPTH,
            message="The exposure by ISO/TS 6336-4 is still rising at the greatest depth examined. That comes from its "
            "term K2, the least certain in our transcription, and the figure may be false.",
        )
    if not specimen.has_own_profile:
        yield from _lang_warnings(specimen, profile)


def _lang_warnings(specimen: Specimen, lang: HardnessProfile) -> Iterator[Note]:
    layer = specimen.layer
    lang_hv, at_total_hv = (lang.hardness_hv(depth).item() for depth in (layer.case_depth_mm, layer.total_depth_mm))
    # Lang's tail is about one such miss above the core even at the usual total depth.
    if specimen.drawing.total_case_depth_mm and at_total_hv - layer.core_hv.item() > 2 * PROFILE_MISS_HV:
        yield Note(
            code=Code.ISO_6336_4_PROFILE,
            message=f"Lang's profile, which ISO/TS 6336-4 uses here, still has {at_total_hv:.0f} HV at the total case "
            "depth, so that safety factor may be far too high. Set hardness_profile to korotkin, which ends there.",
        )
    elif abs(lang_hv - layer.case_depth_hv.item()) > PROFILE_MISS_HV:
        yield Note(
            code=Code.ISO_6336_4_PROFILE,
            message=f"Lang's profile, which ISO/TS 6336-4 uses here, has {lang_hv:.0f} HV at the case depth, not "
            f"{layer.case_depth_hv.item():.0f}. Set hardness_profile to thomas, which passes through it.",
        )


_BALASHOV_EVIDENCE = (
    "Reproduces three published rollers. It sets the core against the largest shear, whatever the case."
)
_GOLOFAST_EVIDENCE = "Not reproduced: its published formulas do not give its published figures."

METHODS: dict[str, Method] = {
    "korotkin": Method(
        _korotkin,
        1.0,
        "From one paper, whose three rollers it meets within 8 %. Five bench gears failed at 0.82 to 1.12 by it.",
    ),
    "gost": Method(
        _gost,
        REQUIRED_SAFETY_FACTOR,
        "Reproduces three published rollers within 1 %, but four bench gears failed at 1.40 to 1.55 by it.",
        "Within 3 % of the standard's charts. Not checked against any test.",
    ),
    "balashov": Method(_balashov, None, _BALASHOV_EVIDENCE, _BALASHOV_EVIDENCE),
    "golofast": Method(_golofast, None, _GOLOFAST_EVIDENCE, _GOLOFAST_EVIDENCE),
    "iso-6336-4": Method(_iso, 1.0, "Unconfirmed: from a transcription, with no published example to check against."),
}
