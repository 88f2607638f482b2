"""The `gearlife` command. Each module adds its own subcommands, and imports what is slow only when one runs."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from gearlife import InputError, __version__
from gearlife_api.cli import (
    advice_commands,
    case_commands,
    compare_command,
    contact_command,
    fleet_command,
    service_commands,
    shaft_command,
    spectrum_command,
)
from gearlife_workers.blas import ONE_BLAS_THREAD

BAD_INPUT = 2

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for module in (
    case_commands,
    advice_commands,
    compare_command,
    fleet_command,
    spectrum_command,
    contact_command,
    shaft_command,
    service_commands,
):
    module.register(app)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"gearlife {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """How likely a gearbox is to survive, for how long, and what fails first.

    Start with: gearlife example conveyor > case.yaml && gearlife run case.yaml
    """


def main() -> None:
    for variable, threads in ONE_BLAS_THREAD.items():
        os.environ.setdefault(variable, threads)
    # Importing scipy makes some 100,000 lasting objects. Searching them for garbage as they come, and once more on the
    # way out, takes as long as an assessment.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's code page lacks must not cost the user the result.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="gearlife")
    except InputError as error:
        more = f" ({len(error.others)} more to mend after this)" if error.others else ""
        printable = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in str(error))
        typer.echo(f"Error: {printable}{more}", err=True)
        sys.exit(BAD_INPUT)
