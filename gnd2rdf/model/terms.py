"""RDF terms: how they are made, told apart and taken apart.

A term is a string in N-Triples syntax, so no object is made per triple on the way to a file.
"""

import re
from urllib.parse import quote

from gnd2rdf.model.vocab import table

PREFIXES = {row["prefix"]: row["namespace"] for row in table("prefixes")}
GND = "https://d-nb.info/gnd/"
OLD_DNB = "http://d-nb.info/"


def term(name: str) -> str:
    """The term for a prefixed name such as `gndo:Work`."""
    prefix, _, local = name.partition(":")
    return f"<{PREFIXES[prefix]}{local}>"


TYPE = term("rdf:type")
LABEL = term("rdfs:label")


def is_iri(value: str) -> bool:
    return value.startswith("<")


def is_blank(value: str) -> bool:
    return value.startswith("_:")


def is_literal(value: str) -> bool:
    return value.startswith('"')


def iri_of(value: str) -> str:
    """The IRI of an IRI term, without its angle brackets."""
    return value[1:-1]


def label_of(blank_node: str) -> str:
    """The label of a blank node, without its `_:`."""
    return blank_node[2:]


def text_of(value: str) -> str:
    """The text of a literal, the IRI of an IRI term, or a blank node as it is."""
    if is_literal(value):
        return split_literal(value)[0]
    return iri_of(value) if is_iri(value) else value


def with_https(iri: str) -> str:
    """Rewrite an address under http://d-nb.info/, which DNB used until 2019, to https."""
    return f"https{iri[4:]}" if iri.startswith(OLD_DNB) else iri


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
