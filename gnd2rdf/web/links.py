"""Values as a page shows them, and where they lead."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from urllib.parse import unquote

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import GND, PREFIXES, iri_of, is_iri, is_literal, split_literal, text_of
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.labels import is_code, local_name
from gnd2rdf.web.site import RequestContext

_WEB_ADDRESS = re.compile(r"https?://[^\s/\\]\S*", re.IGNORECASE).fullmatch
_CC0 = "http://creativecommons.org/publicdomain/zero/1.0/"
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


def link(context: RequestContext, iri: str, text: str, *, in_store: bool) -> Value:
    """A link to the record's page here, or else to the IRI itself if that is an http(s) address."""
    if in_store:
        return Value(text, href=context.record(iri), record=iri)
    if iri.startswith(PREFIXES["gndx"]):
        return Value(text, href=context.path("/vocab"))
    href = iri if _WEB_ADDRESS(iri) else ""
    return Value(text, href=href, record=iri if iri.startswith(GND) else "", leaves=bool(href))


class Linker:
    """Turns RDF terms into `Value`s. The names of all `iris` are looked up at once.

    A record that is not in the store gets the name that the record `given_by` has for it.
    """

    def __init__(
        self, context: RequestContext, snapshot: Snapshot, iris: Collection[str], given_by: str = ""
    ) -> None:
        self.context, self.labels = context, context.labels
        self._in_store = snapshot.held_among(iris)
        self._names = snapshot.names(iris, given_by)
        for iri in self._in_store - self._names.keys():
            if (survivor := snapshot.resolve(iri).iri) not in (iri, given_by):
                self._names[iri] = snapshot.names([survivor]).get(survivor, "")

    def value(self, term: str) -> Value:
        """How a page shows an IRI or a literal."""
        if is_literal(term):
            text, language, _ = split_literal(term)
            return Value(text, language)
        iri = text_of(term)
        if is_code(term):
            label, code = self.labels.term(term), local_name(term)
            notes = [Value(code)] if iri.startswith(_NOTATIONS) and code != label else []
            return Value(label, self.context.language, notes=notes)
        if iri.startswith(_DEWEY):
            # These addresses only identify; their host has long been out of service.
            return Value(unquote(iri.removeprefix(_DEWEY).strip("/")))
        return link(self.context, iri, self._names.get(iri) or _short(iri), in_store=iri in self._in_store)


def _short(iri: str) -> str:
    if iri == _CC0:
        return "CC0 1.0"
    if iri.startswith(GND):
        return f"GND {iri.removeprefix(GND)}"
    return re.sub(r"^https?://(www\.)?", "", iri).rstrip("/") or iri


def linker_for(context: RequestContext, snapshot: Snapshot, description: Description) -> Linker:
    iris = {iri_of(value) for _, _, value in description.triples() if is_iri(value)}
    return Linker(context, snapshot, iris, description.iri)
