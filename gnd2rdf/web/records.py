"""A record at its address: as a page or as RDF, or why it is not there."""

import sqlite3

from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse, Response

from gnd2rdf.identifiers import gnd_id
from gnd2rdf.store import embedded
from gnd2rdf.store.entries import TYPES, index_of
from gnd2rdf.store.hits import make_hit
from gnd2rdf.store.nodes import TYPE
from gnd2rdf.store.search import iri_for, record_with_id
from gnd2rdf.triples import GND, Description, term
from gnd2rdf.web.exchange import RDF_OFFERS, RDF_TITLES, SUFFIXES, negotiated, rdf
from gnd2rdf.web.facts import Facts
from gnd2rdf.web.findings import report_on
from gnd2rdf.web.incoming import Incoming, incoming
from gnd2rdf.web.links import link, linker_for
from gnd2rdf.web.names import name_groups, used_columns
from gnd2rdf.web.picture import WIDTH, picture
from gnd2rdf.web.rendering import render
from gnd2rdf.web.site import Visit
from gnd2rdf.writers import SYNTAXES

_OFFERS = {"text/html": "html", "application/xhtml+xml": "html"} | RDF_OFFERS
_SUFFIXES = {".html": "html"} | SUFFIXES
_FORMATS = {title: SYNTAXES[name] for name, title in RDF_TITLES.items()}
_GENERAL_CLASSES = {f"<{iri}>" for iri in TYPES.values()} | {term("gndo:Person")}
_VARY = {"Vary": "Accept"}


def by_id(visit: Visit) -> Response:
    identifier = visit.request.path_params["id"]
    stem, dot, ending = identifier.rpartition(".")
    suffix = dot + ending if dot + ending in _SUFFIXES else ""
    if found := gnd_id(stem if suffix else identifier):
        return _record(visit, GND + found, suffix)
    if ":" in identifier:
        # Reconciliation clients put any id here, and that of a record outside the GND is its IRI.
        return RedirectResponse(visit.record(identifier), 303)
    raise HTTPException(404, "this is not a GND id with a known suffix, such as 118540238.ttl", _VARY)


def by_iri(visit: Visit) -> Response:
    ending = visit.request.path_params.get("suffix")
    if ending and f".{ending}" not in _SUFFIXES:
        raise HTTPException(404, f"there is no such format; use one of {', '.join(_SUFFIXES)}")
    if not (iri := visit.parameters.get("iri", "").strip()):
        raise HTTPException(400, "give the record's IRI as the parameter `iri`")
    return _record(visit, iri_for(iri), f".{ending}" if ending else "")


def _record(visit: Visit, iri: str, suffix: str) -> Response:
    syntax = _SUFFIXES[suffix] if suffix else negotiated(visit.request, _OFFERS)
    with visit.site.graphs.reading() as (db, graph):
        status, successor = embedded.resolve(db, iri)
        if status == "redirected":
            return RedirectResponse(visit.record(successor, suffix), 301, _VARY)
        description = embedded.description(db, iri)
        code = {"live": 200, "deleted": 410}.get(status, 404)
        if syntax != "html":
            if description is None:
                raise HTTPException(code, "this data set holds no such record", _VARY)
            return rdf(visit.request, [description], syntax, code)
        if description and code == 200:
            return _page(visit, db, description, incoming(visit, db, graph, iri))
        facts = description and Facts(description, linker_for(visit, db, description))
        return render(
            visit,
            "gone.html",
            code,
            iri=iri,
            deleted=code == 410,
            # Any other address would be a link of the visitor's own making.
            source=link(visit, iri, iri, held=False) if iri.startswith(GND) else None,
            successors=facts.section("relations") if facts else [],
            incoming=incoming(visit, db, graph, iri),
        )


def _page(visit: Visit, db: sqlite3.Connection, description: Description, links: Incoming) -> Response:
    iri = description.iri
    linker = linker_for(visit, db, description)
    index = index_of(iri, description.nodes)
    facts = Facts(description, linker)
    groups = name_groups(description, index, linker)
    classes = [value for predicate, value in description.nodes.get(f"<{iri}>", []) if predicate == TYPE]
    record = record_with_id(db, iri, ())
    assert record
    return render(
        visit,
        "record.html",
        hit=make_hit(db, record),
        name_language=next((language for _, text, _, language, _ in index.names if text == index.name), ""),
        address=link(visit, iri, iri, held=False),
        classes=[visit.labels.term(name) for name in classes if name not in _GENERAL_CLASSES],
        facts=facts,
        groups=groups,
        columns=used_columns(groups),
        incoming=links,
        picture=picture(facts.section("relations"), links.narrower + links.others),
        picture_width=WIDTH,
        report=report_on(description, visit.language),
        formats=_FORMATS,
    )
