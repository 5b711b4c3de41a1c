"""RDF terms and the triples of one record.

A term is a string in N-Triples syntax, so no object is made per triple on the way to a file.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import quote

from gnd2rdf.model import Authority
from gnd2rdf.records import Place
from gnd2rdf.resources import table

PREFIXES = {row["prefix"]: row["namespace"] for row in table("prefixes")}
GND = "https://d-nb.info/gnd/"

Pairs = list[tuple[str, str]]
"""The predicates and objects of one subject."""


def count_triples(nodes: dict[str, Pairs]) -> int:
    return sum(map(len, nodes.values()))


def to_ntriples(nodes: dict[str, Pairs]) -> str:
    return "".join([f"{s} {p} {o} .\n" for s, pairs in nodes.items() for p, o in pairs])


@dataclass(slots=True)
class Description:
    """The triples of one record."""

    iri: str
    """The record's IRI, without angle brackets."""
    nodes: dict[str, Pairs]
    """By subject: the record first, then its `/about` node and its blank nodes."""
    place: Place
    authority: Authority | None = None
    """None where the input was RDF."""

    @property
    def size(self) -> int:
        """The number of triples."""
        return count_triples(self.nodes)

    def triples(self) -> Iterator[tuple[str, str, str]]:
        for subject, pairs in self.nodes.items():
            for predicate, value in pairs:
                yield subject, predicate, value

    def ntriples(self) -> str:
        return to_ntriples(self.nodes)

    def field_of(self, node: str) -> int | None:
        """The index of the source field that a blank node was made from."""
        if self.authority is None or not node.startswith("_:"):
            return None
        return int(node.rpartition("f")[2])


def term(name: str) -> str:
    """The term for a prefixed name such as `gndo:Work`."""
    prefix, _, local = name.partition(":")
    return f"<{PREFIXES[prefix]}{local}>"


_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
# Line separators are escaped too, since line-based tools split on them.
_TO_ESCAPE = re.compile('["\\\\\x00-\x1f\x7f\x85\u2028\u2029]')
_UNESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f"}
_ESCAPED = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))")


def literal(text: str) -> str:
    """A plain literal. Append `@de` or `^^<…>` for a language or datatype."""
    if '"' in text or "\\" in text or not text.isprintable():
        text = _TO_ESCAPE.sub(lambda m: _ESCAPES.get(m[0]) or f"\\u{ord(m[0]):04X}", text)
    return f'"{text}"'


def split_literal(value: str) -> tuple[str, str, str]:
    """Text, language tag and datatype IRI of a literal; the last two may be empty."""
    text, _, suffix = value[1:].rpartition('"')
    if "\\" in text:
        text = _ESCAPED.sub(
            lambda m: _UNESCAPES.get(m[3], m[3]) if m[3] else chr(int(m[1] or m[2], 16)), text
        )
    return (text, suffix[1:], "") if suffix.startswith("@") else (text, "", suffix[3:-1])


_PLAIN_SEGMENT = re.compile(r"[A-Za-z0-9._-]+").fullmatch


def segment(text: str) -> str:
    """A code or number from a record, made safe to append to a namespace."""
    return text if _PLAIN_SEGMENT(text) else quote(text, safe="*")
