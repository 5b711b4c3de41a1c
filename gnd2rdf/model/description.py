"""The triples of one record."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from gnd2rdf.model.authority import Authority
from gnd2rdf.model.records import Place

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
    source_fields: dict[str, int] = field(default_factory=dict)
    """For each blank node, the index in `Record.fields` of the field that it was made from."""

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
        """The index of the source field that a blank node was made from; None for any other term."""
        return self.source_fields.get(node)
