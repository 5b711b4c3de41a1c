"""The routes of the vocabulary and the shapes."""

from functools import cache

import pyoxigraph
from starlette.responses import Response

from gnd2rdf.sparql.results import FORMATS
from gnd2rdf.sparql.vocabulary import VOCABULARY
from gnd2rdf.validation import shapes_turtle
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import RDF_OFFERS, SUFFIXES, negotiated, tagged
from gnd2rdf.writers.syntaxes import SYNTAXES


def vocabulary(context: RequestContext) -> Response:
    return _published(context, VOCABULARY.read_bytes())


def shapes(context: RequestContext) -> Response:
    return _published(context, _shapes(tuple(context.config.name_codes)))


@cache
def _shapes(name_codes: tuple[str, ...]) -> bytes:
    return shapes_turtle(name_codes=name_codes).encode()


def _published(context: RequestContext, turtle: bytes) -> Response:
    suffix = context.route.partition(".")[2]
    # A browser accepts XML before anything else, but its user would rather read Turtle.
    offers = RDF_OFFERS | {"text/html": "turtle"}
    syntax = SUFFIXES[f".{suffix}"] if suffix else negotiated(context.request, offers)
    return tagged(context.request, _converted(turtle, syntax), SYNTAXES[syntax].media_type, "Accept")


@cache
def _converted(turtle: bytes, syntax: str) -> bytes:
    if syntax == "turtle":
        return turtle
    labels: dict[object, pyoxigraph.BlankNode] = {}

    def numbered(node: object) -> object:
        """Relabel a blank node. The parser's labels are random, so the ETag would change with each start."""
        if not isinstance(node, pyoxigraph.BlankNode):
            return node
        return labels.setdefault(node, pyoxigraph.BlankNode(f"b{len(labels)}"))

    quads = pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE)
    triples = (pyoxigraph.Triple(*map(numbered, quad.triple)) for quad in quads)  # type: ignore[arg-type]
    return pyoxigraph.serialize(triples, format=FORMATS[syntax].graph) or b""
