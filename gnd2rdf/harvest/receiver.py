"""Stores harvested records, and lists those that were not stored so that later runs ask for them again."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from gnd2rdf.harvest import HarvestError
from gnd2rdf.harvest.oai import OaiError, OaiRecord, Repository
from gnd2rdf.harvest.responses import describe
from gnd2rdf.model.description import Description
from gnd2rdf.model.records import Damage
from gnd2rdf.model.times import LOCAL_ZONE, local_time
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.store.deletions import Deletion
from gnd2rdf.store.target import Target
from gnd2rdf.store.versions import Version

_MOST_REMEMBERED = 200_000


@dataclass
class Receiver:
    target: Target
    key: str
    """The checkpoint that holds the list."""
    settings: Settings
    counts: Counter[str]
    on_notice: Callable[[str], None]
    on_damage: Callable[[Damage], None]
    on_changed: Callable[[list[Description]], None]

    def __post_init__(self) -> None:
        self.missing = set((self.target.checkpoint(self.key) or "").split())
        """The identifiers of the records whose latest change is not in the store."""
        self._saved = set(self.missing)
        self._to_ask_for = set(self.missing)
        self._reported: set[str] = set()
        self._seen: set[int] = set()

    def store(self, records: list[OaiRecord]) -> None:
        # Each narrower window lists its records again. They are stored and counted once.
        if len(self._seen) > _MOST_REMEMBERED:
            self._seen.clear()
        records = [record for record in records if hash(record) not in self._seen]
        self._seen.update(map(hash, records))
        identifiers = {record.identifier for record in records}
        self.missing -= identifiers
        self._to_ask_for -= identifiers
        self._apply([(record, found) for record in records for found in self._read(record)])
        if deletions := [Deletion.at(record.idn, record.datestamp) for record in records if record.deleted]:
            self.counts.update(self.target.delete(deletions).counts)
        self._save()

    def ask_again(self, repository: Repository) -> None:
        """Fetch the records that earlier runs could not store and that this one has not met."""
        for identifier in sorted(self._to_ask_for):
            self._reported.add(identifier)
            try:
                records = repository.record(identifier)
            except HarvestError as error:
                if isinstance(error, OaiError) and error.code == "idDoesNotExist":
                    self.missing.discard(identifier)
                    self._save()
                # The others are likely to fail too, and each would take all its retries.
                repository.service.patient = False
            else:
                self.store(records)
            if identifier in self.missing:
                self.on_notice(f"{identifier}: still unreadable, so its latest change is not in the store")

    def forget(self) -> None:
        self.missing, self._to_ask_for = set(), set()
        self._save()

    def _save(self) -> None:
        if self.missing != self._saved:
            self.target.set_checkpoint(self.key, " ".join(sorted(self.missing)))
            self._saved = set(self.missing)

    def _read(self, record: OaiRecord) -> list[Description]:
        if record.deleted:
            # A stub that comes with the deletion may name a successor.
            return (
                describe(record.document, record.identifier, lambda _: None, self.settings)
                if record.document
                else []
            )

        def on_damage(damage: Damage) -> None:
            if self._is_newly_missing(record):
                self.counts["damaged"] += 1
                self.on_damage(damage)

        return describe(record.document, record.identifier, on_damage, self.settings)

    def _is_newly_missing(self, record: OaiRecord) -> bool:
        """Note a record as missing, and say whether this run has yet to report it."""
        self.missing.add(record.identifier)
        is_new = record.identifier not in self._reported
        self._reported.add(record.identifier)
        return is_new

    def _apply(self, arrivals: list[tuple[OaiRecord, Description]]) -> None:
        if not arrivals:
            return
        descriptions = [description for _, description in arrivals]
        versions = self.target.prepare(descriptions)
        for (record, _), version in zip(arrivals, versions, strict=True):
            _order_repeated_hour(version, record.datestamp)
        changes = self.target.apply(versions)
        self.counts.update(changes.counts)
        for message in changes.notices:
            self.on_notice(message)
        for record, description in arrivals:
            if description.iri in changes.refused and self._is_newly_missing(record):
                self.on_notice(changes.refused[description.iri])
        if changed := list({d.iri: d for d in descriptions if d.iri in changes.iris}.values()):
            self.on_changed(changed)


def _order_repeated_hour(version: Version, datestamp: datetime) -> None:
    """When summer time ends, field 005 runs from 2:00 to 3:00 twice, and only the datestamp tells which.

    A change in the second of these hours must not count as older than one in the first.
    """
    local = datestamp.astimezone(LOCAL_ZONE)
    hour = local_time(local.isoformat())[:13]
    if local.fold and version.modified.startswith(hour):
        version.modified = f"{hour}:59:59.999"
