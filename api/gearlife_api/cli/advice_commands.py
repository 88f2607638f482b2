"""`advise` and `sweep`: what to change in a case."""

from math import isfinite
from pathlib import Path
from typing import Annotated

import typer

import gearlife
from gearlife.errors import InputError
from gearlife.io import naming
from gearlife.report import FIGURE_SUFFIXES, REPORT_SUFFIXES, refuse_unwritable, write_file
from gearlife_api.cli.case_commands import CaseFile
from gearlife_api.cli.job_commands import connected, wait_for
from gearlife_api.cli.terminal import Encoding, JsonFlag, print_json, progress_bar


def advise(
    case_file: CaseFile,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Also write the case's report with the advice in it.")
    ] = None,
    url: Annotated[str | None, typer.Option(help="Have the service at this address do the search.")] = None,
    as_json: JsonFlag = False,
    workers: Annotated[int, typer.Option(min=1, max=1024, help="Processes to use here.")] = 1,
    encoding: Encoding = None,
) -> None:
    """Find what drives the risk, and the smallest changes that reach the target."""
    from gearlife import report as reports
    from gearlife_api.cli.advice_view import show_advice

    if report:
        refuse_unwritable(report, REPORT_SUFFIXES)
    case = gearlife.load_case(case_file, encoding=encoding)
    try:
        advice = _advice_here(case, workers) if url is None else _advice_from(url, case)
    except InputError as error:
        raise (error.in_file(str(case_file)) if error.key else error) from None
    # A closed pipe must not cost the file.
    try:
        (print_json if as_json else show_advice)(advice)
    finally:
        if report:
            write_file(report, reports.case_report(case, gearlife.assess(case), advice))
            typer.echo(f"Wrote the report to {report}", err=True)


def _advice_here(case: "gearlife.Case", workers: int) -> "gearlife.Advice":
    with progress_bar("Searching") as update:
        return gearlife.advise(case, workers=workers, progress=update)


def _advice_from(url: str, case: "gearlife.Case") -> "gearlife.Advice":
    with connected(url) as client:
        job = client.submit_advice(case)
        wait_for(client, job)
        return client.advice(job.id)


def sweep(
    case_file: CaseFile,
    key: Annotated[str, typer.Argument(metavar="KEY", help="A case key, such as stages.1.pinion.case_depth_mm.")],
    first: Annotated[float, typer.Option("--from", help="The first value. For a distribution it is the mean.")],
    last: Annotated[float, typer.Option("--to", help="The last value.")],
    points: Annotated[int, typer.Option(min=2, max=201, help="How many values.")] = 11,
    log: Annotated[bool, typer.Option("--log", help="Space the values by ratio, as suits life_hours.")] = False,
    also: Annotated[
        list[str] | None, typer.Option(metavar="KEY", help="Another key that takes the same values; may be repeated.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write a plot: .svg, .png or .pdf.")] = None,
    as_json: JsonFlag = False,
    encoding: Encoding = None,
) -> None:
    """Show reliability by mode against one input."""
    from gearlife_api.cli.advice_view import show_sweep

    if plot:
        refuse_unwritable(plot, FIGURE_SUFFIXES)
    values = _spaced(key, first, last, points, log)
    case = gearlife.load_case(case_file, encoding=encoding)
    with naming(str(case_file)), progress_bar("Sweeping") as update:
        result = gearlife.sweep(case, key, values, also=also or (), progress=update)
    try:
        (print_json if as_json else show_sweep)(result)
    finally:
        if plot:
            from gearlife.report import save_figure, sweep_figure

            save_figure(sweep_figure(result, log_values=log), plot)
            typer.echo(f"Wrote the plot to {plot}", err=True)


def _spaced(key: str, first: float, last: float, points: int, by_ratio: bool) -> list[float]:
    import numpy as np

    from gearlife.analyses.advice import takes_whole_numbers

    for flag, value in (("--from", first), ("--to", last)):
        if not isfinite(value) or abs(value) > 1e12:
            raise InputError(f"{value:g} is no value for any input; give a plain number", flag)
        if by_ratio and value <= 0:
            raise InputError("must be above 0 with --log", flag)
    if first == last:
        raise InputError("is the same as --from; give a range", "--to")
    values = (np.geomspace if by_ratio else np.linspace)(first, last, points).tolist()
    if takes_whole_numbers(key):
        return list(dict.fromkeys(map(round, values)))
    inner = (float(f"{value:.4g}") if by_ratio else round(value, 9) for value in values[1:-1])
    return list(dict.fromkeys([first, *inner, last]))


def register(app: typer.Typer) -> None:
    for command in (advise, sweep):
        app.command()(command)
