"""Rates one contact by every method."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from gearlife.analyses.contact.methods import METHODS, Scan
from gearlife.analyses.contact.required_depth import RequiredDepth, required_depth
from gearlife.arrays import Array
from gearlife.case.contact import Contact
from gearlife.errors import InputError
from gearlife.mechanics.deep_contact.bench_fit import bench_fit_cycles
from gearlife.mechanics.deep_contact.stress_field import StressField, stress_field
from gearlife.mechanics.gears.profiles import profile_of
from gearlife.mechanics.gears.sn_curve import SNCurve
from gearlife.population.layer_notes import DEEPEST_NITRIDED_MM, layer_assumptions, layer_warnings
from gearlife.population.specimen import YOUNGS_MODULUS_MPA, Specimen, specimen_of
from gearlife.result.codes import Code
from gearlife.result.contact import ContactDepths, ContactRating, MethodRating, Spalling, StressPeak, StressPeaks
from gearlife.result.parts import Note

DEEPEST_PRACTICAL_CASE_MM = 8.0

_SHOWN_DEPTHS = np.linspace(0, 1, 120) ** 1.5


def rate_contact(contact: Contact) -> ContactRating:
    """Safety factors against deep contact fatigue by five methods, the life, and the case depth that `cycles` needs.

    Raises `InputError` for a contact that cannot be rated.
    """
    specimen = specimen_of(contact)
    layer, laws = specimen.layer, specimen.laws
    scans = {name: scan for name, method in METHODS.items() if (scan := method.scan(specimen))}
    critical_mm = [scan.critical_depth_mm for scan in scans.values()]
    depth_mm = np.unique(np.append(max(specimen.end_mm, *critical_mm) * _SHOWN_DEPTHS, critical_mm))
    spalling = _spalling(specimen, scans)
    assumptions = [*_assumptions(specimen, spalling), *layer_assumptions("part", laws)]
    assumptions += [note for scan in scans.values() for note in scan.assumptions]
    warnings = [*layer_warnings("part", laws), *(note for scan in scans.values() for note in scan.warnings)]
    return ContactRating(
        name=contact.name,
        pressure_mpa=contact.pressure_mpa,
        cycles=contact.cycles,
        half_width_mm=specimen.half_width_mm,
        hardness_profile=layer.profile,
        case_depth_mm=layer.case_depth_mm.item(),
        total_case_depth_mm=layer.total_depth_mm.item(),
        methods=[_method_rating(specimen, name, scans.get(name), depth_mm) for name in METHODS],
        spalling=spalling,
        stress_peaks=_stress_peaks(specimen),
        depths=_depths(specimen, depth_mm),
        traverses=laws.survey.figures if laws.survey else None,
        assumptions=_as_sentences(assumptions),
        warnings=[Note(code=Code.FILE_IN_DOUBT, message=message) for message in contact.file_warnings]
        + _as_sentences(warnings),
    )


def subsurface_stress(contact: Contact, offset_mm: ArrayLike, depth_mm: ArrayLike) -> StressField:
    """The stresses in MPa at an offset from the contact's middle and a depth. The two broadcast against each other."""
    offset, depth = np.asarray(offset_mm, dtype=float), np.asarray(depth_mm, dtype=float)
    if not (np.isfinite(offset).all() and np.isfinite(depth).all() and (depth >= 0).all()):
        raise InputError("offsets and depths must be finite, and depths 0 or more")
    half_width_mm = specimen_of(contact).half_width_mm
    return stress_field(offset / half_width_mm, depth / half_width_mm, contact.pressure_mpa)


def _deepest_case_mm(specimen: Specimen) -> float:
    """As deep as the process goes, short of hardening the tooth through."""
    usual_mm = DEEPEST_NITRIDED_MM if specimen.layer.treatment == "nitrided" else DEEPEST_PRACTICAL_CASE_MM
    stretch = (specimen.layer.total_depth_mm / specimen.layer.case_depth_mm).item()
    return float(max(min(usual_mm, specimen.contact.deepest_mm / stretch), specimen.layer.case_depth_mm.item()))


def _method_rating(specimen: Specimen, name: str, scan: Scan | None, depth_mm: Array) -> MethodRating:
    method = METHODS[name]
    required = method.required_safety_factor and (
        specimen.drawing.required_safety_factor or method.required_safety_factor
    )

    def safety_factor_at(case_depth_mm: float) -> float:
        other = method.scan(specimen.with_case_depth(case_depth_mm))
        assert other is not None
        return other.safety_factor

    needed, curve = RequiredDepth(), np.full(len(depth_mm), np.nan)
    if scan and required:
        given_mm = specimen.layer.case_depth_mm.item()
        needed = required_depth(safety_factor_at, required, given_mm, _deepest_case_mm(specimen))
    if scan:
        curve = np.interp(depth_mm, scan.depth_mm, scan.safety, left=np.nan, right=np.nan)
    return MethodRating(
        method=name,
        safety_factor=scan.safety_factor if scan else None,
        critical_depth_mm=scan.critical_depth_mm if scan else None,
        required_safety_factor=required,
        required_case_depth_mm=needed.depth_mm,
        best_safety_factor=needed.best_safety_factor,
        evidence=method.nitrided_evidence if specimen.layer.treatment == "nitrided" else method.evidence,
        factors=dict(scan.factors) if scan else {},
        curve=[None if np.isnan(value) else value for value in curve.tolist()],
    )


def _spalling(specimen: Specimen, scans: dict[str, Scan]) -> Spalling:
    drawing, layer = specimen.drawing, specimen.layer
    name = "korotkin" if "korotkin" in scans else "gost"
    curve = scans[name].life
    assert curve is not None
    cycles, fitted = _life_cycles(curve, drawing.pressure_mpa), None
    if layer.treatment == "carburized":
        hardness_hv = specimen.profile("korotkin").hardness_hv(specimen.contact.half_width_mm).item()
        fitted = bench_fit_cycles(
            drawing.pressure_mpa, specimen.half_width_mm, layer.total_depth_mm.item(), hardness_hv
        )
    return Spalling(
        method=name,
        depth_mm=scans[name].critical_depth_mm,
        life_cycles=cycles,
        life_hours=cycles / (60 * drawing.speed_rpm) if cycles is not None and drawing.speed_rpm else None,
        bench_fit_cycles=fitted,
    )


def _life_cycles(curve: SNCurve, pressure_mpa: float) -> float | None:
    """For a curve whose knee is its endurance limit."""
    over_knee = pressure_mpa / curve.knee_mpa.item()
    if over_knee <= 1:
        return None
    return 0.0 if over_knee > curve.static_factor else np.asarray(curve.knee_cycles * over_knee**-curve.slope).item()


def _stress_peaks(specimen: Specimen) -> StressPeaks:
    offset, depth = np.meshgrid([0, np.sqrt(3) / 2], np.linspace(0, 1, 1001))
    field = stress_field(offset, depth, specimen.drawing.pressure_mpa)

    def peak(stress_mpa: Array) -> StressPeak:
        at, half_width_mm = stress_mpa.argmax(), specimen.half_width_mm
        return StressPeak(
            stress_mpa=stress_mpa.max(),
            depth_mm=depth.flat[at] * half_width_mm,
            offset_mm=offset.flat[at] * half_width_mm,
        )

    # The orthogonal shear peaks at an offset of sqrt(3)/2 half widths, and the other two under the middle.
    return StressPeaks(
        orthogonal_shear=peak(np.abs(field.tau_yz)),
        largest_shear=peak(field.largest_shear),
        von_mises=peak(field.von_mises),
    )


def _depths(specimen: Specimen, depth_mm: Array) -> ContactDepths:
    field = stress_field(0.0, depth_mm / specimen.half_width_mm, specimen.drawing.pressure_mpa)
    return ContactDepths(
        depth_mm=depth_mm.tolist(),
        hardness_hv=profile_of(specimen.layer).hardness_hv(depth_mm).tolist(),
        sigma_x_mpa=field.sigma_x.tolist(),
        sigma_y_mpa=field.sigma_y.tolist(),
        sigma_z_mpa=field.sigma_z.tolist(),
        von_mises_mpa=field.von_mises.tolist(),
    )


def _assumptions(specimen: Specimen, spalling: Spalling) -> Iterator[Note]:
    yield Note(
        code=Code.CONTACT_BASIS,
        message=f"Steel rolls on steel (E = {YOUNGS_MODULUS_MPA:.0f} MPa) without friction. Uncertain inputs are at "
        "their mean. Pitting at the surface is not rated.",
    )
    yield Note(
        code=Code.REQUIRED_CASE_DEPTH,
        message=f"A required case depth keeps the hardness and stretches the profile, up to "
        f"{_deepest_case_mm(specimen):.2g} mm. It has no allowance for grinding stock, and a safety factor of 1 "
        "leaves none for scatter: set required_safety_factor, or assess the gearbox, before it goes on a drawing.",
    )
    if spalling.method == "korotkin":
        yield Note(
            code=Code.SPALLING_LIFE,
            message="The life is an order of magnitude at best: 5 % in pressure changes it 2.7 times. For five bench "
            "gears Korotkin's method gave 0.02 to 10 times the life, and 65 to 90 % of the depth of the spall. Four "
            "of them spalled with more than twice the case depth that it requires at a safety factor of 1.",
        )
    if spalling.bench_fit_cycles is not None:
        yield Note(
            code=Code.BENCH_FIT,
            message="The bench fit has three constants fitted to the computed lives of seven gears (Rudenko, Valko, "
            "Sandomirski 2025), which spalled at about one half width. No other test has checked it.",
        )


def _as_sentences(notes: list[Note]) -> list[Note]:
    """Notes on a layer are worded to follow a stage's number. Two methods may raise the same one."""
    return list(
        dict.fromkeys(Note(code=note.code, message=note.message[0].upper() + note.message[1:]) for note in notes)
    )
