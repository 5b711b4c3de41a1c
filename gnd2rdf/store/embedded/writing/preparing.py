"""What the writer derives from a record's triples. For a load, the workers do that ahead of it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from gnd2rdf.model.description import Description, count_triples, to_ntriples
from gnd2rdf.model.terms import LABEL
from gnd2rdf.pipeline.runner import Each
from gnd2rdf.store.embedded.name_index import Names, names_of
from gnd2rdf.store.labels import own_label, with_one_label
from gnd2rdf.store.nodes import Nodes
from gnd2rdf.store.packing import LinkNames
from gnd2rdf.store.versions import Version, version_and_content

_GROUP = 32
"""So many records go through each step before the next begins, which suits the processor's caches."""


class InGraph(NamedTuple):
    """What a record adds to the graph."""

    ntriples: bytes
    triples: int
    labelled: bool
    link_names: LinkNames


@dataclass
class PreparedVersion(Version):
    names: Names = field(kw_only=True)
    in_graph: InGraph = field(kw_only=True)


def in_graph(iri: str, nodes: Nodes, link_names: LinkNames) -> InGraph:
    labelled = bool(own_label(iri, nodes))
    nodes = with_one_label(iri, nodes)
    return InGraph(to_ntriples(nodes).encode(), count_triples(nodes), labelled, link_names)


class Preparing(Each[PreparedVersion]):
    """The pipeline's work for an embedded store."""

    def __init__(self) -> None:
        super().__init__(_prepared)

    def __call__(self, batch: Iterable[Description]) -> list[PreparedVersion]:
        remaining = iter(batch)
        versions = []
        while group := list(islice(remaining, _GROUP)):
            versions += _all_prepared(group)
        return versions


def _prepared(description: Description) -> PreparedVersion:
    return _all_prepared([description])[0]


def _all_prepared(group: list[Description]) -> list[PreparedVersion]:
    contents = [version_and_content(description) for description in group]
    all_names = [names_of(version.iri, nodes, link_names) for version, nodes, link_names in contents]
    versions = []
    for description, (version, nodes, link_names), names in zip(group, contents, all_names, strict=True):
        # The mapping gives a record one label at most, so there is nothing to choose.
        if description.authority and any(p == LABEL for p, _ in nodes[f"<{version.iri}>"]):
            graph = InGraph(to_ntriples(nodes).encode(), count_triples(nodes), True, link_names)
        else:
            graph = in_graph(version.iri, nodes, link_names)
        versions.append(PreparedVersion(**vars(version), names=names, in_graph=graph))
    return versions
