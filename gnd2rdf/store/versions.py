"""One version of a record, with the facts, read from its triples, that decide what a store does with it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import GND, LABEL, segment, text_of, with_https
from gnd2rdf.store import nodes as n
from gnd2rdf.store.fragments import WHOLE, completeness
from gnd2rdf.store.labels import labels_in, least, own_label, preferred_names
from gnd2rdf.store.packing import LinkNames, pack, unpack

_GND_ISIL = "(DE-588)"
_FACTS = {n.DEPRECATED, n.DEPRECATED_URI, n.REPLACED_BY, n.OLD_NUMBER}
_BLOCKED = "!!!Gesperrt!!!"
"""What DNB puts before a heading that is due for deletion."""


class Mergers(NamedTuple):
    """Which records were merged into a retired record, whose own stub does not list them."""

    last_live: str
    """The time of its newest live version. What only earlier versions listed no longer counts."""
    listed: dict[str, str]
    """For each merged IRI, the time of the newest version that lists it."""

    def joined(self, other: "Mergers") -> "Mergers":
        """What both know together; the same in either order."""
        last_live = max(self.last_live, other.last_live)
        listed = dict(sorted([*self.listed.items(), *other.listed.items()]))
        return Mergers(last_live, {iri: time for iri, time in listed.items() if time >= last_live})


class LastKnown(NamedTuple):
    """What a retired record's marker no longer says, from the newest version that said it."""

    modified: str
    name: str
    old_numbers: list[str]

    def joined(self, other: "LastKnown") -> "LastKnown":
        older, newer = sorted((self, other))
        return LastKnown(newer.modified, newer.name or older.name, newer.old_numbers or older.old_numbers)


def last_known_of(iri: str, modified: str, nodes: n.Nodes) -> LastKnown:
    name = text_of(least(preferred_names(pairs := nodes.get(f"<{iri}>", []))))
    numbers = sorted(text_of(o) for p, o in pairs if p == n.OLD_NUMBER)
    name = name.removeprefix(_BLOCKED).strip()
    return LastKnown(modified if name or numbers else "", name, numbers)


@dataclass
class Version:
    """One version of a record. It is small and picklable, so that workers can make it."""

    iri: str
    status: str
    """live, redirected or deleted. The triples of the last two are already reduced to their marker."""
    modified: str
    """German local time, in a form that sorts; empty where the record does not say."""
    idn: str
    merged: tuple[str, ...]
    """The IRIs of the records that were merged into this one."""
    linked_idns: tuple[str, ...]
    """The IDNs of the targets that it links to without a GND id."""
    packed: bytes
    """Its triples and the names of its link targets."""
    completeness: int = WHOLE
    remembered: Mergers | None = None
    """For a retired record that has had other versions."""
    kept_in_mind: LastKnown | None = None
    """For a retired record."""
    place: str = field(default="", compare=False)
    """Where it stood in the input, for messages. A store does not keep it."""

    def facts(self) -> dict[str, Any]:
        """For JSON: the fields that most versions leave at their defaults, where this one does not."""
        names = "merged", "linked_idns", "remembered", "kept_in_mind"
        given = {name: value for name in names if (value := getattr(self, name))}
        return given if self.completeness == WHOLE else given | {"completeness": self.completeness}

    @staticmethod
    def stored(
        iri: str, status: str, modified: str, idn: str, packed: bytes, facts: dict[str, Any]
    ) -> "Version":
        """The version that had these `facts`."""
        merged, linked = tuple(facts.get("merged", ())), tuple(facts.get("linked_idns", ()))
        remembered = Mergers(*facts["remembered"]) if "remembered" in facts else None
        known = LastKnown(*facts["kept_in_mind"]) if "kept_in_mind" in facts else None
        rank = facts.get("completeness", WHOLE)
        return Version(iri, status, modified, idn, merged, linked, packed, rank, remembered, known)

    @cached_property
    def _content(self) -> tuple[n.Nodes, LinkNames]:
        return unpack(self.packed)

    @property
    def nodes(self) -> n.Nodes:
        return self._content[0]

    @property
    def link_names(self) -> LinkNames:
        return self._content[1]

    @cached_property
    def fingerprint(self) -> str:
        return n.fingerprint(self.nodes)

    @property
    def mergers(self) -> Mergers:
        last_live = self.modified if self.status == "live" else ""
        return self.remembered or Mergers(last_live, dict.fromkeys(self.merged, self.modified))

    @property
    def last_known(self) -> LastKnown:
        return self.kept_in_mind or last_known_of(self.iri, self.modified, self.nodes)


def version_of(description: Description) -> Version:
    return version_and_content(description)[0]


def version_and_content(description: Description) -> tuple[Version, n.Nodes, LinkNames]:
    """A description as a version, with what is packed in it."""
    iri, record = description.iri, f"<{description.iri}>"
    nodes, link_names = description.nodes, description.link_names
    is_rdf = description.authority is None
    if is_rdf:
        nodes = n.with_own_labels(iri, _without_link_labels(iri, nodes, link_names))
    facts = [pair for pair in nodes.get(record, []) if pair[0] in _FACTS]
    status, modified, known = "live", n.time_of_change(iri, nodes), None
    merged: set[str] = set()
    for predicate, value in facts:
        if predicate == n.REPLACED_BY and value != record:
            status = "redirected"
        elif predicate == n.DEPRECATED_URI:
            merged.add(with_https(text_of(value)))
        elif predicate == n.OLD_NUMBER and (old := text_of(value)).startswith(_GND_ISIL):
            merged.add(GND + segment(old.removeprefix(_GND_ISIL)))
    if status == "live" and n.first(facts, n.DEPRECATED) in ("true", "1"):
        status = "deleted"
    if status != "live":
        pairs = nodes.get(record, [])
        known = last_known_of(iri, modified, nodes)
        nodes = n.marker(iri, nodes)
        link_names = names_within(nodes, link_names)
        if labels_in(pairs) and not preferred_names(pairs):
            link_names[record] = least(labels_in(pairs))  # as `--link-labels` names a retired target
    linked = {text_of(o) for s, pairs in nodes.items() if s[0] == "_" for p, o in pairs if p == n.IDN}
    version = Version(
        iri,
        status,
        modified,
        n.first(n.about(iri, nodes), n.IDN),
        tuple(sorted(merged - {iri})),
        tuple(sorted(linked)),
        pack(nodes, link_names),
        kept_in_mind=known if known and any(known) else None,
        place=str(description.place),
    )
    if is_rdf and status == "live":
        version.completeness = completeness(iri, nodes)
    return version, nodes, link_names


def _without_link_labels(iri: str, nodes: n.Nodes, link_names: LinkNames) -> n.Nodes:
    """Take out what `--link-labels` adds: the targets' names, and those that others give this record."""
    record = f"<{iri}>"
    kept = {subject: pairs for subject, pairs in nodes.items() if subject not in link_names}
    if any(p == n.PREFERRED_NAME_NODE for p, _ in kept.get(record, [])):
        label = own_label(iri, nodes)
        kept[record] = [(p, o) for p, o in kept[record] if p != LABEL or o == label or not o.endswith('"')]
    return kept


def names_within(nodes: n.Nodes, link_names: LinkNames) -> LinkNames:
    """The names of those targets that these triples still link to."""
    targets = {o for pairs in nodes.values() for _, o in pairs}
    return {target: name for target, name in link_names.items() if target in targets}
