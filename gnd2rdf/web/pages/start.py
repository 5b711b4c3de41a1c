"""The start page and the lists of results."""

from starlette.responses import Response

from gnd2rdf.model.record_types import TYPES
from gnd2rdf.model.terms import GND
from gnd2rdf.search import index
from gnd2rdf.search.hits import Hit, make_hit
from gnd2rdf.search.ids import resolved
from gnd2rdf.search.matching import match
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import HTML_OFFERS, JSON, negotiate
from gnd2rdf.web.filing import filing_form
from gnd2rdf.web.limits import LISTED_HITS, NAME_LENGTH
from gnd2rdf.web.metadata.void import last_change, live_counts
from gnd2rdf.web.pages.notices import Notice, notice_on
from gnd2rdf.web.records import json_response, plain_json
from gnd2rdf.web.rendering import render
from gnd2rdf.writers.json_context import SEARCH_CONTEXT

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
        has_graph=context.store.has_graph(),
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
    notice = _notice(context, text)
    similar = []
    if text and not total and (complete or not hits) and (by_type or not notice):
        # With a type chosen, these may be hits that the count over all types had no need of.
        hits, similar = [], hits or [found.hit for found in match(context.store, text, types, limit=5)]
    return render(
        context,
        "results.html",
        text=text,
        chosen=chosen,
        by_type={name: by_type.get(name, 0) for name in (*TYPES, "other") if name in (*by_type, chosen)},
        complete=complete,
        total=total,
        in_other_types=sum(by_type.values()) - total,
        notice=notice,
        hits=hits,
        similar=similar,
        page=page,
        pages=pages if len(hits) == _PAGE_SIZE else page,
        offset=offset,
        listed=LISTED_HITS,
    )


def _notice(context: RequestContext, text: str) -> Notice:
    """What became of the text, if it is an id."""
    with context.store.reading() as snapshot:
        found = resolved(snapshot, text)
        return notice_on(context, snapshot, found) if found else []


def _as_json(context: RequestContext, hits: list[Hit], total: int, complete: bool) -> Response:
    """With the keys of lobid-gnd. If `complete` is false, there are more than `totalItems`."""
    with context.store.reading() as snapshot:
        descriptions = filter(None, (snapshot.description(hit.iri) for hit in hits))
        members = [plain_json(snapshot, description) for description in descriptions]
    found = {"@context": SEARCH_CONTEXT, "totalItems": total, "complete": complete, "member": members}
    return json_response(context, found)


def _listed(context: RequestContext, types: list[str], offset: int) -> list[Hit]:
    """One page of records, sorted by name. No index has that order, so a large set is listed in part."""
    with context.store.reading() as snapshot:
        records = snapshot.summaries(types, LISTED_HITS)
        records.sort(key=lambda record: (filing_form(record.name, record.type), record.id))
        return [make_hit(snapshot, record.id) for record in records[offset : offset + _PAGE_SIZE]]
