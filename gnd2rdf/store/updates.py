"""The rules of updating, for every kind of store.

A store holds the newest version of each record, and the deletions that came without a record. What it shows
follows from these, not from the order in which they came: a record that another one lists as merged is
shown as a redirect, and a link by IDN is shown as a link to the record that has this IDN.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace

from gnd2rdf.model.record_types import type_of
from gnd2rdf.model.terms import GND, segment
from gnd2rdf.store.deletions import Deletion, after_deletions, idn_of
from gnd2rdf.store.fragments import WHOLE, lost_triples
from gnd2rdf.store.rivals import about_rivals, are_of_two_agencies, are_rivals, bearer_of
from gnd2rdf.store.showing import FutureStore, Holdings, Write
from gnd2rdf.store.succession import succeed
from gnd2rdf.store.versions import Version

OUTCOMES = ("added", "changed", "redirected", "deleted", "unchanged", "older", "refused")
UNSELECTED = "no longer selected"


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
    notices: list[str] = field(default_factory=list)
    """What was replaced or passed over though it was no older version: a rival, or a fragment."""

    def messages(self) -> list[str]:
        return [*self.refused.values(), *self.notices]

    def __str__(self) -> str:
        return summary(self.counts)


def summary(counts: Counter[str]) -> str:
    shown = [*OUTCOMES[:4], *(name for name in (*OUTCOMES[4:], UNSELECTED, "damaged") if counts[name])]
    return ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in shown)


@dataclass
class Plan:
    """What a store has to write for a batch."""

    writes: list[Write] = field(default_factory=list)
    removals: list[str] = field(default_factory=list)
    """The records that go without leaving a marker."""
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


def plan(
    arriving: Iterable[Version], holdings: Holdings, place_of: Callable[[str], str] | None = None
) -> Plan:
    """Plan a batch, in which a record may come several times. Nothing is written here.

    `place_of` tells where the version held of an IRI stood, if an earlier batch of this run had it.
    """
    arriving = list(arriving)
    held = holdings.versions({version.iri for version in arriving})
    planned = Plan()
    accepted: dict[str, Version] = {}
    for new in arriving:
        old = accepted.get(new.iri) or held.get(new.iri)
        outcome, kept = succeed(new, old)
        planned.changes.counts[outcome] += 1
        if old and outcome in ("changed", "older"):
            planned.changes.notices += _about_replaced_fragment(old, new) if outcome == "changed" else []
            planned.changes.notices += _about_rival(old, new, planned, place_of) if place_of else []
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


def plan_removals(unselected: Iterable[tuple[str, str]], holdings: Holdings, types: Collection[str]) -> Plan:
    """Plan to remove the live records of these types that have a version, at least as new, of another."""
    times = dict(unselected)
    outdated = {
        iri: version
        for iri, version in holdings.versions(times).items()
        if version.status == "live"
        and (not times[iri] or version.modified <= times[iri])
        and type_of(version.nodes.get(f"<{iri}>", [])) in types
    }
    shown = FutureStore(holdings, {}, {}).writes(outdated) if outdated else []
    going = {write.version.iri: write.version for write in shown if write.status == "live"}
    if not going:
        return Plan()
    # To the other records, one that goes is like one that lists none of them and has no IDN.
    empty = {iri: replace(version, merged=(), idn="") for iri, version in going.items()}
    writes = FutureStore(holdings, empty, {}).writes(_affected(empty, going, holdings))
    return Plan(writes, list(going), changes=Changes(Counter({UNSELECTED: len(going)})))


def _about_rival(old: Version, new: Version, planned: Plan, place_of: Callable[[str], str]) -> list[str]:
    iri = new.iri
    if any(version.status != "live" or version.completeness < WHOLE for version in (old, new)):
        return []
    earlier, later = bearer_of(iri, old.nodes), bearer_of(iri, new.nodes)
    if not are_rivals(iri, earlier, later):
        return []
    place = planned.current[iri].place if iri in planned.current else place_of(iri)
    # What an earlier run has stored is taken for an older version, unless it is another agency's.
    if place or are_of_two_agencies(earlier, later):
        return [about_rivals(earlier, place or "in the store", later, new.place)]
    return []


def _about_replaced_fragment(old: Version, new: Version) -> list[str]:
    if old.completeness == WHOLE or not (lost := lost_triples(old.nodes, new.nodes)):
        return []
    return [
        f"{new.place}: {new.iri}: replaces the part of a record that was stored, and lacks {lost:,} of its "
        "triples; to keep them, load both as RDF in one run"
    ]


def _about_fragment(fragment: Version) -> str:
    return (
        f"{fragment.place}: {fragment.iri}: not stored, since these triples are only part of a record "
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
