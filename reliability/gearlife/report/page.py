"""What every HTML report shares: the template engine, the style sheet, and the policy that allows nothing else."""

import base64
import hashlib
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from gearlife.report import typeset
from gearlife.result import words
from gearlife.result.codes import Code
from gearlife.result.parts import MODE_WORDS

if TYPE_CHECKING:
    from jinja2 import Environment
    from matplotlib.figure import Figure

STYLE = (files("gearlife.report") / "templates" / "report.css").read_text(encoding="utf-8")

STYLE_SOURCE = f"'sha256-{base64.b64encode(hashlib.sha256(STYLE.encode()).digest()).decode()}'"
"""What `style-src` must list, in the policy of any page that shows a report from a blob or a `srcdoc`."""

CONTENT_POLICY = f"default-src 'none'; img-src data:; style-src {STYLE_SOURCE}; base-uri 'none'; form-action 'none'"


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(**context)


def data_url(content: bytes | str, media_type: str) -> str:
    encoded = base64.b64encode(content.encode() if isinstance(content, str) else content)
    return f"data:{media_type};base64,{encoded.decode()}"


def _figure_url(figure: "Figure") -> str:
    """As an image, a plot keeps its ids and styles to itself, and the page needs no inline style."""
    from gearlife.report.style import figure_bytes

    return data_url(figure_bytes(figure, "svg"), "image/svg+xml")


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined
    from markupsafe import Markup

    environment = Environment(
        loader=PackageLoader("gearlife.report"),
        autoescape=True,
        undefined=StrictUndefined,
        keep_trailing_newline=True,
    )
    environment.globals.update(
        words=words, Code=Code, mode_words=MODE_WORDS, style=Markup(STYLE), policy=CONTENT_POLICY
    )
    environment.filters.update(
        figure_url=_figure_url,
        data_url=data_url,
        typeset=typeset.figures,
        number=typeset.number,
        decimals=lambda value, places: f"{value:.{places}f}",
    )
    return environment
