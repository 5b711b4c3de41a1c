"""Triples as an rdflib graph."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from gnd2rdf.model.terms import PREFIXES, iri_of, is_iri, is_literal, label_of, split_literal

if TYPE_CHECKING:
    import rdflib


def rdflib_graph(triples: Iterable[tuple[str, str, str]]) -> "rdflib.Graph":
    """A graph of triples in N-Triples syntax, with our prefixes bound."""
    from rdflib import BNode, Graph, Literal, URIRef

    def node(value: str) -> URIRef | BNode | Literal:
        if not is_literal(value):
            return URIRef(iri_of(value)) if is_iri(value) else BNode(label_of(value))
        text, language, datatype = split_literal(value)
        return Literal(text, lang=language or None, datatype=datatype or None)

    graph = Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    graph.addN((node(s), node(p), node(o), graph) for s, p, o in triples)
    return graph
