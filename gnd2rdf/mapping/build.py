"""Terms from record text, and the description that is being built from them."""

import re
from dataclasses import dataclass
from urllib.parse import quote

from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.terms import literal, term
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

    def node(self, pairs: Pairs, field: int) -> str:
        """Add a blank node for a source field."""
        label = f"{self.stem}f{field}"
        if label in self.nodes:
            label = f"{self.stem}n{len(self.nodes)}f{field}"
        # Only a repeated predicate can make a repeated triple, and predicates are cheap to hash.
        self.nodes[label] = pairs if len(dict(pairs)) == len(pairs) else [*dict.fromkeys(pairs)]
        return label


def text(value: str) -> str:
    """A literal from record text, whose non-sort marks go."""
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
    return f"<https:{url[5:]}>" if url.startswith("http://d-nb.info/") else f"<{url}>"


def _encoded(part: str) -> str:
    return _FORBIDDEN.sub(lambda match: quote(match[0], safe=""), part)
