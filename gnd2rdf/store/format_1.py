"""What a record from a store of format 1 needs to be like one that is mapped today."""

from gnd2rdf.model.terms import LABEL, TYPE, term
from gnd2rdf.store.labels import labels_in, preferred_names
from gnd2rdf.store.nodes import Nodes

PREFERRED_NAME_NODE = term("gndx:preferredNameEntity")
VARIANT_NAME_NODE = term("gndo:variantNameEntity")
VARIANT_NAME = term("gndx:VariantName")


def upgraded(iri: str, nodes: Nodes) -> Nodes:
    """Add the label and the class of variant names. RDF that gnd2rdf did not map stays as it came."""
    record = f"<{iri}>"
    pairs = nodes.get(record, [])
    if not any(p in (PREFERRED_NAME_NODE, VARIANT_NAME_NODE) for p, _ in pairs):
        return nodes
    nodes = dict(nodes)
    if not labels_in(pairs):
        nodes[record] = pairs + [(LABEL, name) for name in preferred_names(pairs)[:1]]
    for node in (o for p, o in pairs if p == VARIANT_NAME_NODE and o in nodes):
        nodes[node] = list(dict.fromkeys([(TYPE, VARIANT_NAME), *nodes[node]]))
    return nodes
