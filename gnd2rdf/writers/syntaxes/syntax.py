"""What an RDF syntax must offer so that it can be written record by record."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import GND, PREFIXES

WRITTEN_PREFIXES = {prefix: namespace for prefix, namespace in PREFIXES.items() if namespace != GND}
"""The prefixes in output. `gnd:` is not among them, so that a record's IRI stands there whole."""

MAX_DEPTH = 4
"""Nodes below this depth are not nested, so that a long chain of them needs no deep recursion."""

_BY_NAMESPACE = {namespace: prefix for prefix, namespace in WRITTEN_PREFIXES.items()}
_SPLIT = re.compile(r"<(.*[#/])([A-Za-z0-9_](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?)>").fullmatch


@dataclass(frozen=True)
class Syntax:
    record: Callable[[Description], str]
    header: str = ""
    separator: str = ""
    footer: str = ""
    as_utf8: Callable[[Description], bytes] | None = None
    """For a syntax that is made as bytes, which then need not be decoded for a file."""

    def encoded(self, description: Description) -> bytes:
        return self.as_utf8(description) if self.as_utf8 else self.record(description).encode()


@lru_cache(maxsize=4096)
def prefixed(iri: str) -> str | None:
    """`gndo:Work` for an IRI term in a known namespace."""
    match = _SPLIT(iri)
    return f"{_BY_NAMESPACE[match[1]]}:{match[2]}" if match and match[1] in _BY_NAMESPACE else None


def by_predicate(pairs: Pairs) -> dict[str, list[str]]:
    grouped: dict[str, list[str]] = {}
    for predicate, value in pairs:
        if predicate in grouped:
            grouped[predicate].append(value)
        else:
            grouped[predicate] = [value]
    return grouped


def document(syntax: Syntax, descriptions: Iterable[Description]) -> Iterator[str]:
    opening = syntax.header
    empty = True
    for description in descriptions:
        yield opening + syntax.record(description)
        opening, empty = syntax.separator, False
    yield (syntax.header if empty else "") + syntax.footer
