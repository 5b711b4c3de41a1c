"""The named graph that describes our terms, in every store and in every query over files."""

import pyoxigraph

from gnd2rdf.model.vocab import DATA

VOCABULARY_GRAPH = "https://w3id.org/gnd2rdf/vocab"
VOCABULARY = DATA / "vocab" / "gndx.ttl"


def add_vocabulary(graph: pyoxigraph.Store) -> None:
    """Put our vocabulary into its named graph, in place of what is there."""
    name = pyoxigraph.NamedNode(VOCABULARY_GRAPH)
    graph.clear_graph(name)
    graph.load(path=VOCABULARY, format=pyoxigraph.RdfFormat.TURTLE, to_graph=name)
