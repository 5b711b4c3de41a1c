"""What a reconciliation client asks while its user types or points: suggestions, proposals, previews."""

from starlette.exceptions import HTTPException
from starlette.responses import Response

from gnd2rdf.store import search
from gnd2rdf.store.nodes import first
from gnd2rdf.triples import term
from gnd2rdf.web.entities import (
    ANY_TYPE,
    PROPERTY_IDS,
    TYPE_IDS,
    Json,
    entity,
    property_entry,
    record_types,
    reply,
    suits,
    type_entry,
    types_of,
)
from gnd2rdf.web.limits import LISTED_HITS, NAME_LENGTH
from gnd2rdf.web.rendering import render
from gnd2rdf.web.site import Visit

_SUGGESTIONS = 10
_SUMMARIES = term("gndo:biographicalOrHistoricalInformation"), term("gndo:definition")


def entities(visit: Visit) -> Response:
    prefix = visit.parameters.get("prefix", "")[:NAME_LENGTH]
    wanted = record_types(visit.parameters.get("type", ""))
    hits = search.search(visit.store, prefix, wanted, _SUGGESTIONS, visit.number("cursor", 0, LISTED_HITS))
    found = [entity(visit.labels, hit) | {"notable": types_of(visit.labels, hit)} for hit in hits]
    return reply(visit, {"result": found})


def types(visit: Visit) -> Response:
    return _among(
        visit, [type_entry(visit.labels, name) for name in (ANY_TYPE, "Person", *TYPE_IDS.values())]
    )


def properties(visit: Visit) -> Response:
    return _among(visit, [property_entry(visit.labels, name) for name in PROPERTY_IDS])


def _among(visit: Visit, entries: list[Json]) -> Response:
    typed = visit.parameters.get("prefix", "").strip().casefold()
    found = [e for e in entries if all(word in f"{e['id']} {e['name']}".casefold() for word in typed.split())]
    found.sort(key=lambda entry: typed not in (entry["id"].casefold(), entry["name"].casefold()))
    return reply(visit, {"result": found[visit.number("cursor", 0, LISTED_HITS) :][: 2 * _SUGGESTIONS]})


def proposed_properties(visit: Visit) -> Response:
    type_id = visit.parameters.get("type", "")
    wanted = record_types(type_id)
    found = [property_entry(visit.labels, name) for name in PROPERTY_IDS if suits(name, wanted)]
    limit = visit.number("limit", 0, LISTED_HITS)
    return reply(
        visit, {"type": type_id, "properties": found[: limit or None]} | ({"limit": limit} if limit else {})
    )


def preview(visit: Visit) -> Response:
    hit = search.hit(visit.store, visit.parameters.get("id", ""))
    if hit is None or not (description := visit.store.description(hit.iri)):
        raise HTTPException(404, "this data set holds no such record")
    pairs = description.nodes.get(f"<{hit.iri}>", [])
    summary = next(filter(None, (first(pairs, predicate) for predicate in _SUMMARIES)), "")
    return render(visit, "preview.html", hit=hit, summary=summary)
