"""Turtle for the generated shapes."""

import re
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

from gnd2rdf.model.terms import PREFIXES as DATA_PREFIXES
from gnd2rdf.model.terms import segment
from gnd2rdf.model.vocab import DATA
from gnd2rdf.validation.messages import published
from gnd2rdf.validation.shape_graph import PREFIXES as SHAPE_PREFIXES

LONGEST_LIST = 100

OWN_NAMES = "gndx:preferredNameEntity", "gndo:variantNameEntity"
NAMES = *OWN_NAMES, "gndx:otherNameEntity"
# DNB's own RDF has only the last two.
PERSON_NAMES = *NAMES, "gndo:preferredNameEntityForThePerson", "gndo:variantNameEntityForThePerson"
FIELDS = *NAMES, "gndx:relation", "gndx:dateStatement", "gndx:note", "gndx:source"
OUTSIDE_GND = "is:HeadingOutsideGnd is:VariantOutsideGnd"

Text = tuple[str, str]
"""English and German."""


def shapes_table(name: str) -> list[list[str]]:
    """The rows of shapes/NAME.tsv, without its comments and its head."""
    lines = (DATA / "shapes" / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")][1:]


def quoted(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'


def wrapped(words: str) -> str:
    return "\n        ".join(textwrap.wrap(words, 100, break_long_words=False, break_on_hyphens=False))


def members(terms: Iterable[str]) -> str:
    return f"( {wrapped(' '.join(terms))} )"


def strings(codes: Iterable[str]) -> str:
    return members(map(quoted, codes))


def one_of(codes: Iterable[str], prefix: str = "") -> str:
    """The constraint that a value is one of these codes, or with a prefix one of their IRIs.

    A long list is written as a pattern, since pySHACL's check against the meta-shapes is quadratic in
    the length of a list.
    """
    space = DATA_PREFIXES[prefix] if prefix else ""
    names = [segment(code) if prefix else code for code in codes]
    if len(names) <= LONGEST_LIST:
        return f"sh:in {members(f'{prefix}:{name}' for name in names) if prefix else strings(names)}"
    pattern = re.sub(r"[.*]", r"[\g<0>]", f"^{space}({'|'.join(names)})$")
    return f"sh:pattern {quoted(pattern)}"


def step(properties: Iterable[str]) -> str:
    """The path that follows any of these properties."""
    names = list(properties)
    return names[0] if len(names) == 1 else f"[ sh:alternativePath {members(names)} ]"


def from_record(links: Iterable[str], *onwards: str) -> str:
    """Target and path that lead from a record to its fields, and with `onwards` to their values."""
    names = list(links)
    path = f"( {' '.join([step(names), *onwards])} )" if onwards else step(names)
    return f"sh:path {path} ;\n    sh:targetSubjectsOf {wrapped(', '.join(names))}"


def statements(subject: str, *lines: str) -> str:
    return f"{subject} " + " ;\n    ".join(filter(None, lines)) + " .\n"


def _both(text: Text, between: str = ", ") -> str:
    return f"{quoted(text[0])}@en{between}{quoted(text[1])}@de"


def messages(predicate: str, text: Text) -> str:
    return f"{predicate} " + _both(text, " ,\n        ")


@dataclass
class RuleText:
    """Writes one rule as Turtle."""

    id: str
    severity: str
    label: Text
    guides: str
    fields: str
    notes: str = ""

    def _facts(self) -> list[str]:
        guides = ", ".join(f"guide:{guide}" for guide in self.guides.split())
        fields = ", ".join(map(quoted, self.fields.split()))
        source = f"dcterms:source {guides}" + (f" ; meta:field {fields}" if fields else "")
        return [f"rdfs:label {_both(self.label)}", source, self.notes]

    def _verdict(self, message: Text) -> list[str]:
        plain = published(message[0]), published(message[1])
        template = messages("meta:message", message) if plain != message else ""
        return [f"sh:severity sh:{self.severity}", messages("sh:message", plain), template]

    def head(self, yields_to: str = "") -> str:
        """A rule that consists of several shapes."""
        facts = *self._facts(), yields_to and f"meta:yieldsTo rule:{yields_to}"
        return statements(f"rule:{self.id}", "a meta:Rule", *facts, f"sh:severity sh:{self.severity}")

    def part(self, name: str, message: Text, *lines: str) -> str:
        opening = f"a {_shape_class(lines)} ; dcterms:isPartOf rule:{self.id}"
        return statements(f"rule:{self.id}.{name}", opening, *lines, *self._verdict(message))

    def whole(self, message: Text, *lines: str) -> str:
        """A rule that is one shape."""
        opening = f"a meta:Rule, {_shape_class(lines)}"
        return statements(f"rule:{self.id}", opening, *self._facts(), *lines, *self._verdict(message))


def _shape_class(lines: Iterable[str]) -> str:
    return "sh:PropertyShape" if any(line.startswith("sh:path ") for line in lines) else "sh:NodeShape"


def document(topic: str, blocks: Iterable[str]) -> str:
    body = "\n".join(blocks)
    used = set(re.findall(r"(?<![\w\"])([a-z]+):[\w\\]", body))
    prefixes = [
        f"@prefix {p}: <{iri}> .\n" for p, iri in (SHAPE_PREFIXES | DATA_PREFIXES).items() if p in used
    ]
    head = f"# {topic}\n# Made from the tables by tools/make_shapes.py; do not edit.\n"
    return "\n".join([head, "".join(prefixes), body])
