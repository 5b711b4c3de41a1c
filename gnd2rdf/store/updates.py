"""The rules of updating, for every kind of store.

A store holds the newest version of each record, and the deletions that came without a record. What it shows
follows from these, not from the order in which they came: a record that another one lists as merged is
shown as a redirect, and a link by IDN is shown as a link to the record that has this IDN.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Protocol

from gnd2rdf.model.terms import GND, segment
from gnd2rdf.store.deletions import Deletion, after_deletions, idn_of
from gnd2rdf.store.nodes import Nodes, marker, names_of_links_by_idn, with_links_resolved
from gnd2rdf.store.packing import LinkNames
from gnd2rdf.store.succession import succeed
from gnd2rdf.store.versions import Version, names_within

OUTCOMES = ("added", "changed", "redirected", "deleted", "unchanged", "older", "refused")


@dataclass
class Changes:
    counts: Counter[str] = field(default_factory=Counter)
    """By outcome. Each version that arrived counts once, and so does each record held that it merged.

    A deletion counts as `not held` if the store has no such record yet.
    """
    iris: set[str] = field(default_factory=set)
    """The live records that were added or changed."""
    refused: dict[str, str] = field(default_factory=dict)
    """For each record that was not stored, a message with cause and remedy."""

    def __str__(self) -> str:
        return summary(self.counts)


def summary(counts: Counter[str]) -> str:
    shown = [outcome for outcome in (*OUTCOMES, "damaged") if counts[outcome] or outcome in OUTCOMES[:4]]
    return ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in shown)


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
class Plan:
    """What a store has to write for a batch."""

    writes: list[Write] = field(default_factory=list)
    deletions: dict[str, str] = field(default_factory=dict)
    """To be kept: the time for each IDN."""
    changes: Changes = field(default_factory=Changes)
    outcomes: dict[str, str] = field(default_factory=dict)
    """For each record that is written because of an arrival, how that was counted."""
    current: dict[str, Version] = field(default_factory=dict)
    """For each record, the last arrival that has the triples of the version now held."""

    def recount(self, iri: str, outcome: str) -> None:
        """Count a record under another outcome than its arrival had."""
        if iri in self.outcomes:
            self.changes.counts[self.outcomes[iri]] -= 1
        self.changes.counts[outcome] += 1
        self.outcomes[iri] = outcome


def plan(arriving: Iterable[Version], holdings: Holdings) -> Plan:
    """Plan a batch, in which a record may come several times. Nothing is written here."""
    arriving = list(arriving)
    held = holdings.versions({version.iri for version in arriving})
    planned = Plan()
    accepted: dict[str, Version] = {}
    for new in arriving:
        old = accepted.get(new.iri) or held.get(new.iri)
        outcome, kept = succeed(new, old)
        planned.changes.counts[outcome] += 1
        if kept is not old:
            accepted[new.iri] = kept
        if outcome == "refused":
            planned.changes.refused[new.iri] = _about_fragment(new)
        elif outcome != "older":
            planned.current[new.iri] = new
            if outcome != "unchanged":
                planned.outcomes[new.iri] = outcome
    if not accepted:
        return planned

    affected = _affected(accepted, held, holdings)
    planned.writes = _View(holdings, accepted, {}).writes(accepted | affected)
    merged_before = _View(holdings, {}, {}).survivors(affected)
    for write in planned.writes:
        iri = write.version.iri
        if write.status == "live":
            planned.changes.iris.update([iri] if iri in planned.outcomes else [])
        elif write.status == write.version.status:
            continue
        elif write.status == "deleted":
            if iri in planned.outcomes:
                planned.recount(iri, "older" if iri in held else "deleted")
        elif iri in planned.outcomes or (iri in affected and iri not in merged_before):
            planned.recount(iri, "redirected")
    return planned


def plan_deletions(deletions: Iterable[Deletion], holdings: Holdings) -> Plan:
    """Plan deletions that come without a record."""
    deletions = sorted(deletions)
    idns = {deletion.idn for deletion in deletions}
    iris = {iri for _, iri in holdings.idn_owners(idns)} | {GND + segment(idn) for idn in idns}
    owners = {idn_of(version): version for _, version in sorted(holdings.versions(iris).items())}
    merged = _View(holdings, {}, {}).survivors({version.iri: version for version in owners.values()})
    times = holdings.deletions(idns)
    planned = Plan()
    affected: set[str] = set()
    for idn, time in deletions:
        version = owners.get(idn)
        if version is None:
            outcome = "not held"
        elif after_deletions(version, times).status != "live" or version.iri in merged:
            # The stub of a redirect is purged in the end. Its id must still lead to the new record.
            outcome = "unchanged"
        else:
            outcome = planned.outcomes[version.iri] = "deleted" if version.modified <= time else "older"
        planned.changes.counts[outcome] += 1
        if time > times.get(idn, ""):
            times[idn] = planned.deletions[idn] = time
            affected.update((version.iri, *version.merged) if version else ())
    planned.writes = _View(holdings, {}, planned.deletions).writes(holdings.versions(affected))
    return planned


def _about_fragment(fragment: Version) -> str:
    return (
        f"{fragment.file}: {fragment.iri}: not stored, since these triples are only part of a record "
        "and would replace the one in the store; load the whole record with them, in one run"
    )


def _affected(
    accepted: dict[str, Version], held: dict[str, Version], holdings: Holdings
) -> dict[str, Version]:
    """The other records held that may have to be shown differently now."""
    iris: set[str] = set()
    idns: set[str] = set()
    for new in accepted.values():
        old = held.get(new.iri)
        iris.update(new.merged, old.merged if old else ())
        if not old or old.idn != new.idn:
            idns.update((new.idn, old.idn if old else ""))
    iris.update(holdings.linking_to(idns - {""}))
    return holdings.versions(iris - accepted.keys())


@dataclass
class _View:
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
        return False  # it came back when the other could no longer take it off its list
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
