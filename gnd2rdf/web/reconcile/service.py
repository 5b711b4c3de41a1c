"""/reconcile: the manifest and the query batches of the Reconciliation Service API 0.2."""

import json
from dataclasses import dataclass
from functools import partial
from typing import Any

from starlette.exceptions import HTTPException
from starlette.responses import Response

from gnd2rdf import __version__
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.search.matching import ID_PROPERTIES, match
from gnd2rdf.search.scope import ANY_TYPE
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import FORM, content_type, parameters_of
from gnd2rdf.web.limits import BATCH_SIZE, CANDIDATES, LARGEST_BATCH, NAME_LENGTH
from gnd2rdf.web.reconcile import entities
from gnd2rdf.web.reconcile.columns import COORDINATES
from gnd2rdf.web.reconcile.entities import TYPE_IDS, Json, reply
from gnd2rdf.web.reconcile.extension import extended, property_settings

_MOST_VALUES = 50
_NAMING = ("preferredName", "variantName")


@dataclass(frozen=True)
class _NameQuery:
    name: str
    types: list[str]
    properties: dict[str, list[str]]
    limit: int


async def reconcile(context: RequestContext) -> Response:
    request = context.request
    if request.method == "POST" and content_type(request) != FORM:
        raise HTTPException(415, f"post the batch as {FORM}, in the field `queries`")
    parameters = await parameters_of(request)
    if "queries" in parameters:
        return reply(context, await _batch(context, _object(parameters["queries"], "queries")))
    if "extend" in parameters:
        asked = _object(parameters["extend"], "extend")
        return reply(context, await context.in_thread(lambda: extended(context, asked), batch=True))
    if "query" in parameters:
        raise HTTPException(400, 'send a batch, as in queries={"q0":{"query":"Goethe"}}')
    return reply(context, await context.in_thread(lambda: _manifest(context)))


def _manifest(context: RequestContext) -> Json:
    base = context.url("/reconcile")
    config = context.config
    name = config.title or f"GND (gnd2rdf, {context.url('').partition('://')[2]})"
    # The API has no keys for these two, and clients show only the name.
    credits = {"publisher": config.publisher, "license": config.license}
    return {key: value for key, value in credits.items() if value} | {
        "versions": ["0.2"],
        "name": f"{name} ({config.publisher})" if config.publisher else name,
        "identifierSpace": context.addresses.main_space,
        "schemaSpace": PREFIXES["gndo"] + ANY_TYPE,
        "serviceVersion": __version__,
        "documentation": context.url("/"),
        "logo": context.url("/static/icon.svg"),
        "defaultTypes": [
            entities.type_entry(context.labels, name) for name in (ANY_TYPE, *TYPE_IDS.values())
        ],
        "batchSize": BATCH_SIZE,
        "view": {"url": context.url("/gnd/{{id}}")},
        "preview": {"url": base + "/preview?id={{id}}", "width": 420, "height": 160},
        "suggest": {
            name: {"service_url": base, "service_path": f"/suggest/{name}"}
            for name in ("entity", "type", "property")
        },
        "extend": {
            "propose_properties": {"service_url": base, "service_path": "/properties"},
            "property_settings": property_settings(context.labels),
        },
    }


def _object(text: str, name: str) -> Json:
    try:
        value = json.loads(text)
        json.dumps(value, ensure_ascii=False, allow_nan=False).encode()  # refuses half a surrogate pair
    except (ValueError, RecursionError) as error:
        raise HTTPException(400, f"`{name}` is not valid JSON: {error}") from None
    if not isinstance(value, dict):
        raise HTTPException(400, f"`{name}` must be a JSON object")
    return value


async def _batch(context: RequestContext, batch: Json) -> Json:
    if len(batch) > LARGEST_BATCH:
        raise HTTPException(413, f"the batch has {len(batch):,} queries; send {BATCH_SIZE} at a time")
    queries = {}
    for key, query in batch.items():
        try:
            queries[key] = _parsed(context, query)
        except HTTPException as error:
            raise HTTPException(error.status_code, f"query {key!r}: {error.detail}") from None
    results = {}
    # One at a time, so that a short batch need not wait for the end of a long one.
    for key, query in queries.items():
        results[key] = {"result": await context.in_thread(partial(_candidates, context, query), batch=True)}
        if await context.request.is_disconnected():
            break
    return results


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _parsed(context: RequestContext, query: Any) -> _NameQuery:
    if not isinstance(query, dict) or not (query.keys() & {"query", "properties"}):
        raise HTTPException(400, 'write a query as an object, such as {"query":"Goethe"}')
    name, limit = query.get("query", ""), query.get("limit", 10)
    if not isinstance(name, str):
        raise HTTPException(400, "`query` must be a string")
    if isinstance(limit, bool) or not isinstance(limit, int | float) or limit < 1:
        raise HTTPException(400, "`limit` must be a positive number")
    type_ids = [entry.get("id") if isinstance(entry, dict) else entry for entry in _listed(query.get("type"))]
    if not all(isinstance(type_id, str) for type_id in type_ids):
        raise HTTPException(400, "`type` must be the id of a type, or a list of them")
    types = list(map(str, type_ids))
    entities.scope_for(types)

    properties: dict[str, list[str]] = {}
    for entry in _listed(query.get("properties")):
        if not (isinstance(entry, dict) and isinstance(entry.get("pid"), str) and "v" in entry):
            raise HTTPException(400, 'write each property as in {"pid":"dateOfBirth","v":"1749"}')
        key = entities.property_id(context, entry["pid"])
        if key in ("type", *COORDINATES):
            # These columns are computed. In a query they stand for a property that no record confirms.
            key = f"gndx:{key}"
        properties.setdefault(key, []).extend(_text(value, key) for value in _listed(entry["v"]))
    if sum(map(len, properties.values())) > _MOST_VALUES:
        raise HTTPException(413, f"give no more than {_MOST_VALUES} property values")
    if not name.strip():
        name = next((value for key in _NAMING for value in properties.get(key, ())), "")
    return _NameQuery(
        name[:NAME_LENGTH],
        types,
        properties,
        min(int(limit), CANDIDATES),
    )


def _text(value: Any, key: str) -> str:
    """A property value as text. Of a cell reconciled with another service, the name is mostly taken."""
    if isinstance(value, dict):
        identifier = str(value.get("id", ""))
        usable = key in ID_PROPERTIES or gnd_id(identifier) or "://" in identifier
        value = identifier if usable else value.get("name", identifier)
    # Spreadsheets hand on the year 1749 as 1749.0.
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)[:NAME_LENGTH]


def _candidates(context: RequestContext, query: _NameQuery) -> list[Json]:
    return [
        entities.entity(context.labels, found.hit)
        | {"type": entities.types_of(context.labels, found.hit), "score": found.score, "match": found.sure}
        for found in match(context.store, query.name, query.types, query.properties, query.limit)
    ]
