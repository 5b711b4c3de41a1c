"""The rules of updating, for every kind of store.

A store holds the newest version of each record. What it shows of a record follows from the versions held,
not from the order in which they came: a record that another one lists as merged is shown as a redirect,
and a link by IDN is shown as a link to the record that has this IDN.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from copy import copy
from dataclasses import dataclass, field
from typing import Protocol

from gnd2rdf.store.nodes import Nodes, marker, with_links_resolved
from gnd2rdf.store.versions import Version

OUTCOMES = ("added", "changed", "redirected", "deleted", "unchanged", "older")


@dataclass
class Changes:
    counts: Counter[str] = field(default_factory=Counter)
    """By outcome. Each version that arrived counts once, and so does each record held that it merged."""
    iris: set[str] = field(default_factory=set)
    """The live records that were added or changed."""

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


@dataclass
class Write:
    """Replace whatever the store has of `version.iri`."""

    version: Version
    status: str
    """As shown: a live version is redirected if another record lists it as merged."""
    altered: Nodes | None
    """The triples to show, where they are not the version's own."""

    @property
    def nodes(self) -> Nodes:
        return self.altered or self.version.nodes


def is_older(new: Version, held: Version) -> bool:
    """Compare times of change. On a tie the later arrival wins, unless it would revive a retired record."""
    if held.status != "live" and new.status == "live" and held.modified:
        return new.modified <= held.modified
    return bool(new.modified) and new.modified < held.modified


def plan(arriving: Iterable[Version], holdings: Holdings) -> tuple[list[Write], Changes]:
    """What to write for a batch, in which a record may come several times. Nothing is written here."""
    arriving = list(arriving)
    held = holdings.versions({version.iri for version in arriving})
    changes = Changes()
    accepted: dict[str, Version] = {}
    outcomes: dict[str, str] = {}
    for new in arriving:
        old = accepted.get(new.iri) or held.get(new.iri)
        outcome = _outcome(new, old)
        changes.counts[outcome] += 1
        if outcome not in ("unchanged", "older"):
            accepted[new.iri] = _succeeding(new, old) if old else new
            outcomes[new.iri] = outcome

    affected = _affected(accepted, held, holdings)
    current = accepted | affected
    survivors = _survivors(current, accepted, holdings)
    iris_by_idn = _iris_by_idn({idn for v in current.values() for idn in v.linked_idns}, accepted, holdings)
    writes = [_write(version, survivors.get(iri, ""), iris_by_idn) for iri, version in current.items()]

    merged_before = _survivors(affected, {}, holdings)
    for write in writes:
        iri = write.version.iri
        if iri in accepted and write.status == "live":
            changes.iris.add(iri)
        elif write.status != write.version.status and iri not in merged_before:
            changes.counts["redirected"] += 1
            changes.counts.subtract([outcomes[iri]] if iri in outcomes else [])
    return writes, changes


def _outcome(new: Version, old: Version | None) -> str:
    if old and is_older(new, old):
        return "older"
    if old and (new.packed == old.packed or new.fingerprint == old.fingerprint):
        return "unchanged"
    if new.status != "live":
        return new.status
    return "changed" if old else "added"


def _succeeding(new: Version, old: Version) -> Version:
    """The new version, with what must be remembered of the one that it replaces."""
    new = copy(new)
    # An undated version must not open the door to one that is older than its predecessor.
    new.modified = new.modified or old.modified
    # A stub lists no merged ids, and those records must not come back to life.
    if new.status != "live":
        new.merged = tuple(sorted({*new.merged, *old.merged}))
    return new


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


def _survivors(
    current: dict[str, Version], accepted: dict[str, Version], holdings: Holdings
) -> dict[str, str]:
    """For each of these records that is merged, the record it went into."""
    claims = [(old, iri) for old, iri in holdings.survivors(current.keys()) if iri not in accepted]
    claims += [(old, new.iri) for new in accepted.values() for old in new.merged if old in current]
    known = accepted | holdings.versions({iri for _, iri in claims} - accepted.keys())
    claimants = defaultdict(list)
    for old, iri in claims:
        loser, survivor = current[old], known[iri]
        # A record's own redirect says best where it went. Of two that list each other, the newer lives.
        mutual = iri in loser.merged and _standing(loser) > _standing(survivor)
        if loser.status != "redirected" and not mutual:
            claimants[old].append(survivor)
    return {old: max(versions, key=_standing).iri for old, versions in claimants.items()}


def _standing(version: Version) -> tuple[bool, str, str]:
    return version.status == "live", version.modified, version.iri


def _iris_by_idn(idns: set[str], accepted: dict[str, Version], holdings: Holdings) -> dict[str, str]:
    owners = [(idn, iri) for idn, iri in holdings.idn_owners(idns) if iri not in accepted]
    owners += [(new.idn, new.iri) for new in accepted.values() if new.idn in idns]
    return dict(sorted(owners))


def _write(version: Version, survivor: str, iris_by_idn: dict[str, str]) -> Write:
    altered = marker(version.iri, version.nodes, survivor) if survivor else None
    if any(idn in iris_by_idn for idn in version.linked_idns):
        altered = with_links_resolved(altered or version.nodes, iris_by_idn)
    return Write(version, "redirected" if survivor else version.status, altered)
