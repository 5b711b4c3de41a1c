"""Shapes as a graph of N-Triples terms, which is quicker to build and to query than rdflib's."""

from collections.abc import Iterable, Iterator
from functools import cache

from gnd2rdf.model.terms import PREFIXES as DATA_PREFIXES
from gnd2rdf.model.terms import iri_of, is_blank, is_literal, split_literal

PREFIXES = {
    "sh": "http://www.w3.org/ns/shacl#",
    **{name: f"https://w3id.org/gnd2rdf/shapes/{name}#" for name in ("rule", "is", "guide", "meta")},
}
_ALL_PREFIXES = PREFIXES | DATA_PREFIXES
_REPEATS = ("sh:inversePath", "sh:zeroOrMorePath", "sh:oneOrMorePath", "sh:zeroOrOnePath")

Triple = tuple[str, str, str]


@cache
def term(name: str) -> str:
    """The term for a prefixed name, with the prefixes of the shapes and of the data."""
    prefix, _, local = name.partition(":")
    return f"<{_ALL_PREFIXES[prefix]}{local}>"


def local_name(iri: str) -> str:
    return iri_of(iri).rstrip("/").replace("#", "/").rpartition("/")[2]


def compact(iri: str) -> str:
    """A term as a prefixed name, where a prefix fits."""
    local = local_name(iri)
    return next((f"{p}:{local}" for p, space in _ALL_PREFIXES.items() if iri == f"<{space}{local}>"), iri)


class ShapeGraph:
    def __init__(self, triples: Iterable[Triple]) -> None:
        self.triples = list(triples)
        self.nodes: dict[str, dict[str, list[str]]] = {}
        for subject, predicate, value in self.triples:
            self.nodes.setdefault(subject, {}).setdefault(predicate, []).append(value)

    def values(self, node: str, name: str) -> list[str]:
        return self.nodes.get(node, {}).get(term(name), [])

    def value(self, node: str, name: str) -> str:
        return next(iter(self.values(node, name)), "")

    def text(self, node: str, name: str, lang: str = "en") -> str:
        """The literal in this language, else one without a language, else the English one, else any."""
        literals = (split_literal(value) for value in self.values(node, name) if is_literal(value))
        texts = {tag.partition("-")[0].lower(): text for text, tag, _ in literals}
        return texts.get(lang) or texts.get("") or texts.get("en") or next(iter(texts.values()), "")

    def objects(self, name: str) -> list[str]:
        """The values of a property, on whichever node."""
        predicate = term(name)
        return [value for node in self.nodes.values() for value in node.get(predicate, ())]

    def subjects(self, name: str) -> set[str]:
        """The nodes that have a property."""
        predicate = term(name)
        return {node for node, properties in self.nodes.items() if predicate in properties}

    def without(self, subjects: set[str]) -> "ShapeGraph":
        """The graph without these nodes, and without the blank nodes that only they lead to."""
        kept = [node for node in self.nodes if not is_blank(node) and node not in subjects]
        reached = set(kept)
        while kept:
            values = (value for values in self.nodes.get(kept.pop(), {}).values() for value in values)
            new = {value for value in values if is_blank(value)} - reached
            reached |= new
            kept += new
        return ShapeGraph(triple for triple in self.triples if triple[0] in reached)

    def cells(self, node: str) -> Iterator[str]:
        """The nodes that an RDF list is made of."""
        while self.value(node, "rdf:first"):
            yield node
            node = self.value(node, "rdf:rest")

    def members(self, node: str) -> Iterator[str]:
        """The members of an RDF list."""
        return (self.value(cell, "rdf:first") for cell in self.cells(node))

    def path_turtle(self, path: str) -> str:
        """A property path as Turtle."""
        if not is_blank(path):
            return path
        if self.value(path, "rdf:first"):
            return f"( {' '.join(map(self.path_turtle, self.members(path)))} )"
        name = next(name for name in ("sh:alternativePath", *_REPEATS) if self.value(path, name))
        return f"[ {name} {self.path_turtle(self.value(path, name))} ]"

    def steps(self, path: str) -> tuple[tuple[str, ...], ...]:
        """The properties that each step of a sequence path may follow, with "" for an optional step."""
        return tuple(map(self.choices, self.members(path)))

    def choices(self, step: str) -> tuple[str, ...]:
        if optional := self.value(step, "sh:zeroOrOnePath"):
            return "", optional
        return tuple(self.members(self.value(step, "sh:alternativePath"))) or (step,)

    @classmethod
    def from_turtle(cls, turtle: str) -> "ShapeGraph":
        from pyoxigraph import RdfFormat, parse

        quads = parse(turtle, RdfFormat.TURTLE)
        return cls((str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads)

    def ntriples(self) -> str:
        return "".join([f"{s} {p} {o} .\n" for s, p, o in self.triples])
