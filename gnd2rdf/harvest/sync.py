"""One run of `sync`: harvest what has changed, store it, and only then move the checkpoint."""

from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from itertools import groupby

from gnd2rdf.harvest import DEFAULT_SET, OAI_URL, RETRIES, TIMEOUT, HarvestError
from gnd2rdf.harvest.oai import BEGINNING, OaiError, OaiRecord, Repository, stamp
from gnd2rdf.harvest.responses import describe
from gnd2rdf.harvest.service import Service
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage, Place
from gnd2rdf.model.terms import GND, segment
from gnd2rdf.store.target import Target, logged
from gnd2rdf.store.versions import LOCAL_ZONE, Version, deletion, local_time

# A change can show in the repository a little after its datestamp.
_OVERLAP = timedelta(minutes=1)
# A dump takes hours to write, so it can lack changes that are older than its newest record.
_DUMP_MARGIN = timedelta(days=1)
_FIRST_SYNC = "first sync"


def _ignore(_: object) -> None:
    pass


@dataclass
class Sync:
    """`Sync(url).run(target)` brings a store up to date, or raises a Gnd2RdfError."""

    url: str = OAI_URL
    set_spec: str = DEFAULT_SET
    since: datetime | None = None
    """Start here instead of at the checkpoint. Without a zone it is UTC."""
    retries: int = RETRIES
    timeout: float = TIMEOUT
    on_notice: Callable[[str], None] = _ignore
    on_damage: Callable[[Damage], None] = _ignore
    on_changed: Callable[[list[Description]], None] = _ignore
    """Gets the live records that were added or changed, once they are stored."""
    on_progress: Callable[[Counter[str]], None] = _ignore
    counts: Counter[str] = field(default_factory=Counter, init=False)
    """The records of the last run, even if it failed, by the store's outcomes and "damaged"."""

    def run(self, target: Target) -> Counter[str]:
        service = Service(self.url, retries=self.retries, timeout=self.timeout, on_notice=self.on_notice)
        key = f"{service.name} set={self.set_spec}"
        with closing(service), logged(target, "sync", key) as self.counts:
            repository = Repository(service, self.set_spec)
            start = self._start(target, key)
            receiver = _Receiver(self, target, f"unreadable {key}")
            earlier = set(receiver.unreadable)
            for page in repository.changes(start):
                receiver.store(page.items)
                earlier -= {item.identifier for item in page.items}
                if page.complete_until:
                    target.set_checkpoint(key, stamp(page.complete_until))
                self.on_progress(self.counts)
            for identifier in sorted(earlier):
                receiver.try_again(repository, identifier)
            if receiver.unknown:
                self.on_notice(f"deletions of records that the store does not hold: {receiver.unknown:,}")
        return self.counts

    def _start(self, target: Target, key: str) -> datetime:
        """The time to harvest from. A first sync saves it at once, since new records would move it."""
        checkpoint = _parsed(target.checkpoint(key))
        first = _parsed(target.checkpoint(_FIRST_SYNC))
        since = self.since and self.since.replace(tzinfo=self.since.tzinfo or UTC, microsecond=0)
        if since and since > datetime.now(UTC):
            raise HarvestError(f"--since {stamp(since)} lies in the future; a time without a zone is UTC")
        if first is None:
            first = _before_newest(target) or since or BEGINNING
            target.set_checkpoint(_FIRST_SYNC, stamp(first))
        if since:
            since = max(since, BEGINNING)
            if checkpoint is None or since < checkpoint:
                target.set_checkpoint(key, stamp(since))
            elif since > checkpoint:
                self.on_notice(f"the changes between {stamp(checkpoint)} and {stamp(since)} are left out")
            return since
        if checkpoint:
            return checkpoint - _OVERLAP
        self.on_notice(
            f"first sync: harvesting from {stamp(first)}, going by the newest record loaded; "
            "if part of the data is older, run it again with --since and that date"
            if first > BEGINNING
            else "first sync: harvesting the whole set; loading a dump first is much faster"
        )
        return first


def _parsed(time: str | None) -> datetime | None:
    return datetime.fromisoformat(time) if time else None


def _before_newest(target: Target) -> datetime | None:
    newest = _parsed(target.newest())
    if newest is None or newest.year <= BEGINNING.year:
        return None
    in_utc = newest.replace(tzinfo=LOCAL_ZONE, microsecond=0).astimezone(UTC)
    return min(in_utc, datetime.now(UTC).replace(microsecond=0)) - _DUMP_MARGIN


class _Receiver:
    """Stores harvested records, and lists the unreadable ones so that later runs ask for them again."""

    def __init__(self, sync: Sync, target: Target, key: str) -> None:
        self._sync, self._target, self._key = sync, target, key
        self.unreadable = set((target.checkpoint(key) or "").split())
        self._noted = set(self.unreadable)
        self._reported: set[str] = set()
        self.unknown = 0

    def store(self, items: list[OaiRecord]) -> None:
        # A deletion is looked up in the store, so what came before it must be there.
        for deleted, run in groupby(items, lambda item: item.deleted):
            batch = list(run)
            self._apply([(item, found) for item in batch for found in self._read(item)])
            if deleted:
                self._apply(self._deletions(batch))
        self._note_unreadable()

    def try_again(self, repository: Repository, identifier: str) -> None:
        self._reported.add(identifier)
        try:
            self.store(repository.record(identifier))
        except OaiError as error:
            if error.code == "idDoesNotExist":
                self.unreadable.discard(identifier)
                self._note_unreadable()
        if identifier in self.unreadable:
            self._sync.on_notice(f"{identifier}: still unreadable, so its latest change is not in the store")

    def _note_unreadable(self) -> None:
        if self.unreadable != self._noted:
            self._target.set_checkpoint(self._key, " ".join(sorted(self.unreadable)))
            self._noted = set(self.unreadable)

    def _read(self, item: OaiRecord) -> list[Description]:
        self.unreadable.discard(item.identifier)
        if item.deleted:
            return describe(item.document, item.identifier, _ignore) if item.document else []

        def on_damage(damage: Damage) -> None:
            self.unreadable.add(item.identifier)
            if item.identifier not in self._reported:
                self._reported.add(item.identifier)
                self._sync.counts["damaged"] += 1
                self._sync.on_damage(damage)

        return describe(item.document, item.identifier, on_damage)

    def _deletions(self, items: list[OaiRecord]) -> list[tuple[OaiRecord, Description]]:
        """The deletions for headers, which give only an IDN. A GND id without hyphen equals its IDN."""
        owners = dict(self._target.idn_owners({item.idn for item in items}))
        iris = [owners.get(item.idn, GND + segment(item.idn)) for item in items]
        stored = self._target.versions(set(iris))
        deletions = []
        for item, iri in zip(items, iris, strict=True):
            if iri not in stored or stored[iri].idn not in ("", item.idn):
                self.unknown += 1
            elif stored[iri].status == "live":
                place = Place(item.identifier, 0)
                deletions.append((item, deletion(iri, stamp(item.datestamp), item.idn, place)))
            else:
                # The stub of a redirect is purged in the end. Its id must still lead to the new record.
                self._sync.counts["unchanged"] += 1
        return deletions

    def _apply(self, arrivals: list[tuple[OaiRecord, Description]]) -> None:
        if not arrivals:
            return
        descriptions = [description for _, description in arrivals]
        versions = self._target.prepare(descriptions)
        for (item, _), version in zip(arrivals, versions, strict=True):
            _order_repeated_hour(version, item.datestamp)
        changes = self._target.apply(versions)
        self._sync.counts.update(changes.counts)
        if changed := list({d.iri: d for d in descriptions if d.iri in changes.iris}.values()):
            self._sync.on_changed(changed)


def _order_repeated_hour(version: Version, datestamp: datetime) -> None:
    """When summer time ends, field 005 runs from 2:00 to 3:00 twice, and only the datestamp tells which.

    A change in the second of these hours must not count as older than one in the first.
    """
    local = datestamp.astimezone(LOCAL_ZONE)
    hour = local_time(local.isoformat())[:13]
    if local.fold and version.modified.startswith(hour):
        version.modified = f"{hour}:59:59.999"
