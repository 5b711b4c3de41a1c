"""RDF as input: any syntax, in any order, comes out as one Description per record.

Every subject with an IRI counts as a record, unless it is a link target with nothing but a label or a
preferred name. Blank nodes that no record reaches come last, each tree as a Description whose first node is a
blank node and whose `iri` begins with UNNAMED.
"""

from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, BinaryIO

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import is_blank, literal
from gnd2rdf.readers.rdf.collector import Pace, collected
from gnd2rdf.readers.rdf.grouping import UNNAMED, Spool
from gnd2rdf.readers.rdf.parsing import triples_in
from gnd2rdf.readers.rdf.spelling import Triple

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Node

__all__ = ["UNNAMED", "Pace", "collected", "descriptions", "from_graph", "group", "triples_in"]


def descriptions(stream: BinaryIO, syntax: str, file: str) -> Iterator[Description]:
    """The records of an RDF document. A syntax error is raised before the first of them."""
    return group(triples_in(stream, syntax, file), file)


def group(triples: Iterable[Triple], file: str) -> Iterator[Description]:
    """The records in triples of N-Triples terms, in the order of their first triples."""
    with closing(Spool()) as spool:
        spool.add(triples, file)
        yield from spool.descriptions()


def from_graph(graph: "Graph", file: str = "graph") -> Iterator[Description]:
    """The records of an rdflib Graph or Dataset, sorted, since a graph has no order."""
    from rdflib import BNode, Dataset, Literal

    def spell(node: "Node") -> str:
        if isinstance(node, Literal):
            suffix = f"@{node.language}" if node.language else f"^^<{node.datatype}>" if node.datatype else ""
            return literal(str(node)) + suffix
        return f"_:{node}" if isinstance(node, BNode) else f"<{node}>"

    nodes: dict[str, set[tuple[str, str]]] = {}
    for s, p, o, *_ in graph.quads() if isinstance(graph, Dataset) else graph:
        nodes.setdefault(spell(s), set()).add((spell(p), spell(o)))

    def content(node: str) -> str:
        """rdflib's blank node labels differ from run to run, so such a node sorts by what it says."""
        if not is_blank(node):
            return node
        return "_:" + " ".join(sorted(p + o for p, o in nodes.get(node, ()) if not is_blank(o)))

    return group(
        (
            (subject, predicate, value)
            for subject in sorted(nodes, key=content)
            for predicate, value in sorted(nodes[subject], key=lambda pair: (pair[0], content(pair[1])))
        ),
        file,
    )
