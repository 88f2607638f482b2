"""A contact's rating, and a survey of traverses, in a terminal."""

from rich.console import Console

from gearlife.population import THINNEST_CASE_MM
from gearlife.result import METHOD_WORDS, ContactRating, MethodRating, Spalling, Spread, TraverseSurvey, words
from gearlife_api.cli.result_view import column_uses, show_notes
from gearlife_api.cli.terminal import plain_table, stdout


def show_contact(rating: ContactRating) -> None:
    console, spalling = stdout(), rating.spalling
    leading = next(method for method in rating.methods if method.method == spalling.method)
    console.print(_life(spalling), style="bold", soft_wrap=True)
    console.print(_depth_needed(rating, leading), style="bold", soft_wrap=True)
    if spalling.bench_fit_cycles is not None:
        console.print(f"A fit to seven similar bench gears gives {words.hours(spalling.bench_fit_cycles)} cycles.")
    console.print(
        f"\n{rating.name} ({words.exact(rating.pressure_mpa)} MPa, half width {rating.half_width_mm:.3g} mm, case "
        f"depth {rating.case_depth_mm:.3g} mm)",
        soft_wrap=True,
    )
    table = plain_table("Method", "Safety\nfactor", "At depth\nmm", "Required\nfactor", "Case depth\nfor it, mm")
    for method in rating.methods:
        table.add_row(METHOD_WORDS[method.method], *_figures(method))
    console.print(table)
    peaks = rating.stress_peaks
    named = {"von Mises": peaks.von_mises, "shear": peaks.largest_shear, "orthogonal shear": peaks.orthogonal_shear}
    largest = (f"{name} {peak.stress_mpa:.0f} MPa at {peak.depth_mm:.2g} mm" for name, peak in named.items())
    console.print(f"\nLargest stresses: {', '.join(largest)}.")
    if rating.traverses:
        console.print()
        _print_survey(console, rating.traverses)
    console.print("\nEvidence", style="bold")
    for method in rating.methods:
        console.print(f"- {METHOD_WORDS[method.method]}: {method.evidence}", soft_wrap=True)
    show_notes(console, rating.warnings, rating.assumptions)


def show_survey(survey: TraverseSurvey) -> None:
    console = stdout()
    _print_survey(console, survey)
    for file in survey.files:
        console.print(f"\nColumns of {file.name}", style="bold")
        console.print(column_uses(file.columns))
        if file.rows_left_out:
            console.print(f"Rows left out: {', '.join(file.rows_left_out)}")
    show_notes(console, survey.warnings, [])


def _life(spalling: Spalling) -> str:
    by, where = f"By {METHOD_WORDS[spalling.method]}", f"{spalling.depth_mm:.2g} mm below the surface"
    if spalling.life_cycles is None:
        return f"{by} the pressure is below the endurance limit; the weakest point is {where}."
    if spalling.life_cycles == 0:
        return f"{by} the pressure is above the static limit: spalling starts at once, {where}."
    hours = f" ({words.hours(spalling.life_hours)} h)" if spalling.life_hours else ""
    return f"{by} spalling starts {where}, after about {words.hours(spalling.life_cycles)} cycles{hours}."


def _depth_needed(rating: ContactRating, method: MethodRating) -> str:
    aim = f"a safety factor of {method.required_safety_factor:g} at {rating.cycles_in_words} cycles"
    if method.required_case_depth_mm is None:
        best = words.safety_factor(method.best_safety_factor or 0, required=method.required_safety_factor or 1)
        return f"No deeper case gives {aim} (at best {best}): lower the pressure or change the hardness."
    if method.required_case_depth_mm <= THINNEST_CASE_MM:
        return f"The core alone gives {aim}."
    return f"A case depth of {method.required_case_depth_mm:.3g} mm gives {aim}."


def _figures(method: MethodRating) -> tuple[str, ...]:
    if method.safety_factor is None:
        return ("-",) * 4
    rated = (
        words.safety_factor(method.safety_factor, 3, method.required_safety_factor or 1),
        f"{method.critical_depth_mm:.2f}",
    )
    if method.required_safety_factor is None:
        return *rated, "-", "-"
    needed_mm = method.required_case_depth_mm
    needed = "none" if needed_mm is None else "any" if needed_mm <= THINNEST_CASE_MM else f"{needed_mm:.3g}"
    return *rated, f"{method.required_safety_factor:g}", needed


def _print_survey(console: Console, survey: TraverseSurvey) -> None:
    def spread(of: Spread, digits: int) -> str:
        return f"{of.mean:.{digits}f}" + ("" if of.sd is None else f" (sd {of.sd:.{digits}f})")

    console.print(
        f"Measured case depth {spread(survey.case_depth_mm, 3)} mm, surface {spread(survey.surface_hardness_hv, 0)} "
        f"HV, core {spread(survey.core_hardness_hv, 0)} HV. The {survey.profile} profile fits within "
        f"{survey.rms_error_hv:.1f} HV (rms).",
        style="bold",
        soft_wrap=True,
    )
    parts = plain_table("Part", "Case depth\nmm", "at\nHV", "Surface\nHV", "Core\nHV", "Error\nHV rms")
    for part in survey.parts:
        hardness = (part.case_depth_hardness_hv, part.surface_hardness_hv, part.core_hardness_hv)
        parts.add_row(
            part.name, f"{part.case_depth_mm:.3f}", *(f"{hv:.0f}" for hv in hardness), f"{part.rms_error_hv:.1f}"
        )
    fits = plain_table("Profile", "Error\nHV rms", "Largest\nerror, HV", "Core from\nmm", "Peak below\nthe surface")
    for fit in survey.fits:
        peak = f"{fit.peak_hardness_hv:.0f} HV at {fit.peak_depth_mm:.2f} mm" if fit.peak_depth_mm else "-"
        errors = (f"{fit.rms_error_hv:.1f}", f"{fit.largest_error_hv:.0f}")
        fits.add_row(fit.profile, *errors, f"{fit.total_case_depth_mm:.2f}", peak)
    console.print(parts, "", fits)
