"""The routes of records: at the path of their IRI or by a parameter, as a page, as RDF or as plain JSON."""

import json
from collections.abc import Iterator
from typing import Any

from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse, Response

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND
from gnd2rdf.search.ids import iri_for
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.addresses import records_in
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import HTML_OFFERS, JSON, RDF_OFFERS, SUFFIXES, negotiate, negotiated, rdf, tagged
from gnd2rdf.web.limits import DOCUMENT_RECORDS
from gnd2rdf.web.pages.notices import merge_anchor
from gnd2rdf.web.pages.record import document_page, gone_page, record_page
from gnd2rdf.web.rendering import html
from gnd2rdf.writers.json_context import linked_object

RECORD_SUFFIXES = {".html": "html"} | SUFFIXES | {".jsonl": "plain"}
_OFFERS = HTML_OFFERS | RDF_OFFERS | {JSON: "plain"}
_VARY = {"Vary": "Accept"}


def by_parameter(context: RequestContext) -> Response:
    """`/record?iri=…`, which reaches every record whatever its IRI."""
    if not (iri := context.parameters.get("iri", "").strip()):
        raise HTTPException(400, "give the record's IRI as the parameter `iri`")
    return _record(context, iri_for(iri), context.route.removeprefix("/record"))


def by_path(context: RequestContext) -> Response:
    """Every path that is no other route: that of a GND record, or of one of the store's other IRIs."""
    in_gnd = context.route.startswith("/gnd/")
    identifier = context.route.removeprefix("/gnd/").rstrip("/")
    stem, suffix = _without_suffix(identifier)
    number = gnd_id(stem) if in_gnd else ""
    is_held = number and context.holds(GND + number)
    if not is_held and (response := _at_own_path(context)):
        return response
    if number:
        return _record(context, GND + number, suffix)
    if in_gnd and ":" in identifier:
        # Reconciliation clients put any id here, and that of a record outside the GND is its IRI.
        return RedirectResponse(context.record(_as_held(context, identifier)), 303)
    if in_gnd:
        raise HTTPException(404, "this is not a GND id with a known suffix, such as 118540238.ttl", _VARY)
    raise HTTPException(404, "there is neither a record nor a page at this address", _VARY)


def in_place_of_page(context: RequestContext) -> Response | None:
    """A record whose IRI is also the address of one of our pages. A browser keeps the page."""
    wants_page = negotiate(context.request, _OFFERS) == "html" and not context.parameters.keys() - {"lang"}
    return None if wants_page or not context.addresses.own_space else _at_own_path(context)


def plain_json(snapshot: Snapshot, description: Description) -> dict[str, Any]:
    return linked_object(description, lambda iris: snapshot.names(iris, description.iri))


def json_response(context: RequestContext, content: object, status: int = 200) -> Response:
    return tagged(context.request, json.dumps(content, ensure_ascii=False) + "\n", JSON, "Accept", status)


def _without_suffix(path: str) -> tuple[str, str]:
    stem, dot, ending = path.rpartition(".")
    return (stem, dot + ending) if dot + ending in RECORD_SUFFIXES else (path, "")


def _as_held(context: RequestContext, iri: str) -> str:
    """The IRI from a path. A client that did not encode it has had its escapes decoded once too often."""
    spellings = iri, context.raw_path.removeprefix("/gnd/")
    return next(filter(context.holds, spellings), iri)


def _readings(context: RequestContext) -> Iterator[tuple[str, str]]:
    """What the request's address may stand for, as path and suffix. An exact IRI comes first."""
    path = context.raw_path
    query = context.request.scope["query_string"].decode("ascii", "replace")
    if own := [pair for pair in query.split("&") if pair and not pair.startswith("lang=")]:
        yield f"{path}?{'&'.join(own)}", ""
        if context.service.is_route(context.route):
            return
    stem, suffix = _without_suffix(path)
    yield from dict.fromkeys([(path, ""), (stem, suffix), (path.rstrip("/"), "")])
    yield stem.removesuffix("/about"), suffix


def _at_own_path(context: RequestContext) -> Response | None:
    host, addresses = context.request.headers.get("host", ""), context.addresses
    found: list[str] = []
    with context.store.reading() as snapshot:
        candidates = (
            (iri, suffix) for path, suffix in _readings(context) for iri in addresses.iris_at(host, path)
        )
        for iri, suffix in dict.fromkeys(candidates):  # noqa: B007
            if found := [*snapshot.held_among([iri]), *records_in(snapshot, iri, DOCUMENT_RECORDS + 1)]:
                break
        if len(found) > 1 and not (found[0] == iri and _syntax(context, suffix) == "html"):
            return _document(context, snapshot, found, suffix)
    return _record(context, found[0], suffix) if found else None


def _syntax(context: RequestContext, suffix: str) -> str:
    return RECORD_SUFFIXES[suffix] if suffix else negotiated(context.request, _OFFERS)


def _document(context: RequestContext, snapshot: Snapshot, iris: list[str], suffix: str) -> Response:
    """All records whose IRIs differ only in their fragment, which a client does not send."""
    if len(iris) > DOCUMENT_RECORDS:
        message = f"more than {DOCUMENT_RECORDS:,} records share this address; ask for one at /record?iri=…"
        raise HTTPException(403, message)
    syntax = _syntax(context, suffix)
    if syntax == "html":
        return html(context, document_page(context, snapshot, iris))
    descriptions = filter(None, map(snapshot.description, iris))
    if syntax == "plain":
        return json_response(context, [plain_json(snapshot, description) for description in descriptions])
    return rdf(context.request, descriptions, syntax)


def _record(context: RequestContext, iri: str, suffix: str) -> Response:
    syntax = _syntax(context, suffix)
    with context.store.reading() as snapshot:
        status, successor = snapshot.resolve(iri)
        if status == "redirected":
            # The anchor has the page say where its reader came from. Programs accept */* and get none.
            is_browser = syntax == "html" and "text/html" in context.request.headers.get("accept", "")
            anchor = f"#{merge_anchor(iri)}" if is_browser else ""
            return RedirectResponse(context.record(successor, suffix) + anchor, 301, _VARY)
        description = snapshot.description(iri)
        code = {"live": 200, "deleted": 410}.get(status, 404)
        if syntax == "html" and description and code == 200:
            return html(context, record_page(context, snapshot, description))
        if syntax == "html":
            return html(context, gone_page(context, snapshot, iri), code)
        if description is None:
            raise HTTPException(code, "this data set holds no such record", _VARY)
        if syntax == "plain":
            return json_response(context, plain_json(snapshot, description), code)
        return rdf(context.request, [description], syntax, code)
