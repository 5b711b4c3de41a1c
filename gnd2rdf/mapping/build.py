"""The triples of a record while they are collected, and literals and IRIs from its text."""

import re
from dataclasses import dataclass
from dataclasses import field as default
from urllib.parse import quote

from gnd2rdf.model.authority import Authority, Name, Relation
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.terms import literal, term, with_https
from gnd2rdf.model.vocab import table

VALUE = term("rdf:value")
SAME_AS = term("owl:sameAs")
REMARK = term("dcterms:description")
PROPERTY = term("gndx:property")
TRUE = f'"true"^^{term("xsd:boolean")}'
FIELD_PROPERTIES = {row["element"]: term(row["property"]) for row in table("fields") if row["property"]}

_ADDRESS = re.compile(
    r"((?:https?|ftp)://(?:[\w.~!$&'()*+,;=:-]*@)?[\w.~-]+(?::[0-9]*)?)(?=[/?#]|$)([^#]*)(?:#(.*))?",
    re.IGNORECASE,
).fullmatch
_PLAIN_ADDRESS = re.compile(r"https?://[A-Za-z0-9.-]+(?:/[A-Za-z0-9._~:/?&=+,()-]*)?").fullmatch
# All that RFC 3987 forbids in a path, query or fragment, and a % that starts no escape.
_FORBIDDEN = re.compile(r"[^\w\-.~!$&'()*+,;=:@/?%\u00a1-\u1fff]|%(?![0-9A-Fa-f]{2})|[\u1680\ufdd0-\uffff]")


@dataclass(slots=True)
class Build:
    """The description of one record while it is being built."""

    authority: Authority
    record: Pairs
    about: Pairs
    nodes: dict[str, Pairs]
    stem: str
    """What the record's blank node labels start with."""
    source_fields: dict[str, int] = default(default_factory=dict)
    """The index of the source field of each blank node."""
    links: dict[str, Relation | Name] = default(default_factory=dict)
    """See `Description.links`."""

    def node(self, pairs: Pairs, field: int) -> str:
        """Add a blank node for the source field with this index, and return its label."""
        label = f"{self.stem}f{field}"
        if label in self.nodes:
            label = f"{self.stem}n{len(self.nodes)}f{field}"
        self.source_fields[label] = field
        # Drop repeated triples. Looking for a repeated predicate first is quicker.
        self.nodes[label] = pairs if len(dict(pairs)) == len(pairs) else [*dict.fromkeys(pairs)]
        return label


def text(value: str) -> str:
    """A literal from the text of a record, without its non-sort marks."""
    if '"' in value or "\\" in value or not value.isprintable():
        return literal(without_marks(value).strip() or value)
    return f'"{value}"'


def address(url: str) -> str | None:
    """A valid IRI for a web address as a cataloguer typed it, or None if it is no address."""
    if not _PLAIN_ADDRESS(url):
        match = _ADDRESS(url)
        if not match or not all(c.isascii() or "\xc0" <= c <= "\ud7ff" for c in match[1]):
            return None
        site, rest, fragment = match.groups()
        url = site + _encoded(rest) + ("" if fragment is None else f"#{_encoded(fragment)}")
    return f"<{with_https(url)}>"


def _encoded(part: str) -> str:
    return _FORBIDDEN.sub(lambda match: quote(match[0], safe=""), part)
