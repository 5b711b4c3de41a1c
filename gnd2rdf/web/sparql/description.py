"""The SPARQL service description."""

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import TYPE, literal, term
from gnd2rdf.sparql.vocabulary import VOCABULARY_GRAPH
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.metadata.void import described

_RESULT_FORMATS = (
    *(f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")),
    *("Turtle", "N-Triples", "JSON-LD", "RDF_XML"),
)


def _sd(name: str) -> str:
    return f"<http://www.w3.org/ns/sparql-service-description#{name}>"


def service_description(context: RequestContext) -> Description:
    endpoint, limits = context.iri_term("/sparql"), context.service.limits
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
        (_sd("defaultGraph"), context.iri_term("/.well-known/void#dataset")),
        (_sd("namedGraph"), "_:vocabulary"),
    ]
    graph = [(TYPE, _sd("NamedGraph")), (_sd("name"), f"<{VOCABULARY_GRAPH}>")]
    return described({endpoint: service, "_:dataset": dataset, "_:vocabulary": graph})
