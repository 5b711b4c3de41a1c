"""What a record from a store of format 1 needs to be like one that is mapped today."""

from dataclasses import replace

from gnd2rdf.model.terms import LABEL, TYPE, term
from gnd2rdf.store.fragments import WHOLE, completeness
from gnd2rdf.store.labels import labels_in, preferred_names
from gnd2rdf.store.nodes import PREFERRED_NAME_NODE, Nodes
from gnd2rdf.store.packing import LinkNames, pack
from gnd2rdf.store.versions import Version, names_within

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


def upgraded_version(old: Version, link_names: LinkNames) -> Version:
    """A version as format 1 kept it, with the names of its link targets where those were kept too."""
    nodes = upgraded(old.iri, old.nodes)
    names = {target: name for target, name in link_names.items() if target != f"<{old.iri}>"}
    rank = completeness(old.iri, nodes) if old.status == "live" else WHOLE
    return replace(old, packed=pack(nodes, names_within(nodes, names)), completeness=rank)
