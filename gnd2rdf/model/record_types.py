"""The GND's record types, and the classes by which a record's triples show its type."""

from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import TYPE, iri_of, term
from gnd2rdf.model.vocab import table

TYPES = {row["type"]: iri_of(term(row["class"])) for row in table("record-types")}
"""The IRI of each record type's class."""


def _types_by_class() -> dict[str, str]:
    parents = {row["class"]: row["parent"] for row in table("classes")}
    roots = {row["class"]: row["type"] for row in table("record-types")} | {"gndo:Person": "person"}
    types = {}
    for name in parents:
        ancestor = name
        while ancestor and ancestor not in roots:
            ancestor = parents.get(ancestor, "")
        if ancestor:
            types[term(name)] = roots[ancestor]
    return types


TYPES_BY_CLASS = _types_by_class()
"""The record type for each class, subclasses included."""


def type_of(pairs: Pairs) -> str:
    """The record type that a record's classes show; empty if they show none."""
    types = [TYPES_BY_CLASS[value] for name, value in pairs if name == TYPE and value in TYPES_BY_CLASS]
    # An undifferentiated name is a gndo:Person too.
    return "name" if "name" in types else next(iter(types), "")
