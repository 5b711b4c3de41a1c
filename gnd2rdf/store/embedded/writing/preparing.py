"""What the writer derives from a record's triples. For a load, the workers do that ahead of it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from gnd2rdf.model.description import Description, count_triples
from gnd2rdf.model.identifiers import id_of
from gnd2rdf.model.terms import GND, LABEL, PREFIXES, TYPE, term, text_of
from gnd2rdf.pipeline.runner import Each
from gnd2rdf.store import nodes as n
from gnd2rdf.store.embedded.name_index import Names, names_of
from gnd2rdf.store.labels import own_label, with_one_label
from gnd2rdf.store.packing import LinkNames
from gnd2rdf.store.versions import Version, version_and_content

_GROUP = 8
"""So many records go through each step before the next begins, which suits the processor's caches."""
# Nobody asks what links to a class or a code, and a kinship repeats a family relation.
_NO_LINKS = {TYPE, n.DESCRIBED_BY, term("owl:sameAs")}
_KINSHIP = f"<{PREFIXES['agrelon']}"
_CODES = ("<https://d-nb.info/standards/", "<http://id.loc.gov/vocabulary/", "<http://dewey.info/class/")

Number = tuple[str, str, bool]
"""A row of `numbers`: the number, its agency, and whether it is a former one."""


class Derived(NamedTuple):
    """What a record, as it is shown, adds to the tables."""

    triples: int
    labelled: bool
    split: bool
    links: list[tuple[str, str]]
    """Target, as in the table `links`, and property."""
    link_names: LinkNames


@dataclass
class PreparedVersion(Version):
    names: Names = field(kw_only=True)
    derived: Derived = field(kw_only=True)
    numbers: list[Number] = field(kw_only=True)


def derived(iri: str, nodes: n.Nodes, link_names: LinkNames, *, is_mapped: bool = False) -> Derived:
    pairs = nodes.get(f"<{iri}>", [])
    links = [
        (id_of(o[1:-1]), p)
        for p, o in pairs
        if o[0] == "<" and p not in _NO_LINKS and not o.startswith(_CODES) and not p.startswith(_KINSHIP)
    ]
    properties = dict(pairs)
    # The mapping gives a record one label at most, so there is nothing to choose.
    if not (labelled := is_mapped and LABEL in properties):
        labelled, nodes = bool(own_label(iri, nodes)), with_one_label(iri, nodes)
    return Derived(count_triples(nodes), labelled, n.SPLIT_INTO in properties, links, link_names)


def numbers_of(version: Version, nodes: n.Nodes) -> list[Number]:
    """The numbers that lead to a record, other than its IRI, its IDN and the GND ids merged into it."""
    iri, known = version.iri, version.kept_in_mind
    old = (
        known.old_numbers
        if known
        else [text_of(o) for p, o in nodes.get(f"<{iri}>", ()) if p == n.OLD_NUMBER]
    )
    own = id_of(iri) if iri.startswith(GND) else ""
    found: dict[tuple[str, str], Number] = {}
    for agency, number in map(n.split_number, old):
        if agency != "DE-588" and not (number == own and agency.startswith("DE-588")):
            found[number, agency] = number, agency, True
    if control_number := n.first(n.about(iri, nodes), n.CONTROL_NUMBER):
        agency, number = n.split_number(control_number)
        found[number, agency] = number, agency, False
    return [*found.values()]


class Preparing(Each[PreparedVersion]):
    """The pipeline's work for an embedded store."""

    def __init__(self) -> None:
        super().__init__(_prepared, keeps_newest=True)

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
    return [
        PreparedVersion(
            **vars(version),
            names=names,
            derived=derived(version.iri, nodes, link_names, is_mapped=description.authority is not None),
            numbers=numbers_of(version, nodes),
        )
        for description, (version, nodes, link_names), names in zip(group, contents, all_names, strict=True)
    ]
