"""Values as a page shows them, and where they lead."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from urllib.parse import unquote

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import GND, PREFIXES, TYPE, iri_of, is_iri, is_literal, split_literal, term, text_of
from gnd2rdf.store.embedded.resolver import resolve_all
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.store.nodes import TRUE
from gnd2rdf.web.labels import is_code, local_name
from gnd2rdf.web.pages.context import PageContext

_WEB_ADDRESS = re.compile(r"https?://[^\s/\\]\S*", re.IGNORECASE).fullmatch
CC0 = "http://creativecommons.org/publicdomain/zero/1.0/"
_CREATIVE_COMMONS = re.compile(
    r"https?://creativecommons\.org/(?:licenses/([a-z-]+)|publicdomain/zero)/(\d\.\d)(?:/.*)?"
).fullmatch
_NOTATIONS = PREFIXES["area"], PREFIXES["category"]
_DEWEY = "http://dewey.info/class/"
_LEAD_TO_NO_RECORD = {TYPE} | {
    term(name)
    for name in (
        *("gndo:homepage", "foaf:page", "gndx:url", "rdfs:seeAlso"),
        *("dcterms:license", "wdrs:describedby", "gndx:property"),
    )
}


@dataclass(slots=True)
class Value:
    """A text on a page, perhaps with a link and notes."""

    text: str
    language: str = ""
    href: str = ""
    record: str = ""
    """The IRI, if it is an authority record."""
    leaves: bool = False
    """The link leads to another site."""
    notes: list["Value"] = field(default_factory=list)
    dead: str = ""
    """Why it leads to no record: deleted, split, invalid or missing."""
    record_type: str = ""


def link(context: PageContext, iri: str, text: str, *, in_store: bool) -> Value:
    """A link to the record's page here, or else to the IRI itself if that is an http(s) address."""
    if in_store:
        return Value(text, href=context.record(iri), record=iri)
    if iri.startswith(PREFIXES["gndx"]):
        return Value(text, href="" if context.is_static else context.path("/vocab"))
    href = iri if _WEB_ADDRESS(iri) else ""
    return Value(text, href=href, record=iri if iri.startswith(GND) else "", leaves=bool(href))


class Linker:
    """Turns RDF terms into `Value`s. All `iris` are looked up at once, and their merges are followed.

    A record that is not in the store gets the name that the record `given_by` has for it.
    """

    def __init__(
        self, context: PageContext, snapshot: Snapshot, iris: Collection[str], given_by: str = ""
    ) -> None:
        self.context, self.labels = context, context.labels
        self._given_by = given_by
        held = snapshot.held_among(iris)
        records = held | {iri for iri in iris if iri.startswith(GND) or context.would_be_here(iri)}
        # The resolver also takes other spellings of an id, but a link means its very IRI.
        self._found = {iri: one for iri, one in resolve_all(snapshot, records).items() if one.iri == iri}
        self._names = snapshot.names({*iris, *(one.last for one in self._found.values())}, given_by)

    def value(self, term: str) -> Value:
        """How a page shows an IRI or a literal."""
        if term == TRUE:
            return Value(self.labels("yes"), self.context.language)
        if is_literal(term):
            text, language, _ = split_literal(term)
            return Value(text, language)
        iri = text_of(term)
        if is_code(term):
            label, code = self.labels.term(term), local_name(term)
            notes = [Value(code)] if iri.startswith(_NOTATIONS) and code != label else []
            if meaning := iri.startswith(PREFIXES["level"]) and self.labels.words.get(f"level.{code}"):
                notes.append(Value(meaning, self.context.language))
            return Value(label, self.context.language, notes=notes)
        if iri.startswith(_DEWEY):
            # These addresses only identify; their host has long been out of service.
            return Value(unquote(iri.removeprefix(_DEWEY).strip("/")))
        return self.target(iri)

    def target(self, iri: str) -> Value:
        """A link to the record that an IRI leads to today, or else to the IRI itself."""
        found = self._found.get(iri)
        last = found.last if found else iri
        if last == self._given_by != iri:
            return Value(_short(iri))  # a record's own former id
        name = self._names.get(last) or self._names.get(iri) or _short(last)
        if found is None:
            return link(self.context, iri, name, in_store=False)
        if not found.type and self.context.would_be_here(last):
            return Value(name, record=last, dead="missing")
        value = link(self.context, last, name, in_store=bool(found.type))
        value.record_type = found.type
        if found.status in ("deleted", "split", "invalid"):
            value.text, value.dead = found.name if last == iri and found.name else name, found.status
        return value


def licence_link(iri: str) -> Value:
    return Value(_short(iri), href=iri if _WEB_ADDRESS(iri) else "", leaves=True)


def _short(iri: str) -> str:
    if licence := _CREATIVE_COMMONS(iri):
        return f"CC {licence[1].upper()} {licence[2]}" if licence[1] else f"CC0 {licence[2]}"
    if iri.startswith(GND):
        return f"GND {iri.removeprefix(GND)}"
    return re.sub(r"^https?://(www\.)?", "", iri).rstrip("/") or iri


def link_targets(description: Description) -> set[str]:
    """The IRIs in a record that may be those of other records."""
    values = (value for _, predicate, value in description.triples() if predicate not in _LEAD_TO_NO_RECORD)
    return {iri_of(value) for value in values if is_iri(value)}


def linker_for(context: PageContext, snapshot: Snapshot, description: Description) -> Linker:
    return Linker(context, snapshot, link_targets(description), description.iri)
