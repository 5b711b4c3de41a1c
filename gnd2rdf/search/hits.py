"""A record in a list of results, with what tells it from its namesakes."""

from collections.abc import Collection
from dataclasses import dataclass

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import GND, LABEL, iri_of, is_blank, is_iri, term, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.store.embedded.name_index.external_ids import SAME_AS
from gnd2rdf.store.embedded.name_index.keys import CREATOR_NAMES, CREATORS
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.store.nodes import GND_IDENTIFIER, first

_LIFE = term("gndo:dateOfBirth"), term("gndo:dateOfDeath")
_EXISTENCE = term("gndo:dateOfEstablishment"), term("gndo:dateOfTermination")
_ACTIVITY = term("gndo:periodOfActivity")
_OTHER_DATES = [term(row["property"]) for row in table("date-codes") if row["code"] != "datu"]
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
    """The kind of the matched name: a key of `KINDS`, which is its $4 code where it has one."""
    language: str
    dates: str
    professions: tuple[str, ...]
    creators: tuple[str, ...]
    active: bool = False
    """The dates are a period of activity, not life dates."""
    similar: bool = False
    """A search found it only by another spelling, or by allowing for a typing error."""

    @property
    def details(self) -> str:
        parts = (
            "; ".join(self.creators[:2]),
            f"fl. {self.dates}" if self.active else self.dates,
            ", ".join(self.professions[:3]),
        )
        return " · ".join(filter(None, parts))


def make_hit(snapshot: Snapshot, record: int, matched: tuple[str, str, str] | None = None) -> Hit:
    """Describe a record. `matched` is the text, kind and language of the name by which it was found."""
    _, iri, record_type, name = snapshot.summary(record)
    description = snapshot.description(iri)
    assert description
    gnd_id = first(description.nodes.get(f"<{iri}>", []), GND_IDENTIFIER)
    text, kind, language = matched or (name, "preferred", "")
    dates, active = _dates(description)
    return Hit(
        iri,
        gnd_id or (iri.removeprefix(GND) if iri.startswith(GND) else ""),
        record_type,
        name,
        text,
        kind,
        language,
        dates,
        target_names(snapshot, description, predicates_of("professionOrOccupation")),
        target_names(snapshot, description, predicates_of("creator")),
        active,
    )


def predicates_of(name: str) -> set[str]:
    """The predicates for `creator`, `sameAs`, the local name of a gndo: property, or any property's IRI."""
    if name == "creator":
        return CREATORS | CREATOR_NAMES
    if name == "sameAs":
        return {SAME_AS}
    return {f"<{name}>"} if ":" in name else {term(f"gndo:{name}"), term(f"gndo:{name}AsLiteral")}


def values_of(description: Description, predicates: Collection[str]) -> list[str]:
    """The record's IRIs and literals for these properties.

    A blank node gives its label, or its members if it is an rdf:Seq as in DNB's RDF.
    """
    found = []
    for predicate, value in description.nodes.get(f"<{description.iri}>", []):
        if predicate in predicates and is_blank(value):
            found += [o for p, o in description.nodes.get(value, []) if p == LABEL or p.startswith(_MEMBER)]
        elif predicate in predicates:
            found.append(value)
    return [value for value in found if not is_blank(value)]


def target_names(
    snapshot: Snapshot, description: Description, predicates: Collection[str]
) -> tuple[str, ...]:
    values = values_of(description, predicates)
    iris = [iri_of(value) for value in values if is_iri(value)]
    known = snapshot.names(iris, description.iri) if iris else {}
    names = (known.get(iri_of(value)) if is_iri(value) else text_of(value) for value in values)
    return tuple(dict.fromkeys(filter(None, names)))


def _dates(description: Description) -> tuple[str, bool]:
    """The dates to show, and whether they are a period of activity."""
    pairs = description.nodes.get(f"<{description.iri}>", [])
    for start, end in (_LIFE, _EXISTENCE):
        years = _year(first(pairs, start)), _year(first(pairs, end))
        if any(years):
            return "–".join(years), False
    stated = ((dates, p == _ACTIVITY) for p in _OTHER_DATES if (dates := first(pairs, p)))
    return next(stated, ("", False))


def _year(date: str) -> str:
    """The year of an XSD date, BC as the GND writes it; any other text as it is."""
    year = date.removeprefix("-").partition("-")[0]
    if not (year.isascii() and year.isdigit()):
        return date
    return ("v" if date[0] == "-" else "") + year.lstrip("0")
