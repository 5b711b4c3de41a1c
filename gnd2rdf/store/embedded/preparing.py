"""What the embedded store keeps of a record beside its triples: its type, its names, its links' labels."""

import json
from dataclasses import dataclass

from gnd2rdf.model.description import Description, count_triples
from gnd2rdf.model.terms import GND, segment
from gnd2rdf.store.embedded.name_index import Names, names_of
from gnd2rdf.store.versions import Version, version_of


@dataclass
class PreparedVersion(Version):
    """A version with all that the writer derives from its triples, worked out ahead in a worker."""

    names: Names
    triples: int
    link_labels: str


def prepare_version(description: Description) -> PreparedVersion:
    version = version_of(description)
    nodes = description.nodes if version.status == "live" else version.nodes
    return PreparedVersion(
        **vars(version),
        names=names_of(description.iri, nodes),
        triples=count_triples(nodes),
        link_labels=_link_labels(description),
    )


def _link_labels(description: Description) -> str:
    authority = description.authority
    relations = authority.relations + authority.successors if authority else []
    labels = {GND + segment(r.gnd_id): label for r in relations if r.gnd_id and (label := r.label)}
    return json.dumps(labels, ensure_ascii=False) if labels else "{}"
