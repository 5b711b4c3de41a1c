"""Graphs in a form that compares fast and shows its differences."""

import rdflib


def statements(graph):
    """The triples, with each blank node replaced by what is said about it. Blank nodes must form trees."""

    def said(node):
        if not isinstance(node, rdflib.BNode):
            return node
        return frozenset((p, said(o)) for p, o in graph.predicate_objects(node))

    return {(said(s), p, said(o)) for s, p, o in graph}
