"""A graph in memory, for a query over files. As in a store, each record and link target has one label."""

from collections.abc import Iterable
from typing import NamedTuple

from pyoxigraph import RdfFormat, Store, parse

from gnd2rdf.model.description import Description, to_ntriples
from gnd2rdf.model.terms import GND, LABEL, text_of
from gnd2rdf.store.labels import labels_in, own_label, preferred_names, with_one_label


class LabelOffer(NamedTuple):
    """A possible label. The least one wins."""

    from_a_link: bool
    text: str
    literal: str
    """Empty for a subject that is no record and keeps its own labels."""


class PreparedBatch(NamedTuple):
    ntriples: bytes
    """Without the labels."""
    labels: dict[str, LabelOffer]


def prepare_batch(descriptions: list[Description]) -> PreparedBatch:
    texts, labels = [], dict[str, LabelOffer]()
    for description in descriptions:
        iri, link_names = description.iri, description.link_names
        record = f"<{iri}>"
        nodes = with_one_label(iri, {s: p for s, p in description.nodes.items() if s not in link_names})
        offered = {target: LabelOffer(True, text_of(name), name) for target, name in link_names.items()}
        pairs = nodes.get(record, [])
        if label := own_label(iri, nodes):
            is_named = bool(preferred_names(pairs))
            if is_named or iri.startswith(GND) or len(labels_in(pairs)) == 1:
                offered[record] = LabelOffer(not is_named, text_of(label), label)
                nodes[record] = [pair for pair in pairs if pair != (LABEL, label)]
            else:
                offered[record] = LabelOffer(False, "", "")
        _keep_least(labels, offered)
        texts.append(to_ntriples(nodes))
    return PreparedBatch("".join(texts).encode(), labels)


def _keep_least(labels: dict[str, LabelOffer], offered: dict[str, LabelOffer]) -> None:
    for subject, candidate in offered.items():
        labels[subject] = min(candidate, labels.get(subject, candidate))


def graph_of(batches: Iterable[PreparedBatch]) -> Store:
    graph, labels = Store(), dict[str, LabelOffer]()
    for batch in batches:
        # Unlike `load`, this keeps blank node labels, so a record that comes twice has its nodes once.
        graph.extend(parse(batch.ntriples, RdfFormat.N_TRIPLES, lenient=True))
        _keep_least(labels, batch.labels)
    chosen = {subject: [(LABEL, label.literal)] for subject, label in labels.items() if label.literal}
    graph.extend(parse(to_ntriples(chosen), RdfFormat.N_TRIPLES, lenient=True))
    return graph
