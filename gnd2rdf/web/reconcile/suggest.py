"""What a reconciliation client asks while its user types or points: suggestions, proposals, previews."""

from starlette.exceptions import HTTPException
from starlette.responses import Response

from gnd2rdf.model.terms import term
from gnd2rdf.search import index
from gnd2rdf.search.ids import notice
from gnd2rdf.search.scope import ANY_TYPE, CLASSES
from gnd2rdf.store.nodes import first
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.limits import LISTED_HITS, NAME_LENGTH
from gnd2rdf.web.reconcile.entities import (
    TYPE_IDS,
    Json,
    entity,
    entity_iri,
    property_entry,
    property_ids,
    reply,
    scope_for,
    suits,
    type_entry,
    types_of,
)
from gnd2rdf.web.rendering import render

_SUGGESTIONS = 10
_SUMMARIES = term("gndo:biographicalOrHistoricalInformation"), term("gndo:definition")


def entities(context: RequestContext) -> Response:
    prefix = context.parameters.get("prefix", "")[:NAME_LENGTH]
    wanted = context.parameters.getlist("type")
    scope_for(wanted)
    hits = index.search(context.store, prefix, wanted, _SUGGESTIONS, context.number("cursor", 0, LISTED_HITS))
    found = [entity(context.labels, hit) | {"notable": types_of(context.labels, hit)} for hit in hits]
    with context.store.reading() as snapshot:
        if found and (said := notice(snapshot, prefix, context.language)):
            found[0]["description"] = f"{said} · {found[0]['description']}"
    return reply(context, {"result": found})


def types(context: RequestContext) -> Response:
    return _among(
        context,
        [
            type_entry(context.labels, name)
            for name in dict.fromkeys((ANY_TYPE, "Person", *TYPE_IDS.values(), *CLASSES))
        ],
    )


def properties(context: RequestContext) -> Response:
    return _among(context, [property_entry(context.labels, name) for name in property_ids(context)])


def _among(context: RequestContext, entries: list[Json]) -> Response:
    typed = context.parameters.get("prefix", "").strip().casefold()
    found = [e for e in entries if all(word in f"{e['id']} {e['name']}".casefold() for word in typed.split())]
    found.sort(key=lambda entry: typed not in (entry["id"].casefold(), entry["name"].casefold()))
    return reply(context, {"result": found[context.number("cursor", 0, LISTED_HITS) :][: 2 * _SUGGESTIONS]})


def proposed_properties(context: RequestContext) -> Response:
    type_id = context.parameters.get("type", "")
    wanted = scope_for([type_id])
    found = [property_entry(context.labels, name) for name in property_ids(context) if suits(name, wanted)]
    limit = context.number("limit", 0, LISTED_HITS)
    return reply(
        context, {"type": type_id, "properties": found[: limit or None]} | ({"limit": limit} if limit else {})
    )


def preview(context: RequestContext) -> Response:
    hit = index.hit(context.store, entity_iri(context, context.parameters.get("id", "")))
    if hit is None or not (description := context.store.description(hit.iri)):
        raise HTTPException(404, "this data set holds no such record")
    pairs = description.nodes.get(f"<{hit.iri}>", [])
    summary = next(filter(None, (first(pairs, predicate) for predicate in _SUMMARIES)), "")
    return render(context, "preview.html", hit=hit, summary=summary)
