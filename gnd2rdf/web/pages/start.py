"""The start page and the lists of results."""

from itertools import islice

from pyoxigraph import DefaultGraph, NamedNode
from starlette.responses import Response

from gnd2rdf.model.name_words import index_words
from gnd2rdf.model.record_types import TYPES, TYPES_BY_CLASS
from gnd2rdf.model.terms import GND, TYPE, iri_of
from gnd2rdf.search import index
from gnd2rdf.search.hits import Hit, make_hit
from gnd2rdf.search.matching import match
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import HTML_OFFERS, JSON, negotiate
from gnd2rdf.web.graphs import Graph
from gnd2rdf.web.limits import LISTED_HITS, NAME_LENGTH
from gnd2rdf.web.metadata.void import last_change, live_counts
from gnd2rdf.web.records import json_response, plain_json
from gnd2rdf.web.rendering import render

_PAGE_SIZE = 20


def start(context: RequestContext) -> Response:
    counts, changed = context.store.counts(), last_change(context.store)
    space = context.addresses.main_space
    path = "/gnd/" if space == GND else space.endswith("/") and context.addresses.path_of(space)
    return render(
        context,
        "start.html",
        types=live_counts(counts),
        triples=counts.get("triples", 0),
        changed=changed,
        record_path=f"{path}{{id}}" if path else "/record?iri={iri}",
    )


def results(context: RequestContext) -> Response:
    """The results of a search. Without a text, the records of a type are listed."""
    text = context.parameters.get("q", "")[:NAME_LENGTH].strip()
    chosen = context.parameters.get("type", "")
    chosen = chosen if chosen in (*TYPES, "other") else ""
    types = [chosen] if chosen else []
    by_type, complete = (
        index.count(context.store, text) if text else (live_counts(context.store.counts()), True)
    )
    total = by_type.get(chosen, 0) if chosen else sum(by_type.values())
    # An incomplete count may have missed the chosen type altogether.
    pages = max(1, -(-(min(total, LISTED_HITS) if complete else LISTED_HITS) // _PAGE_SIZE))
    as_json = negotiate(context.request, HTML_OFFERS | {JSON: "json"}) == "json"
    # A program that pages on must get an empty list in the end; a person gets the last page again.
    page = context.number("page", 1, pages + as_json)
    offset = (page - 1) * _PAGE_SIZE
    if page > pages:
        hits = []
    elif text:
        hits = index.search(context.store, text, types, _PAGE_SIZE, offset)
    else:
        hits = _listed(context, types or list(by_type), offset)
    if as_json:
        return _as_json(context, hits, total, complete)
    similar = (
        [found.hit for found in match(context.store, text, types, limit=5)] if text and not total else []
    )
    return render(
        context,
        "results.html",
        text=text,
        chosen=chosen,
        by_type={name: by_type.get(name, 0) for name in (*TYPES, "other") if name in (*by_type, chosen)},
        complete=complete,
        total=total,
        hits=hits,
        similar=similar,
        page=page,
        pages=pages if len(hits) == _PAGE_SIZE else page,
        offset=offset,
        listed=LISTED_HITS,
    )


def _as_json(context: RequestContext, hits: list[Hit], total: int, complete: bool) -> Response:
    """With the keys of lobid-gnd. If `complete` is false, there are more than `totalItems`."""
    with context.store.reading() as snapshot:
        descriptions = filter(None, (snapshot.description(hit.iri) for hit in hits))
        members = [plain_json(snapshot, description) for description in descriptions]
    return json_response(context, {"totalItems": total, "complete": complete, "member": members})


def _listed(context: RequestContext, types: list[str], offset: int) -> list[Hit]:
    """One page of records, sorted by name. No index has that order, so a large set is listed in part."""
    with context.service.graphs.reading() as (snapshot, graph):
        # Finding the few records of a rare type would take a scan, but the graph has an index.
        among = _instances(graph, types[0]) if len(types) == 1 and types != ["other"] else None
        records = snapshot.summaries(types, LISTED_HITS, among)
        records.sort(key=lambda record: (index_words(record.name)[0], record.id))
        return [make_hit(snapshot, record.id) for record in records[offset : offset + _PAGE_SIZE]]


def _instances(graph: Graph, record_type: str) -> set[str]:
    classes = (
        NamedNode(iri_of(name)) for name, its_type in TYPES_BY_CLASS.items() if its_type == record_type
    )
    quads = (
        quad
        for name in classes
        for quad in graph.triples.quads_for_pattern(None, NamedNode(iri_of(TYPE)), name, DefaultGraph())
    )
    # A record has several classes, and a redirect keeps its own.
    return {iri_of(str(quad.subject)) for quad in islice(quads, 3 * LISTED_HITS)}
