"""A record at its address: as a page or as RDF, or why it is not there."""

from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse, Response

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, TYPE, term
from gnd2rdf.search.hits import make_hit
from gnd2rdf.search.index import iri_for, record_with_id
from gnd2rdf.store.embedded.name_index import names_of
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.store.record_types import TYPES
from gnd2rdf.web.exchange import RDF_OFFERS, RDF_TITLES, SUFFIXES, negotiated, rdf
from gnd2rdf.web.links import link, linker_for
from gnd2rdf.web.pages.facts import Facts
from gnd2rdf.web.pages.findings import report_on
from gnd2rdf.web.pages.incoming import Incoming, incoming
from gnd2rdf.web.pages.names import name_groups, used_columns
from gnd2rdf.web.pages.picture import WIDTH, picture
from gnd2rdf.web.rendering import render
from gnd2rdf.web.site import RequestContext
from gnd2rdf.writers.syntaxes import SYNTAXES

_OFFERS = {"text/html": "html", "application/xhtml+xml": "html"} | RDF_OFFERS
_SUFFIXES = {".html": "html"} | SUFFIXES
_FORMATS = {title: SYNTAXES[name] for name, title in RDF_TITLES.items()}
_GENERAL_CLASSES = {f"<{iri}>" for iri in TYPES.values()} | {term("gndo:Person")}
_VARY = {"Vary": "Accept"}


def by_id(context: RequestContext) -> Response:
    identifier = context.request.path_params["id"]
    stem, dot, ending = identifier.rpartition(".")
    suffix = dot + ending if dot + ending in _SUFFIXES else ""
    if found := gnd_id(stem if suffix else identifier):
        return _record(context, GND + found, suffix)
    if ":" in identifier:
        # Reconciliation clients put any id here, and that of a record outside the GND is its IRI.
        return RedirectResponse(context.record(identifier), 303)
    raise HTTPException(404, "this is not a GND id with a known suffix, such as 118540238.ttl", _VARY)


def by_iri(context: RequestContext) -> Response:
    ending = context.request.path_params.get("suffix")
    if ending and f".{ending}" not in _SUFFIXES:
        raise HTTPException(404, f"there is no such format; use one of {', '.join(_SUFFIXES)}")
    if not (iri := context.parameters.get("iri", "").strip()):
        raise HTTPException(400, "give the record's IRI as the parameter `iri`")
    return _record(context, iri_for(iri), f".{ending}" if ending else "")


def _record(context: RequestContext, iri: str, suffix: str) -> Response:
    syntax = _SUFFIXES[suffix] if suffix else negotiated(context.request, _OFFERS)
    with context.site.graphs.reading() as (snapshot, graph):
        status, successor = snapshot.resolve(iri)
        if status == "redirected":
            return RedirectResponse(context.record(successor, suffix), 301, _VARY)
        description = snapshot.description(iri)
        code = {"live": 200, "deleted": 410}.get(status, 404)
        if syntax != "html":
            if description is None:
                raise HTTPException(code, "this data set holds no such record", _VARY)
            return rdf(context.request, [description], syntax, code)
        if description and code == 200:
            return _page(context, snapshot, description, incoming(context, snapshot, graph, iri))
        facts = description and Facts(description, linker_for(context, snapshot, description))
        return render(
            context,
            "gone.html",
            code,
            iri=iri,
            deleted=code == 410,
            # The IRI comes from the request, so only one of the GND is safe to show as a link.
            source=link(context, iri, iri, in_store=False) if iri.startswith(GND) else None,
            successors=facts.section("relations") if facts else [],
            incoming=incoming(context, snapshot, graph, iri),
        )


def _page(context: RequestContext, snapshot: Snapshot, description: Description, links: Incoming) -> Response:
    iri = description.iri
    linker = linker_for(context, snapshot, description)
    names = names_of(iri, description.nodes)
    facts = Facts(description, linker)
    groups = name_groups(description, names, linker)
    classes = [value for predicate, value in description.nodes.get(f"<{iri}>", []) if predicate == TYPE]
    record = record_with_id(snapshot, iri, ())
    assert record
    return render(
        context,
        "record.html",
        hit=make_hit(snapshot, record),
        name_language=next(
            (language for _, text, _, language, _ in names.rows if text == names.preferred), ""
        ),
        address=link(context, iri, iri, in_store=False),
        classes=[context.labels.term(name) for name in classes if name not in _GENERAL_CLASSES],
        facts=facts,
        groups=groups,
        columns=used_columns(groups),
        incoming=links,
        picture=picture(facts.section("relations"), links.narrower + links.others),
        picture_width=WIDTH,
        report=report_on(description, context.language),
        formats=_FORMATS,
    )
