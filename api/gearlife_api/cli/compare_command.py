"""`compare`: one case by several standards."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from gearlife.errors import InputError
from gearlife.report import FIGURE_SUFFIXES, refuse_unwritable
from gearlife_api.cli.case_commands import CaseFile
from gearlife_api.cli.terminal import Encoding, JsonFlag, print_json

_FLAGS = {
    "standard": "--standard",
    "sweep": "--sweep",
    "first": "--from",
    "last": "--to",
    "points": "--points",
    "stage": "--stage",
}


def compare(
    case_file: CaseFile,
    standard: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Only these of gost, iso, iso-2006 and agma; repeat it for each."),
    ] = None,
    probabilities: Annotated[bool, typer.Option(help="Also sample the case by GOST and ISO.")] = True,
    sweep: Annotated[
        Literal["torque", "speed", "face-width"] | None,
        typer.Option(help="Also rate against the pinion's torque (N m) or speed (rpm), or the face width (mm)."),
    ] = None,
    first: Annotated[float | None, typer.Option("--from", help="The first value; else half the case's.")] = None,
    last: Annotated[float | None, typer.Option("--to", help="The last value; else twice the case's.")] = None,
    points: Annotated[int, typer.Option(help="How many values.")] = 16,
    stage: Annotated[int, typer.Option(help="The stage to sweep.")] = 1,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Plot the sweep: .svg, .png or .pdf.")] = None,
    as_json: JsonFlag = False,
    encoding: Encoding = None,
) -> None:
    """Rate a case by GOST, ISO and AGMA, and name what makes them differ."""
    from gearlife.analyses import comparison as comparing
    from gearlife.io import load_unrated_case
    from gearlife_api.cli.compare_view import show_comparison

    if plot:
        if sweep is None:
            raise InputError("draws a sweep; add --sweep torque, speed or face-width", "--plot")
        refuse_unwritable(plot, FIGURE_SUFFIXES)
    case = load_unrated_case(case_file, encoding=encoding)
    try:
        result = comparing.compare(
            case,
            standards=standard,
            probabilities=probabilities,
            sweep=sweep,
            first=first,
            last=last,
            points=points,
            stage=stage,
        )
    except InputError as error:
        if error.key in _FLAGS:
            raise InputError(error.message, _FLAGS[error.key]) from None
        raise error.in_file(str(case_file)) from None
    (print_json if as_json else show_comparison)(result)
    if plot and result.sweep:
        from gearlife.report import comparison_figure, save_figure

        save_figure(comparison_figure(result.sweep), plot)
        typer.echo(f"Wrote the plot to {plot}", err=True)


def register(app: typer.Typer) -> None:
    app.command()(compare)
