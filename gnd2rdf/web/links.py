"""Values as a page shows them, and where they lead."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from urllib.parse import unquote

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import GND, PREFIXES, iri_of, is_iri, is_literal, split_literal, text_of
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


def link(context: PageContext, iri: str, text: str, *, in_store: bool) -> Value:
    """A link to the record's page here, or else to the IRI itself if that is an http(s) address."""
    if in_store:
        return Value(text, href=context.record(iri), record=iri)
    if iri.startswith(PREFIXES["gndx"]):
        return Value(text, href="" if context.is_static else context.path("/vocab"))
    href = iri if _WEB_ADDRESS(iri) else ""
    return Value(text, href=href, record=iri if iri.startswith(GND) else "", leaves=bool(href))


class Linker:
    """Turns RDF terms into `Value`s. The names of all `iris` are looked up at once.

    A record that is not in the store gets the name that the record `given_by` has for it.
    """

    def __init__(
        self, context: PageContext, snapshot: Snapshot, iris: Collection[str], given_by: str = ""
    ) -> None:
        self.context, self.labels = context, context.labels
        self._in_store = snapshot.held_among(iris)
        self._names = snapshot.names(iris, given_by)
        self._survivors: dict[str, str] = {}
        for iri in self._in_store:
            if iri in self._names and context.has_page(iri):
                continue
            self._survivors[iri] = survivor = snapshot.resolve(iri).iri
            if iri not in self._names and survivor not in (iri, given_by):
                self._names[iri] = snapshot.names([survivor]).get(survivor, "")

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
        name, in_store = self._names.get(iri) or _short(iri), iri in self._in_store
        if in_store and not self.context.has_page(iri):
            iri = self._survivors[iri]
        return link(self.context, iri, name, in_store=in_store and self.context.has_page(iri))


def licence_link(iri: str) -> Value:
    return Value(_short(iri), href=iri if _WEB_ADDRESS(iri) else "", leaves=True)


def _short(iri: str) -> str:
    if licence := _CREATIVE_COMMONS(iri):
        return f"CC {licence[1].upper()} {licence[2]}" if licence[1] else f"CC0 {licence[2]}"
    if iri.startswith(GND):
        return f"GND {iri.removeprefix(GND)}"
    return re.sub(r"^https?://(www\.)?", "", iri).rstrip("/") or iri


def linker_for(context: PageContext, snapshot: Snapshot, description: Description) -> Linker:
    iris = {iri_of(value) for _, _, value in description.triples() if is_iri(value)}
    return Linker(context, snapshot, iris, description.iri)
