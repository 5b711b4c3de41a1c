"""Telling a whole record from RDF that only says something about one."""

from gnd2rdf.model.terms import GND, PREFIXES, TYPE, is_blank, term
from gnd2rdf.store.labels import preferred_names
from gnd2rdf.store.nodes import DESCRIBED_BY, GND_IDENTIFIER, Nodes

WHOLE = 3

_IDENTITY = {GND_IDENTIFIER, DESCRIBED_BY, term("skos:notation")}
_OURS = f"<{PREFIXES['gndx']}"


def completeness(iri: str, nodes: Nodes) -> int:
    """How much of a record these triples are. A version never replaces one with a higher number.

    A class and a preferred name count one each. With both, it is WHOLE unless it is seen to lack a part.
    """
    pairs = nodes.get(f"<{iri}>", [])
    found = any(p == TYPE for p, _ in pairs) + bool(preferred_names(pairs))
    if found < 2:
        return found
    lacks_nodes = any(p.startswith(_OURS) and is_blank(o) and o not in nodes for p, o in pairs)
    lacks_about = (DESCRIBED_BY, f"<{iri}/about>") in pairs and f"<{iri}/about>" not in nodes
    lacks_id = not any(p in _IDENTITY for p, _ in pairs)
    return found if lacks_nodes or (iri.startswith(GND) and (lacks_about or lacks_id)) else WHOLE


def lost_triples(fragment: Nodes, record: Nodes) -> int:
    """How many triples of a fragment the record lacks. Those with a blank node count by their property."""

    def said(nodes: Nodes) -> set[tuple[str, ...]]:
        triples = ((s, p, o) for s, pairs in nodes.items() for p, o in pairs)
        return {tuple("_:" if is_blank(part) else part for part in triple) for triple in triples}

    return len(said(fragment) - said(record))


def is_part_of(fragment: Nodes, record: Nodes) -> bool:
    """Whether the record has every triple of the fragment."""
    return all(set(pairs) <= set(record.get(subject, ())) for subject, pairs in fragment.items())
