"""The triples of one record."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from gnd2rdf.model.authority import Authority, Name, Relation, Unmapped
from gnd2rdf.model.options import DEFAULT_OPTIONS, MappingOptions
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import LABEL, is_blank, is_iri, is_literal, literal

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
    """By subject: the record first, then its `/about` node, its blank nodes and any labelled link targets."""
    place: Place
    authority: Authority | None = None
    """None where the input was RDF."""
    source_fields: dict[str, int] = field(default_factory=dict)
    """For each blank node, the index in `Record.fields` of the field that it was made from."""
    unmapped: Unmapped = field(default_factory=list)
    """The fields, subfields and values of the source that were not understood."""
    links: dict[str, Relation | Name] = field(default_factory=dict)
    """For each link target that has an IRI, the first field that names it."""
    options: MappingOptions = field(default=DEFAULT_OPTIONS, repr=False, compare=False)
    """Those that the authority was mapped with."""

    @property
    def link_names(self) -> dict[str, str]:
        """The name that this record gives each link target, as IRI term to literal term.

        Where the input was RDF, these are the labels that came with the record.
        """
        if self.authority is not None:
            return {target: literal(name) for target, link in self.links.items() if (name := link.text)}
        own = (f"<{self.iri}>", f"<{self.iri}/about>")
        return {
            subject: value
            for subject, pairs in self.nodes.items()
            if is_iri(subject) and subject not in own
            for predicate, value in reversed(pairs)
            if predicate == LABEL and is_literal(value)
        }

    @property
    def size(self) -> int:
        """The number of triples."""
        return count_triples(self.nodes)

    def triples(self) -> Iterator[tuple[str, str, str]]:
        for subject, pairs in self.nodes.items():
            for predicate, value in pairs:
                yield subject, predicate, value

    def statements(self) -> list[tuple[str, str, str]]:
        """The triples about IRIs, with each blank node replaced by what is said about it.

        These are the same whatever the blank nodes' labels. The blank nodes must not form a circle.
        """

        def said(node: str) -> str:
            pairs = [f"{p} {said(o) if is_blank(o) else o}" for p, o in self.nodes.get(node, ())]
            return f"[{'; '.join(sorted(pairs))}]"

        return [
            (subject, predicate, said(value) if is_blank(value) else value)
            for subject, pairs in self.nodes.items()
            if not is_blank(subject)
            for predicate, value in pairs
        ]

    def ntriples(self) -> str:
        return to_ntriples(self.nodes)

    def field_of(self, node: str) -> int | None:
        """The index of the source field that a blank node was made from; None for any other term."""
        return self.source_fields.get(node)
