"""`gearlife spectrum`: a load file as a spectrum."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gearlife.errors import InputError
from gearlife_api.cli.terminal import JsonFlag, plain_table, print_json, progress_bar, stdout

if TYPE_CHECKING:
    from gearlife.io import Extent, Spectrum

_COLUMNS = "Columns, by name or by number from 1; `none` turns one off"
_UNITS = "Units, where the file has none"
_FILE = "Where the file is ambiguous"
_ROWS = "Which rows count"


def _option(panel: str, metavar: str, words: str) -> Any:
    return typer.Option(help=words, metavar=metavar, rich_help_panel=panel, show_default=False)


def register(app: typer.Typer) -> None:
    app.command()(spectrum)


def spectrum(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="CSV, workbook, Parquet, MDF, TDMS and more.")],
    torque_column: Annotated[str | None, _option(_COLUMNS, "C", "The torque.")] = None,
    power_column: Annotated[str | None, _option(_COLUMNS, "C", "The power, in place of torque.")] = None,
    speed_column: Annotated[str | None, _option(_COLUMNS, "C", "The speed of the same shaft.")] = None,
    time_column: Annotated[str | None, _option(_COLUMNS, "C", "The clock of a time series.")] = None,
    share_column: Annotated[str | None, _option(_COLUMNS, "C", "The time at each row of a spectrum.")] = None,
    cycles_column: Annotated[str | None, _option(_COLUMNS, "C", "The revolutions at each row of a spectrum.")] = None,
    torque_unit: Annotated[str | None, _option(_UNITS, "U", "Nm, kNm, lbf-ft, lbf-in, ...")] = None,
    power_unit: Annotated[str | None, _option(_UNITS, "U", "W, kW, MW or hp.")] = None,
    speed_unit: Annotated[str | None, _option(_UNITS, "U", "rpm, rad/s or rev/s.")] = None,
    time_unit: Annotated[str | None, _option(_UNITS, "U", "ms, s, min, h or d.")] = None,
    nominal_torque_nm: Annotated[float | None, _option(_UNITS, "N", "The torque column holds factors on this.")] = None,
    nominal_power_kw: Annotated[float | None, _option(_UNITS, "N", "The power column holds factors on this.")] = None,
    nominal_speed_rpm: Annotated[float | None, _option(_UNITS, "N", "The speed column holds factors on this.")] = None,
    sheet: Annotated[str | None, _option(_FILE, "NAME", "The sheet of a workbook.")] = None,
    separator: Annotated[str | None, _option(_FILE, "S", "comma, semicolon, tab, pipe, space or none.")] = None,
    decimal: Annotated[str | None, _option(_FILE, "D", "point or comma.")] = None,
    max_step_s: Annotated[float | None, _option(_FILE, "N", "A longer time step is a gap in the record.")] = None,
    encoding: Annotated[str | None, _option(_FILE, "NAME", "Of a text file: utf-8, gbk, windows-1250, ...")] = None,
    where: Annotated[list[str] | None, _option(_ROWS, "COLUMN=VALUE", "Only these rows; may be repeated.")] = None,
    no_data: Annotated[list[str] | None, _option(_ROWS, "VALUE", "A code for no value; may be repeated.")] = None,
    idle_rpm: Annotated[
        float | None, _option(_ROWS, "N", "Below this speed, power gives no torque. Default: a tenth of the usual.")
    ] = None,
    speed_rpm: Annotated[float | None, typer.Option(metavar="N", help="The speed, where the file has none.")] = None,
    weight: Annotated[
        list[float] | None, typer.Option(metavar="N", help="A file's share of the time; once for each file.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Turn a load record into a spectrum of torque, speed and time."""
    from gearlife.case import FileOptions
    from gearlife.io import read_spectrum

    options = {key: context.params[key] for key in FileOptions.model_fields if context.params[key] not in ((), [])}
    try:
        with progress_bar("Reading") as update:
            found = read_spectrum(files, weights=weight or None, on_progress=update, **options)
    except InputError as error:
        key = f"--{error.key.replace('_', '-')}" if error.key else ""
        raise InputError(_with_flags(error.message), key, error.source) from None
    if as_json:
        print_json(found)
    else:
        _show(found)


def _with_flags(message: str) -> str:
    """Spells the keys of `load.file` as this command's options, but not within a quoted column name."""
    keys = r"\B'[^']*'|\b([a-z]+_(column|unit)|speed_rpm|max_step_s|no_data|idle_rpm|nominal_\w+"
    keys += r"|(?<=set )(decimal|separator|sheet|encoding|where))\b"
    return re.sub(keys, lambda found: f"--{found[1].replace('_', '-')}" if found[1] else found[0], message)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:,.5g}"


def _extent(extent: "Extent", mean: float | None, unit: str) -> str:
    if extent.min == extent.max:
        return f"{_figure(extent.min)} {unit}"
    return f"{_figure(extent.min)} to {_figure(extent.max)} {unit}, mean over time {_figure(mean or 0)}"


def _show(found: "Spectrum") -> None:
    from rich.table import Column, Table

    time = sum(row.share for row in found.spectrum)
    revolutions = sum(row.share * (row.speed_rpm or 0) for row in found.spectrum)
    rows = plain_table("Torque, N m", "Speed, rpm", "Time, %", "Revolutions, %", text_columns=0)
    for row in found.spectrum:
        speed = row.speed_rpm or 0
        shares = (f"{100 * part:.3g}" for part in (row.share / time, row.share * speed / revolutions))
        rows.add_row(_figure(row.torque_nm), _figure(speed), *shares)
    summary = found.summary
    facts = Table.grid(Column(), Column(overflow="fold"), padding=(0, 2))
    facts.add_row("Read", summary.description)
    for line in summary.columns_in_words:
        facts.add_row("", line)
    facts.add_row("Torque", _extent(summary.torque_nm, summary.mean_torque_nm, "N m"))
    facts.add_row("Speed", _extent(summary.speed_rpm, summary.mean_speed_rpm, "rpm"))
    if summary.hours is not None and summary.revolutions is not None:
        facts.add_row("Covers", f"{_figure(summary.hours)} hours, {_figure(summary.revolutions)} revolutions")
    for warning in summary.warnings:
        facts.add_row("Warning", _with_flags(warning.message))
    # The summary comes last, where it stays in view below a long table.
    stdout().print(rows, "", facts)
