"""Step three: from partial sums to the result."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearlife.analyses.assessment.estimates import estimates_of, method_check_of, most_likely_failure, shares_of
from gearlife.analyses.assessment.findings import sampling_warnings, shallow_crack_warnings
from gearlife.analyses.assessment.partial import CHECKS, Partial, by_role
from gearlife.analyses.assessment.times import Times, full_times
from gearlife.arrays import Array
from gearlife.case.model import Case, digest_of
from gearlife.estimator.densities import StressAndStrength, own_tail_bandwidth
from gearlife.estimator.lives import hours_to_reach
from gearlife.population.depth_profile import RatedDepths
from gearlife.population.gearbox import Gearbox, gearbox_of
from gearlife.population.margins.damage import loaded_levels
from gearlife.population.notes import case_assumptions, case_warnings
from gearlife.population.rated_unit import RatedUnit, rated_unit
from gearlife.population.sampling_notes import sampling_assumptions
from gearlife.result import assessment as out
from gearlife.result.verdict import judge
from gearlife.version import __version__


def combine(case: Case, partials: Sequence[Partial]) -> out.Result:
    """The result, from the partial sums of every chunk that `plan` asked for."""
    totals = by_role(partials)
    main = totals["main"]
    gearbox = gearbox_of(case)
    rated = rated_unit(gearbox)
    times = full_times(rated)
    estimates = estimates_of(gearbox, main)
    system, by_damage = estimates[-1], case.analysis.method == "damage"
    checks = {role: method_check_of(gearbox, totals[role]) for role in CHECKS if role in totals}
    judgement = judge(system, case.target_reliability, checks.get("damage_check"), main.clipped_share)
    if by_damage and checks:
        likely = most_likely_failure(gearbox, main)
        checks["damage_check"] = out.DamageCheck(**system.model_dump(), samples=main.units, most_likely_failure=likely)
    failure_curves = 1 - main.mean(main.sums.surviving)
    failure_curves = _through(failure_curves, times.life, np.array([each.failure_probability for each in estimates]))

    modes = [
        out.ModeResult(
            **gearbox.modes[index].failure.model_dump(),
            **_lifetime(estimates[index], times, failure_curves[index]),
            **_in_detail(rated, main, index, estimates[index]),
            share=share,
            **rated.safety_factors(index),
            strength_scatter=gearbox.modes[index].scatter,
            curve=(1 - failure_curves[index, times.published]).tolist(),
            damage_by_load=_damage_by_load(gearbox, rated.spectrum[index].shares) if gearbox.load.is_variable else None,
        )
        for index, share in enumerate(shares_of(main))
    ]
    return out.Result(
        name=case.name,
        life_hours=case.life_hours,
        target_reliability=case.target_reliability,
        **judgement._asdict(),
        case_digest=digest_of(case),
        variable_load=not gearbox.load.is_steady,
        analysis=out.AnalysisUsed(
            **case.analysis.model_dump(include={"standard", "method", "below_knee", "deep_contact", "seed"}),
            samples=main.units,
            version=__version__,
        ),
        system=out.Lifetime(**_lifetime(estimates[-1], times, failure_curves[-1])),
        most_likely_failure=most_likely_failure(gearbox, main),
        modes=modes,
        curves=out.Curves(
            hours=times.hours[times.published].tolist(), system=(1 - failure_curves[-1, times.published]).tolist()
        ),
        damage_check=checks.get("damage_check"),
        interference_check=checks.get("interference_check"),
        assumptions=[*sampling_assumptions(rated), *case_assumptions(gearbox, rated.unit)],
        warnings=[
            *sampling_warnings(rated, main, system, checks.get("damage_check")),
            *shallow_crack_warnings(gearbox, modes),
            *case_warnings(gearbox, rated.unit),
        ],
    )


def _through(curves: Array, life: int, at_life: Array) -> Array:
    """Curves come from a table of Phi. These pass through the exact figures at the required life, and never fall."""
    curves = np.where(curves == curves[:, life, None], at_life[:, None], curves)
    curves[:, :life] = np.minimum(curves[:, :life], at_life[:, None])
    curves[-1] = curves.max(axis=0)
    return np.maximum.accumulate(curves, axis=1)


def _lifetime(estimate: out.Estimate, times: Times, failure_curve: Array) -> dict[str, Any]:
    return {
        **estimate.model_dump(),
        "b1_hours": hours_to_reach(0.01, times.hours, failure_curve),
        "b10_hours": hours_to_reach(0.1, times.hours, failure_curve),
    }


def _in_detail(rated: RatedUnit, main: Partial, index: int, estimate: out.Estimate) -> dict[str, Any]:
    """The fields that come from the histograms and the depth sums."""
    assert main.detail is not None
    scatter = rated.gearbox.modes[index].scatter
    stress, strength, bare_margin = main.detail.of_mode(index)
    apart = StressAndStrength(stress, strength, scatter)
    mpa, stress_density, strength_density = apart.densities()
    without_scatter = estimate.failure_probability
    if scatter:
        without_scatter = float(bare_margin.smoothed(own_tail_bandwidth(bare_margin)).below(0.0))
    fields: dict[str, Any] = {
        "cross_checks": out.CrossChecks(
            separate_densities=min(apart.by_separate_densities(), 1.0),
            normal_law=apart.by_normal_laws(),
            count=main.mean(main.sums.counted)[index],
            no_material_scatter=without_scatter,
        ),
        "densities": out.Densities(
            mpa=mpa.tolist(), stress=stress_density.tolist(), strength=strength_density.tolist()
        ),
    }
    if index in rated.depths:
        fields |= _over_depth(rated.depths[index], main.detail.by_depth[list(rated.depths).index(index)], estimate)
    return fields


def _over_depth(depths: RatedDepths, sums: Array, estimate: out.Estimate) -> dict[str, Any]:
    probability = estimate.failure_probability * np.minimum(sums[:-1] / (sums[-1] or 1), 1)
    # Where all depths fail, or none, the rating's stresses decide.
    critical = np.lexsort((depths.stress_mpa / depths.strength_mpa, probability))[-1]
    return {
        "critical_depth_mm": depths.depth_mm[critical],
        "depth_profile": out.DepthProfile(
            depth_mm=depths.depth_mm.tolist(),
            failure_probability=probability.tolist(),
            hardness_hv=depths.hardness_hv.tolist(),
            stress_mpa=depths.stress_mpa.tolist(),
            strength_mpa=depths.strength_mpa.tolist(),
        ),
    }


def _damage_by_load(gearbox: Gearbox, shares: Array) -> list[out.DamageShare]:
    levels, step_up = loaded_levels(gearbox), gearbox.load.step_up
    rows = np.c_[levels.torque_nm * step_up, levels.speed_rpm / step_up, levels.share, shares]
    return [
        out.DamageShare(torque_nm=torque_nm, speed_rpm=speed_rpm, cycle_share=cycles, damage_share=damage)
        for torque_nm, speed_rpm, cycles, damage in rows.tolist()
    ]
