"""`shaft`: fatigue and static strength of one shaft."""

from pathlib import Path
from typing import Annotated

import typer

from gearlife_api.cli.terminal import Encoding, JsonFlag, print_json

ShaftFile = Annotated[
    Path, typer.Argument(metavar="FILE", help="A shaft file: YAML, JSON or TOML.", show_default=False)
]


def shaft(file: ShaftFile, as_json: JsonFlag = False, encoding: Encoding = None) -> None:
    """Check a shaft for fatigue and yield, and size it.

    Start with: gearlife example shaft > shaft.yaml
    """
    from gearlife.analyses.shaft import check_shaft
    from gearlife.io import load_shaft
    from gearlife_api.cli.shaft_view import show_shaft

    (print_json if as_json else show_shaft)(check_shaft(load_shaft(file, encoding=encoding)))


def register(app: typer.Typer) -> None:
    app.command()(shaft)
