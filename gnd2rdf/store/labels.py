"""The one rdfs:label that a store's graph has for each record and each link target.

A record's label is its preferred name. Anything else that records link to, a retired record too, is
labelled with the least of the names that they give it, so the order of loading does not matter.
"""

from collections.abc import Iterable

from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import GND, LABEL, is_literal, split_literal, term
from gnd2rdf.store.nodes import Nodes

PREFERRED_NAME = (term("gndo:preferredName").removesuffix(">"), term("skos:prefLabel"))
"""What the properties for a preferred name begin with."""
_ALT_LABEL = term("skos:altLabel")


def least(names: Iterable[str]) -> str:
    """The literal whose text comes first by code point, or nothing if there is none."""
    return min(names, key=split_literal, default="")


def preferred_names(pairs: Pairs) -> list[str]:
    return [o for p, o in pairs if p.startswith(PREFERRED_NAME) and is_literal(o)]


def labels_in(pairs: Pairs) -> list[str]:
    return [o for p, o in pairs if p == LABEL and is_literal(o)]


def own_label(iri: str, nodes: Nodes) -> str:
    """The literal that a record's own triples give as its label, or nothing."""
    pairs = nodes.get(f"<{iri}>", [])
    labels, names = labels_in(pairs), preferred_names(pairs)
    if not names:
        return least(labels)
    texts = {split_literal(name)[0] for name in names}
    fitting = [label for label in labels if split_literal(label)[0] in texts]
    return least(fitting or [name for name in names if not split_literal(name)[1]] or names)


def with_one_label(iri: str, nodes: Nodes) -> Nodes:
    """A record's triples as they go into the graph. Further labels from RDF input become skos:altLabel.

    A subject that is no authority record, having neither a GND IRI nor a preferred name, stays as it is.
    """
    record = f"<{iri}>"
    pairs = nodes.get(record, [])
    label, labels = own_label(iri, nodes), labels_in(pairs)
    if not label or labels == [label] or not (iri.startswith(GND) or preferred_names(pairs)):
        return nodes
    relabelled = [(_ALT_LABEL if p == LABEL and o != label else p, o) for p, o in pairs]
    return nodes | {record: list(dict.fromkeys([*relabelled, (LABEL, label)]))}
