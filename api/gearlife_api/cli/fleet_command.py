"""`gearlife fleet`: screen a table of gearboxes, in this process or through a service."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import gearlife
from gearlife.errors import InputError
from gearlife_api.cli.terminal import JsonFlag, Workers, print_json, progress_bar

if TYPE_CHECKING:
    from gearlife.case import Fleet
    from gearlife.result import FleetResult

SOME_REJECTED = 1


def fleet(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="CSV or xlsx, with one gearbox a row.")],
    template: Annotated[
        Path | None, typer.Option(metavar="CASE", help="The case of every row that names no other.")
    ] = None,
    horizon_hours: Annotated[float, typer.Option(help="How many more running hours the risk is for.")] = 8760,
    by: Annotated[
        list[str] | None, typer.Option(metavar="LABEL", help="Sum the failures by this column. May be repeated.")
    ] = None,
    top: Annotated[int, typer.Option(min=0, help="How much of the ranking to show.")] = 15,
    output: Annotated[Path | None, typer.Option(help="Write the whole ranking to this .csv or .xlsx file.")] = None,
    report: Annotated[Path | None, typer.Option(help="Write a report to this .html file.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING=KEY",
            help="The table's own heading stands for id, hours, template, label or a case key. May be repeated.",
        ),
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    decimal: Annotated[
        Literal["point", "comma"] | None, typer.Option(help="The decimal mark, where the table leaves it in doubt.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of the table and its templates, such as gbk or windows-1250.")
    ] = None,
    where: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="Only those rows of every load file.")
    ] = None,
    no_data: Annotated[
        list[float] | None, typer.Option(metavar="VALUE", help="A code for a missing value in the load files.")
    ] = None,
    idle_rpm: Annotated[
        float | None, typer.Option(metavar="N", help="Below this speed, a load file's power gives no torque.")
    ] = None,
    workers: Workers = None,
    url: Annotated[str | None, typer.Option(help="Screen through this service, and not in this process.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Rank a fleet by risk, and count the spares it needs.

    Start with: gearlife example fleet > fleet.csv. The exit status is 1 if some rows were rejected.
    """
    from gearlife.io import WRITERS, load_fleet
    from gearlife.report import REPORT_SUFFIXES, refuse_unwritable, write_file
    from gearlife_api.cli.fleet_view import show_fleet

    if output:
        refuse_unwritable(output, tuple(WRITERS))
        if output.exists() and table.exists() and output.samefile(table):
            raise InputError("is the fleet table itself; choose another name for --output", source=str(output))
    if report:
        refuse_unwritable(report, REPORT_SUFFIXES)
    loaded = load_fleet(
        table,
        template,
        horizon_hours=horizon_hours,
        by=by or (),
        column=column or (),
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
        where=where,
        no_data=no_data,
        idle_rpm=idle_rpm,
    )
    result = _here(loaded, workers) if url is None else _through_service(loaded, url)
    if output:
        write_file(output, WRITERS[output.suffix.lower()](result))
    if report:
        write_file(report, gearlife.fleet_report(result))
    if as_json:
        print_json(result)
    else:
        show_fleet(result, top)
    if result.rejected:
        raise typer.Exit(SOME_REJECTED)


def _here(loaded: "Fleet", workers: int | None) -> "FleetResult":
    from gearlife.analyses.fleet import screen

    with progress_bar("Screening") as update:
        return screen(loaded, workers=workers, progress=update)


def _through_service(loaded: "Fleet", url: str) -> "FleetResult":
    from gearlife_api.cli.job_commands import connected, wait_for

    with connected(url) as client:
        job = client.submit_fleet(loaded)
        wait_for(client, job)
        return client.fleet_result(job.id)


def register(app: typer.Typer) -> None:
    app.command()(fleet)
