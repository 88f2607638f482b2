"""`contact` and `traverse`: one line contact, and measured hardness on its own."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from gearlife.errors import InputError
from gearlife_api.cli.terminal import Encoding, JsonFlag, print_json

_KEYS_WITH_A_FLAG = re.compile(
    r"\B'[^']*'|\b(\w+_column(?=s?\b)|depth_unit|case_depth_hardness_hv|core_hardness_hv|"
    r"(?<=set )(?:decimal|encoding))s?\b"
)


def _option(metavar: str, words: str, *names: str) -> Any:
    return typer.Option(*names, help=words, metavar=metavar, show_default=False)


def contact(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="YAML, JSON or TOML; see `gearlife example roller`.")],
    plot: Annotated[Path | None, _option("FILE", "Also plot it against depth, as .svg, .png or .pdf.")] = None,
    as_json: JsonFlag = False,
    encoding: Encoding = None,
) -> None:
    """Rate one roller or tooth by every deep contact method."""
    from gearlife.analyses.contact import rate_contact
    from gearlife.io import load_contact
    from gearlife_api.cli.contact_view import show_contact

    rating = rate_contact(load_contact(file, encoding=encoding))
    if plot:
        from gearlife.report import contact_figure, save_figure

        save_figure(contact_figure(rating), plot)
    (print_json if as_json else show_contact)(rating)


def traverse(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="CSV or xlsx: depth and hardness.")],
    treatment: Annotated[str, _option("T", "As in a case; carburized unless given.")] = "carburized",
    case_depth_hardness_hv: Annotated[float | None, _option("HV", "550, or 50 above a nitrided core.")] = None,
    core_hardness_hv: Annotated[float | None, _option("HV", "For a traverse that stops short of the core.")] = None,
    depth_column: Annotated[str | None, _option("C", "By name, or by number from 1.")] = None,
    depth_unit: Annotated[str | None, _option("U", "mm, um or in.")] = None,
    hardness_columns: Annotated[list[str] | None, _option("C", "Once for each part.", "--hardness-column")] = None,
    part_column: Annotated[str | None, _option("C", "Tells apart parts that are listed below one another.")] = None,
    sheet: Annotated[str | None, _option("NAME", "The sheet of a workbook.")] = None,
    decimal: Annotated[str | None, _option("D", "point or comma.")] = None,
    encoding: Annotated[str | None, _option("NAME", "Of the text files, such as gbk or windows-1250.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the case depth, the profile and the scatter from hardness traverses."""
    from gearlife.io import survey_traverses
    from gearlife_api.cli.contact_view import show_survey

    try:
        survey = survey_traverses(
            *files,
            treatment=treatment,
            case_depth_hardness_hv=case_depth_hardness_hv,
            core_hardness_hv=core_hardness_hv,
            depth_column=depth_column,
            depth_unit=depth_unit,
            hardness_columns=hardness_columns or None,
            part_column=part_column,
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
        )
    except InputError as error:
        raise InputError(_with_flags(error.message), _with_flags(error.key.split(".")[-1]), error.source) from None
    if as_json:
        print_json(survey)
    else:
        warnings = [note.model_copy(update={"message": _with_flags(note.message)}) for note in survey.warnings]
        show_survey(survey.model_copy(update={"warnings": warnings}))


def _with_flags(text: str) -> str:
    """Spells keys as this command's options, but not within a quoted column name."""
    return _KEYS_WITH_A_FLAG.sub(lambda found: f"--{found[1].replace('_', '-')}" if found[1] else found[0], text)


def register(app: typer.Typer) -> None:
    for command in (contact, traverse):
        app.command()(command)
