"""The page of a record, of a record that is not there, and of a document with several records."""

from collections.abc import Iterable

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import id_of
from gnd2rdf.model.record_types import TYPES
from gnd2rdf.model.terms import GND, TYPE, term
from gnd2rdf.search.hits import make_hit
from gnd2rdf.store.embedded.name_index import listed_names
from gnd2rdf.store.embedded.resolver import resolve
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.links import Value, link, linker_for
from gnd2rdf.web.pages.context import PageContext
from gnd2rdf.web.pages.facts import RecordFacts
from gnd2rdf.web.pages.findings import findings_on
from gnd2rdf.web.pages.hierarchy import trails
from gnd2rdf.web.pages.incoming import incoming
from gnd2rdf.web.pages.names import name_groups, used_columns
from gnd2rdf.web.pages.notices import merges_into, notice_on
from gnd2rdf.web.pages.picture import WIDTH, picture
from gnd2rdf.web.rendering import fill

_GENERAL_CLASSES = {f"<{iri}>" for iri in TYPES.values()} | {term("gndo:Person")}


def record_page(context: PageContext, snapshot: Snapshot, description: Description) -> str:
    iri = description.iri
    linker = linker_for(context, snapshot, description)
    names = listed_names(iri, description.nodes)
    facts = RecordFacts(description, linker)
    record = snapshot.find(iri)
    assert record
    groups = name_groups(description, names, record, linker)
    links = incoming(context, snapshot, iri)
    classes = [value for predicate, value in description.nodes.get(f"<{iri}>", []) if predicate == TYPE]
    languages = (name.language for name in names if name.text == record.name)
    return fill(
        context,
        "record.html",
        iri=iri,
        hit=make_hit(snapshot, record.id),
        notice=notice_on(context, snapshot, resolve(snapshot, iri)),
        merges=merges_into(context, snapshot, iri),
        name_language=next(languages, ""),
        # The site's own IRI would only lead back to this page.
        address=Value(iri) if context.is_own(iri) else link(context, iri, iri, in_store=False),
        is_gnd_record=iri.startswith(GND),
        classes=[context.labels.term(name) for name in classes if name not in _GENERAL_CLASSES],
        trails=trails(context, snapshot, description),
        facts=facts,
        groups=groups,
        columns=used_columns(groups),
        incoming=links,
        picture=picture(facts.section("relations") + links.works + links.narrower, links.others),
        picture_width=WIDTH,
        checked=findings_on(context, description),
    )


def gone_page(context: PageContext, snapshot: Snapshot, iri: str, onward: str = "") -> str:
    """For an id that has no live record: what became of it, and the records that still link to it.

    A browser goes on to the address `onward` by itself.
    """
    found = resolve(snapshot, iri)
    if found.status == "unknown" and (as_idn := resolve(snapshot, id_of(iri))).kind == "idn":
        found = as_idn
    is_retired = found.status in ("merged", "split", "deleted")
    return fill(
        context,
        "gone.html",
        iri=iri,
        onward=onward,
        heading=context.labels(f"gone.{found.status}"),
        name=found.name if is_retired else "",
        notice=notice_on(context, snapshot, found._replace(name="") if is_retired else found),
        merges=merges_into(context, snapshot, iri),
        # The IRI may come from a request, so only one of the GND is safe to show as a link.
        source=link(context, iri, iri, in_store=False)
        if found.status == "unknown" and iri.startswith(GND)
        else None,
        incoming=incoming(context, snapshot, iri),
    )


def document_page(context: PageContext, snapshot: Snapshot, iris: Iterable[str]) -> str:
    """For records whose IRIs differ only after the `#`: a list in which each fragment is an anchor."""
    named = (resolve(snapshot, iri) for iri in iris)
    entries = [(one.iri.partition("#")[2], one.iri, one.name or one.current_name) for one in named]
    return fill(context, "document.html", entries=entries)
