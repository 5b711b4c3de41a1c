"""A record in a list of results, with what tells it from its namesakes."""

import sqlite3
from collections.abc import Collection
from dataclasses import dataclass

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import GND, LABEL, term
from gnd2rdf.model.vocab import table
from gnd2rdf.store.embedded import reader
from gnd2rdf.store.nodes import GND_IDENTIFIER, first, text_of

_LIFE = term("gndo:dateOfBirth"), term("gndo:dateOfDeath")
_EXISTENCE = term("gndo:dateOfEstablishment"), term("gndo:dateOfTermination")
_OTHER_DATES = [term(row["property"]) for row in table("date-codes") if row["code"] != "datu"]
PROFESSIONS = {term("gndo:professionOrOccupation"), term("gndo:professionOrOccupationAsLiteral")}
CREATORS = {
    term(f"gndo:{role}")
    for role in (
        *(
            "firstAuthor",
            "firstComposer",
            "firstArtist",
            "author",
            "composer",
            "artist",
            "creator",
            "director",
        ),
        *("accreditedAuthor", "accreditedComposer", "accreditedArtist"),
    )
}
_MEMBER = term("rdf:_")[:-1]

KINDS = {
    "preferred": "preferred name",
    "variant": "variant name",
    "original": "name in original script",
    "other": "name in another vocabulary",
} | {row["code"]: row["en"][0].lower() + row["en"][1:] for row in table("name-codes")}
"""What each kind of name is called."""


@dataclass(frozen=True, slots=True)
class Hit:
    iri: str
    id: str
    """The GND id, if there is one."""
    type: str
    name: str
    """The preferred name."""
    matched: str
    """The name by which it was found."""
    kind: str
    """Of the matched name: a key of `KINDS`, which is its $4 code where it has one."""
    language: str
    dates: str
    professions: tuple[str, ...]
    creators: tuple[str, ...]

    @property
    def details(self) -> str:
        parts = "; ".join(self.creators[:2]), self.dates, ", ".join(self.professions[:3])
        return " · ".join(filter(None, parts))


def make_hit(db: sqlite3.Connection, record: int, matched: tuple[str, str, str] | None = None) -> Hit:
    """`matched` is the text, kind and language of a name; the preferred name by default."""
    query = "SELECT iri, counted_as, name FROM records WHERE id = ?"
    iri, record_type, name = db.execute(query, (record,)).fetchone()
    description = reader.description(db, iri)
    assert description
    gnd_id = first(description.nodes.get(f"<{iri}>", []), GND_IDENTIFIER)
    text, kind, language = matched or (name, "preferred", "")
    return Hit(
        iri,
        gnd_id or (iri.removeprefix(GND) if iri.startswith(GND) else ""),
        record_type,
        name,
        text,
        kind,
        language,
        _dates(description),
        _names(db, description, PROFESSIONS),
        _names(db, description, CREATORS),
    )


def values_of(description: Description, predicates: Collection[str]) -> list[str]:
    """IRIs and literals. A target without an IRI gives its label, and DNB's rdf:Seq its members."""
    found = []
    for predicate, value in description.nodes.get(f"<{description.iri}>", []):
        if predicate in predicates and value[0] == "_":
            found += [o for p, o in description.nodes.get(value, []) if p == LABEL or p.startswith(_MEMBER)]
        elif predicate in predicates:
            found.append(value)
    return [value for value in found if value[0] != "_"]


def _names(db: sqlite3.Connection, description: Description, predicates: Collection[str]) -> tuple[str, ...]:
    values = values_of(description, predicates)
    iris = [value[1:-1] for value in values if value[0] == "<"]
    known = reader.names(db, iris, description.iri) if iris else {}
    names = (known.get(value[1:-1]) if value[0] == "<" else text_of(value) for value in values)
    return tuple(dict.fromkeys(filter(None, names)))


def _dates(description: Description) -> str:
    pairs = description.nodes.get(f"<{description.iri}>", [])
    for start, end in (_LIFE, _EXISTENCE):
        years = _year(first(pairs, start)), _year(first(pairs, end))
        if any(years):
            return "–".join(years)
    return next(filter(None, (first(pairs, predicate) for predicate in _OTHER_DATES)), "")


def _year(date: str) -> str:
    """The year of an XSD date, BC as the GND writes it; any other text as it is."""
    year = date.removeprefix("-").partition("-")[0]
    if not (year.isascii() and year.isdigit()):
        return date
    return ("v" if date[0] == "-" else "") + year.lstrip("0")
