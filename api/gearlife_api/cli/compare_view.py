"""A comparison of standards in a terminal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from rich.table import Table

from gearlife.analyses.comparison import RATED_MODES, percent_change
from gearlife.report import factor_rows
from gearlife.result import (
    MODE_WORDS,
    Comparison,
    ComparisonSweep,
    Labels,
    ModeName,
    ModeRating,
    Note,
    words,
)
from gearlife_api.cli.result_view import show_notes
from gearlife_api.cli.terminal import plain_table, stdout


def show_comparison(comparison: Comparison) -> None:
    console, ratings = stdout(), comparison.ratings
    for sentence in comparison.summary:
        console.print(sentence, style="bold")
    console.print(words.NOT_COVERED, soft_wrap=True)
    console.print(f"\n{comparison.name} ({words.exact(comparison.life_hours)} h)", soft_wrap=True)
    console.print(_safety_table(comparison))
    if ratings[comparison.reference].variable_load:
        console.print()
        console.print(_spectrum_table(comparison))
    if comparison.probabilities:
        console.print("\nFailure probability within the life", style="bold")
        console.print(_probability_table(comparison))
    if meaning := words.two_sided_rows(ratings[comparison.reference].modes):
        console.print(meaning, soft_wrap=True)
    for stage in ratings[comparison.reference].stages:
        for kind in RATED_MODES:
            gears = " / ".join(stage.gears)
            console.print(f"\nStage {stage.stage} {MODE_WORDS[kind]} ({gears} where they differ)", style="bold")
            if stage.meshes:
                console.print(f"The {list(stage.gears)[1]}'s figures are those of its worse mesh.")
            console.print(_factor_table(comparison, stage.stage, kind))
    if sweep := comparison.sweep:
        for kind in RATED_MODES:
            against = sweep.quantity_in_words
            console.print(f"\nStage {sweep.stage} {MODE_WORDS[kind]} against {against} (the weaker gear)", style="bold")
            console.print(_sweep_table(sweep, kind))
    show_notes(
        console,
        [*comparison.warnings, *_by_standard({name: rating.warnings for name, rating in ratings.items()})],
        [*comparison.assumptions, *_by_standard({name: rating.assumptions for name, rating in ratings.items()})],
    )


def _headings(standards: Iterable[str]) -> list[str]:
    return [standard.upper() for standard in standards]


def _safety_table(comparison: Comparison) -> Table:
    base = comparison.ratings[comparison.reference]
    others = [standard for standard in comparison.ratings if standard != comparison.reference]
    against = (f"{name}:\nlargest cause" for name in _headings(others))
    table = plain_table(
        "Safety factor" + ("\nat the top torque" if base.variable_load else ""),
        *_headings(comparison.ratings),
        *against,
    )
    causes = {
        (each.in_words(), each.standard): f"{cause.factor.replace('_', ' ')} {percent_change(cause.ratio)}"
        for each in comparison.differences
        for cause in each.causes
        if cause.factor == each.leading_factor
    }
    for index, mode in enumerate(base.modes):
        table.add_row(
            Labels.of(base.modes).failure(mode).replace(" fatigue", ""),
            *(words.safety_factor(rating.modes[index].safety_factor, 3) for rating in comparison.ratings.values()),
            *(causes.get((mode.in_words(), standard), "") for standard in others),
        )
    return table


def _spectrum_table(comparison: Comparison) -> Table:
    modes = comparison.ratings[comparison.reference].modes
    labels, table = (
        Labels.of(modes),
        plain_table("Spectrum safety /\ndamage sum / static safety", *_headings(comparison.ratings)),
    )
    for index, mode in enumerate(modes):
        cells = (" / ".join(words.factor_cells(rating.modes[index], True)) for rating in comparison.ratings.values())
        table.add_row(labels.failure(mode).replace(" fatigue", ""), *cells)
    return table


def _probability_table(comparison: Comparison) -> Table:
    base, columns = comparison.ratings[comparison.reference], comparison.probabilities.values()
    table = plain_table("Mode", *_headings(comparison.probabilities))
    for index, mode in enumerate(base.modes):
        figures = (words.probability(column.modes[index]) for column in columns)
        table.add_row(Labels.of(base.modes).failure(mode), *figures, end_section=mode is base.modes[-1])
    table.add_row("any of them", *(words.probability(column.system) for column in columns), style="bold")
    return table


def _factor_table(comparison: Comparison, stage: int, kind: ModeName) -> Table:
    rows: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for standard, rating in comparison.ratings.items():
        gears = [mode for mode in rating.modes if (mode.stage, mode.mode) == (stage, kind)]
        rows["stress, MPa"][standard] = [f"{gear.stress_mpa:.1f}" for gear in gears]
        rows["strength, MPa"][standard] = [f"{gear.strength_mpa:.1f}" for gear in gears]
        # One set of symbols for all, so that each factor has one row.
        for row in factor_rows(comparison.reference, gears):
            symbol = "_".join(filter(None, (row.letter, row.subscript)))
            rows[f"{symbol} {row.name}".strip()][standard] = row.values
    table = plain_table("", *_headings(comparison.ratings))
    # Load factors, then the other factors, then the quantities without a K, Y or Z.
    order = list(rows)[:2] + sorted(list(rows)[2:], key=lambda label: {"K": 0, "Y": 1, "Z": 1}.get(label[0], 2))
    for label in order:
        values = (rows[label].get(standard, ["-"]) for standard in comparison.ratings)
        cells = (" / ".join(each if len(set(each)) > 1 else each[:1]) for each in values)
        table.add_row(label, *cells, end_section=label == order[1])
    return table


def _sweep_table(sweep: ComparisonSweep, kind: ModeName) -> Table:
    standards = list(dict.fromkeys(standard for point in sweep.points for standard in point.modes))
    headings = (f"{name}\nK_v K_beta  MPa safety" for name in _headings(standards))
    table = plain_table(sweep.unit, *headings, text_columns=0)
    for point in sweep.points:
        table.add_row(f"{point.value:.6g}", *(_sweep_cell(point.modes.get(each, []), kind) for each in standards))
    return table


def _sweep_cell(modes: list[ModeRating], kind: ModeName) -> str:
    if not modes:
        return "refused"
    mode = min((mode for mode in modes if mode.mode == kind), key=lambda mode: mode.safety_factor)
    k_beta = mode.factors["k_h_beta" if kind == "pitting" else "k_f_beta"]
    return (
        f"{mode.factors['k_v']:.2f} {k_beta:5.2f} {mode.stress_mpa:4.0f} {words.safety_factor(mode.safety_factor):>6}"
    )


def _by_standard(notes: Mapping[str, list[Note]]) -> Iterator[Note]:
    """Each note once, led by its standards unless all of them have it."""
    for note in dict.fromkeys(note for own in notes.values() for note in own):
        holders = [standard for standard, own in notes.items() if note in own]
        lead = "" if len(holders) == len(notes) > 1 else f"{', '.join(_headings(holders))}. "
        yield Note(code=note.code, message=lead + note.message)
