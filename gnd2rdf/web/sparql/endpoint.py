"""/sparql: the query operation of the SPARQL 1.1 Protocol."""

from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse, Response

from gnd2rdf.sparql.results import FORMATS
from gnd2rdf.text.controls import visible
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import (
    FORM,
    RDF_OFFERS,
    body_text,
    content_type,
    negotiate,
    negotiated,
    parameters_of,
    rdf,
)
from gnd2rdf.web.sparql.description import service_description
from gnd2rdf.web.sparql.jobs import Answer, QueryJob, refusals

CUT_HEADER = "X-SPARQL-MaxRows"
"""Marks a result that is cut. Virtuoso uses the same header."""
WARNING_HEADER = "X-SPARQL-Warning"

_QUERY = "application/sparql-query"
# A form's empty field, and what an rdflib Dataset sends when it means the default graph.
_NO_GRAPH = ("", "urn:x-rdflib:default")
_SOLUTION_OFFERS = {FORMATS[name].media_type: name for name in ("json", "xml", "csv", "tsv")} | {
    "application/json": "json",
    "application/xml": "xml",
    "text/xml": "xml",
}


async def sparql(context: RequestContext) -> Response:
    request = context.request
    parameters = await parameters_of(request)
    texts = parameters.getlist("query")
    if "update" in parameters or content_type(request) == "application/sparql-update":
        raise HTTPException(403, "this endpoint is read-only; change the store with `load` or `sync`")
    if request.method == "POST" and content_type(request) == _QUERY:
        texts.append(await body_text(request))
    elif request.method == "POST" and content_type(request) != FORM:
        raise HTTPException(415, f"post a query as {_QUERY} or as {FORM}")
    elif request.method != "POST" and not parameters:
        syntax = negotiated(request, RDF_OFFERS | {"text/html": "html"})
        if syntax == "html":
            return RedirectResponse(context.page("/query"), 303, {"Vary": "Accept"})
        if not await context.in_thread(context.store.has_graph):
            raise HTTPException(501, refusals("en").word("no graph"))
        return rdf(request, [service_description(context)], syntax)
    if len(texts) != 1:
        raise HTTPException(400, f"the request has {len(texts)} queries; give one, as the parameter `query`")
    dataset = parameters.getlist("default-graph-uri"), parameters.getlist("named-graph-uri")
    default, named = ([iri for iri in iris if iri not in _NO_GRAPH] for iris in dataset)
    job = QueryJob(
        texts[0],
        negotiate(request, _SOLUTION_OFFERS),
        negotiate(request, RDF_OFFERS),
        context.service.limits.rows,
        dataset=(default, named) if default or named else None,
    )
    return result_response(await context.ask(job))


def result_response(answer: Answer) -> Response:
    headers = {"Vary": "Accept"}
    if answer.error:
        raise HTTPException(answer.status, answer.error, headers)
    if answer.cut_at is not None:
        headers[CUT_HEADER] = str(answer.cut_at)
    if answer.warnings:
        headers[WARNING_HEADER] = visible("; ".join(answer.warnings)).encode("ascii", "replace").decode()
    return Response(answer.body, headers=headers, media_type=FORMATS[answer.format].media_type)
