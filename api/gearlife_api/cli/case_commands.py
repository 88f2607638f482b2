"""`run`, `rate` and `example`: one case, in this process."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

import gearlife
from gearlife.examples import example_names, example_summary, example_text
from gearlife.io import naming
from gearlife.report import CSV_SUFFIXES, REPORT_SUFFIXES, refuse_unwritable, write_file
from gearlife_api.cli.terminal import Encoding, JsonFlag, Workers, plain_table, print_json, progress_bar, stdout

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A case file: YAML, JSON or TOML.", show_default=False)]


def run(
    case_file: CaseFile,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Also write the report, as one HTML file.")
    ] = None,
    curves: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Also write reliability against time, as CSV.")
    ] = None,
    as_json: JsonFlag = False,
    workers: Workers = None,
    encoding: Encoding = None,
) -> None:
    """Assess a case: its reliability, and what fails first."""
    from gearlife import report as reports
    from gearlife_api.cli.result_view import show_result

    if report:
        refuse_unwritable(report, REPORT_SUFFIXES)
    if curves:
        refuse_unwritable(curves, CSV_SUFFIXES)
    case = gearlife.load_case(case_file, encoding=encoding)
    with naming(str(case_file)), progress_bar("Sampling") as update:
        result = gearlife.assess(case, workers=workers, progress=update)
    # A full disk must not cost the printed result, nor a closed pipe the files.
    try:
        (print_json if as_json else show_result)(result)
    finally:
        if curves:
            write_file(curves, reports.curves_csv(result))
        if report:
            write_file(report, reports.case_report(case, result))
    for name, path in (("curves", curves), ("report", report)):
        if path:
            typer.echo(f"Wrote the {name} to {path}", err=True)


def rate(case_file: CaseFile, as_json: JsonFlag = False, encoding: Encoding = None) -> None:
    """Rate a case by its standard: stresses, strengths and safety factors."""
    from gearlife_api.cli.rating_view import show_rating

    (print_json if as_json else show_rating)(gearlife.rate(gearlife.load_case(case_file, encoding=encoding)))


def example(
    name: Annotated[str | None, typer.Argument(help="The example to print.", show_default=False)] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the packaged examples, or print one to start from."""
    if name is not None and as_json:
        from gearlife.io import parse_document

        text = example_text(name)
        if (files("gearlife.examples") / f"{name}.csv").is_file():
            raise gearlife.InputError(f"the example {name!r} is a CSV table, and has no JSON form; leave out --json")
        print_json(parse_document(text.encode(), f"{name}.yaml"))
    elif name is not None:
        typer.echo(example_text(name), nl=False)
    elif as_json:
        print_json([{"name": each, "summary": example_summary(each)} for each in example_names()])
    else:
        table = plain_table("Example", "What it shows", text_columns=2)
        for each in example_names():
            table.add_row(each, example_summary(each))
        stdout().print(table)


def register(app: typer.Typer) -> None:
    for command in (run, rate, example):
        app.command()(command)
