"""Templates to pages. Everything that a template prints is escaped."""

from pathlib import Path
from unicodedata import bidirectional

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape
from starlette.responses import Response

from gnd2rdf.web.exchange import tagged
from gnd2rdf.web.site import RequestContext


def _runs_right_to_left(text: str) -> bool:
    """Most of its letters do. The first one misleads where a Latin siglum opens a Hebrew title."""
    if text.isascii():
        return False
    classes = list(map(bidirectional, text))
    return classes.count("R") + classes.count("AL") > classes.count("L")


def _isolated(text: str, language: str = "") -> Markup:
    """Record text, with a direction and language of its own. An empty language says that it is not known."""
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


def render(context: RequestContext, template: str, status: int = 200, /, **values: object) -> Response:
    page = _TEMPLATES.get_template(template).render(values, context=context, t=context.labels)
    return tagged(context.request, page, "text/html", "Accept, Accept-Language", status)
