"""The records that a list of types stands for."""

from collections.abc import Collection
from functools import lru_cache

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.record_types import TYPES, TYPES_BY_CLASS
from gnd2rdf.model.terms import PREFIXES, iri_of, term
from gnd2rdf.model.vocab import table
from gnd2rdf.store.embedded.name_index import TYPE_NUMBERS, Scope

ANY_TYPE = "AuthorityResource"


def local_name(identifier: str) -> str:
    """`Work` for `gndo:Work` and for the full IRI."""
    return identifier.removeprefix(PREFIXES["gndo"]).removeprefix("gndo:")


_PARENTS = {local_name(row["class"]): local_name(row["parent"]) for row in table("classes")}
CLASSES = (ANY_TYPE, *(name for name in _PARENTS if term(f"gndo:{name}") in TYPES_BY_CLASS))
"""The classes that records have."""


def _type_named(text: str) -> str:
    """A record type or a class, for any word by which a table may name one."""
    name = local_name(text.strip())
    if not name or name in CLASSES or name in TYPE_NUMBERS:
        return name
    from gnd2rdf.readers.rows.columns import type_named

    found = type_named(name)
    if found is None:
        return name
    classes = (row["class"] for row in table("classes") if found.entity_code in row["entity codes"].split())
    return found.name if found == type_named(found.name) else local_name(next(classes, found.name))


def scope_of(types: Collection[str]) -> Scope:
    """Each type is a record type such as `work`, or a class such as `MusicalWork`. None stands for all.

    Case does not matter, and an English or German label will do.
    """
    return _scope_of(frozenset(map(_type_named, types)))


@lru_cache(maxsize=256)
def _scope_of(names: frozenset[str]) -> Scope:
    if not names or names & {"", ANY_TYPE}:
        return Scope()
    whole, narrowed, classes = set(), set(), set()
    for name in names:
        record_type = TYPES_BY_CLASS.get(term(f"gndo:{name}"))
        if name in TYPE_NUMBERS:
            whole.add(name)
        elif name == "Person":
            whole |= {"person", "name"}
        elif record_type is None:
            raise Gnd2RdfError(
                f"there is no type {name!r}; use one of {', '.join(TYPES)}, "
                "or a class of the GND ontology such as MusicalWork"
            )
        elif TYPES[record_type] == iri_of(term(f"gndo:{name}")):
            whole.add(record_type)
        else:
            narrowed.add(record_type)
            classes |= {other for other in _PARENTS if name in ancestors(other)}
    return Scope(frozenset(whole), frozenset(narrowed), frozenset(classes))


def ancestors(name: str) -> list[str]:
    """A class and those above it, by their local names."""
    return [name, *ancestors(parent)] if (parent := _PARENTS.get(name)) else [name]


def within(scope: Scope, *types: str) -> Scope:
    """The part of a scope that has these record types."""
    return Scope(scope.types & set(types), scope.narrowed_types & set(types), scope.classes)
