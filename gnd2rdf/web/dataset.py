"""Metadata of the service: VoID, the SPARQL service description, the vocabulary and the shapes."""

from collections.abc import Callable
from functools import cache

import pyoxigraph
from starlette.exceptions import HTTPException
from starlette.responses import Response

from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import GND, PREFIXES, TYPE, iri_of, literal, term
from gnd2rdf.sparql.results import FORMATS
from gnd2rdf.sparql.vocabulary import VOCABULARY, VOCABULARY_GRAPH
from gnd2rdf.store.nodes import Nodes
from gnd2rdf.store.record_types import TYPES
from gnd2rdf.text.phrases import LANGUAGES
from gnd2rdf.validation import shapes_turtle
from gnd2rdf.web.exchange import RDF_OFFERS, SUFFIXES, negotiated, rdf, tagged
from gnd2rdf.web.labels import labels_in
from gnd2rdf.web.site import RequestContext
from gnd2rdf.writers.syntaxes import SYNTAXES

_RESULT_FORMATS = (
    *(f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")),
    *("Turtle", "N-Triples", "JSON-LD", "RDF_XML"),
)


def _void(name: str) -> str:
    return f"<http://rdfs.org/ns/void#{name}>"


def _sd(name: str) -> str:
    return f"<http://www.w3.org/ns/sparql-service-description#{name}>"


def _integer(number: int) -> str:
    return f'"{number}"^^{term("xsd:integer")}'


def _address(context: RequestContext, path: str) -> str:
    try:
        return str(pyoxigraph.NamedNode(context.url(path)))
    except ValueError:
        raise HTTPException(400, "the Host header names no host") from None


def _described(nodes: Nodes) -> Description:
    iri = iri_of(next(iter(nodes)))
    return Description(iri, nodes, Place(iri, 0))


def live_counts(context: RequestContext) -> tuple[dict[str, int], dict[str, int]]:
    """The live records by type, and all the store's counts."""
    counts = context.store.counts()
    return {name: counts[name] for name in (*TYPES, "other") if name in counts}, counts


def last_change(context: RequestContext) -> str:
    """When a load or sync last succeeded, in UTC to the second; empty if that is not known."""
    finished = (load.finished for load in context.store.loads(50) if load.finished and not load.error)
    return next((time[:19] + "Z" for time in finished), "")


def void(context: RequestContext) -> Response:
    syntax = negotiated(context.request, RDF_OFFERS)
    live, counts = live_counts(context)
    dataset = _address(context, "/.well-known/void#dataset")
    pairs = [
        (TYPE, _void("Dataset")),
        *((term("dcterms:title"), f"{literal(labels_in(tag)('title'))}@{tag}") for tag in LANGUAGES),
        (term("foaf:homepage"), _address(context, "/")),
        (_void("sparqlEndpoint"), _address(context, "/sparql")),
        (_void("uriLookupEndpoint"), _address(context, "/record?iri=")),
        (_void("uriSpace"), literal(GND)),
        *((_void("vocabulary"), f"<{PREFIXES[prefix].rstrip('#')}>") for prefix in ("gndo", "gndx")),
        (_void("triples"), _integer(counts.get("triples", 0))),
        (_void("entities"), _integer(sum(live.values()))),
    ]
    if changed := last_change(context):
        pairs.append((term("dcterms:modified"), f'"{changed}"^^{term("xsd:dateTime")}'))
    partitions = {
        f"_:{name}": [(_void("class"), f"<{TYPES[name]}>"), (_void("entities"), _integer(count))]
        for name, count in live.items()
        if name in TYPES
    }
    pairs += [(_void("classPartition"), node) for node in partitions]
    document = [(TYPE, _void("DatasetDescription")), (term("foaf:primaryTopic"), dataset)]
    nodes = {_address(context, "/.well-known/void"): document}, {dataset: pairs, **partitions}
    return rdf(context.request, map(_described, nodes), syntax)


def service_description(context: RequestContext) -> Description:
    endpoint, limits = _address(context, "/sparql"), context.site.limits
    comment = (
        f"Read-only, without SERVICE. A query is stopped after {limits.seconds:g} s, a result is cut after "
        f"{limits.rows} rows or triples, and {limits.workers} queries run at once while others wait."
    )
    service = [
        (TYPE, _sd("Service")),
        (_sd("endpoint"), endpoint),
        (_sd("supportedLanguage"), _sd("SPARQL11Query")),
        *((_sd("resultFormat"), f"<http://www.w3.org/ns/formats/{name}>") for name in _RESULT_FORMATS),
        (term("rdfs:comment"), f"{literal(comment)}@en"),
        (_sd("defaultDataset"), "_:dataset"),
    ]
    dataset = [
        (TYPE, _sd("Dataset")),
        (_sd("defaultGraph"), _address(context, "/.well-known/void#dataset")),
        (_sd("namedGraph"), "_:vocabulary"),
    ]
    graph = [(TYPE, _sd("NamedGraph")), (_sd("name"), f"<{VOCABULARY_GRAPH}>")]
    return _described({endpoint: service, "_:dataset": dataset, "_:vocabulary": graph})


def vocabulary(context: RequestContext) -> Response:
    return _published(context, VOCABULARY.read_bytes)


def shapes(context: RequestContext) -> Response:
    return _published(context, _shapes)


def _shapes() -> bytes:
    return shapes_turtle().encode()


def _published(context: RequestContext, turtle: Callable[[], bytes]) -> Response:
    suffix = context.request.path_params.get("suffix")
    if suffix and f".{suffix}" not in SUFFIXES:
        raise HTTPException(404)
    # A browser accepts XML before anything else, but its user would rather read Turtle.
    offers = RDF_OFFERS | {"text/html": "turtle"}
    syntax = SUFFIXES[f".{suffix}"] if suffix else negotiated(context.request, offers)
    return tagged(context.request, _converted(turtle, syntax), SYNTAXES[syntax].media_type, "Accept")


@cache
def _converted(turtle: Callable[[], bytes], syntax: str) -> bytes:
    if syntax == "turtle":
        return turtle()
    labels: dict[object, pyoxigraph.BlankNode] = {}

    def numbered(node: object) -> object:
        """Relabel a blank node. The parser's labels are random, so the ETag would change with each start."""
        if not isinstance(node, pyoxigraph.BlankNode):
            return node
        return labels.setdefault(node, pyoxigraph.BlankNode(f"b{len(labels)}"))

    quads = pyoxigraph.parse(turtle(), pyoxigraph.RdfFormat.TURTLE)
    triples = (pyoxigraph.Triple(*map(numbered, quad.triple)) for quad in quads)  # type: ignore[arg-type]
    return pyoxigraph.serialize(triples, format=FORMATS[syntax].graph) or b""
