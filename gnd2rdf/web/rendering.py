"""Templates to pages. Everything that a template prints is escaped."""

from pathlib import Path
from unicodedata import bidirectional

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape
from starlette.responses import Response

from gnd2rdf.text.controls import visible
from gnd2rdf.web.addresses import anchor_of
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import tagged
from gnd2rdf.web.links import CC0, licence_link
from gnd2rdf.web.pages.context import PageContext

STATIC = Path(__file__).with_name("static")
# White space, and the direction marks that Hebrew and Arabic names need. Their effect ends with the <bdi>.
_HARMLESS = "\t\n\r\u061c\u200e\u200f"


def _runs_right_to_left(text: str) -> bool:
    """Decide by the majority of the letters. The first one misleads in a Hebrew title with a Latin siglum."""
    if text.isascii():
        return False
    classes = list(map(bidirectional, text))
    return classes.count("R") + classes.count("AL") > classes.count("L")


def _isolated(text: str, language: str = "") -> Markup:
    """Wrap text from a record in <bdi>, with its own direction and language (empty if unknown)."""
    direction = "rtl" if _runs_right_to_left(text) else "auto"
    return Markup(f'<bdi dir="{direction}" lang="{escape(language)}">{escape(text)}</bdi>')


_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.filters["isolated"] = _isolated
_TEMPLATES.globals |= {"licence_link": licence_link, "CC0": CC0, "anchor_of": anchor_of}


def fill(context: PageContext, template: str, /, **values: object) -> str:
    """The text of a page. Control characters are spelt out, as are those that would turn a line around."""
    page = _TEMPLATES.get_template(template).render(values, context=context, t=context.labels)
    return visible(page, keep=_HARMLESS)


def html(context: RequestContext, page: str, status: int = 200) -> Response:
    return tagged(context.request, page, "text/html", "Accept, Accept-Language", status)


def render(context: RequestContext, template: str, status: int = 200, /, **values: object) -> Response:
    return html(context, fill(context, template, **values), status)
