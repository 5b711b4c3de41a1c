"""The rules of updating, for every kind of store.

A store holds the newest version of each record, and the deletions that came without a record. What it shows
follows from these, not from the order in which they came: a record that another one lists as merged is
shown as a redirect, and a link by IDN is shown as a link to the record that has this IDN.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from gnd2rdf.model.terms import GND, segment
from gnd2rdf.store.deletions import Deletion, after_deletions, idn_of
from gnd2rdf.store.showing import FutureStore, Holdings, Write
from gnd2rdf.store.succession import succeed
from gnd2rdf.store.versions import Version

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
    planned.writes = FutureStore(holdings, accepted, {}).writes(accepted | affected)
    merged_before = FutureStore(holdings, {}, {}).survivors(affected)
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
    merged = FutureStore(holdings, {}, {}).survivors({version.iri: version for version in owners.values()})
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
    planned.writes = FutureStore(holdings, {}, planned.deletions).writes(holdings.versions(affected))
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
