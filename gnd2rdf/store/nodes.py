"""What a store does to the triples of one record: parse, fingerprint, reduce to a marker, resolve links."""

from collections import Counter
from collections.abc import Mapping
from hashlib import blake2b

from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import LABEL, TYPE, is_blank, is_literal, term, text_of
from gnd2rdf.model.times import local_time

Nodes = dict[str, Pairs]
"""As `Description.nodes`: the record comes first."""

IDN = term("gndx:idn")
GND_IDENTIFIER = term("gndo:gndIdentifier")
CONTROL_NUMBER = term("gndx:controlNumber")
OLD_NUMBER = term("gndo:oldAuthorityNumber")
DESCRIBED_BY = term("wdrs:describedby")
MODIFIED = term("dcterms:modified")
DEPRECATED = term("owl:deprecated")
DEPRECATED_URI = term("dnbt:deprecatedUri")
REPLACED_BY = term("dcterms:isReplacedBy")
SPLIT_INTO = term("gndx:splitInto")
PREFERRED_NAME_NODE = term("gndx:preferredNameEntity")
TRUE = f'"true"^^{term("xsd:boolean")}'

_MEDIUM = term("gndo:mediumOfPerformance")
_MARKER = {TYPE, GND_IDENTIFIER, DESCRIBED_BY, DEPRECATED, DEPRECATED_URI, REPLACED_BY, SPLIT_INTO}


def from_ntriples(text: str) -> Nodes:
    """The inverse of `description.to_ntriples`; not a parser for other people's N-Triples."""
    nodes: Nodes = {}
    for line in text.split(" .\n")[:-1]:
        subject, predicate, value = line.split(" ", 2)
        nodes.setdefault(subject, []).append((predicate, value))
    return nodes


def first(pairs: Pairs, predicate: str) -> str:
    """The text of the first value of a predicate, or nothing."""
    for name, value in pairs:
        if name == predicate:
            return text_of(value)
    return ""


def about(iri: str, nodes: Nodes) -> Pairs:
    """What is said of the record itself, not of its entity."""
    for name, value in nodes.get(f"<{iri}>", ()):
        if name == DESCRIBED_BY:
            return nodes.get(value, [])
    return nodes.get(f"<{iri}/about>", [])


def time_of_change(iri: str, nodes: Nodes) -> str:
    return local_time(first(about(iri, nodes), MODIFIED) or first(nodes.get(f"<{iri}>", []), MODIFIED))


def split_number(text: str) -> tuple[str, str]:
    """The agency and the number in `(ARCHIVE)p1`. The agency is empty if there is none."""
    agency, bracket, number = text.partition(")")
    return (agency[1:], number.strip()) if bracket and text.startswith("(") else ("", text)


def digest(text: str) -> str:
    return blake2b(text.encode(), digest_size=12).hexdigest()


def content_hashes(nodes: Nodes) -> dict[str, str]:
    """A hash of what each blank node says, whatever its label and the order of its triples."""
    hashes: dict[str, str] = {}
    # Depth first without recursion, since an RDF list nests as deep as it is long.
    stack = [(node, False) for node in reversed(nodes) if is_blank(node)]
    while stack:
        node, children_done = stack.pop()
        pairs = nodes.get(node, [])
        if children_done:
            hashes[node] = digest("\n".join(sorted({f"{p} {hashes.get(o, o)}" for p, o in pairs})))
        elif node not in hashes:
            hashes[node] = "_:"
            stack.append((node, True))
            stack += [(o, False) for _, o in pairs if is_blank(o)]
    for pairs in nodes.values():
        hashes.update({o: digest("") for _, o in pairs if is_blank(o) and o not in hashes})
    return hashes


def fingerprint(nodes: Nodes) -> str:
    """A hash that is equal for the same triples, whatever their order and their blank node labels."""
    hashes = content_hashes(nodes)
    lines = [
        f"{hashes.get(s, s)} {p} {hashes.get(o, o)}" for s, pairs in nodes.items() for p, o in set(pairs)
    ]
    return digest("\n".join(sorted(lines)))


def with_own_labels(iri: str, nodes: Nodes) -> Nodes:
    """Label the blank nodes by record and content, since two RDF files may use one label for two nodes."""
    seen: Counter[str] = Counter()
    labels = {}
    for node, content in content_hashes(nodes).items():
        seen[content] += 1
        labels[node] = "_:b" + digest(f"{iri} {content} {seen[content]}")
    return {labels.get(s, s): [(p, labels.get(o, o)) for p, o in pairs] for s, pairs in nodes.items()}


def marker(iri: str, nodes: Nodes, survivor: str = "") -> Nodes:
    """What stays of a redirected or deleted record: class, id, successors, and the facts about the record."""
    record = f"<{iri}>"
    pairs = [(p, o) for p, o in nodes.get(record, []) if p in _MARKER]
    if survivor:
        pairs = [(p, o) for p, o in pairs if p not in (DEPRECATED, REPLACED_BY)]
        pairs += [(DEPRECATED, TRUE), (REPLACED_BY, f"<{survivor}>")]
    kept = {record: pairs}
    waiting = [o for _, o in pairs]
    for node in waiting:
        if node in nodes and node not in kept:
            kept[node] = nodes[node]
            waiting += [o for _, o in nodes[node]]
    return kept


def with_links_resolved(nodes: Nodes, iris_by_idn: Mapping[str, str]) -> Nodes:
    """Put the target's IRI for each link by bare IDN, as if the source had given the GND id."""
    targets = {
        node: f"<{iri}>"
        for node, pairs in nodes.items()
        if is_blank(node) and (iri := iris_by_idn.get(first(pairs, IDN)))
    }
    resolved = {}
    for subject, pairs in nodes.items():
        if subject not in targets:
            # The name stood in for the link under the …AsLiteral property; a medium has it beside any link.
            links = [(p, o) for p, o in pairs if o in targets and p != _MEDIUM]
            stand_ins = {
                (f"{p[:-1]}AsLiteral>", text) for p, o in links for q, text in nodes[o] if q == LABEL
            }
            kept = [pair for pair in pairs if pair not in stand_ins]
            resolved[subject] = list(dict.fromkeys((p, targets.get(o, o)) for p, o in kept))
    return resolved


def names_of_links_by_idn(nodes: Nodes, iris_by_idn: Mapping[str, str]) -> dict[str, str]:
    """The names that stand beside the links which `with_links_resolved` resolves, by the target's term."""
    return {
        f"<{iri}>": name
        for node, pairs in nodes.items()
        if is_blank(node) and (iri := iris_by_idn.get(first(pairs, IDN)))
        for predicate, name in pairs
        if predicate == LABEL and is_literal(name)
    }
