"""Values as a page shows them, and where they lead."""

import re
import sqlite3
from collections.abc import Collection
from dataclasses import dataclass, field
from urllib.parse import unquote

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import GND, PREFIXES, split_literal
from gnd2rdf.store.embedded import reader
from gnd2rdf.store.embedded.catalogue import AMONG, as_json
from gnd2rdf.store.nodes import text_of
from gnd2rdf.web.labels import is_code, local_name
from gnd2rdf.web.site import RequestContext

_WEB_ADDRESS = re.compile(r"https?://[^\s/\\]\S*", re.IGNORECASE).fullmatch
_CC0 = "http://creativecommons.org/publicdomain/zero/1.0/"
_NOTATIONS = PREFIXES["area"], PREFIXES["category"]
_DEWEY = "http://dewey.info/class/"


@dataclass(slots=True)
class Value:
    text: str
    language: str = ""
    href: str = ""
    record: str = ""
    """The IRI, if it is an authority record."""
    leaves: bool = False
    """The link leads to another site."""
    notes: list["Value"] = field(default_factory=list)


def held_among(db: sqlite3.Connection, iris: Collection[str]) -> set[str]:
    """Those that have a page here, or redirect to one."""
    query = f"SELECT iri FROM records WHERE iri {AMONG} UNION SELECT old FROM merged WHERE old {AMONG}"
    return {iri for (iri,) in db.execute(query, as_json(iris) * 2)}


def link(context: RequestContext, iri: str, text: str, *, held: bool) -> Value:
    """Only an http(s) address leads off the site."""
    if held:
        return Value(text, href=context.record(iri), record=iri)
    if iri.startswith(PREFIXES["gndx"]):
        return Value(text, href=context.path("/vocab"))
    href = iri if _WEB_ADDRESS(iri) else ""
    return Value(text, href=href, record=iri if iri.startswith(GND) else "", leaves=bool(href))


class Linker:
    """Makes values of terms. It looks up all `iris` at once, as the record `given_by` knows them."""

    def __init__(
        self, context: RequestContext, db: sqlite3.Connection, iris: Collection[str], given_by: str = ""
    ) -> None:
        self.context, self.labels = context, context.labels
        self._held = held_among(db, iris)
        self._names = reader.names(db, iris, given_by)
        for iri in self._held - self._names.keys():
            if (survivor := reader.resolve(db, iri).iri) not in (iri, given_by):
                self._names[iri] = reader.names(db, [survivor], "").get(survivor, "")

    def value(self, term: str) -> Value:
        """Of an IRI or a literal."""
        if term[0] == '"':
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
        return link(self.context, iri, self._names.get(iri) or _short(iri), held=iri in self._held)


def _short(iri: str) -> str:
    if iri == _CC0:
        return "CC0 1.0"
    if iri.startswith(GND):
        return f"GND {iri.removeprefix(GND)}"
    return re.sub(r"^https?://(www\.)?", "", iri).rstrip("/") or iri


def linker_for(context: RequestContext, db: sqlite3.Connection, description: Description) -> Linker:
    iris = {value[1:-1] for _, _, value in description.triples() if value[0] == "<"}
    return Linker(context, db, iris, description.iri)
