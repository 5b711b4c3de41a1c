"""The records that link to a record: its works, its narrower terms, and all others."""

from typing import NamedTuple

from gnd2rdf.model.terms import term
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.filing import filing_form
from gnd2rdf.web.labels import Labels, local_name
from gnd2rdf.web.links import Linker
from gnd2rdf.web.pages.context import PageContext
from gnd2rdf.web.pages.facts import FactRow
from gnd2rdf.web.pages.hierarchy import BROADER

_ROLES = {
    term(f"gndo:{name}"): role
    for role, names in {
        "author": ("firstAuthor", "author"),
        "composer": ("firstComposer", "composer"),
        "artist": ("firstArtist", "artist"),
        "architect": ("architect",),
        "director": ("director",),
        "creator": ("creator",),
        "attributed": ("accreditedAuthor", "accreditedComposer", "accreditedArtist"),
    }.items()
    for name in names
}
"""The properties that lead from a work to who made it, in the order of their rows."""


class Incoming(NamedTuple):
    """The rows of the first two are captioned as seen from the record, the others by the link's property."""

    works: list[FactRow]
    narrower: list[FactRow]
    others: list[FactRow]


def incoming(context: PageContext, snapshot: Snapshot, iri: str) -> Incoming:
    shown = context.most_incoming
    sources = snapshot.incoming(iri, shown + 1)
    linker = Linker(context, snapshot, {source for iris in sources.values() for source in iris})
    grouped: dict[tuple[str, str], set[str]] = {}
    for predicate in [*(role for role in _ROLES if role in sources), *sorted(sources.keys() - _ROLES.keys())]:
        grouped.setdefault(_place(context.labels, predicate), set()).update(sources[predicate])
    found = Incoming([], [], [])
    for (section, caption), iris in grouped.items():
        values = list(map(linker.target, iris))
        values.sort(key=lambda value: (filing_form(value.text, value.record_type), value.record))
        getattr(found, section).append(FactRow(caption, values[:shown], cut=len(values) > shown))
    return found


def _place(labels: Labels, predicate: str) -> tuple[str, str]:
    """The section and the caption for the links with this property."""
    if predicate in _ROLES:
        return "works", labels(f"works.{_ROLES[predicate]}")
    if predicate.startswith(BROADER):
        return "narrower", labels.words.get(f"narrower.{local_name(predicate)}") or labels("narrower.any")
    return "others", labels.term(predicate)
