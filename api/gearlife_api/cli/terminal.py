"""Output to a terminal. Nothing is read as markup, since names come from users' files."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from pydantic import BaseModel
    from rich.console import Console
    from rich.table import Table

JsonFlag = Annotated[bool, typer.Option("--json", help="Print only JSON.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The file's encoding, such as windows-1250 or gbk; else it is found.")
]
Workers = Annotated[
    int | None, typer.Option(min=1, max=1024, help="Processes to use here.", show_default="one for each core")
]

# A pipe or a file has no width, and there a table should not be squeezed into 80 columns.
_PIPE_WIDTH = 120


def _console(to_stderr: bool) -> "Console":
    from rich.console import Console

    width = None if (sys.stderr if to_stderr else sys.stdout).isatty() else _PIPE_WIDTH
    return Console(stderr=to_stderr, width=width, markup=False, highlight=False, emoji=False)


def stdout() -> "Console":
    return _console(to_stderr=False)


def stderr() -> "Console":
    return _console(to_stderr=True)


def plain_table(*headers: str, text_columns: int = 1) -> "Table":
    """The first columns hold text, and the rest numbers. A narrow terminal folds cells, and never cuts digits off."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        table.add_column(header, justify="left" if index < text_columns else "right", overflow="fold")
    return table


def print_json(content: "BaseModel | dict[str, Any] | list[Any]") -> None:
    data = content if isinstance(content, dict | list) else content.model_dump(mode="json")
    sys.stdout.write(json.dumps(data, allow_nan=False, indent=2 if sys.stdout.isatty() else None) + "\n")
    sys.stdout.flush()  # Here a closed pipe ends the command quietly; at exit, Python would complain of it.


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[float], None]]:
    """Yields a function that takes the fraction done. The bar goes to stderr, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda fraction: None
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
    with Progress(*columns, console=stderr(), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=1)
        yield lambda fraction: bar.update(task, completed=fraction)
