"""How a store shows a record, which also depends on the other records and the deletions that it holds."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Protocol

from gnd2rdf.store.deletions import after_deletions, idn_of
from gnd2rdf.store.nodes import Nodes, marker, names_of_links_by_idn, with_links_resolved
from gnd2rdf.store.packing import LinkNames
from gnd2rdf.store.versions import Version, names_within


class Holdings(Protocol):
    """What the rules ask of a store. Keys that it knows nothing of are left out of each answer."""

    def versions(self, iris: Collection[str]) -> dict[str, Version]:
        """The versions held of these records."""

    def survivors(self, iris: Collection[str]) -> Iterable[tuple[str, str]]:
        """(old IRI, IRI of a record that lists it as merged)."""

    def idn_owners(self, idns: Collection[str]) -> Iterable[tuple[str, str]]:
        """(IDN, IRI of a record that has it)."""

    def linking_to(self, idns: Collection[str]) -> Iterable[str]:
        """The IRIs of the records that link to one of these by bare IDN."""

    def deletions(self, idns: Collection[str]) -> dict[str, str]:
        """The time of the newest deletion of each IDN."""


@dataclass
class Write:
    """Replace whatever the store has of `version.iri`."""

    version: Version
    status: str
    """As shown: a live version may have been merged into another record, or deleted."""
    altered: tuple[Nodes, LinkNames] | None
    """What to show, where that is not the version's own."""

    @property
    def nodes(self) -> Nodes:
        return self.altered[0] if self.altered else self.version.nodes

    @property
    def link_names(self) -> LinkNames:
        return self.altered[1] if self.altered else self.version.link_names


@dataclass
class FutureStore:
    """The store as it will be once these versions and deletions are written."""

    holdings: Holdings
    accepted: dict[str, Version]
    deletions: dict[str, str]

    def writes(self, records: dict[str, Version]) -> list[Write]:
        """How each of these records is to be shown."""
        remaining = self._after_deletions(records)
        survivors = self._survivors(remaining)
        iris_by_idn = self._iris_by_idn({idn for v in remaining.values() for idn in v.linked_idns})
        return [
            _write(version, remaining[iri], survivors.get(iri, ""), iris_by_idn)
            for iri, version in records.items()
        ]

    def survivors(self, records: dict[str, Version]) -> dict[str, str]:
        """For each of these records that is merged, the record it went into."""
        return self._survivors(self._after_deletions(records)) if records else {}

    def _after_deletions(self, records: dict[str, Version]) -> dict[str, Version]:
        times = self.holdings.deletions(set(map(idn_of, records.values()))) | self.deletions
        return {iri: after_deletions(v, times) for iri, v in records.items()} if times else records

    def _survivors(self, records: dict[str, Version]) -> dict[str, str]:
        accepted = self.accepted
        claims = [(old, iri) for old, iri in self.holdings.survivors(records.keys()) if iri not in accepted]
        claims += [(old, new.iri) for new in accepted.values() for old in new.merged if old in records]
        iris = {iri for _, iri in claims}
        known = self._after_deletions(
            self.holdings.versions(iris - accepted.keys()) | {i: accepted[i] for i in iris & accepted.keys()}
        )
        claimants = defaultdict(list)
        for old, iri in claims:
            if _went_into(records[old], known[iri]):
                claimants[old].append(known[iri])
        return {old: max(versions, key=_standing).iri for old, versions in claimants.items()}

    def _iris_by_idn(self, idns: set[str]) -> dict[str, str]:
        owners = [(idn, iri) for idn, iri in self.holdings.idn_owners(idns) if iri not in self.accepted]
        owners += [(new.idn, new.iri) for new in self.accepted.values() if new.idn in idns]
        return dict(sorted(owners))


def _went_into(record: Version, claimant: Version) -> bool:
    """Whether a record is shown as merged into one that lists it so."""
    if record.status == "redirected":
        return False  # its own redirect says best where it went
    if claimant.status != "live" and record.modified > claimant.modified > "":
        # A was merged into B, B was retired, and then A was revived. B's list is out of date for good.
        return False
    # Of two that list each other, the newer lives.
    return not (claimant.iri in record.merged and _standing(record) > _standing(claimant))


def _standing(version: Version) -> tuple[bool, str, str]:
    return version.status == "live", version.modified, version.iri


def _write(version: Version, remaining: Version, survivor: str, iris_by_idn: dict[str, str]) -> Write:
    """`remaining` is the version itself, or its marker if it was deleted."""
    status = "redirected" if survivor else remaining.status
    resolves = any(idn in iris_by_idn for idn in remaining.linked_idns)
    if not (survivor or resolves or remaining is not version):
        return Write(version, status, None)
    nodes = marker(version.iri, remaining.nodes, survivor) if survivor else remaining.nodes
    names = remaining.link_names
    if resolves:
        names = names_of_links_by_idn(nodes, iris_by_idn) | names
        nodes = with_links_resolved(nodes, iris_by_idn)
    return Write(version, status, (nodes, names_within(nodes, names)))
